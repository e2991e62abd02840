"""Prints the CSS tree, and lays out Dart Sass's two styles: expanded and compressed."""

from __future__ import annotations

from pysass_core.css.layout import CssLayout
from pysass_core.css.tree import (
    CssComment,
    CssDeclaration,
    CssNode,
    CssParent,
    CssStatement,
    CssStyleRule,
)
from pysass_core.selector.rule import SelectorBox
from pysass_core.source.file import Span
from pysass_core.values.style import EXPANDED, Style

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.css.source_map import Mappings

# How many rules are printed and kept together. An at-rule counts as the nodes in it.
_RUN_LENGTH: Final = 16


class PrintedRun:
    """The text of some top-level nodes in a row, of which `first` and `last` are visible.

    `marks` has the offset in it where the text of each source span begins. The source map's
    writer keeps its part of the map in `mappings`.
    """

    def __init__(self, nodes: list[CssNode], layout: CssLayout) -> None:
        layout.write_root(nodes)
        pieces = layout.pieces
        self.text = "".join(pieces)
        self.marks: list[tuple[int, Span]] = []
        offset = counted = 0
        for index, span in layout.marks:
            while counted < index:
                offset += len(pieces[counted])
                counted += 1
            self.marks.append((offset, span))
        self.mappings: Mappings | None = None
        self.first = _first_visible(nodes, layout.style)
        self.last = _first_visible(nodes[::-1], layout.style)


class PrintCache:
    """The runs of the last CSS that was written. It serves one style.

    A node never changes once its top-level statement has ended, but `@extend` may still change a
    selector. So a run holds for the same nodes, if their selectors are the same.
    """

    def __init__(self) -> None:
        self._with_marks = False
        self._runs: dict[
            tuple[CssNode, ...], tuple[PrintedRun, list[SelectorBox], list[object]]
        ] = {}

    def runs_of(self, nodes: list[CssNode], style: Style, with_marks: bool) -> list[PrintedRun]:
        earlier = self._runs if with_marks == self._with_marks else {}
        self._runs, self._with_marks = {}, with_marks
        runs: list[PrintedRun] = []
        for group in _groups(nodes):
            key = tuple(group)
            kept = earlier.get(key)
            boxes = _boxes_in(group, []) if kept is None else kept[1]
            selectors: list[object] = [box.extended and box.parsed() for box in boxes]
            if kept is None or kept[2] != selectors:
                kept = (PrintedRun(group, _layout_for(style, with_marks)), boxes, selectors)
            self._runs[key] = kept
            runs.append(kept[0])
        return runs


def write_css(
    nodes: list[CssNode],
    style: Style,
    *,
    charset: bool,
    with_marks: bool,
    cache: PrintCache | None = None,
) -> tuple[str, list[tuple[int, PrintedRun]]]:
    """The CSS, and the runs that it is made of, each with its offset."""
    layout = _layout_for(style, with_marks)
    runs = [PrintedRun(nodes, layout)] if cache is None else cache.runs_of(nodes, style, with_marks)
    pieces: list[str] = []
    placed: list[tuple[int, PrintedRun]] = []
    offset = 0
    previous: CssNode | None = None
    for run in runs:
        if run.first is not None:
            gap = "" if previous is None else layout.gap(previous, run.first)
            pieces += [gap, run.text]
            placed.append((offset + len(gap), run))
            offset += len(gap) + len(run.text)
            previous = run.last
    css = "".join(pieces)
    prefix = charset_prefix(css, style) if charset else ""
    return prefix + css, [(len(prefix) + start, run) for start, run in placed]


def _groups(nodes: list[CssNode]) -> list[list[CssNode]]:
    """None starts with a nested rule, since the nested style indents that by those before it."""
    groups: list[list[CssNode]] = []
    length = 0
    for node in nodes:
        may_start = isinstance(node, CssParent) and node.level == 0
        if not groups or (may_start and length >= _RUN_LENGTH):
            groups.append([])
            length = 0
        groups[-1].append(node)
        if isinstance(node, CssParent) and not isinstance(node, CssStyleRule):
            length += len(node.children)
        else:
            length += 1
    return groups


def _boxes_in(nodes: list[CssNode], boxes: list[SelectorBox]) -> list[SelectorBox]:
    for node in nodes:
        if type(node) is not CssDeclaration and isinstance(node, CssParent):
            if isinstance(node, CssStyleRule):
                boxes.append(node.box)
            _boxes_in(node.children, boxes)
    return boxes


def _first_visible(nodes: list[CssNode], style: Style) -> CssNode | None:
    for node in nodes:
        if node.is_visible(style):
            return node
    return None


def charset_prefix(css: str, style: Style) -> str:
    if css.isascii():
        return ""
    return "\ufeff" if style.compressed else '@charset "UTF-8";\n'


def _layout_for(style: Style, with_marks: bool) -> CssLayout:
    if style.name == "expanded":
        return _Expanded(style, with_marks)
    if style.name == "compressed":
        return _Compressed(style, with_marks)
    from pysass_core.css.libsass_layouts import Compact, Nested

    return Nested(style, with_marks) if style.name == "nested" else Compact(style, with_marks)


class _Expanded(CssLayout):
    """The layout of the expanded style: one declaration on each line."""

    def gap(self, previous: CssNode, node: CssNode) -> str:
        if isinstance(node, CssComment) and _trails(node, previous):
            return " "
        return "\n\n" if isinstance(previous, CssStatement) and previous.ends_group else "\n"

    def write_root(self, nodes: list[CssNode]) -> None:
        previous: CssNode | None = None
        for node in nodes:
            if not node.is_visible(self.style):
                continue
            if previous is not None:
                self.pieces.append(self.gap(previous, node))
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


class _Compressed(CssLayout):
    """The layout of the compressed style: no white space that can be left out."""

    def gap(self, previous: CssNode, node: CssNode) -> str:
        return _separator_after(previous)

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
                separator = _separator_after(node)


def _separator_after(node: CssNode) -> str:
    return "" if isinstance(node, (CssParent, CssComment)) else ";"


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
