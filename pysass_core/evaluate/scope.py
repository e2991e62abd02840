"""Scopes that find their members by name, and modules.

A module's top level is such a scope, and so is a block with a `@function`, `@mixin` or `@import`
inside. The variables of all other blocks are numbered slots: see `lowering/slots.py`.
"""

from __future__ import annotations

from pysass_core.css.tree import CssNode
from pysass_core.evaluate.call_cache import CallCache, invalidate
from pysass_core.selector.store import ExtensionStore
from pysass_core.source.errors import ScriptError
from pysass_core.source.levels import SASS_1, Level
from pysass_core.syntax.tree.statements import ForwardRule
from pysass_core.values.references import Member, ModuleValue
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

# A member's key is its name after one of these marks, so that one table holds all three kinds.
VARIABLE: Final = "$"
FUNCTION: Final = "("
MIXIN: Final = "@"


def describe_key(key: str) -> str:
    if key[0] == VARIABLE:
        return "variable " + key
    return f"function {key[1:]}()" if key[0] == FUNCTION else f"mixin {key[1:]}"


class Cell(Member):
    """A variable. Whoever can see it shares this object.

    `hides` is the forwarded variable of the same name, which assignments from other modules reach.
    """

    __slots__ = ("value", "readers", "hides", "is_constant")

    def __init__(self, name: str, value: Value) -> None:
        self.name = name
        self.value = value
        self.readers: set[CallCache] | None = None
        self.hides: Cell | None = None
        self.is_constant = False

    def add_reader(self, cache: CallCache) -> None:
        if self.readers is None:
            self.readers = set()
        self.readers.add(cache)

    def assign(self, value: Value) -> None:
        if value is not self.value:
            self.value = value
            if self.readers is not None:
                invalidate(self.readers)

    def original(self) -> Cell:
        cell = self
        while cell.hides is not None:
            cell = cell.hides
        return cell

    def assign_from_outside(self, value: Value) -> None:
        cell = self.original()
        if cell.is_constant:
            raise ScriptError(f"${cell.name} is built in, and cannot be changed.")
        cell.assign(value)


def clash(first: Member, second: Member) -> bool:
    """Whether two members of one name, from two modules, are not the same one reached twice."""
    if isinstance(first, Cell) and isinstance(second, Cell):
        return first.original() is not second.original()
    return first is not second


class Dependent(Member):
    """A function or mixin whose lowered body has settled what some names mean."""

    __slots__ = ()

    def reset(self) -> None:
        raise NotImplementedError


class Scope:
    """A table of variables, functions and mixins, by name.

    `imported` has the members that `@import`ed files forwarded into this scope.
    """

    __slots__ = ("members", "imported", "parent", "dependents")

    def __init__(self, parent: Scope | None) -> None:
        self.members: dict[str, Member] = {}
        self.imported: dict[str, Member] = {}
        self.parent = parent
        self.dependents: dict[str, list[Dependent]] = {} if parent is None else parent.dependents

    def define(self, key: str, member: Member) -> None:
        self.members[key] = member
        if key in self.dependents:
            self.changed(key)

    def changed(self, key: str) -> None:
        for dependent in self.dependents.pop(key, []):
            dependent.reset()

    def save(self) -> Callable[[], None]:
        """Gives a function that puts back the scope and its variables as they are.

        `parent` is fixed, as are a cell's `name` and `is_constant`. The `dependents` and `readers`
        are dropped, as all lowered code is.
        """
        members, imported = self.members.copy(), self.imported.copy()
        cells = [(each, each.value, each.hides) for each in members.values() if type(each) is Cell]

        def restore() -> None:
            self.members, self.imported = members.copy(), imported.copy()
            self.dependents.clear()
            for cell, value, hides in cells:
                cell.value, cell.hides, cell.readers = value, hides, None

        return restore


class Module(ModuleValue):
    """A Sass module: its members, its CSS and its extensions.

    `members` are those that other modules see, forwarded ones included.

    `language` decides how `@extend` resolves in its CSS, whatever the level of its own file.
    """

    def __init__(self, namespace: str, language: Level = SASS_1) -> None:
        self.namespace = namespace
        self.scope = Scope(None)
        self.members: dict[str, Member] = {}
        self.css: list[CssNode] = []
        self.store = ExtensionStore(language)
        self.uses = Uses()
        self.has_css = False  # here or upstream
        self.has_extensions = False  # likewise
        self.configurable: set[str] = set()

    def find(self, key: str) -> Member | None:
        member = self.members.get(key)
        if member is None and key[1:2] != "-":  # a mixin may have added a `!global` since
            return self.scope.members.get(key)
        return member

    def save(self) -> Callable[[], None]:
        """Gives a function that puts the module back as it is. Its `namespace` is fixed."""
        parts = [self.scope.save(), self.store.save(), self.uses.save()]
        results = (self.members, self.css, self.has_css, self.has_extensions)  # each is set once
        configurable = self.configurable.copy()

        def restore() -> None:
            for restore_part in parts:
                restore_part()
            self.members, self.css, self.has_css, self.has_extensions = results
            self.configurable = configurable.copy()

        return restore


