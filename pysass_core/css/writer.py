"""Prints the CSS tree in the expanded or the compressed style."""

from __future__ import annotations

from pysass_core.css.indentation import fold, reindent
from pysass_core.css.tree import (
    CssAtRule,
    CssBareRule,
    CssComment,
    CssDeclaration,
    CssFault,
    CssImport,
    CssKeyframe,
    CssMedia,
    CssNode,
    CssParent,
    CssStatement,
    CssStyleRule,
    CssSupports,
)
from pysass_core.source.file import Span
from pysass_core.values.string import quoted_css
from pysass_core.values.style import COMPRESSED, EXPANDED, Style


def write_css(
    nodes: list[CssNode], style: Style, *, charset: bool, with_marks: bool
) -> tuple[str, list[tuple[int, Span]]]:
    """The CSS and, if asked for, the offset in it where the text of each source span begins."""
    writer = _Writer(style, with_marks)
    if style.compressed:
        writer.compressed_children(nodes)
    else:
        writer.expanded_root(nodes)
    css = "".join(writer.pieces)
    prefix = ""
    if charset and not css.isascii():
        prefix = "\ufeff" if style.compressed else '@charset "UTF-8";\n'
    marks: list[tuple[int, Span]] = []
    offset, counted = len(prefix), 0
    for index, span in writer.marks:
        while counted < index:
            offset += len(writer.pieces[counted])
            counted += 1
        marks.append((offset, span))
    return prefix + css, marks


class _Writer:
    def __init__(self, style: Style, with_marks: bool) -> None:
        self.style = style
        self.with_marks = with_marks
        self.pieces: list[str] = []
        self.marks: list[tuple[int, Span]] = []  # by index into the pieces

    def expanded_root(self, nodes: list[CssNode]) -> None:
        previous: CssNode | None = None
        for node in nodes:
            if not node.is_visible(EXPANDED):
                continue
            if previous is not None:
                if isinstance(node, CssComment) and _trails(node, previous):
                    self.pieces.append(" ")
                elif isinstance(previous, CssStatement) and previous.ends_group:
                    self.pieces.append("\n\n")
                else:
                    self.pieces.append("\n")
            self._expanded(node, "")
            previous = node

    def _expanded(self, node: CssNode, indent: str) -> None:
        pieces = self.pieces
        self._head(node, indent)
        if not isinstance(node, CssParent):
            if not isinstance(node, CssComment):
                pieces.append(";")
            return
        pieces.append(" {")
        inner = indent + "  "
        line_break = "\n" + inner
        closing = "\n" + indent + "}"
        previous: CssNode = node
        for child in node.children:
            if isinstance(child, CssDeclaration) and not (self.with_marks or child.is_raw):
                pieces.append(f"{line_break}{child.name}: {child.value};")
            elif not child.is_visible(EXPANDED):
                continue
            elif isinstance(child, CssComment) and _trails(child, previous):
                pieces.append(" ")
                self._head(child, "")
                if previous is node and _count_visible(node) == 1:
                    closing = " }"
            else:
                pieces.append(line_break)
                self._expanded(child, inner)
            previous = child
        pieces.append("}" if previous is node else closing)

    def compressed_children(self, nodes: list[CssNode]) -> None:
        pieces = self.pieces
        separator = ""
        for node in nodes:
            if isinstance(node, CssDeclaration) and not (self.with_marks or node.is_raw):
                pieces.append(f"{separator}{node.name}:{node.value}")
                separator = ";"
            elif node.is_visible(self.style):
                pieces.append(separator)
                self._head(node, "")
                if isinstance(node, CssParent):
                    pieces.append("{")
                    self.compressed_children(node.children)
                    pieces.append("}")
                separator = "" if isinstance(node, (CssParent, CssComment)) else ";"

    def _head(self, node: CssNode, indent: str) -> None:
        """Writes a node, short of its block or semicolon."""
        text = _head_text(node, self.style, indent)
        if not self.with_marks:
            self.pieces.append(text)
            return
        for line in text.splitlines(keepends=True):
            self.marks.append((len(self.pieces), node.span))
            self.pieces.append(line)


def _head_text(node: CssNode, style: Style, indent: str) -> str:
    if isinstance(node, CssStyleRule):
        return node.box.selector.to_css(style, indent)
    space = "" if style.compressed else " "
    if isinstance(node, CssDeclaration):
        if not node.is_raw:
            return f"{node.name}:{space}{node.value}"
        value = fold(node.value) if style.compressed else _moved(node.value, node.span, indent)
        return node.name + ":" + value
    if isinstance(node, CssMedia):
        return "@media" + node.queries.to_css(style)
    if isinstance(node, CssComment):
        # A comment that points at the source's own map would point wrongly from the output.
        if node.text.startswith(("/*# sourceMappingURL=", "/*# sourceURL=")):
            return ""
        return _moved(node.text, node.span, indent)
    if isinstance(node, CssKeyframe):
        return ("," + space).join(node.selectors)
    if isinstance(node, CssSupports):
        return "@supports" + (space if node.condition.startswith("(") else " ") + node.condition
    if isinstance(node, CssImport):
        url = _shortest_url(node.url) if style.compressed else node.url
        return "@import" + space + url + (space + node.modifiers if node.modifiers else "")
    if isinstance(node, CssFault):
        raise node.error
    assert isinstance(node, (CssAtRule, CssBareRule))
    return "@" + node.name + ("" if node.value is None else " " + node.value)


def _moved(text: str, span: Span, indent: str) -> str:
    if "\n" not in text:
        return text
    return reindent(text, span.start - span.file.text.rfind("\n", 0, span.start) - 1, indent)


def _shortest_url(url: str) -> str:
    if not url.startswith("url("):
        return url
    inner = url[4:-1]
    return inner if inner.startswith(("'", '"')) else quoted_css(inner, COMPRESSED)


def _count_visible(parent: CssParent) -> int:
    return len([child for child in parent.children if child.is_visible(EXPANDED)])


def _trails(comment: CssComment, previous: CssNode) -> bool:
    """Whether the comment is on the line where the previous node ends, or its parent opens."""
    span, before = comment.span, previous.span
    if span.file is not before.file:
        return False
    text = span.file.text
    anchor = before.end
    if before.start <= span.start and span.end <= before.end:
        if before.start == span.start:
            return False
        anchor = max(text.rfind("{", before.start, span.start), before.start)
    return text.find("\n", min(anchor, span.start), max(anchor, span.start)) < 0
