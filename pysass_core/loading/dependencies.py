"""The record of what a compilation depended on, for the build cache and the watchers."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


class Dependencies:
    """The files and other facts that one compilation's result depends on.

    Compiling again gives the same result while `read`, `missing` and `listed` stay true.

    All paths are absolute.
    """

    def __init__(self) -> None:
        # Every file that was read, package.json files too, with exactly the bytes that were read.
        self.read: dict[str, bytes] = {}
        # Files that were looked for and were absent or unreadable. Their folders may not exist.
        # One that ends with a separator is a whole folder.
        self.missing: set[str] = set()
        # Folders that the project's Python has listed, with what `visible_names` gave.
        self.listed: dict[str, list[str]] = {}
        # The files of `read` that are stylesheets, in the order of loading.
        self.stylesheets: list[str] = []
        # Of `read`, the files that `bundle` found for URLs: those to copy, by the name that each
        # gets beside the CSS, and those that will be at their address as they are.
        self.copies: dict[str, str] = {}
        self.neighbours: set[str] = set()
        # Python package -> its folders, as `packages.python_package_folders` gave them. Another
        # environment may answer differently though no file has changed.
        self.packages: dict[str, list[str]] = {}
        # Package of `[tool.pysass.npm]` -> the folder that it was found in.
        self.fetched: dict[str, str] = {}
        # What was asked of the project's Python, which only asking again can check: see
        # `project/python/calls.py`.
        self.calls: list[object] = []

    def is_current(self) -> bool:
        """Whether the file system still agrees with the record."""
        return next(self.changes(), None) is None

    def changes(self) -> Iterator[str]:
        """The paths at which it does not."""
        for path, data in self.read.items():
            try:
                is_same = read_bytes(path) == data
            except OSError:
                is_same = False
            if not is_same:
                yield path
        for path in self.missing:
            if path.endswith(os.sep):
                if os.path.isdir(path):
                    yield path
            elif os.path.isfile(path) and os.access(path, os.R_OK):
                yield path
        for path, names in self.listed.items():
            if visible_names(path) != names:
                yield path


def visible_names(folder: str) -> list[str]:
    """What a folder holds, apart from the scratch files of editors and of Python."""
    try:
        names = os.listdir(folder)
    except OSError:
        return []
    return sorted([name for name in names if name[0] != "." and name != "__pycache__"])


def read_bytes(path: str) -> bytes:
    with open(path, "rb", buffering=0) as file:
        return file.readall()
