"""`color.adjust()`, `color.scale()` and `color.change()`."""

from __future__ import annotations

from pysass_core.library.builtin import Call
from pysass_core.library.color.arguments import (
    channel_value,
    deprecate_units,
    in_range,
    is_keyword,
    missing_channel_error,
    read_space,
    require_percent,
    unknown_channel_error,
)
from pysass_core.library.color.construction import color_from_values
from pysass_core.source.errors import ScriptError
from pysass_core.values.color.model import (
    Color,
    color_in,
    convert,
    convert_for_output,
    expect_color,
    normal_alpha,
)
from pysass_core.values.color.spaces import (
    ALPHA,
    ALPHA_INDEX,
    CLAMPED,
    HSL,
    HWB,
    MISSING_ALPHA,
    RGB,
    UNCLAMPED,
    Channel,
    Space,
)
from pysass_core.values.containers import ArgumentList
from pysass_core.values.number import Number, expect_number, unitless
from pysass_core.values.units import PERCENT, UNITLESS
from pysass_core.values.value import NULL, Value, wrong_type

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

# A legacy colour is edited in the space of the first of these channels that is given.
_LEGACY_SPACES: Final = {
    "red": RGB,
    "green": RGB,
    "blue": RGB,
    "saturation": HSL,
    "lightness": HSL,
    "whiteness": HWB,
    "blackness": HWB,
}


def adjust(args: list[Value], call: Call) -> Value:
    return _move_channels(args, call, _adjusted)


def scale(args: list[Value], call: Call) -> Value:
    return _move_channels(args, call, _scaled)


def _move_channels(
    args: list[Value], call: Call, move: Callable[[Space, Channel, float, Number, Call], float]
) -> Value:
    """`move` gives a channel's new value, from its old one and the amount that was passed."""
    original = expect_color(args[0], "color")
    color, amounts = _read_edits(original, args[1])
    space = color.space
    values = [color.c0, color.c1, color.c2, color.alpha]
    for index, amount in enumerate(amounts):
        if amount is None:
            continue
        channel = ALPHA if index == ALPHA_INDEX else space.channels[index]
        number = expect_number(amount, channel.name)
        if color.is_missing(index):
            raise missing_channel_error(color, channel)
        values[index] = move(space, channel, values[index], number, call)
    alpha = normal_alpha(values[ALPHA_INDEX])
    result = color_in(space, values[0], values[1], values[2], alpha, color.missing)
    return convert_for_output(result, original.space)


def _adjusted(space: Space, channel: Channel, old: float, amount: Number, call: Call) -> float:
    if channel is not ALPHA:
        return _step(channel, old, channel_value(space, channel, amount, call))
    if amount.units is PERCENT and call.has_ended("function-units"):
        return old + amount.value / 100.0
    if amount.units is not UNITLESS:
        deprecate_units(amount, "alpha", "unitless", unitless(amount.value), call)
    return old + amount.value


def _step(channel: Channel, old: float, step: float) -> float:
    """A clamped channel stops at its limit; one that is already beyond it goes no further."""
    new = old + step
    if new < channel.low and channel.clamping != UNCLAMPED:
        return max(old, new) if old < channel.low else channel.low
    if new > channel.high and channel.clamping == CLAMPED:
        return min(old, new) if old > channel.high else channel.high
    return new


def _scaled(space: Space, channel: Channel, old: float, amount: Number, call: Call) -> float:
    if channel.is_hue:
        raise ScriptError("A hue has no end to scale towards. Use color.adjust().", "hue")
    require_percent(amount, channel.name)
    factor = in_range(amount, -100.0, 100.0, channel.name) / 100.0
    if factor > 0.0 and old < channel.high:
        return old + (channel.high - old) * factor
    if factor < 0.0 and old > channel.low:
        return old + (old - channel.low) * factor
    return old


def change(args: list[Value], call: Call) -> Value:
    original = expect_color(args[0], "color")
    color, given = _read_edits(original, args[1])
    space = color.space
    values: list[Value] = []
    for index, channel in enumerate(space.channels):
        value = given[index]
        if value is not None:
            values.append(_number_or_none(value, channel.name))
        elif color.is_missing(index):
            values.append(NULL)
        else:
            units = PERCENT if space.hue == 0 and index > 0 else UNITLESS
            values.append(Number(color.channel(index), units))
    alpha, missing, new_alpha = color.alpha, 0, given[ALPHA_INDEX]
    if isinstance(new_alpha, Number):
        alpha = _changed_alpha(new_alpha, call)
    elif new_alpha is not None:
        _number_or_none(new_alpha, "alpha")
        alpha, missing = 0.0, MISSING_ALPHA
    result = color_from_values(space, values, alpha, missing, clamped=False, call=call)
    return convert_for_output(result, original.space)


def _number_or_none(value: Value, argument: str) -> Value:
    if isinstance(value, Number) or is_keyword(value, "none"):
        return value
    raise wrong_type(value, "a number or none", argument)


def _changed_alpha(number: Number, call: Call) -> float:
    if number.units is PERCENT:
        return in_range(number, 0.0, 100.0, "alpha") / 100.0
    if number.units is not UNITLESS:
        deprecate_units(number, "alpha", "unitless or a percentage", unitless(number.value), call)
    return in_range(number, 0.0, 1.0, "alpha")


def _read_edits(color: Color, rest: Value) -> tuple[Color, list[Value | None]]:
    """The colour in the space to edit it in, and the argument for each channel and for alpha."""
    assert isinstance(rest, ArgumentList)
    if rest.as_list():
        raise ScriptError(
            f"Only the color is passed by position. Name the channel that "
            f"{rest.as_list()[0].describe()} is for, as in $lightness: 10%."
        )
    keywords = rest.keywords()
    space = keywords.get("space")
    if space is not None:
        color = convert(color, read_space(space))
    elif color.space.is_legacy:
        color = convert_for_output(color, _legacy_space(keywords, color.space))
    edits: list[Value | None] = [None, None, None, None]
    for name, value in keywords.items():
        index = color.space.indexes.get(name, -1)
        if index >= 0:
            edits[index] = value
        elif name == "alpha":
            edits[ALPHA_INDEX] = value
        elif name != "space":
            raise unknown_channel_error(color.space, name, name)
    return color, edits


def _legacy_space(keywords: dict[str, Value], own: Space) -> Space:
    for name in keywords:
        if name in _LEGACY_SPACES:
            return _LEGACY_SPACES[name]
    return HSL if "hue" in keywords else own
