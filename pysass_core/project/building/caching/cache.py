"""The build cache: a folder with one record for each entry and set of options."""

from __future__ import annotations

import os
import time
from functools import cache
from hashlib import sha256
from pathlib import Path

from pysass_core.loading.dependencies import read_bytes
from pysass_core.project.building.caching.record import digest, from_record, to_record
from pysass_core.project.building.entries import Entry
from pysass_core.project.building.outcome import Outcome
from pysass_core.project.building.writing import write_if_changed
from pysass_core.project.config.table import CACHE_FOLDER
from pysass_core.version import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_SUFFIX: Final = ".pysass"
_RECORDS: Final = "[0-9a-f]" * 32 + _SUFFIX
# Hatchling reads no .gitignore but the project's own, and builds an sdist without our hook if that
# is for wheels only, or absent. A folder of this name it leaves out by itself, as most tools do.
_INNER: Final = "__pycache__"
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
        name, stamp = self._slot(entry)
        outcome = from_record(str(self._folder / name), entry, stamp)
        if outcome is not None:
            outcome.cached = True
            outcome.seconds = time.perf_counter() - start
        return outcome

    def store(self, outcome: Outcome) -> None:
        name, stamp = self._slot(outcome.entry)
        self.write(name, to_record(outcome, stamp))

    def write(self, name: str, text: str) -> None:
        try:
            if not self._is_prepared:
                self._prepare()
            write_if_changed(self._folder / name, text)
        except OSError:
            pass

    def _slot(self, entry: Entry) -> tuple[str, str]:
        key = digest(entry.key().encode("ascii"))
        tools = _lightning_version() if entry.options.get("browsers") else ""
        return key[:32] + _SUFFIX, key + self._compiler + tools

    def _prepare(self) -> None:
        mark_as_cache(self._folder)
        self._is_prepared = True
        for path in self._folder.glob(_RECORDS):
            if path.stat().st_mtime < time.time() - _KEPT_SECONDS:
                path.unlink()
        outer = self._folder.parent
        if is_cache_folder(outer):  # as the first release laid it out
            for path in (*outer.glob(_RECORDS), outer / ".gitignore", outer / _TAG):
                path.unlink(missing_ok=True)


def mark_as_cache(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # The tag comes first, and with no draft, so that a second build sees the folder as ours.
    if not (folder / _TAG).exists():
        (folder / _TAG).write_bytes(_TAG_TEXT)
    if not (folder / ".gitignore").exists():
        write_if_changed(folder / ".gitignore", "*\n")


def cache_folder(configured: Path) -> Path:
    """Where the records are. A folder that holds other things gets a cache folder inside it."""
    try:
        others = set(os.listdir(configured)) - {_INNER}
    except OSError:
        others = set()
    is_ours = not others or _TAG in others or configured.name == CACHE_FOLDER
    return (configured if is_ours else configured / CACHE_FOLDER) / _INNER


def is_cache_folder(folder: Path) -> bool:
    try:
        return read_bytes(str(folder / _TAG)) == _TAG_TEXT
    except OSError:
        return False


@cache
def _lightning_version() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return ascii(version("lightningcss"))
    except PackageNotFoundError:
        return ""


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
