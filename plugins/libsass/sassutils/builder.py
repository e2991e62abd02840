"""Builds a whole folder of Sass."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Mapping
from typing import Any

import sass
from sass._files import entries_in, write_text

__all__ = ["SUFFIXES", "SUFFIX_PATTERN", "Manifest", "build_directory"]

SUFFIXES = frozenset(["sass", "scss"])
SUFFIX_PATTERN = re.compile(r"[.](sass|scss)$")


def build_directory(
    sass_path: str, css_path: str, output_style: str = "nested", *, strip_extension: bool = False
) -> dict[str, str]:
    """Returns each source's CSS, both as paths from their folders. `sass_path` is a load path."""
    built = {name: _css_name(name, strip_extension) for name in entries_in(sass_path)}
    for name, css_name in built.items():
        source = os.path.join(sass_path, name)
        css = sass.compile(filename=source, output_style=output_style, include_paths=[sass_path])
        write_text(os.path.join(css_path, css_name), css)
    return built


def _css_name(name: str, strip_extension: bool) -> str:
    return (os.path.splitext(name)[0] if strip_extension else name) + ".css"


class Manifest:
    """Where in a package its Sass is, where the CSS goes, and the URL path that serves it.

    `a.scss` becomes `a.css` with `strip_extension`, and otherwise `a.scss.css`.
    """

    def __init__(
        self,
        sass_path: str,
        css_path: str | None = None,
        wsgi_path: str | None = None,
        strip_extension: bool | None = None,
    ) -> None:
        self.sass_path = sass_path
        self.css_path = sass_path if css_path is None else css_path
        self.wsgi_path = self.css_path if wsgi_path is None else wsgi_path
        for name, path in vars(self).items():
            if not isinstance(path, str):
                raise TypeError(f"{name} takes a path as a str. Got {path!r}.")
        if strip_extension is None:
            message = "strip_extension is not given, so a.scss becomes a.scss.css"
            warnings.warn(message, FutureWarning, stacklevel=2)
        elif not isinstance(strip_extension, bool):
            raise TypeError(f"strip_extension is True or False. Got {strip_extension!r}.")
        self.strip_extension = bool(strip_extension)

    @classmethod
    def normalize_manifests(cls, manifests: Mapping[str, Any] | None) -> dict[str, Manifest]:
        """A package's value is a `Manifest`, or its arguments as a string, tuple or mapping."""
        if not isinstance(manifests, Mapping | None):
            raise TypeError(f"Give manifests as {{package: manifest}}. Got {manifests!r}.")
        normal = {}
        for package, given in (manifests or {}).items():
            if not isinstance(package, str):
                raise TypeError(f"The name of a package must be a string, not {package!r}")
            if isinstance(given, Manifest):
                normal[package] = given
            elif isinstance(given, Mapping):
                normal[package] = cls(**given)
            elif isinstance(given, str | tuple):
                normal[package] = cls(given) if isinstance(given, str) else cls(*given)
            else:
                raise TypeError(
                    f"The manifest of {package} must be a Manifest, a path, a tuple of paths or a "
                    f"mapping, not {given!r}"
                )
        return normal

    def resolve_filename(self, package_dir: str, filename: str) -> tuple[str, str]:
        """The paths of a source and of its CSS."""
        css_name = _css_name(filename, self.strip_extension)
        source = os.path.join(package_dir, self.sass_path, filename)
        return source, os.path.join(package_dir, self.css_path, css_name)

    def unresolve_filename(self, package_dir: str, filename: str) -> str:
        """The name of the source that a CSS file would come from."""
        stem = os.path.splitext(filename)[0]
        if not self.strip_extension:
            return stem
        path = os.path.join(package_dir, self.sass_path, stem)
        is_indented = os.path.exists(path + ".sass") and not os.path.exists(path + ".scss")
        return stem + (".sass" if is_indented else ".scss")

    def build(self, package_dir: str, output_style: str = "nested") -> frozenset[str]:
        """Builds every file, and returns the paths of the CSS from `package_dir`."""
        sources = os.path.join(package_dir, self.sass_path)
        outputs = os.path.join(package_dir, self.css_path)
        built = build_directory(
            sources, outputs, output_style, strip_extension=self.strip_extension
        )
        return frozenset(os.path.join(self.css_path, name) for name in built.values())

    def build_one(self, package_dir: str, filename: str, source_map: bool = False) -> str:
        """Builds one file, with its map beside it if asked, and returns the path of the CSS."""
        source, output = self.resolve_filename(package_dir, filename)
        keywords = {
            "filename": source,
            "include_paths": [os.path.join(package_dir, self.sass_path)],
        }
        if source_map:
            css, text = sass.compile(
                source_map_filename=output + ".map", output_filename_hint=output, **keywords
            )
            write_text(output + ".map", text)
        else:
            css = sass.compile(**keywords)
        write_text(output, css)
        return output
