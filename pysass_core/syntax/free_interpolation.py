"""Finds the expressions that meant something else under the old rules of free interpolation.

Under those rules, which LibSass still follows in part, an unquoted `#{}` turned the operators
and lists around it into one string: `#{$a} + b` was the text `a + b`.
"""

from __future__ import annotations

from pysass_core.source.fixes import TEXT, Fix
from pysass_core.syntax.tree.expressions import (
    BinaryOperation,
    Expression,
    FunctionCall,
    InterpolatedCall,
    InterpolatedString,
    Interpolation,
    ListExpression,
    Literal,
    OldInterpolatedList,
    Parenthesized,
    UnaryOperation,
)
from pysass_core.syntax.tree.statements import ParseWarning, Stylesheet
from pysass_core.syntax.tree.walk import ExpressionRewriter
from pysass_core.values.calculation import CALCULATIONS
from pysass_core.values.number import Number
from pysass_core.values.string import String, quoted_css
from pysass_core.values.value import COMMA, SLASH, SPACE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_MESSAGE: Final = (
    "Under the old rules of interpolation, many of which LibSass follows, this was one string "
    "with its operators and spacing as written. Now each #{} is a value of its own, and the CSS "
    "differs.\n\nTo keep the old CSS, load sass:string and write\n\n"
)
# On strings, these write themselves between their operands, as every operator once did.
_TEXTUAL_OPERATORS: Final = ("/", "=")


def review_stylesheet(sheet: Stylesheet) -> None:
    """Warns where the CSS differs, and marks the lists that were strings."""
    review = _Review(sheet.file.text)
    review.statements(sheet.children)
    for (start, end, replacement), code in zip(review.changes, review.explicit, strict=True):
        fix = Fix(TEXT, always=[code]) if code else None
        warning = ParseWarning("free-interpolation", _MESSAGE + replacement, start, end, fix)
        sheet.warnings.append(warning)


class _Terms:
    """Terms with no parentheses between them. `joints[i]` is the text before `terms[i]`."""

    def __init__(self, first_change: int) -> None:
        self.terms: list[Expression] = []
        self.joints: list[str] = []
        self.interpolations = 0
        self.css_differs = False
        self.first_change = first_change


