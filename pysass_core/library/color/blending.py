"""Colours derived from others: `mix()`, `invert()`, `complement()` and `grayscale()`."""

from __future__ import annotations

from pysass_core.library.builtin import Call
from pysass_core.library.color.arguments import (
    in_range,
    missing_channel_error,
    prefer_percent,
    read_space,
    unquoted_text,
)
from pysass_core.library.color.construction import plain_list
from pysass_core.source.errors import ScriptError
from pysass_core.values.color.coordinates import MISSING_CHANNELS
from pysass_core.values.color.interpolation import HUE_METHODS, interpolate, mix_legacy
from pysass_core.values.color.model import (
    Color,
    color_in,
    convert,
    convert_for_output,
    expect_color,
)
from pysass_core.values.color.spaces import HSL, HWB, OKLCH, RGB, Space
from pysass_core.values.number import expect_number
from pysass_core.values.precision import fuzzy_equals
from pysass_core.values.value import NULL, Value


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
