"""The old interpolation: an operator or a value beside an unquoted `#{}` joins it as text.

`#{$a} + b` is the string `a + b`, and `$n#{px}` is `3px`.
"""

from __future__ import annotations

from pysass_core.evaluate.lowering.state import Lowering
from pysass_core.evaluate.nodes.expressions import ListNode, StringNode, css_of
from pysass_core.evaluate.runtime import Node
from pysass_core.source.fixes import TEXT, Fix
from pysass_core.syntax.tree.expressions import (
    BinaryOperation,
    Expression,
    InterpolatedCall,
    InterpolatedString,
    ListExpression,
    Literal,
    Parenthesized,
    UnaryOperation,
    Variable,
)
from pysass_core.values.number import Number, divide_numbers
from pysass_core.values.string import String
from pysass_core.values.value import COMMA, SPACE, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# `/` joins strings in Sass too, and these two choose an operand in LibSass too.
_UNCHANGED: Final = ("/", "=", "and", "or")
_MESSAGE: Final = "LibSass joins this into one string, and Sass does not. To keep the CSS, write "


class Joined(Node):
    """Terms that make one string. `joints[i]` is the text before `terms[i]`."""

    __slots__ = ("terms", "joints")

    def __init__(self, start: int, end: int, terms: list[Node], joints: list[str]) -> None:
        super().__init__(terms[0].unit, start, end)
        self.terms: list[Node] = []
        self.joints: list[str] = []
        for index, term in enumerate(terms):
            if isinstance(term, Joined):
                self.terms += term.terms
                self.joints += [joints[index]] + term.joints[1:]
            else:
                self.terms.append(term)
                self.joints.append(joints[index])

    def run(self, frame: list[Value]) -> Value:
        values = [term.run(frame) for term in self.terms]
        if self.wants("libsass-interpolation"):
            code = self._replacement(values)
            self.deprecate("libsass-interpolation", _MESSAGE + code, Fix(TEXT, if_proven=[code]))
        text = ""
        for index, value in enumerate(values):
            text += self.joints[index] + css_of(value, quote=True, site=self.terms[index])
        return String(text, False)

    def _replacement(self, values: list[Value]) -> str:
        text = ""
        for index, term in enumerate(self.terms):
            value, written = values[index], term.source_text()
            if not isinstance(term, StringNode) or term.quoted or "\\" in written:
                written = "#{" + written + "}"
            is_quoted = isinstance(value, String) and value.quoted
            text += self.joints[index] + (f'\\"{written}\\"' if is_quoted else written)
        return f'string.unquote("{text}")'


class Quotient(Node):
    """A `/` beside interpolation. `$a / #{$b}` divides if both are numbers."""

    __slots__ = ("left", "right")

    def __init__(self, source: Expression, left: Node, right: Node) -> None:
        super().__init__(left.unit, source.start, source.end)
        self.left = left
        self.right = right

    def run(self, frame: list[Value]) -> Value:
        left, right = self.left.run(frame), self.right.run(frame)
        if not isinstance(left, Number) or not isinstance(right, Number):
            return String(
                css_of(left, quote=True, site=self) + "/" + css_of(right, quote=False, site=self),
                False,
            )
        replacement = f"math.div({self.left.source_text()}, {self.right.source_text()})"
        message = f"LibSass divides here, and Sass does not. To keep the CSS, write {replacement}"
        self.deprecate("libsass-interpolation", message, Fix(TEXT, if_proven=[replacement]))
        return divide_numbers(left, right)


def lower_operation(lowering: Lowering, source: BinaryOperation) -> Node | None:
    operator, left, right = source.operator, source.left, source.right
    if operator in _UNCHANGED:
        divisor = _lone_interpolation(right) if operator == "/" else None
        if divisor is None or not isinstance(left, (Variable, Parenthesized)):
            return None
        return Quotient(source, lowering.expression(left), lowering.expression(divisor))
    if _ends_in_interpolation(left) or _starts_with_interpolation(right):
        text, start, end = lowering.unit.file.text, left.end, right.start
        before = "" if text.startswith(operator, start, end) else " "
        after = "" if text.endswith(operator, start, end) else " "
        terms = [lowering.expression(left), lowering.expression(right)]
        return Joined(source.start, source.end, terms, ["", before + operator + after])
    if operator == "+" and isinstance(left, BinaryOperation) and left.operator == "+":
        if _ends_in_interpolation(left.left):  # `#{1} + 2 + 3` is `1 + 5`
            rest = BinaryOperation("+", left.right, right, False)
            return lower_operation(lowering, BinaryOperation("+", left.left, rest, False))
    return None


def lower_list(lowering: Lowering, source: ListExpression) -> Node | None:
    """Joins the items that touch."""
    items = source.items
    touching: set[int] = set()
    for index in range(1, len(items) if source.separator == SPACE else 0):
        if _joins(items[index - 1], items[index], index - 1 in touching):
            touching.add(index)
    if not touching:
        return None
    nodes: list[Node] = []
    start = 0
    for index, item in enumerate(items):
        node = lowering.expression(item)
        if index in touching:
            node = Joined(start, item.end, [nodes.pop(), node], ["", ""])
        else:
            start = item.start
        nodes.append(node)
    if len(nodes) == 1 and not source.bracketed:
        return nodes[0]
    return ListNode(lowering.unit, source, nodes, SPACE, source.bracketed)


def lower_call(lowering: Lowering, source: InterpolatedCall) -> Node | None:
    """In `#{b}(1 + 2)`, the parentheses only group: it is `b3`."""
    name, arguments = source.name, source.arguments
    items = arguments.positional
    if name.texts[-1] or not items or arguments.named or arguments.rest is not None:
        return None
    group = items[0]
    if len(items) > 1:
        group = ListExpression(items, COMMA, False, items[0].start, items[-1].end)
    first = lowering.expression(InterpolatedString(name, False, name.start, name.end))
    return Joined(source.start, source.end, [first, lowering.expression(group)], ["", ""])


def _edge(source: Expression, is_last: bool) -> InterpolatedString | None:
    """The first or last operand of an expression, if it is an identifier with `#{}` in it."""
    while isinstance(source, (BinaryOperation, UnaryOperation)):
        if isinstance(source, BinaryOperation):
            source = source.right if is_last else source.left
        elif is_last and source.operator != "not":
            source = source.operand
        else:
            return None
    while isinstance(source, Parenthesized):
        source = source.inner
    if not isinstance(source, InterpolatedString) or source.quoted:
        return None
    return None if "(" in source.text.texts[0] else source


def _starts_with_interpolation(source: Expression) -> bool:
    first = _edge(source, is_last=False)
    return first is not None and not first.text.texts[0]


def _ends_in_interpolation(source: Expression) -> bool:
    last = _edge(source, is_last=True)
    return last is not None and not last.text.texts[-1]


def _lone_interpolation(source: Expression) -> Expression | None:
    if isinstance(source, InterpolatedString) and not source.quoted:
        return source.text.expressions[0] if source.text.texts == ["", ""] else None
    return None


def _joins(left: Expression, right: Expression, is_joined: bool) -> bool:
    if left.end != right.start or (isinstance(right, ListExpression) and right.bracketed):
        return False
    if isinstance(right, Literal) and isinstance(right.value, String):
        if right.value.text == "!important":
            return False
    return (
        is_joined
        or _edge(left, is_last=True) is not None
        or _edge(right, is_last=False) is not None
    )
