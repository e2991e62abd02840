"""Has Lightning CSS add prefixes and lower new syntax, without losing what it cannot read.

It refuses a stylesheet for one old hack, and drops or misprints some things with no word. So each
part of the tree is tried on it alone first. A part that it cannot take is swapped for a numbered
stand-in that it can, and is put back afterwards as it was written:

    a { *zoom: 1 }                   a { pysass-kept-0: 0 }
    @media (min-width: 0\\0) {...}    @media (pysass-kept-1) {...}
    a /deep/ b {...}                 @pysass-kept-2;
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Final

from pysass_core.css.layout import head_text
from pysass_core.css.media import parse_media_queries
from pysass_core.css.rewrite import rewrite, with_children
from pysass_core.css.tree import (
    CssAtRule,
    CssBareRule,
    CssComment,
    CssDeclaration,
    CssMedia,
    CssNode,
    CssParent,
    CssStyleRule,
)
from pysass_core.css.writer import write_css
from pysass_core.passes.references import STRING
from pysass_core.source.errors import SassError
from pysass_core.values.string import escape_private_use
from pysass_core.values.style import COMPRESSED, EXPANDED, Style

try:
    from lightningcss import process_stylesheet
except ImportError:
    raise SassError(
        "The option browsers needs Lightning CSS. Install pysass-core[browsers]; for a package's "
        "build, write that in [build-system] requires."
    ) from None

# At-rules that hold other rules, as `@media` and `@supports` do.
_GROUPS: Final = ("layer", "container", "scope", "starting-style", "document", "-moz-document")
# It recurses with no limit of its own, and the end of the stack would be the end of the process.
_MAX_DEPTH: Final = 32
# Lightning CSS prints `\0` as U+FFFD, and loses the escapes in a media type such as `\0screen`.
_NULL_HACK: Final = re.compile(rf"{STRING}|(\\0+(?![0-9a-fA-F]))")
# It has only two styles. The others differ from expanded in where their lines break.
_FROM_EXPANDED: Final = {
    "nested": [(r"\n\n(?= )", "\n"), (r"\n *(?=\}(?:\n|$))", " ")],
    "compact": [(r"(?<=,)\n *|\n+ +|\n(?=\})", " ")],
}


def for_browsers(nodes: list[CssNode], queries: list[str], style: Style) -> str:
    """The CSS, with no `@charset`."""
    try:
        process_stylesheet("", browsers_list=queries)
    except ValueError as error:
        reason = str(error).removeprefix("Validation of browsers_list failed: ")
        raise SassError(
            f"browsers must be browserslist queries, such as defaults or last 2 versions. "
            f"Lightning CSS refuses {', '.join(map(repr, queries))}: {reason}"
        ) from None
    shield = _Shield(COMPRESSED if style.compressed else EXPANDED, _text(nodes, COMPRESSED))
    css = _text(shield.rules(nodes, 0), COMPRESSED)
    try:
        css = process_stylesheet(css, browsers_list=queries, minify=style.compressed)
    except ValueError as error:
        raise SassError(f"Lightning CSS cannot process this stylesheet: {error}") from None
    css = shield.restore(css).strip("\n")
    for pattern, replacement in _FROM_EXPANDED.get(style.name, []):
        css = re.sub(pattern, replacement, css)
    return css if style.compressed else escape_private_use(css)


class _Shield:
    def __init__(self, style: Style, whole: str) -> None:
        self._style = style
        self._name = "pysass-kept"
        while self._name in whole:
            self._name += "x"
        self._kept: list[CssNode] = []
        self._answers: dict[str, str | None] = {}

    def rules(self, nodes: list[CssNode], depth: int) -> list[CssNode]:
        return [self._rule(node, depth) for node in nodes if node.is_visible(COMPRESSED)]

    def restore(self, css: str) -> str:
        name = self._name
        return re.sub(
            rf"@{name}-(\d+);|@media \({name}-(\d+)\)|{name}-(\d+): ?0(;?)", self._put_back, css
        )

    def _rule(self, node: CssNode, depth: int) -> CssNode:
        safe: CssNode | None = None
        if isinstance(node, CssStyleRule):
            safe = self._style_rule(node)
        elif isinstance(node, CssAtRule) and node.at_rule_name() not in _GROUPS:
            safe = node if self._loses_nothing(node) else None
        elif isinstance(node, CssParent) and depth < _MAX_DEPTH:
            safe = self._group(node, depth)
        # A statement is always swapped: it needs no change, and `@import` may follow no stand-in.
        return safe or CssBareRule(self._keep(node), None, node.span)

    def _group(self, node: CssParent, depth: int) -> CssParent | None:
        if any(isinstance(child, CssDeclaration) for child in node.children):
            return None
        head = head_text(node, COMPRESSED, "")
        is_hack = isinstance(node, CssMedia) and "\\" in head
        children = self.rules(node.children, depth + 1)
        if is_hack or not (self._try(head + "{a{b:c}}") or "").startswith("@"):
            node = CssMedia(parse_media_queries(f"({self._keep(node)})"), node.span)
        return with_children(node, children)

    def _style_rule(self, rule: CssStyleRule) -> CssNode | None:
        # Most rules pass as they are, which saves trying each declaration.
        for is_safe in (_looks_safe, self._is_safe):
            swapped = rewrite([rule], partial(self._swap, is_safe))
            if self._try(_text(swapped, COMPRESSED)) is not None:
                return swapped[0]
        return None

    def _swap(
        self, is_safe: Callable[[CssNode], bool], nodes: list[CssNode], parent: CssParent | None
    ) -> list[CssNode]:
        return [
            node if is_safe(node) else CssDeclaration(self._keep(node), "0", False, node.span)
            for node in nodes
        ]

    def _is_safe(self, node: CssNode) -> bool:
        if (
            isinstance(node, CssDeclaration)
            and self._try(f"a{{{_text([node], COMPRESSED)}}}") is None
        ):
            return False
        return _looks_safe(node)

    def _loses_nothing(self, rule: CssAtRule) -> bool:
        """In `@keyframes`, `@font-face` and the like, what it cannot read is left out."""
        empty = self._try(_text([with_children(rule, [])], COMPRESSED))
        for child in rule.children:
            parts = child.children if isinstance(child, CssParent) else [child]
            if not all(map(self._is_safe, parts)):
                return False
            alone = self._try(_text([with_children(rule, [child])], COMPRESSED))
            if child.is_visible(COMPRESSED) and alone is not None and alone == empty:
                return False
        return self._try(_text([rule], COMPRESSED)) is not None

    def _try(self, css: str) -> str | None:
        """What Lightning CSS makes of some CSS; None if it refuses."""
        if css not in self._answers:
            try:
                self._answers[css] = None if _is_too_deep(css) else process_stylesheet(css)
            except ValueError:
                self._answers[css] = None
        return self._answers[css]

    def _keep(self, node: CssNode) -> str:
        self._kept.append(node)
        return f"{self._name}-{len(self._kept) - 1}"

    def _put_back(self, found: re.Match[str]) -> str:
        statement, head, declaration, semicolon = found.groups()
        node = self._kept[int(statement or head or declaration)]
        if not statement:
            text = head_text(node, self._style, "")
            return text + semicolon if declaration and not isinstance(node, CssComment) else text
        text = _text([node], self._style)
        if self._style.compressed:
            return text if isinstance(node, CssParent | CssComment) else text + ";"
        line_start = found.string.rfind("\n", 0, found.start()) + 1
        return text.replace("\n", "\n" + " " * (found.start() - line_start))


def _looks_safe(node: CssNode) -> bool:
    """False for what Lightning CSS would take inside a block, and then drop, move or misprint."""
    if isinstance(node, CssDeclaration):
        return "\\0" not in node.value or not any(_NULL_HACK.findall(node.value))
    return isinstance(node, CssParent) or not node.is_visible(COMPRESSED)


def _is_too_deep(css: str) -> bool:
    depth = 0
    for bracket in (
        re.findall(rf"{STRING}|\\.|([()\[\]{{}}])", css) if len(css) > _MAX_DEPTH else ()
    ):
        if bracket:
            depth = depth + 1 if bracket in "([{" else max(depth - 1, 0)
            if depth > _MAX_DEPTH:
                return True
    return False


def _text(nodes: list[CssNode], style: Style) -> str:
    return write_css(nodes, style, charset=False, with_marks=False)[0]
