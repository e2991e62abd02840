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
    document = read_pyproject(dist)
    if document is None or _has_other_plugin(document):
        return
    # A class set in `cmdclass` would be lost to the project's own `cmdclass`, and a change to the
    # class's `sub_commands` to a subclass that copied them. So the objects themselves are changed.
    distribution: Any = dist
    get_command_obj = distribution.get_command_obj

    def get_extended_command(command: str, create: bool = True) -> Any:
        found = get_command_obj(command, create)
        if found is not None and command in _EXTENSIONS and not hasattr(found, "has_pysass"):
            found.has_pysass = True
            _EXTENSIONS[command](found)
        return found

    distribution.get_command_obj = get_extended_command


def root_of(dist: Distribution) -> str:
    return os.path.abspath(getattr(dist, "src_root", None) or "")


def read_pyproject(dist: Distribution) -> dict[str, Any] | None:
    """None unless it has our table. Empty if it seems to, but can't be read here."""
    try:
        with open(os.path.join(root_of(dist), "pyproject.toml"), "rb") as file:
            data = file.read().replace(b"\0", b"")  # so that a name in UTF-16 is found too
    except OSError:
        return None
    if b"pysass" not in data:
        return None
    try:
        if sys.version_info >= (3, 11):
            import tomllib
        else:
            import tomli as tomllib
        document = tomllib.loads(data.decode("utf-8-sig"))
    except (ImportError, ValueError):
        # Our own reader takes more encodings, and otherwise says what is wrong.
        return {} if b"tool.pysass" in data else None
    tool = document.get("tool")
    return document if isinstance(tool, dict) and "pysass" in tool else None


def _has_other_plugin(document: dict[str, Any]) -> bool:
    """Whether setuptools is only a step of a backend that compiles the Sass itself."""
    backend = str(document.get("build-system", {}).get("build-backend"))
    hatch = document.get("tool", {}).get("hatch", {}).get("build", {})
    tables = (hatch, hatch.get("targets", {}).get("wheel", {}))
    has_hook = any("pysass" in table.get("hooks", {}) for table in tables)
    return backend.startswith("pysass_backend") or (backend == "hatchling.build" and has_hook)


def _extend_build(build: Any) -> None:
    run, get_sub_commands = build.run, build.get_sub_commands

    def run_with_sass() -> None:
        build.get_finalized_command(COMMAND).clear_build_lib()
        run()
        build.run_command(COMMAND)  # only if the project's own `run` has not come to it

    def get_sub_commands_with_sass() -> list[str]:
        names = list(get_sub_commands())
        return names if COMMAND in names else [*names, COMMAND]

    build.run, build.get_sub_commands = run_with_sass, get_sub_commands_with_sass


def _extend_install_lib(install_lib: Any) -> None:
    install = install_lib.install

    def install_with_sass() -> Any:
        if install_lib.distribution.have_run.get("build_py"):  # perhaps without `build`
            install_lib.run_command(COMMAND)
        return install()

    install_lib.install = install_with_sass


def _extend_bdist_wheel(bdist_wheel: Any) -> None:
    run = bdist_wheel.run

    def run_and_check() -> None:
        run()
        for kind, _, path in bdist_wheel.distribution.dist_files:
            if kind == "bdist_wheel" and os.path.isfile(path):
                bdist_wheel.get_finalized_command(COMMAND).check_wheel(path)

    bdist_wheel.run = run_and_check


def _extend_sdist(sdist: Any) -> None:
    make_release_tree = sdist.make_release_tree

    def make_release_tree_with_sass(folder: str, files: list[str]) -> None:
        sdist.get_finalized_command(COMMAND).make_release_tree(make_release_tree, folder, files)

    sdist.make_release_tree = make_release_tree_with_sass


_EXTENSIONS = {
    "build": _extend_build,
    "install_lib": _extend_install_lib,
    "bdist_wheel": _extend_bdist_wheel,
    "sdist": _extend_sdist,
}
