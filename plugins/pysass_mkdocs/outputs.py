"""Puts compiled CSS among the files of the site, and takes the Sass out."""

from __future__ import annotations

from collections.abc import Mapping

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files, InclusionLevel

from pysass_core.plugin import ScratchFolder, write_file
from pysass_mkdocs.folders import SASS_SUFFIXES, Folders


class Scratch:
    """Real files behind the outputs, since other plugins skip, or crash on, text in memory."""

    def __init__(self) -> None:
        scratch = ScratchFolder()
        self.folder, self.remove = scratch.path, scratch.remove

    def publish(self, made: Mapping[str, bytes], files: Files, site: MkDocsConfig) -> None:
        """Adds files by their paths in the site, in place of any namesakes and their maps."""
        for file in list(files):
            if file.src_uri in made or file.src_uri.removesuffix(".map") in made:
                files.remove(file)
        for path, data in made.items():
            real = self.folder / "site" / path
            try:
                write_file(real, data)
            except OSError as error:
                raise PluginError(f"pysass: Can't write {real}: {error.strerror}.") from error
            files.append(
                File.generated(
                    site, path, abs_src_path=str(real), inclusion=InclusionLevel.INCLUDED
                )
            )


def withhold_sources(files: Files, folders: Folders) -> None:
    for file in list(files):
        if file.src_uri.endswith(SASS_SUFFIXES) and folders.origin(file) is not None:
            files.remove(file)
