"""Links to stylesheets: Sass names in `extra_css`, and the `?v=` hash of the content."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from hashlib import sha256
from pathlib import Path
from urllib.parse import parse_qs, quote, unquote, urlsplit

from jinja2 import Environment, pass_context
from jinja2.runtime import Context
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files

from pysass_core.plugin import Entry, shown_path
from pysass_mkdocs.folders import SASS_SUFFIXES, Folders
from pysass_mkdocs.yaml_lines import place_in

_HASH_LENGTH = 10


class Links:
    """The links of one configuration, which mkdocs-static-i18n builds once for each language."""

    def __init__(self, site: MkDocsConfig) -> None:
        self.site = site
        # Path in the site -> the item of `extra_css`, as written, that asks for it.
        self.wanted: dict[str, str] = {}
        self._unhashed: dict[str, str] = {}

    def site_path(self, link: str) -> str:
        """The file of the site that a link leads to, or "" for a link to another host."""
        try:
            url = urlsplit(link.replace("\\", "/"))
        except ValueError:
            return ""
        if url.scheme or url.netloc:
            return ""
        root = urlsplit(self.site.site_url or "/").path.rstrip("/") + "/"
        return posixpath.normpath(unquote(url.path.removeprefix(root)))

    def point_at_css(self, folders: Folders, targets: Sequence[Entry], root: Path) -> None:
        """Makes `extra_css` name CSS files, with no hash, as other plugins expect it to."""
        bases = [*folders.own, folders.config_file.parent, root]
        outputs = {entry.source: entry.output for entry in targets}
        for index, link in self._extra_css():
            written = link = self._unhashed.get(link, link)
            path = self.site_path(link)
            if path.endswith(SASS_SUFFIXES):
                url = urlsplit(link)
                named = [outputs[base / path] for base in bases if base / path in outputs]
                css = quote(named[0]) if named else posixpath.splitext(url.path)[0] + ".css"
                link = url._replace(path=css).geturl()
            if path:
                self.wanted.setdefault(self.site_path(link), written)
            self.site.extra_css[index] = link

    def check(self, folders: Folders, entries: Sequence[Entry], files: Files) -> list[str]:
        """A problem for each Sass file in `extra_css` that gives no stylesheet."""
        sources = {entry.output: entry.source for entry in entries}
        problems: list[str] = []
        for output, written in self.wanted.items():
            path = self.site_path(written)
            if not path.endswith(SASS_SUFFIXES):
                continue
            exists = any((folder / path).is_file() for folder in folders.all)
            if output in sources and (exists or sources[output].name == posixpath.basename(path)):
                continue
            if not exists:
                names = [
                    posixpath.splitext(css)[0] + source.suffix for css, source in sources.items()
                ]
                fault = f"There is no such file in {' or '.join(map(shown_path, folders.all))}."
                for near in get_close_matches(path, names, n=1, cutoff=0.7):
                    fault += f' Did you mean "{near}"?'
            elif posixpath.basename(path).startswith("_"):
                fault = "This is a partial, which makes no CSS file. Name the file that loads it."
            elif folders.origin(files.get_file_from_path(output)) is not None:
                continue  # a plain CSS file overrides it
            else:
                fault = "This file is not compiled: it is hidden, excluded, or no theme's entry."
            problems.append(place_in(folders.config_file, "extra_css", written).problem(fault))
        return problems

    def add_hashes(self, env: Environment, stylesheets: Mapping[str, bytes], files: Files) -> None:
        """Gives a hash to `extra_css` and to what templates pass through the `url` filter."""
        hashes: dict[str, str] = {}
        for path, css in stylesheets.items():
            hashes[path] = sha256(css).hexdigest()[:_HASH_LENGTH]
            # What mkdocs-minify-plugin will rename the file to.
            minified = path.removesuffix(".css") + ".min.css"
            if files.get_file_from_path(minified) is None:
                hashes[minified] = hashes[path]
        for index, link in self._extra_css():
            hashed = _with_hash(link, hashes.get(self.site_path(link)))
            self.site.extra_css[index] = hashed
            self._unhashed[hashed] = link
        plain_url = env.filters["url"]

        @pass_context
        def url(context: Context, value: object) -> str:
            link = str(context.call(plain_url, value))
            return _with_hash(link, hashes.get(self.site_path(str(value))))

        env.filters["url"] = url

    def dead(self) -> list[str]:
        """The items of `extra_css` that lead to no file of the built site."""
        paths = {link: self.site_path(link) for _, link in self._extra_css()}
        built = Path(self.site.site_dir)
        return [link for link, path in paths.items() if path and not os.path.exists(built / path)]

    def _extra_css(self) -> list[tuple[int, str]]:
        # MkDocs lets any value into the list, such as the None of an unset `!ENV`.
        return [(i, link) for i, link in enumerate(self.site.extra_css) if isinstance(link, str)]


def _with_hash(link: str, digest: str | None) -> str:
    if digest is None:
        return link
    url = urlsplit(link)
    if "v" in parse_qs(url.query):
        return link
    return url._replace(query=f"{url.query}&v={digest}".removeprefix("&")).geturl()


def minify_problems(site: MkDocsConfig, folders: Folders) -> list[str]:
    """With `cache_safe`, mkdocs-minify-plugin crashes on CSS that is not in the source folders."""
    minify = site.plugins.get("minify")
    if minify is None or not minify.config.get("cache_safe"):
        return []
    listed = minify.config.get("css_files") or []
    return [
        place_in(folders.config_file, "plugins", "minify", "cache_safe").problem(
            f"This cannot read {path}, which is compiled from Sass. Take the file out of "
            "css_files: pysass gives it a hash already, and `style: compressed` minifies it."
        )
        for path in ([listed] if isinstance(listed, str) else listed)
        for source in (path.removesuffix(".css") + suffix for suffix in SASS_SUFFIXES)
        if any((folder / source).is_file() for folder in folders.all)
    ]
