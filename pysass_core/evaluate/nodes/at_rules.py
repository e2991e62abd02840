"""Steps for the at-rules that shape the output: `@media`, `@supports`, `@at-root` and the rest."""

from __future__ import annotations

from pysass_core.css.builder import Position, TreeBuilder
from pysass_core.css.media import parse_media_queries
from pysass_core.css.tree import CssBareRule, CssImport
from pysass_core.evaluate.nodes.expressions import Text
from pysass_core.evaluate.nodes.rules import OutputStep, failure_in
from pysass_core.evaluate.runtime import Step, Unit
from pysass_core.source.errors import ScriptError
from pysass_core.syntax.tree.statements import Statement
from pysass_core.values.value import Value


class BlockRule(OutputStep):
    """An at-rule with a block. `prelude` is what stands between its name and the block."""

    __slots__ = ("prelude", "steps")

    def __init__(
        self, unit: Unit, source: Statement, end: int, prelude: Text | None, steps: list[Step]
    ) -> None:
        super().__init__(unit, source, end)
        self.prelude = prelude
        self.steps = steps

    def open(self, builder: TreeBuilder, text: str, frame: list[Value]) -> Position | None:
        raise NotImplementedError

    def run(self, frame: list[Value]) -> Value | None:
        builder, prelude = self.unit.runtime.builder, self.prelude
        text = "" if prelude is None else prelude.run(frame)
        try:
            previous = self.open(builder, text, frame)
        except ScriptError as fault:
            raise self.fail(fault) if prelude is None else failure_in(prelude, text, fault)
        if previous is not None:
            for step in self.steps:
                step.run(frame)
            builder.at = previous
        return None


class Media(BlockRule):
    """A `@media` rule."""

    __slots__ = ()

    def open(self, builder: TreeBuilder, text: str, frame: list[Value]) -> Position | None:
        self.outside_properties("@media")
        known = self.unit.runtime.media_queries
        queries = known.get(text)
        if queries is None:
            queries = known[text] = parse_media_queries(text)
        return builder.open_media(queries, self.whole)


class Supports(BlockRule):
    """A `@supports` rule."""

    __slots__ = ()

    def open(self, builder: TreeBuilder, text: str, frame: list[Value]) -> Position | None:
        return self.outside_properties("@supports").open_supports(text, self.whole)


class AtRoot(BlockRule):
    """An `@at-root` rule."""

    __slots__ = ()

    def open(self, builder: TreeBuilder, text: str, frame: list[Value]) -> Position | None:
        from pysass_core.css.at_root import DEFAULT_QUERY, parse_at_root_query

        query = DEFAULT_QUERY if self.prelude is None else parse_at_root_query(text)
        return builder.open_at_root(query)


class UnknownRule(BlockRule):
    """An at-rule that Sass passes through to the CSS."""

    __slots__ = ("name", "has_block")

    name: Text
    has_block: bool

    def open(self, builder: TreeBuilder, text: str, frame: list[Value]) -> Position | None:
        self.outside_properties("An at-rule")
        name = self.name.run(frame)
        value = None if self.prelude is None else _trimmed(text)
        if self.has_block:
            return builder.open_at_rule(name, value, self.whole)
        builder.add(CssBareRule(name, value, self.whole))
        return None


def _trimmed(text: str) -> str:
    text = text.lstrip(" \t\n\r\f")
    short = text.rstrip(" \t\n\r\f")
    return text[: len(short) + 1] if short.endswith("\\") else short  # an escaped space stays


class PlainImport(OutputStep):
    """An `@import` that stays in the CSS."""

    __slots__ = ("url", "modifiers")

    def __init__(self, source: Statement, url: Text, modifiers: Text | None) -> None:
        super().__init__(url.unit, source, source.end)
        self.url = url
        self.modifiers = modifiers

    def run(self, frame: list[Value]) -> Value | None:
        url = self.url.run(frame)
        modifiers = "" if self.modifiers is None else self.modifiers.run(frame)
        self.unit.runtime.builder.add_import(CssImport(url, modifiers, self.whole))
        return None
