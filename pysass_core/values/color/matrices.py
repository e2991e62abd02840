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
_XYZ_TO_LMS: Final = """
    0.8190224379967030 0.3619062600528904 -0.1288737815209879,
    0.0329836539323885 0.9292868615863434 0.0361446663506424,
    0.0481771893596242 0.2642395317527308 0.6335478284694309"""
_LMS_ROOTS_TO_OKLAB: Final = """
    0.2104542683093140 0.7936177747023054 -0.0040720430116193,
    1.9779985324311684 -2.4285922420485799 0.4505937096174110,
    0.0259040424655478 0.7827717124575296 -0.8086757549230774"""
# Dart Sass keeps this many decimal places of each entry.
_PLACES: Final = 17

_KNOWN: Final[dict[tuple[str, str], list[float]]] = {}


def matrix_between(source: str, target: str) -> list[float]:
    """Nine entries, row by row.

    A basis is a key of `_PRIMARIES`, `xyz`, `xyz-d50` or `lms`. There is also a matrix each way
    between `lms-roots` and `oklab`.
    """
    entries = _KNOWN.get((source, target))
    if entries is None:
        exact = _product(_inverse(_to_hub(target)), _to_hub(source))
        entries = [float(round(entry, _PLACES)) for row in exact for entry in row]
        _KNOWN[source, target] = entries
    return entries


def _to_hub(basis: str) -> _Exact:
    """The matrix to `xyz`; for `lms-roots` and `oklab`, to `oklab`."""
    if basis in ("xyz", "oklab"):
        return _diagonal([Fraction(1)] * 3)
    if basis == "lms-roots":
        return _parse(_LMS_ROOTS_TO_OKLAB)
    if basis == "lms":
        return _inverse(_parse(_XYZ_TO_LMS))
    if basis == "xyz-d50":
        cones = _parse(_BRADFORD)
        before, after = _apply(cones, _white("d50")), _apply(cones, _white("d65"))
        gains = _diagonal([after[index] / before[index] for index in range(3)])
        return _product(_inverse(cones), _product(gains, cones))
    white, primaries = _PRIMARIES[basis]
    columns = _transpose([_tristimulus(point) for point in _parse(primaries)])
    scaled = _product(columns, _diagonal(_apply(_inverse(columns), _white(white))))
    return scaled if white == "d65" else _product(_to_hub("xyz-d50"), scaled)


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
