"""Answers a request for a compiled file, whichever protocol it came by."""

from __future__ import annotations

import logging
import os
import posixpath
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from pysass_core.plugin import (
    Builder,
    ConfigFiles,
    Entry,
    Outcome,
    Place,
    Preview,
    Project,
    ProjectError,
    is_bundled_name,
)
from pysass_web.host import HOST
from pysass_web.live import Served
from pysass_web.responses import Response, file_response

Folders = Mapping[str, "str | os.PathLike[str]"]


class Stylesheets:
    """The Sass behind some URLs. Threads may share it."""

    def __init__(self, folders: Folders, *, is_live: bool = False) -> None:
        builder = Builder()
        if is_live:
            builder.expect_edits()
        self._by_url = {
            url.rstrip("/") + "/": _Folder(url, folders[url], builder)
            for url in sorted(folders, key=len, reverse=True)
        }
        self.folders = [folder.path for folder in self._by_url.values()]

    def covers(self, method: str, url: str) -> bool:
        """Whether `answer` is worth asking. This touches no file."""
        return method in ("GET", "HEAD") and url.startswith(tuple(self._by_url))

    def answer(self, method: str, url: str, if_none_match: str) -> Response | None:
        """None if the request is the application's."""
        served = self.find(url)
        return None if served is None else file_response(method, url, served.data, if_none_match)

    def find(self, url: str) -> Served | None:
        for prefix, folder in self._by_url.items():
            if url.startswith(prefix) and (served := folder.find(url.removeprefix(prefix))):
                return served
        return None


class _Folder:
    """A folder that the application serves, and the files that a build would put into it."""

    def __init__(self, url: str, path: object, builder: Builder) -> None:
        if not url.startswith("/"):
            raise ValueError(f'The URL "{url}" must start with /. The form is {{URL: folder}}.')
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f'The folder for "{url}" must be a path, not {path!r}.')
        self.path = Path(os.path.abspath(path))
        self._builder = builder
        self._preview = Preview()
        self._read: tuple[ConfigFiles, Project] | None = None
        # The output that each stylesheet which was served last came from.
        self._outputs: dict[str, str] = {}
        with suppress(ProjectError):  # the page will show it
            if not self.path.is_dir() and not self._is_filled_by_a_build():
                message = "No Sass is served at %s, since there is no folder %s."
                logging.getLogger("pysass").warning(message, url, self.path)

    def find(self, path: str) -> Served | None:
        file = self.path / path
        if ".." in path.split("/") or not file.is_relative_to(self.path):
            return None
        try:
            project = self._project()
            base = posixpath.join("", *self.path.relative_to(project.root).parts, "")
            if (copied := self._copy(project, base + path)) is not None:
                return copied
            if path.removesuffix(".map").endswith(".css"):
                return self._stylesheet(project, base, path)
            if is_bundled_name(path) and not os.path.lexists(file):
                return self._bundled(project, base, path)
        except ProjectError as error:
            # Any stylesheet may be ours now, unless it is a plain file that never was.
            if path.endswith(".css") and (path in self._outputs or not os.path.lexists(file)):
                return Served(self._preview.show(self._outputs.get(path, ""), error), [])
        return None

    def _copy(self, project: Project, output: str) -> Served | None:
        """A file of `[tool.pysass.copy]`."""
        problems: list[str] = []
        source = project.copy_for(output, problems=problems)
        if problems:
            self._preview.show("[tool.pysass.copy]", ProjectError(problems))  # which logs it once
        try:
            return None if source is None else Served(source.read_bytes(), [])
        except OSError:
            return None

    def _stylesheet(self, project: Project, base: str, path: str) -> Served | None:
        """The CSS at a path, under its plain name or any hash, or its map."""
        css = path.removesuffix(".map")
        problems: list[str] = []
        entry = project.target_for(base + css, problems=problems)
        if entry is None:
            entry = project.entry_for(self.path, css, base)
            if entry is None and problems:
                raise ProjectError(problems)
            if entry is None or not self._holds(entry):
                return None
        outcome = self._compile(entry, base)
        self._outputs[css] = entry.output
        data = self._preview.files(outcome).get(entry.output + path[len(css) :])
        return None if data is None else Served(data, [outcome])

    def _bundled(self, project: Project, base: str, path: str) -> Served | None:
        """A font or an image that `bundle` copies beside its CSS. Its name tells its content."""
        output = base + path
        if self._preview.file(output) is None:  # it was another process that served the CSS
            found = project.entries_in(self.path, base, problems=[])
            for entry in project.targets(problems=[]) + list(filter(self._holds, found)):
                if entry.may_bundle(output) and self._preview.file(output) is None:
                    self._preview.files(self._compile(entry, base))
        data = self._preview.file(output)
        return None if data is None else Served(data, [])

    def _compile(self, entry: Entry, base: str) -> Outcome:
        return self._builder.build([entry.without_hash()], published=[(base, self.path)])[0]

    def _project(self) -> Project:
        read = self._read
        if read is None or not read[0].is_current():
            files, project = ConfigFiles(self.path), Project(HOST, self.path)
            cache = project.option("cache-dir")
            if isinstance(cache, Path) and cache.is_relative_to(self.path):  # it would be served
                project = project.with_options({"cache_dir": False}, Place(self.path, ()))
            read = self._read = files, project
        return read[1]

    def _is_filled_by_a_build(self) -> bool:
        project = self._project()
        outputs = [entry.output for entry in project.targets(problems=[])]
        outputs += project.copies(problems=[])
        return any((project.root / output).is_relative_to(self.path) for output in outputs)

    def _holds(self, entry: Entry) -> bool:
        """False for a source that a symbolic link brings in from elsewhere."""
        return entry.source.resolve().is_relative_to(self.path.resolve())
