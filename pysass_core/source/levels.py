"""The table of language levels. Each stylesheet has one, in `SourceFile.level`."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


class Level:
    """How one version of the language differs from the others.

    `errors` are the deprecations whose constructs it rejects: reporting one raises the error.
    `changed` are those whose constructs have a new meaning, which the other fields choose.
    `library` names the module whose tables amend the built-in functions, if any does.
    """

    __slots__ = ("name", "errors", "changed", "slash_separates", "library")

    def __init__(
        self,
        name: str,
        *,
        errors: str = "",
        changed: str = "",
        slash_separates: bool = False,
        library: str = "",
    ) -> None:
        self.name = name
        self.errors = frozenset(errors.split())
        self.changed = frozenset(changed.split())
        self.slash_separates = slash_separates
        self.library = library

    def has_ended(self, deprecation: str) -> bool:
        return deprecation in self.errors or deprecation in self.changed

    def rejection(self, warning: str) -> str:
        """The error for something that Sass 1 allows, from the warning that it gives there."""
        return (
            f"{warning}\n\nSass {self.name} no longer allows it. "
            'With language = "1", pysass --fix rewrites most such code.'
        )


SASS_1: Final = Level("1")
SASS_2: Final = Level(
    "2",
    errors="abs-percent bogus-combinators call-string duplicate-var-flags elseif function-name "
    "function-units misplaced-rest new-global strict-unary with-private",
    changed="color-functions feature-exists moz-document slash-div",
    slash_separates=True,
)

LEVELS: Final = {level.name: level for level in (SASS_1, SASS_2)}
