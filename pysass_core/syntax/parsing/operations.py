"""What joins operands into an expression: operators, spaces, slashes and commas."""

from __future__ import annotations

from pysass_core.process.stack import require_large_stack
from pysass_core.source.fixes import TEXT, Fix
from pysass_core.source.limits import MAX_TERMS, SHALLOW_DEPTH
from pysass_core.syntax.identifiers import DIGITS, SPACES, is_name_start
from pysass_core.syntax.parsing.interpolation import at_interpolated_identifier
from pysass_core.syntax.parsing.operands import at_important, operand
from pysass_core.syntax.parsing.scanner import (
    MULTILINE,
    SINGLE_EQUALS,
    UNTIL_BOUND,
    UNTIL_COMMA,
    UNTIL_COMPARISON,
)
from pysass_core.syntax.tree.expressions import (
    BinaryOperation,
    Expression,
    FunctionCall,
    ListExpression,
    Literal,
)
from pysass_core.values.containers import SLASH_GAP
from pysass_core.values.number import Number
from pysass_core.values.value import COMMA, SLASH, SPACE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser

# LibSass's `=` outside the arguments of a function.
LONE_EQUALS: Final = "lone ="
_PRECEDENCE: Final = {
    "=": 0,
    "or": 1,
    "and": 2,
    "==": 3,
    "!=": 3,
    "<": 4,
    "<=": 4,
    ">": 4,
    ">=": 4,
    "+": 5,
    "-": 5,
    "*": 6,
    "/": 6,
    "%": 6,
    LONE_EQUALS: 7,
}
# What `_next_operator` gives when there is none.
_END: Final = ""
_ADJACENT: Final = " "

_GAPS: Final = frozenset(" \t\n\r\f/")
_ENDS: Final = frozenset(",;)}]:{\0\n")
_OPERATOR_STARTS: Final = frozenset("+-*/%=!<>aotT\\")
_OPERAND_STARTS: Final = frozenset("(/['\"#+-\\$&%0123456789")
# Operations with fewer operators add too little depth to be worth counting.
_LONG: Final = 8


def finish_expression(p: Parser, first: Expression, mode: int) -> Expression:
    """Reads the rest of an expression whose first operand has been read."""
    was_in_parentheses = p.in_parentheses
    item = _space_list(p, first, mode)
    padded = p.padded
    if padded[p.pos] == "/":
        item = _slash_list(p, item, mode)
    if mode & UNTIL_COMMA or padded[p.pos] != ",":
        return item
    if p.in_parentheses:
        _settle_slashes(p, item)
        p.in_parentheses = False
    items = [item]
    while padded[p.pos] == ",":
        p.pos += 1
        p.skip_gap(bool(mode & MULTILINE))
        following = None if padded[p.pos] == "\n" or _at_bound(p, mode) else operand(p)
        if following is not None:
            following = _space_list(p, following, mode)
            items.append(_slash_list(p, following, mode) if padded[p.pos] == "/" else following)
        elif padded[p.pos] == ",":
            raise p.expected("a value")
    p.in_parentheses = was_in_parentheses
    return ListExpression(items, COMMA, False, item.start, items[-1].end)


def _slash_list(p: Parser, first: Expression, mode: int) -> Expression:
    """Sass 2's `a b / c d`."""
    items = [first]
    while p.scan("/"):
        p.skip_gap(bool(mode & MULTILINE))
        char = p.padded[p.pos]
        if char == "/":
            items.append(Literal(SLASH_GAP, p.pos, p.pos))
            continue
        following = None if char in "\n%" or _at_bound(p, mode) else operand(p)
        if following is None:
            raise p.expected('a value after "/"')
        items.append(_space_list(p, following, mode))
    return ListExpression(items, SLASH, False, first.start, items[-1].end)


