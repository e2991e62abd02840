"""Runs a file that is `@import`ed again and again, without repeating its work.

Many projects import the same settings and mixins from every partial. From its second import on,
such a file is divided into parts:

- Assignments and definitions in a row are skipped, for as long as running them again could change
  nothing. They track what they read and write as a function does: see `call_cache.py`.
- Any other statement runs each time, but is lowered only once.

All of this is a cache. Dropping a `RepeatedImports` loses nothing but time.
"""

from __future__ import annotations

from pysass_core.evaluate.call_cache import CallCache
from pysass_core.evaluate.callables import Defined
from pysass_core.evaluate.lowering.statements import StatementLowering
from pysass_core.evaluate.runtime import Body, Step, Unit
from pysass_core.evaluate.scope import FUNCTION, MIXIN, VARIABLE, Cell, Dependent, Scope
from pysass_core.loading.loader import Loaded
from pysass_core.source.errors import ScriptError
from pysass_core.source.patterns import regex
from pysass_core.syntax.tree.statements import (
    Assignment,
    Block,
    CallableRule,
    PlainImportRule,
    SassImport,
    Statement,
    UseRule,
)
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Definitions that have changed something so many times in a row are no longer tracked.
_MOST_TRIES: Final = 10
# A function of `sass:meta` that may be given a namespace as a string: any but `f(name)`.
_REFLECTION: Final = r"""(?:[-_]exists|get[-_](?:function|mixin))(?!\([-\w$"']*\))"""


class RepeatedImports:
    """The files that one compilation has imported more than once at a module's top level."""

    def __init__(self) -> None:
        self._files: dict[tuple[Loaded, Scope], RepeatedFile] = {}

    def step_for(self, unit: Unit, has_own_uses: bool) -> Step | None:
        """The step for the file of `unit`, if there is one. It may `@use` only built-in modules."""
        key = (unit.loaded, unit.environment.scope)
        file = self._files.get(key)
        if file is None:
            file = self._files[key] = RepeatedFile(unit)
        elif not has_own_uses:
            if not file.means_the_same_in(unit):
                return None
            file.unit = unit
        return file


class RepeatedFile(Step):
    """A file in parts. They were made for the import `home`, and now run for the import `unit`."""

    __slots__ = ("home", "_parts", "_is_blind_to")

    def __init__(self, unit: Unit) -> None:
        super().__init__(unit, 0, 0)
        self.home = unit
        self._parts: list[_FilePart] = []
        self._is_blind_to: dict[str, bool] = {}
        sheet = unit.loaded.stylesheet
        for statement in sheet.children + sheet.implied_globals:
            self._part_for(statement).statements.append(statement)

    def means_the_same_in(self, unit: Unit) -> bool:
        """Whether a file with no `@use` rule, which sees its importer's, can tell no difference."""
        ours, theirs = self.home.environment.uses, unit.environment.uses
        if ours is theirs:
            return True
        if ours.starred or theirs.starred:
            return False
        for name in ours.namespaces.keys() | theirs.namespaces.keys():
            if ours.namespaces.get(name) is not theirs.namespaces.get(name):
                if name not in self._is_blind_to:
                    self._is_blind_to[name] = not _may_use_namespace(unit.file.text, name)
                if not self._is_blind_to[name]:
                    return False
        return True

    def _part_for(self, statement: Statement) -> _FilePart:
        key = _key_defined_by(statement)
        part = self._parts[-1] if self._parts else None
        # If one part set a name twice, its second run might take another way than its first.
        if key and isinstance(part, _Definitions) and key not in part.keys:
            part.keys.add(key)
            return part
        if key:
            part = _Definitions(self.home, key)
        elif isinstance(statement, UseRule):
            part = _Once(self.home)
        elif isinstance(statement, (SassImport, PlainImportRule, Assignment)) or _defines(
            statement
        ):
            part = _FilePart(self.home)
        else:
            part = _Lowered(self.home)
        self._parts.append(part)
        return part

    def run(self, frame: list[Value]) -> Value | None:
        unit = self.unit
        environment = unit.environment
        for part in self._parts:
            # An assignment to another module's variable does more than set it: see `Uses`.
            if (environment.scope.imported or environment.uses.starred) and type(part) is not _Once:
                unit.runtime.run_statements(part.statements, unit)
            else:
                part.run(unit)
        return None


