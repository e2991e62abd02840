"""What builds have written into a project's source tree."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from pysass_core.project.building.cache import cache_folder, digest, mark_as_cache
from pysass_core.project.building.ledger import Ledger
from pysass_core.project.config.table import Config


def note_written(config: Config, files: Mapping[str, bytes]) -> None:
    """Records files of the project, by their absolute paths, in the build cache."""
    if config.cache_dir is not None and files:
        with suppress(OSError):
            mark_as_cache(cache_folder(config.cache_dir))
            names = {Path(path).relative_to(config.root).as_posix(): files[path] for path in files}
            _ledger(config.root, config.cache_dir).add(names)


def still_as_written(config: Config) -> set[Path]:
    """The recorded files that nobody has changed since."""
    if config.cache_dir is None:
        return set()
    return {config.root / name for name in _ledger(config.root, config.cache_dir).unchanged()}


def _ledger(root: Path, cache_dir: Path) -> Ledger:
    # Projects may share a cache. The name stays the same in a copy of the project.
    project = os.path.relpath(root, cache_dir) if root.anchor == cache_dir.anchor else str(root)
    name = f"written-{digest(os.fsencode(project))[:8]}.json"
    return Ledger(cache_folder(cache_dir) / name, root)
