"""The state of lowering one body, for the modules that each lower a part of the language."""

from __future__ import annotations

from pysass_core.evaluate.binding import ArgumentNodes
from pysass_core.evaluate.dialect import dialect_of
from pysass_core.evaluate.lowering.slots import Slots
from pysass_core.evaluate.nodes.expressions import DeferredError, Text
from pysass_core.evaluate.runtime import Node, Site, Unit
from pysass_core.process.stack import require_large_stack
from pysass_core.source.limits import MAX_NESTING, MAX_TERMS, SHALLOW_DEPTH
from pysass_core.syntax.tree.expressions import Arguments, Expression, Interpolation


class Lowering:
    """The state of lowering one body.

    `depth` is how deep in the syntax tree it is, and `height` the deepest it has been.
    """

    def __init__(self, unit: Unit, at_top_level: bool) -> None:
        self.unit = unit
        self.dialect = dialect_of(unit.file.level)
        self.slots = Slots(at_top_level)
        self.depth = 0
        self.height = 0
        self.in_supports = False

    def expression(self, source: Expression) -> Node:
        raise NotImplementedError

    def stored(self, source: Expression) -> Node:
        """An expression whose value is assigned, passed or returned, which ends `1/2` as such."""
        raise NotImplementedError

    def text(self, source: Interpolation, is_string: bool = False) -> Text:
        raise NotImplementedError

    def arguments(self, source: Arguments) -> ArgumentNodes:
        raise NotImplementedError

    def descend(self, start: int, end: int) -> None:
        self.depth += 1
        if self.depth > self.height:
            self.height = self.depth
            if self.depth > SHALLOW_DEPTH:  # an earlier compilation may have parsed the file
                require_large_stack()
            if self.depth > MAX_TERMS + 2 * MAX_NESTING:
                message = f"This expression has more than {MAX_TERMS:,} terms."
                raise Site(self.unit, start, end).error(message)

    def failure(self, source: Expression, message: str) -> Node:
        return DeferredError(self.unit, source.start, source.end, message)
