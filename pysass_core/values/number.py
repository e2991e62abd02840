"""Numbers, and arithmetic with units."""

from __future__ import annotations

import math

from pysass_core.source.errors import ScriptError
from pysass_core.values.precision import (
    divide,
    format_float,
    format_in_full,
    fuzzy_equals,
    fuzzy_is_int,
    fuzzy_key,
    round_half_away,
)
from pysass_core.values.style import EXPANDED, Style
from pysass_core.values.units import UNITLESS, Units, as_suffix, canonical, convert, multiply_units
from pysass_core.values.value import Value, wrong_type


class Number(Value):
    """A Sass number: a float and its units."""

    __slots__ = ("value", "units")

    def __init__(self, value: float, units: Units) -> None:
        self.value = value
        self.units = units

    def type_name(self) -> str:
        return "number"

    def to_css(self, style: Style, quote: bool = True) -> str:
        value, units = self.value, self.units
        if 0.0 < value < 1e15 and value % 1.0 == 0.0 and not units.is_complex:
            return f"{int(value)}{units.suffix}"  # most are so, and no style spells them apart
        if units.is_complex or not math.isfinite(value):
            return "calc(" + self.as_product(style, in_full=False) + ")"
        return format_float(value, style) + units.suffix

    def inspect(self) -> str:
        if self.units.is_complex or not math.isfinite(self.value):
            return "calc(" + self.as_product(EXPANDED, in_full=True) + ")"
        return format_in_full(self.value) + self.units.suffix

    def as_product(self, style: Style, in_full: bool) -> str:
        """The number inside a calculation, where CSS can spell infinity and any units."""
        value, above = self.value, [as_suffix(name) for name in self.units.numerators]
        if math.isfinite(value):
            text = format_in_full(value) if in_full else format_float(value, style)
            text += above.pop(0) if above else ""
        else:
            text = "NaN" if value != value else "infinity" if value > 0.0 else "-infinity"
        for name in above:
            text += ("*1" if style.compressed else " * 1") + name
        for name in self.units.denominators:
            text += ("/1" if style.compressed else " / 1") + as_suffix(name)
        return text

    def equals(self, other: Value) -> bool:
        if not isinstance(other, Number):
            return False
        if self.units is other.units:
            return fuzzy_equals(self.value, other.value)
        if self.units is UNITLESS or other.units is UNITLESS:
            return False
        converted = convert(other.value, other.units, self.units)
        return converted is not None and fuzzy_equals(self.value, converted)

    def hash_key(self) -> object:
        if self.value != self.value:
            return object()  # NaN equals nothing, not even itself
        if self.units is UNITLESS:
            return fuzzy_key(self.value)
        value, units = canonical(self.value, self.units)
        return (fuzzy_key(value), units.numerators, units.denominators)

    def exact_key(self) -> object:
        if self.value == 0.0:  # Python's `==` cannot tell it from negative zero
            return (self.units, math.copysign(1.0, self.value))
        return (self.value, self.units)

    def to_int(self, argument: str = "") -> int:
        if self.value % 1.0 == 0.0:
            return int(self.value)
        if not fuzzy_is_int(self.value):
            raise wrong_type(self, "a whole number", argument)
        return int(round_half_away(self.value))

    def unitless_value(self, argument: str = "") -> float:
        if self.units is not UNITLESS:
            message = f"Remove the units of {self.describe()} first, by dividing with math.div()."
            raise ScriptError(message, argument)
        return self.value

    def value_in(self, units: Units, argument: str = "") -> float:
        """The value in other units. A number without units takes on any, and the reverse."""
        if self.units is units or self.units is UNITLESS or units is UNITLESS:
            return self.value
        converted = convert(self.value, self.units, units)
        if converted is None:
            raise ScriptError(f"{self.describe()} cannot be converted to {units.text}.", argument)
        return converted

    def value_beside(self, other: Number) -> float:
        """`value_in` the units of the other operand of a sum or comparison."""
        if self.units is other.units or self.units is UNITLESS or other.units is UNITLESS:
            return self.value
        converted = convert(self.value, self.units, other.units)
        if converted is None:
            raise incompatible(other, self)
        return converted

    def converts_to(self, units: Units) -> bool:
        """Whether both have units of the same dimension, or neither has any."""
        return self.units is units or convert(1.0, self.units, units) is not None

    def is_comparable_to(self, other: Number) -> bool:
        return self.units is UNITLESS or other.units is UNITLESS or self.converts_to(other.units)


class SlashNumber(Number):
    """A quotient such as `1/2` that still prints with its slash, until it is computed with.

    `origin` is the evaluator's note of where it was written.
    """

    __slots__ = ("numerator", "denominator", "origin")

    def __init__(
        self, quotient: Number, numerator: Number, denominator: Number, origin: object
    ) -> None:
        super().__init__(quotient.value, quotient.units)
        self.numerator = numerator
        self.denominator = denominator
        self.origin = origin

    def to_css(self, style: Style, quote: bool = True) -> str:
        above = self.numerator.to_css(style, quote)
        return above + "/" + self.denominator.to_css(style, quote)

    def inspect(self) -> str:
        return self.numerator.inspect() + "/" + self.denominator.inspect()

    def exact_key(self) -> object:
        return self


def incompatible(left: Number, right: Number) -> ScriptError:
    return ScriptError(
        f"The units of {left.describe()} and {right.describe()} do not convert. Use units of one "
        "kind; for lengths that only the browser can add, such as px and em, use calc()."
    )


def shared_units(left: Number, right: Number) -> Units:
    """The units of a sum, difference or remainder."""
    return right.units if left.units is UNITLESS else left.units


def add_numbers(left: Number, right: Number) -> Number:
    return Number(left.value + right.value_beside(left), shared_units(left, right))


def subtract_numbers(left: Number, right: Number) -> Number:
    return Number(left.value - right.value_beside(left), shared_units(left, right))


def multiply_numbers(left: Number, right: Number) -> Number:
    product, units = left.value * right.value, right.units
    if units is UNITLESS:
        return Number(product, left.units)
    if left.units is not UNITLESS:
        product, units = multiply_units(product, left.units, units.numerators, units.denominators)
    return Number(product, units)


def divide_numbers(left: Number, right: Number) -> Number:
    quotient, units = divide(left.value, right.value), right.units
    if units is UNITLESS:
        return Number(quotient, left.units)
    if units is left.units and not units.is_complex:
        return Number(quotient, UNITLESS)
    quotient, units = multiply_units(quotient, left.units, units.denominators, units.numerators)
    return Number(quotient, units)


def unitless(value: float) -> Number:
    return Number(value, UNITLESS)


def expect_number(value: Value, argument: str = "") -> Number:
    if isinstance(value, Number):
        return value
    raise wrong_type(value, "a number", argument)
