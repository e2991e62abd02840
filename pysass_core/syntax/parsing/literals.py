"""Numbers, colours, keywords and unicode ranges."""

from __future__ import annotations

from pysass_core.source.cache import BoundedCache
from pysass_core.source.patterns import regex
from pysass_core.syntax.identifiers import DIGITS, HEX_DIGITS, escaped_character
from pysass_core.syntax.tree.expressions import Expression, Literal
from pysass_core.values.color.model import color_from_hex, color_from_name
from pysass_core.values.number import Number
from pysass_core.values.string import String
from pysass_core.values.units import unit
from pysass_core.values.value import FALSE, NULL, TRUE, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser

_KEYWORDS: Final[dict[str, Value]] = {"true": TRUE, "false": FALSE, "null": NULL}
_HEX_LENGTHS: Final = (3, 4, 6, 8)
# The value of each token met so far. A project repeats a few hundred in all its files.
_SHARED: Final[BoundedCache[str, Value]] = BoundedCache(50_000)


def literal_cache(is_plain_css: bool) -> BoundedCache[str, Value]:
    """In plain CSS, words such as `null` mean something else, so a file has a cache of its own."""
    return BoundedCache(50_000) if is_plain_css else _SHARED


def token_value(token: str) -> Value:
    """The value of `!important`, a number, a hex colour or a quoted string.

    It has no exponent, and no escape unless that is all of a string, as in an icon font.
    """
    first = token[0]
    if first == '"' or first == "'":
        is_escape = token[1] == "\\"
        return String(escaped_character(int(token[2:-1], 16)) if is_escape else token[1:-1], True)
    if first == "#":
        return color_from_hex(token)
    if first == "!":
        return String(token, False)
    digits = token.rstrip("%abcdefghijklmnopqrstuvwxyz")
    return Number(float(digits), unit(token[len(digits) :]))


def word_value(word: str, plain: bool) -> Value:
    """The value of an identifier. Plain CSS gives no word a meaning."""
    value = None if plain else _KEYWORDS.get(word) or color_from_name(word)
    return String(word, False) if value is None else value


def hash_value(digits: str) -> Value:
    """The value of `#` and an identifier: a colour if it can be one."""
    if len(digits) in _HEX_LENGTHS and HEX_DIGITS.issuperset(digits):
        return color_from_hex("#" + digits)
    return String("#" + digits, False)


def hex_color(p: Parser) -> Expression:
    start = p.pos
    p.pos += 1
    if _skip_all(p, HEX_DIGITS, 8) not in _HEX_LENGTHS:
        raise p.error("A hex colour has 3, 4, 6 or 8 digits.", start, p.pos)
    return Literal(color_from_hex(p.text[start : p.pos]), start, p.pos)


def number(p: Parser) -> Expression:
    start = p.pos
    if p.peek() in "+-":
        p.pos += 1
    has_whole_part = _skip_all(p, DIGITS, len(p.text)) > 0
    if not (has_whole_part and p.at("..")) and p.scan("."):
        _expect_digits(p)
    if p.peek() in ("e", "E") and (p.peek(1) in DIGITS or p.peek(1) in ("+", "-")):
        p.pos += 1 if p.peek(1) in DIGITS else 2
        _expect_digits(p)
    value = float(p.text[start : p.pos])
    return Literal(Number(value, unit(_unit_name(p))), start, p.pos)


def _unit_name(p: Parser) -> str:
    if p.scan("%"):
        return "%"
    if not p.at_identifier() or p.at("--"):
        return ""
    parts: list[str] = []
    # `1px-2px` is a subtraction, so a unit ends before a dash that starts a number.
    while p.at_name() and not (p.at("-") and (p.peek(1) in DIGITS or p.peek(1) == ".")):
        if p.at("\\"):
            parts.append(p.escape(not parts or parts == ["-"]))
        else:
            parts.append(p.peek())
            p.pos += 1
    return "".join(parts)


def _expect_digits(p: Parser) -> None:
    if not _skip_all(p, DIGITS, len(p.text)):
        raise p.expected("a digit")


def _skip_all(p: Parser, characters: frozenset[str], most: int) -> int:
    start = end = p.pos
    while end - start < most and p.padded[end] in characters:
        end += 1
    p.pos = end
    return end - start


def unicode_range(p: Parser) -> Expression:
    start = p.pos
    pattern = regex(r"[uU]\+([0-9a-fA-F]*\?+)|[uU]\+([0-9a-fA-F]*)(?:-([0-9a-fA-F]*))?")
    match = pattern.match(p.text, start)
    assert match is not None
    p.pos = match.end()
    for digits in match.groups():
        if digits is not None and not 1 <= len(digits) <= 6:
            raise p.error("Each end of a unicode range has 1 to 6 hex digits.", start, p.pos)
    if match.group(1) is None and p.at_name():
        raise p.expected("the end of the unicode range")
    return Literal(String(p.text[start : p.pos], False), start, p.pos)
