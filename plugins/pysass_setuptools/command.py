"""The last step of `build`, which also tells sdists and editable installs about its files.

setuptools imports every registered command for every project, so pysass_core is imported on use.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, ClassVar

from setuptools import Command

from pysass_setuptools import COMMAND

if TYPE_CHECKING:
    from pysass_setuptools.stylesheets import Stylesheets


class BuildPysass(Command):
    """Follows the `SubCommand` protocol of `setuptools.command.build`."""

    command_name = COMMAND
    description = "compile the Sass that [tool.pysass] names"
    user_options: ClassVar[list[Any]] = []

    def initialize_options(self) -> None:
        self.editable_mode = False
        self.build_lib = None
        self._stylesheets: Stylesheets | None = None

    def finalize_options(self) -> None:
        self.set_undefined_options("build_py", ("build_lib", "build_lib"))

    def run(self) -> None:
        with self._sass() as sass:
            if self.editable_mode:
                sass.write_in_place()
            else:
                sass.write_to_build_lib()

    def get_outputs(self) -> list[str]:
        with self._sass() as sass:
            return [str(place) for place in sass.places().values()]

    def get_output_mapping(self) -> dict[str, str]:
        """What a strict editable install links to: the CSS in the source tree, never the Sass."""
        if not self.editable_mode:
            return {}
        with self._sass() as sass:
            return {str(place): str(path) for path, place in sass.places().items()}

    def get_source_files(self) -> list[str]:
        """Called for every build's metadata, so it compiles nothing."""
        with self._sass() as sass:
            return sass.listed_sources()

    def complete_sdist(self, files: list[str]) -> list[str]:
        with self._sass() as sass:
            return sass.complete_sdist(files)

    @contextmanager
    def _sass(self) -> Iterator[Stylesheets]:
        from pysass_core.project.config.problems import ProjectError
        from pysass_core.project.packaging.distribution import refusal
        from pysass_setuptools.stylesheets import Stylesheets

        try:
            self._stylesheets = self._stylesheets or Stylesheets(self)
            yield self._stylesheets
        except ProjectError as error:
            # Of all exceptions, only this one ends a build with no traceback in every version.
            raise SystemExit(refusal(error)) from None
