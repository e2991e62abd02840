"""`sass:math`"""

from __future__ import annotations

import math

from pysass_core.library.builtin import Builtin, Call, renaming
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import ARGUMENT, Fix
from pysass_core.values.calculation import Calculation
from pysass_core.values.number import Number, expect_number, incompatible, unitless
from pysass_core.values.operators import compare, divide
from pysass_core.values.precision import divide as divide_floats
from pysass_core.values.precision import power, round_half_away
from pysass_core.values.string import String
from pysass_core.values.units import DEGREES, PERCENT, RADIANS, UNITLESS
from pysass_core.values.value import NULL, Value, boolean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_NO_NUMBERS: Final = "This got no numbers. If they come from a list, check first that it has some."


def floor_float(value: float) -> float:
    return float(math.floor(value)) if math.isfinite(value) else value


def ceil_float(value: float) -> float:
    return float(math.ceil(value)) if math.isfinite(value) else value


def _finite(args: list[Value]) -> Number:
    number = expect_number(args[0], "number")
    if not math.isfinite(number.value):
        raise ScriptError(f"{number.describe()} cannot be rounded.", "number")
    return number


def _ceil(args: list[Value], call: Call) -> Value:
    number = _finite(args)
    return Number(ceil_float(number.value), number.units)


def _floor(args: list[Value], call: Call) -> Value:
    number = _finite(args)
    return Number(floor_float(number.value), number.units)


def round_number(args: list[Value], call: Call) -> Value:
    number = _finite(args)
    return Number(round_half_away(number.value), number.units)


def _abs(args: list[Value], call: Call) -> Value:
    number = expect_number(args[0], "number")
    return Number(abs(number.value), number.units)


def abs_of_percent(number: Number, call: Call) -> Value:
    """A percentage may stand for a negative length, so Sass 2 leaves it to the browser."""
    if call.has_ended("abs-percent"):
        return Calculation("abs", [number])
    text = number.describe()
    call.deprecate(
        "abs-percent",
        f"The global abs() will leave percentages to the browser. To keep computing it now, "
        f"write math.abs({text}); for the CSS function, write abs(#{{{text}}}).",
        renaming("abs", "math.abs"),
    )
    return _abs([number], call)


def _global_abs(args: list[Value], call: Call) -> Value:
    number = expect_number(args[0], "number")
    if number.units is PERCENT:
        return abs_of_percent(number, call)
    call.deprecate_global("abs", "math.abs")
    return _abs(args, call)


def _value_matching(number: Number, model: Number) -> float:
    """The value in the model's units, where both must have units or neither."""
    if not number.converts_to(model.units):
        raise incompatible(model, number)
    return number.value_in(model.units)


def _clamp(args: list[Value], call: Call) -> Value:
    low, number = expect_number(args[0], "min"), expect_number(args[1], "number")
    high = expect_number(args[2], "max")
    _value_matching(number, low)
    _value_matching(high, low)
    if compare(low, ">=", high) or compare(low, ">=", number):
        return low
    return high if compare(number, ">=", high) else number


def extreme(values: list[Value], replace_when: str) -> Value:
    if not values:
        raise ScriptError(_NO_NUMBERS)
    best = expect_number(values[0])
    for value in values[1:]:
        if compare(best, replace_when, expect_number(value)):
            best = expect_number(value)
    return best


def _max(args: list[Value], call: Call) -> Value:
    return extreme(args[0].as_list(), "<")


def _min(args: list[Value], call: Call) -> Value:
    return extreme(args[0].as_list(), ">")


def hypotenuse(values: list[Value]) -> Value:
    if not values:
        raise ScriptError(_NO_NUMBERS)
    first, total = expect_number(values[0]), 0.0
    for value in values:
        side = _value_matching(expect_number(value), first)
        total += side * side
    return Number(math.sqrt(total), first.units)


def _hypot(args: list[Value], call: Call) -> Value:
    return hypotenuse(args[0].as_list())


def _plain(value: Value, argument: str) -> float:
    return expect_number(value, argument).unitless_value(argument)


def _natural_log(value: float) -> float:
    return math.log(value) if value > 0.0 else -math.inf if value == 0.0 else math.nan


def log(args: list[Value], call: Call) -> Value:
    result = _natural_log(_plain(args[0], "number"))
    if len(args) > 1 and args[1] is not NULL:
        result = divide_floats(result, _natural_log(_plain(args[1], "base")))
    return unitless(result)


def raise_to(args: list[Value], call: Call) -> Value:
    return unitless(power(_plain(args[0], "base"), _plain(args[1], "exponent")))


def sqrt(args: list[Value], call: Call) -> Value:
    value = _plain(args[0], "number")
    return unitless(math.sqrt(value) if value >= 0.0 else math.nan)


