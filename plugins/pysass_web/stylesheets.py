"""Answers a request for a compiled file, whichever protocol it came by."""

from __future__ import annotations

import logging
import mimetypes
import os
import posixpath
from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha256
from http import HTTPStatus
from pathlib import Path
from typing import NamedTuple

from pysass_core.plugin import Builder, Entry, Place, Preview, Project, ProjectError
from pysass_web.host import HOST

Folders = Mapping[str, "str | os.PathLike[str]"]

_TYPES = {".css": "text/css; charset=utf-8", ".map": "application/json"}


class Response(NamedTuple):
    status: HTTPStatus
    headers: list[tuple[str, str]]
    body: bytes


class Stylesheets:
    """The Sass behind some URLs. Threads may share it."""

    def __init__(self, folders: Folders) -> None:
        self._folders: dict[str, Path] = {}
        for url in sorted(folders, key=len, reverse=True):
            self._folders[url.rstrip("/") + "/"] = _checked_folder(url, folders[url])
        self._builder = Builder()
        self._previews = {folder: Preview() for folder in self._folders.values()}
        # The output that each file which was served last came from.
        self._outputs: dict[Path, str] = {}

    def covers(self, method: str, url: str) -> bool:
        """Whether `answer` is worth asking. This touches no file."""
        return method in ("GET", "HEAD") and url.startswith(tuple(self._folders))

    def answer(self, method: str, url: str, if_none_match: str) -> Response | None:
        """None if the request is the application's."""
        for prefix, folder in self._folders.items():
            path = url.removeprefix(prefix)
            if url.startswith(prefix):
                data = self._content(folder, path)
                if data is not None:
                    return _response(method, path, data, if_none_match)
        return None

    def _content(self, folder: Path, path: str) -> bytes | None:
        file, css, preview = folder / path, path.removesuffix(".map"), self._previews[folder]
        leads_out = ".." in path.split("/") or not file.is_relative_to(folder)
        if leads_out or (not css.endswith(".css") and os.path.lexists(file)):
            return None
        try:
            project = _project(folder)
            entries = _entries(project, folder, css)
        except ProjectError as error:
            # Any stylesheet may be ours now, unless it is a plain file that never was.
            is_ours = path.endswith(".css") and (file in self._outputs or not os.path.lexists(file))
            return preview.show(self._outputs.get(file, ""), error) if is_ours else None
        base = posixpath.join("", *folder.relative_to(project.root).parts, "")
        output = base + path
        for outcome in self._builder.build(entries, published=[(base, folder)]):
            data = preview.files(outcome).get(output)
            if data is not None:
                self._outputs[file] = output
                return data
        return None


def _checked_folder(url: str, given: object) -> Path:
    if not url.startswith("/"):
        raise ValueError(f'The URL "{url}" must start with /. The form is {{URL: folder}}.')
    if not isinstance(given, str | os.PathLike):
        raise TypeError(f'The folder for "{url}" must be a path, not {given!r}.')
    folder = Path(os.path.abspath(given))
    with suppress(ProjectError):  # the page will show it
        # A folder that holds nothing but the outputs of targets need not exist.
        if not folder.is_dir() and not _targets_under(_project(folder), folder, []):
            message = "No Sass is served at %s, since there is no folder %s."
            logging.getLogger("pysass").warning(message, url, folder)
    return folder


def _project(folder: Path) -> Project:
    """Read again for each request, which is quick and can never be stale."""
    project = Project(HOST, folder)
    cache = project.option("cache-dir")
    if isinstance(cache, Path) and cache.is_relative_to(folder):  # the application would serve it
        return project.with_options({"cache_dir": False}, Place(folder, ()))
    return project


def _entries(project: Project, folder: Path, path: str) -> list[Entry]:
    """Those that may make the file at a path in a folder."""
    base = folder.relative_to(project.root).as_posix()
    problems: list[str] = []
    targets = _targets_under(project, (folder / path).parent, problems)
    if not path.endswith(".css"):  # a font or an image that `bundle` copies beside its CSS
        found = project.entries_in(folder, base, problems=[]) if project.option("bundle") else []
        beside = [entry for entry in found if entry.source.parent == (folder / path).parent]
        return targets + [entry for entry in beside if _lies_in(entry, folder)]
    named = [entry for entry in targets if project.root / entry.output == folder / path]
    entry = None if named else project.entry_for(folder, path, base)
    if problems and entry is None and not named:
        raise ProjectError(problems)  # the broken target may be the one that is asked for
    return [entry] if entry is not None and _lies_in(entry, folder) else named


def _targets_under(project: Project, folder: Path, problems: list[str]) -> list[Entry]:
    targets = project.targets(problems=problems)
    return [entry for entry in targets if (project.root / entry.output).is_relative_to(folder)]


def _lies_in(entry: Entry, folder: Path) -> bool:
    """False for a source that a symbolic link brings in from elsewhere."""
    return entry.source.resolve().is_relative_to(folder.resolve())


def _response(method: str, path: str, data: bytes, if_none_match: str) -> Response:
    tag = f'"{sha256(data).hexdigest()[:32]}"'
    # With `no-cache`, a browser asks each time whether its copy is still right.
    headers = [("ETag", tag), ("Cache-Control", "no-cache")]
    if {tag, "*"} & {each.strip().removeprefix("W/") for each in if_none_match.split(",")}:
        return Response(HTTPStatus.NOT_MODIFIED, headers, b"")
    kind = _TYPES.get(os.path.splitext(path)[1]) or mimetypes.guess_type(path)[0]
    headers.append(("Content-Type", kind or "application/octet-stream"))
    headers.append(("Content-Length", str(len(data))))
    return Response(HTTPStatus.OK, headers, b"" if method == "HEAD" else data)
