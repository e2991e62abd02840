"""The global colour functions."""

from __future__ import annotations

from pysass_core.library.builtin import Builtin
from pysass_core.library.color.construction import ColorFunction
from pysass_core.library.color.filters import Filters, saturate_color, saturate_filter
from pysass_core.library.color.legacy import MOVERS, Mover, Reader
from pysass_core.library.color.members import MEMBERS
from pysass_core.values.color.spaces import SPACES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_FILTERS: Final = Filters(is_global=True)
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
    return Builtin(name, "$color", Reader(name, "").read, None, "color.channel")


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
    Builtin("invert", _MEMBERS["invert"].signature, _FILTERS.invert),
    Builtin("grayscale", "$color", _FILTERS.grayscale),
    Builtin("opacity", "$color", _FILTERS.opacity),
    _FILTERS.alpha_builtin(),
    _MEMBERS["ie-hex-str"],
]
