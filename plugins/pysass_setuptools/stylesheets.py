"""A project's Sass in setuptools' terms: packages, build_lib and the sdist's list of files."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

from setuptools import Command

from pysass_core.plugin import Distribution, ProjectError, write_file
from pysass_setuptools import read_pyproject, root_of
from pysass_setuptools.build_folder import BuildFolder
from pysass_setuptools.data_files import DataFiles
from pysass_setuptools.exclusions import manifest_rules, package_rule
from pysass_setuptools.host import HOST

# The keys of [tool.pysass] whose values are tables, but not those of a host.
_SHARED_TABLES = ("copy", "npm", "targets", "variables")


def find_stylesheets(command: Command) -> Stylesheets | None:
    """None if the table is there for another tool.

    Without build isolation we run whenever pysass-core is installed, say for the project's docs.
    So a project that does not require us is ours only if there is CSS to put into its packages.
    """
    document = read_pyproject(command.distribution)
    if document is None:
        raise ProjectError(["pyproject.toml has no [tool.pysass] table."])
    table = document.get("tool", {}).get("pysass")
    requires = document.get("build-system", {}).get("requires")
    if not isinstance(table, dict) or "setuptools" in table or "pysass" in str(requires).lower():
        return Stylesheets(command, document)
    hosts = [key for key in table if isinstance(table[key], dict) and key not in _SHARED_TABLES]
    if not hosts and requires is None:
        return Stylesheets(command, document)
    if hosts and len(hosts) == len(table):
        return None
    try:
        sass = Stylesheets(command, document)
    except ProjectError:
        if hosts:  # the mistake may be no more than a package that only the docs need
            return None
        raise
    return sass if sass.has_outputs() else None


class Stylesheets:
    """The Sass of one setuptools project. Any method may raise `ProjectError`."""

    def __init__(self, command: Command, document: dict[str, Any]) -> None:
        dist = command.distribution
        self._command: Any = command
        self._root = Path(root_of(dist))
        self._build_py: Any = command.get_finalized_command("build_py")
        self._build_base = Path(command.get_finalized_command("build").build_base).absolute()
        self._packages = {
            Path(os.path.abspath(self._build_py.get_package_dir(name))): name
            for name in sorted(dist.packages or [], reverse=True)
        }
        rules = [*manifest_rules(self._root), package_rule(dist, document, self._packages)]
        # A package whose folder is the project's own holds the copies made by earlier builds.
        rules.append(lambda name: (self._root / name).is_relative_to(self._build_base))
        self._data = DataFiles(dist, document, self._root, self._packages)
        self._distribution = Distribution(
            HOST,
            self._root,
            self._packages,
            rules,
            data=self._data.places(),
            wheel_excludes=self._is_excluded_data,
        )

    def has_outputs(self) -> bool:
        return bool(self._distribution.outputs())

    def sources(self) -> list[str]:
        """For the list of the project's files, from which setuptools also picks package data."""
        return [name for name in self._distribution.sources() if not self._is_in_subfolder(name)]

    def write_in_place(self) -> None:
        self._distribution.write_in_place()

    def clear_build_lib(self) -> None:
        if self._build_lib().clear():
            # In case it has run already, as in `setup.py build_py build`.
            self._command.distribution.have_run.pop("build_py", None)

    def write_to_build_lib(self) -> None:
        build_lib = self._build_lib()
        build_lib.note_copies(self._build_py.get_outputs())
        for name in self._unlisted_data():
            self._place(name).parent.mkdir(parents=True, exist_ok=True)
            if not self._place(name).exists():  # or else the project ships it by its own means
                shutil.copyfile(self._root / name, self._place(name))
        changes = self._changes
        build_lib.apply({self._place(at): changes[at] for at in changes if self._package_of(at)})
        self._data.apply(changes, self._build_base / "pysass-data")

    def check_wheel(self, path: str) -> None:
        self._distribution.warn_of_uncompiled(path, "data-files, or a command of the project's own")

    def output_mapping(self) -> dict[str, str]:
        """For each file that we make, its path under build_lib and that in the project."""
        made = [name for name, content in self._changes.items() if content is not None]
        return {
            str(self._place(name)): os.path.normpath(self._root / name)
            for name in (*filter(self._package_of, made), *self._unlisted_data())
        }

    def make_release_tree(
        self, copy: Callable[[str, list[str]], None], folder: str, files: list[str]
    ) -> None:
        names = {file: Path(os.path.relpath(file, self._root)).as_posix() for file in files}
        changes = self._distribution.sdist_changes(set(names.values()))
        copy(folder, [file for file in files if names[file] not in changes])
        for name, content in changes.items():
            if content is not None:
                write_file(Path(folder, name), content)

    @cached_property
    def _changes(self) -> dict[str, bytes | None]:
        return self._distribution.wheel_changes()

    def _is_in_subfolder(self, name: str) -> bool:
        """Whether a file is in a package's folder that could be imported, and is no package.

        setuptools warns of each such folder that its list of files reaches.
        """
        package = self._package_of(name)
        inner = (self._root / name).relative_to(package).parts[:-1] if package else ()
        return bool(inner) and inner[0].isidentifier()

    def _unlisted_data(self) -> list[str]:
        """The Sass that `sources` leaves out, and that would otherwise be package data."""
        if not self._command.distribution.include_package_data:
            return []
        names = filter(self._is_in_subfolder, self._distribution.sources())
        return [name for name in names if not self._is_excluded_data(name)]

    def _is_excluded_data(self, name: str) -> bool:
        """Whether `exclude-package-data` matches a file."""
        folder, path = self._package_of(name), str(self._root / name)
        return folder is not None and not self._build_py.exclude_data_files(
            self._packages[folder], str(folder), [path]
        )

    def _package_of(self, name: str) -> Path | None:
        path = Path(os.path.normpath(self._root / name))
        return next((parent for parent in path.parents if parent in self._packages), None)

    def _place(self, name: str) -> Path:
        """The path under build_lib of a file in a package."""
        folder = self._package_of(name)
        assert folder is not None
        inner = Path(os.path.normpath(self._root / name)).relative_to(folder)
        return Path(self._command.build_lib, *self._packages[folder].split("."), inner)

    def _build_lib(self) -> BuildFolder:
        return BuildFolder(self._build_base, Path(self._command.build_lib))
