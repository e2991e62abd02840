"""A project's Sass in setuptools' terms: packages, build_lib and the sdist's list of files."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from pysass_core.project.config.problems import ProjectError
from pysass_core.project.config.table import read_config
from pysass_core.project.packaging import distribution
from pysass_setuptools import pyproject_of
from pysass_setuptools.host import HOST
from pysass_setuptools.ledger import Ledger

if TYPE_CHECKING:
    from pysass_setuptools.command import BuildPysass


class Stylesheets:
    """Any method may raise `ProjectError`."""

    def __init__(self, command: BuildPysass) -> None:
        config = read_config(Path(pyproject_of(command.distribution)), HOST)
        if config is None:
            raise ProjectError(["pyproject.toml has no [tool.pysass] table."])
        self._config = config
        self._command = command
        self._build_base = Path(command.get_finalized_command("build").build_base)
        self._files: dict[Path, bytes] | None = None

    def write_in_place(self) -> None:
        distribution.write_files(self._compiled())

    def write_to_build_lib(self) -> None:
        files = {place: self._compiled()[path] for path, place in self.places().items()}
        ledger = Ledger(self._build_base, Path(str(self._command.build_lib)))
        ledger.replace(files, self._command.get_finalized_command("build_py").get_output_mapping)
        distribution.write_files(files)

    def places(self) -> dict[Path, Path]:
        """Where each file that we make, named by its path in the project, goes under build_lib."""
        packages, layout = self._packages(), self._layout()
        places: dict[Path, Path] = {}
        for path in self._compiled():
            folder = layout.package_of(path)
            assert folder is not None
            package = packages[folder].split(".")
            places[path] = Path(str(self._command.build_lib), *package, path.relative_to(folder))
        return places

    def listed_sources(self) -> list[str]:
        return self._relative(distribution.listed_sources(self._config, self._layout()))

    def complete_sdist(self, files: list[str]) -> list[str]:
        """The files of an sdist, with all that the stylesheets load and without the build cache."""
        sources = self._relative(distribution.sdist_sources(self._config, self._layout()))
        cache = set(distribution.cache_files(self._config))
        kept = [name for name in files if Path(os.path.abspath(name)) not in cache]
        return kept + sorted(set(sources) - set(map(os.path.normpath, kept)))

    def _compiled(self) -> dict[Path, bytes]:
        if self._files is None:
            self._files = distribution.compile_for_wheel(self._config, self._layout())
        return self._files

    def _packages(self) -> dict[Path, str]:
        folder_of = self._command.get_finalized_command("build_py").get_package_dir
        names = sorted(self._command.distribution.packages or [], reverse=True)
        return {Path(os.path.abspath(folder_of(name))): name for name in names}

    def _layout(self) -> distribution.Layout:
        # A package whose folder is the project's own holds the copies made by earlier builds.
        base = Path(os.path.abspath(self._build_base))
        return distribution.Layout(
            list(self._packages()),
            lambda folder: folder == base or os.path.isfile(folder / "__init__.py"),
        )

    def _relative(self, paths: list[Path]) -> list[str]:
        return [str(path.relative_to(self._config.root)) for path in paths]
