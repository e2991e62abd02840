"""The colour value, and the ways to make one from channels or from another colour."""

from __future__ import annotations

import math

from pysass_core.source.errors import ScriptError
from pysass_core.values.color.names import RGB_BY_NAME
from pysass_core.values.color.spaces import (
    HSL,
    HWB,
    MISSING_ALPHA,
    RGB,
    Coordinates,
    Space,
    is_within,
    normal_channels,
    space_named,
)
from pysass_core.values.precision import fuzzy_equals, fuzzy_key, fuzzy_less
from pysass_core.values.style import COMPRESSED, EXPANDED, Style
from pysass_core.values.value import Value, wrong_type

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


# The `Color.spelling` of a colour made by `rgb()`, which prints as a function, never as a name.
RGB_FUNCTION: Final = "rgb()"


class Color(Coordinates):
    """A colour as a stylesheet has it: one that prints, compares and can be a map key.

    `spelling` is the source text of a literal, `RGB_FUNCTION`, or empty. The constructor takes
    its arguments as they are; `color_in` puts computed ones in their normal form.
    """

    __slots__ = ("spelling", "converted", "_css", "_short_css")

    def __init__(
        self,
        space: Space,
        c0: float,
        c1: float,
        c2: float,
        alpha: float,
        missing: int = 0,
        spelling: str = "",
    ) -> None:
        Coordinates.__init__(self, space, c0, c1, c2, alpha, missing)
        self.spelling = spelling
        # The last conversion: a stylesheet often reads several channels in one other space.
        self.converted: Color | None = None
        self._css = ""
        self._short_css = ""

    def type_name(self) -> str:
        return "color"

    def to_css(self, style: Style, quote: bool = True) -> str:
        if style is COMPRESSED:
            if not self._short_css:
                self._short_css = self.format(style, inspecting=False)
            return self._short_css
        if style is not EXPANDED:
            return self.format(style, inspecting=False)
        if not self._css:
            self._css = self.format(style, inspecting=False)
        return self._css

    def inspect(self) -> str:
        return self.format(EXPANDED, inspecting=True)

    def format(self, style: Style, inspecting: bool) -> str:
        if self.spelling and self.spelling != RGB_FUNCTION:
            if not style.compressed or style.as_libsass:
                return self.spelling
        from pysass_core.values.color.printing import INSPECT, format_color

        return format_color(self, INSPECT if inspecting else style, self.spelling != RGB_FUNCTION)

    def equals(self, other: Value) -> bool:
        if not isinstance(other, Color):
            return False
        if self.space is not other.space:
            return (
                self.space.is_legacy
                and other.space.is_legacy
                and (self.missing ^ other.missing) & MISSING_ALPHA == 0
                and self._comparable().equals(other._comparable())
            )
        return self.missing == other.missing and self.has_channels_of(other)

    def has_channels_of(self, other: Color) -> bool:
        return (
            fuzzy_equals(self.c0, other.c0)
            and fuzzy_equals(self.c1, other.c1)
            and fuzzy_equals(self.c2, other.c2)
            and fuzzy_equals(self.alpha, other.alpha)
        )

    def _comparable(self) -> Color:
        """The colour in the space where it is compared with those of other spaces."""
        return convert(self, RGB) if self.space is HSL or self.space is HWB else self

    def hash_key(self) -> object:
        color = self._comparable()
        return _ColorKey(
            self, hash((fuzzy_key(color.c0), fuzzy_key(color.c1), fuzzy_key(color.c2)))
        )

    def exact_key(self) -> object:
        if not self.spelling and (
            _is_minus_zero(self.c0) or _is_minus_zero(self.c1) or _is_minus_zero(self.c2)
        ):
            return self  # Python's `==` cannot tell it from zero
        return (self.space, self.c0, self.c1, self.c2, self.alpha, self.missing, self.spelling)


