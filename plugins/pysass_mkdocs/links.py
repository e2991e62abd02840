"""Links to stylesheets: from Sass names to CSS, to hashed names, and with a `?v=` hash."""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from hashlib import sha256
from pathlib import Path
from urllib.parse import parse_qs, quote, unquote, urlsplit

from jinja2 import Environment, pass_context
from jinja2.runtime import Context
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files

from pysass_core.plugin import Entry, shown_path
from pysass_mkdocs.entries import SiteFiles
from pysass_mkdocs.folders import SASS_SUFFIXES, Folders
from pysass_mkdocs.yaml_lines import place_in

_HASH_LENGTH = 10
_LINK_TAG = re.compile(r"""(?i)(<link\b[^>]*?\bhref\s*=\s*["']?)([^"'\s>]+)""")


class Links:
    """The links of one configuration, which mkdocs-static-i18n builds once for each language."""

    def __init__(self, site: MkDocsConfig) -> None:
        self.site = site
        # Path in the site -> the item of `extra_css`, as written, that asks for it.
        self.wanted: dict[str, str] = {}
        # An item of `extra_css` as we left it -> as it was before it got a hash.
        self._unhashed: dict[str, str] = {}
        self._checked: set[str] = set()
        self._ambiguous: dict[str, list[str]] = {}
        # Paths that are not in the built site: Sass that we took out, and plain names.
        self._withheld: set[str] = set()
        self._moved: dict[str, str] = {}
        self._target_of: dict[str, str] = {}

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
        for entry in targets:
            for base in filter(entry.source.is_relative_to, folders.own):
                self._target_of.setdefault(entry.source.relative_to(base).as_posix(), entry.output)
        for index, link in self._extra_css():
            written = link = self._unhashed.get(link, link)
            path = self.site_path(link)
            if path.endswith(SASS_SUFFIXES):
                url, sources = urlsplit(link), [base / path for base in bases]
                named = [each.output for each in targets if each.source in sources]
                if len(named) > 1:
                    self._ambiguous[written] = named
                css = quote(named[0]) if named else posixpath.splitext(url.path)[0] + ".css"
                link = url._replace(path=css).geturl()
            if path:
                self.wanted.setdefault(self.site_path(link), written)
            self.site.extra_css[index] = link

    def has_unchecked(self) -> bool:
        """True if a plugin has put Sass into `extra_css` since the last `check`."""
        new = [self.wanted[output] for output in self.wanted.keys() - self._checked]
        return any(self.site_path(link).endswith(SASS_SUFFIXES) for link in new)

    def check(
        self, folders: Folders, entries: Sequence[Entry], files: SiteFiles, added: Collection[str]
    ) -> list[str]:
        """A problem for each Sass file in `extra_css` that gives no stylesheet."""
        sources = {entry.output: entry.source for entry in entries}
        problems = [
            place_in(folders.config_file, "extra_css", written).problem(
                f"This has several outputs. Name the one to link: {' or '.join(outputs)}."
            )
            for written, outputs in self._ambiguous.items()
        ]
        self._checked = set(self.wanted)
        for output, written in self.wanted.items():
            path = self.site_path(written)
            if not path.endswith(SASS_SUFFIXES):
                continue
            exists = path in added or any((folder / path).is_file() for folder in folders.all)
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
            elif files.get(output) is not None:
                continue  # a plain CSS file overrides it
            else:
                fault = "This file is not compiled: it is hidden, excluded, or no theme's entry."
            problems.append(place_in(folders.config_file, "extra_css", written).problem(fault))
        return problems

    def note_withheld(self, sources: Collection[str]) -> None:
        self._withheld.update(sources)

    def finish(
        self, env: Environment, made: Mapping[str, tuple[str, bytes]], files: Files, is_busted: bool
    ) -> None:
        """Gives `extra_css`, and what templates pass through the `url` filter, their final form.

        `made` has, by output, the path in the site and the CSS. `is_busted` asks for `?v=`.
        """
        self._moved = {output: path for output, (path, _) in made.items() if path != output}
        for source in self._withheld:
            output = self._target_of.get(source) or posixpath.splitext(source)[0] + ".css"
            if output in made or files.get_file_from_path(output) is not None:
                self._moved[source] = self._moved.get(output, output)
        hashes: dict[str, str] = {}
        for output, (path, css) in made.items():
            if is_busted and path == output:
                hashes[path] = sha256(css).hexdigest()[:_HASH_LENGTH]
                # What mkdocs-minify-plugin will rename the file to.
                minified = path.removesuffix(".css") + ".min.css"
                if files.get_file_from_path(minified) is None:
                    hashes[minified] = hashes[path]

        def final(link: str, path: str) -> str:
            moved = self._moved.get(path, path)
            return _with_hash(_redirected(link, path, moved), hashes.get(moved))

        for index, link in self._extra_css():
            hashed = final(link, self.site_path(link))
            self.site.extra_css[index] = hashed
            self._unhashed[hashed] = link
        plain_url = env.filters["url"]

        @pass_context
        def url(context: Context, value: object) -> str:
            return final(str(context.call(plain_url, value)), self.site_path(str(value)))

        env.filters["url"] = url

    def mend(self, html: str, page: str) -> tuple[str, list[str]]:
        """A page whose `<link>` tags lead to the CSS, and the Sass that they name in vain."""
        dead: list[str] = []

        def mended(tag: re.Match[str]) -> str:
            link = tag[2]
            path = self.site_path(link)
            if path and not link.startswith("/"):
                path = posixpath.normpath(posixpath.join(posixpath.dirname(page), path))
            if path in self._withheld and path not in self._moved:
                dead.append(path)
            return tag[1] + _redirected(link, path, self._moved.get(path, path))

        return _LINK_TAG.sub(mended, html) if self._moved or self._withheld else html, dead

    def dead(self) -> list[str]:
        """The items of `extra_css` that lead to no file of the built site."""
        paths = {link: self.site_path(link) for _, link in self._extra_css()}
        built = Path(self.site.site_dir)
        return [link for link, path in paths.items() if path and not os.path.exists(built / path)]

    def _extra_css(self) -> list[tuple[int, str]]:
        # MkDocs lets any value into the list, such as the None of an unset `!ENV`.
        return [(i, link) for i, link in enumerate(self.site.extra_css) if isinstance(link, str)]


