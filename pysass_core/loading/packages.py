"""`pkg:` URLs: stylesheets in an installed Python package, or else in node_modules."""

from __future__ import annotations

import os
import sys

from pysass_core.loading.files import Files
from pysass_core.source.errors import ScriptError
from pysass_core.source.urls import path_in


def find_in_package(url: str, folder: str, files: Files, for_import: bool) -> str:
    """The file for a `pkg:` URL that is loaded from `folder`, or "" if the package lacks it."""
    rest = url[4:]
    if not rest or rest.startswith("/") or "?" in rest or "#" in rest:
        raise ScriptError(
            f'"{url}" is not a valid pkg: URL. Write "pkg:package" or "pkg:package/path", '
            "with no host, query or fragment."
        )
    name, _, inner = rest.partition("/")
    roots = python_package_folders(name)
    files.trail.packages[name] = roots
    # To Python, any folder in the working one may be a namespace package. That is seldom meant.
    stray = os.path.abspath(name)
    is_stray = roots == [stray] and not files.exists(os.path.join(stray, "__init__.py"))
    found = "" if is_stray else _find_in(roots, inner, files, for_import)
    if found:
        return found
    from pysass_core.loading.node_modules import find_in_node_modules

    in_node = find_in_node_modules(rest, folder, files, for_import)
    if in_node is None and is_stray:
        return _find_in(roots, inner, files, for_import)
    if in_node is None and not roots:
        name = "/".join(rest.split("/")[: 2 if rest.startswith("@") else 1])
        raise ScriptError(
            f'Can\'t find the stylesheet "{url}": "{name}" is neither an installed Python package '
            f"nor in a node_modules folder at or above {folder}."
        )
    return in_node or ""


def _find_in(roots: list[str], inner: str, files: Files, for_import: bool) -> str:
    for root in roots:
        found = files.find(path_in(root, inner), for_import)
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
            folders = [os.path.join(root, *inner) for root in roots]
            return [folder for folder in folders if os.path.isdir(folder)]
    return []
