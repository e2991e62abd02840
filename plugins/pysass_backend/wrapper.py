"""The hooks of PEP 517 and PEP 660, around those of another backend."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from pysass_backend import archives
from pysass_backend.host import HOST
from pysass_backend.layouts import BackendLayout, Table
from pysass_core.plugin import Distribution, ProjectError, ScratchFolder, write_file

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

Settings = dict[str, Any] | None

_OTHER_ROUTES = "a data folder, the backend's own includes, or a hook's build folder"


class Backend:
    """A build backend that adds CSS to the archives of another.

    The other backend runs first, since its own hooks may generate Sass.

    It builds into a temporary folder, so that a Sass error leaves no archive without CSS behind.
    """

    def __init__(
        self, requirement: str, module: str, read_layout: Callable[[Path, Table], BackendLayout]
    ) -> None:
        self._requirement = requirement
        self._module = module
        self._read_layout = read_layout

    def __getattr__(self, hook: str) -> Any:
        """Every other hook is the backend's own, and is absent if the backend lacks it."""
        if hook.startswith("_"):
            raise AttributeError(hook)
        return getattr(self._backend(), hook)

    def build_wheel(
        self,
        wheel_directory: str,
        config_settings: Settings = None,
        metadata_directory: str | None = None,
    ) -> str:
        with self._backend_archive("build_wheel", config_settings, metadata_directory) as wheel:
            layout, distribution = self._read_project()
            amended = archives.amend_wheel(wheel, _changes(wheel, layout, distribution))
            write_file(Path(wheel_directory, wheel.name), amended)
            distribution.warn_of_uncompiled(Path(wheel_directory, wheel.name), _OTHER_ROUTES)
            return wheel.name

    def build_editable(
        self,
        wheel_directory: str,
        config_settings: Settings = None,
        metadata_directory: str | None = None,
    ) -> str:
        with self._backend_archive("build_editable", config_settings, metadata_directory) as wheel:
            layout, distribution = self._read_project()
            distribution.write_in_place()
            # Data is installed as a copy, even by an editable install.
            data = layout.data and _changes(wheel, layout._replace(packages={}), distribution)
            amended = archives.amend_wheel(wheel, data) if data else wheel.read_bytes()
            write_file(Path(wheel_directory, wheel.name), amended)
            return wheel.name

    def build_sdist(self, sdist_directory: str, config_settings: Settings = None) -> str:
        with self._backend_archive("build_sdist", config_settings) as sdist:
            _, distribution = self._read_project()
            changes = distribution.sdist_changes(archives.files_in_sdist(sdist))
            write_file(Path(sdist_directory, sdist.name), archives.amend_sdist(sdist, changes))
            return sdist.name

    def _backend(self) -> ModuleType:
        try:
            return importlib.import_module(self._module)
        except ModuleNotFoundError as error:
            if not f"{self._module}.".startswith(f"{error.name}."):
                raise
            raise SystemExit(
                f"error: pyproject.toml: This build-backend needs {self._requirement}, which is "
                f'not installed. Add "{self._requirement}" to requires in [build-system].'
            ) from None

    @contextmanager
    def _backend_archive(self, hook: str, *arguments: object) -> Iterator[Path]:
        """The archive as the backend makes it. A mistake met in finishing it ends the build."""
        scratch = ScratchFolder()
        try:
            yield scratch.path / getattr(self._backend(), hook)(str(scratch.path), *arguments)
        except ProjectError as error:
            raise SystemExit("\n\n".join(f"error: {each}" for each in error.problems)) from None
        finally:
            scratch.remove()

    def _read_project(self) -> tuple[BackendLayout, Distribution]:
        root = Path.cwd()
        document = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8-sig"))
        layout = self._read_layout(root, document)
        data = [folder for folder, _ in layout.data]
        return layout, Distribution(
            HOST,
            root,
            layout.packages,
            layout.exclusions,
            data=data,
            wheel_excludes=layout.wheel_excludes,
        )


def _changes(wheel: Path, layout: BackendLayout, distribution: Distribution) -> archives.Changes:
    data_folder = archives.data_folder(wheel)
    return {
        place: content
        for name, content in distribution.wheel_changes().items()
        for place in layout.names_in_wheel(Path.cwd() / name, data_folder)
    }
