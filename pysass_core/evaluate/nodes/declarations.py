"""Steps for declarations and nested properties."""

from __future__ import annotations

from pysass_core.css.builder import TreeBuilder
from pysass_core.css.tree import CssDeclaration, CssFault, CssNode
from pysass_core.evaluate.nodes.expressions import Text
from pysass_core.evaluate.nodes.style_rules import Output
from pysass_core.evaluate.runtime import Node, Site, Step, Unit
from pysass_core.source.errors import ScriptError
from pysass_core.syntax.tree.statements import Declaration, Statement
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
        Output.__init__(self, unit, source, source.end)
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


class ConstantProperties(Step):
    """Declarations that are the same on every run, as most are. They are printed just once."""

    __slots__ = ("nodes",)

    def __init__(self, unit: Unit, source: Statement, nodes: list[CssNode]) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.nodes = nodes

    def run(self, frame: list[Value]) -> Value | None:
        builder = self.unit.runtime.builder
        if builder.at.rule is None:
            _check_at_rule(builder, self)
        if not builder.property_prefix:
            builder.add_all(self.nodes)
            return None
        for node in self.nodes:
            assert isinstance(node, CssDeclaration)
            site = Site(self.unit, node.span.start, node.span.end)
            name = _prefix(builder, node.is_raw, site) + node.name
            builder.add(CssDeclaration(name, node.value, node.is_raw, node.span))
        return None


def _check_at_rule(builder: TreeBuilder, declaration: Step) -> None:
    around = builder.at.around
    if not around.in_unknown_rule and not around.in_keyframes:
        raise declaration.error("A declaration must be inside a style rule.")


def _prefix(builder: TreeBuilder, is_raw: bool, declaration: Site) -> str:
    if is_raw:
        raise declaration.error(
            "A custom property takes no prefix. Move it out of the nested properties."
        )
    return builder.property_prefix
