"""Keeps stale stylesheets out of build/lib, from which setuptools ships whatever was ever there."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from pysass_core.plugin import ProjectError, shown_path, write_file

_SASS = (".scss", ".sass")
_CSS = (".css", ".css.map")


class Ledger:
    """A file beside build/lib, with the checksum of each file that a later build is to remove."""

    def __init__(self, build_base: Path, build_lib: Path) -> None:
        self._build_lib = build_lib
        self._file = build_base / f"pysass-{build_lib.name}.json"
        # `--build-lib` may name a folder with other people's files, or the sources themselves.
        self._is_scratch = build_base.resolve() in build_lib.resolve().parents

    def clear(self) -> bool:
        """Removes all Sass, and the recorded files that are unchanged. False if there was none.

        build_py then copies afresh what is still wanted, whatever the files' times say. If the
        ledger is damaged, all CSS goes.
        """
        recorded = self._read()
        suffixes: tuple[str, ...] = _SASS + _CSS if recorded is None else _SASS
        if not self._is_scratch:
            suffixes = ()
        with self._reporting_faults():
            stale = [
                path
                for path in self._build_lib.rglob("*")
                if path.is_file()
                and (path.name.endswith(suffixes) or self._is_as_recorded(path, recorded or {}))
            ]
            for path in stale:
                path.unlink()
            self._file.unlink(missing_ok=True)
        return bool(stale)

    def note_copies(self, copies: Iterable[str]) -> None:
        """Records the CSS among the files that build_py has copied."""
        paths = [Path(copy) for copy in copies if copy.endswith(_CSS) and self._is_scratch]
        with self._reporting_faults():
            self._note({path: path.read_bytes() for path in paths if path.is_file()})

    def apply(self, changes: dict[Path, bytes | None]) -> None:
        """Writes and records the files that have a content, and removes the others."""
        with self._reporting_faults():
            files = {path: data for path, data in changes.items() if data is not None}
            # Among the sources, a file that `bundle` uses where it lies is the user's only copy.
            self._note({at: files[at] for at in files if self._is_scratch or not at.exists()})
            for path, data in changes.items():
                if data is not None:
                    write_file(path, data)
                elif self._is_scratch:
                    path.unlink(missing_ok=True)

    def _note(self, files: dict[Path, bytes]) -> None:
        checksums = self._read() or {}
        for path, data in files.items():
            checksums[self._name(path)] = sha256(data).hexdigest()
        write_file(self._file, json.dumps(checksums, indent=1).encode("ascii") + b"\n")

    def _is_as_recorded(self, path: Path, recorded: dict[str, object]) -> bool:
        checksum = recorded.get(self._name(path))
        return checksum is not None and checksum == sha256(path.read_bytes()).hexdigest()

    def _name(self, path: Path) -> str:
        return path.relative_to(self._build_lib).as_posix()

    def _read(self) -> dict[str, object] | None:
        """None if the file is damaged."""
        try:
            recorded = json.loads(self._file.read_bytes())
        except FileNotFoundError:
            return {}
        except (OSError, ValueError):
            return None
        return recorded if isinstance(recorded, dict) else None

    @contextmanager
    def _reporting_faults(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            path = shown_path(error.filename or self._build_lib)
            raise ProjectError([f"Can't update {path}: {error.strerror}."]) from None
