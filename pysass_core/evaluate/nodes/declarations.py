"""Steps for declarations and nested properties."""

from __future__ import annotations

from pysass_core.css.builder import TreeBuilder
from pysass_core.css.tree import CssDeclaration, CssFault
from pysass_core.evaluate.nodes.expressions import Text
from pysass_core.evaluate.nodes.style_rules import Output
from pysass_core.evaluate.runtime import Node, Step, Unit
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span
from pysass_core.syntax.tree.statements import Declaration
from pysass_core.values.string import String
from pysass_core.values.value import Value


class Property(Output):
    """A declaration. `nested` are the steps of its nested properties."""

    __slots__ = ("name", "name_text", "value", "nested", "is_raw")

    def __init__(
        self,
        unit: Unit,
        source: Declaration,
        name_text: Text | None,
        value: Node | None,
        nested: list[Step] | None,
    ) -> None:
        super().__init__(unit, source, source.end)
        self.name = source.name.texts[0]
        self.name_text = name_text
        self.value = value
        self.nested = nested
        self.is_raw = source.is_raw

    def run(self, frame: list[Value]) -> Value | None:
        runtime = self.unit.runtime
        builder = runtime.builder
        prefix = builder.property_prefix
        if builder.at.rule is None:
            _check_at_rule(builder, self)
        name = self.name if self.name_text is None else self.name_text.run(frame)
        if prefix:
            name = _prefix(builder, self.is_raw, self) + name
        node = self.value
        if node is not None:
            value = node.run(frame)
            if self.is_raw and isinstance(value, String):
                builder.add(CssDeclaration(name, value.text, self.is_raw, self.whole))
            else:
                try:
                    text = value.to_css(runtime.style)
                except ScriptError as fault:
                    builder.add(CssFault(node.fail(fault), self.whole))
                else:
                    if text or name.startswith("--"):
                        builder.add(CssDeclaration(name, text, self.is_raw, self.whole))
        if self.nested is not None:
            builder.property_prefix = name + "-"
            for step in self.nested:
                step.run(frame)
            builder.property_prefix = prefix
        return None


class ConstantProperty(Step):
    """A declaration of a plain name and a single token, as most are. It is printed just once."""

    __slots__ = ("node",)

    def __init__(self, unit: Unit, source: Declaration, value: str) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        span = Span(unit.file, source.start, source.end)
        self.node = CssDeclaration(source.name.texts[0], value, source.is_raw, span)

    def run(self, frame: list[Value]) -> Value | None:
        builder, node = self.unit.runtime.builder, self.node
        if builder.at.rule is None:
            _check_at_rule(builder, self)
        if builder.property_prefix:
            name = _prefix(builder, node.is_raw, self) + node.name
            node = CssDeclaration(name, node.value, node.is_raw, node.span)
        builder.add(node)
        return None


def _check_at_rule(builder: TreeBuilder, declaration: Step) -> None:
    around = builder.at.around
    if not around.in_unknown_rule and not around.in_keyframes:
        raise declaration.error("A declaration must be inside a style rule.")


def _prefix(builder: TreeBuilder, is_raw: bool, declaration: Step) -> str:
    if is_raw:
        raise declaration.error(
            "A custom property takes no prefix. Move it out of the nested properties."
        )
    return builder.property_prefix
