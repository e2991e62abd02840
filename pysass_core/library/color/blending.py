"""Colours derived from others: `mix()`, `invert()`, `complement()` and `grayscale()`."""

from __future__ import annotations

from pysass_core.library.builtin import Builtin, Call, renaming
from pysass_core.library.color.arguments import (
    css_function,
    deprecate_global,
    in_range,
    legacy_color,
    missing_channel_error,
    prefer_percent,
    read_space,
    unquoted_text,
)
from pysass_core.library.color.construction import plain_list
from pysass_core.library.color.legacy import Mover
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import CALL, Fix
from pysass_core.source.patterns import regex
from pysass_core.values.color.interpolation import HUE_METHODS, interpolate, mix_legacy
from pysass_core.values.color.model import (
    Color,
    color_in,
    convert,
    convert_for_output,
    expect_color,
)
from pysass_core.values.color.spaces import HSL, HWB, MISSING_CHANNELS, OKLCH, RGB, Space
from pysass_core.values.number import Number, expect_number, unitless
from pysass_core.values.precision import fuzzy_equals
from pysass_core.values.string import String
from pysass_core.values.units import PERCENT
from pysass_core.values.value import NULL, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


def mix(args: list[Value], call: Call) -> Value:
    first, second = expect_color(args[0], "color1"), expect_color(args[1], "color2")
    number = expect_number(args[2], "weight")
    weight = in_range(number, 0.0, 100.0, "weight") / 100.0
    if args[3] is not NULL:
        space, hues = _read_method(args[3])
        return interpolate(first, second, weight, space, hues)
    prefer_percent(number, "weight", call)
    if not first.space.is_legacy:
        raise _needs_space(first, "method", "color1")
    if not second.space.is_legacy:
        raise _needs_space(second, "method", "color2")
    return mix_legacy(first, second, weight)


def _needs_space(color: Color, parameter: str, argument: str) -> ScriptError:
    example = color.space.name if color.space.hue >= 0 else "oklch"
    return ScriptError(
        f"{color.describe()} is not an rgb, hsl or hwb color, so say which space to work in, "
        f"as in ${parameter}: {example}.",
        argument,
    )


def _read_method(value: Value) -> tuple[Space, str]:
    """Reads `oklch` or `oklch longer hue`."""
    words = plain_list(value, "method")
    if not words:
        raise ScriptError("Name the space to mix in, such as oklch.", "method")
    space = read_space(words[0], "method")
    if len(words) == 1:
        return space, "shorter"
    rest = [unquoted_text(word, "method").lower() for word in words[1:]]
    if len(rest) != 2 or rest[0] not in HUE_METHODS or rest[1] != "hue":
        choices = ", ".join([f'"{method} hue"' for method in HUE_METHODS])
        raise ScriptError(
            f"In {value.describe()}, only one of these may follow the space: {choices}.", "method"
        )
    if space.hue < 0:
        raise ScriptError(f'The {space.name} space has no hue: remove "{rest[0]} hue".', "method")
    return space, rest[0]


def invert(args: list[Value], call: Call) -> Value:
    number = expect_number(args[1], "weight")
    color = expect_color(args[0], "color")
    weight = in_range(number, 0.0, 100.0, "weight") / 100.0
    if args[2] is NULL:
        if not color.space.is_legacy:
            raise _needs_space(color, "space", "color")
        prefer_percent(number, "weight", call)
        return convert(mix_legacy(_inverse(convert(color, RGB)), color, weight), color.space)
    space = read_space(args[2])
    if fuzzy_equals(weight, 0.0):
        return color
    inverse = _inverse(convert(color, space))
    if fuzzy_equals(weight, 1.0):
        return convert_for_output(inverse, color.space)
    return interpolate(color, inverse, 1.0 - weight, space, "shorter")


def _inverse(color: Color) -> Color:
    space, missing = color.space, color.missing & MISSING_CHANNELS
    c0 = _opposite(color, 0)
    if space is HWB:
        swapped = (missing & 2) << 1 | (missing & 4) >> 1
        return color_in(space, c0, color.c2, color.c1, color.alpha, swapped)
    c1 = color.c1 if space.hue >= 0 else _opposite(color, 1)
    return color_in(space, c0, c1, _opposite(color, 2), color.alpha, missing)


def _opposite(color: Color, index: int) -> float:
    channel, value = color.space.channels[index], color.channel(index)
    if color.is_missing(index):
        raise missing_channel_error(color, channel)
    if channel.is_hue:
        return (value + 180.0) % 360.0
    return -value if channel.low < 0.0 else channel.high - value