def _space_list(p: Parser, element: Expression, mode: int) -> Expression:
    items: list[Expression] = []
    while True:
        operator = _next_operator(p, mode)
        if operator == _END:
            break
        if operator != _ADJACENT:
            element = _operation(p, element, operator, mode)
            if p.padded[p.pos] in _ENDS:
                break
            continue
        if p.in_parentheses:
            _settle_slashes(p, element)
        following = operand(p)
        p.in_parentheses = False
        if following is None:
            break
        items.append(element)
        element = following
    if not items:
        return element
    items.append(element)
    return ListExpression(items, SPACE, False, items[0].start, element.end)


def _settle_slashes(p: Parser, first: Expression) -> None:
    """The parentheses hold a list, so a slash in it separates, unless `first` is arithmetic.

    Then they still count inside the next operand: `(1 + 1 f(1/2) 3/4)` is `2 f(0.5) 3/4`.
    """
    if isinstance(first, BinaryOperation) and (
        first.operator != "/" or isinstance(first.left, BinaryOperation)
    ):
        return
    p.in_parentheses = False
    slashes = p.doubtful_slashes
    while slashes and slashes[-1].start >= first.start:
        slashes.pop()


def _next_operator(p: Parser, mode: int) -> str:
    """Steps over whitespace and one binary operator, if there is one."""
    padded, pos = p.padded, p.pos
    char = padded[pos]
    if char == " ":
        p.pos = pos = pos + 1
        char = padded[pos]
    if char in _GAPS:
        p.skip_gap(bool(mode & MULTILINE))
        pos = p.pos
        char = padded[pos]
    if char in _ENDS:
        return _END
    if char not in _OPERATOR_STARTS:
        return _ADJACENT
    following = padded[pos + 1]
    if char == "!" and following != "=":
        return _ADJACENT if at_important(p) else _END
    if char in "=!<>":
        return _comparison(p, char, following, mode)
    if char in "aotT\\":
        return _word_operator(p, char, following, mode)
    if char == "/" and p.slash_separates:
        return _END
    if char == "-" and following != " ":
        starts_number = following in DIGITS or following == "."
        if (starts_number and padded[pos - 1] in SPACES) or at_interpolated_identifier(p):
            return _ADJACENT
    p.pos = pos + 1
    return _percent(p, mode) if char == "%" else char


def _percent(p: Parser, mode: int) -> str:
    """A `%` with no operand after it is a value itself."""
    after = p.pos
    p.skip_whitespace()
    if _at_operand(p):
        return "%"
    if p.indented and not mode & MULTILINE and not p.at_end() and "\n" in p.text[after : p.pos]:
        raise p.expected('a value after "%" (or a ";" to end the statement)')
    p.pos = after - 1
    return _ADJACENT


def _comparison(p: Parser, char: str, following: str, mode: int) -> str:
    if mode & UNTIL_COMPARISON and char != "!" and not (char == "=" and following == "="):
        return _END
    if following == "=":
        p.pos += 2
        return char + "="
    p.pos += 1
    if char == "=" and not mode & SINGLE_EQUALS:
        if p.quirks is not None:
            return p.quirks.lone_equals(p)
        raise p.error('A lone "=" is no operator. To compare, write "==".', p.pos - 1, p.pos)
    return char


def _word_operator(p: Parser, char: str, following: str, mode: int) -> str:
    if _at_bound(p, mode):
        return _END
    if p.plain or char in "tT" or (char != "\\" and following not in "nNrR\\"):
        return _ADJACENT
    pos = p.pos
    word = "and" if char == "a" else "or"
    if p.at(word + " "):
        p.pos = pos + len(word)
        return word
    if p.scan_word("and"):
        return "and"
    return "or" if p.scan_word("or") else _ADJACENT


def _at_bound(p: Parser, mode: int) -> bool:
    if not mode & UNTIL_BOUND:
        return False
    start = p.pos
    found = p.scan_word("to") or p.scan_word("through")
    p.pos = start
    return found


