"""The build cache: a folder with one record for each entry and set of options."""

from __future__ import annotations

import os
import time
from functools import cache
from hashlib import sha256
from pathlib import Path

from pysass_core.loading.trail import read_bytes
from pysass_core.project.building.entries import Entry
from pysass_core.project.building.outcome import Outcome
from pysass_core.project.building.record import digest, from_record, to_record
from pysass_core.project.building.writing import write_if_changed
from pysass_core.project.config.table import CACHE_FOLDER
from pysass_core.version import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_SUFFIX: Final = ".pysass"
_KEPT_SECONDS: Final = 30 * 24 * 60 * 60
# Backup tools pass over a folder with this file, whose first line is fixed by convention.
_TAG: Final = "CACHEDIR.TAG"
_TAG_TEXT: Final = b"Signature: 8a477f597d28d172789f06886806bc55\n# The build cache of pysass.\n"


class Cache:
    """No failure here is an error: it costs a compilation."""

    def __init__(self, folder: Path) -> None:
        self._folder = cache_folder(folder)
        self._compiler = _compiler_identity()
        self._is_prepared = False

    def load(self, entry: Entry) -> Outcome | None:
        start = time.perf_counter()
        path, stamp = self._slot(entry)
        outcome = from_record(path, entry, stamp)
        if outcome is not None:
            outcome.cached = True
            outcome.seconds = time.perf_counter() - start
        return outcome

    def store(self, outcome: Outcome) -> None:
        path, stamp = self._slot(outcome.entry)
        try:
            if not self._is_prepared:
                self._prepare()
            write_if_changed(path, to_record(outcome, stamp))
        except OSError:
            pass

    def _slot(self, entry: Entry) -> tuple[str, str]:
        key = digest(entry.describe().encode("ascii"))
        return str(self._folder / (key[:32] + _SUFFIX)), key + self._compiler

    def _prepare(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        # The tag comes first, and with no draft, so that a second build sees the folder as ours.
        if not (self._folder / _TAG).exists():
            (self._folder / _TAG).write_bytes(_TAG_TEXT)
        if not (self._folder / ".gitignore").exists():
            write_if_changed(self._folder / ".gitignore", "*\n")
        self._is_prepared = True
        for path in self._folder.glob("[0-9a-f]" * 32 + _SUFFIX):
            if path.stat().st_mtime < time.time() - _KEPT_SECONDS:
                path.unlink()


def cache_folder(configured: Path) -> Path:
    """Where the records are. A folder that holds other things must not be hidden from git."""
    try:
        names = os.listdir(configured)
    except OSError:
        return configured
    is_ours = not names or _TAG in names or configured.name == CACHE_FOLDER
    return configured if is_ours else configured / CACHE_FOLDER


@cache
def _compiler_identity() -> str:
    """Our version and a hash of our code, since installs from git share a version number."""
    import pysass_core

    code = sha256()
    for folder, inner, names in os.walk(pysass_core.__path__[0]):
        inner[:] = sorted([name for name in inner if name != "__pycache__"])
        for name in sorted(names):
            if name.endswith(".py"):
                code.update(read_bytes(os.path.join(folder, name)))
    return VERSION + code.hexdigest()
