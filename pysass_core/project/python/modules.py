"""Runs the Python file that a table names, afresh, so that an edit counts without a restart."""

from __future__ import annotations

import contextlib
import os
import sys
import traceback
from collections.abc import Iterator
from importlib.util import find_spec
from types import ModuleType

from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.files import Files, is_under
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
        raise SassError(f"{subject} does not define {name}.{did_you_mean(name, public)}")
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
    imports.run(code, module)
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
        return f"{error.strerror if isinstance(error, OSError) else reason}."
    path, line = places[-1]
    with contextlib.suppress(OSError):
        files.read(path)  # a module that failed was never imported, and mending it must be seen
    return f"{display_name(path)}:{line}: {type(error).__name__}: {reason}"
