"""File names that hold a hash of their content, and the manifest that lists them."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from pysass_core.project.building.entries import BuildEntry, shown
from pysass_core.project.config.problems import ProjectError
from pysass_core.project.config.table import PLACEHOLDER, Config

_DIGITS = 10


def content_hash(data: bytes) -> str:
    """The hash of CSS in which any link to the source map still lacks that hash."""
    return sha256(b"pysass\0" + data).hexdigest()[:_DIGITS]  # unlike any other tool's hash


def with_hash(output: str, digits: str) -> str:
    before, _, after = output.rpartition(PLACEHOLDER)
    return before + digits + after


def hash_in(path: str, output: str) -> str:
    """The digits that a path has where `output` has its placeholder, or "" if it does not fit."""
    before, _, after = output.rpartition(PLACEHOLDER)
    found = re.fullmatch(f"{re.escape(before)}([0-9a-f]{{6,}}){re.escape(after)}", path)
    return found[1] if found else ""


def plain_output(entry: BuildEntry) -> Path:
    """An entry's output without the hash: `site.css` for `site.[hash].css`."""
    if not entry.is_hashed:
        return entry.output
    stem = re.sub(r"[-_.]\[hash\]|\[hash\][-_.]?", "", entry.output.stem)
    return entry.output.with_name((stem or entry.source.stem) + ".css")


def built_versions(output: str) -> set[str]:
    """The files that builds have written for a hashed output, with their maps.

    A file's own content proves that it is ours, so this needs no record.
    """
    found: set[str] = set()
    folder = os.path.dirname(output)
    with suppress(OSError):
        for path in [os.path.join(folder, name) for name in os.listdir(folder)]:
            digits = hash_in(path, output)
            if digits and os.path.isfile(path):
                if content_hash(Path(path).read_bytes().replace(digits.encode(), b"")) == digits:
                    found.update(filter(os.path.isfile, (path, path + ".map")))
    return found


class Manifest:
    """The JSON object that maps plain names to hashed ones. Other tools may have keys in it.

    `previous` is its content so far. Raises `ProjectError` if that cannot be added to.
    """

    def __init__(self, config: Config, previous: bytes) -> None:
        assert config.manifest is not None
        self._path, place = config.manifest
        try:
            rows = json.loads(previous) if previous.strip() else {}
            fault = "" if isinstance(rows, dict) else "holds no JSON object"
        except (ValueError, RecursionError) as error:
            fault = f"is not valid JSON ({error})"
        if fault:
            message = f"{shown(self._path)} {fault}. Mend or delete it, or name another file."
            raise ProjectError([place.problem(message)])
        self._previous = previous
        self._rows: dict[str, object] = rows

    def updated(self, names: Mapping[Path, Path], gone: Collection[str] = ()) -> bytes:
        """The content with these plain and hashed paths, and with no row for a file `gone`."""
        dropped = [self._name(path) for path in gone]
        rows = {key: value for key, value in self._rows.items() if value not in dropped}
        rows |= {self._name(plain): self._name(names[plain]) for plain in sorted(names)}
        if rows == self._rows and self._previous.strip():  # keep another tool's layout
            return self._previous
        return json.dumps(rows, indent=2, sort_keys=True).encode("ascii") + b"\n"

    def _name(self, path: str | Path) -> str:
        return Path(os.path.relpath(path, self._path.parent)).as_posix()
