"""What counts as an identifier, and the one canonical way to spell each of its characters."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Everything past ASCII is part of a name. The classes list what is not, because a wide range
# takes milliseconds to compile.
NAME_START: Final = r"[^\x00-@\[-^`{-\x7f]"
NAME_CHAR: Final = r"[^\x00-,./:-@\[-^`{-\x7f]"
# An identifier with no escapes. The first character that is not a dash must start a name.
PLAIN_IDENTIFIER: Final = rf"(?:-?{NAME_START}|--){NAME_CHAR}*"

SPACES: Final = frozenset(" \t\n\r\f")
NEWLINES: Final = frozenset("\n\r\f")
DIGITS: Final = frozenset("0123456789")
HEX_DIGITS: Final = frozenset("0123456789abcdefABCDEF")
ASCII_STARTS: Final = frozenset("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_")
_ASCII_NAME_CHARS: Final = ASCII_STARTS | DIGITS | {"-"}
_LAST_CODE_POINT: Final = 0x10FFFF


def is_name_start(char: str) -> bool:
    return char in ASCII_STARTS or char > "\x7f"


def is_name_char(char: str) -> bool:
    return char in _ASCII_NAME_CHARS or char > "\x7f"


def escape_at(text: str, position: int) -> tuple[int, int]:
    """The code point of the escape whose backslash is at `position`, and where the escape ends.

    The code point is -1 if a line break or the end of the text follows the backslash.
    """
    first = end = position + 1
    while end < first + 6 and text[end : end + 1] in HEX_DIGITS:
        end += 1
    if end > first:
        return int(text[first:end], 16), end + (text[end : end + 1] in SPACES)
    if first == len(text) or text[first] in NEWLINES:
        return -1, first
    return ord(text[first]), first + 1


def escaped_character(code: int) -> str:
    """The character that an escape stands for. CSS replaces those that text cannot hold."""
    if code == 0 or 0xD800 <= code <= 0xDFFF or code > _LAST_CODE_POINT:
        return "\ufffd"
    return chr(code)


def canonical_character(code: int, at_start: bool) -> str:
    """How an escaped code point is spelled in an identifier."""
    char = escaped_character(code)
    if is_name_start(char) or (not at_start and char in _ASCII_NAME_CHARS):
        return char
    if code < 0x20 or code == 0x7F or char in DIGITS:
        return f"\\{code:x} "
    return "\\" + char


def is_identifier(text: str) -> bool:
    if text[:1] in ASCII_STARTS and _ASCII_NAME_CHARS.issuperset(text):
        return True
    if text.startswith("--"):
        position = 2
    else:
        position = 1 if text.startswith("-") else 0
        first = text[position : position + 1]
        if first != "\\" and not is_name_start(first):
            return False
    while position < len(text):
        char = text[position]
        if char == "\\":
            code, position = escape_at(text, position)
            if code < 0:
                return False
        elif is_name_char(char):
            position += 1
        else:
            return False
    return True


def is_private(name: str) -> bool:
    """Whether a member of this name is hidden from other modules."""
    return name.startswith(("-", "_"))


def unvendor(name: str) -> str:
    """The name without a vendor prefix such as `-moz-`."""
    if not name.startswith("-") or name.startswith("--"):
        return name
    return name[name.find("-", 2) + 1 :]


def default_namespace(url: str) -> str:
    """The namespace of `@use` with no `as`: the last part of the URL, up to its first dot.

    It is "" where that is not an identifier.
    """
    path = url.partition("#")[0].partition("?")[0].removeprefix("~")
    name = path.rpartition("/")[2] if "/" in path else path.partition(":")[2] or path
    if "%" in name:
        from urllib.parse import unquote

        name = unquote(name)
    name = name.partition(".")[0].removeprefix("_")
    return name if is_identifier(name) else ""
