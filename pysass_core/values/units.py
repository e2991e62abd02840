"""The units of a number, and the conversions between them."""

from __future__ import annotations

import math

from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_UNITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# unit -> (dimension, a, b): the unit is a/b of its dimension's base unit. Keeping the two apart
# lets each factor come from a single division, so that 1in is exactly 2.54cm.
_SIZES: Final[dict[str, tuple[str, float, float]]] = {
    "px": ("px", 1.0, 96.0),
    "in": ("px", 1.0, 1.0),
    "cm": ("px", 1.0, 2.54),
    "mm": ("px", 1.0, 25.4),
    "q": ("px", 1.0, 101.6),
    "pt": ("px", 1.0, 72.0),
    "pc": ("px", 1.0, 6.0),
    "deg": ("deg", 1.0, 1.0),
    "grad": ("deg", 9.0, 10.0),
    "rad": ("deg", 180.0, math.pi),
    "turn": ("deg", 360.0, 1.0),
    "s": ("s", 1.0, 1.0),
    "ms": ("s", 1.0, 1000.0),
    "Hz": ("Hz", 1.0, 1.0),
    "kHz": ("Hz", 1000.0, 1.0),
    "dpi": ("dpi", 1.0, 1.0),
    "dpcm": ("dpi", 2.54, 1.0),
    "dppx": ("dpi", 96.0, 1.0),
}

# Units that only a browser can convert, but whose dimension is known.
_RELATIVE_LENGTHS: Final = frozenset(
    "em rem ex rex cap rcap ch rch ic ric lh rlh vw lvw svw dvw vh lvh svh dvh vi lvi svi dvi "
    "vb lvb svb dvb vmin lvmin svmin dvmin vmax lvmax svmax dvmax cqw cqh cqi cqb cqmin "
    "cqmax".split()
)


class Units:
    """The units of a number, as numerators and denominators.

    Equal ones are nearly always one object, so `is` makes a quick first test. For `%` and the
    units that convert, it is the whole test.
    """

    __slots__ = ("numerators", "denominators", "is_complex", "text", "suffix")

    def __init__(self, numerators: tuple[str, ...], denominators: tuple[str, ...]) -> None:
        self.numerators = numerators
        self.denominators = denominators
        self.is_complex = len(numerators) > 1 or len(denominators) > 0
        self.text = _units_text(numerators, denominators)
        self.suffix = as_suffix(self.text)


def as_suffix(name: str) -> str:
    """A unit as it follows a number, where `e3` would be read as an exponent."""
    if name[:1] in ("e", "E") and name[1:].removeprefix("-")[:1].isdigit():
        return "\\65 " + name[1:]
    return name


def _units_text(numerators: tuple[str, ...], denominators: tuple[str, ...]) -> str:
    above = "*".join(numerators)
    if not denominators:
        return above
    below = denominators[0] if len(denominators) == 1 else f"({'*'.join(denominators)})"
    return f"{above}/{below}" if above else f"{below}^-1"


UNITLESS: Final = Units((), ())
# These last as long as the process, so each has a bound.
_MOST_SHARED: Final = 1_000
_LONGEST_SHARED: Final = 40
_SINGLE: Final[dict[str, Units]] = {"": UNITLESS}
_COMPLEX: Final[dict[object, Units]] = {}


def unit(name: str) -> Units:
    """A single unit, or none for the empty name."""
    found = _SINGLE.get(name)
    if found is not None:
        return found
    units = Units((name,), ())
    is_shared = name in _SIZES or _has_room(len(_SINGLE), units)
    return _SINGLE.setdefault(name, units) if is_shared else units


def units_of(numerators: list[str], denominators: list[str]) -> Units:
    if not denominators and len(numerators) <= 1:
        return unit(numerators[0]) if numerators else UNITLESS
    if len(numerators) + len(denominators) > MAX_UNITS:
        raise ScriptError(f"This number has more than {MAX_UNITS:,} units.")
    above, below = tuple(numerators), tuple(denominators)
    found = _COMPLEX.get((above, below))
    if found is not None:
        return found
    units = Units(above, below)
    return _COMPLEX.setdefault((above, below), units) if _has_room(len(_COMPLEX), units) else units


def _has_room(shared: int, units: Units) -> bool:
    return shared < _MOST_SHARED and len(units.text) <= _LONGEST_SHARED


PERCENT: Final = unit("%")
DEGREES: Final = unit("deg")
RADIANS: Final = unit("rad")


def factor(source: str, target: str) -> float:
    """How many `target`s make one `source`; 0.0 if they measure different things."""
    if source == target:
        return 1.0
    if source not in _SIZES or target not in _SIZES:
        return 0.0
    dimension, source_a, source_b = _SIZES[source]
    target_dimension, target_a, target_b = _SIZES[target]
    if dimension != target_dimension:
        return 0.0
    return (source_a * target_b) / (source_b * target_a)


def _take_match(name: str, pool: list[str]) -> str:
    """Removes from the pool and returns the first unit that converts to `name`; else ""."""
    for index, other in enumerate(pool):
        if factor(other, name) != 0.0:
            del pool[index]
            return other
    return ""


def convert(value: float, source: Units, target: Units) -> float | None:
    """The value in other units, or None if they measure different things."""
    above, below = list(source.numerators), list(source.denominators)
    for name in target.numerators:
        match = _take_match(name, above)
        if not match:
            return None
        value *= factor(match, name)
    for name in target.denominators:
        match = _take_match(name, below)
        if not match:
            return None
        value /= factor(match, name)
    return None if above or below else value


def multiply_units(
    value: float, left: Units, numerators: tuple[str, ...], denominators: tuple[str, ...]
) -> tuple[float, Units]:
    """Multiplies two sets of units, cancelling those that convert to one another."""
    left_below, right_below = list(left.denominators), list(denominators)
    above: list[str] = []
    for names, pool in ((left.numerators, right_below), (numerators, left_below)):
        for name in names:
            match = _take_match(name, pool)
            if match:
                value *= factor(name, match)
            else:
                above.append(name)
    return value, units_of(above, left_below + right_below)


def canonical(value: float, units: Units) -> tuple[float, Units]:
    """The value in the one set of units that stands for all it converts to."""
    above = sorted([_dimension(name) for name in units.numerators])
    below = sorted([_dimension(name) for name in units.denominators])
    for name in units.numerators:
        value *= factor(name, _dimension(name))
    for name in units.denominators:
        value /= factor(name, _dimension(name))
    return value, units_of(above, below)


def _dimension(name: str) -> str:
    return _SIZES[name][0] if name in _SIZES else name


def may_be_compatible(left: Units, right: Units) -> bool:
    """Whether a browser might be able to add the two, as it can `1em` and `1px`."""
    if left is UNITLESS or right is UNITLESS:
        return left is right
    first, second = _css_dimension(left.text), _css_dimension(right.text)
    return not first or not second or first == second


def _css_dimension(name: str) -> str:
    name = name.lower()
    if name in _RELATIVE_LENGTHS:
        return "px"
    if name in ("hz", "khz"):
        return "Hz"
    return _SIZES[name][0] if name in _SIZES else ""