def _redirected(link: str, path: str, new_path: str) -> str:
    """A link that leads to one path of the site, changed to lead to another."""
    if new_path == path:
        return link
    url = urlsplit(link)
    step = quote(posixpath.relpath("/" + new_path, posixpath.dirname("/" + path)))
    moved = posixpath.normpath(posixpath.join(posixpath.dirname(url.path), step))
    return url._replace(path=moved).geturl()


def _with_hash(link: str, digest: str | None) -> str:
    if digest is None:
        return link
    url = urlsplit(link)
    if "v" in parse_qs(url.query):
        return link
    return url._replace(query=f"{url.query}&v={digest}".removeprefix("&")).geturl()


def minify_problems(site: MkDocsConfig, folders: Folders, targets: Sequence[Entry]) -> list[str]:
    """mkdocs-minify-plugin crashes on a file of `css_files` that is not where it looks."""
    minify = site.plugins.get("minify")
    listed = (minify.config.get("css_files") or []) if minify is not None else []
    problems: list[str] = []
    for path in [listed] if isinstance(listed, str) else listed:
        sources = [path.removesuffix(".css") + suffix for suffix in SASS_SUFFIXES]
        made = [entry for entry in targets if entry.output == path]
        has_sass = made or any((at / each).is_file() for at in folders.all for each in sources)
        # With `cache_safe`, it looks in the source folders.
        is_safe = minify is not None and minify.config.get("cache_safe")
        if (has_sass and is_safe) or any(entry.is_hashed for entry in made):
            key = "cache_safe" if is_safe else "css_files"
            problems.append(
                place_in(folders.config_file, "plugins", "minify", key).problem(
                    f"This cannot read {path}, which is compiled from Sass. Take the file out of "
                    "css_files: pysass gives it a hash already, and `style: compressed` minifies "
                    "it."
                )
            )
    return problems
