"""The files that a row of `targets` or `copy` names: one file, a folder or a pattern."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import Path

from pysass_core.loading.dependencies import Dependencies
from pysass_core.project.building.entries import Plan, sass_files, shown
from pysass_core.project.config.settings import Settings, matches
from pysass_core.project.config.table import Row
from pysass_core.source.errors import SassError
from pysass_core.source.messages import did_you_mean


class RowSource:
    """The left side of a row. This and its methods raise `ValueError` with a message.

    `path` is the file or folder, or the folder where a pattern starts. `pattern` has the rest, name
    by name. In a package of `[tool.pysass.npm]`, `path` is in a node_modules that need not exist.
    """

    def __init__(self, row: Row, settings: Settings, plan: Plan) -> None:
        self._plan = plan
        self._row = row
        self._settings = settings
        self.written = row.place.keys[-1]
        self.dependencies = Dependencies()  # tells which package was fetched
        self.path, self.pattern = row.source, list[str]()
        for path in (*reversed(row.source.parents), row.source):
            # A file with that very name wins.
            if re.search(r"[*?]|\[.+\]", path.name) and not os.path.lexists(self.on_disk(path)):
                self.path = path.parent
                self.pattern = list(row.source.relative_to(self.path).parts)
                break
        if self.pattern and not re.search(r"[/\\]", self.written):
            self.pattern.insert(0, "**")  # as in `exclude`, a lone name matches at any depth

    def on_disk(self, path: Path) -> Path:
        """Where a path really leads. This fetches its npm package, if it has one."""
        package = self._settings.npm_package_of(path)
        if package is None:
            return path
        from pysass_core.project.npm.fetching import fetch_one

        name, inner = package
        try:
            return Path(fetch_one(name, self._settings.options, self.dependencies), inner)
        except SassError as error:
            self._plan.lacks_package = True
            raise ValueError(error.message) from None

    def has_many(self) -> bool:
        """Whether it is a folder or a pattern."""
        return bool(self.pattern) or os.path.isdir(self.on_disk(self.path))

    def takes(self, path: Path) -> bool:
        """Whether a search of the folder or pattern would find a file, if it were there."""
        if not path.is_relative_to(self.path):
            return False
        return matches(self.pattern, path.relative_to(self.path).parts)

    def search(
        self, suffixes: tuple[str, ...], skips: Callable[[Path], bool] = lambda _: False
    ) -> list[Path]:
        """The files of the folder or pattern, but for hidden ones and those that it `skips`."""
        home = self.on_disk(self.path)
        if self._settings.npm_package_of(self.path) is None:
            self._plan.folders.append(home)
        depth, is_fetched = len(home.parts), home != self.path

        def named(path: Path) -> Path:
            return self.path.joinpath(*path.parts[depth:]) if is_fetched else path

        def is_fruitless(folder: Path) -> bool:
            parts = folder.parts[depth:]
            start = self.pattern[: len(parts)]
            return skips(named(folder)) or not ("**" in start or matches(start, parts))

        files = (
            sass_files(home, is_fruitless, self._plan.problems, suffixes) if home.is_dir() else []
        )
        taken = [named(path) for path in files if matches(self.pattern, path.parts[depth:])]
        return [path for path in taken if not skips(path)]

    def check_exists(self) -> None:
        real = self.on_disk(self.path)
        if not os.path.exists(real):
            self._plan.folders.append(self.path.parent)
            hint = self.braces_hint() or self._npm_hint() or _nearest_path(real)
            hint = hint or " Correct the path."
            kind = "folder" if self.pattern else "source"
            raise ValueError(f"The {kind} {shown(self.path)} does not exist.{hint}")

    def braces_hint(self) -> str:
        """For a row that matches nothing, since it is written as for a shell or a Node tool."""
        has_choices = re.search(r"\{.*,.*\}", self.written)
        return " A pattern has no {a,b}: write a row for each choice." if has_choices else ""

    def _npm_hint(self) -> str:
        """For a package's file that is named as in `@use`, or whose package nothing has fetched."""
        settings, place = self._settings, self._row.place
        if settings.npm_package_of(self.path):
            return ""
        path = "node_modules/" + self.written.removeprefix("pkg:").removeprefix("~")
        if settings.npm_package_of(place.resolve(path)):
            return f' Did you mean "{path}"?'
        if self.written.startswith("node_modules/"):
            if not os.path.exists(place.resolve("node_modules")):
                return " To have its package fetched, name that in [tool.pysass.npm]."
        return ""


def _nearest_path(path: Path) -> str:
    """Suggests a spelling for the first part of a path that does not exist."""
    missing = path
    while not os.path.exists(missing.parent) and missing.parent != missing:
        missing = missing.parent
    try:
        names = os.listdir(missing.parent)
    except OSError:
        return ""
    return did_you_mean(missing.name, names, '"{}"')
