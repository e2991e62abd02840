"""The tables of the members of `sass:color`, and of the global colour functions."""

from __future__ import annotations

from pysass_core.library.builtin import Builtin
from pysass_core.library.color import blending, editing, inspection
from pysass_core.library.color.blending import Filters, saturate_color, saturate_filter
from pysass_core.library.color.construction import ColorFunction, hwb_from_commas
from pysass_core.library.color.legacy import MOVERS, ChannelReader, Mover
from pysass_core.values.color.spaces import HWB, SPACES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


_FILTERS: Final = Filters(is_global=False)


def _readers(channels: str) -> list[Builtin]:
    return [
        Builtin(name, "$color", ChannelReader(name, "color.").read) for name in channels.split()
    ]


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


_GLOBAL_FILTERS: Final = Filters(is_global=True)
_MEMBERS: Final = {member.name: member for member in MEMBERS}
# CSS function -> its space
_CSS_FUNCTIONS: Final = {
    "rgb": "rgb",
    "rgba": "rgb",
    "hsl": "hsl",
    "hsla": "hsl",
    "hwb": "hwb",
    "lab": "lab",
    "lch": "lch",
    "oklab": "oklab",
    "oklch": "oklch",
}
# global name -> the member of `sass:color` that it is
_ALIASES: Final = {
    "mix": "mix",
    "complement": "complement",
    "adjust-color": "adjust",
    "scale-color": "scale",
    "change-color": "change",
}


def _reader(name: str) -> Builtin:
    return Builtin(name, "$color", ChannelReader(name, "").read, None, "color.channel")


def _mover(name: str) -> Builtin:
    if name == "saturate":
        for_color = Builtin(name, "$color, $amount", saturate_color)
        return Builtin(name, "$amount", saturate_filter, for_color)
    signature = "$color, $degrees" if name == "adjust-hue" else "$color, $amount"
    return Builtin(name, signature, Mover(name).move, None, "color.adjust")


GLOBALS: Final[list[Builtin]] = [
    *[ColorFunction(name, SPACES[space]).builtin() for name, space in _CSS_FUNCTIONS.items()],
    ColorFunction("color", None).builtin(),
    *[_reader(name) for name in ["red", "green", "blue", "hue", "saturation", "lightness"]],
    *[_mover(name) for name in MOVERS],
    *[_MEMBERS[member].as_global(name, "color." + member) for name, member in _ALIASES.items()],
    Builtin("invert", _MEMBERS["invert"].signature, _GLOBAL_FILTERS.invert),
    Builtin("grayscale", "$color", _GLOBAL_FILTERS.grayscale),
    Builtin("opacity", "$color", _GLOBAL_FILTERS.opacity),
    _GLOBAL_FILTERS.alpha_builtin(),
    _MEMBERS["ie-hex-str"],
]
