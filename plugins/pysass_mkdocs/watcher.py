"""Has `mkdocs serve` rebuild when something changes that the stylesheets depend on.

MkDocs can watch only what exists, loses a path that is deleted and made again, and would rebuild
for every file in the folder of pyproject.toml. So it watches one file of ours, the bell, which a
thread rewrites when a file that was read differs, or one that was looked for appears.
"""

from __future__ import annotations

import threading
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from mkdocs.livereload import LiveReloadServer

from pysass_core.loading.trail import Trail, read_bytes
from pysass_core.project.building.entries import sass_files

_POLL_SECONDS = 0.25


class Inputs:
    """What one build depended on, apart from `docs_dir`, which MkDocs watches by itself."""

    def __init__(self, docs: Path) -> None:
        self._docs = docs
        self._trails: list[Trail] = []
        self._listings: dict[Path, list[Path]] = {}

    def add_files(self, paths: Iterable[Path]) -> None:
        trail = Trail()
        for path in map(str, paths):
            try:
                trail.read[path] = read_bytes(path)
            except OSError:
                trail.missing.add(path)
        self._trails.append(trail)

    def add_trail(self, trail: Trail) -> None:
        outside = Trail()
        outside.read = {path: data for path, data in trail.read.items() if self._is_ours(path)}
        outside.missing = set(filter(self._is_ours, trail.missing))
        self._trails.append(outside)

    def add_folders(self, folders: Iterable[Path]) -> None:
        """Folders in which an entry may appear or vanish."""
        self._listings.update({each: _listing(each) for each in folders if self._is_ours(each)})

    def have_changed(self) -> bool:
        return not all(trail.is_current() for trail in self._trails) or any(
            _listing(folder) != before for folder, before in self._listings.items()
        )

    def _is_ours(self, path: str | Path) -> bool:
        return not Path(path).is_relative_to(self._docs)


class Watcher:
    """Rings once for each `inputs` that changes. Every build sets new ones."""

    def __init__(self) -> None:
        self.inputs: Inputs | None = None
        self._stopped = threading.Event()

    def start(self, server: LiveReloadServer, bell: Path) -> None:
        bell.touch()
        server.watch(str(bell))
        self._stopped = threading.Event()
        threading.Thread(target=self._run, args=(server, bell), daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _run(self, server: LiveReloadServer, bell: Path) -> None:
        rung_for: Inputs | None = None
        while not self._stopped.wait(_POLL_SECONDS):
            inputs = self.inputs
            if inputs is None or inputs is rung_for or not server.observer.is_alive():
                continue
            if inputs.have_changed():
                # The file grows, so that the change shows even where its time is kept coarsely.
                with suppress(OSError), bell.open("ab") as file:
                    file.write(b".")
                    rung_for = inputs


def _listing(folder: Path) -> list[Path]:
    return sass_files(folder, lambda _: False, [])
