"""Puts compiled CSS among the files of the site, and takes the Sass out."""

from __future__ import annotations

import logging
import os
import posixpath
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files, InclusionLevel

from pysass_core.plugin import shown_path, write_file
from pysass_mkdocs.folders import SASS_SUFFIXES
from pysass_mkdocs.stylesheets import Stylesheets


class _StaticFile(File):
    """A file that is published as it is, even if it is Markdown."""

    def is_documentation_page(self) -> bool:
        return False

    def is_modified(self) -> bool:
        return True  # a file from npm is older than any copy that `--dirty` finds


def withhold_sources(files: Files, sheets: Stylesheets) -> list[str]:
    """Removes the Sass that is ours to compile, and gives its paths."""
    added = sheets.added.files if sheets.added else {}
    sources = [
        file
        for file in files
        if file.src_uri.endswith(SASS_SUFFIXES)
        and (sheets.folders.origin(file) is not None or file.src_uri in added)
    ]
    for file in sources:
        files.remove(file)
    return [file.src_uri for file in sources]


def withdraw(files: Files, scratch: Path) -> None:
    """Removes what `publish` has added, also where another plugin has made its own `File` of it."""
    for file in list(files):
        if isinstance(file, _StaticFile) or Path(file.abs_src_path or "").is_relative_to(scratch):
            files.remove(file)


def publish(made: Mapping[str, bytes], files: Files, sheets: Stylesheets, scratch: Path) -> None:
    """Adds files and copies by their paths in the site, in place of namesakes and their maps.

    Each is backed by a real file, since other plugins skip, or crash on, text in memory.
    """
    real = {path: scratch / path for path in made} | sheets.copies
    for file in list(files):
        if file.src_uri in real or file.src_uri.removesuffix(".map") in {*made, *sheets.made}:
            files.remove(file)
    for path, data in made.items():
        try:
            write_file(real[path], data)
        except OSError as error:
            raise PluginError(f"pysass: Can't write {real[path]}: {error.strerror}.") from error
    for path, source in real.items():
        files.append(
            _StaticFile.generated(
                sheets.site, path, abs_src_path=str(source), inclusion=InclusionLevel.INCLUDED
            )
        )


def drop_old_hashes(files: Files, sheets: Stylesheets) -> None:
    """For `--dirty`: removes CSS with an old hash, and then has every page written again."""
    if sheets.errors():
        return
    site = Path(sheets.site.site_dir)
    for entry in [outcome.entry for outcome in sheets.outcomes if outcome.entry.is_hashed]:
        folder = posixpath.dirname(entry.output)
        for path in list((site / folder).glob("*.css*")):
            name = posixpath.join(folder, path.name)
            if entry.makes(name.removesuffix(".map")) and files.get_file_from_path(name) is None:
                path.unlink(missing_ok=True)
                for page in files.documentation_pages():
                    page.is_modified = lambda: True  # type: ignore[method-assign]


def uncompiled_sass(
    sheets: Stylesheets, left_alone: Collection[str], linked: Collection[str]
) -> Iterator[tuple[int, str]]:
    """Messages, with their levels, on Sass in the built site that has no CSS beside it.

    `left_alone` are the files of the site that are not ours to compile.
    """
    site, project = Path(sheets.site.site_dir), sheets.project
    found = sorted(
        Path(folder, name).relative_to(site).as_posix()
        for folder, _, names in os.walk(site)
        for name in names
        if name.endswith(SASS_SUFFIXES) and not name.startswith("_")
    )
    theirs: list[str] = []
    for path in found:
        css = posixpath.splitext(path)[0] + ".css"
        is_meant = path in sheets.copies or (
            project and project.excludes(sheets.folders.docs / path)
        )
        if is_meant or (site / css).exists():
            continue
        if path in left_alone and css not in linked:
            theirs.append(path)
        else:
            yield (
                logging.WARNING,
                f"{shown_path(path)} is published as Sass: it is not among the site's own files. "
                "Name its source under targets to compile it, or under copy if Sass is meant.",
            )
    if theirs:
        others = f", like {len(theirs) - 1} more files" if len(theirs) > 1 else ""
        yield (
            logging.INFO,
            f"{shown_path(theirs[0])} is published as Sass{others}: it belongs to an installed "
            "plugin, or to a theme with no pysass key.",
        )