class Uses:
    """What one file's `@use` and `@forward` rules have brought in.

    A control rule at the top level assigns to a variable of another module only if the file has
    `claimed` it, by assigning to it outside any function, mixin or content block. The variable
    then becomes a global of this module. The claim ends with the next local of that name.

        @use "theme" as *;
        @if true { $gap: 1px }      // a local
        $gap: 2px;                  // sets theme.$gap, and claims it
        @if true { $gap: 3px }      // a new global; theme.$gap stays 2px
    """

    __slots__ = (
        "namespaces", "starred", "forwarded", "forwards", "upstream", "claimed", "_answers",
    )  # fmt: skip

    def __init__(self) -> None:
        self.namespaces: dict[str, Module] = {}
        self.starred: list[Module] = []
        self.forwarded: dict[str, Member] = {}
        self.forwards: list[tuple[ForwardRule, Module]] = []
        # Every module that was loaded, with the comments that came before its rule.
        self.upstream: dict[Module, list[CssNode]] = {}
        self.claimed: set[str] = set()
        self._answers: dict[str, Member | None] = {}

    def save(self) -> Callable[[], None]:
        """Gives a function that puts all of this back as it is."""
        saved = Uses()
        saved._copy_from(self)
        return lambda: self._copy_from(saved)

    def _copy_from(self, other: Uses) -> None:
        self.namespaces = other.namespaces.copy()
        self.starred = other.starred.copy()
        self.forwarded = other.forwarded.copy()
        self.forwards = other.forwards.copy()
        self.upstream = {module: comments.copy() for module, comments in other.upstream.items()}
        self.claimed = other.claimed.copy()
        self._answers = other._answers.copy()

    def add_starred(self, module: Module) -> None:
        self.starred.append(module)
        self._answers.clear()

    def find_starred(self, key: str) -> Member | None:
        if key in self._answers:
            return self._answers[key]
        found: Member | None = None
        for module in self.starred:
            member = module.find(key)
            if member is not None:
                if found is not None and clash(found, member):
                    raise ScriptError(
                        f"The {describe_key(key)} comes from more than one module that is used "
                        "`as *`. Give one of them a namespace."
                    )
                found = found or member
        if found is not None or key[0] != VARIABLE:  # a missing variable may yet be declared
            self._answers[key] = found
        return found


class Environment:
    """Everything that a statement can reach by name.

    Assignments at the top level reach the globals. A file with a `@use` or `@forward` rule has a
    top level of its own, even where it is imported inside a block.
    """

    __slots__ = ("module", "scope", "uses", "is_top_level")

    def __init__(self, module: Module, scope: Scope, uses: Uses, is_top_level: bool = True) -> None:
        self.module = module
        self.scope = scope
        self.uses = uses
        self.is_top_level = is_top_level

    def find(self, key: str) -> Member | None:
        scope: Scope | None = self.scope
        while scope is not None:
            member = scope.members.get(key)
            if member is not None:
                return member
            scope = scope.parent
        return self.find_loaded(key)

    def find_global(self, key: str) -> Member | None:
        member = self.module.scope.members.get(key)
        return member if member is not None else self.find_loaded(key)

    def find_loaded(self, key: str) -> Member | None:
        """A member of another module that needs no namespace."""
        scope: Scope | None = self.scope
        while scope is not None:
            member = scope.imported.get(key)
            if member is not None:
                return member
            scope = scope.parent
        return self.uses.find_starred(key) if self.uses.starred else None

    def namespace(self, name: str) -> Module:
        module = self.uses.namespaces.get(name)
        if module is None:
            from pysass_core.evaluate.undefined import no_such_namespace

            raise no_such_namespace(name, list(self.uses.namespaces))
        return module

    def visible_keys(self) -> list[str]:
        keys: list[str] = []
        scope: Scope | None = self.scope
        while scope is not None:
            keys += list(scope.members) + list(scope.imported)
            scope = scope.parent
        for module in self.uses.starred:
            keys += list(module.members)
        return keys

    def assign_global(self, key: str, value: Value, claims: bool = True) -> None:
        root = self.module.scope
        cell = root.members.get(key)
        if isinstance(cell, Cell):
            cell.assign(value)
            return
        cell = self.find_loaded(key)
        if isinstance(cell, Cell):
            if claims:
                self.uses.claimed.add(key)
            cell.assign_from_outside(value)
        else:
            root.define(key, Cell(key[1:], value))

    def assign_enclosing(self, key: str, value: Value, reaches_globals: bool) -> bool:
        """Assigns to the variable if a scope around a block has it. Says whether one does."""
        scope: Scope | None = self.scope
        while scope is not None:
            cell = scope.members.get(key)
            if isinstance(cell, Cell):
                if scope.parent is None and not reaches_globals:
                    return False
                cell.assign(value)
                return True
            scope = scope.parent
        if key in self.uses.claimed:
            if reaches_globals:
                self.module.scope.define(key, Cell(key[1:], value))
            return reaches_globals
        scope = self.scope
        while scope is not None and scope.parent is not None:
            cell = scope.imported.get(key)
            if isinstance(cell, Cell):
                cell.assign_from_outside(value)
                return True
            scope = scope.parent
        return False
