"""The last step of `build`, which also tells sdists and editable installs about its files.

setuptools imports every registered command for every project, so pysass_core is imported on use.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from setuptools import Command

from pysass_setuptools import COMMAND

if TYPE_CHECKING:
    from pysass_setuptools.stylesheets import Stylesheets


class BuildPysass(Command):
    """The setuptools command that compiles Sass. It follows the `SubCommand` protocol."""

    command_name = COMMAND
    description = "compile the Sass that [tool.pysass] names"
    user_options: ClassVar[list[Any]] = []

    def initialize_options(self) -> None:
        self.editable_mode = False
        self.build_lib = None

    def finalize_options(self) -> None:
        self.set_undefined_options("build_py", ("build_lib", "build_lib"))

    def clear_build_lib(self) -> None:
        """Called before the first step of `build`."""
        with _ending_on_mistakes():
            if self._sass:
                self._sass.clear_build_lib()

    def check_wheel(self, path: str) -> None:
        """Called with the finished wheel."""
        with _ending_on_mistakes():
            if self._sass:
                self._sass.check_wheel(path)

    def run(self) -> None:
        with _ending_on_mistakes():
            if self._sass and self.editable_mode:
                self._sass.write_in_place()
            elif self._sass:
                self._sass.write_to_build_lib()

    def get_outputs(self) -> list[str]:
        with _ending_on_mistakes():
            return list(self._sass.output_mapping()) if self._sass else []

    def get_output_mapping(self) -> dict[str, str]:
        """What a strict editable install links to: the CSS in the source tree, never the Sass."""
        with _ending_on_mistakes():
            return self._sass.output_mapping() if self._sass and self.editable_mode else {}

    def get_source_files(self) -> list[str]:
        """Called for every build's metadata, so it compiles nothing."""
        with _ending_on_mistakes():
            return self._sass.sources() if self._sass else []

    def make_release_tree(
        self, copy: Callable[[str, list[str]], None], folder: str, files: list[str]
    ) -> None:
        """Takes the place of the sdist's method of this name, which is `copy`."""
        with _ending_on_mistakes():
            if self._sass:
                self._sass.make_release_tree(copy, folder, files)
            else:
                copy(folder, files)

    @cached_property
    def _sass(self) -> Stylesheets | None:
        from pysass_setuptools.stylesheets import find_stylesheets

        return find_stylesheets(self)


@contextmanager
def _ending_on_mistakes() -> Iterator[None]:
    from pysass_core.plugin import ProjectError

    try:
        yield
    except ProjectError as error:
        # Of all exceptions, only this one ends a build with no traceback in every version.
        raise SystemExit("\n\n".join(f"error: {each}" for each in error.problems)) from None
