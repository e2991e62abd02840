"""Prints the CSS tree, and lays out Dart Sass's two styles: expanded and compressed."""

from __future__ import annotations

from pysass_core.css.layout import Layout
from pysass_core.css.tree import (
    CssComment,
    CssDeclaration,
    CssNode,
    CssParent,
    CssStatement,
    CssStyleRule,
)
from pysass_core.source.file import Span
from pysass_core.values.style import EXPANDED, Style


def write_css(
    nodes: list[CssNode], style: Style, *, charset: bool, with_marks: bool
) -> tuple[str, list[tuple[int, Span]]]:
    """The CSS and, if asked for, the offset in it where the text of each source span begins."""
    layout = _layout_for(style, with_marks)
    layout.write_root(nodes)
    css = "".join(layout.pieces)
    prefix = charset_prefix(css, style) if charset else ""
    marks: list[tuple[int, Span]] = []
    offset, counted = len(prefix), 0
    for index, span in layout.marks:
        while counted < index:
            offset += len(layout.pieces[counted])
            counted += 1
        marks.append((offset, span))
    return prefix + css, marks


def charset_prefix(css: str, style: Style) -> str:
    if css.isascii():
        return ""
    return "\ufeff" if style.compressed else '@charset "UTF-8";\n'


def _layout_for(style: Style, with_marks: bool) -> Layout:
    if style.name == "expanded":
        return _Expanded(style, with_marks)
    if style.name == "compressed":
        return _Compressed(style, with_marks)
    from pysass_core.css.libsass_layouts import Compact, Nested

    return Nested(style, with_marks) if style.name == "nested" else Compact(style, with_marks)


class _Expanded(Layout):
    def write_root(self, nodes: list[CssNode]) -> None:
        previous: CssNode | None = None
        for node in nodes:
            if not node.is_visible(self.style):
                continue
            if previous is not None:
                if isinstance(node, CssComment) and _trails(node, previous):
                    self.pieces.append(" ")
                elif isinstance(previous, CssStatement) and previous.ends_group:
                    self.pieces.append("\n\n")
                else:
                    self.pieces.append("\n")
            self._write(node, "")
            previous = node

    def _write(self, node: CssNode, indent: str) -> None:
        pieces, is_bare = self.pieces, not self.with_marks
        if is_bare and isinstance(node, CssStyleRule) and not self.style.source_comments:
            pieces.append(node.box.to_css(self.style, indent))
        else:
            self.write_head(node, indent)
        if not isinstance(node, CssParent):
            if not isinstance(node, CssComment):
                pieces.append(";")
            return
        pieces.append(" {")
        inner = indent + "  "
        line_break = "\n" + inner
        closing = f"\n{indent}}}"
        previous: CssNode = node
        for child in node.children:
            if is_bare and isinstance(child, CssDeclaration) and "\n" not in child.value:
                colon = ":" if child.is_raw else ": "
                pieces.append(f"{line_break}{child.name}{colon}{child.value};")
            elif not child.is_visible(self.style):
                continue
            elif isinstance(child, CssComment) and _trails(child, previous):
                pieces.append(" ")
                self.write_head(child, "")
                if previous is node and _count_visible(node) == 1:
                    closing = " }"
            else:
                pieces.append(line_break)
                self._write(child, inner)
            previous = child
        pieces.append("}" if previous is node else closing)


class _Compressed(Layout):
    def write_root(self, nodes: list[CssNode]) -> None:
        pieces = self.pieces
        separator = ""
        for node in nodes:
            if isinstance(node, CssDeclaration) and not (self.with_marks or node.is_raw):
                pieces.append(f"{separator}{node.name}:{node.value}")
                separator = ";"
            elif node.is_visible(self.style):
                pieces.append(separator)
                self.write_head(node, "")
                if isinstance(node, CssParent):
                    pieces.append("{")
                    self.write_root(node.children)
                    pieces.append("}")
                separator = "" if isinstance(node, (CssParent, CssComment)) else ";"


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
