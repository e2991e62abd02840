"""The arithmetic of the spaces beyond `rgb`, `hsl` and `hwb`.

A colour is decoded to linear light, multiplied by one matrix, and encoded again.
"""

from __future__ import annotations

import math
from fractions import Fraction

from pysass_core.values.color.spaces import LAB, LCH, OKLAB, OKLCH, SRGB, Space
from pysass_core.values.color.srgb import from_srgb, to_srgb
from pysass_core.values.precision import power

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


# The matrices between linear-light spaces, derived from the figures of CSS Color 4.
#
# Each pair of spaces has a direct matrix, worked out exactly on first use, so that a conversion
# rounds once however far apart the two are.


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


_Triple = tuple[float, float, float]


class _Curve:
    """A transfer function: a line near black, then a power. Negative values mirror it."""

    __slots__ = ("gamma", "inverse_gamma", "offset", "slope", "encoded_knee", "linear_knee")

    def __init__(
        self, gamma: tuple[float, float], offset: float, slope: float, knees: tuple[float, float]
    ) -> None:
        self.gamma = gamma[0] / gamma[1]
        self.inverse_gamma = gamma[1] / gamma[0]
        self.offset = offset
        self.slope = slope
        self.encoded_knee = knees[0]
        self.linear_knee = knees[1]

    def decode(self, value: float) -> float:
        size = abs(value)
        if size <= self.encoded_knee:
            return value / self.slope
        return math.copysign(power((size + self.offset) / (1.0 + self.offset), self.gamma), value)

    def encode(self, value: float) -> float:
        size = abs(value)
        if size <= self.linear_knee:
            return value * self.slope
        encoded = (1.0 + self.offset) * power(size, self.inverse_gamma) - self.offset
        return math.copysign(encoded, value)


_SRGB_CURVE: Final = _Curve((2.4, 1.0), 0.055, 12.92, (0.04045, 0.0031308))

# space -> the basis of its linear light, and its transfer function if it has one
_ENCODINGS: Final[dict[str, tuple[str, _Curve | None]]] = {
    "srgb": ("srgb", _SRGB_CURVE),
    "srgb-linear": ("srgb", None),
    "display-p3": ("display-p3", _SRGB_CURVE),
    "display-p3-linear": ("display-p3", None),
    "a98-rgb": ("a98-rgb", _Curve((563.0, 256.0), 0.0, 1.0, (0.0, 0.0))),
    "prophoto-rgb": ("prophoto-rgb", _Curve((1.8, 1.0), 0.0, 16.0, (16 / 512, 1 / 512))),
    "rec2020": ("rec2020", _Curve((2.4, 1.0), 0.0, 1.0, (0.0, 0.0))),
    "xyz": ("xyz", None),
    "xyz-d50": ("xyz-d50", None),
    "lab": ("xyz-d50", None),
    "oklab": ("lms", None),
}

# Between Oklab and the cube roots of the cone responses. The second is the inverse of the first,
# with the last digits that Dart Sass's results show.
_ROOTS_TO_OKLAB: Final = [
    *(0.2104542683093140, 0.7936177747023054, -0.0040720430116193),
    *(1.9779985324311684, -2.4285922420485799, 0.4505937096174110),
    *(0.0259040424655478, 0.7827717124575296, -0.8086757549230774),
]
_OKLAB_TO_ROOTS: Final = [
    *(1.0000000000000002, 0.3963377773761749, 0.2158037573099136),
    *(0.9999999999999998, -0.10556134581565854, -0.06385417282581334),
    *(0.9999999999999999, -0.0894841775298118, -1.2914855480194094),
]

# The constants of CIE Lab, and the X and Z of its white, D50.
_KAPPA: Final = 24389.0 / 27.0
_EPSILON: Final = 216.0 / 24389.0
_WHITE_X: Final = 0.3457 / 0.3585
_WHITE_Z: Final = (1.0 - 0.3457 - 0.3585) / 0.3585


def convert_channels(source: Space, target: Space, c0: float, c1: float, c2: float) -> _Triple:
    if source.is_legacy:
        c0, c1, c2 = to_srgb(source, c0, c1, c2)
    elif source.hue >= 0:
        radians = c2 * math.pi / 180.0
        c1, c2 = c1 * math.cos(radians), c1 * math.sin(radians)
    start, end = _rectangular(source), _rectangular(target)
    # Dart Sass takes even `oklch` to `oklab` through linear light, which shows in the last digits.
    if start is not end or source is OKLCH:
        c0, c1, c2 = _to_linear(start, c0, c1, c2)
        start_basis, end_basis = _ENCODINGS[start.name][0], _ENCODINGS[end.name][0]
        if start_basis != end_basis:
            c0, c1, c2 = _transform(matrix_between(start_basis, end_basis), c0, c1, c2)
        c0, c1, c2 = _from_linear(end, c0, c1, c2)
    if target.is_legacy:
        return from_srgb(target, c0, c1, c2)
    if target.hue >= 0:
        hue = math.atan2(c2, c1) * 180.0 / math.pi
        return c0, math.sqrt(c1 * c1 + c2 * c2), hue if hue >= 0.0 else hue + 360.0
    return c0, c1, c2


def _rectangular(space: Space) -> Space:
    """The space that this one is only other coordinates for."""
    if space.is_legacy:
        return SRGB
    return LAB if space is LCH else OKLAB if space is OKLCH else space


def _transform(m: list[float], x: float, y: float, z: float) -> _Triple:
    return (
        m[0] * x + m[1] * y + m[2] * z,
        m[3] * x + m[4] * y + m[5] * z,
        m[6] * x + m[7] * y + m[8] * z,
    )


def _to_linear(space: Space, c0: float, c1: float, c2: float) -> _Triple:
    if space is OKLAB:
        long, medium, short = _transform(_OKLAB_TO_ROOTS, c0, c1, c2)
        return _cube(long), _cube(medium), _cube(short)
    if space is LAB:
        middle = (c0 + 16.0) / 116.0
        return (
            _lab_decode(c1 / 500.0 + middle) * _WHITE_X,
            _cube(middle) if c0 > _KAPPA * _EPSILON else c0 / _KAPPA,
            _lab_decode(middle - c2 / 200.0) * _WHITE_Z,
        )
    curve = _ENCODINGS[space.name][1]
    if curve is None:
        return c0, c1, c2
    return curve.decode(c0), curve.decode(c1), curve.decode(c2)


def _from_linear(space: Space, x: float, y: float, z: float) -> _Triple:
    if space is OKLAB:
        return _transform(_ROOTS_TO_OKLAB, _cube_root(x), _cube_root(y), _cube_root(z))
    if space is LAB:
        x, y, z = _lab_encode(x / _WHITE_X), _lab_encode(y), _lab_encode(z / _WHITE_Z)
        return 116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)
    curve = _ENCODINGS[space.name][1]
    if curve is None:
        return x, y, z
    return curve.encode(x), curve.encode(y), curve.encode(z)


def _lab_decode(value: float) -> float:
    cubed = _cube(value)
    return cubed if cubed > _EPSILON else (116.0 * value - 16.0) / _KAPPA


def _lab_encode(value: float) -> float:
    return _cube_root(value) if value > _EPSILON else (_KAPPA * value + 16.0) / 116.0


def _cube(value: float) -> float:
    return value * value * value


def _cube_root(value: float) -> float:
    return math.copysign(power(abs(value), 1.0 / 3.0), value)
