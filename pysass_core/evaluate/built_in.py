"""Makes modules and global functions of the library, importing each part when it is first used."""

from __future__ import annotations

from pysass_core.evaluate.scope import FUNCTION, MIXIN, VARIABLE, Cell, Module
from pysass_core.library.builtin import Builtin
from pysass_core.source.levels import SASS_1, SASS_2, Level
from pysass_core.values.number import unitless
from pysass_core.values.references import Member

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping

    from pysass_core.library.builtin import Body, Call
    from pysass_core.values.value import Value


class BuiltInModules:
    """The built-in modules and global functions, as one compilation sees them.

    `custom` are the user's Python functions, which are global and hide built-in ones.
    """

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
            module = Module(name)
            if level is SASS_1:
                self._add_members(module)
            else:
                for key, member in self.module(name, SASS_1).members.items():
                    kept: Member | None = member
                    if isinstance(member, Builtin):
                        kept = _amended(f"{name}.{member.name}", member, level)
                    if kept is not None:
                        module.members[key] = kept
            self._modules[name, level] = module
        return module

    def _add_members(self, module: Module) -> None:
        functions = _functions_of(module.namespace)
        if self._checks_old_lists:
            from pysass_core.evaluate.nodes.free_interpolation import with_check

            functions = [with_check(module.namespace, function) for function in functions]
        for function in functions:
            module.members[FUNCTION + function.name] = function
        if module.namespace == "meta":
            from pysass_core.evaluate.reflection import MIXINS

            for mixin in MIXINS:
                module.members[MIXIN + mixin.name] = mixin
        elif module.namespace == "math":
            from pysass_core.library.math import VARIABLES

            for name, value in VARIABLES.items():
                cell = module.members[VARIABLE + name] = Cell(name, unitless(value))
                cell.is_constant = True

    def drop_caches(self) -> None:
        for module in self._modules.values():
            for member in module.members.values():
                if isinstance(member, Cell):
                    member.readers = None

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
        if name == "random" and level is SASS_2:
            from pysass_core.library.sass2 import RANDOM

            return RANDOM
        if name in ALIASES:
            module, member = ALIASES[name]
            function = self.module(module, level).members[FUNCTION + member]
            assert isinstance(function, Builtin)
            alias = function.as_global(name, module + "." + member)
            return self._aliases.setdefault(function, alias)
        original = _only_global(name)
        return None if original is None else _amended(name, original, level)


def _functions_of(module: str) -> list[Builtin]:
    if module == "color":
        from pysass_core.library.color.functions import MEMBERS as COLOR

        return COLOR
    if module == "list":
        from pysass_core.library.list import MEMBERS as LIST

        return LIST
    if module == "map":
        from pysass_core.library.map import MEMBERS as MAP

        return MAP
    if module == "math":
        from pysass_core.library.math import MEMBERS as MATH

        return MATH
    if module == "meta":
        from pysass_core.evaluate.reflection import MEMBERS as REFLECTION
        from pysass_core.library.meta import MEMBERS as META

        return META + REFLECTION
    if module == "selector":
        from pysass_core.library.selector import MEMBERS as SELECTOR

        return SELECTOR
    if module == "string":
        from pysass_core.library.string import MEMBERS as STRING

        return STRING
    from pysass_core.evaluate.undefined import no_such_module

    raise no_such_module("sass:" + module)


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
    if level is SASS_1:
        return function
    amendments = _amendments_of(level)
    if full_name not in amendments:
        return function
    wrapper = amendments[full_name]
    return None if wrapper is None else function.wrapped(wrapper)


def _amendments_of(level: Level) -> Mapping[str, Callable[[Body, list[Value], Call], Value] | None]:
    if level is SASS_2:
        from pysass_core.library.sass2 import AMENDMENTS as OF_SASS_2

        return OF_SASS_2
    from pysass_core.libsass.library import AMENDMENTS as OF_LIBSASS

    return OF_LIBSASS
