"""The static files finder, which compiles into a folder of its own and points Django there."""

from __future__ import annotations

import builtins
import logging
import os
import posixpath
import threading
import time
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import BaseFinder
from django.contrib.staticfiles.utils import matches_patterns
from django.core.checks import CheckMessage
from django.core.files.storage import FileSystemStorage
from django.core.management.base import CommandError

from pysass_core.plugin import (
    Builder,
    Entry,
    Outcome,
    Preview,
    Project,
    ProjectError,
    shown_path,
    write_file,
)
from pysass_django.checks import check_finder
from pysass_django.site import Root, Site, is_installed, static_roots, static_url

_log = logging.getLogger("pysass")
# A browser reuses a file unasked for a tenth of its age. So under DEBUG a served one is dated
# ahead, and has none. Not far: until then, Django would call any other file at its URL unchanged.
_LEAD_SECONDS = 120


class SassFinder(BaseFinder):
    """Finds `x.css` where a static folder has `x.scss` or `x.sass`."""

    def __init__(self) -> None:
        self._builder = Builder()
        self._preview = Preview()
        # By output, so that an older result is never stored over a newer one.
        self._locks: dict[str, threading.RLock] = {}
        # The last configuration that was sound, whose folder can take CSS that shows a mistake.
        self._project: Project | None = None

    def check(self, **kwargs: Any) -> builtins.list[CheckMessage]:
        return check_finder(self)

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        """Before Django 5.2, `find_all` is called `all`. A miss is `[]` either way."""
        found = self._find(path.replace(os.sep, "/"))
        if found is None:
            return []
        return [str(found)] if find_all or kwargs.get("all") else str(found)

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterator[tuple[str, Any]]:
        """collectstatic gives patterns. WhiteNoise gives None, and serves the files in place."""
        is_served = ignore_patterns is None
        try:
            site = Site(static_roots())
        except ProjectError as error:
            raise CommandError(str(error)) from None
        errors: list[str] = []
        entries = [
            each for each in site.entries(errors) if not _ignores(ignore_patterns, each.output)
        ]
        if isinstance(ignore_patterns, list) and not site.project.option("publish-sources"):
            # collectstatic hands this same list to the finders after us.
            ignore_patterns += ["*.scss", "*.sass"]
        files: dict[str, bytes] = {}
        for outcome in self._build(site, entries):
            if outcome.error is not None and is_installed(outcome.entry.source):
                name, cause = shown_path(outcome.entry.source), outcome.error.message
                _log.warning("%s is left out, since it does not compile: %s", name, cause)
            elif outcome.error is not None and not (is_served and settings.DEBUG):
                errors.append(str(outcome.error))
            else:
                files |= self._files(outcome)
        if errors:
            raise CommandError("\n\n".join(dict.fromkeys(errors)))
        folder = site.project.private_folder() / ("served" if is_served else "collected")
        storage = FileSystemStorage(location=folder)
        for name, data in files.items():
            _store(folder / name, data, is_served)
        for name in files:
            yield name.replace("/", os.sep), storage

    def _find(self, path: str) -> Path | None:
        roots, css = static_roots(), path.removesuffix(".map")
        if not css.endswith(".css") and any(root.file(path) for root in roots):
            return None
        try:
            site = Site(roots)
            self._project = site.project
            entries = _makers(site, css)
        except ProjectError as error:
            return self._show_mistake(path, roots, error)
        for entry in entries:
            with self._locks.setdefault(entry.output, threading.RLock()):
                (outcome,) = self._build(site, [entry])
                if outcome.error is not None and entry.output == path and not settings.DEBUG:
                    raise outcome.error
                data = self._files(outcome).get(path)
                if data is not None:
                    return _serve(site.project, path, data)
        return None

    def _build(self, site: Site, entries: builtins.list[Entry]) -> builtins.list[Outcome]:
        extended = [
            entry.with_functions({"static($path)": partial(static_url, output=entry.output)})
            for entry in entries
        ]
        return self._builder.build(extended, layers=site.layers, published=site.roots)

    def _files(self, outcome: Outcome) -> dict[str, bytes]:
        files, output = self._preview.files(outcome), outcome.entry.output
        if output + ".map" not in files:
            return files
        # The manifest storages see the link to a map only at the start of a line.
        css, link, rest = files[output].rpartition(b"/*# sourceMappingURL=")
        return files | {output: css.removesuffix(b"\n") + b"\n" + link + rest}

    def _show_mistake(
        self, path: str, roots: builtins.list[Root], error: ProjectError
    ) -> Path | None:
        sources = [path.removesuffix(".css") + suffix for suffix in (".scss", ".sass")]
        is_inside = not PureWindowsPath(path).anchor and ".." not in path
        has_sass = is_inside and any(root.file(each) for root in roots for each in sources)
        if not path.endswith(".css") or not (path in self._locks or has_sass):
            return None  # it may well be another finder's
        if not settings.DEBUG or self._project is None:
            raise error
        with self._locks.setdefault(path, threading.RLock()):
            return _serve(self._project, path, self._preview.show(path, error))


def _makers(site: Site, path: str) -> list[Entry]:
    """The entries that may make the file at a static path."""
    if path.endswith(".css"):
        return list(filter(None, [site.entry_for(path)]))
    # A font or an image that `bundle` copies lies beside its CSS. A target may bundle alone.
    entries = site.entries([]) if site.project.option("bundle") else site.project.targets()
    return [each for each in entries if posixpath.dirname(each.output) == posixpath.dirname(path)]


def _serve(project: Project, path: str, data: bytes) -> Path:
    return _store(project.private_folder() / "served" / path, data, is_served=True)


def _store(file: Path, data: bytes, is_served: bool) -> Path:
    """Django compares whole seconds, so new content gets a time in a later second."""
    has_lead = is_served and settings.DEBUG
    before = file.stat().st_mtime if file.exists() else 0.0
    now = time.time()
    if write_file(file, data) or (has_lead and before < now):
        later = max(now + (_LEAD_SECONDS if has_lead else 1), before + 1)
        os.utime(file, (later, later))
    return file


def _ignores(patterns: Iterable[str] | None, path: str) -> bool:
    """As collectstatic does, by the name of the file or of a folder, or by the whole path."""
    names = [*PurePosixPath(path).parts, path.replace("/", os.sep)]
    return patterns is not None and any(matches_patterns(name, list(patterns)) for name in names)
