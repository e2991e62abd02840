"""Remembers our files in build/lib, from which setuptools ships whatever was ever put there."""

from __future__ import annotations

import json
import shutil
from collections.abc import Callable
from pathlib import Path

from pysass_core.project.building.record import digest
from pysass_core.project.config.problems import ProjectError
from pysass_core.project.packaging.distribution import write_files


class Ledger:
    def __init__(self, build_base: Path, build_lib: Path) -> None:
        self._build_lib = build_lib
        self._file = build_base / f"pysass-{build_lib.name}.json"

    def replace(self, files: dict[Path, bytes], copied: Callable[[], dict[str, str]]) -> None:
        """Records this build's files, and removes the last one's that are still as we wrote them.

        `copied` maps the files of build_py to their sources: plain CSS may have taken our place.
        """
        for name, checksum in self._read().items():
            path = self._build_lib / name
            try:
                if path not in files and path.is_file() and digest(path.read_bytes()) == checksum:
                    path.unlink()
                    for target, source in copied().items():
                        if Path(target) == path:
                            shutil.copyfile(source, path)
            except OSError as error:
                raise ProjectError([f"Can't remove the stale {path}: {error.strerror}."]) from None
        checksums = {
            path.relative_to(self._build_lib).as_posix(): digest(data)
            for path, data in files.items()
        }
        write_files({self._file: json.dumps(checksums, indent=1).encode() + b"\n"})

    def _read(self) -> dict[str, object]:
        try:
            recorded = json.loads(self._file.read_bytes())
        except FileNotFoundError:
            return {}
        except (OSError, ValueError):
            recorded = None
        if not isinstance(recorded, dict):
            raise ProjectError(
                [f"{self._file} is damaged, so stale CSS could ship. Delete {self._file.parent}."]
            )
        return {
            name: checksum
            for name, checksum in recorded.items()
            if not Path(name).anchor and ".." not in Path(name).parts
        }
