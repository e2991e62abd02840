"""Waits for the files behind a build to change, through watchfiles or by polling.

Events only say when to look, and we look now and then without one, since the system's watch on a
folder is lost when that folder is replaced. Whether anything needs building is the caller's
question, asked of content, so that saves by rename and our own outputs need no special cases.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from pathlib import Path

from pysass_core.loading.dependencies import Dependencies
from pysass_core.project.building.entries import sass_files
from pysass_core.project.building.freshness import FileSnapshot, searched_folders

_POLL_SECONDS = 0.2
_SECONDS_WITHOUT_EVENTS = 0.5
# An editor may save in several steps, and a checkout changes many files.
_SETTLE_SECONDS = 0.04
_MOST_SETTLINGS = 25


class Watched:
    """What a build depends on: `files` by content, `folders` by the names in them."""

    def __init__(self) -> None:
        self.files: set[str] = set()
        self.folders: set[str] = set()

    def add_dependencies(self, dependencies: Dependencies) -> None:
        self.files.update(dependencies.read)
        self.folders |= searched_folders(dependencies)

    def add_tree(self, folder: Path) -> None:
        """A folder in which, at any depth, a new entry may appear."""

        def note(inner: Path) -> bool:
            self.folders.add(str(inner))
            return False

        self.folders.add(str(folder))
        sass_files(folder, note, [])

    def stamps(self) -> FileSnapshot:
        return FileSnapshot(self.files | self.folders)

    def places(self) -> dict[str, int]:
        """The folders whose events matter, each with a number that tells it from a successor."""
        # Saving through a symbolic link raises an event only in the folder of its target.
        files = [os.path.realpath(path) for path in self.files if os.path.isfile(path)]
        folders = {*map(nearest_folder, self.folders), *map(os.path.dirname, files)}
        return {folder: stamp[-1] for folder, stamp in FileSnapshot(folders).by_path.items()}


def nearest_folder(path: str) -> str:
    """A folder, or if it does not exist the one in which it would start to appear."""
    while not os.path.isdir(path) and os.path.dirname(path) != path:
        path = os.path.dirname(path)
    return path


def wait_until(is_stale: Callable[[], bool], survey: Callable[[], Watched], poll: bool) -> None:
    """Returns once `is_stale`, which is asked whenever the `survey` may have changed."""
    watched = survey()
    checked: FileSnapshot | None = None
    while True:
        places = {} if poll else watched.places()
        with closing(_events(places) if places else _ticks()) as moments:
            for _ in moments:
                now = watched.stamps()
                if checked is not None and now.unchanged_since(checked):
                    continue
                if is_stale():
                    _settle(watched)
                    return
                has_moved = checked is None or checked.by_path != now.by_path
                checked = now
                if has_moved:
                    watched = survey()
                    if not poll and watched.places() != places:
                        break


def _settle(watched: Watched) -> None:
    for _ in range(_MOST_SETTLINGS):
        before = watched.stamps()
        time.sleep(_SETTLE_SECONDS)
        if watched.stamps().by_path == before.by_path:
            return


def _events(folders: Iterable[str]) -> Generator[object, None, None]:
    yield None  # for what changed during the build
    try:
        import watchfiles

        yield from watchfiles.watch(
            *folders,
            watch_filter=None,
            recursive=False,
            debounce=400,
            step=20,
            rust_timeout=int(_SECONDS_WITHOUT_EVENTS * 1000),
            yield_on_timeout=True,
        )
    except (ImportError, OSError, RuntimeError, ValueError):
        pass  # not installed, no watches left, or a folder that is gone or has no Unicode name
    yield from _ticks()


def _ticks() -> Generator[object, None, None]:
    while True:
        yield None
        time.sleep(_POLL_SECONDS)
