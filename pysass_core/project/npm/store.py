"""The user's store of downloaded packages, which all projects share.

    bootstrap@5.3.8/           a folder for each version,
      3f9c0a1b22d4e5f6/        and in it one for each archive, since registries may differ
        package/               its files
        hashes                 the archive's integrity, by every algorithm
        from-8d1e6f0a9b3c2d47  a mark for each registry that is known to have this archive

A copy is put together under another name and then renamed, so it is whole or absent.
"""

from __future__ import annotations

import contextlib
import os
import time
from hashlib import sha256
from pathlib import Path

from pysass_core.project.locations import user_cache
from pysass_core.project.npm.pins import NpmError, Pin, satisfies

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_UNFINISHED: Final = ".draft-"
_ABANDONED_SECONDS: Final = 60 * 60


class StoredPackage:
    """One archive, unpacked in `package`. It has no `hashes` if it is not whole."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.package = folder / "package"
        try:
            hashes = (folder / "hashes").read_text("ascii", "replace").split()
        except OSError:
            hashes = []
        self.hashes = hashes if os.path.isfile(self.package / "package.json") else []

    def is_from(self, registry: str) -> bool:
        return os.path.exists(self._mark(registry))

    def note_registry(self, registry: str) -> None:
        with contextlib.suppress(OSError):  # a store that is only for reading still serves
            self._mark(registry).touch()

    def _mark(self, registry: str) -> Path:
        return self._folder / f"from-{_short_hash(registry)}"


def stored_packages(pin: Pin) -> list[StoredPackage]:
    """The whole copies that a pin allows."""
    try:
        names = sorted(os.listdir(_folder_for(pin)))
    except OSError:
        return []
    copies = [
        StoredPackage(_folder_for(pin) / name) for name in names if not name.startswith(_UNFINISHED)
    ]
    return [
        copy
        for copy in copies
        if copy.hashes and (not pin.integrity or satisfies(copy.hashes, pin.integrity))
    ]


def add_package(pin: Pin, archive: bytes, hashes: list[str]) -> StoredPackage:
    """Raises `NpmError`."""
    from tempfile import TemporaryDirectory

    from pysass_core.project.npm.archive import unpack

    home = _folder_for(pin)
    folder = home / _short_hash(hashes[0])
    try:
        home.mkdir(parents=True, exist_ok=True)
        _sweep(home)
        with TemporaryDirectory(
            prefix=_UNFINISHED, dir=home, ignore_cleanup_errors=True
        ) as scratch:
            unfinished = Path(scratch, "new")
            unpack(archive, unfinished / "package")
            (unfinished / "hashes").write_text(" ".join(hashes), "ascii")
            if (
                folder.exists() and not StoredPackage(folder).hashes
            ):  # something has cleaned the cache
                with contextlib.suppress(FileNotFoundError):
                    folder.rename(Path(scratch, "old"))
            unfinished.rename(folder)
    except OSError as error:
        if not StoredPackage(folder).hashes:  # else another build was quicker
            raise NpmError(
                f"Can't unpack it in {home.parent}: {error.strerror}. "
                "Set PYSASS_NPM_CACHE to a folder that can be written."
            ) from None
    return StoredPackage(folder)


def _sweep(home: Path) -> None:
    """Removes what killed builds have left."""
    from shutil import rmtree

    for unfinished in home.glob(_UNFINISHED + "*"):
        with contextlib.suppress(OSError):
            if unfinished.stat().st_mtime < time.time() - _ABANDONED_SECONDS:
                rmtree(unfinished)


def _folder_for(pin: Pin) -> Path:
    return _store() / f"{pin.name.replace('/', '+')}@{pin.version}"


def _store() -> Path:
    if os.environ.get("PYSASS_NPM_CACHE"):
        return Path(os.path.abspath(os.path.expanduser(os.environ["PYSASS_NPM_CACHE"])))
    return user_cache() / "npm"


def _short_hash(text: str) -> str:
    return sha256(text.encode("utf-8", "replace")).hexdigest()[:16]
