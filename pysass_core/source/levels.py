"""The table of language levels. Each stylesheet has one, in `SourceFile.level`."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

FIX_HINT: Final = 'With language = "1", pysass --fix rewrites most such code.'


class Level:
    """A version of the language, as its differences from Sass 1.

    `errors` are the deprecations whose constructs it rejects: reporting one raises the error.
    `changed` are those whose constructs have a new meaning; the code that would warn asks
    `has_ended` and gives them that. `removed_functions` are global ones that are plain CSS here.
    `extends_with_is` says that `@extend` writes an `:is()` inside `:is()`, `:where()` and `:has()`.
    `css_syntax` is the one in which it reads a `.css` file that is no module. With
    `hoists_declarations`, one that follows a nested rule joins those before it.
    """

    __slots__ = (
        "name", "errors", "changed", "removed_functions", "extends_with_is",
        "css_syntax", "hoists_declarations",
    )  # fmt: skip

    def __init__(
        self,
        name: str,
        *,
        errors: str = "",
        changed: str = "",
        removed_functions: str = "",
        extends_with_is: bool = False,
        css_syntax: str = "css",
        hoists_declarations: bool = False,
    ) -> None:
        self.name = name
        self.errors = frozenset(errors.split())
        self.changed = frozenset(changed.split())
        self.removed_functions = frozenset(removed_functions.split())
        self.extends_with_is = extends_with_is
        self.css_syntax = css_syntax
        self.hoists_declarations = hoists_declarations

    def has_ended(self, deprecation: str) -> bool:
        return deprecation in self.errors or deprecation in self.changed

    def rejection(self, warning: str) -> str:
        """The error for something that Sass 1 allows, from the warning that it gives there."""
        return f"{warning}\n\nSass {self.name} no longer allows it. {FIX_HINT}"


SASS_1: Final = Level("1")
SASS_2: Final = Level(
    "2",
    errors="bogus-combinators call-string duplicate-var-flags function-name function-units "
    "misplaced-rest new-global strict-unary with-private",
    changed="abs-percent color-functions elseif feature-exists moz-document slash-div",
    removed_functions="red green blue hue saturation lightness adjust-hue lighten darken saturate "
    "desaturate opacify fade-in transparentize fade-out feature-exists",
    extends_with_is=True,
)
LIBSASS: Final = Level(
    "libsass",
    css_syntax="scss",
    hoists_declarations=True,
)

LEVELS: Final = {level.name: level for level in (SASS_1, SASS_2, LIBSASS)}


def dependency_hint(level: Level) -> str:
    name = level.name
    title = "LibSass" if level is LIBSASS else f"Sass {name}"
    return f'If the dependencies are written for {title}, set dependency-language = "{name}".'
