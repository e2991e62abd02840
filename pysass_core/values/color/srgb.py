"""The arithmetic between `srgb` and the legacy spaces, which are other coordinates for it."""

from __future__ import annotations

from pysass_core.values.color.spaces import HSL, HWB, RGB, Space

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_THIRD: Final = 1.0 / 3.0
_SIXTH: Final = 1.0 / 6.0
_TWO_THIRDS: Final = 2.0 / 3.0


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
