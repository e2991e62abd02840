"""Lays out LibSass's two other styles, nested and compact."""

from __future__ import annotations

import re

from pysass_core.css.layout import CssLayout, head_text
from pysass_core.css.tree import (
    CssAtRule,
    CssComment,
    CssDeclaration,
    CssMedia,
    CssNode,
    CssParent,
    CssPlainRule,
    CssStyleRule,
)


class _ClosingLine(CssLayout):
    """The base of both layouts, in which a block closes on the line of its last child."""

    def write_block(self, node: CssParent, indent: str) -> None:
        """Writes the children of a block that has some, each after its white space."""
        raise NotImplementedError

    def gap(self, previous: CssNode, node: CssNode) -> str:
        return "\n\n" if isinstance(previous, CssParent) else "\n"

    def write(self, node: CssNode, indent: str) -> None:
        self.write_head(node, indent)
        if not isinstance(node, CssParent):
            self.pieces.append("" if isinstance(node, CssComment) else ";")
        elif any(child.is_visible(self.style) for child in node.children):
            self.pieces.append(" {")
            self.write_block(node, indent)
            self.pieces.append(" }")
        else:
            self.pieces.append(" {}")


class Nested(_ClosingLine):
    """The layout that indents a rule under the rules that it was nested in:

    a {
      top: 0; }
      a b {
        top: 1px; }
    """

    def write_root(self, nodes: list[CssNode]) -> None:
        previous: CssNode | None = None
        for node, indent in self._indented(nodes, ""):
            if previous is not None:
                self.pieces.append("\n" + indent if indent else self.gap(previous, node))
            else:
                self.pieces.append(indent)
            self.write(node, indent)
            previous = node

    def write_block(self, node: CssParent, indent: str) -> None:
        for child, inner in self._indented(node.children, indent + "  "):
            self.pieces.append("\n" + inner)
            self.write(child, inner)

    def _indented(self, siblings: list[CssNode], margin: str) -> list[tuple[CssNode, str]]:
        """The visible nodes and their indentation. A rule that prints nothing adds none."""
        placed: list[tuple[CssNode, str]] = []
        open_levels: list[int] = []  # of the rules above that the next may be nested in
        for node in siblings:
            indent = margin
            if isinstance(node, CssParent):
                while open_levels and open_levels[-1] >= node.level:
                    open_levels.pop()
                if not isinstance(node, CssAtRule):
                    indent += "  " * len(open_levels)
            if node.is_visible(self.style):
                placed.append((node, indent))
                if isinstance(node, (CssStyleRule, CssPlainRule)):
                    open_levels.append(node.level)
        return placed


class Compact(_ClosingLine):
    """The layout that gives each style rule one line: `a { top: 0; left: 0; }`."""

    def write_root(self, nodes: list[CssNode]) -> None:
        previous: CssNode | None = None
        for node in nodes:
            if node.is_visible(self.style):
                self.pieces.append("" if previous is None else self.gap(previous, node))
                self.write(node, "")
                previous = node

    def write_block(self, node: CssParent, indent: str) -> None:
        on_one_line = (
            isinstance(node, (CssStyleRule, CssPlainRule, CssMedia))
            or node.at_rule_name() == "font-face"
        )
        inner = indent + "  "
        gap = " "
        for child in node.children:
            if child.is_visible(self.style):
                self.pieces.append(gap)
                self.write(child, inner)
                gap = " " if on_one_line else "\n" + inner

    def write_head(self, node: CssNode, indent: str) -> None:
        text = head_text(node, self.style, indent)
        if "\n" in text and not isinstance(node, CssDeclaration):
            # The stars down the side of a comment go with its line breaks.
            margin = r"\s*(?:\*(?!/)\s*)*" if isinstance(node, CssComment) else r"\s*"
            text = re.sub("\n" + margin, " ", text)
        self.write_marked(text, node.span)
