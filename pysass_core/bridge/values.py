"""Sass values as Python code sees them.

They are apart from the compiler's own, which are shaped for speed and free to change. `null`,
booleans and maps need no class: they are `None`, `bool` and `dict`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from pysass_core.source.errors import ScriptError
from pysass_core.syntax.identifiers import is_identifier
from pysass_core.values import number
from pysass_core.values.color import model
from pysass_core.values.color.spaces import ALPHA_INDEX, space_named
from pysass_core.values.style import EXPANDED
from pysass_core.values.units import Units, units_of
from pysass_core.values.value import Value


class String(str):
    """A `str` that knows whether it has quotes. Without them, it goes into the CSS as it is."""

    _quoted: bool

    def __new__(cls, text: str, quoted: bool = True) -> String:
        string = super().__new__(cls, text)
        string._quoted = quoted
        return string

    @property
    def quoted(self) -> bool:
        return self._quoted

    def __repr__(self) -> str:
        return f"String({super().__repr__()}{'' if self._quoted else ', quoted=False'})"


@dataclass(frozen=True)
class Number:
    """A Sass number with a unit.

    `unit` is as `math.unit()` gives it: "", "px", "%", or a compound such as "px*px/s".
    """

    value: float
    unit: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.value, int | float):
            raise TypeError(f"The value of a Number must be an int or a float, not {self.value!r}.")
        parse_units(self.unit)

    def __float__(self) -> float:
        return float(self.value)

    def __int__(self) -> int:
        """Raises `ValueError` unless the number is whole, to the precision of Sass."""
        try:
            return number.Number(float(self.value), parse_units(self.unit)).to_int()
        except ScriptError as error:
            raise ValueError(error.message) from None

    def __str__(self) -> str:
        return number.Number(float(self.value), parse_units(self.unit)).to_css(EXPANDED)


class Color:
    """A Sass colour.

    Three channels in a CSS colour space, with the ranges of `color.channel()`, and an alpha.

    None is a missing channel.
    """

    __slots__ = ("_color",)

    def __init__(
        self,
        first: float | None,
        second: float | None,
        third: float | None,
        /,
        alpha: float | None = 1.0,
        space: str = "rgb",
    ) -> None:
        numbers = [None if each is None else float(each) for each in (first, second, third, alpha)]
        try:
            self._color = model.make_color(space, numbers[0], numbers[1], numbers[2], numbers[3])
        except ScriptError as error:
            raise ValueError(error.message) from None

    @property
    def space(self) -> str:
        return self._color.space.name

    @property
    def channels(self) -> tuple[float | None, float | None, float | None]:
        channel = self._color.channel_or_none
        return channel(0), channel(1), channel(2)

    @property
    def alpha(self) -> float | None:
        return self._color.channel_or_none(ALPHA_INDEX)

    def to_space(self, space: str) -> Color:
        """As `color.to-space()`."""
        try:
            return wrap_color(model.convert_for_output(self._color, space_named(space)))
        except ScriptError as error:
            raise ValueError(error.message) from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Color) and self._color.equals(other._color)

    def __hash__(self) -> int:
        return hash(self._color.hash_key())

    def __reduce__(self) -> tuple[object, ...]:
        return Color, (*self.channels, self.alpha, self.space)

    def __str__(self) -> str:
        return self._color.to_css(EXPANDED)

    def __repr__(self) -> str:
        channels = ", ".join(map(repr, self.channels))
        return f"Color({channels}, alpha={self.alpha!r}, space={self.space!r})"


class List(tuple[Any, ...]):
    """A `tuple` that knows its separator, and whether it has brackets.

    The separator is None only in a list of fewer than two items that has not settled on one.
    """

    _separator: Literal[",", " ", "/"] | None
    _bracketed: bool

    def __new__(
        cls,
        items: Iterable[object] = (),
        separator: Literal[",", " ", "/"] | None = ",",
        bracketed: bool = False,
    ) -> List:
        made = super().__new__(cls, items)
        if separator not in (",", " ", "/") and (separator is not None or len(made) > 1):
            raise ValueError(f'The separator must be ",", " " or "/", not {separator!r}.')
        made._separator, made._bracketed = separator, bool(bracketed)
        return made

    @property
    def separator(self) -> Literal[",", " ", "/"] | None:
        return self._separator

    @property
    def bracketed(self) -> bool:
        return self._bracketed

    def __eq__(self, other: object) -> bool:
        # `(a b)` and `(a, b)` may be two keys of one map.
        if isinstance(other, List) and vars(self) != vars(other):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return super().__hash__()

    def __repr__(self) -> str:
        brackets = ", bracketed=True" if self._bracketed else ""
        return f"List({list(self)!r}, {self._separator!r}{brackets})"


class Opaque:
    """A value that Python can only print or hand back: a calculation, function, mixin or module."""

    __slots__ = ("_value", "_entries")

    _value: Value
    _entries: dict[object, object] | None

    def __init__(self) -> None:
        raise TypeError("Only a stylesheet can make an Opaque value.")

    def as_dict(self) -> dict[object, object] | None:
        """The entries of a map, which is opaque as a key since no `dict` hashes; else None."""
        return None if self._entries is None else dict(self._entries)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Opaque) and self._value.equals(other._value)

    def __hash__(self) -> int:
        return hash(self._value.hash_key())

    def __str__(self) -> str:
        return self._value.inspect()

    def __repr__(self) -> str:
        return f"<Opaque {self._value.describe()}>"


def wrap_color(color: model.Color) -> Color:
    """Keeps the compiler's colour, so that one which is handed back is spelled as it was."""
    wrapped = object.__new__(Color)
    wrapped._color = color
    return wrapped


def wrap_opaque(value: Value, entries: dict[object, object] | None = None) -> Opaque:
    wrapped = object.__new__(Opaque)
    wrapped._value, wrapped._entries = value, entries
    return wrapped


def parse_units(text: str) -> Units:
    """The reverse of `Units.text`. A unit is written into CSS, so it must be no more than one."""
    if not isinstance(text, str):
        raise TypeError(f"A unit must be a string, not {text!r}.")
    unit = r"(?:\\.|[^\\*/()^])+"  # an escaped operator is part of the name
    product = rf"(?:{unit}(?:\*{unit})*)?"
    divisor = rf"({product}|\({product}\))"
    parts = re.fullmatch(rf"({product})(?:/{divisor})?|{divisor}\^-1", text)
    if parts is not None:
        above = re.findall(unit, parts[1] or "")
        below = re.findall(unit, parts[2] or parts[3] or "")
        if all(name == "%" or is_identifier(name) for name in above + below):
            return units_of(above, below)
    raise ValueError(f"{text!r} is not a unit.")
