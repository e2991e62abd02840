"""The static files finder, which compiles into a folder of its own and points Django there."""

from __future__ import annotations

import builtins
import logging
import os
import threading
import time
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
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
    ProjectError,
    shown_path,
    write_file,
)
from pysass_django.checks import check_finder
from pysass_django.site import Site, is_installed, static_roots, static_url

_log = logging.getLogger("pysass")
_DAY = 24 * 60 * 60


class SassFinder(BaseFinder):
    """Finds `x.css` where a static folder has `x.scss` or `x.sass`."""

    def __init__(self) -> None:
        self._builder = Builder()
        self._lock = threading.Lock()
        self._roots = static_roots()
        self._preview = Preview()
        # Where each static path was last served from.
        self._served: dict[str, Path] = {}

    def check(self, **kwargs: Any) -> builtins.list[CheckMessage]:
        return check_finder(self, self._roots)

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
            site = Site(self._roots)
            entries = [
                each for each in site.entries() if not _ignores(ignore_patterns, each.output)
            ]
        except ProjectError as error:
            raise CommandError(str(error)) from None
        if isinstance(ignore_patterns, list) and not site.project.option("publish-sources"):
            # collectstatic hands this same list to the finders after us.
            ignore_patterns += ["*.scss", "*.sass"]
        files: dict[str, bytes] = {}
        errors: list[str] = []
        for outcome in self._build(site, entries):
            if outcome.error is not None and is_installed(outcome.entry.source):
                name, cause = shown_path(outcome.entry.source), outcome.error.message
                _log.warning("%s is left out, since it does not compile: %s", name, cause)
            elif outcome.error is not None and not (is_served and settings.DEBUG):
                errors.append(str(outcome.error))
            else:
                files |= self._preview.files(outcome)
        if errors:
            raise CommandError("\n\n".join(dict.fromkeys(errors)))
        folder = site.project.private_folder() / ("served" if is_served else "collected")
        storage = FileSystemStorage(location=folder)
        for name, data in files.items():
            self._store(folder / name, data, is_served)
        for name in files:
            yield name.replace("/", os.sep), storage

    def _find(self, path: str) -> Path | None:
        css = path.removesuffix(".map")
        is_css = css.endswith(".css")
        if not is_css and any(root.file(path) for root in self._roots):
            return None
        try:
            site = Site(self._roots)
            if is_css:
                entries = list(filter(None, [site.entry_for(css)]))
            else:  # a font or an image that `bundle` brings along
                entries = site.entries() if site.project.option("bundle") else []
        except ProjectError as error:
            return self._show_mistake(path, error) if path.endswith(".css") else None
        for outcome in self._build(site, entries):
            if outcome.error is not None and outcome.entry.output == path and not settings.DEBUG:
                raise outcome.error
            data = self._preview.files(outcome).get(path)
            if data is not None:
                self._served[path] = site.project.private_folder() / "served" / path
                return self._store(self._served[path], data, is_served=True)
        return None

    def _build(self, site: Site, entries: builtins.list[Entry]) -> builtins.list[Outcome]:
        extended = [
            entry.with_python(functions={"static($path)": partial(static_url, output=entry.output)})
            for entry in entries
        ]
        return self._builder.build(extended, layers=site.layers, published=site.layers)

    def _show_mistake(self, path: str, error: ProjectError) -> Path | None:
        if path not in self._served:
            return None  # it may not be ours, and the system checks say it too
        if not settings.DEBUG:
            raise error
        return self._store(self._served[path], self._preview.show(path, error), is_served=True)

    def _store(self, file: Path, data: bytes, is_served: bool) -> Path:
        """Django compares whole seconds, so new content gets a time in a later second.

        A browser reuses a file unasked for a tenth of its age. So under DEBUG a served one is
        dated ahead, and has none.
        """
        ahead = _DAY if is_served and settings.DEBUG else 1
        with self._lock:
            before = file.stat().st_mtime if file.exists() else 0.0
            now = time.time()
            if write_file(file, data) or (ahead == _DAY and before < now):
                later = max(now + ahead, before + 1)
                os.utime(file, (later, later))
        return file


def _ignores(patterns: Iterable[str] | None, path: str) -> bool:
    """As collectstatic does, by the name of the file or of a folder, or by the whole path."""
    names = [*PurePosixPath(path).parts, path.replace("/", os.sep)]
    return patterns is not None and any(matches_patterns(name, list(patterns)) for name in names)
