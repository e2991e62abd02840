"""Tells whether the files behind a result have changed: by content, and cheaply by `stat`."""

from __future__ import annotations

import os
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Final

    from pysass_core.loading.dependencies import Dependencies

# Some file systems keep times this coarsely, and so may hide a second change.
_CLOCK_TICK_SECONDS: Final = 2.0
# Some changes show in no stamp, as when a dead link gets its target. They go unseen no longer.
_TRUSTED_SECONDS: Final = 2.0


class FileSnapshot:
    """The times, sizes and identities of some files and folders, as they are now."""

    def __init__(self, paths: Iterable[str]) -> None:
        self._taken = time.time()
        self.by_path = {path: _stamp(path) for path in paths}

    def unchanged_since(self, earlier: FileSnapshot) -> bool:
        """True if no file has changed between the two snapshots. False if that is in doubt."""
        age = self._taken - earlier._taken
        if self.by_path != earlier.by_path or not 0 <= age < _TRUSTED_SECONDS:
            return False
        times = [moment for stamp in self.by_path.values() for moment in stamp[:2]]
        return all(abs(earlier._taken - moment) >= _CLOCK_TICK_SECONDS for moment in times)


def _stamp(path: str) -> tuple[float, float, int, int]:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return (0.0, 0.0, 0, 0)
    return (status.st_mtime, status.st_ctime, status.st_size, status.st_ino)


class Freshness:
    """A repeatable check that a result's files are unchanged. Threads may share it."""

    def __init__(self, dependencies: Dependencies) -> None:
        self._dependencies = dependencies
        self._paths = {*dependencies.read, *searched_folders(dependencies)}
        self._checked: FileSnapshot | None = None

    def holds(self) -> bool:
        if not has_same_packages(self._dependencies):
            return False
        checked, now = self._checked, FileSnapshot(self._paths)
        if checked is not None and now.unchanged_since(checked):
            return True
        if not self._dependencies.is_current():
            return False
        self._checked = now
        return True


def searched_folders(dependencies: Dependencies) -> set[str]:
    """Where a new file could change the result."""
    # There are about ten missing paths for each file that was loaded, and few folders.
    folders = {path[: path.rfind(os.sep) + 1] for path in dependencies.missing}
    return {os.path.dirname(folder) for folder in folders} | dependencies.listed.keys()


def has_same_packages(dependencies: Dependencies) -> bool:
    if not dependencies.packages:
        return True
    from pysass_core.loading.packages import python_package_folders

    return all(
        python_package_folders(name) == homes for name, homes in dependencies.packages.items()
    )
