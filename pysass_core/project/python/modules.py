"""Runs the Python file that a table names, afresh, so that an edit counts without a restart."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import traceback
from collections.abc import Iterator
from importlib.util import find_spec
from types import ModuleType

from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.files import Files, is_under
from pysass_core.source.errors import SassError, display_name
from pysass_core.source.messages import did_you_mean

# `sys.path` and `sys.modules` belong to the whole process.
_importing = threading.RLock()


def load_object(where: str, name: str, project: str, dependencies: Dependencies) -> object:
    """The object `name` in a `.py` file or a dotted module. Raises `SassError`."""
    is_file = os.path.isabs(where)
    folders = [os.path.dirname(where)] if is_file else []
    subject = display_name(where) if is_file else where
    files = Files([], dependencies)
    try:
        with _importing, _importable([*folders, project, os.path.join(project, "src")], files):
            namespace = _run(where, "", files) if is_file else _run(*_find(where), files)
    except (Exception, SystemExit) as error:
        raise SassError(f"Can't load {subject}:{name}. {_explain(error, files)}") from error
    if name not in namespace:
        public = [each for each in namespace if not each.startswith("__")]
        raise SassError(f"{subject} does not define {name}.{did_you_mean(name, public)}")
    return namespace[name]


def _find(module: str) -> tuple[str, str]:
    """The source of a module, and the package that its relative imports start from."""
    spec = find_spec(module)
    if spec is None or not (spec.origin or "").endswith(".py"):
        raise ImportError(
            f"There is no Python source for {module} in the project or among the installed "
            "packages. When building a package, list what it needs in [build-system] requires"
        )
    return os.path.abspath(spec.origin or ""), spec.parent or ""


def _run(path: str, package: str, files: Files) -> dict[str, object]:
    # Not an import: that would use bytecode, which does not show two edits in one second.
    code = compile(files.read(path), path, "exec", dont_inherit=True)
    module = ModuleType(f"_pysass_{os.path.basename(path)[:-3]}")
    module.__file__, module.__package__ = path, package
    sys.modules[module.__name__] = module  # dataclasses look their module up
    try:
        exec(code, vars(module))
    finally:
        sys.modules.pop(module.__name__, None)
    return vars(module)


@contextlib.contextmanager
def _importable(folders: list[str], files: Files) -> Iterator[None]:
    """Lends the project's folders to `import`, and then forgets what came only through them."""
    lent = [each for each in dict.fromkeys(folders) if each not in sys.path and os.path.isdir(each)]
    known, wrote_bytecode = set(sys.modules), sys.dont_write_bytecode
    sys.path[:0], sys.dont_write_bytecode = lent, True
    try:
        yield
    finally:
        sys.dont_write_bytecode = wrote_bytecode
        for folder in lent:
            if folder in sys.path:
                sys.path.remove(folder)
            sys.path_importer_cache.pop(folder, None)
        for name in set(sys.modules) - known:
            top, path = name.partition(".")[0], _source_of(name)
            homes = [folder for folder in folders if _holds(folder, top, path)]
            if path and homes:
                with contextlib.suppress(OSError):
                    files.read(path)
            if top not in known and any(folder in lent for folder in homes):
                del sys.modules[name]


def _source_of(name: str) -> str:
    """The file of an imported module, or "" for a namespace package."""
    path = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
    return path if isinstance(path, str) else ""


def _holds(folder: str, top: str, path: str) -> bool:
    home = os.path.join(folder, top)
    return (is_under(path, home) or path == home + ".py") if path else os.path.isdir(home)


def _explain(error: BaseException, files: Files) -> str:
    if isinstance(error, SyntaxError) and error.filename:
        places, reason = [(error.filename, error.lineno)], error.msg
    else:
        frames = traceback.extract_tb(error.__traceback__)
        places = [(frame.filename, frame.lineno) for frame in frames if frame.name == "<module>"]
        reason = str(error)
    if not places:
        return f"{error.strerror if isinstance(error, OSError) else reason}."
    path, line = places[-1]
    with contextlib.suppress(OSError):
        files.read(path)  # a module that failed was never imported, and mending it must be seen
    return f"{display_name(path)}:{line}: {type(error).__name__}: {reason}"
