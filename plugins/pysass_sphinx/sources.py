"""Chooses the stylesheets of a site, by Sphinx's rules of precedence and exclusion."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator
from pathlib import Path, PurePosixPath

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.util.matching import Matcher

from pysass_core.plugin import Entry, Place, Project

SASS_SUFFIXES = (".scss", ".sass")
_INSTALLED = {"site-packages", "dist-packages"}


class Sources:
    """What Sphinx copies to `_static`, as far as its Sass is ours to compile.

    `own` is the site's part of `html_static_path`, and `themes` the `static` folders of a theme
    that names its entries. `foreign` has those and the folders of extensions. In each, what wins
    comes first.
    """

    def __init__(self, app: Sphinx, builder: StandaloneHTMLBuilder, conf: Path) -> None:
        config = builder.config
        listed = [_absolute(conf.parent / path) for path in reversed(config.html_static_path)]
        # Before Sphinx 9.1 had `add_static_dir`, extensions put their folders among the site's.
        added = [_absolute(path) for path in reversed(getattr(app.registry, "static_dirs", []))]
        self.own = [path for path in listed if _INSTALLED.isdisjoint(path.parts)]
        self._is_excluded = Matcher(config.exclude_patterns)
        # An option that the theme does not have is Sphinx's to complain of.
        declared = builder.theme.get_options().get("pysass")
        self._declared: object = declared and config.html_theme_options.get("pysass", declared)
        folders = builder.theme.get_theme_dirs() if self._declared else []
        self.themes = [_absolute(Path(folder, "static")) for folder in folders]
        self._declaration = Place(conf, ("html_theme_options", "pysass"))
        if self.themes and "pysass" not in config.html_theme_options:
            toml = self.themes[0].with_name("theme.toml")
            file = toml if toml.is_file() else toml.with_suffix(".conf")
            self._declaration = Place(file, ("options", "pysass"))
        self._places = listed + added + self.themes
        self.foreign = [path for path in self._places if path not in self.own]
        self.layers = [path for path in self._places if path.is_dir()]

    def entries(
        self, project: Project, linked: Collection[str], problems: list[str]
    ) -> list[Entry]:
        """`linked` are the outputs that the pages link."""
        chosen = project.targets(problems=problems)
        targeted = {entry.source for entry in chosen}
        in_themes = self._theme_entries(project, problems)
        taken: set[str] = set()
        places = self._places
        for rank, place in enumerate(places):
            if place in self.themes:
                found = [entry for entry in in_themes if entry.source.is_relative_to(place)]
            elif place in self.own:
                found = self._entries_at(place, project, linked, problems)
            else:  # an extension's Sass need not be meant for us, unless its CSS is wanted
                found = [
                    entry
                    for entry in self._entries_at(place, project, linked, [])
                    if entry.output in linked and not _has(place, entry.output)
                ]
            for entry in found:
                is_overridden = entry.output in taken or any(
                    _has(higher, entry.output) for higher in places[:rank]
                )
                if not is_overridden and entry.source not in targeted:
                    chosen.append(entry)
            taken.update(entry.output for entry in chosen)
        return chosen

    def has(self, path: str) -> bool:
        """Whether Sphinx would copy a file to this path in `_static`."""
        return any(_has(place, path) for place in self._places)

    def sass_in(self, static: Path) -> Iterator[Path]:
        """The copies of our Sass in the built `_static`."""
        for path in static.rglob("*.s[ac]ss"):
            if self.has(path.relative_to(static).as_posix()):
                yield path

    def _entries_at(
        self, place: Path, project: Project, linked: Collection[str], problems: list[str]
    ) -> list[Entry]:
        if place.is_file():
            is_entry = place.suffix in SASS_SUFFIXES and not place.name.startswith("_")
            return [project.entry(place, place.stem + ".css")] if is_entry else []
        entries: list[Entry] = []
        for entry in project.entries_in(place, problems=problems):
            path = entry.source.relative_to(place)
            is_excluded = any(self._is_excluded(each.as_posix()) for each in (path, *path.parents))
            if entry.output in linked or not is_excluded:
                entries.append(entry)
        return entries

    def _theme_entries(self, project: Project, problems: list[str]) -> list[Entry]:
        names = self._declared or []
        if isinstance(names, str):  # theme.conf has no lists
            names = [name.strip() for name in names.split(",")]
        entries: list[Entry] = []
        for name in dict.fromkeys(map(str, names)) if isinstance(names, list) else [str(names)]:
            path = PurePosixPath(name)
            folder = next((each for each in self.layers if (each / path).is_file()), None)
            if path.is_absolute() or ".." in path.parts or path.suffix not in SASS_SUFFIXES:
                fault = "An entry must be a .scss or .sass file in the theme's static folder."
            elif folder is None:
                fault = "There is no such file in the theme's static folder."
            else:
                entries.append(project.entry(folder / path, path.with_suffix(".css").as_posix()))
                continue
            problems.append(self._declaration.child(name).problem(fault))
        return entries


def _has(place: Path, path: str) -> bool:
    """An item of `html_static_path` is a folder, or a file that goes to the top of `_static`."""
    return (place / path).is_file() or (place.name == path and place.is_file())


def _absolute(path: Path) -> Path:
    return Path(os.path.abspath(path))
