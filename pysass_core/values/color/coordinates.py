"""Where a colour lies in its space: all that converting and printing need to know of it."""

from __future__ import annotations

import math

from pysass_core.values.color.spaces import HWB, Space
from pysass_core.values.precision import fuzzy_equals, fuzzy_less, fuzzy_less_or_equal
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# `missing` has the bit `1 << index` for each channel that is `none`. Alpha is the fourth.
ALPHA_INDEX: Final = 3
MISSING_CHANNELS: Final = 7
MISSING_ALPHA: Final = 8


class Coordinates(Value):
    """Three channels and an alpha in a space. A missing channel holds 0.

    Stylesheets see only the subclass `Color`. This is a `Value` because mypyc allows one base.
    """

    __slots__ = ("space", "c0", "c1", "c2", "alpha", "missing")

    def __init__(
        self, space: Space, c0: float, c1: float, c2: float, alpha: float, missing: int
    ) -> None:
        self.space = space
        self.c0 = c0
        self.c1 = c1
        self.c2 = c2
        self.alpha = alpha
        self.missing = missing

    def channel(self, index: int) -> float:
        if index < 2:
            return self.c1 if index else self.c0
        return self.c2 if index == 2 else self.alpha

    def is_missing(self, index: int) -> bool:
        return self.missing & (1 << index) != 0

    def channel_or_none(self, index: int) -> float | None:
        return None if self.is_missing(index) else self.channel(index)

    def is_powerless(self, index: int) -> bool:
        """Whether the channel makes no difference to the colour, as the hue of a grey."""
        if index != self.space.hue:
            return False
        if self.space is HWB:
            return fuzzy_less_or_equal(100.0, self.c1 + self.c2)
        return fuzzy_equals(self.c1, 0.0)

    def is_in_gamut(self) -> bool:
        space = self.space
        if not space.is_bounded:
            return True
        high = space.channels[1].high
        return (
            (space.hue == 0 or is_within(self.c0, high))
            and is_within(self.c1, high)
            and is_within(self.c2, high)
        )


def is_within(value: float, high: float) -> bool:
    """Whether a value is from 0 to `high`, to the precision of Sass."""
    return 0.0 <= value <= high or fuzzy_equals(value, 0.0) or fuzzy_equals(value, high)


def normal_channels(
    space: Space, c0: float, c1: float, c2: float, missing: int
) -> tuple[float, float, float]:
    """Channels with no NaN, negative zero or negative chroma, and a hue in one turn."""
    if missing:
        c0 = 0.0 if missing & 1 else c0
        c1 = 0.0 if missing & 2 else c1
        c2 = 0.0 if missing & 4 else c2
    c0 = c0 + 0.0 if c0 == c0 else 0.0
    c1 = c1 + 0.0 if c1 == c1 else 0.0
    c2 = c2 + 0.0 if c2 == c2 else 0.0
    hue = space.hue
    if hue >= 0:
        turn = 0.0
        if c1 < 0.0 and space is not HWB:
            turn = 180.0 if fuzzy_less(c1, 0.0) and not missing & (1 << hue) else 0.0
            c1 = -c1
        if hue == 0:
            c0 = _normal_hue(c0, turn)
        else:
            c2 = _normal_hue(c2, turn)
    return c0, c1, c2


def _normal_hue(hue: float, turn: float) -> float:
    # Dart Sass never turns a hue of exactly 0.
    if hue == 0.0 or not math.isfinite(hue):
        return 0.0
    # Adding a whole turn drops the last bits of a small angle, which its output shows.
    return (hue % 360.0 + 360.0 + turn) % 360.0
