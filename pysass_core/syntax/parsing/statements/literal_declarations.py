"""The quick way through declarations that have nothing to evaluate, as most in a project have.

A project spells the same few values over and over: `0`, `none`, `0 auto`. The general rules read
each once, and from then on its text is looked up.
"""

from __future__ import annotations

from pysass_core.source.cache import BoundedCache
from pysass_core.syntax.parsing.raw_text import stays_as_written
from pysass_core.syntax.tree.expressions import Expression, ListExpression, Literal
from pysass_core.syntax.tree.statements import Declaration, LiteralDeclarations, Statement
from pysass_core.values.containers import List
from pysass_core.values.string import String
from pysass_core.values.value import NULL, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.source.levels import Level
    from pysass_core.syntax.parsing.parser import Parser

# A short value on one line, with no string, comment, escape, slash, variable or interpolation.
SHORT_VALUE: Final = r"""[^][;{}$"'\\/\t\n\r\f]{0,100}"""

# Values by their text. They are only ever printed, so compilations and threads may share them.
_KNOWN: Final[dict[Level | None, BoundedCache[str, Value]]] = {}


def known_values(level: Level | None) -> BoundedCache[str, Value]:
    """Those of one level, or of plain CSS."""
    return _KNOWN.setdefault(level, BoundedCache(10_000))


def read_known(p: Parser, into: list[Statement], name: str, start: int, end: int) -> bool:
    """Adds the declaration of a `SHORT_VALUE` that ends the statement, if it needs no parsing."""
    text = p.padded[start + len(name) + 1 : end]
    value: Value | str | None
    if name[0] == "-" and name[1] == "-":
        value = text if not p.indented and stays_as_written(text) else None
    else:
        value = p.known_values.get(text)
    if value is None:
        return False
    p.pos = end
    if p.indented and p.at_block():
        return False
    last = into[-1] if into else None
    if not isinstance(last, LiteralDeclarations):
        last = LiteralDeclarations(start, end)
        into.append(last)
    last.items.append((name, value, start, end))
    return True


def learn(p: Parser, read: Declaration, colon: int, end: int) -> None:
    """Notes the `SHORT_VALUE` of a declaration that the general rules have read."""
    written, text = read.value, p.padded[colon + 1 : end]
    if written is None or written.end != end or read.is_raw or "(" in text:
        return
    value = _constant(written)
    # LibSass copies most values as text, and has rules of its own for the rest.
    if value is not None and (p.quirks is None or isinstance(value, String)):
        p.known_values.put(text, value)


def _constant(written: Expression) -> Value | None:
    if isinstance(written, Literal):
        value = written.value
        # Null prints nothing, and a `%` may be an operator whose operand is on the next line.
        return None if value is NULL or (isinstance(value, String) and value.text == "%") else value
    if not isinstance(written, ListExpression):
        return None
    items: list[Value] = []
    for each in written.items:
        item = _constant(each)
        if item is None:
            return None
        items.append(item)
    return List(items, written.separator)
