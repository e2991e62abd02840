"""Steps for style rules, declarations, comments and `@extend`."""

from __future__ import annotations

from pysass_core.css.builder import TreeBuilder
from pysass_core.css.tree import (
    CssComment,
    CssDeclaration,
    CssFault,
    CssKeyframe,
    CssNode,
    CssStyleRule,
)
from pysass_core.evaluate.dialect import dialect_of
from pysass_core.evaluate.nodes.expressions import Text
from pysass_core.evaluate.runtime import Node, Site, Step, Unit
from pysass_core.selector.rule import WrittenSelector, read_selector, written_as
from pysass_core.source.errors import SassError, ScriptError, TextError
from pysass_core.source.file import Span
from pysass_core.syntax.parsing.scanner import missing_at
from pysass_core.syntax.tree.statements import Declaration, Statement
from pysass_core.values.string import String
from pysass_core.values.style import EXPANDED
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.selector.model import SelectorList


class OutputStep(Step):
    """A statement that makes a CSS node. `whole` runs to the `end` of its block."""

    __slots__ = ("whole",)

    def __init__(self, unit: Unit, source: Statement, end: int) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.whole = Span(unit.file, source.start, end)

    def outside_properties(self, what: str) -> TreeBuilder:
        builder = self.unit.runtime.builder
        if builder.property_prefix:
            raise self.error(f"{what} has no place among nested properties. Move it out of them.")
        return builder


def failure_in(source: Text, text: str, fault: ScriptError) -> SassError:
    """The error for a fault in text that has been interpolated."""
    if not isinstance(fault, TextError):
        return source.fail(fault)
    site = source.site_at(text, fault.offset)
    if fault.message.startswith("Expected") and not isinstance(site, Node):
        at = missing_at(source.unit.file.text, site.start)
        site = site if at == site.start else Site(source.unit, at, at)
    return site.fail(fault)


def _refuse_invalid(source: Text, text: str, selector: SelectorList) -> None:
    """Sass 1 only warns of `a > > b`, and only where it would have been printed."""
    from pysass_core.selector.stray import invalid_part

    fault = invalid_part(selector) if source.has_ended("bogus-combinators") else None
    if fault is not None:
        source.site_at(text, fault[1]).deprecate("bogus-combinators", fault[0])


class StyleRuleStep(OutputStep):
    """A style rule, or a keyframe inside `@keyframes`."""

    __slots__ = ("selector", "steps", "is_plain_css")

    def __init__(self, source: Statement, end: int, selector: Text, steps: list[Step]) -> None:
        OutputStep.__init__(self, selector.unit, source, end)
        self.selector = selector
        self.steps = steps
        self.is_plain_css = selector.unit.file.syntax == "css"

    def run(self, frame: list[Value]) -> Value | None:
        builder = self.outside_properties("A style rule")
        text = self.selector.run(frame) if self.selector.parts else self.selector.head
        if builder.at.around.in_keyframes:
            self._run_keyframe(builder, text, frame)
            return None
        try:
            selector = self._parse(text)
            previous = builder.open_style_rule(selector, self.is_plain_css, self.whole)
        except ScriptError as fault:
            raise failure_in(self.selector, text, fault)
        rule = builder.at.rule
        assert rule is not None
        if rule.selector.is_bogus:
            _refuse_invalid(self.selector, text, rule.selector.parsed())
        for step in self.steps:
            step.run(frame)
        builder.close_style_rule(previous)
        if rule.selector.is_bogus:
            self._warn_of_bogus(rule, text)
        return None

    def _parse(self, text: str) -> WrittenSelector:
        if self.is_plain_css:
            selector = read_selector(text, plain_css=True)
        else:
            known = self.unit.runtime.selectors
            found = known.get(text)
            if found is None:
                try:
                    found = known[text] = read_selector(text)
                except TextError as fault:
                    dialect = dialect_of(self.level())
                    lenient = None if dialect is None else dialect.selector(text, self.selector)
                    if lenient is None:
                        raise fault
                    found = written_as(lenient)
            selector = found
        for kind, message, offset, fix in selector.warnings:
            self.selector.site_at(text, offset).deprecate(kind, message, fix)
        return selector

    def _warn_of_bogus(self, rule: CssStyleRule, text: str) -> None:
        from pysass_core.selector.stray import rule_faults

        if any(child.is_visible(EXPANDED) for child in rule.children):
            for message, offset in rule_faults(rule.selector.parsed(), self.is_plain_css):
                self.selector.site_at(text, offset).deprecate("bogus-combinators", message)

    def _run_keyframe(self, builder: TreeBuilder, text: str, frame: list[Value]) -> None:
        from pysass_core.css.keyframes import parse_keyframe_selectors

        if isinstance(builder.at.parent, CssKeyframe):
            raise self.error("A keyframe holds only declarations. Move this rule out of it.")
        try:
            previous = builder.open_keyframe(parse_keyframe_selectors(text), self.whole)
        except ScriptError as fault:
            raise failure_in(self.selector, text, fault)
        for step in self.steps:
            step.run(frame)
        builder.at = previous


class LoudComment(OutputStep):
    """A `/* comment */`, which goes into the CSS."""

    __slots__ = ("text",)

    def __init__(self, source: Statement, text: Text) -> None:
        OutputStep.__init__(self, text.unit, source, source.end)
        self.text = text

    def run(self, frame: list[Value]) -> Value | None:
        text = self.text.run(frame)
        if not text.endswith("*/"):  # the indented syntax may leave it open
            text += " */"
        self.unit.runtime.builder.add_comment(CssComment(text, self.whole))
        return None


class Extend(OutputStep):
    """An `@extend` rule."""

    __slots__ = ("selector", "is_optional")

    def __init__(self, source: Statement, selector: Text, is_optional: bool) -> None:
        super().__init__(selector.unit, source, source.end)
        self.selector = selector
        self.is_optional = is_optional

    def targets(self, selector: SelectorList) -> SelectorList:
        return selector

    def run(self, frame: list[Value]) -> Value | None:
        from pysass_core.selector.extend.extension import extend_targets
        from pysass_core.selector.parser import parse_selector

        builder = self.outside_properties("@extend")
        rule, media = builder.at.rule, builder.at.around.media_key
        if rule is None:
            raise self.error("@extend must be inside a style rule.")
        if rule.selector.is_bogus:
            from pysass_core.selector.stray import extender_faults

            for message, offset in extender_faults(rule.selector.parsed()):
                # The selector is at fault, if the rule is in this file to point at.
                at = rule.span.start + offset
                site = Site(self.unit, at, at) if rule.span.file is self.unit.file else self
                site.deprecate("bogus-combinators", message)
        text = self.selector.run(frame)
        try:
            selector = parse_selector(text, allow_parent=False)
            for kind, message, offset, fix in selector.warnings:
                self.selector.site_at(text, offset).deprecate(kind, message, fix)
            if selector.is_bogus():
                _refuse_invalid(self.selector, text, selector)
            findings = self.unit.runtime.findings
            for target in extend_targets(self.targets(selector)):
                if findings is not None and findings.tracer is not None:
                    findings.tracer("extend", target, self.unit)
                builder.store.add_extension(rule.box, target, self.whole, self.is_optional, media)
        except ScriptError as fault:
            raise failure_in(self.selector, text, fault)
        return None


# Steps for declarations and nested properties.


class Property(OutputStep):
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
        OutputStep.__init__(self, unit, source, source.end)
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
