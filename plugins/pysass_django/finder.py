"""The static files finder, which compiles into a folder of its own and points Django there."""

from __future__ import annotations

import builtins
import logging
import os
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path, PurePath, PureWindowsPath
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import BaseFinder, BaseStorageFinder, get_finders
from django.contrib.staticfiles.utils import matches_patterns
from django.core.checks import CheckMessage
from django.core.files.storage import FileSystemStorage
from django.core.management.base import CommandError
from pysass_web.live import Served

from pysass_core.plugin import (
    Builder,
    Entry,
    Outcome,
    Preview,
    ProjectError,
    is_bundled_name,
    shown_path,
    write_file,
)
from pysass_django import other_compilers
from pysass_django.checks import check_finder
from pysass_django.site import STOCK_FINDERS, Root, StaticSite, static_roots, static_url

_log = logging.getLogger("pysass")
# A browser reuses a file unasked for a tenth of its age. So under DEBUG a served one is dated
# ahead, and has none. Not far: until then, Django would call any other file at its URL unchanged.
_LEAD_SECONDS = 120
_MAP_LINK = b"/*# sourceMappingURL="


class SassFinder(BaseFinder):
    """A finder that has `x.css` where a static folder has `x.scss` or `x.sass`."""

    def __init__(self) -> None:
        self._builder = Builder()
        self._preview = Preview()
        # By stylesheet, so that an older result is never stored over a newer one.
        self._locks: dict[str, threading.RLock] = {}
        # The last configuration that was sound, whose folder can take CSS that shows a mistake.
        self._site: StaticSite | None = None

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
            site = self._current_site(static_roots())
            files = self._all_files(site, None if is_served else [*(ignore_patterns or [])])
        except ProjectError as error:
            raise CommandError(str(error)) from None
        if isinstance(ignore_patterns, list):
            _warn_of_other_finders_sass(site, ignore_patterns)
            if not (site.project.option("publish-sources") or other_compilers.has_precompiler()):
                # collectstatic hands this same list to the finders after us.
                ignore_patterns += ["*.scss", "*.sass"]
                _warn_of_linked_sass(site)
        folder = site.project.private_folder() / ("served" if is_served else "collected")
        storage = FileSystemStorage(location=folder)
        for name, data in files.items():
            _store(folder / name, data, is_served)
        for name in files:
            yield name.replace("/", os.sep), storage

    def served(self, path: str) -> Served | None:
        """What a request for a static path gets, if it is a stylesheet or a map that we make."""
        roots, css = static_roots(), path.removesuffix(".map")
        if not css.endswith(".css") or _leads_out(path):
            return None
        try:
            site = self._current_site(roots)
            entry = site.entry_for(css)
        except ProjectError as error:
            return self._show_mistake(path, roots, error)
        if entry is None:
            return None
        if settings.DEBUG:
            self._builder.expect_edits()
        (outcome,) = self._build(site, [entry])
        if outcome.error is not None and css == path and not settings.DEBUG:
            raise outcome.error
        data = self._files(outcome).get(path)
        return None if data is None else Served(data, [outcome])

    def _current_site(self, roots: builtins.list[Root]) -> StaticSite:
        site = self._site
        if site is None or not site.is_current(roots):
            site = self._site = StaticSite(roots)
        return site

    def _find(self, path: str) -> Path | None:
        is_stylesheet = path.endswith((".css", ".css.map"))
        with self._locks.setdefault(path, threading.RLock()) if is_stylesheet else nullcontext():
            served = self.served(path)
            data = self._asset(path) if served is None else served.data
            if data is None or self._site is None:
                return None
            return _store(self._site.project.private_folder() / "served" / path, data, True)

    def _asset(self, path: str) -> bytes | None:
        """A file of `copy`, or a font or an image that `bundle` copies beside its CSS."""
        roots = static_roots()
        if _leads_out(path):
            return None
        with suppress(ProjectError, OSError):  # the stylesheets and the checks show it
            site = self._current_site(roots)
            if (copied := site.project.copy_for(path, problems=[])) is not None:
                return None if site.rival_of(path, copied) else copied.read_bytes()
            if not is_bundled_name(path) or any(root.file(path) for root in roots):
                return None
            # If it is unknown, it was another process that served the CSS.
            for entry in [] if self._preview.file(path) else site.entries([]):
                if entry.may_bundle(path) and self._preview.file(path) is None:
                    self._files(*self._build(site, [entry]))
            return self._preview.file(path)
        return None

    def _all_files(self, site: StaticSite, ignored: builtins.list[str] | None) -> dict[str, bytes]:
        """Everything that we make, but for what collectstatic's patterns leave out."""
        errors: builtins.list[str] = []
        entries = site.entries(errors)
        roots = {entry.output: site.root_of(entry) for entry in entries} if ignored else {}
        kept = [
            each for each in entries if not _ignores(ignored, each.output, roots.get(each.output))
        ]
        files: dict[str, bytes] = {}
        for outcome in self._build(site, kept):
            output = outcome.entry.output
            if outcome.error is not None and site.is_optional(outcome.entry):
                name, cause = shown_path(outcome.entry.source), outcome.error.message
                _log.warning("%s is left out, since it does not compile: %s", name, cause)
            elif outcome.error is not None and not (ignored is None and settings.DEBUG):
                errors.append(str(outcome.error))
            else:
                made, root = self._files(outcome), roots.get(output)
                files |= {name: made[name] for name in made if not _ignores(ignored, name, root)}
                if output + ".map" in made.keys() - files.keys():
                    # The manifest storages would stop at a link to a file that is not there.
                    files[output] = made[output].rpartition(_MAP_LINK)[0].rstrip() + b"\n"
        for name, source in site.copies(errors).items():
            if not _ignores(ignored, name, None):
                try:
                    files[name] = source.read_bytes()
                except OSError as error:
                    errors.append(f"Can't read {shown_path(source)}: {error.strerror}.")
        if errors:
            raise CommandError("\n\n".join(dict.fromkeys(errors)))
        return files

    def _build(self, site: StaticSite, entries: builtins.list[Entry]) -> builtins.list[Outcome]:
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
        css, link, rest = files[output].rpartition(_MAP_LINK)
        return files | {output: css.removesuffix(b"\n") + b"\n" + link + rest}

    def _show_mistake(
        self, path: str, roots: builtins.list[Root], error: ProjectError
    ) -> Served | None:
        if not path.endswith(".css"):
            return None
        sources = [path.removesuffix(".css") + suffix for suffix in (".scss", ".sass")]
        has_sass = any(root.file(each) for root in roots for each in sources)
        if not has_sass and self._preview.file(path) is None:
            return None  # it may well be another finder's
        if not settings.DEBUG or self._site is None:
            raise error
        return Served(self._preview.show(path, error), [])


