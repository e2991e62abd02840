"""Takes a colour to another space, and decides which of its channels are missing there.

The order of the floating-point operations is part of the result: the last bit of a channel
decides whether it prints as a whole number.
"""

from __future__ import annotations

from pysass_core.values.color.spaces import (
    HWB,
    LAB,
    LCH,
    MISSING_CHANNELS,
    OKLAB,
    RGB,
    SRGB,
    Coordinates,
    Space,
    normal_channels,
)
from pysass_core.values.color.srgb import from_srgb, to_srgb
from pysass_core.values.precision import fuzzy_equals


def channels_in(space: Space, color: Coordinates) -> tuple[float, float, float, int]:
    """The channels of a colour in another space, and which of them are missing."""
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
        return c0, c1, c2, missing
    c0, c1, c2 = normal_channels(space, c0, c1, c2, missing)
    return c0, c1, c2, missing


def _is_grey(space: Space, c1: float, c2: float) -> bool:
    if space is HWB:
        return c1 + c2 > 100.0 or fuzzy_equals(c1 + c2, 100.0)
    return -1e-10 < c1 < 1e-10 and fuzzy_equals(c1, 0.0)


def carried_missing(color: Coordinates, space: Space) -> int:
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
