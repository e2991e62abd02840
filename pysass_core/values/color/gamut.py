"""Brings a colour inside the gamut of its space, by the methods of CSS Color 4."""

from __future__ import annotations

import math

from pysass_core.values.color.model import Color, clamp, color_in, convert
from pysass_core.values.color.spaces import MISSING_ALPHA, MISSING_CHANNELS, OKLAB, OKLCH, RGB
from pysass_core.values.precision import fuzzy_less_or_equal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# The smallest distance in Oklab that the eye notices, and how closely the search approaches it.
_NOTICEABLE: Final = 0.02
_TOLERANCE: Final = 0.0001


def clip(color: Color) -> Color:
    """Holds each channel to its range, which may shift the hue."""
    if color.is_in_gamut():
        return color
    space = color.space
    high = space.channels[1].high
    c0 = color.c0 if space.hue == 0 else clamp(color.c0, high)
    c1, c2 = clamp(color.c1, high), clamp(color.c2, high)
    return color_in(space, c0, c1, c2, color.alpha, color.missing)


def local_minde(color: Color) -> Color:
    """Lowers the Oklch chroma until clipping what is left makes no visible difference."""
    if color.is_in_gamut():
        return color
    space, origin = color.space, convert(color, OKLCH)
    missing_alpha = color.missing & MISSING_ALPHA
    if fuzzy_less_or_equal(1.0, origin.c0):
        if not space.is_legacy:
            return Color(space, 1.0, 1.0, 1.0, color.alpha, missing_alpha)
        return convert(Color(RGB, 255.0, 255.0, 255.0, color.alpha, missing_alpha), space)
    if fuzzy_less_or_equal(origin.c0, 0.0):
        return convert(Color(RGB, 0.0, 0.0, 0.0, color.alpha, missing_alpha), space)
    clipped = clip(color)
    if _distance(clipped, color) < _NOTICEABLE or math.isinf(origin.c1):
        return clipped
    return _search_chroma(origin, clipped)


def _search_chroma(origin: Color, clipped: Color) -> Color:
    space, missing = clipped.space, origin.missing & MISSING_CHANNELS & ~2
    low, high, low_is_inside = 0.0, origin.c1, True
    while high - low > _TOLERANCE:
        chroma = (low + high) / 2.0
        if chroma == low or chroma == high:  # so large that no float lies between them
            break
        trial = convert(Color(OKLCH, origin.c0, chroma, origin.c2, origin.alpha, missing), space)
        if low_is_inside and trial.is_in_gamut():
            low = chroma
            continue
        clipped = clip(trial)
        distance = _distance(clipped, trial)
        if not distance < _NOTICEABLE:
            high = chroma
        elif _NOTICEABLE - distance < _TOLERANCE:
            break
        else:
            low, low_is_inside = chroma, False
    return clipped


def _distance(first: Color, second: Color) -> float:
    first, second = convert(first, OKLAB), convert(second, OKLAB)
    lightness, a, b = first.c0 - second.c0, first.c1 - second.c1, first.c2 - second.c2
    return math.sqrt(lightness * lightness + a * a + b * b)
