"""How the built-in functions of LibSass differ from those of Sass 1."""

from __future__ import annotations

import math
from functools import partial

from pysass_core.library.builtin import Call
from pysass_core.libsass import arithmetic
from pysass_core.libsass.arithmetic import equal_but_for_units, warn_of_units
from pysass_core.source.fixes import ARGUMENT, CALL, Fix
from pysass_core.values.number import Number, unitless
from pysass_core.values.precision import fuzzy_is_int
from pysass_core.values.string import String
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

    from pysass_core.library.builtin import Body


_UNQUOTE_IF_STRING: Final = (
    'if(sass(meta.type-of($string) == "string"): string.unquote($string); else: $string)'
)


def _unquote(body: Body, args: list[Value], call: Call) -> Value:
    if isinstance(args[0], String):
        return body(args, call)
    call.deprecate(
        "libsass-value",
        f"In Sass, unquote() takes only a string, and is given a {args[0].type_name()}. "
        "Leave the call out, or make it only where meta.type-of() says string.",
        Fix(CALL, "unquote", if_proven=[_UNQUOTE_IF_STRING], parameters=["string"]),
    )
    return args[0]


def _at_whole_index(body: Body, args: list[Value], call: Call) -> Value:
    index = args[1]
    if not isinstance(index, Number) or fuzzy_is_int(index.value) or math.isinf(index.value):
        return body(args, call)
    fix = Fix(ARGUMENT, "n", if_proven=["math.floor($value)"])
    call.deprecate("libsass-value", "In Sass, an index must be whole. Put it in math.floor().", fix)
    return body([args[0], unitless(index.value // 1.0), *args[2:]], call)


def _index(body: Body, args: list[Value], call: Call) -> Value:
    wanted = args[1]
    if isinstance(wanted, Number):
        for position, item in enumerate(args[0].as_list()):
            if item.equals(wanted):
                break
            if equal_but_for_units(item, wanted):
                warn_of_units(item, wanted, call)
                return unitless(float(position + 1))
    return body(args, call)


def _inspect(body: Body, args: list[Value], call: Call) -> Value:
    number = args[0]
    if isinstance(number, Number) and not number.units.is_complex:
        return String(number.to_css(call.text_style()), False)
    return body(args, call)


_SPELLED: Final = "rgb rgba hsl hsla opacify fade-in transparentize fade-out invert color.invert"
_IN_HSL: Final = (
    "hue saturation lightness color.hue color.saturation color.lightness adjust-hue lighten "
    "darken saturate desaturate grayscale color.grayscale complement color.complement"
)
_EDITED: Final = "adjust-color scale-color change-color color.adjust color.scale color.change"

# A module's member or a global function -> what runs in place of its body.
AMENDMENTS: Final[dict[str, Callable[[Body, list[Value], Call], Value]]] = {
    **dict.fromkeys(_SPELLED.split(), arithmetic.spelled),
    **dict.fromkeys(_IN_HSL.split(), arithmetic.in_hsl),
    **dict.fromkeys(_EDITED.split(), arithmetic.edited),
    **{name: partial(arithmetic.unrounded, name) for name in ("red", "green", "blue")},
    "mix": arithmetic.mixed,
    "color.mix": arithmetic.mixed,
    "list.index": _index,
    "list.nth": _at_whole_index,
    "list.set-nth": _at_whole_index,
    "meta.inspect": _inspect,
    "string.unquote": _unquote,
}
