"""Folders outside a project that matter to it: the user's caches, and installed packages."""

from __future__ import annotations

import os
import sys
from pathlib import Path

_PYTHON_HOMES = ("site-packages", "dist-packages")


def user_cache() -> Path:
    """Our folder among the user's caches, which all projects share."""
    caches = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(caches):
        caches = os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")
        if sys.platform == "win32":
            caches = os.environ.get("LOCALAPPDATA") or caches
    return Path(os.path.abspath(caches), "pysass")


def is_installed(path: str | os.PathLike[str]) -> bool:
    """True if a file or folder lies where pip installs packages."""
    return installed_path(path) is not None


def installed_path(path: str | os.PathLike[str]) -> Path | None:
    """The path of a file from the folder that pip installed it into; None if pip did not."""
    home = next((each for each in Path(path).parents if each.name in _PYTHON_HOMES), None)
    return None if home is None else Path(path).relative_to(home)


def package_folder(path: str | os.PathLike[str]) -> Path | None:
    """The folder of the innermost package, from pip or npm, that is or holds a path."""
    for folder in (Path(path), *Path(path).parents):
        home = folder.parent.parent if folder.parent.name.startswith("@") else folder.parent
        if home.name in ("node_modules", *_PYTHON_HOMES):
            return folder
    return None
