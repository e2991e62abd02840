"""The colour value."""

from __future__ import annotations

from pysass_core.values.value import Value


class Color(Value):
    __slots__ = ("packed", "alpha", "spelling")

    def __init__(self, packed: int, alpha: float, spelling: str) -> None:
        self.packed = packed
        self.alpha = alpha
        self.spelling = spelling

    def type_name(self) -> str:
        return "color"

    def to_css(self, compressed: bool, quote: bool) -> str:
        return self.spelling

    def equals(self, other: Value) -> bool:
        return isinstance(other, Color) and self.hash_key() == other.hash_key()

    def hash_key(self) -> object:
        return ("rgb", self.packed, self.alpha)
