"""Chooses the stylesheets of a site, by Sphinx's rules of precedence and exclusion."""

from __future__ import annotations

import os
from collections.abc import Collection
from pathlib import Path, PurePosixPath

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.util.matching import Matcher

from pysass_core.plugin import Entry, Place, Project, is_installed, shown_path
from pysass_sphinx.templates import TEMPLATE_ENDINGS, Templates

SASS_SUFFIXES = (".scss", ".sass")


def style_names(builder: StandaloneHTMLBuilder) -> list[str]:
    """The stylesheets of `html_style`, or else of the theme."""
    style = builder.config.html_style
    if style is None:
        # Before Sphinx 7.3, a theme had no such attribute, and this setting held a list as text.
        style = getattr(builder.theme, "stylesheets", None)
    if style is None:
        style = [
            name.strip() for name in builder.theme.get_config("theme", "stylesheet").split(",")
        ]
    return [style] if isinstance(style, str) else list(style)


class Sources:
    """What Sphinx copies to `_static`, as far as its Sass is ours to compile.

    `own` is the site's part of `html_static_path`, and `themes` the `static` folders of a theme
    that names its entries. `foreign` has those and the folders of extensions. In each, what wins
    comes first. With `templates`, a folder with a place's rendered Sass comes just before it.
    """

    def __init__(
        self, app: Sphinx, builder: StandaloneHTMLBuilder, conf: Path, templates: Templates | None
    ) -> None:
        config = builder.config
        listed = [_absolute(conf.parent / path) for path in reversed(config.html_static_path)]
        # Before Sphinx 9.1 had `add_static_dir`, extensions put their folders among the site's.
        added = [_absolute(path) for path in reversed(getattr(app.registry, "static_dirs", []))]
        self.own = [path for path in listed if not is_installed(path)]
        self._extra = [_absolute(conf.parent / path) for path in config.html_extra_path]
        self._is_excluded = Matcher(config.exclude_patterns)
        # An option that the theme does not have is Sphinx's to complain of.
        declared = builder.theme.get_options().get("pysass")
        self._declared: object = declared and config.html_theme_options.get("pysass", declared)
        folders = builder.theme.get_theme_dirs()
        self._all_themes = [_absolute(Path(folder, "static")) for folder in folders]
        # A theme's stylesheet that is Sass is an entry with no need to say so.
        self._styles = [
            name
            for name in style_names(builder)
            if name.endswith(SASS_SUFFIXES) and self.is_themes(name)
        ]
        self.themes = list(self._all_themes) if self._declared or self._styles else []
        self._declaration = Place(conf, ("html_theme_options", "pysass"))
        if self.themes and "pysass" not in config.html_theme_options:
            toml = self.themes[0].with_name("theme.toml")
            file = toml if toml.is_file() else toml.with_suffix(".conf")
            self._declaration = Place(file, ("options", "pysass"))
        self._places: list[Path] = []
        # By a folder of rendered templates, the place that they lie in.
        self._rendered_from: dict[Path, Path] = {}
        for place in listed + added + self.themes:
            if templates is not None and (rendered := templates.render(place)) is not None:
                self._rendered_from[rendered] = place if place.is_dir() else place.parent
                self._places.append(rendered)
                for group in self.own, self.themes:
                    group.extend([rendered] if place in group else [])
            self._places.append(place)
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

    def is_themes(self, path: str) -> bool:
        return any(_has(folder, path) for folder in self._all_themes)

    def extra_file(self, path: str) -> Path | None:
        """The file that `html_extra_path` copies to a path in the site."""
        places = [place for place in self._extra if _has(place, path)]
        return next((place / path if place.is_dir() else place for place in places), None)

    def read(self, path: str) -> bytes:
        """The file that Sphinx would copy to a path in `_static`, or nothing."""
        files = [place if place.name == path else place / path for place in self._places]
        return next((file.read_bytes() for file in files if file.is_file()), b"")

    def copies(
        self, project: Project, entries: list[Entry], problems: list[str]
    ) -> dict[str, bytes]:
        """The files of `copy`, by their paths in `_static`."""
        files: dict[str, bytes] = {}
        for path, source in project.copies(problems=problems).items():
            rivals = [each.source for each in entries if each.makes(path.removesuffix(".map"))]
            rivals += [at / path for at in self.own if _has(at, path) and at / path != source]
            if rivals:
                problems.append(
                    f"The copy of {shown_path(source)} would replace {shown_path(path)}, which "
                    f"comes from {shown_path(rivals[0])}. Choose another folder for it in copy."
                )
            else:
                files[path] = source.read_bytes()
        return files

    def copies_of_sass(self, static: Path) -> list[Path]:
        """Sphinx's copies of our Sass in the built `_static`. A link there may lead to a source."""
        names = [path.relative_to(static).as_posix() for path in static.rglob("*.s[ac]ss")]
        return [
            static / name
            for name in filter(self.has, names)
            if all((static / name).resolve() != (at / name).resolve() for at in self.layers)
        ]

    def _entries_at(
        self, place: Path, project: Project, linked: Collection[str], problems: list[str]
    ) -> list[Entry]:
        if place.is_file():
            is_entry = place.suffix in SASS_SUFFIXES and not place.name.startswith("_")
            return [project.entry(place, place.stem + ".css")] if is_entry else []
        entries: list[Entry] = []
        for entry in project.entries_in(place, problems=problems):
            path = entry.source.relative_to(place)
            # CSS is left out as a plain file of its name would be.
            names = [entry.output, *(each.as_posix() for each in (path, *path.parents))]
            if place in self._rendered_from:
                names += [names[1] + ending for ending in TEMPLATE_ENDINGS]
                if project.excludes(self._rendered_from[place] / path):
                    continue
            if entry.output in linked or not any(map(self._is_excluded, names)):
                entries.append(entry)
        return entries

    def _theme_entries(self, project: Project, problems: list[str]) -> list[Entry]:
        names = self._declared or []
        if isinstance(names, str):  # theme.conf has no lists
            names = [name.strip() for name in names.split(",")]
        entries: list[Entry] = []
        names = list(map(str, names)) if isinstance(names, list) else [str(names)]
        for name in dict.fromkeys([*names, *self._styles]):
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
    names = [path, *(path + ending for ending in TEMPLATE_ENDINGS)]
    return any(
        (place / name).is_file() or (place.name == name and place.is_file()) for name in names
    )


def _absolute(path: Path) -> Path:
    return Path(os.path.abspath(path))
