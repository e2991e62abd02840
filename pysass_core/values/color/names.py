"""The colour keywords of CSS."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# keyword -> 0xRRGGBB. `transparent` is not here, as it alone has an alpha.
RGB_BY_NAME: Final[dict[str, int]] = {
}

# Where two keywords mean one colour, Sass prints the first in the alphabet.
NAME_BY_RGB: Final[dict[int, str]] = {rgb: name for name, rgb in reversed(RGB_BY_NAME.items())}
