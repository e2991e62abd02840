"""Puts compiled files into the built `_static` folder, and takes out what does not belong there."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from pysass_core.plugin import write_file


class StaticFolder:
    """A record in `records` tells which of our files the pages were last written for.

    The files themselves cannot tell: a build may have been stopped before it wrote the pages.
    """

    def __init__(self, folder: Path, records: Path) -> None:
        self.path = folder
        self._record = records / f"pysass-{_digest(bytes(folder))}.json"

    def recorded(self) -> dict[str, str]:
        try:
            record = json.loads(self._record.read_bytes())
        except (OSError, ValueError):
            return {}
        return record if isinstance(record, dict) else {}

    def is_current(self, files: Mapping[str, bytes]) -> bool:
        return self.recorded() == _digests(files) and self.read(files) == files

    def read(self, names: Iterable[str]) -> dict[str, bytes]:
        files: dict[str, bytes] = {}
        for name in names:
            with suppress(OSError):
                files[name] = (self.path / name).read_bytes()
        return files

    def remove_unused(self, files: Mapping[str, bytes]) -> None:
        """Removes what an earlier build made and this one does not, unless it was replaced."""
        recorded = self.recorded()
        for name, data in self.read(recorded.keys() - files.keys()).items():
            if _digest(data) == recorded[name]:
                self.remove(self.path / name)

    def remove(self, path: Path) -> None:
        path.unlink(missing_ok=True)
        while (path := path.parent) != self.path and not any(path.iterdir()):
            path.rmdir()

    def write(self, files: Mapping[str, bytes]) -> None:
        for name, data in files.items():
            write_file(self.path / name, data)
        # Sphinx keeps the checksums of its links for the life of the process.
        assets = sys.modules.get("sphinx.builders.html._assets")
        with suppress(AttributeError):
            assets._file_checksum_inner.cache_clear()  # type: ignore[union-attr]

    def record(self, files: Mapping[str, bytes]) -> None:
        write_file(self._record, json.dumps(_digests(files)).encode())


def _digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: _digest(data) for name, data in files.items()}


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:32]
