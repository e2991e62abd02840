"""Every label and every character of the WHATWG Encoding Standard's code pages."""

import zlib

import pytest

from pysass_core.source.code_pages import ENCODING_BY_LABEL, decode, encoding_for

# The CRC-32 of `characters`, as the TextDecoder of the npm package @exodus/bytes reads them.
CHECKSUMS = {
    "ibm866": 0x18354155,
    "iso-8859-2": 0xEC22F3A0,
    "iso-8859-3": 0x951128E0,
    "iso-8859-4": 0xD69A214D,
    "iso-8859-5": 0xEF4AAD4C,
    "iso-8859-6": 0xD3A9F38F,
    "iso-8859-7": 0x4B2841DE,
    "iso-8859-8": 0x4BAA29CA,
    "iso-8859-10": 0x62541EB6,
    "iso-8859-13": 0xFE9A6B74,
    "iso-8859-14": 0x3447425B,
    "iso-8859-15": 0x0B55713A,
    "iso-8859-16": 0xC3F72EA5,
    "koi8-r": 0x4C6B86EB,
    "koi8-u": 0x21A76D43,
    "macintosh": 0xE21E6838,
    "windows-874": 0xEDD22B77,
    "windows-1250": 0x195809A9,
    "windows-1251": 0xBA6A44B7,
    "windows-1252": 0x040EC49F,
    "windows-1253": 0x9242026A,
    "windows-1254": 0x6BE1F4ED,
    "windows-1255": 0x443289E7,
    "windows-1256": 0x430F134A,
    "windows-1257": 0x420DF867,
    "windows-1258": 0x3CD26C53,
    "x-mac-cyrillic": 0x72FFF6CA,
    "gb18030": 0xAA59A9B5,
    "big5": 0xE26B9F1E,
    "euc-jp": 0x9F4E28C4,
    "shift_jis": 0xCB4A5B5D,
    "euc-kr": 0x794E6AA2,
}
MULTI_BYTE = ("gb18030", "big5", "euc-jp", "shift_jis", "euc-kr")


def characters(encoding):
    """All that one byte stands for, and then all that two do, in the order of the bytes."""

    def read(*values):
        try:
            return decode(bytes(values), encoding, "strict")
        except UnicodeDecodeError:
            return ""

    leads = [byte for byte in range(256) if encoding in MULTI_BYTE and not read(byte)]
    pairs = [read(lead, trail) for lead in leads for trail in range(256)]
    return "".join([read(byte) for byte in range(256)] + pairs)


@pytest.mark.parametrize("encoding", CHECKSUMS)
def test_every_character_is_the_standard_s(encoding):
    assert zlib.crc32(characters(encoding).encode()) == CHECKSUMS[encoding]


def test_every_label_of_the_standard_names_something_to_read():
    assert len(ENCODING_BY_LABEL) == 228
    others = {"utf-8", "iso-8859-8-i", "iso-2022-jp", "x-user-defined", "replacement"}
    assert {encoding_for(label.upper()) for label in ENCODING_BY_LABEL} == {*CHECKSUMS, *others}
