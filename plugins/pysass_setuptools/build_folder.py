"""Keeps stale stylesheets out of build/lib, from which setuptools ships whatever was ever there."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from pysass_core.plugin import Ledger, ProjectError, shown_path, write_file

_SASS = (".scss", ".sass")
_CSS = (".css", ".css.map")


class BuildFolder:
    """A folder such as build/lib, with a ledger of the files that a later build is to remove."""

    def __init__(self, build_base: Path, folder: Path) -> None:
        self._folder = folder
        self._ledger = Ledger(build_base / f"pysass-{folder.name}.json", folder)
        # `--build-lib` may name a folder with other people's files, or the sources themselves.
        self._is_scratch = build_base.resolve() in folder.resolve().parents

    def clear(self) -> bool:
        """Removes all Sass, and the recorded files that are unchanged. False if there was none.

        build_py then copies afresh what is still wanted, whatever the files' times say. If the
        ledger is damaged, all CSS goes.
        """
        suffixes = _SASS + _CSS if self._ledger.is_damaged() else _SASS
        with self._reporting_faults():
            files = self._folder.rglob("*") if self._is_scratch else ()
            stale = [path for path in files if path.name.endswith(suffixes) and path.is_file()]
            for path in stale:
                path.unlink()
            return bool(self._ledger.remove_unused() or stale)

    def note_copies(self, copies: Iterable[str]) -> None:
        """Records the CSS among the files that build_py has copied."""
        paths = [Path(copy) for copy in copies if copy.endswith(_CSS) and self._is_scratch]
        with self._reporting_faults():
            self._note({path: path.read_bytes() for path in paths if path.is_file()})

    def apply(self, changes: Mapping[Path, bytes | None]) -> None:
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
        self._ledger.add({at.relative_to(self._folder).as_posix(): files[at] for at in files})

    @contextmanager
    def _reporting_faults(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            path = shown_path(error.filename or self._folder)
            raise ProjectError([f"Can't update {path}: {error.strerror}."]) from None
