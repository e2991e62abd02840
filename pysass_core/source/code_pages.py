"""Reads the code pages that a `@charset` rule can name, as the WHATWG Encoding Standard does.

Python's codecs supply most of the characters. They are asked for one at a time, so that the
standard decides where a character ends and what the doubtful ones are.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from functools import cache

from pysass_core.source.code_page_tables import CODECS, CORRECTIONS, ENCODING_BY_LABEL

# The bytes of one character, or a run of ASCII. In other encodings each byte is a character.
_ASCII_RUN = rb"[\0-\x7f]+|"
_SEQUENCES = {
    "big5": rb"[\x81-\xfe][\x40-\xfe]|",
    "euc-jp": rb"\x8f?[\x8e\xa1-\xfe][\xa1-\xfe]|",
    "euc-kr": rb"[\x81-\xfe][\x41-\xfe]|",
    "gb18030": rb"[\x81-\xfe](?:[0-9][\x81-\xfe][0-9]|[\x40-\xfe])|",
    "shift_jis": rb"[\x81-\x9f\xe0-\xfc][\x40-\xfc]|",
}
# An ASCII `@charset` rule shows that the file is not UTF-16, so CSS Syntax reads it as UTF-8.
_READ_AS = {"utf-16be": "utf-8", "utf-16le": "utf-8", "gbk": "gb18030"}
# Python also has codecs that are no character sets, such as `unicode_escape` and `zlib`.
_PYTHON_CODE_PAGES = ("big5", "cp", "euc", "gb", "iso", "koi8", "mac", "shift", "utf-8")

_ISO_2022_JP_ESCAPE = re.compile(rb"\x1b(\([BJI]|\$[@B])")
_JIS_ROMAN = {0x5C: "\u00a5", 0x7E: "\u203e"}


def encoding_for(label: str) -> str:
    """The standard's name for what a label means, else Python's, or "" if neither has one."""
    name = label.lower()
    if name not in ENCODING_BY_LABEL:
        try:
            name = codecs.lookup(name).name
        except LookupError:
            return ""
        name = name if name in ENCODING_BY_LABEL else name.replace("_", "-")
    if name in ENCODING_BY_LABEL:
        return _READ_AS.get(ENCODING_BY_LABEL[name], ENCODING_BY_LABEL[name])
    is_code_page = name.startswith(_PYTHON_CODE_PAGES)
    return name if is_code_page and b"@charset".decode(name, "replace") == "@charset" else ""


def decode(data: bytes, encoding: str, errors: str) -> str:
    """Like `bytes.decode`, for an answer of `encoding_for` other than "replacement"."""
    if encoding == "utf-8" or ENCODING_BY_LABEL.get(encoding) != encoding:
        return data.decode(encoding, errors)
    pieces = []
    for start, text in _iso_2022_jp(data) if encoding == "iso-2022-jp" else _read(encoding, data):
        if text is None and errors == "strict":
            raise UnicodeDecodeError(encoding, data, start, start + 1, "no such character")
        pieces.append("\ufffd" if text is None else text)
    return "".join(pieces)


def _read(encoding: str, data: bytes) -> Iterator[tuple[int, str | None]]:
    """Each piece of the text with its offset, and None for bytes that are no character."""
    for match in re.finditer(_ASCII_RUN + _SEQUENCES.get(encoding, b"") + b".", data):
        sequence = match.group()
        text = sequence.decode() if sequence.isascii() else _character(encoding, sequence)
        yield match.start(), text


def _character(encoding: str, sequence: bytes) -> str | None:
    corrected = _corrections(encoding).get(sequence)
    if corrected is not None:
        return corrected
    first = sequence[0]
    if encoding == "x-user-defined":
        return chr(0xF700 + first)
    if encoding == "euc-jp" and len(sequence) == 2 and first >= 0xA1 and sequence[1] >= 0xA1:
        return _jis_x_0208(first - 0xA1, sequence[1] - 0xA1)
    if encoding == "shift_jis" and first in b"\xa0\xfd\xfe\xff":
        return None  # Python gives these private-use characters
    try:
        return sequence.decode(CODECS.get(encoding, encoding))
    except UnicodeDecodeError:
        # The gaps that Windows leaves among these bytes are the C1 control characters.
        return chr(first) if first < 0xA0 and encoding.startswith("windows-") else None


@cache
def _corrections(encoding: str) -> dict[bytes, str]:
    pairs = [entry.split(":") for entry in CORRECTIONS.get(encoding, "").split()]
    return {bytes.fromhex(sequence): chr(int(code, 16)) for sequence, code in pairs}


def _jis_x_0208(row: int, cell: int) -> str | None:
    """The three Japanese encodings share one table, which only `cp932` has whole, with its ①."""
    lead, trail = divmod(row * 94 + cell, 188)
    lead += 0x81 if lead < 0x1F else 0xC1
    trail += 0x40 if trail < 0x3F else 0x41
    return _character("shift_jis", bytes([lead, trail]))


def _iso_2022_jp(data: bytes) -> Iterator[tuple[int, str | None]]:
    """Like `_read`. Each escape sequence chooses the character set of the bytes after it."""
    at, mode, last_escape_end = 0, b"(B", -1
    while at < len(data):
        escape = _ISO_2022_JP_ESCAPE.match(data, at)
        if escape is not None:
            # The standard refuses an escape with no text since the last, which could hide markup.
            yield at, None if at == last_escape_end else ""
            mode, at = escape.group(1), escape.end()
            last_escape_end = at
            continue
        sequence = data[at : at + (2 if mode.startswith(b"$") else 1)]
        yield at, _iso_2022_jp_character(mode, sequence)
        at += len(sequence)


def _iso_2022_jp_character(mode: bytes, sequence: bytes) -> str | None:
    first = sequence[0]
    if mode.startswith(b"$"):
        is_pair = len(sequence) == 2 and all(0x21 <= byte <= 0x7E for byte in sequence)
        return _jis_x_0208(first - 0x21, sequence[1] - 0x21) if is_pair else None
    if mode == b"(I":
        return chr(0xFF61 + first - 0x21) if 0x21 <= first <= 0x5F else None
    if first > 0x7F or first in b"\x0e\x0f\x1b":
        return None
    return _JIS_ROMAN.get(first, chr(first)) if mode == b"(J" else chr(first)
