"""Sass that other plugins and hooks add to a site's files, or change there."""

from __future__ import annotations

import tempfile
from collections.abc import Collection
from hashlib import sha256
from pathlib import Path

from mkdocs.structure.files import File, Files

from pysass_core.plugin import Entry, Project, is_installed, write_file
from pysass_mkdocs.folders import SASS_SUFFIXES, Folders


class AddedSass:
    """The added files, by their paths in the site.

    Most exist only in memory or in a folder that lasts for one build. They are copied to `folder`,
    which stays the same from build to build, and lies over the site's folders when Sass loads.
    """

    def __init__(self, project: Project, folders: Folders) -> None:
        self._project = project
        self._folders = folders
        self.files: dict[str, File] = {}
        self.folder: Path | None = None

    def collect(self, files: Files, linked: Collection[str]) -> bool:
        """Takes in what is new among the files. False if nothing is. Raises `OSError`."""
        new = {file.src_uri: file for file in files if self._is_ours(file, files, linked)}
        if not new:
            return False
        self.files |= new
        name = "added-" + sha256(bytes(self._folders.config_file)).hexdigest()[:8]
        self.folder = folder = self._project.private_folder() / name
        for old in list(folder.rglob("*.s[ac]ss")):
            if old.relative_to(folder).as_posix() not in self.files and old.is_file():
                old.unlink(missing_ok=True)
        for path, file in new.items():
            write_file(folder / path, file.content_bytes)
        return True

    def entries(self) -> dict[str, Entry]:
        """By the path of each source in the site."""
        entries: dict[str, Entry] = {}
        for path, file in self.files.items():
            # `exclude` names such a file as if it lay in docs_dir.
            is_excluded = self._project.excludes(self._folders.docs / path)
            if self.folder is not None and not (Path(path).name.startswith("_") or is_excluded):
                source = self._lasting_path(file) or self.folder / path
                entries[path] = self._project.entry(source, _css_for(path))
        return entries

    def _is_ours(self, file: File, files: Files, linked: Collection[str]) -> bool:
        path = file.src_uri
        if not path.endswith(SASS_SUFFIXES) or Path(path).anchor or ".." in Path(path).parts:
            return False
        if self._folders.has_original(file):
            return False
        if file.abs_src_path and is_installed(file.abs_src_path):
            # A package's Sass need not be meant for us, unless its CSS is wanted.
            return _css_for(path) in linked and files.get_file_from_path(_css_for(path)) is None
        return True

    def _lasting_path(self, file: File) -> Path | None:
        """Where a file lies, unless that is a temporary folder. It may load files from there."""
        if not file.abs_src_path or self._folders.origin(file) is not None:
            return None
        path = Path(file.abs_src_path).absolute()
        is_temporary = path.is_relative_to(tempfile.gettempdir())
        return None if is_temporary and not path.is_relative_to(self._project.root) else path


def _css_for(path: str) -> str:
    return path.rpartition(".")[0] + ".css"
