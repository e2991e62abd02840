"""Adds the compiled CSS to Hatchling's wheels, and all its sources to sdists.

Hatchling loads this module for other projects' hooks too, so pysass_core is imported on use.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.wheel import WheelBuilder
from hatchling.plugin import hookimpl

if TYPE_CHECKING:
    from pysass_core.plugin import ScratchFolder
    from pysass_hatch.layout import HatchLayout
    from pysass_hatch.selection import Selection

    _Interface = BuildHookInterface[Any]
else:  # how many type parameters it takes depends on the version
    _Interface = BuildHookInterface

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


class PysassBuildHook(_Interface):
    """The build hook that `[tool.hatch.build.hooks.pysass]` turns on."""

    PLUGIN_NAME = "pysass"

    _scratch: ScratchFolder | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        from pysass_core.plugin import ProjectError
        from pysass_hatch.layout import HatchLayout

        try:
            misplaced = sorted(set(self.config) - _HATCH_KEYS)
            if misplaced:
                problem = "tool.hatch.build.hooks.pysass.{}: Options belong in [tool.pysass.hatch]."
                raise ProjectError([f"pyproject.toml: {problem.format(key)}" for key in misplaced])
            if self.target_name in ("sdist", "wheel"):
                layout = HatchLayout(WheelBuilder(self.root, metadata=self.metadata))
                self._build(layout, version, build_data)
        except ProjectError as error:
            self.app.abort("\n\n".join(f"error: {each}" for each in error.problems))

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._scratch is not None:
            self._scratch.remove()

    def _build(self, layout: HatchLayout, version: str, build_data: dict[str, Any]) -> None:
        distribution = layout.distribution()
        if self.target_name == "sdist":
            selection = self._selection(build_data)
            for name, content in distribution.sdist_changes(selection.files()).items():
                selection.change(name, content, is_selected=True)
            return
        if version == "editable":
            distribution.write_in_place()
        else:
            selection = self._selection(build_data)
            for name, content in distribution.wheel_changes().items():
                selection.change(name, content, is_selected=layout.is_in_package(name))
        for folder in layout.forced_folders_with_sass(distribution):
            message = (
                f"The Sass in {folder} is not compiled, since force-include makes no package of "
                "it. Name it in [tool.pysass.targets], or exclude it."
            )
            warnings.warn_explicit(message, UserWarning, "<pysass>", 1)

    def _selection(self, build_data: dict[str, Any]) -> Selection:
        from pysass_core.plugin import ScratchFolder
        from pysass_hatch.selection import Selection

        self._scratch = ScratchFolder()
        return Selection(self.build_config, build_data, self._scratch.path)
