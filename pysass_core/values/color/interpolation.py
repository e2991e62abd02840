"""Mixes two colours, the way CSS does or the way Sass always has."""

from __future__ import annotations

from pysass_core.values.color.model import (
    Color,
    color_in,
    convert,
    convert_for_output,
    normal_alpha,
)
from pysass_core.values.color.spaces import ALPHA_INDEX, MISSING_ALPHA, RGB, Space
from pysass_core.values.precision import divide, fuzzy_equals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

HUE_METHODS: Final = ("shorter", "longer", "increasing", "decreasing")


def mix_legacy(first: Color, second: Color, weight: float) -> Color:
    """Mixes in `rgb`, favouring the more opaque colour. `weight` is the share of `first`."""
    first, second = convert(first, RGB), convert(second, RGB)
    # Both leanings run from -1, all of the second colour, to 1, all of the first.
    leaning, alpha_leaning = weight * 2.0 - 1.0, first.alpha - second.alpha
    if leaning * alpha_leaning != -1.0:
        leaning = (leaning + alpha_leaning) / (1.0 + leaning * alpha_leaning)
    share = (leaning + 1.0) / 2.0
    rest = 1.0 - share
    return Color(
        RGB,
        first.c0 * share + second.c0 * rest,
        first.c1 * share + second.c1 * rest,
        first.c2 * share + second.c2 * rest,
        normal_alpha(first.alpha * weight + second.alpha * (1.0 - weight)),
    )


def interpolate(first: Color, second: Color, weight: float, space: Space, hues: str) -> Color:
    """Mixes in `space` with premultiplied alpha. The result is in the space of `first`.

    A channel that is missing from one colour takes the value it has in the other.
    """
    if fuzzy_equals(weight, 0.0):
        return second
    if fuzzy_equals(weight, 1.0):
        return first
    start, end = convert(first, space), convert(second, space)
    missing = (start.missing & end.missing) | (first.missing & second.missing & MISSING_ALPHA)
    start_share = (1.0 if first.is_missing(ALPHA_INDEX) else first.alpha) * weight
    end_share = (1.0 if second.is_missing(ALPHA_INDEX) else second.alpha) * (1.0 - weight)
    alpha = 1.0
    if not missing & MISSING_ALPHA:
        alpha = _filled(first, second, ALPHA_INDEX) * weight
        alpha += _filled(second, first, ALPHA_INDEX) * (1.0 - weight)
    mixed: list[float] = []
    for index in range(3):
        one, other = _filled(start, end, index), _filled(end, start, index)
        if index == space.hue:
            mixed.append(_mix_hues(one, other, weight, hues))
        else:
            mixed.append(divide(one * start_share + other * end_share, alpha))
    result = color_in(space, mixed[0], mixed[1], mixed[2], normal_alpha(alpha), missing)
    return convert_for_output(result, first.space)


def _filled(color: Color, fallback: Color, index: int) -> float:
    return (fallback if color.is_missing(index) else color).channel(index)


def _mix_hues(start: float, end: float, weight: float, method: str) -> float:
    arc = end - start
    if method == "shorter":
        lift_start, lift_end = arc > 180.0, arc < -180.0
    elif method == "longer":
        lift_start, lift_end = -180.0 < arc <= 0.0, 0.0 < arc < 180.0
    else:
        lift_start = method == "decreasing" and arc > 0.0
        lift_end = method == "increasing" and arc < 0.0
    start += 360.0 if lift_start else 0.0
    end += 360.0 if lift_end else 0.0
    return start * weight + end * (1.0 - weight)
