"""Waits for the files behind a build to change, through watchfiles or by polling.

Events only say when to look. Whether anything needs building is the caller's question, asked of
content, so that saves by rename, touched files and our own outputs need no special cases.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Generator, Iterable
from pathlib import Path

from pysass_core.loading.trail import Trail
from pysass_core.project.building.entries import sass_files

_POLL_SECONDS = 0.2
# An editor may save in several steps, and a checkout changes many files.
_SETTLE_SECONDS = 0.04
# Some file systems keep times this coarsely, and so may hide a second change.
_CLOCK_TICK_SECONDS = 2.0


class Watched:
    """What a build depends on: `files` by content, `folders` by the names in them."""

    def __init__(self) -> None:
        self.files: set[str] = set()
        self.folders: set[str] = set()

    def add_trail(self, trail: Trail) -> None:
        self.add_files(trail.read)
        self.folders.update(os.path.dirname(path) for path in trail.missing)

    def add_files(self, paths: Iterable[str | os.PathLike[str]]) -> None:
        for path in paths:
            # Saving through a symbolic link raises an event only in the folder of its target.
            self.files.update((os.path.abspath(path), os.path.realpath(path)))

    def add_tree(self, folder: str | os.PathLike[str]) -> None:
        """A folder in which, at any depth, a new entry may appear."""
        self.folders.update(map(os.path.abspath, folders_under(Path(folder))))

    def existing_folders(self) -> set[str]:
        """For a folder that does not exist, the one in which it would start to appear."""
        existing = set()
        for folder in self.folders | {os.path.dirname(path) for path in self.files}:
            while not os.path.isdir(folder) and os.path.dirname(folder) != folder:
                folder = os.path.dirname(folder)
            existing.add(folder)
        return existing


def folders_under(folder: Path) -> list[Path]:
    """A folder, and those below it in which entries are looked for."""
    folders = [folder]

    def note(inner: Path) -> bool:
        folders.append(inner)
        return False

    sass_files(folder, note, [])
    return folders


def wait_until(is_stale: Callable[[], bool], survey: Callable[[], Watched], poll: bool) -> None:
    """Returns once `is_stale`, which is asked whenever something in the `survey` has changed."""
    while True:
        watched = survey()
        folders = watched.existing_folders()
        signals = _polls(watched.files | folders) if poll else _events(watched.files, folders)
        for _ in signals:
            if is_stale():
                signals.close()
                time.sleep(_SETTLE_SECONDS)
                return
            if survey().existing_folders() != folders:
                signals.close()


def _events(files: set[str], folders: set[str]) -> Generator[None, None, None]:
    try:
        import watchfiles

        batches = watchfiles.watch(
            *folders,
            watch_filter=None,
            recursive=False,
            debounce=400,
            step=20,
            rust_timeout=100,
            yield_on_timeout=True,
        )
        for number, batch in enumerate(batches):
            # The first look covers what changed between reading the files and watching them.
            if batch or number == 0:
                yield
    except (ImportError, OSError, RuntimeError):  # not installed, or the system has no watches left
        yield from _polls(files | folders)


def _polls(paths: set[str]) -> Generator[None, None, None]:
    before: list[tuple[float, float, int, int]] | None = None
    unsettled = False
    while True:
        now = time.time()
        stamps = [_stamp(path) for path in paths]
        if stamps != before or unsettled:
            yield
        before = stamps
        unsettled = any(abs(now - stamp[0]) < _CLOCK_TICK_SECONDS for stamp in stamps)
        time.sleep(_POLL_SECONDS)


def _stamp(path: str) -> tuple[float, float, int, int]:
    try:
        status = os.stat(path)
    except OSError:
        return (0.0, 0.0, 0, 0)
    return (status.st_mtime, status.st_ctime, status.st_size, status.st_ino)