class _Review(ExpressionRewriter):
    """The walk that warns of each such expression, and marks the lists among them."""

    def __init__(self, text: str) -> None:
        self.text = text
        # (start, end, replacement), an inner expression before the one that holds it.
        self.changes: list[tuple[int, int, str]] = []
        # For each of those, the code that says what it means now. `--fix` keeps today's CSS.
        self.explicit: list[str] = []

    def expression(self, node: Expression) -> Expression:
        if isinstance(node, FunctionCall) and _is_calculation(node):
            node.arguments.positional = [self._calculated(a) for a in node.arguments.positional]
            return node
        if not isinstance(node, BinaryOperation) and not _was_string(node):
            self.parts(node)
            return node
        run = _Terms(len(self.changes))
        if isinstance(node, ListExpression):
            self._gather_list(node, run, "")
        else:
            node = self._gather(node, run, "")
        if run.css_differs:
            self.changes.append((run.terms[0].start, run.terms[-1].end, self._replacement(run)))
            self.explicit.append(self._explicit(run, run.terms[0].start, run.terms[-1].end))
        elif isinstance(node, ListExpression):
            explicit = self._explicit(run, node.start, node.end)
            return OldInterpolatedList(node, self._replacement(run), explicit)
        return node

    def _explicit(self, run: _Terms, start: int, end: int) -> str:
        """The source, with each free `#{}` in a `string.unquote()` that has the same value.

        It is "" for a call such as `#{$f}(a)`, which has no other spelling.
        """
        source, code = _Quoter(self.text, []), ""
        for term in [_innermost(each) for each in run.terms if _is_free(each)]:
            code += self.text[start : term.start]
            if code and code[-1] not in " \t\n(/*+=,":
                code += " "
            if isinstance(term, InterpolatedString):
                code += f'string.unquote("{source.interpolated(term.text)}")'
            elif isinstance(term, InterpolatedCall) and _was_not_a_call(term):
                return ""
            else:
                code += f'string.unquote("{source.wrapped(term.start, term.end)}")'
            start = term.end
        return code + self.text[start:end]

    def _calculated(self, node: Expression) -> Expression:
        """A calculation still keeps its arithmetic around `#{}` as text."""
        if isinstance(node, BinaryOperation) and node.operator in ("+", "-", "*", "/"):
            node.left = self._calculated(node.left)
            node.right = self._calculated(node.right)
        elif isinstance(node, Parenthesized):
            node.inner = self._calculated(node.inner)
        elif isinstance(node, ListExpression) and node.separator in (SPACE, SLASH):
            node.items = [self._calculated(item) for item in node.items]
        else:
            return self.expression(node)
        return node

    def _gather(self, node: Expression, run: _Terms, joint: str) -> Expression:
        """Adds the terms of `node` to the run, and reviews what is inside each."""
        if isinstance(node, BinaryOperation):
            before = run.interpolations
            node.left = self._gather(node.left, run, joint)
            between = self._spaced(node.operator, node.left.end, node.right.start)
            node.right = self._gather(node.right, run, between)
            if run.interpolations > before and node.operator not in _TEXTUAL_OPERATORS:
                run.css_differs = True
            return node
        if isinstance(node, ListExpression) and _is_bare(node):
            self._gather_list(node, run, joint)
            return node
        if _is_free(node):
            run.interpolations += 1
            self.parts(_innermost(node))
            run.css_differs = run.css_differs or self._term_differs(node)
        else:
            node = self.expression(node)
        run.terms.append(node)
        run.joints.append(joint)
        return node

    def _gather_list(self, node: ListExpression, run: _Terms, joint: str) -> None:
        for index, item in enumerate(node.items):
            if index:
                previous_end = node.items[index - 1].end
                if node.separator == COMMA or node.separator == SLASH:
                    mark = "," if node.separator == COMMA else "/"
                    joint = self._spaced(mark, previous_end, item.start)
                else:
                    joint = "" if previous_end == item.start else " "
            first = len(run.terms)
            node.items[index] = self._gather(item, run, joint)
            if index and not joint and _touch_matters(run.terms[first - 1], run.terms[first]):
                run.css_differs = True

    def _spaced(self, operator: str, start: int, end: int) -> str:
        """The operator between two offsets, with a space on each side where the source has any."""
        before = "" if self.text.startswith(operator, start, end) else " "
        return before + operator + ("" if self.text.endswith(operator, start, end) else " ")

    def _term_differs(self, term: Expression) -> bool:
        if isinstance(term, UnaryOperation):
            is_spaced = term.operand.start > term.start + 1
            differs = term.operator == "not" or (term.operator == "-" and is_spaced)
            return differs or self._term_differs(term.operand)
        return isinstance(term, InterpolatedCall) and _was_not_a_call(term)

    def _replacement(self, run: _Terms) -> str:
        terms, joints = run.terms, run.joints
        inner = _outermost(self.changes[run.first_change :])
        source = _Quoter(self.text, inner)
        parts: list[str] = []
        first = 0
        while first < len(terms):
            parts.append(joints[first])
            last = first
            if _is_free(terms[first]):
                parts.append(self._free_term(terms[first], source))
            else:
                # Operators that touched no `#{}` were evaluated.
                while (
                    last + 1 < len(terms)
                    and joints[last + 1].strip() not in ("", ",", "=")
                    and not _is_free(terms[last + 1])
                ):
                    last += 1
                parts.append(_evaluated(terms[first : last + 1], joints[first : last + 1], source))
            first = last + 1
        return f'string.unquote("{"".join(parts)}")'

    def _free_term(self, term: Expression, source: _Quoter) -> str:
        if isinstance(term, UnaryOperation):
            operator = self._spaced(term.operator, term.start, term.operand.start)
            return operator + self._free_term(term.operand, source)
        if isinstance(term, InterpolatedString):
            return source.interpolated(term.text)
        if isinstance(term, InterpolatedCall) and _was_not_a_call(term):
            return source.interpolated(term.name) + source.wrapped(term.name.end, term.end)
        return source.wrapped(term.start, term.end)


