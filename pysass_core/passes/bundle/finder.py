"""Which file on disk a URL in the CSS means, and whether a bundle may take it."""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import quote, unquote

from pysass_core.loading.files import is_under
from pysass_core.loading.loader import Loader
from pysass_core.options import Options
from pysass_core.source.errors import ScriptError, display_name
from pysass_core.source.file import SourceFile, Span
from pysass_core.source.urls import path_in, scheme_of


def split_url(url: str) -> tuple[str, str]:
    """`a.eot?#iefix` is `a.eot` and `?#iefix`."""
    url = url.strip(" \t\n\r\f")
    path = re.split("[?#]", url, maxsplit=1)[0]
    return path, url[len(path) :]


def is_local(url: str) -> bool:
    """Whether a URL can mean a file of ours: not data, a fragment, a site's root or a server."""
    path = split_url(url)[0]
    return path[:1] not in ("", "/", "\\") and scheme_of(path) in ("", "pkg")


def folder_of(file: SourceFile) -> str:
    return os.path.dirname(file.path or "")


class AssetFinder:
    """A finder of the files that one stylesheet's URLs mean, and of their addresses in a build."""

    def __init__(self, loader: Loader, entry_folder: str, options: Options) -> None:
        self.files = loader.files
        self.entry_folder = entry_folder
        self.load_paths = options.load_paths
        self._loader = loader
        project = options.project_folder or _project_around(entry_folder)
        self._published_roots = [
            (at, bound or project or at) for at, bound in options.published_roots
        ]
        self._published_files = options.published_files
        own = [project, entry_folder, *options.load_paths]
        own += [folder for _, folder in options.overlays]
        own += [folder for pair in self._published_roots for folder in pair]
        # The folders whose files may be copied.
        self._allowed = [os.path.realpath(folder) for folder in own if folder]

    def find(self, url: str, folders: Iterable[str], span: Span) -> str:
        """The file that a URL means from the first of the folders that has one, or ""."""
        try:
            for folder in folders:
                if path := self._loader.find_file(split_url(url)[0], folder):
                    return path
        except ScriptError as fault:
            raise span.error(fault.message) from None
        return ""

    def at_address(self, url: str) -> list[str]:
        """The files that will stand where this URL, as it is, leads from the finished CSS."""
        found: list[str] = []
        for folder, bound in self._published_roots if not scheme_of(url) else []:
            path = path_in(folder, split_url(url)[0])
            # Nobody publishes their node_modules or their hidden files.
            in_package = "node_modules" in path[len(bound) :].split(os.sep)
            if _is_visible_in(path, bound) and not in_package and self.files.exists(path):
                found.append(path)
        return found

    def copied_to(self, url: str) -> str:
        """The file that the build copies to where this URL leads from the finished CSS, or ""."""
        address = "" if scheme_of(url) else posixpath.normpath(unquote(split_url(url)[0]))
        return self._published_files.get(address, "")

    def url_of_copy(self, url: str, path: str) -> str:
        """The URL at which the build's own copies serve a URL that means the file `path`, or "".

        With no file, or with what an earlier build copied, it is the URL as it stands.
        """
        address, rest = split_url(url)
        source = self.copied_to(url)
        places = [path_in(folder, address) for folder, _ in self._published_roots]
        if source and (not path or path in places or os.path.samefile(path, source)):
            return url
        for address, source in self._published_files.items():
            if path == source:
                return quote(address) + rest
        return ""

    def may_take(self, path: str) -> bool:
        """Whether a file is the project's, a load path's or a package's. Links are followed.

        The project's hidden files, such as `.env`, are not for a dependency's `url()` to publish.
        """
        real = os.path.realpath(path)
        if any(_is_visible_in(real, folder) for folder in self._allowed):
            return True
        if self._loader.is_in_package(real):
            return True
        # A package may be a link, as `npm link` makes, but nothing in it may lead out again.
        package = re.match(r"(.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+)[/\\]", path)
        homes = [package[1]] if package else []
        homes += [home for homes in self.files.dependencies.packages.values() for home in homes]
        return any(is_under(real, os.path.realpath(home)) for home in homes)

    def read(self, path: str, span: Span) -> bytes:
        try:
            return self.files.read(path)
        except OSError as error:
            raise span.error(f"Can't read {display_name(path)}: {error.strerror}.") from None


def _is_visible_in(path: str, folder: str) -> bool:
    """Whether a file is under a folder, and neither it nor a folder in between is hidden."""
    names = path[len(folder) :].split(os.sep)
    return is_under(path, folder) and not any(name.startswith(".") for name in names)


def _project_around(folder: str) -> str:
    """The project of a lone file: the working folder, or the nearest project above the file."""
    found = [os.getcwd()] if is_under(folder, os.getcwd()) else []
    for home in (Path(folder), *Path(folder).parents) if folder else ():
        if any(os.path.isfile(home / name) for name in ("pyproject.toml", "package.json")):
            found.append(str(home))
            break
    # The outer of the two, but never the whole disk.
    return min([home for home in found if os.path.dirname(home) != home], key=len, default="")
