"""Lets the project's Python import from the project's folders, and no other thread.

`sys.path` belongs to the whole process, so the folders are not put there. A finder answers for
them instead, and only in the thread that is loading.

`sys.modules` belongs to the whole process too. Where `tools/utils.py` has the name of a module
that the application could import, it is kept under an alias. The project's own `import utils` is
then compiled as `import _pysass_project_utils as utils`.
"""

from __future__ import annotations

import ast
import contextlib
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec, spec_from_file_location
from types import CodeType, ModuleType

from pysass_core.loading.files import Files
from pysass_core.process.stack import is_own_process

_ALIAS_PREFIX = "_pysass_project_"
_current: ContextVar[ProjectImports | None] = ContextVar("pysass_project_imports", default=None)
# Two projects may have modules of one name, so they load one at a time.
_loading = threading.RLock()


class ProjectImports:
    """The imports from `folders` during one load. Each source is read through `files`."""

    def __init__(self, folders: list[str], files: Files) -> None:
        self._folders = folders
        self._files = files
        # The top-level modules that came from the folders, by their names in `sys.modules`.
        self._found: set[str] = set()

    @contextlib.contextmanager
    def active(self) -> Iterator[None]:
        """Afterwards the project's modules are forgotten, so that the next load sees any edit."""
        with _loading:
            _add_finder()
            token = _current.set(self)
            try:
                yield
            finally:
                _current.reset(token)
                for name in list(sys.modules):
                    if name.partition(".")[0] in self._found:
                        del sys.modules[name]
                for folder in self._folders:
                    sys.path_importer_cache.pop(folder, None)

    def compile(self, path: str) -> CodeType:
        """Bytecode is neither read nor written, since it does not show two edits in one second."""
        tree = _AliasImports(self.name_for).visit(ast.parse(self._files.read(path), path))
        code: CodeType = compile(tree, path, "exec", dont_inherit=True)
        return code

    def name_for(self, name: str) -> str:
        """The name under which the project imports a module: an alias if the real one is taken."""
        top = name.partition(".")[0]
        if _ALIAS_PREFIX + top in self._found:
            return _ALIAS_PREFIX + name
        if top in sys.modules or top in sys.builtin_module_names:
            return name
        ours = PathFinder.find_spec(top, self._folders)
        if ours is None or ours.origin is None:
            return name
        usual = _usual_spec(top)
        return name if usual is None or usual.origin == ours.origin else _ALIAS_PREFIX + name

    def find_spec(self, name: str, path: Sequence[str] | None) -> ModuleSpec | None:
        if path is not None:
            is_ours = name.partition(".")[0] in self._found
            return self._renamed(name, PathFinder.find_spec(name, path)) if is_ours else None
        spec = PathFinder.find_spec(name.removeprefix(_ALIAS_PREFIX), self._folders)
        if spec is None:
            return None
        usual = _usual_spec(name)
        if usual is not None and (spec.origin is None or usual.origin != spec.origin):
            return None
        if usual is not None and not is_own_process() and PathFinder.find_spec(name) is not None:
            return None  # it is on `sys.path` too, so it is the application's and loads only once
        self._found.add(name)
        return self._renamed(name, spec)

    def _renamed(self, name: str, spec: ModuleSpec | None) -> ModuleSpec | None:
        """A spec with this name and our loader. One for anything but a source stays as it is."""
        if spec is None or spec.origin is None or not isinstance(spec.loader, SourceFileLoader):
            return spec
        return spec_from_file_location(
            name, spec.origin, loader=_ModuleLoader(name, spec.origin, self)
        )


class _AliasImports(ast.NodeTransformer):
    """Makes the imports that run while a file loads use the names that `name_for` gives."""

    def __init__(self, name_for: Callable[[str], str]) -> None:
        self._name_for = name_for

    def visit_FunctionDef(self, node: ast.AST) -> ast.AST:
        return node  # its body runs later, when the project's modules are forgotten

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        if node.module and not node.level:
            node.module = self._name_for(node.module)
        return node

    def visit_Import(self, node: ast.Import) -> ast.AST:
        names = []
        for each in node.names:
            name, top = self._name_for(each.name), each.name.partition(".")[0]
            if name == each.name:
                names.append(each)
                continue
            names.append(ast.alias(name, each.asname or top))
            if not each.asname:  # `import a.b` binds `a`
                names.append(ast.alias(self._name_for(top), top))
        node.names = names
        return ast.fix_missing_locations(node)


class _ModuleLoader(SourceFileLoader):
    """The loader of one of the project's modules, which always runs its source."""

    def __init__(self, name: str, path: str, imports: ProjectImports) -> None:
        super().__init__(name, path)
        self._imports = imports

    def exec_module(self, module: ModuleType) -> None:
        exec(self._imports.compile(self.path), vars(module))


class _Finder:
    """The entry in `sys.meta_path`. It finds nothing for a thread that is not loading a project."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        imports = _current.get()
        return None if imports is None else imports.find_spec(name, path)


@cache
def _add_finder() -> None:
    """It stays, because taking it out could make another thread's import skip a finder."""
    sys.meta_path.insert(0, _Finder())


def _usual_spec(name: str) -> ModuleSpec | None:
    """What `import` would find without the project's folders."""
    token = _current.set(None)
    try:
        return find_spec(name)
    finally:
        _current.reset(token)
