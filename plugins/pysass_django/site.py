"""A Django project's options and static folders, and which of its Sass files are entries."""

from __future__ import annotations

import os
import posixpath
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.apps import apps
from django.conf import settings
from django.contrib.staticfiles import finders

from pysass_core.plugin import Entry, Place, Project
from pysass_django import HOST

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


def static_roots() -> list[Root]:
    """As they are now, in Django's order of precedence."""
    locations = finders.FileSystemFinder().locations
    listed = [Root(prefix.replace(os.sep, "/"), os.path.abspath(at)) for prefix, at in locations]
    folders = [os.path.join(app.path, "static") for app in apps.get_app_configs()]
    in_apps = [Root("", os.path.abspath(folder)) for folder in folders if os.path.isdir(folder)]
    first = next((each for each in finders.get_finders() if isinstance(each, STOCK_FINDERS)), None)
    return in_apps + listed if isinstance(first, finders.AppDirectoriesFinder) else listed + in_apps


def is_installed(path: str | Path) -> bool:
    """Whether pip put it there, so that the site's author cannot mend it."""
    return not {"site-packages", "dist-packages"}.isdisjoint(str(path).split(os.sep))


class Site:
    """The configuration as it is now. This and its methods raise `ProjectError`."""

    def __init__(self, roots: list[Root]) -> None:
        self.roots = roots
        # npm's packages are there to be loaded: few of their files are meant to stand alone.
        self._searched = [root for root in roots if "node_modules" not in root.folder.split(os.sep)]
        place = _settings_place()
        project = Project(HOST, place.folder).with_options(getattr(settings, "PYSASS", {}), place)
        self.layers = list(roots)
        if not roots or roots[-1].prefix:  # a relative load leaves a prefix through a later layer
            self.layers.append(Root("", str(project.root / ".static")))
        # The layers make one tree, so a load path to the top of any of them leads into them all.
        top = next(layer for layer in self.layers if not layer.prefix)
        own = project.option("load-paths")
        paths = [*(own if isinstance(own, list) else []), top.folder]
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
            mistakes = [] if is_installed(root.folder) else problems
            for entry in self.project.entries_in(root.folder, root.prefix, problems=mistakes):
                if entry.source not in sources and entry.output not in outputs:
                    outputs.add(entry.output)
                    found.append((entry, root))
        return found

    def css_in_place_of(self, entry: Entry, root: Root) -> str | None:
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
