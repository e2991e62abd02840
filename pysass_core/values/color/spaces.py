"""The table of colour spaces and their channels."""

from __future__ import annotations

from pysass_core.source.errors import ScriptError
from pysass_core.values.units import DEGREES, PERCENT, UNITLESS, Units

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