def _leads_out(path: str) -> bool:
    return bool(PureWindowsPath(path).anchor) or ".." in PureWindowsPath(path).parts


def _warn_of_linked_sass(site: StaticSite) -> None:
    """A template's link to a source will lead nowhere, unless django-sass-processor gets it."""
    for path in [] if other_compilers.has_sass_processor() else other_compilers.sass_in_templates():
        if any(root.file(path) for root in site.roots):
            message = "A template names %s, which is not collected. Link %s or set publish-sources."
            _log.warning(message, path, path.rpartition(".")[0] + ".css")


def _warn_of_other_finders_sass(site: StaticSite, patterns: list[str]) -> None:
    """We compile the folders of Django's two finders, and of their subclasses."""
    for finder in get_finders():
        if not isinstance(finder, (SassFinder, BaseStorageFinder, *STOCK_FINDERS)):
            paths = {PurePath(path): storage for path, storage in finder.list(patterns)}
            for path, storage in paths.items():
                is_entry = path.suffix in (".scss", ".sass") and not path.name.startswith("_")
                if is_entry and path.with_suffix(".css") not in paths:
                    file = Path(getattr(storage, "location", ""), path)
                    if not (site.project.is_target(file) or site.project.excludes(file)):
                        message = "%s is not compiled, since %s finds it. Name it under targets."
                        _log.warning(message, shown_path(file), type(finder).__name__)
                        break


def _store(file: Path, data: bytes, is_served: bool) -> Path:
    """Django compares whole seconds, so new content gets a time in a later second.

    A file to collect always counts as new: `STATIC_ROOT` may have a later one from another source.
    """
    has_lead = is_served and settings.DEBUG
    before = file.stat().st_mtime if file.exists() else 0.0
    now = time.time()
    if write_file(file, data) or not is_served or (has_lead and before < now):
        later = max(now + (_LEAD_SECONDS if has_lead else 1), before + 1)
        os.utime(file, (later, later))
    return file


def _ignores(patterns: list[str] | None, path: str, root: Root | None) -> bool:
    """As collectstatic does: by the name of the file or of a folder, or by its path in `root`."""
    inner = (root and root.inner(path)) or path
    names = [*inner.split("/"), inner.replace("/", os.sep)]
    return patterns is not None and any(matches_patterns(name, patterns) for name in names)
