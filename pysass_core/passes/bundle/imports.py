"""Puts the rules of a local file in the place of the CSS `@import` that names it."""

from __future__ import annotations

import os
import re
from itertools import takewhile
from typing import NamedTuple
from urllib.parse import quote

from pysass_core.css.rewrite import rewrite
from pysass_core.css.tree import (
    CssAtRule,
    CssBareRule,
    CssImport,
    CssMedia,
    CssNode,
    CssParent,
    CssStyleRule,
    CssSupports,
)
from pysass_core.passes.bundle.finder import AssetFinder, folder_of, is_local
from pysass_core.passes.bundle.layers import (
    LAYER_CLAUSE,
    in_written_order,
    is_statement,
    may_lead,
    with_imports_first,
)
from pysass_core.passes.reader import at_rule, read_css
from pysass_core.passes.tokens import closing_parenthesis, decode, references
from pysass_core.source.decoding import decode_stylesheet
from pysass_core.source.file import SourceFile, Span
from pysass_core.source.limits import MAX_INLINED_IMPORTS
from pysass_core.source.reporter import Reporter
from pysass_core.values.style import Style

# The groups are the prefix, which may be empty, and the URL.
_NAMESPACE = re.compile(r"""(?i)(\S*?)\s*(?:url\(\s*["']?|["'])([^"')]*)""")


class _Conditions(NamedTuple):
    """What follows an import's URL. The layer is None if there is none, and "" if nameless."""

    layer: str | None
    supports: str
    media: str


class Inliner:
    """The first half of `bundle`: it inlines CSS imports. `style` is that of the output."""

    def __init__(self, finder: AssetFinder, reporter: Reporter, style: Style) -> None:
        self._finder = finder
        self._reporter = reporter
        self._style = style
        self._sheets: dict[str, list[CssNode]] = {}
        self._open: list[CssImport] = []  # the imports that led here, the outermost first
        self._open_files: list[str] = []  # the real path of each one's file
        self._staying: set[CssNode] = set()  # imports and `@namespace` rules that must lead the CSS
        self._count = 0

    def inline(self, nodes: list[CssNode]) -> list[CssNode]:
        ordered = in_written_order(nodes)
        inlined = rewrite(ordered, self._replace)
        if not self._count and ordered is nodes:
            return nodes
        self._warn_of_namespaces()
        return with_imports_first(inlined, self._staying)

    def _replace(self, siblings: list[CssNode], parent: CssParent | None) -> list[CssNode]:
        if isinstance(parent, CssStyleRule):
            return siblings
        result: list[CssNode] = []
        for node in siblings:
            inlined = self._inlined(node) if isinstance(node, CssImport) else None
            if inlined is not None:
                result += inlined
                continue
            if parent is None and isinstance(node, CssImport):
                for outer in reversed(self._open):
                    node = _under(outer.modifiers, node)
                self._staying.add(node)
            elif parent is None and is_statement(node, "namespace"):
                self._staying.add(node)
            result.append(node)
        if parent is None or not self._staying:
            return result
        return rewrite(result, lambda nodes, _: [self._leaving(parent, node) for node in nodes])

    def _leaving(self, block: CssParent, node: CssNode) -> CssNode:
        """An import that will move out of a block takes the block's condition along."""
        if not isinstance(node, CssImport) or node not in self._staying:
            return node
        if isinstance(block, CssMedia):
            modifiers = block.queries.to_css(self._style)
        elif isinstance(block, CssSupports):
            modifiers = f"supports({block.condition})"
        elif isinstance(block, CssAtRule) and block.at_rule_name() == "layer":
            modifiers = f"layer({block.value})" if block.value else "layer"
        else:
            message = f"This @import must move out of @{block.at_rule_name()}, and always applies."
            self._reporter.warn(message, node.span)
            return node
        node = _under(modifiers, node)
        self._staying.add(node)
        return node

    def _warn_of_namespaces(self) -> None:
        """A `@namespace` holds for one file, and all the files are one now."""
        rules = [node for node in self._staying if isinstance(node, CssBareRule)]
        urls: dict[str, str] = {}
        for rule in sorted(rules, key=lambda rule: rule.serial) if self._count else []:
            match = _NAMESPACE.match(rule.value or "")
            if match and (not match[1] or urls.setdefault(match[1], match[2]) != match[2]):
                self._reporter.warn(
                    "This @namespace now applies to all the bundled CSS. Give it a prefix that no "
                    "other file uses.",
                    rule.span,
                )

    def _inlined(self, rule: CssImport) -> list[CssNode] | None:
        """The nodes that take the place of an import, or None if it stays."""
        url, span, finder = _url_of(rule), rule.span, self._finder
        if not is_local(url):
            return None
        folders = [folder_of(span.file), finder.entry_folder, *finder.load_paths]
        path = finder.find(url, folders, span)
        if not path and (finder.copied_to(url) or finder.at_address(url)):
            return None
        if not path and not url.startswith((".", "~", "pkg:")):
            path = finder.find("~" + url, folders[:1], span)
        if not path:
            self._reporter.warn(
                f'Can\'t find "{url}" beside this file or the entry, or in a load path or package. '
                "The @import stays as it is.",
                span,
            )
            return None
        identity = os.path.realpath(path)
        if identity in self._open_files:
            self._reporter.warn(f'"{url}" imports itself. As in a browser, this is skipped.', span)
            return []
        self._count += 1
        if self._count > MAX_INLINED_IMPORTS:
            raise span.error(f"There are more than {MAX_INLINED_IMPORTS:,} CSS imports to inline.")
        self._open.append(rule)
        self._open_files.append(identity)
        nodes = self._replace(self._sheet(path, span), None)
        self._open.pop()
        self._open_files.pop()
        return _wrapped(nodes, _conditions(rule.modifiers), span)

    def _sheet(self, path: str, span: Span) -> list[CssNode]:
        if path not in self._sheets:
            text = decode_stylesheet(self._finder.read(path, span), path)
            stylesheets = self._finder.files.dependencies.stylesheets
            if path not in stylesheets:
                stylesheets.append(path)
            nodes = read_css(SourceFile(text, "css", path), self._style)
            self._sheets[path] = self._without_late_imports(nodes)
        return self._sheets[path]

    def _without_late_imports(self, nodes: list[CssNode]) -> list[CssNode]:
        """A browser skips an import that follows a rule, so inlining it would change the page."""
        start = takewhile(lambda node: may_lead(node) or isinstance(node, CssImport), nodes)
        kept = list(start)
        for node in nodes[len(kept) :]:
            if isinstance(node, CssImport):
                message = "An @import must come before all rules. As in a browser, this is skipped."
                self._reporter.warn(message, node.span)
            else:
                kept.append(node)
        return kept


