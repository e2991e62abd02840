"""Notes the files that the project's Python opens, for the watchers and the sdist.

Python tells that only to an audit hook. One cannot be removed, so ours is added only once a table
has named some Python, and does nothing outside that code.
"""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from functools import cache

from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.files import Files, is_under
from pysass_core.project.locations import is_installed

_MOST_BYTES = 20_000_000  # the content is kept in memory
_listener: ContextVar[OpenedFiles | None] = ContextVar("pysass_opened_files", default=None)


class OpenedFiles:
    """Records as dependencies the files under `project` that are only read."""

    def __init__(self, project: str, dependencies: Dependencies) -> None:
        self._project = project
        self._dependencies = dependencies
        self._written: set[str] = set()
        _add_hook()

    @contextlib.contextmanager
    def listening(self) -> Iterator[None]:
        token = _listener.set(self)
        try:
            yield
        finally:
            _listener.reset(token)

    def note(self, path: str, flags: int) -> None:
        if not is_under(path, self._project) or path.endswith((".py", ".pyc")):
            return
        # What is hidden or installed is no part of the project, and `.env` must not be published.
        parts = os.path.relpath(path, self._project).split(os.sep)
        if any(part.startswith(".") for part in parts) or is_installed(os.path.join(*parts)):
            return
        if flags & (os.O_WRONLY | os.O_RDWR):  # a watcher would chase its own tail
            self._written.add(path)
            self._dependencies.read.pop(path, None)
            self._dependencies.missing.discard(path)
        elif path not in self._written and path not in self._dependencies.read:
            if not os.path.lexists(path):
                self._dependencies.missing.add(path)
            elif os.path.isfile(path) and os.path.getsize(path) <= _MOST_BYTES:
                Files([], self._dependencies).read(path)


@cache
def _add_hook() -> None:
    sys.addaudithook(_hear)


def _hear(event: str, arguments: tuple[object, ...]) -> None:
    if event != "open" or (listener := _listener.get()) is None:
        return
    path, _, flags = arguments
    token = _listener.set(None)  # noting a file opens it
    try:
        with contextlib.suppress(OSError, ValueError):
            if isinstance(path, str | bytes | os.PathLike) and isinstance(flags, int):
                listener.note(os.path.abspath(os.fsdecode(path)), flags)
    finally:
        _listener.reset(token)
