"""Adds the compiled CSS to Hatchling's wheels, and all its sources to sdists.

Hatchling loads this module for other projects' hooks too, so pysass_core is imported on use.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from hatchling.plugin import hookimpl

if TYPE_CHECKING:
    from pysass_core.plugin import Distribution, ScratchFolder
    from pysass_hatch.layout import HatchLayout
    from pysass_hatch.selection import Selection

    _Interface = BuildHookInterface[Any]
else:  # how many type parameters it takes depends on the version
    _Interface = BuildHookInterface

_OTHER_ROUTES = (
    "force-include, shared-data, or a build hook that runs after its own. Hatchling runs hooks in "
    "the order of their tables, and those under targets last"
)
# These download the project's wheel when they are first run, and hold none of its files.
_LAUNCHERS = ("app", "binary")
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
    _compiled: Distribution | None = None  # for a wheel that is not editable

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        from pysass_core.plugin import ProjectError
        from pysass_hatch.layout import HatchLayout

        try:
            misplaced = sorted(set(self.config) - _HATCH_KEYS)
            if misplaced:
                problem = "tool.hatch.build.hooks.pysass.{}: Options belong in [tool.pysass.hatch]."
                raise ProjectError([f"pyproject.toml: {problem.format(key)}" for key in misplaced])
            builder = self.build_config.builder
            if isinstance(builder, SdistBuilder | WheelBuilder):
                wheel = WheelBuilder(self.root, metadata=self.metadata)
                if isinstance(builder, WheelBuilder):  # a custom target has a table of its own
                    wheel.PLUGIN_NAME = self.target_name
                self._build(HatchLayout(wheel, build_data), version, build_data)
            elif self.target_name not in _LAUNCHERS:
                self.app.display_warning(
                    f'pysass compiles nothing for the target "{self.target_name}", which is '
                    "neither a wheel nor an sdist. If it needs CSS, run pysass before the build."
                )
        except ProjectError as error:
            self.app.abort("\n\n".join(f"error: {each}" for each in error.problems))

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._scratch is not None:
            self._scratch.remove()
        if self._compiled is not None:
            self._compiled.warn_of_uncompiled(artifact_path, _OTHER_ROUTES)

    def _build(self, layout: HatchLayout, version: str, build_data: dict[str, Any]) -> None:
        distribution = layout.distribution()
        if isinstance(self.build_config.builder, SdistBuilder):
            selection = self._selection(build_data)
            for name, content in distribution.sdist_changes(selection.files()).items():
                selection.change(name, content, is_selected=True)
            return
        self._compiled = None if version == "editable" else distribution
        if version == "editable":
            distribution.write_in_place()
        selection, changes = self._selection(build_data), distribution.wheel_changes()
        selection.change_shared_data(changes)
        for name, content in changes.items() if version != "editable" else ():
            selection.change(name, content, is_selected=layout.is_in_package(name))

    def _selection(self, build_data: dict[str, Any]) -> Selection:
        from pysass_core.plugin import ScratchFolder
        from pysass_hatch.selection import Selection

        self._scratch = ScratchFolder()
        return Selection(self.build_config, build_data, self._scratch.path)