def complement(args: list[Value], call: Call) -> Value:
    original = expect_color(args[0], "color")
    if args[1] is not NULL:
        color = convert(original, read_space(args[1]))
    elif original.space.is_legacy:
        color = convert_for_output(original, HSL)
    else:
        raise _needs_space(original, "space", "color")
    space = color.space
    if space.hue < 0:
        raise ScriptError(
            f"The {space.name} space has no hue to turn. Use hsl, hwb, lch or oklch.", "space"
        )
    if color.is_missing(space.hue):
        raise missing_channel_error(color, space.channels[space.hue])
    values = [color.c0, color.c1, color.c2]
    values[space.hue] += 180.0
    turned = color_in(space, values[0], values[1], values[2], color.alpha, color.missing)
    return convert_for_output(turned, original.space)


def grayscale(args: list[Value], call: Call) -> Value:
    original = expect_color(args[0], "color")
    color = convert(original, HSL if original.space.is_legacy else OKLCH)
    missing = color.missing & MISSING_CHANNELS & ~2
    grey = color_in(color.space, color.c0, 0.0, color.c2, color.alpha, missing)
    return convert_for_output(grey, original.space)


# The functions that share a name with a CSS filter: `invert(50%)` is CSS, `invert(red)` Sass.
#
# As globals they may be either. As members of `sass:color`, the CSS use is deprecated.


_READ_ALPHA: Final = 'color.channel($color, "alpha")'
_SATURATE: Final = Mover("saturate")


class Filters:
    """The bodies of these functions, either as globals or as members."""

    __slots__ = ("is_global", "prefix")

    def __init__(self, is_global: bool) -> None:
        self.is_global = is_global
        self.prefix = "" if is_global else "color."

    def invert(self, args: list[Value], call: Call) -> Value:
        if not self._is_css("invert", args[0], call):
            return invert(args, call)
        weight = expect_number(args[1], "weight")
        if weight.value != 100.0 or weight.units is not PERCENT:
            raise ScriptError("The CSS filter invert() takes one argument.")
        return self._as_css("invert", args[0], call)

    def grayscale(self, args: list[Value], call: Call) -> Value:
        if self._is_css("grayscale", args[0], call):
            return self._as_css("grayscale", args[0], call)
        return grayscale(args, call)

    def opacity(self, args: list[Value], call: Call) -> Value:
        if self._is_css("opacity", args[0], call):
            return self._as_css("opacity", args[0], call)
        if not self.is_global:
            deprecate_alpha("color.opacity", call)
        return unitless(expect_color(args[0], "color").alpha)

    def alpha_builtin(self) -> Builtin:
        options = Builtin("alpha", "$args...", self.alpha_with_options)
        return Builtin("alpha", "$color", self.alpha, options)

    def alpha(self, args: list[Value], call: Call) -> Value:
        if _is_microsoft_option(args[0]):
            return self._as_css("alpha", args[0], call)
        color = legacy_color(args[0], self.prefix + "alpha", _READ_ALPHA)
        deprecate_alpha(self.prefix + "alpha", call)
        return unitless(color.alpha)

    def alpha_with_options(self, args: list[Value], call: Call) -> Value:
        """Internet Explorer's `alpha(opacity=50, style=1)`."""
        options = args[0].as_list()
        if not options or not all(_is_microsoft_option(option) for option in options):
            raise ScriptError(f"alpha() takes one color, and got {len(options)} arguments.")
        return self._as_css("alpha", args[0], call)

    def _is_css(self, name: str, argument: Value, call: Call) -> bool:
        if isinstance(argument, Number) or (self.is_global and argument.is_special_number()):
            return True
        if self.is_global:
            deprecate_global(name, "color." + name, call, fix_for_color(name))
        return False

    def _as_css(self, name: str, argument: Value, call: Call) -> Value:
        result = css_function(name, [argument])
        if not self.is_global:
            call.deprecate(
                "color-module-compat",
                f"color.{name}() is for colors. Write the CSS filter as {result.describe()}.",
                renaming(name, name),
            )
        return result


def deprecate_alpha(name: str, call: Call) -> None:
    if call.wants("color-opacity"):
        fix = fix_for_color(name.removeprefix("color."))
        call.deprecate("color-opacity", f"{name}() is deprecated. Use {_READ_ALPHA}.", fix)


def fix_for_color(name: str) -> Fix:
    """For a call of `alpha()`, `grayscale()`, `invert()` or `opacity()` that is given a colour."""
    if name in ("alpha", "opacity"):
        return Fix(CALL, name, always=[_READ_ALPHA], parameters=["color"])
    return renaming(name, "color." + name)


def _is_microsoft_option(value: Value) -> bool:
    if not isinstance(value, String) or value.quoted:
        return False
    return regex(r"[a-zA-Z]+\s*=").match(value.text) is not None


def saturate_filter(args: list[Value], call: Call) -> Value:
    if not args[0].is_special_number():
        expect_number(args[0], "amount")
    return css_function("saturate", args)


def saturate_color(args: list[Value], call: Call) -> Value:
    deprecate_global("saturate", "color.adjust", call, None)  # the next warning has the fix
    return _SATURATE.move(args, call)