def _url_of(rule: CssImport) -> str:
    if rule.url.startswith(("'", '"')):
        return decode(rule.url)
    return next((reference.url for reference in references(rule.url)), "")


def _conditions(modifiers: str) -> _Conditions:
    layer = LAYER_CLAUSE.match(modifiers)
    rest = modifiers[layer.end() :] if layer else modifiers
    end = closing_parenthesis(rest, 0) if rest.lower().startswith("supports(") else 0
    return _Conditions(layer and (layer[1] or ""), rest[len("supports") : end], rest[end:].strip())


def _wrapped(nodes: list[CssNode], conditions: _Conditions, span: Span) -> list[CssNode]:
    """The nodes inside the blocks that an import's conditions stand for.

    The layer is innermost, since an import whose condition fails declares no layer.
    """
    blocks: list[CssParent] = []
    if conditions.layer is not None:
        blocks.append(CssAtRule("layer", conditions.layer or None, span))
    if conditions.supports:
        blocks.append(CssSupports(conditions.supports, span))
    if conditions.media:
        blocks.append(at_rule("media", conditions.media, span))
    for block in blocks:
        block.children = nodes
        block.ends_group = True
        nodes = [block]
    return nodes


def _under(modifiers: str, inner: CssImport) -> CssImport:
    """An import that stays, with the conditions of the import or the block around it."""
    if not modifiers or not inner.modifiers:
        return CssImport(inner.url, modifiers or inner.modifiers, inner.span)
    # Two sets of conditions cannot always be written as one, but a stylesheet in a URL nests them.
    stylesheet = quote(f"@import {inner.url} {inner.modifiers};", errors="replace")
    return CssImport(f'"data:text/css;charset=utf-8,{stylesheet}"', modifiers, inner.span)
