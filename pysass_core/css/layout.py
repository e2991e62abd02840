"""What the output styles share: the text of each node, and the marks for the source map."""

from __future__ import annotations

import os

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
    CssPlainRule,
    CssStyleRule,
    CssSupports,
)
from pysass_core.source.errors import SassError, display_name
from pysass_core.source.file import Span
from pysass_core.source.patterns import regex
from pysass_core.values.string import quoted_css
from pysass_core.values.style import COMPRESSED, Style


class CssLayout:
    """A collector of the output. Its subclass for a style decides what stands between nodes."""

    def __init__(self, style: Style, with_marks: bool) -> None:
        self.style = style
        self.with_marks = with_marks
        self.pieces: list[str] = []
        self.marks: list[tuple[int, Span]] = []  # by index into the pieces

    def write_root(self, nodes: list[CssNode]) -> None:
        raise NotImplementedError

    def gap(self, previous: CssNode, node: CssNode) -> str:
        """What stands between two top-level nodes, where the second is not indented."""
        raise NotImplementedError

    def write_head(self, node: CssNode, indent: str) -> None:
        """Writes a node, short of its block or semicolon."""
        self.write_marked(head_text(node, self.style, indent), node.span)

    def write_marked(self, text: str, span: Span) -> None:
        if not self.with_marks:
            self.pieces.append(text)
            return
        for line in text.splitlines(keepends=True):
            self.marks.append((len(self.pieces), span))
            self.pieces.append(line)


def head_text(node: CssNode, style: Style, indent: str) -> str:
    if isinstance(node, CssStyleRule):
        selector = node.box.to_css(style, indent)
        return _origin(node.span, style, indent) + selector if style.source_comments else selector
    space = "" if style.compressed else " "
    if isinstance(node, CssDeclaration):
        if not node.is_raw:
            return f"{node.name}:{space}{node.value}"
        value = _fold(node.value) if style.compressed else _moved(node.value, node.span, indent)
        return node.name + ":" + value
    if isinstance(node, CssMedia):
        return "@media" + node.queries.to_css(style)
    if isinstance(node, CssComment):
        # A comment that points at the source's own map would point wrongly from the output.
        if node.text.startswith(("/*# sourceMappingURL=", "/*# sourceURL=")):
            return ""
        return _moved(node.text, node.span, indent)
    if isinstance(node, CssPlainRule):
        return node.selector.replace("\n", "\n" + indent)
    if isinstance(node, CssKeyframe):
        return ("," + space).join(node.selectors)
    if isinstance(node, CssSupports):
        return "@supports" + (space if node.condition.startswith("(") else " ") + node.condition
    if isinstance(node, CssImport):
        url = _shortest_url(node.url) if style.compressed else node.url
        return "@import" + space + url + (space + node.modifiers if node.modifiers else "")
    if isinstance(node, CssFault):
        error = node.error  # a resumed compilation may come to it again
        raise SassError(error.message, error.location, error.trace)
    assert isinstance(node, (CssAtRule, CssBareRule))
    return "@" + node.name + ("" if node.value is None else " " + node.value)


def _origin(span: Span, style: Style, indent: str) -> str:
    file = span.file
    name = display_name(file.path, file.url or "stdin", style.root)
    name = name.replace(os.sep, "/").replace("*/", "* /")
    line = file.line_and_column(span.start)[0] + 1
    return f"/* line {line}, {name} */" + ("" if style.compressed else "\n" + indent)


def _moved(text: str, span: Span, indent: str) -> str:
    if "\n" not in text:
        return text
    return _reindent(text, span.start - span.file.text.rfind("\n", 0, span.start) - 1, indent)


def _shortest_url(url: str) -> str:
    if not url.startswith("url("):
        return url
    inner = url[4:-1]
    return inner if inner.startswith(("'", '"')) else quoted_css(inner, COMPRESSED)


def _reindent(text: str, column: int, indent: str) -> str:
    """Moves the lines after the first from a statement at `column` to one at `indent`."""
    # A top-level comment stays as it is, unless it has blank lines to trim. A file that is
    # imported from every partial prints its comments thousands of times.
    if not (column or indent or " \n" in text or "\t\n" in text or text[-1] in " \t\n"):
        return text
    first, *rest = text.split("\n")
    margins = [len(line) - len(line.lstrip(" \t")) for line in rest if line.strip(" \t")]
    if not margins:
        return text.rstrip(" \t\n") + " "
    margin = min(min(margins), column)
    ending = ""
    while not rest[-1].strip(" \t"):  # white space at the end still means something
        rest.pop()
        ending = " "
    lines = [indent + line[margin:] if line.strip(" \t") else "" for line in rest]
    return "\n".join([first] + lines) + ending


def _fold(text: str) -> str:
    return regex("\n[ \t\n\r\f]*").sub(" ", text)
