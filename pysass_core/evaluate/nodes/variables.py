"""Nodes that read and assign variables."""

from __future__ import annotations

from pysass_core.evaluate.lowering.slots import BlockScope
from pysass_core.evaluate.runtime import UNSET, Node, Site, Step, Unit
from pysass_core.evaluate.scope import VARIABLE, Cell
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import TOP_LEVEL, Fix
from pysass_core.syntax.tree.expressions import Variable
from pysass_core.syntax.tree.statements import Assignment
from pysass_core.values.value import NULL, Value


class Constant(Node):
    """A value that is the same on every run."""

    __slots__ = ("value",)

    def __init__(self, unit: Unit, start: int, end: int, value: Value) -> None:
        self.unit = unit
        self.start = start
        self.end = end
        self.value = value

    def run(self, frame: list[Value]) -> Value:
        return self.value


class Local(Node):
    """A local variable whose slot is known to be set."""

    __slots__ = ("slot",)

    def __init__(self, unit: Unit, source: Variable, slot: int) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.slot = slot

    def run(self, frame: list[Value]) -> Value:
        return frame[self.slot]


class UnsureLocal(Node):
    """A local variable whose slot may not be set. The name then means `otherwise`."""

    __slots__ = ("slot", "otherwise")

    def __init__(self, slot: int, otherwise: Node) -> None:
        super().__init__(otherwise.unit, otherwise.start, otherwise.end)
        self.slot = slot
        self.otherwise = otherwise

    def run(self, frame: list[Value]) -> Value:
        value = frame[self.slot]
        return value if value is not UNSET else self.otherwise.run(frame)


class Global(Node):
    """A variable of a named scope or of a module. It is looked up when it runs."""

    __slots__ = ("source", "cell", "block")

    def __init__(self, unit: Unit, source: Variable, block: BlockScope) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.source = source
        self.cell: Cell | None = None
        self.block = block

    def run(self, frame: list[Value]) -> Value:
        cell = self.cell
        if cell is None:
            cell = self._look_up()
        return cell.value

    def _look_up(self) -> Cell:
        unit, namespace, key = self.unit, self.source.namespace, VARIABLE + self.source.name
        cell = find_cell(self, namespace, key)
        if cell is None:
            raise self.fail(unit.undefined(namespace, key, self._local_keys()))
        # An owner is lowered again when a name changes its meaning. A loop at the top level is
        # not, and may itself hide another module's variable behind a global (see `Uses`).
        if namespace or unit.owner is not None or key in unit.environment.module.scope.members:
            self.cell = cell
        return cell

    def _local_keys(self) -> list[str]:
        keys: list[str] = []
        block: BlockScope | None = self.block
        while block is not None:
            keys += [VARIABLE + name for name in block.slots]
            block = block.parent
        return keys


def find_cell(site: Site, namespace: str, key: str) -> Cell | None:
    try:
        cell = site.unit.find(namespace, key)
    except ScriptError as fault:
        raise site.fail(fault)
    if not isinstance(cell, Cell):
        return None
    if site.unit.cache is not None:
        cell.add_reader(site.unit.cache)
    return cell


class SetLocal(Step):
    """An assignment to a known slot."""

    __slots__ = ("slot", "value")

    def __init__(self, unit: Unit, source: Assignment, slot: int, value: Node) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.slot = slot
        self.value = value

    def run(self, frame: list[Value]) -> Value | None:
        frame[self.slot] = self.value.run(frame)
        return None


class SetUnsure(Step):
    """An assignment to the first of `slots` that is set, else to an enclosing scope or `home`."""

    __slots__ = ("slots", "key", "home", "searches", "reaches_globals", "value")

    def __init__(
        self,
        unit: Unit,
        source: Assignment,
        slots: list[int],
        home: int,
        searches: bool,
        reaches_globals: bool,
        value: Node,
    ) -> None:
        super().__init__(unit, source.start, source.end)
        self.slots = slots
        self.key = VARIABLE + source.name
        self.home = home
        self.searches = searches
        self.reaches_globals = reaches_globals
        self.value = value

    def run(self, frame: list[Value]) -> Value | None:
        value = self.value.run(frame)
        for slot in self.slots:
            if frame[slot] is not UNSET:
                frame[slot] = value
                return None
        if self.searches:
            self.has_effect()  # where it lands depends on what has been defined by now
            try:
                if self.unit.environment.assign_enclosing(self.key, value, self.reaches_globals):
                    return None
            except ScriptError as fault:
                raise self.fail(fault)
        frame[self.home] = value
        return None


class SetGlobal(Step):
    """An assignment with `!global` or a namespace."""

    __slots__ = ("source", "key", "value")

    def __init__(self, unit: Unit, source: Assignment, value: Node) -> None:
        super().__init__(unit, source.start, source.end)
        self.source = source
        self.key = VARIABLE + source.name
        self.value = value

    def run(self, frame: list[Value]) -> Value | None:
        unit, namespace, key = self.unit, self.source.namespace, self.key
        environment = unit.environment
        unit.runtime.effects += 1
        try:
            if not namespace:
                if environment.find_global(key) is None:
                    self.deprecate(
                        "new-global",
                        f"!global will no longer be able to declare a variable. "
                        f"Add `{key}: null` at the top level of the stylesheet.",
                        Fix(TOP_LEVEL, if_proven=[f"{key}: null !default"]),
                    )
                environment.assign_global(key, self.value.run(frame), claims=not unit.is_called)
                return None
            value = self.value.run(frame)
            cell = environment.namespace(namespace).find(key)
            if not isinstance(cell, Cell):
                raise unit.undefined(namespace, key, [])
            cell.assign_from_outside(value)
        except ScriptError as fault:
            raise self.fail(fault)
        return None


class IfUnset(Step):
    """An assignment with `!default`. It runs unless the variable has a value other than null."""

    __slots__ = ("slots", "namespace", "key", "assignment")

    def __init__(self, source: Assignment, slots: list[int], assignment: Step) -> None:
        super().__init__(assignment.unit, source.start, source.end)
        self.slots = slots
        self.namespace = source.namespace
        self.key = VARIABLE + source.name
        self.assignment = assignment

    def run(self, frame: list[Value]) -> Value | None:
        for slot in self.slots:
            if frame[slot] is not UNSET:
                return self.assignment.run(frame) if frame[slot] is NULL else None
        cell = find_cell(self, self.namespace, self.key)
        return self.assignment.run(frame) if cell is None or cell.value is NULL else None


class EndClaims(Step):
    """The end of a block in no callable. Each local that it set ends a claim (see `Uses`)."""

    __slots__ = ("locals",)

    def __init__(self, unit: Unit, locals: dict[str, int]) -> None:
        super().__init__(unit, 0, 0)
        self.locals = locals

    def run(self, frame: list[Value]) -> Value | None:
        claimed = self.unit.environment.uses.claimed
        if claimed:
            for name, slot in self.locals.items():
                if frame[slot] is not UNSET:
                    claimed.discard(VARIABLE + name)
        return None


class Unset(Step):
    """The start of a block that may run more than once in the same frame."""

    __slots__ = ("slots",)

    def __init__(self, unit: Unit, slots: list[int]) -> None:
        super().__init__(unit, 0, 0)
        self.slots = slots

    def run(self, frame: list[Value]) -> Value | None:
        for slot in self.slots:
            frame[slot] = UNSET
        return None
