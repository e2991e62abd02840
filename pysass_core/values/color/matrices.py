"""The matrices between linear-light spaces, derived from the figures of CSS Color 4.

Each pair of spaces has a direct matrix, worked out exactly on first use, so that a conversion
rounds once however far apart the two are.
"""

from __future__ import annotations

from fractions import Fraction

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_Exact = list[list[Fraction]]

# The chromaticities x and y of each white point.
_WHITES: Final = {"d65": "0.3127 0.3290", "d50": "0.3457 0.3585"}
# basis -> its white, and the chromaticities of its red, green and blue.
_PRIMARIES: Final = {
    "srgb": ("d65", "0.640 0.330, 0.300 0.600, 0.150 0.060"),
    "display-p3": ("d65", "0.680 0.320, 0.265 0.690, 0.150 0.060"),
    "a98-rgb": ("d65", "0.6400 0.3300, 0.2100 0.7100, 0.1500 0.0600"),
    "rec2020": ("d65", "0.708 0.292, 0.170 0.797, 0.131 0.046"),
    "prophoto-rgb": ("d50", "0.734699 0.265301, 0.159597 0.840403, 0.036598 0.000105"),
}
_BRADFORD: Final = "0.8951 0.2664 -0.1614, -0.7502 1.7135 0.0367, 0.0389 -0.0685 1.0296"
# The cone responses of Oklab, before each is scaled to be 1 for the white of D65.
_OKLAB_CONES: Final = """
    0.77849780 0.34399940 -0.12249720,
    0.03303601 0.93076195 0.03620204,
    0.05092917 0.27933344 0.66973739"""
# Dart Sass cuts each entry off after 17 decimal places.
_SCALE: Final = 100_000_000_000_000_000

_KNOWN: Final[dict[tuple[str, str], list[float]]] = {}


def matrix_between(source: str, target: str) -> list[float]:
    """Nine entries, row by row. A basis is a key of `_PRIMARIES`, `xyz`, `xyz-d50` or `lms`."""
    entries = _KNOWN.get((source, target))
    if entries is None:
        exact = _product(_inverse(_to_xyz(target)), _to_xyz(source))
        entries = [float(Fraction(int(entry * _SCALE), _SCALE)) for row in exact for entry in row]
        _KNOWN[source, target] = entries
    return entries


def _to_xyz(basis: str) -> _Exact:
    if basis == "xyz":
        return _diagonal([Fraction(1)] * 3)
    if basis == "lms":
        cones = _parse(_OKLAB_CONES)
        return _product(_inverse(cones), _diagonal(_apply(cones, _white("d65"))))
    if basis == "xyz-d50":
        cones = _parse(_BRADFORD)
        before, after = _apply(cones, _white("d50")), _apply(cones, _white("d65"))
        gains = _diagonal([after[index] / before[index] for index in range(3)])
        return _product(_inverse(cones), _product(gains, cones))
    white, primaries = _PRIMARIES[basis]
    columns = _transpose([_tristimulus(point) for point in _parse(primaries)])
    scaled = _product(columns, _diagonal(_apply(_inverse(columns), _white(white))))
    return scaled if white == "d65" else _product(_to_xyz("xyz-d50"), scaled)


def _parse(text: str) -> _Exact:
    return [[Fraction(entry) for entry in row.split()] for row in text.split(",")]


def _white(name: str) -> list[Fraction]:
    return _tristimulus(_parse(_WHITES[name])[0])


def _tristimulus(chromaticity: list[Fraction]) -> list[Fraction]:
    x, y = chromaticity
    return [x / y, Fraction(1), (1 - x - y) / y]


def _diagonal(entries: list[Fraction]) -> _Exact:
    return [[entries[row] * (row == column) for column in range(3)] for row in range(3)]


def _transpose(matrix: _Exact) -> _Exact:
    return [[row[column] for row in matrix] for column in range(3)]


def _apply(matrix: _Exact, vector: list[Fraction]) -> list[Fraction]:
    return [row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2] for row in matrix]


def _product(left: _Exact, right: _Exact) -> _Exact:
    return _transpose([_apply(left, column) for column in _transpose(right)])


def _cross(u: list[Fraction], v: list[Fraction]) -> list[Fraction]:
    return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]


def _inverse(matrix: _Exact) -> _Exact:
    first, second, third = matrix
    columns = [_cross(second, third), _cross(third, first), _cross(first, second)]
    determinant = _apply(matrix, columns[0])[0]
    return [[entry / determinant for entry in row] for row in _transpose(columns)]
