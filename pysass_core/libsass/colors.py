"""Colours as LibSass computes and spells them: `mix(red, blue)` is `purple`."""

from __future__ import annotations

import math

from pysass_core.library.builtin import Call
from pysass_core.values.color.model import Color, clamp, convert_for_output
from pysass_core.values.color.names import NAME_BY_RGB
from pysass_core.values.color.spaces import HSL, RGB
from pysass_core.values.containers import ArgumentList
from pysass_core.values.number import Number
from pysass_core.values.style import Style
from pysass_core.values.value import NULL, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.library.builtin import Body

_NAMES: Final = NAME_BY_RGB | {0x00FFFF: "cyan", 0xFF00FF: "magenta"}
# A channel this close below a half is a half that floating point has missed.
_NEAR_HALF: Final = 1e-6
_RGB_CHANNELS: Final = {"red": 0, "green": 1, "blue": 2}


class ComputedColor(Color):
    """Prints as a name, six hex digits or `rgba()`, wherever it ends up. Only the text is rounded.

    `hsl` is the colour that it was computed as, if it was: black then still has its hue.
    """

    __slots__ = ("hsl",)

    def __init__(self, color: Color, hsl: Color | None = None) -> None:
        super().__init__(color.space, color.c0, color.c1, color.c2, color.alpha)
        self.hsl = hsl

    def format(self, style: Style, inspecting: bool) -> str:
        rgb = convert_for_output(self, RGB)
        red, green, blue = _byte(rgb.c0), _byte(rgb.c1), _byte(rgb.c2)
        if self.alpha < 1.0:
            alpha = f"{self.alpha:.6g}"
            return "rgba(" + style.comma.join([str(red), str(green), str(blue), alpha]) + ")"
        packed = red << 16 | green << 8 | blue
        text = f"#{packed:06x}"
        name = _NAMES.get(packed, text)
        if not style.compressed:
            return name
        if text[1::2] == text[2::2]:
            text = "#" + text[1::2]
        return name if len(name) <= len(text) else text

    def exact_key(self) -> object:
        hsl = self.hsl
        return (super().exact_key(), None if hsl is None else hsl.exact_key())


def _byte(channel: float) -> int:
    return math.floor(clamp(channel, 255.0) + 0.5 + _NEAR_HALF)


def _known_to_libsass(value: Value) -> Color | None:
    is_known = isinstance(value, Color) and value.space.is_legacy and not value.missing
    return value if is_known and isinstance(value, Color) else None


def _as_hsl(color: Color) -> Color:
    if isinstance(color, ComputedColor) and color.hsl is not None:
        return color.hsl
    return convert_for_output(color, HSL)


def _clamped(hsl: Color) -> Color:
    return Color(HSL, hsl.c0, clamp(hsl.c1, 100.0), clamp(hsl.c2, 100.0), hsl.alpha)


def spelled(body: Body, args: list[Value], call: Call) -> Value:
    """For a function that gives a colour."""
    result = body(args, call)
    color = _known_to_libsass(result)
    if color is None:
        return result
    return ComputedColor(_clamped(color) if color.space is HSL else color)


def in_hsl(body: Body, args: list[Value], call: Call) -> Value:
    """For a function that reads or changes its first argument as HSL."""
    color = _known_to_libsass(args[0])
    if color is None:
        return body(args, call)
    result = body([_as_hsl(color), *args[1:]], call)
    moved = _known_to_libsass(result)
    if moved is None:
        return result
    hsl = _clamped(moved)
    return ComputedColor(convert_for_output(hsl, color.space), hsl)


def edited(body: Body, args: list[Value], call: Call) -> Value:
    """For `adjust`, `scale` and `change`. LibSass had no `$space`, so with one they are Sass's."""
    keywords = args[1].keywords() if isinstance(args[1], ArgumentList) else {}
    if "space" in keywords:
        return body(args, call)
    if "hue" in keywords or "saturation" in keywords or "lightness" in keywords:
        return in_hsl(body, args, call)
    return spelled(body, args, call)


def mixed(body: Body, args: list[Value], call: Call) -> Value:
    """`mix()` alone rounds its channels, which shows in whatever is computed from the result."""
    result = body(args, call)
    if args[3] is not NULL or not isinstance(result, Color):
        return result
    red, green, blue = float(_byte(result.c0)), float(_byte(result.c1)), float(_byte(result.c2))
    return ComputedColor(Color(RGB, red, green, blue, result.alpha))


def unrounded(channel: str, body: Body, args: list[Value], call: Call) -> Value:
    """For `red()`, `green()` and `blue()`."""
    result, color = body(args, call), args[0]
    assert isinstance(result, Number) and isinstance(color, Color)
    return Number(convert_for_output(color, RGB).channel(_RGB_CHANNELS[channel]), result.units)
