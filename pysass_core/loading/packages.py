"""URLs that name a package: `pkg:name/path`, `~name/path`, and plain `name/path`."""

from __future__ import annotations

import os
import posixpath
import sys

from pysass_core.loading.files import Files
from pysass_core.source.errors import ScriptError
from pysass_core.source.urls import path_in, scheme_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.loading.node_modules import NodePackage


class PackageUrl:
    """A URL as a file in `folder` means it, once it has led to nothing else.

    `pkg:` and `~` name an installed Python package or an npm package. A plain name is only ever
    one of the packages that the project has fetched.
    """

    def __init__(self, url: str, folder: str, load_paths: list[str], files: Files) -> None:
        self.prefix = "pkg:" if scheme_of(url) == "pkg" else "~" if url.startswith("~") else ""
        rest = url[len(self.prefix) :]
        if self.prefix == "pkg:" and (not rest or rest[0] == "/" or "?" in rest or "#" in rest):
            raise ScriptError(
                f'"{url}" is not a valid pkg: URL. Write "pkg:package" or "pkg:package/path", '
                "with no host, query or fragment."
            )
        self._spec = rest.partition("#")[0].partition("?")[0].replace("\\", "/")
        segments = posixpath.normpath(self._spec).split("/")
        count = 2 if rest.startswith("@") else 1
        # The name and the path as npm reads them. The name is "" if it cannot be a package's.
        self.name, self._inner = "/".join(segments[:count]), "/".join(segments[count:])
        if self.name.startswith(".") or "%" in self.name or len(segments) < count:
            self.name = ""
        self.folder = folder
        self._load_paths = load_paths
        self._files = files

    def stylesheet(self, for_import: bool) -> str:
        """The stylesheet for a load rule, or ""."""
        files = self._files
        first, last = self._python_paths()
        found = _first_stylesheet(first, files, for_import)
        package = None if found else self._node_package()
        if package is None:
            return found or _first_stylesheet(last, files, for_import)
        if self.prefix == "pkg:":
            return package.stylesheet(self._inner, for_import)
        if not self.prefix and self._inner:  # as with node_modules for a load path
            found = files.find(path_in(package.root, self._inner), for_import)
        return found or package.bundlers_stylesheet(self._inner, for_import)

    def file(self) -> str:
        """The file, of any kind, for a URL in plain CSS, or ""."""
        first, last = self._python_paths()
        found = [path for path in first if self._files.exists(path)]
        package = None if found else self._node_package()
        if package is not None:
            return package.file(self._inner)
        found = found or [path for path in last if self._files.exists(path)]
        return found[0] if found else ""

    def has_package(self) -> bool:
        first, last = self._python_paths()
        return bool(first or last) or self._node_package() is not None

    def _python_paths(self) -> tuple[list[str], list[str]]:
        """The paths in a Python package to try before npm's packages, and those to try after."""
        if not self.prefix or self.name in self._files.fetched:
            return [], []
        name, _, inner = self._spec.partition("/")
        roots = self._files.dependencies.packages[name] = python_package_folders(name)
        paths = [path_in(root, inner) for root in roots]
        # To Python, any folder in the working one may be a namespace package. That is seldom meant.
        stray = os.path.abspath(name)
        if roots == [stray] and not self._files.exists(os.path.join(stray, "__init__.py")):
            return [], paths
        return paths, []

    def _node_package(self) -> NodePackage | None:
        if not self.name or not (self.prefix or self.name in self._files.fetched):
            return None
        from pysass_core.loading.node_modules import find_node_package, node_package_in

        package = find_node_package(self.name, self.folder, self._files)
        # A project whose node_modules lies elsewhere has made it a load path.
        for folder in self._load_paths if self.prefix == "~" else []:
            package = package or node_package_in(folder, self.name, self._files)
        return package


def _first_stylesheet(paths: list[str], files: Files, for_import: bool) -> str:
    for path in paths:
        found = files.find(path, for_import)
        if found:
            return found
    return ""


def python_package_folders(name: str) -> list[str]:
    """The folders of an importable package, found without running any of its code.

    A namespace package may have several. The name may be dotted, and have `-` for `_`.
    """
    top, *inner = name.replace("-", "_").split(".")
    if not all(map(str.isidentifier, [top] + inner)):
        return []
    # `importlib.util.find_spec` would do, but imports the parents of a dotted name.
    for finder in sys.meta_path:
        find_spec = getattr(finder, "find_spec", None)
        # The finder that setuptools installs for distutils imports it when asked.
        spec = find_spec(top, None) if find_spec and top != "distutils" else None
        if spec is not None:
            roots = [os.path.abspath(root) for root in spec.submodule_search_locations or ()]
            # `sys.path` may name a folder twice, as "" and in full.
            folders = [os.path.join(root, *inner) for root in dict.fromkeys(roots)]
            return [folder for folder in folders if os.path.isdir(folder)]
    return []
