"""A Django project's options and static folders, and which of its Sass files are entries."""

from __future__ import annotations

import os
import posixpath
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from django.apps import apps
from django.conf import settings
from django.contrib.staticfiles import finders

from pysass_core.plugin import ConfigFiles, Entry, Place, Project, is_installed, shown_path
from pysass_django import HOST, other_compilers

STOCK_FINDERS = (finders.FileSystemFinder, finders.AppDirectoriesFinder)


class Root(NamedTuple):
    """A static folder, whose files have static paths that start with `prefix`."""

    prefix: str
    folder: str

    def inner(self, path: str) -> str | None:
        """A static path as a path in this folder, if it can be one."""
        start = self.prefix and self.prefix + "/"
        return path.removeprefix(start) if path.startswith(start) else None

    def file(self, path: str) -> str | None:
        inner = self.inner(path)
        file = os.path.join(self.folder, inner) if inner else ""
        return file if os.path.isfile(file) else None

    def path_of(self, file: Path) -> str:
        """The static path of a file in this folder."""
        return posixpath.join(self.prefix, file.relative_to(self.folder).as_posix())


def static_roots() -> list[Root]:
    """As they are now, in Django's order of precedence."""
    stock = [each for each in finders.get_finders() if isinstance(each, STOCK_FINDERS)]
    folders: list[tuple[str, Any]] = []
    for finder in [*stock, None]:
        if isinstance(finder, finders.AppDirectoriesFinder):
            folders += _app_folders(finder.source_dir)
        elif type(finder) is finders.FileSystemFinder or finder is None:
            folders += finders.FileSystemFinder().locations  # a test may have overridden them
        else:
            folders += finder.locations
    folders += _app_folders("static")
    roots = [Root(prefix.replace(os.sep, "/"), os.path.abspath(at)) for prefix, at in folders]
    return list(dict.fromkeys(roots))


def _app_folders(name: str) -> list[tuple[str, str]]:
    folders = [os.path.join(app.path, name) for app in apps.get_app_configs()]
    return [("", folder) for folder in folders if os.path.isdir(folder)]


def is_third_party(path: str | Path) -> bool:
    """True if pip installed a file, and not as a part of the site, whose author could mend it."""
    modules = tuple(getattr(settings, key, None) for key in ("SETTINGS_MODULE", "ROOT_URLCONF"))
    return is_installed(path) and not any(map(Path(path).is_relative_to, _own_folders(modules)))


@cache
def _own_folders(modules: tuple[object, ...]) -> set[Path]:
    """The installed packages with the settings and the URLs, and those installed with them."""
    from importlib.metadata import distributions

    folders: set[Path] = set()
    for name in {each.partition(".")[0] for each in modules if isinstance(each, str)}:
        with suppress(ImportError, ValueError):
            spec = find_spec(name)
            places = [*(spec.submodule_search_locations or [spec.origin or ""])] if spec else []
            folders.update(Path(place) for place in places if is_installed(place))
    for package in list(folders):
        for distribution in distributions(path=[str(package.parent)]):
            names = {file.parts[0] for file in distribution.files or []} - {"..", "__pycache__"}
            if package.name in names:
                folders.update(package.parent / name for name in names)
    return folders


