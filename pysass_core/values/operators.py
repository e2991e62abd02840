"""SassScript's operators, for operands of any type. `style` is for those that become text."""

from __future__ import annotations

from pysass_core.source.errors import ScriptError
from pysass_core.values.calculation import Calculation
from pysass_core.values.color.model import Color
from pysass_core.values.number import (
    Number,
    add_numbers,
    divide_numbers,
    multiply_numbers,
    shared_units,
    subtract_numbers,
)
from pysass_core.values.precision import fuzzy_equals, modulo
from pysass_core.values.string import String
from pysass_core.values.style import Style
from pysass_core.values.value import Value


def add(left: Value, right: Value, style: Style) -> Value:
    if isinstance(left, String):
        tail = right.text if isinstance(right, String) else right.to_css(style)
        return String(left.text + tail, left.quoted)
    if isinstance(right, String):
        return String(left.to_css(style) + right.text, right.quoted)
    if isinstance(left, Number) and isinstance(right, Number):
        return add_numbers(left, right)
    _refuse_calculations(left, "+", right)
    _refuse_color_arithmetic(left, "+", right)
    return join_with(left, "", right, style)


def subtract(left: Value, right: Value, style: Style) -> Value:
    if isinstance(left, Number) and isinstance(right, Number):
        return subtract_numbers(left, right)
    _refuse_calculations(left, "-", right)
    _refuse_color_arithmetic(left, "-", right)
    return join_with(left, "-", right, style)


def multiply(left: Value, right: Value) -> Value:
    if isinstance(left, Number) and isinstance(right, Number):
        return multiply_numbers(left, right)
    raise _undefined(left, "*", right)


def divide(left: Value, right: Value, style: Style) -> Value:
    if isinstance(left, Number) and isinstance(right, Number):
        return divide_numbers(left, right)
    if isinstance(left, Color):
        _refuse_color_arithmetic(left, "/", right)
    return join_with(left, "/", right, style)


def remainder(left: Value, right: Value) -> Value:
    if isinstance(left, Number) and isinstance(right, Number):
        return Number(modulo(left.value, right.value_beside(left)), shared_units(left, right))
    raise _undefined(left, "%", right)


def compare(left: Value, operator: str, right: Value) -> bool:
    """`operator` is one of `< <= > >=`."""
    if not isinstance(left, Number) or not isinstance(right, Number):
        raise _undefined(left, operator, right)
    first, second = left.value, right.value_beside(left)
    if fuzzy_equals(first, second):
        return len(operator) == 2
    return first < second if operator == "<" or operator == "<=" else first > second


def join_with(left: Value, operator: str, right: Value, style: Style) -> Value:
    """What an operator with no other meaning does: it stays in the text."""
    return String(left.to_css(style) + operator + right.to_css(style), False)


def prefix(operator: str, operand: Value, style: Style) -> Value:
    """The unary `+`, `-` and `/`."""
    if operator != "/":
        if isinstance(operand, Number):
            return operand if operator == "+" else Number(-operand.value, operand.units)
        if isinstance(operand, Calculation):
            raise ScriptError(f"{operator}{operand.describe()} is not defined. {_USE_CALC}")
    return String(operator + operand.to_css(style), False)


_USE_CALC = "Put the whole operation inside calc()."


def _refuse_calculations(left: Value, operator: str, right: Value) -> None:
    if isinstance(left, Calculation) or isinstance(right, Calculation):
        raise _undefined(left, operator, right)


def _refuse_color_arithmetic(left: Value, operator: str, right: Value) -> None:
    if isinstance(left, (Color, Number)) and isinstance(right, (Color, Number)):
        raise _undefined(left, operator, right)


def _undefined(left: Value, operator: str, right: Value) -> ScriptError:
    hint = ""
    if isinstance(left, Calculation) or isinstance(right, Calculation):
        hint = " " + _USE_CALC
    elif isinstance(left, Color) or isinstance(right, Color):
        hint = " Use the functions of sass:color to compute with colors."
    return ScriptError(
        f"{left.describe()} {operator} {right.describe()} is not defined: {operator} does not "
        f"apply to {left.type_name()} and {right.type_name()}.{hint}"
    )
