"""Names for files that mean the same on every machine."""

from __future__ import annotations

from pathlib import Path

from pysass_core.loading.dependencies import Dependencies
from pysass_core.project.building.output import relative_url
from pysass_core.project.locations import installed_path
from pysass_core.source.urls import quote_path


class PortableNames:
    """URLs for the sources in a map that is shipped, which tell nothing of the build machine."""

    def __init__(self, root: Path, folder: Path, dependencies: Dependencies) -> None:
        self._root = root
        self._folder = folder
        self._package_folders = [
            (name, Path(home)) for name, homes in dependencies.packages.items() for home in homes
        ]
        self._fetched = {name: Path(home) for name, home in dependencies.fetched.items()}
        self._outside: list[Path] = []

    def url(self, source: str) -> str:
        path = Path(source)
        # A checkout and its sdist have an npm package in different places, and give one wheel.
        for name, home in self._fetched.items():
            if path.is_relative_to(home):
                return f"pkg:{name}/{relative_url(path, home)}"
        installed = installed_path(path)
        if installed is not None:
            return "pkg:" + quote_path(installed.as_posix())
        if path.is_relative_to(self._root):
            return relative_url(path, self._folder) or ""
        for name, home in self._package_folders:
            if path.is_relative_to(home):
                return f"pkg:{name}/{relative_url(path, home)}"
        # Any name of a folder out there may be the user's or a temporary one, so they get numbers.
        if path.parent not in self._outside:
            self._outside.append(path.parent)
        return f"external:{self._outside.index(path.parent) + 1}/{quote_path(path.name)}"
