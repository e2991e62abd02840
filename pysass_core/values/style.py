"""The output style: everything that decides how the same values and rules are spelled."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


class Style:
    """An output style.

    `name` chooses the layout of rules, in `css/`. The other fields are for printing values.

    `places` is the most decimal places that a number has. With `as_libsass`, numbers are rounded
    as in C, and compressing leaves leading zeros and the spelling of literal colours alone.
    """

    __slots__ = ("name", "compressed", "comma", "places", "as_libsass", "source_comments", "root")

    def __init__(
        self,
        name: str,
        places: int = 10,
        *,
        as_libsass: bool = False,
        source_comments: bool = False,
    ) -> None:
        self.name = name
        self.compressed = name == "compressed"
        self.comma = "," if self.compressed else ", "
        self.places = places
        self.as_libsass = as_libsass
        self.source_comments = source_comments
        self.root = ""  # the folder from which those comments name files, if not the working one

    def for_text(self) -> Style:
        """The style of a value that becomes part of a string, which is never compressed."""
        if self.places == EXPANDED.places and not self.as_libsass:
            return EXPANDED
        return Style("expanded", self.places, as_libsass=self.as_libsass)


# Also the style of a value in a message, whatever the output's is.
EXPANDED: Final = Style("expanded")
COMPRESSED: Final = Style("compressed")
STYLES: Final = {
    style.name: style for style in (EXPANDED, COMPRESSED, Style("nested"), Style("compact"))
}
