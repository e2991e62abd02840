"""Reads the code pages that a `@charset` rule can name, as the WHATWG Encoding Standard does.

Python's codecs supply most of the characters. They are asked for one at a time, so that the
standard decides where a character ends and what the doubtful ones are.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from functools import cache

# Facts from the WHATWG Encoding Standard: its labels, and where Python's codecs differ from it.


# encoding -> its labels, besides its own name
_OTHER_LABELS = {
    "big5": "big5-hkscs cn-big5 csbig5 x-x-big5",
    "euc-jp": "cseucpkdfmtjapanese x-euc-jp",
    "euc-kr": "cseuckr csksc56011987 iso-ir-149 korean ks_c_5601-1987 ks_c_5601-1989 ksc5601 "
    "ksc_5601 windows-949",
    "gb18030": "",
    "gbk": "chinese csgb2312 csiso58gb231280 gb2312 gb_2312 gb_2312-80 iso-ir-58 x-gbk",
    "ibm866": "866 cp866 csibm866",
    "iso-2022-jp": "csiso2022jp",
    "iso-8859-2": "csisolatin2 iso-ir-101 iso8859-2 iso88592 iso_8859-2 iso_8859-2:1987 l2 latin2",
    "iso-8859-3": "csisolatin3 iso-ir-109 iso8859-3 iso88593 iso_8859-3 iso_8859-3:1988 l3 latin3",
    "iso-8859-4": "csisolatin4 iso-ir-110 iso8859-4 iso88594 iso_8859-4 iso_8859-4:1988 l4 latin4",
    "iso-8859-5": "csisolatincyrillic cyrillic iso-ir-144 iso8859-5 iso88595 iso_8859-5 "
    "iso_8859-5:1988",
    "iso-8859-6": "arabic asmo-708 csiso88596e csiso88596i csisolatinarabic ecma-114 iso-8859-6-e "
    "iso-8859-6-i iso-ir-127 iso8859-6 iso88596 iso_8859-6 iso_8859-6:1987",
    "iso-8859-7": "csisolatingreek ecma-118 elot_928 greek greek8 iso-ir-126 iso8859-7 iso88597 "
    "iso_8859-7 iso_8859-7:1987 sun_eu_greek",
    "iso-8859-8": "csiso88598e csisolatinhebrew hebrew iso-8859-8-e iso-ir-138 iso8859-8 iso88598 "
    "iso_8859-8 iso_8859-8:1988 visual",
    "iso-8859-8-i": "csiso88598i logical",
    "iso-8859-10": "csisolatin6 iso-ir-157 iso8859-10 iso885910 l6 latin6",
    "iso-8859-13": "iso8859-13 iso885913",
    "iso-8859-14": "iso8859-14 iso885914",
    "iso-8859-15": "csisolatin9 iso8859-15 iso885915 iso_8859-15 l9",
    "iso-8859-16": "",
    "koi8-r": "cskoi8r koi koi8 koi8_r",
    "koi8-u": "koi8-ru",
    "macintosh": "csmacintosh mac x-mac-roman",
    "replacement": "csiso2022kr hz-gb-2312 iso-2022-cn iso-2022-cn-ext iso-2022-kr",
    "shift_jis": "csshiftjis ms932 ms_kanji shift-jis sjis windows-31j x-sjis",
    "utf-8": "unicode-1-1-utf-8 unicode11utf8 unicode20utf8 utf8 x-unicode20utf8",
    "utf-16be": "unicodefffe",
    "utf-16le": "csunicode iso-10646-ucs-2 ucs-2 unicode unicodefeff utf-16",
    "windows-874": "dos-874 iso-8859-11 iso8859-11 iso885911 tis-620",
    "windows-1250": "cp1250 x-cp1250",
    "windows-1251": "cp1251 x-cp1251",
    "windows-1252": "ansi_x3.4-1968 ascii cp1252 cp819 csisolatin1 ibm819 iso-8859-1 iso-ir-100 "
    "iso8859-1 iso88591 iso_8859-1 iso_8859-1:1987 l1 latin1 us-ascii x-cp1252",
    "windows-1253": "cp1253 x-cp1253",
    "windows-1254": "cp1254 csisolatin5 iso-8859-9 iso-ir-148 iso8859-9 iso88599 iso_8859-9 "
    "iso_8859-9:1989 l5 latin5 x-cp1254",
    "windows-1255": "cp1255 x-cp1255",
    "windows-1256": "cp1256 x-cp1256",
    "windows-1257": "cp1257 x-cp1257",
    "windows-1258": "cp1258 x-cp1258",
    "x-mac-cyrillic": "x-mac-ukrainian",
    "x-user-defined": "",
}
ENCODING_BY_LABEL = {
    label: encoding
    for encoding, labels in _OTHER_LABELS.items()
    for label in [encoding, *labels.split()]
}

# The nearest of Python's codecs, where that is not the one of the same name. Editors save
# Microsoft's or Hong Kong's larger code page under the plain name, so browsers read that.
CODECS = {
    "big5": "big5hkscs",
    "euc-kr": "cp949",
    "iso-8859-8-i": "iso-8859-8",
    "shift_jis": "cp932",
    "windows-874": "cp874",
    "x-mac-cyrillic": "mac-cyrillic",
}

# encoding -> `bytes:code point`, wherever that codec has no character or another one
CORRECTIONS = {
    "koi8-u": "AE:045E BE:040E",
    "windows-1255": "CA:05BA",
    "euc-jp": "8FA2B7:FF5E",
    "gb18030": "80:20AC 8135F437:E7C7 A3A0:3000 A6D9:FE10 A6DA:FE12 A6DB:FE11 A6DC:FE13 A6DD:FE14 "
    "A6DE:FE15 A6DF:FE16 A6EC:FE17 A6ED:FE18 A6F3:FE19 A8BC:1E3F FE59:9FB4 FE61:9FB5 "
    "FE66:9FB6 FE67:9FB7 FE6D:9FB8 FE7E:9FB9 FE90:9FBA FEA0:9FBB",
    "big5": "877A:3875 877B:21D53 877C:2369E 877D:26021 877E:3EEC 87A1:258DE 87A2:3AF5 87A3:7AFC "
    "87A4:9F97 87A5:24161 87A6:2890D 87A7:231EA 87A8:20A8A 87A9:2325E 87AA:430A 87AB:8484 "
    "87AC:9F96 87AD:942F 87AE:4930 87AF:8613 87B0:5896 87B1:974A 87B2:9218 87B3:79D0 "
    "87B4:7A32 87B5:6660 87B6:6A29 87B7:889D 87B8:744C 87B9:7BC5 87BA:6782 87BB:7A2C "
    "87BC:524F 87BD:9046 87BE:34E6 87BF:73C4 87C0:25DB9 87C1:74C6 87C2:9FC7 87C3:57B3 "
    "87C4:492F 87C5:544C 87C6:4131 87C7:2368E 87C8:5818 87C9:7A72 87CA:27B65 87CB:8B8F "
    "87CC:46AE 87CD:26E88 87CE:4181 87CF:25D99 87D0:7BAE 87D1:224BC 87D2:9FC8 87D3:224C1 "
    "87D4:224C9 87D5:224CC 87D6:9FC9 87D7:8504 87D8:235BB 87D9:40B4 87DA:9FCA 87DB:44E1 "
    "87DC:2ADFF 87DD:62C1 87DE:706E 87DF:9FCB 8E69:7BB8 8E6F:7C06 8E7E:7CCE 8EAB:7DD2 "
    "8EB4:7E1D 8ECD:8005 8ED0:8028 8F57:83C1 8F69:84A8 8F6E:840F 8FCB:89A6 8FCC:89A9 "
    "8FFE:8D77 906D:90FD 907A:92B9 90DC:975C 90F1:97FF 91BF:9F16 9244:8503 92AF:5159 "
    "92B0:515B 92B1:515D 92B2:515E 92C8:936E 92D1:7479 9447:6D67 94CA:799B 95D9:9097 "
    "9644:975D 96ED:701E 96FC:5B28 9B76:7201 9B78:77D7 9B7B:7E87 9BC6:99D6 9BDE:91D4 "
    "9BEC:60DE 9BF6:6FB6 9C42:8F36 9C53:4FBB 9C62:71DF 9C68:9104 9C6B:9DF0 9C77:83CF "
    "9CBC:5C10 9CBD:79E3 9CD0:5A67 9D57:8F0B 9D5A:7B51 9DC4:62D0 9EA9:6062 9EEF:75F9 "
    "9EFD:6C4A 9F60:9B2E 9F66:9F17 9FCB:50ED 9FD8:5F0C A063:880F A077:62CE A0D5:7468 "
    "A0DF:7162 A0E4:7250 A145:2027 A14E:FE51 A1C2:00AF A1E3:FF5E A1F2:2295 A1F3:2299 "
    "A241:2215 A242:FE68 A244:FFE5 A246:FFE0 A247:FFE1 A3C0:2400 A3C1:2401 A3C2:2402 "
    "A3C3:2403 A3C4:2404 A3C5:2405 A3C6:2406 A3C7:2407 A3C8:2408 A3C9:2409 A3CA:240A "
    "A3CB:240B A3CC:240C A3CD:240D A3CE:240E A3CF:240F A3D0:2410 A3D1:2411 A3D2:2412 "
    "A3D3:2413 A3D4:2414 A3D5:2415 A3D6:2416 A3D7:2417 A3D8:2418 A3D9:2419 A3DA:241A "
    "A3DB:241B A3DC:241C A3DD:241D A3DE:241E A3DF:241F A3E0:2421 A3E1:20AC C6CF:5EF4 "
    "C6D3:65E0 C6D5:7676 C6D7:96B6 C6DE:3003 C6DF:4EDD FA5F:5029 FA66:507D FABD:5305 "
    "FAC5:5344 FAD5:537F FB48:5605 FBB8:5A77 FBF3:5E75 FBF9:5ED0 FC4F:5F58 FC6C:60A4 "
    "FCB9:6490 FCE2:6674 FCF1:675E FDB7:6C9C FDB8:6E1D FDBB:6E2F FDF1:716E FE52:732A "
    "FE6F:745C FEAA:74E9 FEDD:7809",
}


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
