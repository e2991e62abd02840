"""Makes setuptools compile the Sass of a project that has a `[tool.pysass]` table.

setuptools loads this module for every project built in the environment, so it imports only the
standard library, and leaves a project without the table exactly as it was.
"""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from setuptools import Distribution

COMMAND = "build_pysass"


def finalize_distribution(dist: Distribution) -> None:
    """The `setuptools.finalize_distribution_options` hook."""
    if not _has_table(pyproject_of(dist)):
        return
    # A class set in `cmdclass` would be lost to the project's own `cmdclass`, and a change to the
    # class's `sub_commands` to a subclass that copied them. So the objects themselves are changed.
    distribution: Any = dist
    get_command_obj = distribution.get_command_obj

    def get_extended_command(command: str, create: bool = True) -> Any:
        found = get_command_obj(command, create)
        if found is None:
            return None
        if command == "build" and (COMMAND, None) not in found.sub_commands:
            found.sub_commands = [*found.sub_commands, (COMMAND, None)]
        elif command == "sdist" and "make_distribution" not in vars(found):
            _extend_sdist(found)
        return found

    distribution.get_command_obj = get_extended_command


def pyproject_of(dist: Distribution) -> str:
    return os.path.abspath(os.path.join(getattr(dist, "src_root", None) or "", "pyproject.toml"))


def _extend_sdist(sdist: Any) -> None:
    make_distribution = sdist.make_distribution

    def make_distribution_with_sass() -> None:
        command = sdist.get_finalized_command(COMMAND)
        sdist.filelist.files[:] = command.complete_sdist(sdist.filelist.files)
        make_distribution()

    sdist.make_distribution = make_distribution_with_sass


def _has_table(pyproject: str) -> bool:
    try:
        with open(pyproject, "rb") as file:
            data = file.read().replace(b"\0", b"")  # so that a name in UTF-16 is found too
    except OSError:
        return False
    if b"pysass" not in data:
        return False
    try:
        if sys.version_info >= (3, 11):
            import tomllib
        else:
            import tomli as tomllib
        tool = tomllib.loads(data.decode("utf-8-sig")).get("tool")
    except (ImportError, ValueError):
        # Our own reader takes more encodings, and otherwise says what is wrong.
        return b"tool.pysass" in data
    return isinstance(tool, dict) and "pysass" in tool
