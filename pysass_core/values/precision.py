"""Floats as Sass sees them: equal to eleven decimal places, and printed to ten."""

from __future__ import annotations

import math

from pysass_core.values.style import EXPANDED, Style

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

EPSILON: Final = 1e-11
_INVERSE_EPSILON: Final = 1e11
# What fits a 64-bit integer prints as one; of a larger number, only the significant digits do.
_EXACT_INTEGERS: Final = 9.223372036854775808e18


def round_half_away(value: float) -> float:
    """Rounds halves away from zero. The result is never negative zero."""
    if not math.isfinite(value):
        return value
    size = abs(value)
    whole = size - size % 1.0
    if size - whole >= 0.5:
        whole += 1.0
    return 0.0 - whole if value < 0.0 else whole


def fuzzy_key(value: float) -> float:
    """Equal for two floats when `fuzzy_equals` holds."""
    scaled = value * _INVERSE_EPSILON
    return round_half_away(scaled) if math.isfinite(scaled) else value


def fuzzy_equals(left: float, right: float) -> bool:
    return left == right or (abs(left - right) <= EPSILON and fuzzy_key(left) == fuzzy_key(right))


def fuzzy_less(left: float, right: float) -> bool:
    return left < right and not fuzzy_equals(left, right)


def fuzzy_less_or_equal(left: float, right: float) -> bool:
    return left <= right or fuzzy_equals(left, right)


def fuzzy_is_int(value: float) -> bool:
    if value % 1.0 == 0.0:
        return True
    return math.isfinite(value) and fuzzy_equals(value, round_half_away(value))


def fuzzy_round(value: float) -> float:
    """Rounds to a whole number; what is within precision of a half rounds away from zero."""
    if not math.isfinite(value):
        return value
    fraction = value % 1.0
    down = fuzzy_less(fraction, 0.5) if value > 0.0 else fuzzy_less_or_equal(fraction, 0.5)
    return round_half_away(value - fraction + (0.0 if down else 1.0))


def divide(left: float, right: float) -> float:
    """IEEE 754 division, where Python would raise."""
    if right != 0.0:
        return left / right
    if left == 0.0 or left != left:
        return math.nan
    return math.copysign(math.inf, left) * math.copysign(1.0, right)


def modulo(left: float, right: float) -> float:
    """The remainder of floored division: it has the sign of `right`."""
    if math.isinf(left) or right == 0.0:
        return math.nan
    if math.isinf(right):
        return left if math.copysign(1.0, left) == math.copysign(1.0, right) else math.nan
    result = left % right
    return 0.0 if result == 0.0 else result


def power(base: float, exponent: float) -> float:
    """IEEE 754 `pow`, where Python would raise."""
    if exponent == 3.0:  # Dart Sass multiplies, which rounds twice: 1.2 cubed is then just 1.728
        return base * base * base
    if exponent == 2.0:
        return base * base
    if exponent == 0.5 and base > 0.0:
        return math.sqrt(base)
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        if base < 0.0 and exponent % 1.0 != 0.0:
            return math.nan
        return math.copysign(math.inf, base) if exponent % 2.0 == 1.0 else math.inf


def format_float(value: float, style: Style) -> str:
    """A finite float as CSS has it: no exponent, and at most the style's decimal places."""
    if style.as_libsass:
        return _format_as_c(value, style.places)
    if value % 1.0 == 0.0:
        return _format_whole(value)
    text = repr(value)
    if len(text) < style.places + 2 and "e" not in text:
        return text[1:] if style.compressed and 0.0 < value < 1.0 else text
    if fuzzy_is_int(value):
        return _format_whole(round_half_away(value))
    text = _without_exponent(text)
    if len(text) < style.places + 2:
        return text[1:] if style.compressed and value > 0.0 else text
    return _round_decimals(text, style)


def format_in_full(value: float) -> str:
    """A finite float with all its digits, as `meta.inspect()` shows it."""
    if fuzzy_is_int(value) and abs(value) <= _EXACT_INTEGERS:
        return format_float(value, EXPANDED)
    if _EXACT_INTEGERS < abs(value) < 1e21:
        return format_float(value, EXPANDED) + ".0"
    return _without_exponent(repr(value))


def _format_as_c(value: float, places: int) -> str:
    """Rounds the binary value, so that to five places 0.015625 is 0.01562."""
    text = f"{value:.{places}f}"
    text = text.rstrip("0").rstrip(".") if places else text
    return "0" if text == "-0" else text


def _format_whole(value: float) -> str:
    if value == 0.0:
        return "-0" if math.copysign(1.0, value) < 0.0 else "0"
    if abs(value) > _EXACT_INTEGERS:
        return _without_exponent(repr(value))
    return str(int(value) - 1 if value == _EXACT_INTEGERS else int(value))


def _without_exponent(text: str) -> str:
    if "e" not in text:
        return text
    mantissa, _, exponent_text = text.partition("e")
    sign = "-" if mantissa.startswith("-") else ""
    digits = mantissa.lstrip("-").replace(".", "")
    exponent = int(exponent_text)
    if exponent < 0:
        return sign + "0." + "0" * (-exponent - 1) + digits
    return sign + digits.ljust(exponent + 1, "0")


def _round_decimals(text: str, style: Style) -> str:
    # Rounds the shortest decimal form half up, which is not always how the binary value rounds.
    whole, _, fraction = text.partition(".")
    places = style.places
    if len(fraction) <= places:
        return text
    sign = "-" if whole.startswith("-") else ""
    scaled = abs(int(whole + fraction[:places])) + (1 if fraction[places] >= "5" else 0)
    if scaled == 0:
        return "0"
    digits = str(scaled).rjust(places + 1, "0")
    point = len(digits) - places
    whole, fraction = digits[:point], digits[point:].rstrip("0")
    if not fraction:
        return sign + whole
    return sign + ("" if style.compressed and whole == "0" else whole) + "." + fraction
