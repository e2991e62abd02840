"""Puts the rules of a local file in the place of the CSS `@import` that names it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import partial
from itertools import takewhile
from typing import Final, NamedTuple
from urllib.parse import quote

from pysass_core.css.media import parse_media_queries
from pysass_core.css.rewrite import rewrite
from pysass_core.css.tree import (
    CssAtRule,
    CssBareRule,
    CssComment,
    CssImport,
    CssMedia,
    CssNode,
    CssParent,
    CssStyleRule,
    CssSupports,
)
from pysass_core.passes.references import closing_parenthesis, decode, references
from pysass_core.passes.search import Search, folder_of, is_local
from pysass_core.source.decoding import decode_stylesheet
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import SourceFile, Span
from pysass_core.source.limits import MAX_INLINED_IMPORTS
from pysass_core.source.reporter import Reporter

_LAYER: Final = re.compile(r"layer(?:\(\s*((?:[^)\\]|\\.)*?)\s*\)|(?![\w-]))\s*", re.IGNORECASE)


class _Conditions(NamedTuple):
    """What follows an import's URL. The layer is None if there is none, and "" if nameless."""

    layer: str | None
    supports: str
    media: str


class Inliner:
    """`run_css` turns a file of plain CSS into nodes."""

    def __init__(
        self, search: Search, reporter: Reporter, run_css: Callable[[SourceFile], list[CssNode]]
    ) -> None:
        self._search = search
        self._reporter = reporter
        self._run_css = run_css
        self._sheets: dict[str, list[CssNode]] = {}
        self._open: list[str] = []
        self._count = 0

    def inline(self, nodes: list[CssNode]) -> list[CssNode]:
        head: list[CssNode] = []
        ordered = _layers_first(nodes)
        body = rewrite(ordered, partial(self._replace, head))
        if not self._count:
            return nodes
        # Inlined rules must not come before the imports that stay, nor before a `@namespace`.
        head.sort(key=lambda node: not isinstance(node, CssImport))
        start = len(list(takewhile(_may_precede_imports, ordered)))
        return body[:start] + head + body[start:]

    def _replace(
        self, head: list[CssNode], siblings: list[CssNode], parent: CssParent | None
    ) -> list[CssNode]:
        """Takes what can stand only at the start of a stylesheet out to `head`."""
        if isinstance(parent, CssStyleRule):
            return siblings
        result: list[CssNode] = []
        for node in siblings:
            inlined = self._inlined(node, head) if isinstance(node, CssImport) else None
            if inlined is not None:
                result += inlined
            elif parent is None and (
                isinstance(node, CssImport) or _is_statement(node, "namespace")
            ):
                head.append(node)
            else:
                result.append(node)
        return result

    def _inlined(self, rule: CssImport, head: list[CssNode]) -> list[CssNode] | None:
        """None if the import stays."""
        url, span, search = _url_of(rule), rule.span, self._search
        if not is_local(url):
            return None
        folders = [folder_of(span.file), search.entry_folder, *search.load_paths]
        path = search.find(url, folders, span)
        if not path:
            if not search.at_address(url):
                message = f'Can\'t find "{url}" beside this file or the entry, or in a load path.'
                self._reporter.warn(message + " The @import stays as it is.", span)
            return None
        identity = os.path.realpath(path)
        if identity in self._open:
            self._reporter.warn(f'"{url}" imports itself. As in a browser, this is skipped.', span)
            return []
        self._count += 1
        if self._count > MAX_INLINED_IMPORTS:
            raise span.error(f"There are more than {MAX_INLINED_IMPORTS:,} CSS imports to inline.")
        inner_head: list[CssNode] = []
        self._open.append(identity)
        nodes = rewrite(self._sheet(path, span), partial(self._replace, inner_head))
        self._open.pop()
        head += [_under(rule, node) if isinstance(node, CssImport) else node for node in inner_head]
        return _wrapped(nodes, _conditions(rule.modifiers), span)

    def _sheet(self, path: str, span: Span) -> list[CssNode]:
        if path not in self._sheets:
            text = decode_stylesheet(self._search.read(path, span), path)
            stylesheets = self._search.files.dependencies.stylesheets
            if path not in stylesheets:
                stylesheets.append(path)
            self._sheets[path] = _layers_first(self._run_css(SourceFile(text, "css", path)))
        return self._sheets[path]


def _layers_first(nodes: list[CssNode]) -> list[CssNode]:
    """Sass moves imports above `@layer a, b;`, which was put first to give layers an order."""
    imports = [node for node in nodes if isinstance(node, CssImport)]
    last = {node.span.file: node.span.start for node in imports}
    layers = [
        node
        for node in takewhile(lambda node: not isinstance(node, CssParent), nodes)
        if _is_statement(node, "layer") and node.span.start < last.get(node.span.file, 0)
    ]
    if not layers:
        return nodes
    start = nodes.index(imports[0])
    return nodes[:start] + layers + [node for node in nodes[start:] if node not in layers]


def _may_precede_imports(node: CssNode) -> bool:
    return isinstance(node, CssComment) or _is_statement(node, "layer")


def _is_statement(node: CssNode, name: str) -> bool:
    return isinstance(node, CssBareRule) and node.name.lower() == name


def _url_of(rule: CssImport) -> str:
    if rule.url.startswith(("'", '"')):
        return decode(rule.url)
    return next((reference.url for reference in references(rule.url)), "")


def _conditions(modifiers: str) -> _Conditions:
    layer = _LAYER.match(modifiers)
    rest = modifiers[layer.end() :] if layer else modifiers
    end = closing_parenthesis(rest, 0) if rest.lower().startswith("supports(") else 0
    return _Conditions(layer and (layer[1] or ""), rest[len("supports") : end], rest[end:].strip())


def _wrapped(nodes: list[CssNode], conditions: _Conditions, span: Span) -> list[CssNode]:
    """The layer is innermost, since an import whose condition fails declares no layer."""
    blocks: list[CssParent] = []
    if conditions.layer is not None:
        blocks.append(CssAtRule("layer", conditions.layer or None, span))
    if conditions.supports:
        blocks.append(CssSupports(conditions.supports, span))
    if conditions.media:
        try:
            blocks.append(CssMedia(parse_media_queries(conditions.media), span))
        except ScriptError as fault:
            raise span.error(fault.message) from None
    for block in blocks:
        block.children = nodes
        block.ends_group = True
        nodes = [block]
    return nodes


def _under(outer: CssImport, inner: CssImport) -> CssImport:
    """An import that stays, with the conditions of the one that inlined its file."""
    if not outer.modifiers or not inner.modifiers:
        return CssImport(inner.url, outer.modifiers or inner.modifiers, inner.span)
    # Two sets of conditions cannot always be written as one, but a stylesheet in a URL nests them.
    stylesheet = quote(f"@import {inner.url} {inner.modifiers};", errors="replace")
    return CssImport(f'"data:text/css;charset=utf-8,{stylesheet}"', outer.modifiers, inner.span)
