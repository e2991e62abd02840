"""Takes a colour to another space, and decides which of its channels are missing there.

The order of the floating-point operations is part of the result: the last bit of a channel
decides whether it prints as a whole number.
"""

from __future__ import annotations

from pysass_core.values.color.model import MISSING_CHANNELS, Color, color_in
from pysass_core.values.color.spaces import HSL, HWB, LAB, LCH, OKLAB, RGB, SRGB, Space
from pysass_core.values.precision import fuzzy_equals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_THIRD: Final = 1.0 / 3.0
_SIXTH: Final = 1.0 / 6.0
_TWO_THIRDS: Final = 2.0 / 3.0


def convert(color: Color, space: Space) -> Color:
    """The colour in a space. A powerless hue becomes missing, and a missing alpha becomes 0."""
    if color.space is space:
        return color
    converted = color.converted
    if converted is None or converted.space is not space:
        converted = _convert(color, space)
        color.converted = converted
    return converted


def convert_for_output(color: Color, space: Space) -> Color:
    """Like `convert`, but leaves no `none` in a legacy space, for the sake of older browsers."""
    result = convert(color, space)
    if result.missing and result is not color and space.is_legacy:
        return Color(space, result.c0, result.c1, result.c2, result.alpha)
    return result


def _convert(color: Color, space: Space) -> Color:
    source = color.space
    if source.is_legacy and space.is_legacy:
        red, green, blue = to_srgb(source, color.c0, color.c1, color.c2)
        c0, c1, c2 = from_srgb(space, red, green, blue)
    else:
        from pysass_core.values.color.wide import convert_channels

        c0, c1, c2 = convert_channels(source, space, color.c0, color.c1, color.c2)
    missing = carried_missing(color, space) if color.missing else 0
    if space.hue >= 0:
        if _is_grey(space, c1, c2):
            missing |= 1 << space.hue
    elif source is LCH and space is LAB and fuzzy_equals(c0, 0.0):
        missing |= 6
    if missing:
        c0 = 0.0 if missing & 1 else c0
        c1 = 0.0 if missing & 2 else c1
        c2 = 0.0 if missing & 4 else c2
    # In these conversions Dart Sass keeps a computed NaN or negative zero, and prints it.
    if (space is RGB and (source.is_legacy or source is SRGB)) or space is LAB or space is OKLAB:
        return Color(space, c0, c1, c2, color.alpha, missing)
    return color_in(space, c0, c1, c2, color.alpha, missing)


def _is_grey(space: Space, c1: float, c2: float) -> bool:
    if space is HWB:
        return c1 + c2 > 100.0 or fuzzy_equals(c1 + c2, 100.0)
    return -1e-10 < c1 < 1e-10 and fuzzy_equals(c1, 0.0)


def carried_missing(color: Color, space: Space) -> int:
    """The channels of `space` that are missing because their analogues in the colour are.

    The channels with no analogue on the other side form a set, which is carried when all of it
    is missing: `lch(50% none none)` is `lab(50% none none)`.
    """
    kinds = [channel.kind for channel in space.channels]
    missing, unmatched, whole_set = 0, MISSING_CHANNELS, True
    for index, channel in enumerate(color.space.channels):
        if channel.kind in kinds:
            bit = 1 << kinds.index(channel.kind)
            unmatched &= ~bit
            if color.is_missing(index):
                missing |= bit
        elif not color.is_missing(index):
            whole_set = False
    return missing | unmatched if whole_set else missing


def to_srgb(space: Space, c0: float, c1: float, c2: float) -> tuple[float, float, float]:
    """The channels of a legacy colour in `srgb`."""
    if space is RGB:
        return c0 / 255.0, c1 / 255.0, c2 / 255.0
    hue, c1, c2 = c0 / 360.0 % 1.0, c1 / 100.0, c2 / 100.0
    if space is HSL:
        high = c2 * (c1 + 1.0) if c2 <= 0.5 else c2 + c1 - c2 * c1
        low = c2 * 2.0 - high
        return _ramp(low, high, hue + _THIRD), _ramp(low, high, hue), _ramp(low, high, hue - _THIRD)
    total = c1 + c2
    if total > 1.0:
        c1, c2 = c1 / total, c2 / total
    share = 1.0 - c1 - c2
    return (
        _ramp(0.0, 1.0, hue + _THIRD) * share + c1,
        _ramp(0.0, 1.0, hue) * share + c1,
        _ramp(0.0, 1.0, hue - _THIRD) * share + c1,
    )


def _ramp(low: float, high: float, turns: float) -> float:
    """The level of the green primary around the hue wheel; the others are a third of it away."""
    if turns < 0.0:
        turns += 1.0
    elif turns > 1.0:
        turns -= 1.0
    if turns < _SIXTH:
        return low + (high - low) * turns * 6.0
    if turns < 0.5:
        return high
    if turns < _TWO_THIRDS:
        return low + (high - low) * (_TWO_THIRDS - turns) * 6.0
    return low


def from_srgb(space: Space, red: float, green: float, blue: float) -> tuple[float, float, float]:
    """The channels of an `srgb` colour in a legacy space."""
    if space is RGB:
        return red * 255.0, green * 255.0, blue * 255.0
    high, low = (red, green) if red > green else (green, red)
    if blue > high:
        high = blue
    elif blue < low:
        low = blue
    if red != red or green != green or blue != blue:
        high = low = red + green + blue
    if high == low:
        hue = 0.0
    elif high == red:
        hue = 60.0 * (green - blue) / (high - low) + 360.0
    elif high == green:
        hue = 60.0 * (blue - red) / (high - low) + 120.0
    else:
        hue = 60.0 * (red - green) / (high - low) + 240.0
    if space is HWB:
        return hue % 360.0, low * 100.0, 100.0 - high * 100.0
    lightness = (low + high) / 2.0
    room = lightness if lightness < 0.5 else 1.0 - lightness
    saturation = 0.0 if room == 0.0 else 100.0 * (high - lightness) / room
    if saturation < 0.0:
        hue, saturation = hue + 180.0, -saturation
    return hue % 360.0, saturation, lightness * 100.0
