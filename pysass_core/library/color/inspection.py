"""The functions that ask about a colour, or show it in another space or gamut."""

from __future__ import annotations

from pysass_core.library.builtin import Call
from pysass_core.library.color.arguments import read_space, unknown_channel_error, unquoted_text
from pysass_core.source.errors import ScriptError
from pysass_core.values.color.model import Color, convert, convert_for_output, expect_color
from pysass_core.values.color.spaces import ALPHA_INDEX, RGB, XYZ
from pysass_core.values.number import Number
from pysass_core.values.precision import fuzzy_round
from pysass_core.values.string import String, expect_string
from pysass_core.values.units import PERCENT, UNITLESS
from pysass_core.values.value import NULL, Value, boolean


def space(args: list[Value], call: Call) -> Value:
    return String(expect_color(args[0], "color").space.name, False)


def to_space(args: list[Value], call: Call) -> Value:
    color = expect_color(args[0], "color")
    return color if args[1] is NULL else convert_for_output(color, read_space(args[1]))


def is_legacy(args: list[Value], call: Call) -> Value:
    return boolean(expect_color(args[0], "color").space.is_legacy)


def is_missing(args: list[Value], call: Call) -> Value:
    color = expect_color(args[0], "color")
    return boolean(color.is_missing(_channel_index(color, args[1])))


def is_powerless(args: list[Value], call: Call) -> Value:
    color = _color_in_space(args[0], args[2])
    return boolean(color.is_powerless(_channel_index(color, args[1])))


def is_in_gamut(args: list[Value], call: Call) -> Value:
    return boolean(_color_in_space(args[0], args[1]).is_in_gamut())


def channel(args: list[Value], call: Call) -> Value:
    color = _color_in_space(args[0], args[2])
    index = _channel_index(color, args[1])
    if index == ALPHA_INDEX:
        return Number(color.alpha, UNITLESS)
    axis, value = color.space.channels[index], color.channel(index)
    return Number(value * 100.0 / axis.high if axis.units is PERCENT else value, axis.units)


def _color_in_space(value: Value, space_name: Value) -> Color:
    color = expect_color(value, "color")
    return color if space_name is NULL else convert(color, read_space(space_name))


def _channel_index(color: Color, value: Value) -> int:
    name = expect_string(value, "channel")
    if not name.quoted:
        raise ScriptError(f'Write the name of a channel in quotes: "{name.describe()}".', "channel")
    index = color.space.indexes.get(name.text, ALPHA_INDEX)
    if index == ALPHA_INDEX and name.text != "alpha":
        raise unknown_channel_error(color.space, name.text, "channel")
    return index


def same(args: list[Value], call: Call) -> Value:
    first, second = expect_color(args[0], "color1"), expect_color(args[1], "color2")
    if first.space is not second.space:
        first, second = _in_xyz(first), _in_xyz(second)
    return boolean(first.has_channels_of(second))


def _in_xyz(color: Color) -> Color:
    """Missing channels count as 0, and so are not carried over."""
    return convert(Color(color.space, color.c0, color.c1, color.c2, color.alpha), XYZ)


def to_gamut(args: list[Value], call: Call) -> Value:
    from pysass_core.values.color.gamut import clip, local_minde

    color = expect_color(args[0], "color")
    target = color.space if args[1] is NULL else read_space(args[1])
    method = "" if args[2] is NULL else unquoted_text(args[2], "method")
    if method not in ("clip", "local-minde"):
        raise ScriptError(
            "Say how to fit the color: $method: local-minde keeps its hue and lightness, and "
            "$method: clip cuts off each channel.",
            "method",
        )
    if not target.is_bounded:
        return color
    outside = convert(color, target)
    inside = clip(outside) if method == "clip" else local_minde(outside)
    return convert_for_output(inside, color.space)


def ie_hex_str(args: list[Value], call: Call) -> Value:
    rgb = convert(expect_color(args[0], "color"), RGB)
    if not rgb.is_in_gamut():
        from pysass_core.values.color.gamut import local_minde

        rgb = local_minde(rgb)
    levels = [rgb.alpha * 255.0, rgb.c0, rgb.c1, rgb.c2]
    return String("#" + "".join([f"{int(fuzzy_round(level)):02X}" for level in levels]), False)
