"""Calculations: `calc()` and the other CSS math functions, where they do not reduce to a number."""

from __future__ import annotations

import math

from pysass_core.source.errors import ScriptError
from pysass_core.values.containers import Container
from pysass_core.values.number import (
    Number,
    add_numbers,
    divide_numbers,
    incompatible,
    multiply_numbers,
    subtract_numbers,
)
from pysass_core.values.precision import fuzzy_less
from pysass_core.values.string import String, checked_length
from pysass_core.values.style import EXPANDED, Style
from pysass_core.values.units import UNITLESS, may_be_compatible
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# CSS math function -> the most arguments it takes, or 0 for any number
CALCULATIONS: Final = {
    **dict.fromkeys("calc sqrt sin cos tan asin acos atan abs exp sign".split(), 1),
    **dict.fromkeys("pow atan2 log mod rem calc-size".split(), 2),
    **dict.fromkeys("round clamp".split(), 3),
    **dict.fromkeys("min max hypot".split(), 0),
}


class Calculation(Container):
    """A call of `calc()` or another CSS math function that does not reduce to a number.

    Each argument is a number, an unquoted string, a calculation or an `Operation`.
    """

    __slots__ = ("name", "arguments")

    def __init__(self, name: str, arguments: list[Value]) -> None:
        self.size = 0
        self.name = name
        self.arguments = arguments

    def type_name(self) -> str:
        return "calculation"

    def parts(self) -> list[Value]:
        return self.arguments

    def is_special_number(self) -> bool:
        return True

    def to_css(self, style: Style, quote: bool = True) -> str:
        return self._text(style, in_full=False)

    def inspect(self) -> str:
        return self._text(EXPANDED, in_full=True)

    def _text(self, style: Style, in_full: bool) -> str:
        self.weigh(0)
        texts = [_term_text(argument, style, in_full) for argument in self.arguments]
        return checked_length(self.name + "(" + style.comma.join(texts) + ")")

    def equals(self, other: Value) -> bool:
        return isinstance(other, Calculation) and self.hash_key() == other.hash_key()

    def hash_key(self) -> object:
        self.weigh(0)
        return self.joined_key(self.name, [argument.hash_key() for argument in self.arguments])


class Operation(Container):
    """An operation inside a calculation. Stylesheets never hold one by itself."""

    __slots__ = ("operator", "left", "right")

    def __init__(self, operator: str, left: Value, right: Value) -> None:
        self.size = 0
        self.operator = operator
        self.left = left
        self.right = right

    def parts(self) -> list[Value]:
        return [self.left, self.right]

    def is_sum(self) -> bool:
        return self.operator == "+" or self.operator == "-"

    def inspect(self) -> str:
        self.weigh(0)
        return _term_text(self, EXPANDED, in_full=True)

    def hash_key(self) -> object:
        self.weigh(0)
        return self.joined_key(self.operator, [self.left.hash_key(), self.right.hash_key()])


def _term_text(term: Value, style: Style, in_full: bool) -> str:
    if isinstance(term, Number):
        return term.as_product(style, in_full)
    if isinstance(term, Calculation):
        return term._text(style, in_full)
    if not isinstance(term, Operation):
        return term.to_css(style)
    left = _term_text(term.left, style, in_full)
    right = _term_text(term.right, style, in_full)
    if not term.is_sum() and isinstance(term.left, Operation) and term.left.is_sum():
        left = "(" + left + ")"
    if _needs_parentheses_after(term.operator, term.right):
        right = "(" + right + ")"
    space = "" if style.compressed and not term.is_sum() else " "
    return checked_length(left + space + term.operator + space + right)


def _needs_parentheses_after(operator: str, right: Value) -> bool:
    if isinstance(right, Operation):
        return operator == "/" or (operator != "+" and right.is_sum())
    if operator == "/" and isinstance(right, Number):  # it may itself print as a product
        return right.units.is_complex if math.isfinite(right.value) else right.units is not UNITLESS
    return False


def simplify(term: Value) -> Value:
    """A term as the operand of another: `calc(x)` becomes `x`."""
    if not isinstance(term, Calculation) or term.name != "calc" or len(term.arguments) != 1:
        return term
    inner = term.arguments[0]
    if isinstance(inner, String) and _may_be_several_terms(inner.text):
        return String("(" + inner.text + ")", False)
    return inner


def _may_be_several_terms(text: str) -> bool:
    return text[:4].lower() == "var(" or any(char in text for char in " \t\n\r\f/*")


def operate(operator: str, left: Value, right: Value) -> Value:
    left, right = simplify(left), simplify(right)
    if operator == "*" or operator == "/":
        if isinstance(left, Number) and isinstance(right, Number):
            return multiply_numbers(left, right) if operator == "*" else divide_numbers(left, right)
        return Operation(operator, left, right)
    if isinstance(left, Number) and isinstance(right, Number) and left.converts_to(right.units):
        return add_numbers(left, right) if operator == "+" else subtract_numbers(left, right)
    check_compatible([left, right])
    if isinstance(right, Number) and fuzzy_less(right.value, 0.0):
        return Operation("-" if operator == "+" else "+", left, Number(-right.value, right.units))
    return Operation(operator, left, right)


def check_compatible(terms: list[Value]) -> None:
    """Refuses numbers that no browser could combine."""
    numbers = [term for term in terms if isinstance(term, Number)]
    for number in numbers:
        if number.units.is_complex:
            raise ScriptError(f"{number.describe()} has units that CSS calculations do not allow.")
    for index, number in enumerate(numbers):
        for other in numbers[index + 1 :]:
            if not may_be_compatible(number.units, other.units):
                raise incompatible(number, other)
