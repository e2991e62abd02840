"""Adds the compiled CSS to Hatchling's wheels, and all its sources to sdists.

Hatchling loads this module for other projects' hooks too, so pysass_core is imported on use.
"""

from __future__ import annotations

import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.wheel import WheelBuilder
from hatchling.plugin import hookimpl

if TYPE_CHECKING:
    from pysass_core.project.config.table import Config
    from pysass_core.project.packaging.distribution import Layout

# What Hatchling itself reads from the table of any hook.
_HATCH_KEYS = {
    "dependencies",
    "enable-by-default",
    "require-runtime-dependencies",
    "require-runtime-features",
}


@hookimpl
def hatch_register_build_hook() -> type[PysassBuildHook]:
    return PysassBuildHook


class PysassBuildHook(BuildHookInterface[Any]):
    PLUGIN_NAME = "pysass"

    _scratch: tempfile.TemporaryDirectory[str] | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        from pysass_core.project.config.problems import ProjectError
        from pysass_core.project.packaging import distribution

        try:
            config = self._read_config()
            if self.target_name == "sdist":
                for path in distribution.sdist_sources(config, self._layout()):
                    build_data["force_include"][str(path)] = str(path.relative_to(config.root))
            elif self.target_name == "wheel":
                files = distribution.compile_for_wheel(config, self._layout())
                self._warn_of_forced_sass(config)
                if version != "editable":
                    files = self._divert(files, build_data["force_include"])
                distribution.write_files(files)
        except ProjectError as error:
            self.app.abort(distribution.refusal(error))
            return
        # Hatchling reads only the project's own .gitignore, not the one in the cache.
        for path in distribution.cache_files(config):
            if path.is_relative_to(config.root):
                self._leave_out(path)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._scratch is not None:
            self._scratch.cleanup()

    def _read_config(self) -> Config:
        from pysass_core.project.config.problems import ProjectError
        from pysass_core.project.config.table import Config, read_config
        from pysass_hatch.host import HOST

        misplaced = sorted(set(self.config) - _HATCH_KEYS)
        if misplaced:
            problem = "tool.hatch.build.hooks.pysass.{}: Options belong in [tool.pysass.hatch]."
            raise ProjectError([f"pyproject.toml: {problem.format(key)}" for key in misplaced])
        root = Path(self.root)
        return read_config(root / "pyproject.toml", HOST) or Config(root, HOST)

    def _warn_of_forced_sass(self, config: Config) -> None:
        from pysass_core.project.building.entries import Plan, shown
        from pysass_core.project.packaging.distribution import warn

        for folder in map(Path, [] if config.targets else self.build_config.force_include):
            if folder.is_dir() and Plan().add_folder(folder, folder, config.settings):
                warn(
                    f"The Sass in {shown(folder)} is not compiled, since force-include makes no "
                    "package of it. Name it in [tool.pysass.targets], or exclude it."
                )

    def _divert(self, files: dict[Path, bytes], force_include: dict[str, str]) -> dict[Path, bytes]:
        """Sends files to a temporary folder, not the source tree, and from there to the wheel."""
        self._scratch = tempfile.TemporaryDirectory(prefix="pysass-")
        diverted: dict[Path, bytes] = {}
        for path, data in files.items():
            # Hatchling maps a path in the project to its place in the wheel.
            relative = os.path.relpath(path, self.root)
            copy = Path(self._scratch.name, relative)
            diverted[copy] = data
            force_include[str(copy)] = relative
            # An editable install or the command may have left older files there.
            self._leave_out(path)
            self._leave_out(path.with_name(path.name + ".map"))
        return diverted

    def _leave_out(self, path: Path) -> None:
        in_archive = self.build_config.get_distribution_path(os.path.relpath(path, self.root))
        self.build_config.build_reserved_paths.add(in_archive)

    def _layout(self) -> Layout:
        from pysass_core.project.packaging.distribution import Layout

        wheel = WheelBuilder(self.root, metadata=self.metadata)
        root = Path(os.path.abspath(self.root))
        try:
            shipped = {root / file.relative_path for file in wheel.recurse_selected_project_files()}
            bounds = [Path(path) for path in wheel.config.only_include] or [root]
        except ValueError:  # Hatchling finds nothing to ship
            shipped, bounds = set(), []

        def is_shipped_as_folder(folder: Path) -> bool:
            if folder == root or not any(folder.is_relative_to(bound) for bound in bounds):
                return False
            return bool(wheel.config.get_distribution_path(f"{folder.relative_to(root)}{os.sep}"))

        packages: set[Path] = set()
        for folder in {path.parent for path in shipped}:
            if is_shipped_as_folder(folder):
                while is_shipped_as_folder(folder.parent):
                    folder = folder.parent
                packages.add(folder)

        def is_left_out(folder: Path) -> bool:
            if (folder / "__init__.py").is_file():
                return folder / "__init__.py" not in shipped
            is_excluded = wheel.config.path_is_excluded(f"{os.path.relpath(folder, root)}/")
            return is_excluded and not any(path.is_relative_to(folder) for path in shipped)

        return Layout(list(packages), is_left_out)
