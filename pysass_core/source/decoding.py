"""Turns the bytes of a file, however an editor saved them, into text with `\\n` line ends."""

from __future__ import annotations

import codecs

from pysass_core.source.errors import SassError
from pysass_core.source.file import SourceFile

# The mark of UTF-32 LE starts with that of UTF-16 LE, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF32_LE, "UTF-32LE"),
    (codecs.BOM_UTF32_BE, "UTF-32BE"),
    (codecs.BOM_UTF16_LE, "UTF-16LE"),
    (codecs.BOM_UTF16_BE, "UTF-16BE"),
)
# Browsers read these labels as the larger code page that editors really save under them.
_SUPERSETS = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "iso8859-11": "cp874",
    "tis-620": "cp874",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "big5hkscs",
}
_WEB_LABELS = {"windows-874": "cp874", "windows-31j": "cp932", "x-mac-cyrillic": "mac-cyrillic"}
# Python also has codecs that are no character sets, such as `unicode_escape` and `zlib`.
_CODE_PAGES = ("big5", "cp", "euc", "gb", "iso", "koi8", "mac", "shift_jis", "utf-8")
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
    failure: SassError | None = None
    try:
        text = _decode(data, path, remedy)
        if "\x1b$" not in text:  # the escapes of ISO 2022 are valid UTF-8
            return text
    except SassError as error:
        failure = error
    label = _declared_charset(data)
    if not label:
        if failure is None:
            return text
        raise failure
    codec = _codec_for(label)
    if not codec:
        reason = f'This file is not UTF-8, and "{label}" is not a code page that it can be read in.'
        raise _error_after(data[: data.index(b"@charset")].decode("latin-1"), path, reason)
    return _decode_as(data, codec, label, path, _SAVE_AS_UTF8 + ", or correct its @charset rule.")


def normalize_text(text: str) -> str:
    """Drops a byte-order mark, and ends every line with `\\n`."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff")


def _decode(data: bytes, path: str | None, remedy: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _decode_as(data[len(mark) :], encoding, encoding, path, _SAVE_AS_UTF8 + ".")
    if b"\0" in data[:2] and len(data) > 1:
        raise _error_after("", path, "This file looks like UTF-16 without a byte-order mark.")
    return _decode_as(data, "utf-8", "UTF-8", path, remedy)


def _decode_as(data: bytes, codec: str, label: str, path: str | None, remedy: str) -> str:
    try:
        return normalize_text(data.decode(codec))
    except UnicodeDecodeError as error:
        start = len(normalize_text(data[: error.start].decode(codec, "replace")))
        file = SourceFile(normalize_text(data.decode(codec, "replace")), path=path)
        message = f"The byte 0x{data[error.start]:02X} is not valid {label} here. {remedy}"
        raise file.error(message, start, start + 1) from None


def _error_after(text: str, path: str | None, reason: str) -> SassError:
    text = normalize_text(text)
    return SourceFile(text, path=path).error(f"{reason} {_SAVE_AS_UTF8}.", len(text), len(text))


def _declared_charset(data: bytes) -> str:
    import re

    if data.startswith(codecs.BOM_UTF8):
        return ""
    rule = re.search(
        rb"""(?:^|[\r\n])[ \t]{0,80}@charset[ \t]{0,80}["']([ -!#-&(-~]{1,40})["']""", data
    )
    return rule.group(1).decode("ascii").strip() if rule else ""


def _codec_for(label: str) -> str:
    """Python's name for the character set, or "" if a `@charset` rule cannot be written in it."""
    try:
        name = codecs.lookup(_WEB_LABELS.get(label.lower(), label)).name
    except LookupError:
        return ""
    name = _SUPERSETS.get(name, name)
    readable = name.startswith(_CODE_PAGES) and b"@charset".decode(name, "replace") == "@charset"
    return name if readable else ""