class _Quoter:
    """The source text, quoted from left to right with the changes inside it already made."""

    def __init__(self, text: str, changes: list[tuple[int, int, str]]) -> None:
        self.text = text
        self.changes = changes  # the last in the source comes first

    def wrapped(self, start: int, end: int) -> str:
        parts = ["#{"]
        while self.changes and self.changes[-1][0] < end:
            change_start, change_end, replacement = self.changes.pop()
            parts += [self.text[start:change_start], replacement]
            start = change_end
        return "".join(parts) + self.text[start:end] + "}"

    def interpolated(self, text: Interpolation, quoted: bool = False) -> str:
        pieces = [_escaped(_escaped(piece) if quoted else piece) for piece in text.texts]
        for index, expression in enumerate(text.expressions):
            pieces[index] += self.wrapped(expression.start, expression.end)
        return "".join(pieces)


def _outermost(changes: list[tuple[int, int, str]]) -> list[tuple[int, int, str]]:
    """Those that no other holds, from the last in the source to the first."""
    result: list[tuple[int, int, str]] = []
    for change in reversed(changes):
        if not result or change[1] <= result[-1][0]:
            result.append(change)
    return result


def _evaluated(terms: list[Expression], joints: list[str], source: _Quoter) -> str:
    """Terms that were evaluated together, as part of a string. Their quotes were kept."""
    first, start, end = terms[0], terms[0].start, terms[-1].end
    if len(terms) == 1 and isinstance(first, Literal):
        value = first.value
        if isinstance(value, String):
            return _escaped(quoted_css(value.text) if value.quoted else value.text)
        if isinstance(value, Number) and value.inspect() == source.text[start:end]:
            return _escaped(value.inspect())
    if len(terms) == 1 and isinstance(first, InterpolatedString) and first.quoted:
        return '\\"' + source.interpolated(first.text, quoted=True) + '\\"'
    if _is_quoted(first) and all(joint.strip() == "+" for joint in joints[1:]):
        return '\\"' + source.wrapped(start, end) + '\\"'
    return source.wrapped(start, end)


def _escaped(text: str) -> str:
    """Text as it is written between double quotes."""
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    return text.replace("#{", "\\#{").replace("\n", "\\a ")


def _is_calculation(call: FunctionCall) -> bool:
    arguments = call.arguments
    is_positional = arguments.named is None and arguments.rest is None
    return is_positional and not call.namespace and call.name.lower() in CALCULATIONS


def _was_string(node: Expression) -> bool:
    if not isinstance(node, ListExpression):
        return _has_free(node)
    # A comma list stayed a list when only its first item was interpolated.
    items = node.items[1:] if node.separator == COMMA else node.items
    return not node.bracketed and any(_has_free(item) for item in items)


def _has_free(node: Expression) -> bool:
    while isinstance(node, BinaryOperation):
        if _has_free(node.right):
            return True
        node = node.left
    if isinstance(node, ListExpression) and _is_bare(node):
        return any(_has_free(item) for item in node.items)
    return _is_free(node)


def _is_bare(node: ListExpression) -> bool:
    """Whether the list has no parentheses or brackets of its own."""
    return bool(node.items) and node.items[0].start == node.start


def _innermost(term: Expression) -> Expression:
    while isinstance(term, UnaryOperation):
        term = term.operand
    return term


def _is_free(term: Expression) -> bool:
    """Whether the term holds `#{}` outside any quotes or special function."""
    term = _innermost(term)
    if isinstance(term, InterpolatedString):
        last = term.text.texts[-1]
        return not term.quoted and (not last.endswith(")") or last.endswith("\\)"))
    return isinstance(term, InterpolatedCall)


def _is_quoted(term: Expression) -> bool:
    while isinstance(term, Parenthesized):
        term = term.inner
    if isinstance(term, Literal):
        return isinstance(term.value, String) and term.value.quoted
    return isinstance(term, InterpolatedString) and term.quoted


def _was_not_a_call(call: InterpolatedCall) -> bool:
    """With no name after the last `#{}`, the parentheses were a value next to it."""
    arguments = call.arguments
    is_value = bool(arguments.positional) and arguments.named is None and arguments.rest is None
    return is_value and call.name.texts[-1] in ("", "-")


def _touch_matters(left: Expression, right: Expression) -> bool:
    """Whether the space that now parts two touching terms changes the tokens of the CSS."""
    if not _is_free(left) and not _is_free(right):
        return False
    if isinstance(right, Literal) and isinstance(right.value, String):
        if right.value.text == "!important":
            return False
    return not _is_quoted(left) and not _is_quoted(right)
