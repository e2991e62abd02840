"""Records of the files that builds wrote.

CSS bears no mark of ours, so only a record tells what a renamed stylesheet left behind from CSS
that someone wrote. A record may be lost, which leaves a file too many and never one too few.
"""

from __future__ import annotations

import json
import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from pysass_core.project.building.writing import write_if_changed


class Ledger:
    """A record, kept in `file`, of the files written under `folder`, with their checksums.

    Files are named from `folder`, with `/`. A missing or damaged record counts as an empty one.
    Methods that write or remove raise `OSError`.
    """

    def __init__(self, file: str | os.PathLike[str], folder: str | os.PathLike[str]) -> None:
        self._file = Path(os.path.abspath(file))
        self._folder = Path(os.path.abspath(folder))

    def is_damaged(self) -> bool:
        """True if there is a record, and it cannot be read."""
        return self._read() is None

    def names(self) -> set[str]:
        """The recorded files, whatever has become of them."""
        return set(self._read() or {})

    def unchanged(self) -> dict[str, bytes]:
        """The content of each recorded file that nobody has changed or removed since."""
        return self._unchanged(self._read() or {})

    def add(self, files: Mapping[str, bytes]) -> None:
        """Records files that were written, or are about to be, and forgets those that are gone."""
        recorded = self._read() or {}
        kept = {name: recorded[name] for name in recorded if os.path.exists(self._folder / name)}
        self._write(kept | {name: _checksum(data) for name, data in files.items()})

    def remove_unused(self, used: Collection[str] = ()) -> list[str]:
        """Removes the recorded files that are not `used`, and the folders that this empties.

        A file that someone has changed is theirs now: it stays, and is forgotten. Returns the
        names of the files that were removed.
        """
        recorded = self._read() or {}
        unused = sorted(self._unchanged({at: recorded[at] for at in recorded if at not in used}))
        for name in unused:
            path = self._folder / name
            path.unlink(missing_ok=True)
            with suppress(OSError):  # the first folder that is not empty ends this
                while (path := path.parent) != self._folder:
                    path.rmdir()
        self._write({name: recorded[name] for name in recorded if name in used})
        return unused

    def _unchanged(self, checksums: Mapping[str, object]) -> dict[str, bytes]:
        files: dict[str, bytes] = {}
        for name, checksum in checksums.items():
            with suppress(OSError, ValueError):
                data = (self._folder / name).read_bytes()
                if _checksum(data) == checksum:
                    files[name] = data
        return files

    def _read(self) -> dict[str, object] | None:
        try:
            recorded = json.loads(self._file.read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except (OSError, ValueError, RecursionError):
            return None
        is_sound = isinstance(recorded, dict) and all(map(_stays_inside, recorded))
        return recorded if is_sound else None

    def _write(self, checksums: Mapping[str, object]) -> None:
        if checksums or self._file.exists():
            write_if_changed(self._file, json.dumps(checksums, indent=1, sort_keys=True) + "\n")


def _checksum(data: bytes) -> str:
    return sha256(data).hexdigest()


def _stays_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts
