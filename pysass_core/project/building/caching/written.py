"""A record of the files that builds wrote into the source tree.

CSS bears no mark of ours, so only this tells what a renamed stylesheet left behind from CSS that
someone wrote. It lies in the build cache, and like the cache it may be lost.
"""

from __future__ import annotations

import json
import os
from pathlib import Path

from pysass_core.loading.trail import read_bytes
from pysass_core.project.building.caching.cache import Cache, cache_folder
from pysass_core.project.building.caching.record import digest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

_NAME = "written-1.json"


def note_written(cache_dir: Path | None, files: Mapping[str, bytes]) -> None:
    if cache_dir is None or not files:
        return
    before = _read(cache_dir)
    after = {path: checksum for path, checksum in before.items() if os.path.exists(path)}
    after.update({Path(path): digest(data) for path, data in files.items()})
    if after != before:
        # Relative, so that the record stays true in a copy of the project.
        names = {_relative(path, cache_dir): checksum for path, checksum in after.items()}
        Cache(cache_dir).write(_NAME, json.dumps(names, indent=1, sort_keys=True))


def still_as_written(cache_dir: Path | None) -> set[Path]:
    """The recorded files that nobody has changed since."""
    found: set[Path] = set()
    for path, checksum in ({} if cache_dir is None else _read(cache_dir)).items():
        try:
            if digest(read_bytes(str(path))) == checksum:
                found.add(path)
        except (OSError, ValueError):
            continue
    return found


def written_among(cache_dir: Path | None, files: Mapping[str, bytes]) -> list[str]:
    """Those of the files that a build wrote with this very content."""
    record = _read(cache_dir) if cache_dir is not None and files else {}
    return [path for path, data in files.items() if record.get(Path(path)) == digest(data)]


def _read(cache_dir: Path) -> dict[Path, str]:
    try:
        names = json.loads(read_bytes(str(cache_folder(cache_dir) / _NAME)))
        return {Path(os.path.abspath(cache_dir / name)): names[name] for name in names.keys()}
    except (OSError, ValueError, AttributeError):
        return {}


def _relative(path: Path, folder: Path) -> str:
    return os.path.relpath(path, folder) if path.anchor == folder.anchor else str(path)
