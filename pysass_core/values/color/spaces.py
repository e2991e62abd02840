"""The table of colour spaces and their channels, and a position in a space."""

from __future__ import annotations

import math

from pysass_core.source.errors import ScriptError
from pysass_core.values.precision import fuzzy_equals, fuzzy_less, fuzzy_less_or_equal
from pysass_core.values.units import DEGREES, PERCENT, UNITLESS, Units
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


# Which ends of its range a channel is held to by its CSS function and by `color.adjust()`.
UNCLAMPED: Final = 0
CLAMPED_BELOW: Final = 1
CLAMPED: Final = 2


class Channel:
    """One axis of a space. `high` is what `100%` means, and `units` what Sass reports it in.

    Channels of different spaces that have the same `kind` are analogous: one that is missing
    stays missing through a conversion.
    """

    __slots__ = ("name", "kind", "low", "high", "units", "clamping", "is_hue")

    def __init__(
        self, name: str, kind: str, low: float, high: float, units: Units, clamping: int
    ) -> None:
        self.name = name
        self.kind = kind
        self.low = low
        self.high = high
        self.units = units
        self.clamping = clamping
        self.is_hue = name == "hue"


class Space:
    """A colour space. There is one object for each: compare them with `is`."""

    __slots__ = ("name", "channels", "indexes", "hue", "is_legacy", "is_bounded", "is_predefined")

    def __init__(self, name: str, channels: list[Channel], is_bounded: bool) -> None:
        self.name = name
        self.channels = channels
        self.indexes = {channel.name: index for index, channel in enumerate(channels)}
        self.hue = self.indexes.get("hue", -1)
        self.is_legacy = name in ("rgb", "hsl", "hwb")
        self.is_bounded = is_bounded
        # Written with `color()`, having no function of its own.
        self.is_predefined = not self.is_legacy and channels[0].name != "lightness"


def _primaries(names: str, high: float, clamping: int) -> list[Channel]:
    kinds = ["red", "green", "blue"]
    return [
        Channel(name, kinds[index], 0.0, high, UNITLESS, clamping)
        for index, name in enumerate(names.split())
    ]


def _lightness(high: float, clamping: int) -> Channel:
    return Channel("lightness", "lightness", 0.0, high, PERCENT, clamping)


def _chroma(high: float) -> Channel:
    return Channel("chroma", "chroma", 0.0, high, UNITLESS, CLAMPED_BELOW)


def _axis(name: str, high: float) -> Channel:
    return Channel(name, name, -high, high, UNITLESS, UNCLAMPED)


ALPHA: Final = Channel("alpha", "alpha", 0.0, 1.0, UNITLESS, UNCLAMPED)
_HUE: Final = Channel("hue", "hue", 0.0, 360.0, DEGREES, UNCLAMPED)
_SATURATION: Final = Channel("saturation", "chroma", 0.0, 100.0, PERCENT, CLAMPED_BELOW)
_WHITENESS: Final = Channel("whiteness", "whiteness", 0.0, 100.0, PERCENT, UNCLAMPED)
_BLACKNESS: Final = Channel("blackness", "blackness", 0.0, 100.0, PERCENT, UNCLAMPED)
_UNIT_RGB: Final = _primaries("red green blue", 1.0, UNCLAMPED)
_XYZ: Final = _primaries("x y z", 1.0, UNCLAMPED)

RGB: Final = Space("rgb", _primaries("red green blue", 255.0, CLAMPED), is_bounded=True)
HSL: Final = Space("hsl", [_HUE, _SATURATION, _lightness(100.0, UNCLAMPED)], is_bounded=True)
HWB: Final = Space("hwb", [_HUE, _WHITENESS, _BLACKNESS], is_bounded=True)
SRGB: Final = Space("srgb", _UNIT_RGB, is_bounded=True)
XYZ: Final = Space("xyz", _XYZ, is_bounded=False)
LAB: Final = Space(
    "lab", [_lightness(100.0, CLAMPED), _axis("a", 125.0), _axis("b", 125.0)], is_bounded=False
)
LCH: Final = Space("lch", [_lightness(100.0, CLAMPED), _chroma(150.0), _HUE], is_bounded=False)
OKLAB: Final = Space(
    "oklab", [_lightness(1.0, CLAMPED), _axis("a", 0.4), _axis("b", 0.4)], is_bounded=False
)
OKLCH: Final = Space("oklch", [_lightness(1.0, CLAMPED), _chroma(0.4), _HUE], is_bounded=False)

SPACES: Final[dict[str, Space]] = {
    "rgb": RGB,
    "hsl": HSL,
    "hwb": HWB,
    "srgb": SRGB,
    "srgb-linear": Space("srgb-linear", _UNIT_RGB, is_bounded=True),
    "display-p3": Space("display-p3", _UNIT_RGB, is_bounded=True),
    "display-p3-linear": Space("display-p3-linear", _UNIT_RGB, is_bounded=True),
    "a98-rgb": Space("a98-rgb", _UNIT_RGB, is_bounded=True),
    "prophoto-rgb": Space("prophoto-rgb", _UNIT_RGB, is_bounded=True),
    "rec2020": Space("rec2020", _UNIT_RGB, is_bounded=True),
    "xyz": XYZ,
    "xyz-d65": XYZ,
    "xyz-d50": Space("xyz-d50", _XYZ, is_bounded=False),
    "lab": LAB,
    "lch": LCH,
    "oklab": OKLAB,
    "oklch": OKLCH,
}


def space_named(name: str, argument: str = "") -> Space:
    space = SPACES.get(name.lower())
    if space is None:
        from pysass_core.source.messages import did_you_mean

        hint = did_you_mean(name, SPACES) or f" Use one of: {', '.join(SPACES)}."
        raise ScriptError(f'"{name[:200]}" is not a color space.{hint}', argument)
    return space


# Where a colour lies in its space: all that converting and printing need to know of it.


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
