"""Runs the Python file that a table names, and records the files that it opens.

The file runs afresh each time, so that an edit counts without a restart.
"""

from __future__ import annotations

import contextlib
import os
import sys
import traceback
from collections.abc import Iterator
from contextvars import ContextVar
from functools import cache
from importlib.util import find_spec
from types import ModuleType

from pysass_core.loading.dependencies import Dependencies, visible_names
from pysass_core.loading.files import Files, is_under
from pysass_core.project.locations import is_installed
from pysass_core.project.python.imports import ProjectImports
from pysass_core.source.errors import SassError, display_name
from pysass_core.source.messages import did_you_mean


def load_object(where: str, name: str, project: str, dependencies: Dependencies) -> object:
    """The object `name` in a `.py` file or a dotted module. Raises `SassError`."""
    is_file = os.path.isabs(where)
    folders = [os.path.dirname(where)] if is_file else []
    subject = display_name(where) if is_file else where
    files = Files([], dependencies)
    folders = list(dict.fromkeys([*folders, project, os.path.join(project, "src")]))
    imports = ProjectImports(folders, files)
    try:
        with imports.active(), _noting_shared_modules(folders, files):
            path, package = (where, "") if is_file else _find(where, imports)
            namespace = _run(path, package, imports)
    except (Exception, SystemExit) as error:
        raise SassError(f"Can't load {subject}:{name}. {_explain(error, files)}") from error
    if name not in namespace:
        public = [each for each in namespace if not each.startswith("__")]
        hint = did_you_mean(name, public) or " Define it there, or correct the name."
        raise SassError(f"{subject} does not define {name}.{hint}")
    return namespace[name]


def _find(module: str, imports: ProjectImports) -> tuple[str, str]:
    """The source of a module, and the package that its relative imports start from."""
    spec = find_spec(imports.name_for(module))
    if spec is None or not (spec.origin or "").endswith(".py"):
        raise ImportError(
            f"There is no Python source for {module} in the project or among the installed "
            "packages. When building a package, list what it needs in [build-system] requires"
        )
    return os.path.abspath(spec.origin or ""), spec.parent or ""


def _run(path: str, package: str, imports: ProjectImports) -> dict[str, object]:
    code = imports.compile(path)
    module = ModuleType(f"_pysass_{os.path.basename(path)[:-3]}")
    module.__file__, module.__package__ = path, package
    # Dataclasses look their module up. It stays until its next run, so that Python closes its
    # files in the right order at exit.
    sys.modules[module.__name__] = module
    exec(code, vars(module))
    return vars(module)


@contextlib.contextmanager
def _noting_shared_modules(folders: list[str], files: Files) -> Iterator[None]:
    """Records the sources that Python imported by itself, from a folder that is on `sys.path`."""
    known = set(sys.modules)
    try:
        yield
    finally:
        for name in set(sys.modules) - known:
            path = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
            homes = [os.path.join(folder, name.partition(".")[0]) for folder in folders]
            if isinstance(path, str) and any(
                is_under(path, home) or path == home + ".py" for home in homes
            ):
                with contextlib.suppress(OSError):
                    files.read(path)


def _explain(error: BaseException, files: Files) -> str:
    if isinstance(error, SyntaxError) and error.filename:
        places, reason = [(error.filename, error.lineno)], error.msg
    else:
        frames = traceback.extract_tb(error.__traceback__)
        places = [(frame.filename, frame.lineno) for frame in frames if frame.name == "<module>"]
        reason = str(error)
    if not places:
        return f"{error.strerror}. Check the path." if isinstance(error, OSError) else f"{reason}."
    path, line = places[-1]
    with contextlib.suppress(OSError):
        files.read(path)  # a module that failed was never imported, and mending it must be seen
    return f"{display_name(path)}:{line}: {type(error).__name__}: {reason}"


# Notes the files that the project's Python opens and the folders that it lists, for the watchers
# and the sdist.
#
# Python tells that only to an audit hook. One cannot be removed, so ours is added only once a table
# has named some Python, and does nothing outside that code.


_MOST_BYTES = 20_000_000  # the content is kept in memory
_listener: ContextVar[OpenedFiles | None] = ContextVar("pysass_opened_files", default=None)


class OpenedFiles:
    """A recorder of the files under `project` that are only read, as dependencies."""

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

    def note_listing(self, folder: str) -> None:
        if self._is_in_project(folder):
            self._dependencies.listed.setdefault(folder, visible_names(folder))

    def note(self, path: str, flags: int) -> None:
        if not self._is_in_project(path) or path.endswith((".py", ".pyc")):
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

    def _is_in_project(self, path: str) -> bool:
        """What is hidden or installed is no part of it, and `.env` must not be published."""
        if not is_under(path, self._project):
            return False
        inner = path[len(self._project) :].lstrip(os.sep)
        return not (any(part[:1] == "." for part in inner.split(os.sep)) or is_installed(inner))


@cache
def _add_hook() -> None:
    sys.addaudithook(_hear)


def _hear(event: str, arguments: tuple[object, ...]) -> None:
    if event not in ("open", "os.listdir", "os.scandir") or (listener := _listener.get()) is None:
        return
    path = os.curdir if arguments[0] is None else arguments[0]
    # An import lists the folders on its path, where the outputs may be too.
    is_import = sys._getframe(1).f_code.co_filename.startswith("<frozen importlib")
    token = _listener.set(None)  # noting a file opens it
    try:
        with contextlib.suppress(OSError, ValueError):
            if isinstance(path, str | bytes | os.PathLike):
                name = os.path.abspath(os.fsdecode(path))
                if event == "open" and isinstance(flags := arguments[2], int):
                    listener.note(name, flags)
                elif not is_import:
                    listener.note_listing(name)
    finally:
        _listener.reset(token)
