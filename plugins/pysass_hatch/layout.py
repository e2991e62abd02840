"""Hatchling's choice of files, as packages and rules of exclusion."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pathspec
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

from pysass_core.plugin import Distribution
from pysass_hatch.host import HOST

Rule = Callable[[str], bool]  # is given a path from the project's root


class HatchLayout:
    """What a Hatchling wheel ships.

    The packages are the outermost folders that the wheel ships as folders.

    A target may also write to a path that force-include or shared-data takes, but no Sass is
    looked for there.
    """

    def __init__(self, wheel: WheelBuilder, build_data: dict[str, Any]) -> None:
        self._wheel = wheel
        self._root = root = Path(os.path.abspath(wheel.root))
        # An earlier hook names here what it has generated, which git usually ignores.
        self._generated = pathspec.GitIgnoreSpec.from_lines(build_data["artifacts"])
        wheel.config.build_artifact_spec = self._generated
        try:
            self._shipped = {
                root / each.relative_path for each in wheel.recurse_selected_project_files()
            }
            self._bounds = [Path(path) for path in wheel.config.only_include] or [root]
        except ValueError:  # Hatchling finds nothing to ship
            self._shipped, self._bounds = set(), []
        self._folders = {folder for path in self._shipped for folder in path.parents}
        self._packages = {
            folder
            for folder in self._folders
            if self._is_shipped_as_folder(folder) and not self._is_shipped_as_folder(folder.parent)
        }
        rows = [*wheel.config.force_include, *wheel.config.shared_data]
        rows += [*build_data["force_include"], *build_data.get("shared_data", {})]
        paths = [Path(os.path.abspath(root / source)) for source in rows]
        self._data = [path for path in paths if root in path.parents]

    def distribution(self) -> Distribution:
        rules = [self._is_in_omitted_folder, *self._sdist_rules()] if self._shipped else []
        return Distribution(
            HOST, self._root, self._packages, rules, data=self._data, wheel_excludes=self._excludes
        )

    def is_in_package(self, name: str) -> bool:
        return not self._packages.isdisjoint((self._root / name).parents)

    def _excludes(self, name: str) -> bool:
        """Whether the `exclude` of the wheel's own table keeps a file out."""
        patterns = pathspec.GitIgnoreSpec.from_lines(self._wheel.target_config.get("exclude", []))
        return patterns.match_file(name) and not self._wheel.config.path_is_artifact(name)

    def _is_shipped_as_folder(self, folder: Path) -> bool:
        if folder == self._root or not any(folder.is_relative_to(top) for top in self._bounds):
            return False
        name = f"{folder.relative_to(self._root)}{os.sep}"
        return bool(self._wheel.config.get_distribution_path(name))

    def _is_in_omitted_folder(self, name: str) -> bool:
        """A file that only the wheel leaves out is a source that need not be installed."""
        for folder in (self._root / name).parents:
            if folder in self._packages:
                return False
            if os.path.isfile(folder / "__init__.py"):
                is_omitted = folder / "__init__.py" not in self._shipped
            else:
                relative = f"{os.path.relpath(folder, self._root)}/"
                is_excluded = self._wheel.config.path_is_excluded(relative)
                is_omitted = is_excluded and folder not in self._folders
            if is_omitted:
                return not self._packages.isdisjoint(folder.parents)
        return False

    def _sdist_rules(self) -> list[Rule]:
        config = SdistBuilder(self._wheel.root, metadata=self._wheel.metadata).config
        # Git's patterns are among Hatchling's own, but must hold beside an `exclude` of `*.scss`.
        ignored = [] if config.ignore_vcs else config.load_vcs_exclusion_patterns()
        git = pathspec.GitIgnoreSpec.from_lines(ignored)

        def is_excluded(name: str) -> bool:
            is_artifact = config.path_is_artifact(name) or self._wheel.config.path_is_artifact(name)
            return config.path_is_excluded(name) and not (
                is_artifact or self._generated.match_file(name)
            )

        return [is_excluded, lambda name: git.match_file(name) and is_excluded(name)]
