"""Notes which file wrote each `url()`, for `bundle`, however far its value then travels."""

from __future__ import annotations

import os
import re

from pysass_core.evaluate.runtime import Node
from pysass_core.source.file import Span
from pysass_core.syntax.tree import expressions as syntax
from pysass_core.values.string import String
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_RELATIVE_URL: Final = r"""(?is)url\(\s*(?!["']?(?:[a-z][\w+.-]*:|[/#])).*\)"""


def noting_url(source: syntax.Expression, node: Node, sites: dict[str, Span]) -> Node:
    """The node for an expression, wrapped if that is a `url()`."""
    start = ""
    if isinstance(source, syntax.FunctionCall):
        start = source.name + "("
    elif isinstance(source, syntax.InterpolatedString):
        start = source.text.texts[0]
    elif isinstance(source, syntax.Literal) and isinstance(source.value, String):
        start = source.value.text
    return WrittenUrl(node, sites) if start[:4].lower() == "url(" else node


class WrittenUrl(Node):
    """A `url()` that records where it was written.

    Only its text survives interpolation, so the text is what `sites` knows a URL by.

    When files in two folders both write `url(a.png)`, the second gets `url(a.png )`, which is the
    same to CSS. The bundler takes the space out again.
    """

    __slots__ = ("inner", "sites")

    def __init__(self, inner: Node, sites: dict[str, Span]) -> None:
        super().__init__(inner.unit, inner.start, inner.end)
        self.inner = inner
        self.sites = sites

    def run(self, frame: list[Value]) -> Value:
        value = self.inner.run(frame)
        if not isinstance(value, String) or value.quoted:
            return value
        text, site = value.text, Span(self.unit.file, self.start, self.end)
        if re.fullmatch(_RELATIVE_URL, text) is None:
            return value
        while _folder(self.sites.setdefault(text, site)) != _folder(site):
            text = text[:-1] + " )"
        return String(text, quoted=False)


def _folder(span: Span) -> str:
    return os.path.dirname(span.file.path or "")
