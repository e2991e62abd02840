"""Steps for control rules, `@return`, and `@warn`, `@debug` and `@error`."""

from __future__ import annotations

from pysass_core.evaluate.nodes.expressions import css_of
from pysass_core.evaluate.nodes.operations import without_slash
from pysass_core.evaluate.runtime import Node, Step, Unit
from pysass_core.evaluate.scope import VARIABLE, Cell, Scope
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.syntax.tree.statements import Statement
from pysass_core.values.containers import Map
from pysass_core.values.number import Number, SlashNumber, expect_number
from pysass_core.values.string import String
from pysass_core.values.value import FALSE, NULL, Value


class Return(Step):
    """A `@return` rule."""

    __slots__ = ("value",)

    def __init__(self, value: Node) -> None:
        self.unit = value.unit
        self.start = value.start
        self.end = value.end
        self.value = value

    def run(self, frame: list[Value]) -> Value | None:
        return self.value.run(frame)


class Discard(Return):
    """An expression that runs only for its error."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value | None:
        self.value.run(frame)
        return None


class If(Step):
    """An `@if` rule with its `@else` clauses."""

    __slots__ = ("clauses", "otherwise")

    def __init__(
        self,
        unit: Unit,
        source: Statement,
        clauses: list[tuple[Node, list[Step]]],
        otherwise: list[Step],
    ) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.clauses = clauses
        self.otherwise = otherwise

    def run(self, frame: list[Value]) -> Value | None:
        chosen = self.otherwise
        for condition, steps in self.clauses:
            value = condition.run(frame)
            if value is not FALSE and value is not NULL:
                chosen = steps
                break
        for step in chosen:
            result = step.run(frame)
            if result is not None:
                return result
        return None


class Loop(Step):
    """The base class of loops.

    All rounds of a loop share one scope; `start_scope` is what begins it, if anything.
    """

    __slots__ = ("start_scope", "steps")

    def __init__(
        self, unit: Unit, source: Statement, start_scope: list[Step], steps: list[Step]
    ) -> None:
        super().__init__(unit, source.start, source.end)
        self.start_scope = start_scope
        self.steps = steps

    def begin(self, frame: list[Value]) -> None:
        for step in self.start_scope:
            step.run(frame)

    def run_round(self, frame: list[Value]) -> Value | None:
        runtime = self.unit.runtime
        runtime.countdown -= 1
        if runtime.countdown < 0:
            runtime.check_interrupt()
        for step in self.steps:
            result = step.run(frame)
            if result is not None:
                return result
        return None


class Each(Loop):
    """An `@each` loop."""

    __slots__ = ("slots", "items")

    slots: list[int]
    items: Node

    def run(self, frame: list[Value]) -> Value | None:
        items, slots = self.items.run(frame), self.slots
        self.begin(frame)
        first = slots[0]
        # Both loops run over copies, since the body may hand the storage on (see `growth.py`).
        if len(slots) == 2 and isinstance(items, Map):  # spares making a list of each pair
            second = slots[1]
            for key, value in list(items.entries().values()):
                frame[first] = self._plain(key) if isinstance(key, SlashNumber) else key
                frame[second] = self._plain(value) if isinstance(value, SlashNumber) else value
                result = self.run_round(frame)
                if result is not None:
                    return result
            return None
        for item in items.as_list().copy():
            if len(slots) == 1:
                frame[first] = self._plain(item) if isinstance(item, SlashNumber) else item
            else:
                parts = item.as_list()
                for index, slot in enumerate(slots):
                    frame[slot] = self._plain(parts[index]) if index < len(parts) else NULL
            result = self.run_round(frame)
            if result is not None:
                return result
        return None

    def _plain(self, value: Value) -> Value:
        return without_slash(value, self.items)


class For(Loop):
    """A `@for` loop."""

    __slots__ = ("slot", "first", "last", "inclusive")

    slot: int
    first: Node
    last: Node
    inclusive: bool

    def run(self, frame: list[Value]) -> Value | None:
        bound = self.first
        try:
            first = expect_number(bound.run(frame))
            counter, units = first.to_int(), first.units
            bound = self.last
            stop = Number(expect_number(bound.run(frame)).value_in(units), units).to_int()
        except ScriptError as fault:
            raise bound.fail(fault)
        direction = -1 if counter > stop else 1
        if self.inclusive:
            stop += direction
        self.begin(frame)
        while counter != stop:
            frame[self.slot] = Number(float(counter), units)
            result = self.run_round(frame)
            if result is not None:
                return result
            counter += direction
        return None


class While(Loop):
    """A `@while` loop."""

    __slots__ = ("condition",)

    condition: Node

    def run(self, frame: list[Value]) -> Value | None:
        self.begin(frame)
        while True:
            value = self.condition.run(frame)
            if value is FALSE or value is NULL:
                return None
            result = self.run_round(frame)
            if result is not None:
                return result


class Message(Step):
    """A `@warn`, `@debug` or `@error` rule. `kind` is its name."""

    __slots__ = ("kind", "value")

    def __init__(self, source: Statement, kind: str, value: Node) -> None:
        super().__init__(value.unit, source.start, source.end)
        self.kind = kind
        self.value = value

    def run(self, frame: list[Value]) -> Value | None:
        value = self.value.run(frame)
        try:
            if isinstance(value, String):
                text = value.text
            elif self.kind == "warn":
                text = css_of(value, quote=True, site=self.value)
            else:
                text = value.inspect()
        except ScriptError as fault:
            raise self.value.fail(fault)
        if self.kind == "error":
            raise self._blame_caller(text)
        if not self.unit.runtime.reporter.policy.quiet:
            self.has_effect()
            self.say("@" + self.kind, text)
        return None

    def _blame_caller(self, message: str) -> SassError:
        """`@error` in a function or mixin is about its arguments, so it points at the call."""
        trace = self.trace()
        for index, frame in enumerate(trace[:-1]):
            if frame.name.endswith("()"):
                return SassError(message, trace[index + 1].location, trace[index + 1 :])
        return SassError(message, trace[0].location, trace)


class NamedBlock(Step):
    """Statements that are lowered one by one as they run, because each may define names.

    In a scope of their own, that starts with `parameters` taken from the frame, unless that is
    None: then they are a whole file.
    """

    __slots__ = ("statements", "parameters")

    def __init__(
        self, unit: Unit, statements: list[Statement], parameters: list[tuple[str, int]] | None
    ) -> None:
        super().__init__(unit, 0, 0)
        self.statements = statements
        self.parameters = parameters

    def run(self, frame: list[Value]) -> Value | None:
        unit = self.unit
        if self.parameters is None:
            unit.runtime.run_statements(self.statements, unit)
            return None
        scope = Scope(unit.environment.scope)
        for name, slot in self.parameters:
            scope.members[VARIABLE + name] = Cell(name, frame[slot])
        unit.runtime.run_statements(self.statements, unit.block(scope))
        if not unit.is_called:
            unit.environment.uses.claimed.difference_update(scope.members)
        return None
