"""Finds the target or the copy behind one output with no search, for a server."""

from __future__ import annotations

import copy
import os
from pathlib import Path

from pysass_core.project.building.entries import SASS_SUFFIXES, BuildEntry, Plan, makers_of
from pysass_core.project.building.hashed import hash_in, plain_output
from pysass_core.project.building.rows import RowSource
from pysass_core.project.building.targets import SOURCE_SUFFIXES, plan_build, precedence
from pysass_core.project.config.table import PLACEHOLDER, Config, Row


class TargetIndex:
    """A configuration's rows of `targets`, by what they make. Each answer follows the disk."""

    def __init__(self, config: Config) -> None:
        self._config = config
        # Rows for one file, by its plain output; those with a hash, with their outputs as written.
        self._files: dict[Path, list[Row]] = {}
        self._hashed: list[tuple[str, Row]] = []
        self._sources: set[Path] = set()
        # Rows for a folder or a pattern, with the folders of their outputs.
        self._many: list[tuple[Path, Row]] = []
        for row in sorted(config.targets, key=precedence):
            try:
                output = config.output_path(row.output, row.place)
            except ValueError:
                continue
            names_file = bool(output.suffix) and not row.names_folder()
            is_one_file = row.source.suffix in SOURCE_SUFFIXES and not row.has_many()
            if not (names_file or is_one_file):
                self._many.append((output, row))
                continue
            if not names_file:
                output = output / row.source.with_suffix(".css").name
            entry = BuildEntry(row.source, output, {})
            entry.is_hashed = PLACEHOLDER in row.output
            self._files.setdefault(plain_output(entry), []).append(row)
            self._hashed += [(str(output), row)] if entry.is_hashed else []
            self._sources.add(row.source)

    def plan_for(self, css: Path) -> Plan:
        """The part of the whole plan that makes the CSS at a path, which may have any hash."""
        name = str(css)
        rows = self._files.get(css) or [
            row
            for output, row in self._hashed
            if name.startswith(output.rpartition(PLACEHOLDER)[0]) and hash_in(name, output)
        ]
        for folder, row in self._many:
            if css.is_relative_to(folder):
                rows = rows + self._narrowed(row, css.relative_to(folder))
        if not rows:
            return Plan()
        config = copy.copy(self._config)
        config.targets = rows
        return plan_build(config)

    def has_source(self, path: Path) -> bool:
        """True if a row names a stylesheet, by itself or through its folder or a pattern."""
        for _, row in self._many:
            try:
                settings = row.settings(self._config.settings)
                if RowSource(row, settings, Plan()).takes(path) and not settings.excludes(path):
                    return True
            except ValueError:
                continue
        return path in self._sources

    def _narrowed(self, row: Row, css: Path) -> list[Row]:
        """A row of its own for each file of a folder or a pattern that makes `css`."""
        try:
            settings = row.settings(self._config.settings)
            source = RowSource(row, settings, Plan())
            source.check_exists()
            home = source.on_disk(source.path)
        except ValueError:
            return [row]  # planning it gives the problem
        takes_css = "".join(source.pattern).endswith(".css")
        suffixes = (".css",) if takes_css else SASS_SUFFIXES
        rows: list[Row] = []
        for file in makers_of(css.as_posix(), str(home), suffixes):
            path = source.path / Path(file).relative_to(home)
            if source.takes(path) and not settings.excludes(path):
                rows.append(copy.copy(row))
                rows[-1].source, rows[-1].output = (
                    path,
                    f"{row.output.rstrip('/')}/{css.as_posix()}",
                )
        return rows


def has_copy_row(config: Config, output: Path) -> bool:
    """True if a row of `copy` has a file for an output, or has a mistake that may hide one."""
    for row in config.copies:
        try:
            folder = config.output_path(row.output, row.place)
            if output in (folder, folder / row.source.name):
                return True
            if output.is_relative_to(folder):
                source = RowSource(row, config.settings, Plan())
                path = source.path / output.relative_to(folder)
                if source.takes(path) and os.path.isfile(source.on_disk(path)):
                    return True
        except ValueError:
            return True
    return False