def _radians(value: Value) -> float:
    angle = expect_number(value, "number").value_in(RADIANS, "number")
    return angle if math.isfinite(angle) else math.nan


def _degrees(radians: float) -> Value:
    return Number(radians * (180.0 / math.pi), DEGREES)


def sin(args: list[Value], call: Call) -> Value:
    return unitless(math.sin(_radians(args[0])))


def cos(args: list[Value], call: Call) -> Value:
    return unitless(math.cos(_radians(args[0])))


def tan(args: list[Value], call: Call) -> Value:
    return unitless(math.tan(_radians(args[0])))


def asin(args: list[Value], call: Call) -> Value:
    value = _plain(args[0], "number")
    return _degrees(math.asin(value) if abs(value) <= 1.0 else math.nan)


def acos(args: list[Value], call: Call) -> Value:
    value = _plain(args[0], "number")
    return _degrees(math.acos(value) if abs(value) <= 1.0 else math.nan)


def atan(args: list[Value], call: Call) -> Value:
    return _degrees(math.atan(_plain(args[0], "number")))


def atan2(args: list[Value], call: Call) -> Value:
    y, x = expect_number(args[0], "y"), expect_number(args[1], "x")
    return _degrees(math.atan2(y.value, _value_matching(x, y)))


def _compatible(args: list[Value], call: Call) -> Value:
    first, second = expect_number(args[0], "number1"), expect_number(args[1], "number2")
    return boolean(first.is_comparable_to(second))


def _is_unitless(args: list[Value], call: Call) -> Value:
    return boolean(expect_number(args[0], "number").units is UNITLESS)


def _unit(args: list[Value], call: Call) -> Value:
    return String(expect_number(args[0], "number").units.text, True)


def _percentage(args: list[Value], call: Call) -> Value:
    return Number(_plain(args[0], "number") * 100.0, PERCENT)


def random(args: list[Value], call: Call) -> Value:
    chance = call.chance()
    if args[0] is NULL:
        return unitless(chance.random())
    limit = expect_number(args[0], "limit")
    units = limit.units if call.has_ended("function-units") else UNITLESS
    if limit.units is not units:
        plain = f"math.random(math.div($limit, 1{limit.units.text}))"
        call.deprecate(
            "function-units",
            f"math.random() ignores the units of {limit.describe()}, and will keep them in future. "
            f"To go on ignoring them, write {plain}.",
            Fix(ARGUMENT, "limit", if_proven=[f"math.div($value, 1{limit.units.text})"]),
        )
    top = limit.to_int("limit")
    if top < 1:
        raise ScriptError(
            f"Nothing lies from 1 to {top}. Raise the limit, or leave it out.", "limit"
        )
    return Number(float(chance.randint(1, top)), units)


def _div(args: list[Value], call: Call) -> Value:
    if not isinstance(args[0], Number) or not isinstance(args[1], Number):
        call.warn("math.div() will take only numbers in future. For a slash, use list.slash().")
    return divide(args[0], args[1], call.text_style())


VARIABLES: Final = {
    "e": math.e,
    "pi": math.pi,
    "epsilon": 2.220446049250313e-16,
    "max-safe-integer": 9007199254740991.0,
    "min-safe-integer": -9007199254740991.0,
    "max-number": 1.7976931348623157e308,
    "min-number": 5e-324,
}

GLOBAL_ABS: Final = Builtin("abs", "$number", _global_abs)

MEMBERS: Final = [
    Builtin("abs", "$number", _abs),
    Builtin("acos", "$number", acos),
    Builtin("asin", "$number", asin),
    Builtin("atan", "$number", atan),
    Builtin("atan2", "$y, $x", atan2),
    Builtin("ceil", "$number", _ceil),
    Builtin("clamp", "$min, $number, $max", _clamp),
    Builtin("cos", "$number", cos),
    Builtin("compatible", "$number1, $number2", _compatible),
    Builtin("floor", "$number", _floor),
    Builtin("hypot", "$numbers...", _hypot),
    Builtin("is-unitless", "$number", _is_unitless),
    Builtin("log", "$number, $base: null", log),
    Builtin("max", "$numbers...", _max),
    Builtin("min", "$numbers...", _min),
    Builtin("percentage", "$number", _percentage),
    Builtin("pow", "$base, $exponent", raise_to),
    Builtin("random", "$limit: null", random),
    Builtin("round", "$number", round_number),
    Builtin("sin", "$number", sin),
    Builtin("sqrt", "$number", sqrt),
    Builtin("tan", "$number", tan),
    Builtin("unit", "$number", _unit),
    Builtin("div", "$number1, $number2", _div),
]
