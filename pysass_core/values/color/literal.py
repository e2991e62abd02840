"""Colours as a stylesheet spells them: `#0a7` and `teal`."""

from __future__ import annotations

from pysass_core.values.color.model import Color
from pysass_core.values.color.names import RGB_BY_NAME
from pysass_core.values.color.spaces import RGB
from pysass_core.values.value import Value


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
