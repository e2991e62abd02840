"""What an sdist carries of npm packages: enough to build offline, and their licences."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from pysass_core.project.building.entries import sass_files
from pysass_core.project.npm.fetching import SDIST_FOLDER

_LICENCE = re.compile(r"(?i)(.*[-_.])?((un)?licen[cs]es?|copying|copyright|notice|ofl)([-_.].*)?")
_CODE = (".js", ".cjs", ".mjs", ".ts", ".map", ".svg", ".scss", ".sass", ".css")


def carried(name: str, folder: Path, read: Iterable[Path]) -> dict[Path, Path]:
    """The files of a fetched package in `folder`, by their paths from the top of the sdist.

    All its Sass goes along, since a step of the wheel's build may make an entry load more.
    """
    files = {path for path in read if path.is_relative_to(folder)}
    files.update(sass_files(folder, lambda inner: False, []))
    files |= papers_of(folder, files)
    return {Path(SDIST_FOLDER, name, path.relative_to(folder)): path for path in files}


def papers_of(package: Path, files: Iterable[Path]) -> set[Path]:
    """A package's manifest, and the licences that lie beside or above some of its files."""
    folders = {package, *(at for file in files for at in file.parents if package in at.parents)}
    found = {path for folder in folders for path in folder.glob("*") if _is_licence(path)}
    found |= {inner for path in found if path.parent == package for inner in path.glob("*")}
    if not any(path.parent == package for path in found):  # then its terms are in its readme
        found.update(package.glob("[Rr][Ee][Aa][Dd][Mm][Ee]*"))
    return {path for path in found | {package / "package.json"} if path.is_file()}


def _is_licence(path: Path) -> bool:
    return _LICENCE.fullmatch(path.name) is not None and path.suffix not in _CODE
