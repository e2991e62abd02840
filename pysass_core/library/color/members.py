"""The members of `sass:color`."""

from __future__ import annotations

from pysass_core.library.builtin import Builtin
from pysass_core.library.color import blending, editing, inspection
from pysass_core.library.color.construction import ColorFunction, hwb_from_commas
from pysass_core.library.color.filters import Filters
from pysass_core.library.color.legacy import Mover, Reader
from pysass_core.values.color.spaces import HWB

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_FILTERS: Final = Filters(is_global=False)


def _readers(channels: str) -> list[Builtin]:
    return [Builtin(name, "$color", Reader(name, "color.").read) for name in channels.split()]


def _removed(names: str) -> list[Builtin]:
    return [Builtin(name, "$color, $amount", Mover(name).refuse) for name in names.split()]


# In the order that `meta.module-functions()` shows.
MEMBERS: Final[list[Builtin]] = [
    *_readers("red green blue"),
    Builtin("mix", "$color1, $color2, $weight: 50%, $method: null", blending.mix),
    Builtin("invert", "$color, $weight: 100%, $space: null", _FILTERS.invert),
    *_readers("hue saturation lightness"),
    *_removed("adjust-hue lighten darken saturate desaturate"),
    Builtin("grayscale", "$color", _FILTERS.grayscale),
    Builtin(
        "hwb",
        "$hue, $whiteness, $blackness, $alpha: 1",
        hwb_from_commas,
        ColorFunction("hwb", HWB).builtin(),
    ),
    *_readers("whiteness blackness"),
    *_removed("opacify fade-in transparentize fade-out"),
    _FILTERS.alpha_builtin(),
    Builtin("opacity", "$color", _FILTERS.opacity),
    Builtin("space", "$color", inspection.space),
    Builtin("to-space", "$color, $space", inspection.to_space),
    Builtin("is-legacy", "$color", inspection.is_legacy),
    Builtin("is-missing", "$color, $channel", inspection.is_missing),
    Builtin("is-in-gamut", "$color, $space: null", inspection.is_in_gamut),
    Builtin("to-gamut", "$color, $space: null, $method: null", inspection.to_gamut),
    Builtin("channel", "$color, $channel, $space: null", inspection.channel),
    Builtin("same", "$color1, $color2", inspection.same),
    Builtin("is-powerless", "$color, $channel, $space: null", inspection.is_powerless),
    Builtin("complement", "$color, $space: null", blending.complement),
    Builtin("adjust", "$color, $kwargs...", editing.adjust),
    Builtin("scale", "$color, $kwargs...", editing.scale),
    Builtin("change", "$color, $kwargs...", editing.change),
    Builtin("ie-hex-str", "$color", inspection.ie_hex_str),
]
