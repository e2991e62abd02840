"""Changes which files go into the archive that Hatchling is about to build."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pysass_core.plugin import shown_path, write_file


class Selection:
    """The list of files for one archive.

    New content waits in `scratch`, not in the source tree, and is force-included from there.

    The project's own force-include may take a file of ours, by name or with its folder, and that
    file may be stale or absent. Hatchling would ship both, or stop.
    """

    def __init__(self, config: Any, build_data: dict[str, Any], scratch: Path) -> None:
        self._config = config
        self._root = Path(os.path.abspath(config.root))
        self._scratch = scratch
        self._shared: dict[str, str] = build_data.get("shared_data", {})
        self._added: dict[str, str] = build_data["force_include"]
        # The project's rows, and those of earlier hooks: (table, key, source, target).
        self._rows = [
            (table, key, Path(os.path.abspath(self._root / key)), target)
            for table in (config.force_include, self._added)
            for key, target in table.items()
        ]

    def files(self) -> set[str]:
        """What would be in the archive without us, by paths from the project's root."""
        builder = self._config.builder
        paths = [Path(file.path) for file in builder.recurse_selected_project_files()]
        for _, _, source, _ in self._rows:
            paths += source.rglob("*") if source.is_dir() else [source]
        inside = [path for path in paths if path.is_relative_to(self._root)]
        return {path.relative_to(self._root).as_posix() for path in inside}

    def change(self, name: str, content: bytes | None, *, is_selected: bool) -> None:
        """Ships `content` wherever the project's file `name` would go, or else nothing.

        Unless it `is_selected`, only force-include takes the file.
        """
        path = self._root / name
        # Hatchling moves a file that is force-included by name, and copies one in a folder.
        is_moved = any(path == source for _, _, source, _ in self._rows)
        targets = [name] if is_selected and not is_moved else []
        for table, key, source, target in self._rows:
            if path.is_relative_to(source):
                targets.append(str(Path(target, path.relative_to(source))))
                if path == source or not source.exists():
                    table.pop(key, None)
        self._config.build_reserved_paths.update(map(self._place, [name, *targets]))
        if content is not None:
            for target in targets:
                self._add(target, content)

    def change_shared_data(self, changes: Mapping[str, bytes | None]) -> None:
        """Makes these changes also in what shared-data takes.

        Hatchling cannot leave out one file of such a folder. So the folder's row gives way to a row
        for each of its files, from a copy, since a file can have only one row.
        """
        rows = self._config.shared_data
        given = [(table, key, table[key]) for table in (rows, self._shared) for key in table]
        for number, (table, key, target) in enumerate(given):
            source = Path(os.path.abspath(self._root / key))
            paths = {self._root / name: changes[name] for name in changes}
            ours = {path: paths[path] for path in paths if path.is_relative_to(source)}
            if not ours:
                continue
            taken = self._config.builder.recurse_explicit_files({str(source): target})
            for path in sorted({Path(file.path) for file in taken} | ours.keys()):
                copy = self._scratch / f".shared-{number}" / path.relative_to(self._root)
                if path not in ours:
                    copy.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy2(path, copy)
                elif (content := ours[path]) is not None:
                    write_file(copy, content)
                else:
                    continue
                rows[str(copy)] = str(Path(target, path.relative_to(source)))
            del table[key]

    def _add(self, name: str, content: bytes) -> None:
        place = self._place(name)
        for table, key, source, target in self._rows:
            if key in table and not source.is_dir() and self._place(target) == place:
                del table[key]
                self._config.builder.app.display_warning(
                    f"force-include puts {shown_path(source)} at {Path(place).as_posix()}, which "
                    "is compiled from Sass. The compiled file is shipped, so remove that row."
                )
        copy = self._scratch / place
        write_file(copy, content)
        self._added[str(copy)] = os.path.normpath(name)

    def _place(self, name: str) -> str:
        """The path in the archive for one in the project, or for a target of force-include."""
        return str(self._config.get_distribution_path(os.path.normpath(name)))
