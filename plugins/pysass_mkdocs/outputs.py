"""Puts compiled CSS among the files of the site, and takes the Sass out."""

from __future__ import annotations

import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files, InclusionLevel

from pysass_core.project.building.entries import SASS_SUFFIXES
from pysass_core.project.building.output import write_if_changed
from pysass_mkdocs.folders import Folders


class Scratch:
    """Real files behind the outputs, since other plugins skip, or crash on, text in memory."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="pysass-"))
        # A program that calls `build` by itself never tells plugins of the shutdown.
        self.remove = weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)

    def publish(self, texts: Mapping[str, str], files: Files, site: MkDocsConfig) -> None:
        """Adds files by their paths in the site, in place of any namesakes and their maps."""
        for file in list(files):
            if file.src_uri in texts or file.src_uri.removesuffix(".map") in texts:
                files.remove(file)
        for path, text in texts.items():
            real = self.folder / "site" / path
            try:
                write_if_changed(real, text)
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
