"""The build cache: a folder with one record for each entry and set of options.

A record is a successful outcome as text: a checksum on a line of its own, then JSON. Workers hand
back their results in the same form. Hosts keep files of their own beside the records.
"""

from __future__ import annotations

import json
import os
import time
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from pysass_core.loading.dependencies import read_bytes
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.building.freshness import has_same_packages
from pysass_core.project.building.outcome import BuildOutcome
from pysass_core.project.building.writing import write_if_changed
from pysass_core.project.config.table import CACHE_FOLDER
from pysass_core.project.locations import user_cache
from pysass_core.source.errors import Diagnostic, Location, TraceFrame
from pysass_core.version import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Final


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
    """The records in one cache folder. No failure here is an error: it costs a compilation."""

    def __init__(self, folder: Path) -> None:
        self._folder = cache_folder(folder)
        self._compiler = _compiler_identity()
        self._is_prepared = False

    def load(self, entry: BuildEntry) -> BuildOutcome | None:
        start = time.perf_counter()
        name, stamp = self._slot(entry)
        outcome = from_record(str(self._folder / name), entry, stamp)
        if outcome is not None:
            outcome.cached = True
            outcome.seconds = time.perf_counter() - start
        return outcome

    def store(self, outcome: BuildOutcome) -> None:
        name, stamp = self._slot(outcome.entry)
        self.write(name, to_record(outcome, stamp))

    def write(self, name: str, text: str) -> None:
        try:
            if not self._is_prepared:
                self._prepare()
            write_if_changed(self._folder / name, text)
        except OSError:
            pass

    def _slot(self, entry: BuildEntry) -> tuple[str, str]:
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
    # The tag comes first, and is written in place, so that a second build sees the folder as ours.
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


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def to_record(outcome: BuildOutcome, stamp: str) -> str:
    """`stamp` must be given again to read the record."""
    dependencies = outcome.dependencies
    body = json.dumps(
        {
            "css": outcome.css,
            "source_map": outcome.source_map,
            "seconds": outcome.seconds,
            "warnings": [_pack_warning(warning) for warning in outcome.warnings],
            "config_warnings": outcome.config_warnings,
            "read": {path: digest(data) for path, data in dependencies.read.items()},
            "missing": sorted(dependencies.missing),
            "stylesheets": dependencies.stylesheets,
            "copies": dependencies.copies,
            "neighbours": sorted(dependencies.neighbours),
            "packages": dependencies.packages,
            "fetched": dependencies.fetched,
            "calls": dependencies.calls,
        }
    )
    return digest((stamp + body).encode("ascii")) + "\n" + body


def from_record(
    path: str, entry: BuildEntry, stamp: str, contents: dict[str, bytes] | None = None
) -> BuildOutcome | None:
    """None if the record is absent, damaged, stamped otherwise or overtaken by any change.

    A record from this very build needs no check against the disk. For one, `contents` has files
    that are in memory already, by their digests.
    """
    outcome = BuildOutcome(entry)
    dependencies = outcome.dependencies
    try:
        checksum, _, body = read_bytes(path).partition(b"\n")
        if checksum.decode("ascii") != digest(stamp.encode("ascii") + body):
            return None
        data = json.loads(body)
        dependencies.missing, dependencies.packages = set(data["missing"]), data["packages"]
        if contents is None and not (has_same_packages(dependencies) and dependencies.is_current()):
            return None
        for source, expected in data["read"].items():
            if contents is not None and expected in contents:
                dependencies.read[source] = contents[expected]
                continue
            dependencies.read[source] = read_bytes(source)
            if digest(dependencies.read[source]) != expected:
                return None
        dependencies.stylesheets = data["stylesheets"]
        dependencies.copies, dependencies.neighbours = data["copies"], set(data["neighbours"])
        dependencies.fetched, dependencies.calls = data["fetched"], data["calls"]
        outcome.css, outcome.source_map = data["css"], data["source_map"]
        outcome.seconds, outcome.config_warnings = data["seconds"], data["config_warnings"]
        outcome.warnings = [_unpack_warning(*warning) for warning in data["warnings"]]
    except (OSError, ValueError, LookupError, TypeError):
        return None
    return outcome


def _pack_warning(warning: Diagnostic) -> list[object]:
    at = None if warning.location is None else _pack_location(warning.location)
    trace = [[frame.name, _pack_location(frame.location)] for frame in warning._trace]
    return [warning.id, warning.message, at, trace, warning.from_dependency]


def _pack_location(at: Location) -> list[object]:
    return [at._path, at._url, at.line, at.column, at._excerpt, at._width]


def _unpack_warning(
    kind: str, message: str, at: Any, trace: Any, in_dependency: bool
) -> Diagnostic:
    frames = tuple([TraceFrame(name, Location(*place)) for name, place in trace])
    return Diagnostic(kind, message, None if at is None else Location(*at), frames, in_dependency)


def project_cache(root: Path) -> Path:
    """A project's own folder among the user's caches."""
    return user_cache() / "projects" / digest(bytes(root))[:16]


def private_folder(cache_dir: Path | None, root: Path, name: str) -> Path:
    """In the build cache if that can be written, or else in as lasting a place as there is."""
    homes = [cache_folder(cache_dir)] if cache_dir else []
    for home in (*homes, project_cache(root)):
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
    import atexit
    import shutil
    import tempfile

    folder, owner = Path(tempfile.mkdtemp(prefix=f"pysass-{name}-")), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # a server's forked workers end while it goes on
            shutil.rmtree(folder, ignore_errors=True)

    return folder
