"""`sass:color` and the global colour functions."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# The names in `functions.GLOBALS`, so that it is imported only when a stylesheet calls one.
GLOBAL_NAMES: Final = frozenset(
    "rgb rgba hsl hsla hwb lab lch oklab oklch color red green blue hue saturation lightness "
    "alpha opacity mix invert grayscale complement adjust-hue lighten darken saturate desaturate "
    "opacify fade-in transparentize fade-out adjust-color scale-color change-color "
    "ie-hex-str".split()
)
