"""Puts compiled files into the built `_static` folder, and takes out what does not belong there."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from pysass_core.plugin import Ledger, write_file


class StaticFolder:
    """The built `_static`. Its `ledger` has those of our files that the pages were written for.

    The files themselves cannot tell: a build may have been stopped before it wrote the pages.
    """

    def __init__(self, folder: Path, records: Path) -> None:
        self.path = folder
        self.ledger = Ledger(
            records / f"pysass-{sha256(bytes(folder)).hexdigest()[:16]}.json", folder
        )

    def remove(self, paths: Iterable[Path]) -> None:
        """Removes files, and the folders that this empties."""
        for path in paths:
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
