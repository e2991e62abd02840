"""Points each `url()` at a copy of its file, where the CSS could not otherwise reach that file."""

from __future__ import annotations

import os
import re
from typing import Final

from pysass_core.css.rewrite import rewrite
from pysass_core.css.tree import CssDeclaration, CssNode, CssParent
from pysass_core.passes.bundle.finder import AssetFinder, folder_of, is_local, split_url
from pysass_core.passes.bundle.names import copy_name
from pysass_core.passes.tokens import UrlReference, references
from pysass_core.source.errors import display_name
from pysass_core.source.file import Span
from pysass_core.source.reporter import Reporter
from pysass_core.values.style import EXPANDED

_MAY_HAVE_URL: Final = re.compile(r"(?:url|image-set)\(", re.IGNORECASE)


class Copier:
    """The second half of `bundle`: it lists the files to copy, and points the URLs at the copies.

    `sites` says where each `url()` was evaluated: see `evaluate/nodes/urls.py`.
    """

    def __init__(self, finder: AssetFinder, reporter: Reporter, sites: dict[str, Span]) -> None:
        self._finder = finder
        self._reporter = reporter
        self._sites = sites
        self._dependencies = finder.files.dependencies
        self._names: dict[str, str] = {}  # of the copies, by the path of the original

    def relink(self, nodes: list[CssNode]) -> list[CssNode]:
        return rewrite(nodes, self._relink_siblings)

    def _relink_siblings(self, siblings: list[CssNode], parent: CssParent | None) -> list[CssNode]:
        if parent is None or not parent.is_visible(EXPANDED):  # such as a placeholder's rule
            return siblings
        return [
            self._relinked(node, parent)
            if isinstance(node, CssDeclaration) and _MAY_HAVE_URL.search(node.value)
            else node
            for node in siblings
        ]

    def _relinked(self, declaration: CssDeclaration, rule: CssParent) -> CssDeclaration:
        value, pieces, done = declaration.value, [], 0
        for reference in references(value):
            if is_local(reference.url):
                url = self._new_url(reference, declaration.span, rule.span)
                text = reference.with_url(url) if url else _unpadded(reference, self._sites)
                pieces += [value[done : reference.start], text]
                done = reference.start + len(reference.text)
        value = "".join(pieces) + value[done:]
        return CssDeclaration(declaration.name, value, declaration.is_raw, declaration.span)

    def _new_url(self, reference: UrlReference, declaration: Span, rule: Span) -> str:
        """The URL of the copy, or "" if the reference stays as it is."""
        finder, url = self._finder, reference.url
        site = declaration  # or else the variable or function that the `url()` came from
        if reference.text not in declaration.text():
            site = self._sites.get(reference.text, declaration)
        path = self._find(reference, site, [declaration, rule])
        if published := finder.url_of_copy(url, path):
            return "" if published == url else published
        reached = finder.at_address(url)
        # A file that is published at this address anyway needs no copy.
        if reached and (not path or any(os.path.samefile(path, each) for each in reached)):
            if finder.may_take(reached[0]):
                finder.read(reached[0], site)
                self._dependencies.neighbours.add(reached[0])
            return ""
        if not path:
            message = f'Can\'t find "{url}" beside this file or the entry. The URL stays as it is.'
            self._reporter.warn(message, site)
            return ""
        if not finder.may_take(path):
            message = (
                f"{display_name(os.path.realpath(path))} is not copied, since it is hidden, or "
                "outside the project, its load paths and its packages. To allow a folder, make it "
                "a load path."
            )
            self._reporter.warn(message, site)
            return ""
        if path not in self._names:
            self._names[path] = copy_name(path, finder.read(path, site))
            self._dependencies.copies[self._names[path]] = path
        return self._names[path] + split_url(url)[1]

    def _find(self, reference: UrlReference, site: Span, users: list[Span]) -> str:
        """The file that a URL means, or "". `site` has its `url()`, and `users` use the value."""
        finder, url = self._finder, reference.url
        beside = finder.find(url, [folder_of(site.file)], site)
        if beside and _is_literal(url, site.text()):
            return beside
        others = [finder.find(url, [folder], site) for folder in self._writers(url, users)]
        found = [path for path in dict.fromkeys([beside, *others]) if path]
        rivals = [
            path for path in found[1:] if finder.read(path, site) != finder.read(found[0], site)
        ]
        if rivals:
            self._reporter.warn(
                f'"{url}" is taken to be {display_name(found[0])}, but could also be '
                f"{' or '.join(map(display_name, rivals))}. To say which, write the whole url() in "
                "a file beside the right one, or give the files different names.",
                users[-1],
            )
        return found[0] if found else finder.find(url, [finder.entry_folder], site)

    def _writers(self, url: str, users: list[Span]) -> list[str]:
        """The folders of the files that may have written the start of a URL.

        In `url("#{$font-path}/a.woff2")` or `url($image)`, another file did. If the rule that uses
        the value has that start as a string, its file wrote it. Otherwise any file that has such a
        string may have.
        """
        for span in users:
            if span.file.path and _has_start_of(url, span.text().encode("utf-8", "replace")):
                return [folder_of(span.file)]
        nearest = [span.file.path for span in users if span.file.path]
        return [
            os.path.dirname(path)
            for path in dict.fromkeys(nearest + self._dependencies.stylesheets)
            if _has_start_of(url, self._dependencies.read.get(path, b""))
        ]


def _is_literal(url: str, source: str) -> bool:
    """Whether the source itself has the start of the URL, as `url(img/#{$name}.png)` has."""
    starts = re.findall(r"""(?i)(?:url|image-set)\(\s*["']?([^"'#$)]+)""", source)
    return url in source or any(url.startswith(start) for start in starts)


def _has_start_of(url: str, source: bytes) -> bool:
    """Whether a quoted string in the source is the URL up to a `/`, `.` or the like."""
    ends = [match.start() for match in re.finditer(r"\b|$|/|(?<=/)", url) if match.start()]
    starts = [url[:end].encode("utf-8", "replace") for end in set(ends)]
    return any(
        quote + start + close in source
        for start in starts
        if start in source
        for quote in (b'"', b"'")
        for close in (quote, b"#{")
    )


def _unpadded(reference: UrlReference, sites: dict[str, Span]) -> str:
    """A URL as it was written, without the spaces that `WrittenUrl` added to tell it apart."""
    text = reference.text
    while text in sites and text.endswith(" )") and text[:-2] + ")" in sites:
        text = text[:-2] + ")"
    return text
