"""How the built-in functions of Sass 2 differ from those of Sass 1."""

from __future__ import annotations

from pysass_core.library.builtin import Builtin, Call
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import CALL, Fix
from pysass_core.source.levels import SASS_2
from pysass_core.values.containers import expect_map, map_of
from pysass_core.values.number import Number
from pysass_core.values.string import String, expect_string
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

    from pysass_core.library.builtin import Body


class _Refusing(Call):
    """A call of a Sass 1 function that makes one of its deprecations an error."""

    __slots__ = ("call", "deprecation")

    def __init__(self, call: Call, deprecation: str) -> None:
        self.call = call
        self.deprecation = deprecation

    def wants(self, deprecation: str) -> bool:
        return deprecation == self.deprecation or self.call.wants(deprecation)

    def deprecate(self, deprecation: str, message: str, fix: Fix | None = None) -> None:
        if deprecation == self.deprecation:
            raise ScriptError(SASS_2.rejection(message))
        self.call.deprecate(deprecation, message, fix)


def _refused(body: Body, args: list[Value], call: Call) -> Value:
    return body(args, _Refusing(call, "color-functions"))


def _for_colors_only(body: Body, args: list[Value], call: Call) -> Value:
    return body(args, _Refusing(call, "color-module-compat"))


def _global_alpha(body: Body, args: list[Value], call: Call) -> Value:
    result = body(args, call)
    if isinstance(result, Number):
        call.deprecate_global("alpha", "color.channel")
    return result


def _global_opacity(body: Body, args: list[Value], call: Call) -> Value:
    from pysass_core.library.color.blending import deprecate_alpha

    result = body(args, call)
    if isinstance(result, Number):
        deprecate_alpha("opacity", call)
    return result


def _slash(body: Body, args: list[Value], call: Call) -> Value:
    result = body(args, call)
    names = [f"element{index}" for index in range(len(args[0].as_list()))]
    code = "(" + " / ".join(["$" + name for name in names]) + ")"
    fix = Fix(CALL, "slash", if_proven=[code], parameters=names)
    call.deprecate("list-slash", "list.slash() is deprecated. Write / between the elements.", fix)
    return result


def _unquoted(body: Body, args: list[Value], call: Call) -> Value:
    return _without_quotes(body(args, call))


def _unquoted_keys(body: Body, args: list[Value], call: Call) -> Value:
    pairs = expect_map(body(args, call)).entries().values()
    return map_of([(_without_quotes(key), value) for key, value in pairs])


def _without_quotes(name: Value) -> Value:
    return String(expect_string(name).text, False)


def _sass_random(args: list[Value], call: Call) -> Value:
    from pysass_core.library.math import random

    call.deprecate_global("random", "math.random")
    return random(args, call)


def _css_random(args: list[Value], call: Call) -> Value:
    texts = [argument.to_css(call.text_style()) for argument in args[0].as_list()]
    return String("random(" + ", ".join(texts) + ")", False)


# With more than one argument, the global `random()` is CSS's.
RANDOM: Final = Builtin(
    "random", "$limit: null", _sass_random, overload=Builtin("random", "$args...", _css_random)
)


def replacement_of(name: str) -> str:
    """What to do about a call of one of `SASS_2.removed_functions`."""
    if name == "feature-exists":
        from pysass_core.library.meta import FEATURE_ADVICE

        return FEATURE_ADVICE
    from pysass_core.library.color.legacy import replacement

    return f'Use {replacement(name)}, with @use "sass:color".'


# A module's member or a global function -> what runs in place of its body, or None if it is gone.
# The global functions that are gone stand in the level's row, since the parser needs them too.
AMENDMENTS: Final[dict[str, Callable[[Body, list[Value], Call], Value] | None]] = {
    "alpha": _global_alpha,
    "opacity": _global_opacity,
    "color.red": _refused,
    "color.green": _refused,
    "color.blue": _refused,
    "color.hue": _refused,
    "color.saturation": _refused,
    "color.lightness": _refused,
    "color.whiteness": _refused,
    "color.blackness": _refused,
    "color.alpha": _for_colors_only,
    "color.opacity": _for_colors_only,
    "list.slash": _slash,
    "meta.calc-name": _unquoted,
    "meta.feature-exists": None,
    "meta.module-functions": _unquoted_keys,
    "meta.module-mixins": _unquoted_keys,
    "meta.module-variables": _unquoted_keys,
}
