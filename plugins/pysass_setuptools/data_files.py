"""Outputs that setuptools is to install as `data-files`, outside any package."""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from setuptools import Distribution
from setuptools.command.egg_info import translate_pattern

from pysass_core.plugin import write_file


class DataFiles:
    """The `data-files` of a project, as folders of the project and where each is installed.

    setuptools lists files before any is compiled. So a folder counts as data if a file or a pattern
    in it is listed, and outputs go where that one goes. In a package, only what is listed is data.
    """

    def __init__(
        self, dist: Distribution, document: dict[str, Any], root: Path, packages: Collection[Path]
    ) -> None:
        self._packages = set(packages)
        self._listed: list[tuple[re.Pattern[str], str]] = []
        self._dist: Any = dist
        self._root = root
        self._homes: dict[Path, set[str]] = {}
        for target, files in [*self._rows(), *self._patterns(document)]:
            for file in files:
                path = self._absolute(file)
                name = os.path.normpath(file)
                self._listed.append((translate_pattern(name), target))  # type: ignore[no-untyped-call]
                fixed = self._absolute(re.sub(r"[^/]*[*?].*", "", file))
                home = fixed if fixed != path else path.parent
                # Of the project's own folder, only the very file is meant.
                home = path if home == root else home
                if root in home.parents:
                    self._homes.setdefault(home, set()).add(target)

    def places(self) -> list[Path]:
        return list(self._homes)

    def apply(self, changes: Mapping[str, bytes | None], scratch: Path) -> None:
        """Takes the changed files off setuptools' list, and lists new copies in `scratch`."""
        paths = {self._absolute(name): content for name, content in changes.items()}
        paths = {path: paths[path] for path in paths if self._targets(path)}
        if not paths:
            return
        # A pattern also matches a folder that a build made for them, which cannot be installed.
        ours = {*paths, *(folder for path in paths for folder in path.parents)}
        rows = [
            (target, [file for file in files if self._absolute(file) not in ours])
            for target, files in self._rows()
        ]
        for path, content in paths.items():
            if content is not None:
                copy = scratch / path.relative_to(self._root)
                write_file(copy, content)
                # egg_info refuses an absolute path.
                name = os.path.relpath(copy) if copy.is_relative_to(Path.cwd()) else str(copy)
                rows += [(target, [name]) for target in self._targets(path)]
        self._dist.data_files[:] = rows  # install_data may hold this very list

    def _targets(self, path: Path) -> list[str]:
        """The folders in which a file of the project is installed."""
        names = (str(path), str(path.relative_to(self._root)))
        listed = {target for pattern, target in self._listed if any(map(pattern.match, names))}
        home = next((each for each in path.parents if each in self._homes), None)
        if listed or home is None or not self._packages.isdisjoint(path.parents):
            return sorted(listed)
        inner = path.relative_to(home).parts[:-1]
        return [posixpath.join(target, *inner) for target in sorted(self._homes[home])]

    def _rows(self) -> Iterator[tuple[str, list[str]]]:
        for row in self._dist.data_files or []:
            target, files = ("", [row]) if isinstance(row, str | os.PathLike) else row
            yield os.fspath(target), [Path(file).as_posix() for file in files]

    def _patterns(self, document: dict[str, Any]) -> list[tuple[str, list[str]]]:
        """The rows as written, since a pattern that matches nothing yet leaves no other trace."""
        rows = list(document.get("tool", {}).get("setuptools", {}).get("data-files", {}).items())
        for target, (_, text) in self._dist.get_option_dict("options.data_files").items():
            rows.append((target, [each.strip() for each in re.split(r"[,\n]", text) if each]))
        return rows

    def _absolute(self, name: str) -> Path:
        return Path(os.path.abspath(self._root / name))
