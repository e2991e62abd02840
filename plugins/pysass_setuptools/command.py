"""The last step of `build`, which also tells sdists and editable installs about its files."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, ClassVar

from setuptools import Command
from setuptools.command.build_py import build_py

from pysass_core.project import distribution
from pysass_core.project.config import Config, read_config
from pysass_core.project.problems import ProjectError
from pysass_setuptools import COMMAND, pyproject_of
from pysass_setuptools.ledger import Ledger


class BuildPysass(Command):
    """Follows the `SubCommand` protocol of `setuptools.command.build`."""

    command_name = COMMAND
    description = "compile the Sass that [tool.pysass] names"
    user_options: ClassVar[list[Any]] = []

    def initialize_options(self) -> None:
        self.editable_mode = False
        self.build_lib: str | None = None
        self._files: dict[Path, str] | None = None

    def finalize_options(self) -> None:
        self.set_undefined_options("build_py", ("build_lib", "build_lib"))

    def run(self) -> None:
        with _plain_errors():
            files = self._compiled()
            if self.editable_mode:
                distribution.write_files(files)
                return
            places = self._places()
            built = {places[path]: text for path, text in files.items()}
            base = Path(self.get_finalized_command("build").build_base)
            ledger = Ledger(base, Path(str(self.build_lib)))
            ledger.replace(built, self._build_py().get_output_mapping)
            distribution.write_files(built)

    def get_outputs(self) -> list[str]:
        with _plain_errors():
            return [str(place) for place in self._places().values()]

    def get_output_mapping(self) -> dict[str, str]:
        """What a strict editable install links to: the CSS in the source tree, never the Sass."""
        if not self.editable_mode:
            return {}
        with _plain_errors():
            return {str(place): str(path) for path, place in self._places().items()}

    def get_source_files(self) -> list[str]:
        """Called for every build's metadata, so it compiles nothing."""
        with _plain_errors():
            config = self._config()
            return _relative(distribution.listed_sources(config, self._layout()), config)

    def complete_sdist(self, files: list[str]) -> list[str]:
        """The files of an sdist, with all that the stylesheets load and without the build cache."""
        with _plain_errors():
            config = self._config()
            sources = _relative(distribution.sdist_sources(config, self._layout()), config)
            cache = set(distribution.cache_files(config))
        kept = [name for name in files if Path(os.path.abspath(name)) not in cache]
        return kept + sorted(set(sources) - set(map(os.path.normpath, kept)))

    def _config(self) -> Config:
        pyproject = Path(pyproject_of(self.distribution))
        config = read_config(pyproject, "setuptools")
        if config is None:
            raise ProjectError([f"{pyproject.name} has no [tool.pysass] table."])
        return config

    def _compiled(self) -> dict[Path, str]:
        if self._files is None:
            self._files = distribution.compile_for_wheel(self._config(), self._layout())
        return self._files

    def _build_py(self) -> build_py:
        return self.get_finalized_command("build_py")

    def _packages(self) -> dict[Path, str]:
        folder_of = self._build_py().get_package_dir
        names = sorted(self.distribution.packages or [], reverse=True)
        return {Path(os.path.abspath(folder_of(name))): name for name in names}

    def _layout(self) -> distribution.Layout:
        # A package whose folder is the project's own holds the copies made by earlier builds.
        base = Path(os.path.abspath(self.get_finalized_command("build").build_base))
        return distribution.Layout(
            list(self._packages()),
            lambda folder: folder == base or os.path.isfile(folder / "__init__.py"),
        )

    def _places(self) -> dict[Path, Path]:
        """Where each file of ours goes under build_lib."""
        packages, layout = self._packages(), self._layout()
        places: dict[Path, Path] = {}
        for path in self._compiled():
            folder = layout.package_of(path)
            assert folder is not None
            package = packages[folder].split(".")
            places[path] = Path(str(self.build_lib), *package, path.relative_to(folder))
        return places


def _relative(paths: list[Path], config: Config) -> list[str]:
    return [str(path.relative_to(config.root)) for path in paths]


@contextmanager
def _plain_errors() -> Iterator[None]:
    """Of all exceptions, only `SystemExit` ends a build without a traceback in every version."""
    try:
        yield
    except ProjectError as error:
        raise SystemExit(distribution.refusal(error)) from None
