"""A Django project's options and static folders, and which of its Sass files are entries."""

from __future__ import annotations

import os
import posixpath
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.contrib.staticfiles.finders import AppDirectoriesFinder, FileSystemFinder

from pysass_core.plugin import Entry, Place, Project, ProjectError
from pysass_django import HOST


class Root(NamedTuple):
    """A static folder, whose files have static paths that start with `prefix`."""

    prefix: str
    folder: Path

    def inner(self, path: str) -> str | None:
        """A static path as a path in this folder, if it can be one."""
        start = self.prefix and self.prefix + "/"
        return path.removeprefix(start) if path.startswith(start) else None

    def file(self, path: str) -> Path | None:
        inner = self.inner(path)
        return self.folder / inner if inner and os.path.isfile(self.folder / inner) else None


def static_roots() -> list[Root]:
    """In Django's order of precedence."""
    places = list(FileSystemFinder().locations)
    places += [("", str(each.location)) for each in AppDirectoriesFinder().storages.values()]
    return [Root(prefix.replace(os.sep, "/"), Path(os.path.abspath(at))) for prefix, at in places]


def is_installed(path: Path) -> bool:
    """Whether pip put it there, so that the site's author cannot mend it."""
    return not {"site-packages", "dist-packages"}.isdisjoint(path.parts)


class Site:
    """The configuration as it is now. This and its methods raise `ProjectError`."""

    def __init__(self, roots: list[Root]) -> None:
        self.roots = roots
        # npm's packages are there to be loaded: few of their files are meant to stand alone.
        self._searched = [root for root in roots if "node_modules" not in root.folder.parts]
        place = _settings_place()
        options = getattr(settings, "PYSASS", {})
        if not isinstance(options, Mapping):
            raise ProjectError([place.problem("This must be a dict of options.")])
        project = Project(HOST, place.folder).with_options(options, place)
        # The roots are layers of one tree, so a load path to any of them leads into them all.
        top = next((root.folder for root in roots if not root.prefix), None)
        top = top or project.private_folder() / "no-static-root"
        self.layers = [*roots, *([] if Root("", top) in roots else [Root("", top)])]
        own = project.option("load-paths")
        paths = [*(own if isinstance(own, list) else []), top]
        self.project = project.with_options({"load_paths": paths}, place)

    def entry_for(self, path: str) -> Entry | None:
        """The entry that makes the CSS at a static path."""
        targets = self.project.targets()
        for target in targets:
            if target.output == path:
                return target
        for root in self._searched:
            inner = root.inner(path)
            entry = self.project.entry_for(root.folder, inner, root.prefix) if inner else None
            if entry is not None and all(entry.source != each.source for each in targets):
                return None if self.css_in_place_of(entry, root) else entry
        return None

    def entries(self) -> list[Entry]:
        problems: list[str] = []
        entries = self.project.targets(problems=problems)
        found = self.found(problems)
        if problems:
            raise ProjectError(problems)
        return entries + [entry for entry, root in found if not self.css_in_place_of(entry, root)]

    def found(self, problems: list[str]) -> list[tuple[Entry, Root]]:
        """For each static path that no target has, the first Sass file that would make it."""
        targets = self.project.targets(problems=[])
        sources, outputs = {each.source for each in targets}, {each.output for each in targets}
        found: list[tuple[Entry, Root]] = []
        for root in self._searched:
            mistakes = [] if is_installed(root.folder) else problems
            for entry in self.project.entries_in(root.folder, root.prefix, problems=mistakes):
                if entry.source not in sources and entry.output not in outputs:
                    outputs.add(entry.output)
                    found.append((entry, root))
        return found

    def css_in_place_of(self, entry: Entry, root: Root) -> Path | None:
        """Plain CSS wins from an earlier root, and beside the Sass in an installed app."""
        end = self.roots.index(root) + is_installed(root.folder)
        return next(filter(None, (each.file(entry.output) for each in self.roots[:end])), None)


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


def _settings_place() -> Place:
    """`PYSASS` in the settings. Its paths start from `BASE_DIR`, as Django's own usually do."""
    module = sys.modules.get(getattr(settings, "SETTINGS_MODULE", None) or "")
    file = Path(getattr(module, "__file__", None) or "settings.py")
    return Place(file, ("PYSASS",), folder=getattr(settings, "BASE_DIR", None))