class _ColorKey:
    """A colour as a map key.

    No tuple can stand for it, because `==` is not transitive: two blacks in `hsl` with different
    hues each equal `black`, but not one another.
    """

    __slots__ = ("color", "code")

    def __init__(self, color: Color, code: int) -> None:
        self.color = color
        self.code = code

    def __hash__(self) -> int:
        return self.code

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ColorKey) and self.color.equals(other.color)


def _is_minus_zero(value: float) -> bool:
    return value == 0.0 and math.copysign(1.0, value) < 0.0


def clamp(value: float, high: float) -> float:
    """A value held from 0 to `high`. As in CSS, NaN becomes 0."""
    if value > 0.0:
        return value if value < high else high
    return 0.0


def normal_alpha(value: float) -> float:
    """An alpha from 0 to 1. One that is within precision of either end is that end."""
    if 1e-10 < value < 0.9999999999:
        return value
    if value >= 1.0 or fuzzy_equals(value, 1.0):
        return 1.0
    return value if fuzzy_less(0.0, value) else 0.0


def color_in(space: Space, c0: float, c1: float, c2: float, alpha: float, missing: int) -> Color:
    """A colour in normal form: see `normal_channels`."""
    c0, c1, c2 = normal_channels(space, c0, c1, c2, missing)
    return Color(space, c0, c1, c2, 0.0 if missing & MISSING_ALPHA else alpha, missing)


def convert(color: Color, space: Space) -> Color:
    """The colour in a space. A powerless hue becomes missing, and a missing alpha becomes 0."""
    if color.space is space:
        return color
    converted = color.converted
    if converted is None or converted.space is not space:
        from pysass_core.values.color.conversion import channels_in

        c0, c1, c2, missing = channels_in(space, color)
        converted = color.converted = Color(space, c0, c1, c2, color.alpha, missing)
    return converted


def convert_for_output(color: Color, space: Space) -> Color:
    """Like `convert`, but leaves no `none` in a legacy space, for the sake of older browsers."""
    result = convert(color, space)
    if result.missing and result is not color and space.is_legacy:
        return Color(space, result.c0, result.c1, result.c2, result.alpha)
    return result


def make_color(
    space_name: str, c0: float | None, c1: float | None, c2: float | None, alpha: float | None
) -> Color:
    """A colour from plain data, in which None is a missing channel."""
    if alpha is not None and not is_within(alpha, 1.0):
        raise ScriptError(f"An alpha must be from 0 to 1, and {alpha} is not.")
    missing = 0
    values: list[float] = []
    for index, value in enumerate([c0, c1, c2, alpha]):
        if value is None:
            missing |= 1 << index
        values.append(0.0 if value is None else float(value))
    space = space_named(space_name)
    return color_in(space, values[0], values[1], values[2], normal_alpha(values[3]), missing)


def expect_color(value: Value, argument: str = "") -> Color:
    if isinstance(value, Color):
        return value
    raise wrong_type(value, "a color", argument)


# Colours as a stylesheet spells them: `#0a7` and `teal`.


def color_from_hex(text_with_hash: str) -> Value:
    """The colour for `#` and 3, 4, 6 or 8 hexadecimal digits."""
    digits = text_with_hash[1:]
    if len(digits) <= 4:
        digits = "".join([digit + digit for digit in digits])
    if len(digits) == 6:
        return _unpack(int(digits, 16), 1.0, text_with_hash)
    # Older browsers cannot read an alpha in hexadecimal, so this spelling is not kept.
    return _unpack(int(digits[:6], 16), int(digits[6:], 16) / 255.0, "")


def color_from_name(text_as_written: str) -> Value | None:
    """The colour that an identifier names, in any letter case."""
    name = text_as_written.lower()
    if name in RGB_BY_NAME:
        return _unpack(RGB_BY_NAME[name], 1.0, text_as_written)
    return _unpack(0, 0.0, text_as_written) if name == "transparent" else None


def _unpack(rgb: int, alpha: float, spelling: str) -> Color:
    return Color(RGB, float(rgb >> 16), float(rgb >> 8 & 255), float(rgb & 255), alpha, 0, spelling)
