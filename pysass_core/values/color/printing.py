"""Writes a colour as CSS, in any style, or as `meta.inspect()` shows it."""

from __future__ import annotations

import math

from pysass_core.values.color.conversion import channels_in
from pysass_core.values.color.names import NAME_BY_RGB
from pysass_core.values.color.spaces import (
    HSL,
    HWB,
    MISSING_ALPHA,
    MISSING_CHANNELS,
    RGB,
    XYZ,
    Coordinates,
    Space,
    is_within,
)
from pysass_core.values.number import Number
from pysass_core.values.precision import format_float, format_in_full, fuzzy_equals, fuzzy_is_int
from pysass_core.values.style import Style
from pysass_core.values.units import unit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Like the expanded style, but with every digit, and with the colour in its own space.
INSPECT: Final = Style("inspect")


def format_color(color: Coordinates, style: Style, may_be_named: bool = True) -> str:
    """Without `may_be_named`, only compressing turns it into a name or into hexadecimal."""
    space = color.space
    if space.is_predefined:
        return _modern("color(" + space.name + " ", color, style)
    if not space.is_legacy:
        return _perceptual(color, style)
    if color.missing:
        return _modern(space.name + "(", color, style)
    # Browsers clamp the channels of `rgb()`, but not those of `hsl()`.
    if style is not INSPECT and not color.is_in_gamut():
        return _legacy("hsl", _hsl_channels(color, style), color, style)
    return _shortest(color, style) if style.compressed else _readable(color, style, may_be_named)


def _convert(color: Coordinates, space: Space) -> Coordinates:
    if color.space is space:
        return color
    c0, c1, c2, missing = channels_in(space, color)
    return Coordinates(space, c0, c1, c2, color.alpha, missing)


def _readable(color: Coordinates, style: Style, may_be_named: bool) -> str:
    space = color.space
    if space is HWB and style is INSPECT:
        whiteness, blackness = _number(color.c1, "", style), _number(color.c2, "", style)
        hue = _number(color.c0, "", style)
        return f"hwb({hue} {whiteness}% {blackness}%{_slash_alpha(color, style)})"
    if space is not HSL and may_be_named:
        packed = _pack(_convert(color, RGB))
        if packed >= 0:
            return NAME_BY_RGB.get(packed) or f"#{packed:06x}"
    if space is RGB:
        return _legacy("rgb", _rgb_channels(color, style), color, style)
    return _legacy("hsl", _hsl_channels(color, style), color, style)


def _shortest(color: Coordinates, style: Style) -> str:
    rgb = _convert(color, RGB)
    packed = _pack(rgb)
    if packed >= 0:
        text = f"#{packed:06x}"
        if packed >> 4 & 0x0F0F0F == packed & 0x0F0F0F:
            text = "#" + text[1] + text[3] + text[5]
        name = NAME_BY_RGB.get(packed, text)
        return name if len(name) <= len(text) else text
    as_rgb, as_hsl = _rgb_channels(rgb, style), _hsl_channels(rgb, style)
    # Dart Sass keeps `rgb()` until `hsl()` saves three characters.
    if len(as_rgb) <= len(as_hsl) + 2:
        return _legacy("rgb", as_rgb, color, style)
    return _legacy("hsl", as_hsl, color, style)


def _pack(rgb: Coordinates) -> int:
    """The colour as 0xRRGGBB, or -1 if hexadecimal cannot spell it."""
    if not _is_opaque(rgb) or not _has_whole_channels(rgb) or not rgb.is_in_gamut():
        return -1
    return int(rgb.c0 + 0.5) << 16 | int(rgb.c1 + 0.5) << 8 | int(rgb.c2 + 0.5)


def _has_whole_channels(rgb: Coordinates) -> bool:
    return fuzzy_is_int(rgb.c0) and fuzzy_is_int(rgb.c1) and fuzzy_is_int(rgb.c2)


def _is_opaque(color: Coordinates) -> bool:
    return fuzzy_equals(color.alpha, 1.0)


def _rgb_channels(rgb: Coordinates, style: Style) -> str:
    red, green, blue, comma = rgb.c0, rgb.c1, rgb.c2, style.comma
    if red % 1.0 == 0.0 and green % 1.0 == 0.0 and blue % 1.0 == 0.0:
        return f"{int(red)}{comma}{int(green)}{comma}{int(blue)}"
    if style is INSPECT and _has_whole_channels(rgb):
        return f"{round(red)}, {round(green)}, {round(blue)}"
    # Older browsers accept a fraction only in a percentage.
    return comma.join([_number(byte * 100.0 / 255.0, "%", style) for byte in [red, green, blue]])


def _hsl_channels(color: Coordinates, style: Style) -> str:
    hsl = _convert(color, HSL)
    texts = [_number(hsl.c0, "", style), _number(hsl.c1, "%", style), _number(hsl.c2, "%", style)]
    return style.comma.join(texts)


def _legacy(function: str, channels: str, color: Coordinates, style: Style) -> str:
    if _is_opaque(color):
        return f"{function}({channels})"
    return f"{function}a({channels}{style.comma}{_number(color.alpha, '', style)})"


def _perceptual(color: Coordinates, style: Style) -> str:
    """A colour in `lab`, `lch`, `oklab` or `oklch`, whose functions clamp the lightness."""
    space = color.space
    if style is INSPECT or is_within(color.c0, space.channels[0].high):
        return _modern(space.name + "(", color, style)
    compressed = style.compressed
    any_color = "red" if compressed else "black"
    if not color.missing & MISSING_CHANNELS:
        xyz = format_color(_convert(color, XYZ), style)
        parts = ["in " + space.name, xyz + ("100%" if compressed else " 100%"), any_color]
        return "color-mix(" + style.comma.join(parts) + ")"
    # Going through `xyz` would lose the missing channels, and relative syntax is not clamped
    # either. Dart Sass compares with 100 here even in the spaces whose lightness ends at 1.
    origin = "" if is_within(color.c0, 100.0) else f"from {any_color} "
    return _modern(space.name + "(" + origin, color, style)


def _modern(opening: str, color: Coordinates, style: Style) -> str:
    """The space-separated syntax, which alone can say `none`."""
    space = color.space
    texts: list[str] = []
    for index, channel in enumerate(space.channels):
        value, suffix = color.channel(index), channel.units.text
        if color.is_missing(index):
            texts.append("none")
        elif style.compressed and (channel.is_hue or not space.is_legacy):
            texts.append(_number(value, "", style))
        elif suffix == "%" and not space.is_legacy:
            texts.append(_number(value * 100.0 / channel.high, "", style) + "%")
        else:
            texts.append(_number(value, suffix, style))
    return opening + " ".join(texts) + _slash_alpha(color, style) + ")"


def _slash_alpha(color: Coordinates, style: Style) -> str:
    if _is_opaque(color):
        return ""
    alpha = "none" if color.missing & MISSING_ALPHA else _number(color.alpha, "", style)
    return ("/" if style.compressed else " / ") + alpha


def _number(value: float, suffix: str, style: Style) -> str:
    if not math.isfinite(value):
        return Number(value, unit(suffix)).to_css(style)
    if style is INSPECT:
        return format_in_full(value) + suffix
    return format_float(value, style) + suffix
