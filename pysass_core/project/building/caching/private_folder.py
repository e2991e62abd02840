"""Finds a host a folder for files of its own, which outlast the process."""

from __future__ import annotations

import atexit
import os
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from pysass_core.project.building.caching.cache import cache_folder, mark_as_cache
from pysass_core.project.building.caching.record import digest
from pysass_core.project.locations import user_cache


def private_folder(cache_dir: Path | None, root: Path, name: str) -> Path:
    """In the build cache if that can be written, or else in as lasting a place as there is."""
    homes = [cache_folder(cache_dir)] if cache_dir else []
    for home in (*homes, user_cache() / "projects" / digest(bytes(root))[:16]):
        with suppress(OSError):
            mark_as_cache(home)
            (home / name).mkdir(exist_ok=True)
            if os.access(home / name, os.W_OK):
                return home / name
    return _temporary_folder(root, name)


@cache
def _temporary_folder(root: Path, name: str) -> Path:
    """One for each project and host. No later process could find it, so it ends with this one.

    It is no `ScratchFolder`, which would handle the signals of a server.
    """
    folder, owner = Path(tempfile.mkdtemp(prefix=f"pysass-{name}-")), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # a server's forked workers end while it goes on
            shutil.rmtree(folder, ignore_errors=True)

    return folder
