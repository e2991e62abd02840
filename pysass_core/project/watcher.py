"""Waits for the files behind a build to change, for `--watch` and for development servers.

Events and timestamps only say when to look. Whether anything needs building is the caller's
question, asked of content, so that saves by rename and our own outputs need no special cases.
"""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable, Generator, Iterable
from pathlib import Path
from typing import Final, TypeVar

from pysass_core.project.building.entries import sass_files
from pysass_core.project.building.freshness import FileSnapshot

_Result = TypeVar("_Result")

# Polling pauses for many times as long as a look takes, so a large project keeps no core busy.
_PAUSE_PER_LOOK = 15
_SHORTEST_PAUSE_SECONDS = 0.04
# Also with events, since the system's watch on a folder is lost when that folder is replaced.
_LONGEST_PAUSE_SECONDS = 0.5
_EVENT_STEP_MILLISECONDS = 5
# An editor may save in several steps, and a checkout changes many files.
_SETTLE_SECONDS = 0.04
_MOST_SETTLE_SECONDS = 1.0
# Places in a stamp of a `FileSnapshot`.
_SIZE: Final = 2
_INODE: Final = 3


class Watcher:
    """A wait for the moment at which `is_stale()` is true. It serves one thread at a time.

    `is_stale` is asked when any of `paths()` may have changed, and otherwise every two seconds.
    A folder among the paths stands for the names in it. With `events`, watchfiles ends the pause
    between two looks, if it is installed; a folder that may not exist then ends with a separator.
    """

    def __init__(
        self,
        is_stale: Callable[[], bool],
        paths: Callable[[], Iterable[str | os.PathLike[str]]],
        *,
        events: bool = False,
    ) -> None:
        self._is_stale = is_stale
        self._list_paths = paths
        self._events = _Events() if events else None
        self._paths: set[str] = set()
        # How the paths stood when `is_stale` was last false.
        self._checked: FileSnapshot | None = None

    def wait(self, seconds: float = math.inf) -> bool:
        """Returns True as soon as `is_stale()` is, or False after `seconds`."""
        deadline = time.monotonic() + seconds
        self._update_paths()
        while True:
            start = time.monotonic()
            if self._look():
                return True
            end = time.monotonic()
            if end >= deadline:
                return False
            if self._events is None or not self._events.wait():
                pause = max((end - start) * _PAUSE_PER_LOOK, _SHORTEST_PAUSE_SECONDS)
                time.sleep(min(pause, _LONGEST_PAUSE_SECONDS))

    def settled(self, work: Callable[[], _Result]) -> _Result:
        """The result of `work`, which runs again if a file changes within moments of its start.

        So the work is done while the editor gets its time to finish a save. It should only
        compile: the caller then writes or shows the result.
        """
        give_up = time.monotonic() + _MOST_SETTLE_SECONDS
        files = [path for path in self._paths if not os.path.isdir(path)]
        if self._is_mid_save(files):
            time.sleep(_SETTLE_SECONDS)  # compiling now would discard state that is worth resuming
        now = FileSnapshot(files).by_path
        while True:
            quiet_at = time.monotonic() + _SETTLE_SECONDS
            result = work()
            time.sleep(max(quiet_at - time.monotonic(), 0))
            before, now = now, FileSnapshot(files).by_path
            if now == before or time.monotonic() > give_up:
                return result

    def close(self) -> None:
        """Gives back the system's watches, which only a watcher with `events` has."""
        if self._events is not None:
            self._events.follow({})

    def _look(self) -> bool:
        checked, now = self._checked, FileSnapshot(self._paths)
        if checked is not None and now.unchanged_since(checked):
            return False
        if self._is_stale():
            return True
        self._checked = now
        if checked is not None and checked.by_path != now.by_path:
            self._update_paths()
        return False

    def _update_paths(self) -> None:
        self._paths = {os.fspath(path) for path in self._list_paths()}
        if self._events is not None:
            self._events.follow(_folders_with_events(self._paths))

    def _is_mid_save(self, files: list[str]) -> bool:
        """True if a file has just been emptied or removed, as an editor does before it writes."""
        before = self._checked.by_path if self._checked else {}
        now = FileSnapshot(path for path in files if path in before).by_path
        return any(before[path][_SIZE] and not now[path][_SIZE] for path in now)


class _Events:
    """The system's events for some folders, through watchfiles."""

    def __init__(self) -> None:
        self._folders: dict[str, int] = {}
        self._batches: Generator[object, None, None] | None = None

    def follow(self, folders: dict[str, int]) -> None:
        if folders != self._folders:
            if self._batches is not None:
                self._batches.close()
            self._folders, self._batches = folders, _batches(folders) if folders else None

    def wait(self) -> bool:
        """Waits for an event, or for the longest pause. False if no events can be had."""
        return self._batches is not None and next(self._batches, None) is not None


def _batches(folders: Iterable[str]) -> Generator[object, None, None]:
    try:
        import watchfiles

        yield from watchfiles.watch(
            *folders,
            watch_filter=None,
            recursive=False,
            debounce=int(_SETTLE_SECONDS * 1000),
            step=_EVENT_STEP_MILLISECONDS,
            rust_timeout=int(_LONGEST_PAUSE_SECONDS * 1000),
            yield_on_timeout=True,
        )
    except (ImportError, OSError, RuntimeError, ValueError):
        pass  # not installed, no watches left, or a folder that is gone or has no Unicode name


def _folders_with_events(paths: Iterable[str]) -> dict[str, int]:
    """The folders whose events matter, each with a number that tells it from a successor."""
    folders: set[str] = set()
    for path in paths:
        if os.path.isfile(path):
            # Saving through a symbolic link raises an event only in the folder of its target.
            folders.add(os.path.dirname(os.path.realpath(path)))
        elif path.endswith(os.sep) or os.path.isdir(path):
            folders.add(nearest_folder(os.path.normpath(path)))
    return {folder: stamp[_INODE] for folder, stamp in FileSnapshot(folders).by_path.items()}


def nearest_folder(path: str) -> str:
    """A folder, or if it does not exist the one in which it would start to appear."""
    while not os.path.isdir(path) and os.path.dirname(path) != path:
        path = os.path.dirname(path)
    return path


def folders_under(folder: Path) -> list[Path]:
    """A folder and those under it in which a new entry may appear."""
    folders = [folder]

    def note(inner: Path) -> bool:
        folders.append(inner)
        return False

    sass_files(folder, note, [])
    return folders