class StaticSite:
    """A project's configuration and static folders. This and its methods raise `ProjectError`."""

    def __init__(self, roots: list[Root]) -> None:
        self.roots = roots
        # npm's packages are there to be loaded: few of their files are meant to stand alone.
        self._searched = [root for root in roots if "node_modules" not in root.folder.split(os.sep)]
        place = settings_place()
        self._settings, self._config_files = _settings_text(), ConfigFiles(place.folder)
        project = Project(HOST, place.folder).with_options(getattr(settings, "PYSASS", {}), place)
        self.layers = list(roots)
        if not roots or roots[-1].prefix:  # a relative load leaves a prefix through a later layer
            self.layers.append(Root("", str(project.root / ".static")))
        # The layers make one tree, so a load path to the top of any of them leads into them all.
        top = next(layer for layer in self.layers if not layer.prefix)
        own = project.option("load-paths")
        paths = [*(own if isinstance(own, list) else []), top.folder]
        self.project = project.with_options({"load_paths": paths}, place)

    def is_current(self, roots: list[Root]) -> bool:
        """True if reading the configuration again would give the same."""
        is_same = roots == self.roots and _settings_text() == self._settings
        return is_same and self._config_files.is_current()

    def entry_for(self, path: str) -> Entry | None:
        """The entry that makes the CSS at a static path, found with no search."""
        if (target := self.project.target_for(path)) is not None:
            return target
        for root in self._searched:
            inner = root.inner(path)
            entry = self.project.entry_for(root.folder, inner, root.prefix) if inner else None
            if entry is not None and not self.project.is_target(entry.source):
                is_taken = self.css_in_place_of(entry, root) or _is_sass_processors(entry, root)
                return None if is_taken else entry
        return None

    def entries(self, problems: list[str]) -> list[Entry]:
        entries = self.project.targets(problems=problems)
        found = self.found(problems)
        return entries + [entry for entry, root in found if not self.css_in_place_of(entry, root)]

    def found(self, problems: list[str]) -> list[tuple[Entry, Root]]:
        """For each static path that no target has, the first Sass file that would make it."""
        targets = self.project.targets(problems=[])
        sources, outputs = {each.source for each in targets}, {each.output for each in targets}
        found: list[tuple[Entry, Root]] = []
        for root in self._searched:
            mistakes = [] if is_third_party(root.folder) else problems
            for entry in self.project.entries_in(root.folder, root.prefix, problems=mistakes):
                if entry.source not in sources and entry.output not in outputs:
                    outputs.add(entry.output)
                    found.append((entry, root))
        return [(entry, root) for entry, root in found if not _is_sass_processors(entry, root)]

    def copies(self, problems: list[str]) -> dict[str, Path]:
        """The files of `copy`, by their static paths."""
        copies = self.project.copies(problems=problems)
        for path, source in list(copies.items()):
            if (other := self.rival_of(path, source)) is not None:
                del copies[path]
                problems.append(
                    f"The copy of {shown_path(source)} would replace {shown_path(path)}, which "
                    f"comes from {shown_path(other)}. Choose another folder for it in copy."
                )
        return copies

    def rival_of(self, path: str, copied: Path) -> Path | None:
        """The site's own file that has, or makes, the static path of a copy."""
        entry = self.entry_for(path)
        files = [entry.source if entry else None, *(root.file(path) for root in self.roots)]
        own = [Path(file) for file in files if file and not is_third_party(file)]
        return next((file for file in own if file != copied), None)

    def root_of(self, entry: Entry) -> Root | None:
        """The static folder in which an entry was found. A target has none."""
        if self.project.is_target(entry.source):
            return None
        roots = [root for root in self._searched if entry.source.is_relative_to(root.folder)]
        return next((root for root in roots if root.inner(entry.output) is not None), None)

    def is_optional(self, entry: Entry) -> bool:
        """True if an error in an entry need not stop the site: it may not be meant for us."""
        root = self.root_of(entry)
        if root is None:
            return False
        is_handed_over = other_compilers.is_linked_as_sass(root.path_of(entry.source))
        return is_third_party(entry.source) or (
            is_handed_over and not other_compilers.is_linked_as_css(entry.output)
        )

    def css_in_place_of(self, entry: Entry, root: Root) -> str | None:
        """Plain CSS wins from an earlier root, and beside the Sass in an installed app."""
        end = self.roots.index(root) + is_installed(root.folder)
        return next(filter(None, (each.file(entry.output) for each in self.roots[:end])), None)


def _is_sass_processors(entry: Entry, root: Root) -> bool:
    source = root.path_of(entry.source)
    return other_compilers.has_sass_processor() and other_compilers.is_linked_as_sass(source)


def static_url(path: object, output: str) -> str:
    """The Sass function `static()`, in the stylesheet at the static path `output`.

    Django's own needs a manifest, which a first collection does not have yet. A relative URL
    needs none, and is given its hash with the rest of the stylesheet's.
    """
    from urllib.parse import quote, urlsplit

    if not isinstance(path, str) or not path:
        raise ValueError('$path must be a static path, such as "shop/logo.png".')
    url = urlsplit(path)
    if url.scheme or url.netloc:
        return path
    relative = posixpath.relpath("/" + url.path.lstrip("/"), posixpath.dirname("/" + output))
    slash = "/" if url.path.endswith("/") else ""
    return quote(relative + slash) + path[len(url.path) :]


def _settings_text() -> str:
    return repr([getattr(settings, "PYSASS", {}), settings_place().folder])


def settings_place() -> Place:
    """`PYSASS` in the settings. Its paths start from `BASE_DIR`, as Django's own usually do."""
    main, setter = _settings_files(getattr(settings, "SETTINGS_MODULE", None) or "")
    return Place(setter, ("PYSASS",), folder=getattr(settings, "BASE_DIR", None) or main.parent)


@cache
def _settings_files(name: str) -> tuple[Path, Path]:
    """The settings' file, and the one that sets `PYSASS`, from which it may be imported."""
    main = getattr(sys.modules.get(name), "__dict__", {})
    # A module takes its place in this table when its import ends, so the setter comes first.
    setters = (
        vars(module)
        for other, module in list(sys.modules.items())
        if other.partition(".")[0] == name.partition(".")[0]
        and getattr(module, "PYSASS", ()) is main.get("PYSASS")
    )
    setter = next(setters, main)
    return Path(main.get("__file__") or "settings.py"), Path(
        setter.get("__file__") or "settings.py"
    )
