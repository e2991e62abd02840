"""The output style: everything that decides how the same values and rules are spelled."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


class Style:
    """`name` chooses the layout of rules, in `css/`. The other fields are for printing values.

    `places` is the most decimal places that a number has.
    """

    __slots__ = ("name", "compressed", "comma", "places")

    def __init__(self, name: str, places: int = 10) -> None:
        self.name = name
        self.compressed = name == "compressed"
        self.comma = "," if self.compressed else ", "
        self.places = places


# Also the style of a value that becomes part of a string or a message, whatever the output's is.
EXPANDED: Final = Style("expanded")
COMPRESSED: Final = Style("compressed")
STYLES: Final = {
    style.name: style for style in (EXPANDED, COMPRESSED, Style("nested"), Style("compact"))
}
