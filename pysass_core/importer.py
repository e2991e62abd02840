"""The base class of importers, which supply stylesheets from outside the load paths."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from pathlib import Path


class Importer:
    """The base class of custom importers.

    Override `resolve` or `resolve_from`, and also `load` if that returns URLs.
    """

    def resolve(self, url: str) -> str | Path | None:
        """Says what the URL of a `@use`, `@forward`, `@import` or `meta.load-css()` means.

        Return None to pass; a `Path`, to which the rules for partials, extensions and index files
        then apply; or the stylesheet's one canonical URL, such as `db:theme/colors.scss`.
        """
        raise NotImplementedError

    def resolve_from(self, url: str, origin: str | Path | None) -> str | Path | None:
        """As `resolve`, for an importer that needs to know which stylesheet is loading.

        `origin` is the `Path` of that file, the canonical URL that an importer gave it, or None
        for a string.
        """
        return self.resolve(url)

    def intercept(
        self, url: str, origin: str | Path | None
    ) -> Sequence[str | tuple[str, str]] | None:
        """Has first refusal of a URL: before the loading file's folder, and for plain CSS too.

        Return None to pass, or what to load in its place, in order: other URLs, and pairs of a
        path and the text to take for that file. Only `@import` takes more or fewer than one.
        """
        return None

    def load(self, url: str) -> str:
        """The text for a canonical URL: SCSS, unless the URL ends in `.sass` or `.css`."""
        raise NotImplementedError("an importer that resolves to URLs needs a load() method")


def intercepts(importer: Importer) -> bool:
    return getattr(type(importer), "intercept", Importer.intercept) is not Importer.intercept


def resolve_with(importer: Importer, url: str, origin: str | Path | None) -> object:
    """An importer need not be a subclass, and then may have `resolve` alone."""
    if hasattr(type(importer), "resolve_from"):
        return importer.resolve_from(url, origin)
    return importer.resolve(url)
