"""The CSS math functions, from `calc()` to `round()`: a number where Sass can compute one."""

from __future__ import annotations

import math

from pysass_core.library import math as sass_math
from pysass_core.library.builtin import Call
from pysass_core.source.errors import ScriptError
from pysass_core.values.calculation import Calculation, check_compatible, simplify
from pysass_core.values.number import Number, unitless
from pysass_core.values.operators import compare
from pysass_core.values.precision import modulo, power, round_half_away
from pysass_core.values.string import String
from pysass_core.values.units import PERCENT, UNITLESS
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

_STRATEGIES: Final = ("nearest", "up", "down", "to-zero")
_REQUIRED_ARGUMENTS: Final = {"clamp": 3, "pow": 2, "atan2": 2, "mod": 2, "rem": 2, "calc-size": 2}
# These compare or add their arguments, so the units must be able to match.
_MATCHING_UNITS: Final = frozenset(["min", "max", "hypot", "clamp", "atan2", "mod", "rem"])


def calculate(name: str, arguments: list[Value], call: Call, as_sass: bool) -> Value:
    """`as_sass` says that the call could also be one of the global Sass function of that name."""
    # Dart Sass leaves a `calc()` inside `pow()` as it is.
    terms = arguments if name == "pow" else [simplify(argument) for argument in arguments]
    if name == "round":
        return _round(terms, call, as_sass)
    if len(terms) < _REQUIRED_ARGUMENTS.get(name, 1):
        # Text such as var(--a) may stand for several arguments.
        if not any(isinstance(term, String) for term in terms):
            raise ScriptError(f"{name}() needs {_REQUIRED_ARGUMENTS[name]} arguments.")
    elif name != "calc-size" and all(isinstance(term, Number) for term in terms):
        result = _compute(name, terms, call)
        if result is not None:
            return result
    if name in _MATCHING_UNITS:
        check_compatible(terms)
    return Calculation(name, terms)


def _compute(name: str, terms: list[Value], call: Call) -> Value | None:
    numbers = [term for term in terms if isinstance(term, Number)]
    if name == "min" or name == "max":
        return _extreme(numbers, ">" if name == "min" else "<")
    if name in _MATCHING_UNITS:
        if not all(number.converts_to(numbers[0].units) for number in numbers):
            return None
        if name != "clamp":
            check_compatible(terms)
    # A percentage may resolve to a negative number, so its sign is the browser's to find.
    if numbers[0].units is PERCENT and name in ("hypot", "atan2"):
        return None
    return _COMPUTED[name](terms, call)


def _extreme(numbers: list[Number], replace_when: str) -> Value | None:
    best = numbers[0]
    for number in numbers:
        if not best.is_comparable_to(number):
            return None
        if compare(best, replace_when, number):
            best = number
    return best


def _number(value: Value) -> Number:
    assert isinstance(value, Number)
    return value


def _abs(args: list[Value], call: Call) -> Value:
    number = _number(args[0])
    if number.units is PERCENT:
        return sass_math.abs_of_percent(number, call)
    return Number(abs(number.value), number.units)


def _sign(args: list[Value], call: Call) -> Value:
    number = _number(args[0])
    if number.value == 0.0 or number.value != number.value:
        return number
    if number.units is PERCENT:
        return Calculation("sign", args)
    return Number(math.copysign(1.0, number.value), number.units)


def _exp(args: list[Value], call: Call) -> Value:
    return unitless(power(math.e, _number(args[0]).unitless_value()))


def _hypot(args: list[Value], call: Call) -> Value:
    return sass_math.hypotenuse(args)


def _clamp(args: list[Value], call: Call) -> Value:
    low, value, high = args
    if compare(value, "<=", low):
        return low
    return high if compare(value, ">=", high) else value


def _mod(args: list[Value], call: Call) -> Value:
    dividend = _number(args[0])
    return Number(modulo(dividend.value, _number(args[1]).value_beside(dividend)), dividend.units)


def _rem(args: list[Value], call: Call) -> Value:
    dividend = _number(args[0])
    divisor = _number(args[1]).value_beside(dividend)
    result = modulo(dividend.value, divisor)
    if math.copysign(1.0, dividend.value) != math.copysign(1.0, divisor):
        if math.isinf(divisor):
            return dividend
        result = -result if result == 0.0 else result - divisor
    return Number(result, dividend.units)


def _round(terms: list[Value], call: Call, as_sass: bool) -> Value:
    first = terms[0]
    named = isinstance(first, String) and first.text in _STRATEGIES
    strategy = first.text if named and isinstance(first, String) else "nearest"
    operands = terms[1:] if named else terms
    if len(terms) == 1 and isinstance(first, Number):
        if first.units is not UNITLESS:
            if not as_sass:
                return Calculation("round", terms)
            call.deprecate_global("round", "math.round")
        return sass_math.round_number(terms, call)
    if len(operands) == 2:
        number, step = operands
        if isinstance(number, Number) and isinstance(step, Number):
            check_compatible(operands)
            if number.converts_to(step.units):
                rounded = _round_to_step(strategy, number.value, step.value_beside(number))
                return Number(rounded, number.units)
    elif named and not (operands and isinstance(operands[0], String)):
        raise ScriptError("With a rounding strategy, round() needs both a number and a step.")
    elif len(operands) == 3 and not first.is_special_variable():
        raise ScriptError(f"{first.describe()} is not one of {', '.join(_STRATEGIES)}.")
    return Calculation("round", terms)


def _round_to_step(strategy: str, value: float, step: float) -> float:
    if step == 0.0 or value != value or step != step or (math.isinf(value) and math.isinf(step)):
        return math.nan
    if math.isinf(value):
        return value
    if math.isinf(step):
        if (strategy == "up" and value > 0.0) or (strategy == "down" and value < 0.0):
            return math.copysign(math.inf, value)
        return math.copysign(0.0, value)
    steps = value / step
    if strategy == "nearest":
        return round_half_away(steps) * step
    upward = value < 0.0 if strategy == "to-zero" else (strategy == "up") == (step > 0.0)
    return (sass_math.ceil_float(steps) if upward else sass_math.floor_float(steps)) * step


# What computes each function when every argument is a number.
_COMPUTED: Final[dict[str, Callable[[list[Value], Call], Value]]] = {
    "abs": _abs,
    "acos": sass_math.acos,
    "asin": sass_math.asin,
    "atan": sass_math.atan,
    "atan2": sass_math.atan2,
    "clamp": _clamp,
    "cos": sass_math.cos,
    "exp": _exp,
    "hypot": _hypot,
    "log": sass_math.log,
    "mod": _mod,
    "pow": sass_math.raise_to,
    "rem": _rem,
    "sign": _sign,
    "sin": sass_math.sin,
    "sqrt": sass_math.sqrt,
    "tan": sass_math.tan,
}
