"""Makes modules and global functions of the library, importing each part when it is first used."""

from __future__ import annotations

from pysass_core.evaluate.scope import FUNCTION, MIXIN, VARIABLE, Cell, Module
from pysass_core.library.builtin import Builtin
from pysass_core.source.levels import SASS_1, Level
from pysass_core.values.number import unitless
from pysass_core.values.references import Member

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Final

# module -> where its `MEMBERS` are
_HOMES: Final = {
    "color": ["library.color.members"],
    "list": ["library.list"],
    "map": ["library.map"],
    "math": ["library.math"],
    "meta": ["library.meta", "evaluate.reflection"],
    "selector": ["library.selector"],
    "string": ["library.string"],
}


class BuiltInModules:
    """`custom` are the user's Python functions, which are global and hide built-in ones."""

    def __init__(self, custom: list[Builtin], checks_old_lists: bool) -> None:
        self.custom = {function.name.replace("_", "-"): function for function in custom}
        self._checks_old_lists = checks_old_lists
        self._modules: dict[tuple[str, Level], Module] = {}
        self._globals: dict[tuple[str, Level], Builtin | None] = {}
        self._aliases: dict[Member, Builtin] = {}

    def module(self, name: str, level: Level) -> Module:
        """The levels share each member that is the same in both, so that it is equal to itself."""
        module = self._modules.get((name, level))
        if module is None:
            if name not in _HOMES:
                from pysass_core.evaluate.undefined import no_such_module

                raise no_such_module("sass:" + name)
            module = self._modules[name, level] = Module(name)
            if level is SASS_1:
                for home in _HOMES[name]:
                    self._add_members(module, home)
            else:
                for key, member in self.module(name, SASS_1).members.items():
                    kept: Member | None = member
                    if isinstance(member, Builtin):
                        kept = _amended(f"{name}.{member.name}", member, level)
                    if kept is not None:
                        module.members[key] = kept
        return module

    def _add_members(self, module: Module, home: str) -> None:
        contents = _contents(home)
        functions: list[Builtin] = contents["MEMBERS"]
        if self._checks_old_lists:
            from pysass_core.evaluate.nodes.free_interpolation import with_check

            functions = [with_check(module.namespace, function) for function in functions]
        for function in functions:
            module.members[FUNCTION + function.name] = function
        for mixin in contents.get("MIXINS", []):
            module.members[MIXIN + mixin.name] = mixin
        for name, value in contents.get("VARIABLES", {}).items():
            cell = module.members[VARIABLE + name] = Cell(name, unitless(value))
            cell.is_constant = True

    def global_function(self, name: str, level: Level) -> Builtin | None:
        key = (name, level)
        if key not in self._globals:
            self._globals[key] = self._find_global(name, level)
        return self._globals[key]

    def _find_global(self, name: str, level: Level) -> Builtin | None:
        from pysass_core.library.global_names import ALIASES

        if name in self.custom:
            return self.custom[name]
        if name in level.removed_functions:
            return None
        if name in ALIASES:
            module, member = ALIASES[name]
            function = self.module(module, level).members[FUNCTION + member]
            assert isinstance(function, Builtin)
            alias = function.as_global(name, module + "." + member)
            return self._aliases.setdefault(function, alias)
        original = _only_global(name)
        return None if original is None else _amended(name, original, level)


def _contents(home: str) -> dict[str, Any]:
    # `importlib` takes time to import, and would pass by the command's short way to our modules.
    return vars(__import__("pysass_core." + home, fromlist=["*"]))


def _only_global(name: str) -> Builtin | None:
    """A global function that is more than another name for a module's member."""
    from pysass_core.library.color import GLOBAL_NAMES as COLOR_NAMES

    if name in COLOR_NAMES:
        from pysass_core.library.color.functions import GLOBALS

        return next(function for function in GLOBALS if function.name == name)
    if name == "abs":
        from pysass_core.library.math import GLOBAL_ABS

        return GLOBAL_ABS
    if name == "if":
        from pysass_core.library.meta import GLOBAL_IF

        return GLOBAL_IF
    return None


def _amended(full_name: str, function: Builtin, level: Level) -> Builtin | None:
    """A function of Sass 1 as it is at this level; None if it is gone."""
    if not level.library:
        return function
    amendments = _contents(level.library)["AMENDMENTS"]
    if full_name not in amendments:
        return function
    return None if amendments[full_name] is None else function.wrapped(amendments[full_name])
