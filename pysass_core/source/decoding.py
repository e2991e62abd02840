"""Turns the bytes of a file, however an editor saved them, into text with `\\n` line ends."""

from __future__ import annotations

import codecs

from pysass_core.source.errors import SassError
from pysass_core.source.file import SourceFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# The mark of UTF-32 LE starts with that of UTF-16 LE, so it comes first.
MARKS = (
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF32_LE, "UTF-32LE"),
    (codecs.BOM_UTF32_BE, "UTF-32BE"),
    (codecs.BOM_UTF16_LE, "UTF-16LE"),
    (codecs.BOM_UTF16_BE, "UTF-16BE"),
)
_SAVE_AS_UTF8 = "Save the file as UTF-8"


def decode_text(data: bytes, path: str | None) -> str:
    """Decodes UTF-8, or what a byte-order mark declares. Raises `SassError` at the first fault."""
    return _decode(data, path, _SAVE_AS_UTF8 + ".")


def decode_stylesheet(data: bytes, path: str | None) -> str:
    """Like `decode_text`, and also reads the code page that a `@charset` rule declares.

    Text that is valid UTF-8 is UTF-8 whatever the rule says: such rules outlive conversions, and
    text in a code page is next to never valid UTF-8 by chance.
    """
    remedy = _SAVE_AS_UTF8 + ', or name its encoding on the first line: @charset "windows-1252";'
    try:
        text = _decode(data, path, remedy)
    except SassError:
        declared = _decode_declared(data, path)
        if declared is None:
            raise
        return declared
    # ISO 2022 and HZ spell every character in ASCII, after one of these.
    if text.isascii() and ("\x1b" in text or "~{" in text):
        return _decode_declared(data, path) or text
    return text


def normalize_text(text: str) -> str:
    """Drops a byte-order mark, and ends every line with `\\n`."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff")


def _decode(data: bytes, path: str | None, remedy: str) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return _decode_as(data[len(mark) :], encoding, path, _SAVE_AS_UTF8 + ".")
    if b"\0" in data[:2] and len(data) > 1:
        raise _error_after("", path, "This file looks like UTF-16 without a byte-order mark.")
    return _decode_as(data, "UTF-8", path, remedy)


def _decode_as(
    data: bytes,
    encoding: str,
    path: str | None,
    remedy: str,
    decode: Callable[[bytes, str, str], str] = bytes.decode,
) -> str:
    try:
        return normalize_text(decode(data, encoding, "strict"))
    except UnicodeDecodeError as error:
        start = len(normalize_text(decode(data[: error.start], encoding, "replace")))
        file = SourceFile(normalize_text(decode(data, encoding, "replace")), path=path)
        message = f"The byte 0x{data[error.start]:02X} is not valid {encoding} here. {remedy}"
        raise file.error(message, start, start + 1) from None


def _error_after(text: str, path: str | None, reason: str) -> SassError:
    text = normalize_text(text)
    return SourceFile(text, path=path).error(f"{reason} {_SAVE_AS_UTF8}.", len(text), len(text))


def _decode_declared(data: bytes, path: str | None) -> str | None:
    """The text in the code page of its `@charset` rule, or None if no rule decides.

    CSS Syntax takes only `@charset "name";` as the very first bytes. Sass files often have a
    comment before it, or single quotes, so the first rule that starts a line counts.
    """
    import re

    rule = re.search(
        rb"""(?:^|[\r\n])[ \t]{0,80}(@charset)[ \t]{0,80}["']([\t\f !#-&(-~]{1,1012})["']""", data
    )
    if rule is None or any(data.startswith(mark) for mark, _ in MARKS):
        return None
    from pysass_core.source import code_pages

    label = rule.group(2).decode("ascii").strip()
    encoding = code_pages.encoding_for(label)
    if encoding == "replacement":
        reason = f'"{label}" is a code page that browsers refuse to read, and so does pysass.'
    elif encoding:
        remedy = _SAVE_AS_UTF8 + ", or correct its @charset rule."
        return _decode_as(data, encoding, path, remedy, code_pages.decode)
    elif data.isascii():
        return None
    else:
        reason = f'This file is not UTF-8, and "{label[:40]}" is not a code page that pysass knows.'
    raise _error_after(data[: rule.start(1)].decode("latin-1"), path, reason)