def _may_use_namespace(text: str, name: str) -> bool:
    for after in text.split(name + ".")[1:]:
        if not after[:1].isspace():  # or it ends a sentence in a comment
            return True
    return regex(_REFLECTION).search(text) is not None


def _key_defined_by(statement: Statement) -> str:
    if isinstance(statement, CallableRule):
        return (FUNCTION if statement.kind == "function" else MIXIN) + statement.name
    if isinstance(statement, Assignment) and not (statement.is_global or statement.namespace):
        return VARIABLE + statement.name
    return ""


def _defines(statement: Statement) -> bool:
    """Whether an import or a definition is nested in a statement."""
    block = getattr(getattr(statement, "content", statement), "block", None)
    return isinstance(block, Block) and block.defines


class _FilePart(Dependent):
    """Statements that run in the usual way, and the base class of those that take a short cut."""

    __slots__ = ("home", "statements")

    def __init__(self, home: Unit) -> None:
        self.name = home.name
        self.home = home
        self.statements: list[Statement] = []

    def run(self, unit: Unit) -> None:
        unit.runtime.run_statements(self.statements, unit)

    def own_unit(self) -> Unit:
        """A unit in which this part is reset when a name that it has used changes its meaning."""
        home = self.home
        unit = Unit(home.runtime, home.loaded, home.environment, home.name)
        unit.owner = self
        return unit


class _Once(_FilePart):
    """A `@use` of a built-in module. Its namespace stays for the later imports."""

    __slots__ = ()

    def run(self, unit: Unit) -> None:
        unit.runtime.run_statements(self.statements, unit)
        self.statements = []


class _Lowered(_FilePart):
    """A statement that keeps its lowered form, as the body of a mixin does."""

    __slots__ = ("_body",)

    def __init__(self, home: Unit) -> None:
        super().__init__(home)
        self._body: Body | None = None

    def reset(self) -> None:
        self._body = None

    def run(self, unit: Unit) -> None:
        runtime, statement = unit.runtime, self.statements[0]
        calls, depth = len(runtime.stack), runtime.depth
        try:
            body = self._body
            if body is None:
                body = self._body = StatementLowering(self.own_unit(), True).alone(statement)
            runtime.depth = depth + body.height
            body.steps[0].run(body.blank.copy())
            runtime.depth = depth
        except (ScriptError, MemoryError, RecursionError) as fault:
            raise unit.blame(statement, fault, calls)


class _Definitions(_FilePart):
    """Assignments and definitions in a row, of the members `keys`.

    `_cache` holds no results. It is live while nothing that they read or set has changed.
    """

    __slots__ = ("keys", "_cache", "_tries")

    def __init__(self, home: Unit, key: str) -> None:
        super().__init__(home)
        self.keys = {key}
        self._cache = CallCache()
        self._tries = 0

    def reset(self) -> None:
        self._cache.is_live = False

    def run(self, unit: Unit) -> None:
        if self._cache.is_live:
            self._tries = 0
        elif self._tries < _MOST_TRIES:
            self._tries += 1
            self._run_and_track()
        else:
            unit.runtime.run_statements(self.statements, self.home)

    def _run_and_track(self) -> None:
        # A new cache, so that only a variable which this run reads and then sets can spoil it.
        unit, cache = self.own_unit(), CallCache()
        unit.cache = self._cache = cache
        cache.is_live = cache.is_single_use = True
        effects = unit.runtime.effects
        unit.runtime.run_statements(self.statements, unit)
        if effects != unit.runtime.effects:
            cache.is_live = False
        for key in self.keys:
            member = unit.find("", key)
            if isinstance(member, Cell):
                member.add_reader(cache)
            elif isinstance(member, Defined):
                member.definer = self
                if member.is_value:
                    cache.is_live = False
