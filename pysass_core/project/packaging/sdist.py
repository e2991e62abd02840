"""The files that an sdist must hold, so that its wheel can be built from it alone.

Of npm packages it carries enough to build offline, and their licences.
"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from pysass_core.loading.dependencies import Dependencies
from pysass_core.project.building.entries import Plan, sass_files
from pysass_core.project.config.settings import Settings
from pysass_core.project.config.table import Config
from pysass_core.project.locations import is_installed, package_folder
from pysass_core.project.npm.fetching import SDIST_FOLDER
from pysass_core.project.packaging.layout import Layout

_LICENCE = re.compile(r"(?i)(.*[-_.])?((un)?licen[cs]es?|copying|copyright|notice|ofl)([-_.].*)?")
_MANIFEST = "node_modules/{}/package.json"
_CODE = (".js", ".cjs", ".mjs", ".ts", ".map", ".svg", ".scss", ".sass", ".css")


def listed_sources(layout: Layout, plan: Plan) -> list[Path]:
    """The project's stylesheets as far as listing folders finds them, which is cheap."""
    config, packages = layout.config, layout.own_packages()
    folders = set(plan.folders) | set(packages)
    # Of node_modules, or of a folder as wide as the project or `src`, only what is loaded belongs.
    too_wide = {config.root} | {folder for package in packages for folder in package.parents}
    for entry in plan.entries:
        for folder in (entry.source.parent, *entry.load_paths):
            if folder not in too_wide and "node_modules" not in folder.parts:
                folders.add(folder)
    found = {
        entry.source
        for entry in plan.entries
        if Settings(entry.options).npm_package_of(entry.source) is None
    }
    for folder in folders:
        if _is_in_project(folder, config):
            files = sass_files(folder, layout.skips, [])
            found.update(path for path in files if not layout.skips(path))
    return sorted(path for path in found if _is_in_project(path, config) and path.is_file())


def needed_files(
    config: Config, dependencies: list[Dependencies]
) -> tuple[dict[Path, Path], set[Path]]:
    """All that the build read: for each path in the project, the file to put there.

    Beside that come the files that are neither the project's nor a build requirement's.
    """
    needed: dict[Path, Path] = {}
    outside: set[Path] = set()
    for each in dependencies:
        read = set(map(Path, each.read))
        for name, folder in each.fetched.items():
            files = carried(name, Path(folder), read)
            needed |= {config.root / place: file for place, file in files.items()}
            # Nor does the manifest of another version go along, which was read to be passed over.
            read -= {*files.values(), *(at for at in read if at.match(_MANIFEST.format(name)))}
        for path in sorted(read):
            if ".pnpm" in path.parts and (package := package_folder(path)):
                # An sdist holds no links, so a package in pnpm's store goes where npm would put it.
                modules = next(at for at in package.parents if at.name == "node_modules")
                for file in (path, *licence_files(package, [path])):
                    place = config.root / "node_modules" / file.relative_to(modules)
                    if needed.setdefault(place, file).resolve() != file.resolve():
                        outside.add(file)  # a second version of the package
            elif _is_in_project(path, config):
                needed[path] = path
            elif not _is_from_requirement(path, each):
                outside.add(path)
    installed: dict[Path | None, list[Path]] = {}
    for place in needed:
        installed.setdefault(package_folder(place.relative_to(config.root)), []).append(place)
    for package, places in installed.items():
        if package is not None:
            needed = {at: at for at in licence_files(config.root / package, places)} | needed
    return needed, outside


def _is_in_project(path: Path, config: Config) -> bool:
    # A virtual environment may lie in the project's folder without being a part of it.
    return path.is_relative_to(config.root) and not is_installed(path.relative_to(config.root))


def _is_from_requirement(path: Path, dependencies: Dependencies) -> bool:
    homes = [home for homes in dependencies.packages.values() for home in homes]
    homes += [os.path.abspath(folder) for folder in sys.path if folder]
    return is_installed(path) or any(path.is_relative_to(home) for home in homes)


def carried(name: str, folder: Path, read: Iterable[Path]) -> dict[Path, Path]:
    """The files of a fetched package in `folder`, by their paths from the top of the sdist.

    All its Sass goes along, since a step of the wheel's build may make an entry load more.
    """
    files = {path for path in read if path.is_relative_to(folder)}
    files.update(sass_files(folder, lambda inner: False, []))
    files |= licence_files(folder, files)
    return {Path(SDIST_FOLDER, name, path.relative_to(folder)): path for path in files}


def licence_files(package: Path, files: Iterable[Path]) -> set[Path]:
    """A package's manifest, and the licences that lie beside or above some of its files."""
    folders = {package, *(at for file in files for at in file.parents if package in at.parents)}
    found = {path for folder in folders for path in folder.glob("*") if _is_licence(path)}
    found |= {inner for path in found if path.parent == package for inner in path.glob("*")}
    if not any(path.parent == package for path in found):  # then its terms are in its readme
        found.update(package.glob("[Rr][Ee][Aa][Dd][Mm][Ee]*"))
    return {path for path in found | {package / "package.json"} if path.is_file()}


def _is_licence(path: Path) -> bool:
    return _LICENCE.fullmatch(path.name) is not None and path.suffix not in _CODE