def _at_operand(p: Parser) -> bool:
    char = p.padded[p.pos]
    if char == ".":
        return not p.at("..")
    return char in _OPERAND_STARTS or is_name_start(char) or (char == "!" and at_important(p))


def _operation(p: Parser, left: Expression, operator: str, mode: int) -> Expression:
    """Reads operands for as long as operators join them. `operator` has been read."""
    operands, operators = [left], [operator]
    only_slashes = operator == "/"
    count = 0
    while True:
        count += 1
        if count >= MAX_TERMS:
            raise _too_long(p, p.pos)
        if p.plain:
            _check_plain_operator(p, operator)
        right = operand(p)
        if right is None:
            raise p.expected(f'a value after "{operator}"')
        operator = _next_operator(p, mode)
        is_last = operator == _END or operator == _ADJACENT
        if only_slashes and operator != "/":
            only_slashes = is_last and p.padded[p.pos] != "%"
        while operators and (is_last or _PRECEDENCE[operators[-1]] >= _PRECEDENCE[operator]):
            right = _combine(p, operators.pop(), operands.pop(), right, only_slashes)
        if is_last:
            break
        operands.append(right)
        operators.append(operator)
    if count >= _LONG:
        _count_terms(p, right.start, count)
    return right


def _combine(
    p: Parser, operator: str, left: Expression, right: Expression, only_slashes: bool
) -> Expression:
    if only_slashes and _may_surround_slash(left) and _may_surround_slash(right):
        slash = BinaryOperation(operator, left, right, True)
        if p.in_parentheses:
            p.doubtful_slashes.append(slash)
        return slash
    if (
        (operator == "-" or operator == "+")
        and p.padded[right.start - 1] == operator
        and p.padded[left.end] in SPACES
    ):
        _warn_of_ambiguous_sign(p, operator, left, right)
    return BinaryOperation(operator, left, right, False)


def _may_surround_slash(expression: Expression) -> bool:
    if isinstance(expression, Literal):
        return isinstance(expression.value, Number)
    if isinstance(expression, BinaryOperation):
        return expression.keeps_slash
    return isinstance(expression, FunctionCall)


def _warn_of_ambiguous_sign(p: Parser, operator: str, left: Expression, right: Expression) -> None:
    before = p.text[left.start : left.end] if left.end - left.start < 200 else "..."
    after = p.text[right.start : right.end] if right.end - right.start < 200 else "..."
    message = (
        f'This "{operator}" has a space only before it, so it looks like a sign but is read as '
        f"an operator. That is deprecated.\n\nFor the operator, write {before} {operator} {after}"
        f"\nFor a list of two values, write {before} ({operator}{after})"
    )
    fix = Fix(TEXT, always=[operator + " "], stretch=(right.start - 1, right.start))
    p.warn("strict-unary", message, left.start, right.end, fix)


def _check_plain_operator(p: Parser, operator: str) -> None:
    if operator not in ("/", "=") and not (p.in_calculation and operator in ("+", "-", "*")):
        end = p.text.rfind(operator, 0, p.pos) + len(operator)
        where = " outside calc() and its kin" if operator in ("+", "-", "*") else ""
        raise p.error(f'Plain CSS has no "{operator}" operator{where}.', end - len(operator), end)


def _count_terms(p: Parser, start: int, count: int) -> None:
    """Adds the longest operation inside this one: the evaluator recurses through both."""
    inner = 0
    while p.long_operations and p.long_operations[-1][0] >= start:
        inner_start, terms = p.long_operations.pop()
        if inner_start > start:  # otherwise it is this operation, read a second time
            inner = max(inner, terms)
    if count + inner >= MAX_TERMS:
        raise _too_long(p, start)
    if count + inner > SHALLOW_DEPTH:
        require_large_stack()
    p.long_operations.append((start, count + inner))


def _too_long(p: Parser, pos: int) -> Exception:
    message = f"This expression has more than {MAX_TERMS:,} terms. Keep a part in a variable."
    return p.past_limit(message, pos)
