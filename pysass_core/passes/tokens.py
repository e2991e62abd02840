"""Looks into CSS text by the tokens of CSS Syntax, so that strings and comments hide nothing."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from pysass_core.values.string import quoted_css

ESCAPE: Final = r"\\(?:[0-9a-fA-F]{1,6}\s?|.)"
STRING: Final = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
BARE_URL: Final = (
    r"""(?:[^\s"'()\\]|\\(?:[0-9a-f]{6}\s?|[0-9a-f]{1,5}(?![0-9a-f])\s?|[^0-9a-f\n\r\f]))*"""
)
_TOKEN: Final = re.compile(
    rf"""/\*.*?(?:\*/|\Z)
    | (?P<string>{STRING})
    | url\(\s*(?:(?P<url>{STRING}|{BARE_URL})\s*)\)
    | (?P<name>(?:[\w-]|[^\0-\x7f]|{ESCAPE})+)(?P<call>\()?
    | [()]""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL | re.ASCII,
)
_OPAQUE: Final = re.compile(
    rf"/\*.*?(?:\*/|\Z)|{STRING}|(?<![\w-])url\(\s*{BARE_URL}\s*\)|{ESCAPE}",
    re.IGNORECASE | re.DOTALL | re.ASCII,
)
# Functions whose own string arguments are URLs. `url(` is here for when it has modifiers.
_TAKE_STRINGS: Final = ("url", "image-set", "-webkit-image-set")


class UrlReference(NamedTuple):
    """A URL in a value.

    `url` has its CSS escapes decoded. `text` is the `url(...)` or string at `start`.
    """

    url: str
    text: str
    start: int

    def with_url(self, url: str) -> str:
        """The text for another URL, in the same form."""
        is_bare = self.text[0] in "uU" and self.text[4:].lstrip()[0] not in "\"'"
        written = (
            url if is_bare and not re.search(r"""[\0- "'()\\\x7f]""", url) else quoted_css(url)
        )
        return f"url({written})" if self.text[0] in "uU" else written


def references(value: str) -> Iterator[UrlReference]:
    """The URLs in a value: each `url()`, and each string that `image-set()` takes as one."""
    functions: list[str] = []
    for token in _TOKEN.finditer(value):
        text = token.group()
        if token["url"] is not None:
            yield UrlReference(decode(token["url"]), text, token.start())
        elif token["string"] and functions and functions[-1] in _TAKE_STRINGS:
            yield UrlReference(decode(text), text, token.start())
        elif token["call"] or text == "(":
            functions.append(text[:-1].lower())
        elif text == ")" and functions:
            functions.pop()


def masked(text: str) -> str:
    """The text at the same length, with `_` for its strings, comments, URLs and escapes.

    A pattern that matches there has found real syntax, at offsets that hold for the text.
    """
    return _OPAQUE.sub(lambda token: "_" * len(token.group()), text)


def split_commas(text: str) -> list[str]:
    """The items of a list, without the white space around them."""
    items, start, depth = [], 0, 0
    for mark in re.finditer(r"[,()\[\]]", masked(text)):
        depth += (mark.group() in "([") - (mark.group() in ")]")
        if depth == 0 and mark.group() == ",":
            items.append(text[start : mark.start()].strip())
            start = mark.end()
    return [*items, text[start:].strip()]


def split_priority(value: str) -> tuple[str, str]:
    """A value, and its `!important` as it is written, or ""."""
    found = re.search(r"(?i)\s*!\s*important[\s_]*$", masked(value)) if "!" in value else None
    return (value[: found.start()], value[found.start() :]) if found else (value, "")


def closing_parenthesis(text: str, start: int) -> int:
    """The offset after the `)` that closes the first `(` from `start` on."""
    depth = 0
    for token in _TOKEN.finditer(text, start):
        depth += (token["call"] is not None or token.group() == "(") - (token.group() == ")")
        if depth == 0:
            return token.end()
    return len(text)


def decode(token: str) -> str:
    """What a string, or the inside of a bare `url()`, stands for."""
    return re.sub(ESCAPE, _character, token[1:-1] if token.startswith(("'", '"')) else token)


def _character(escape: re.Match[str]) -> str:
    try:
        code = int(escape.group()[1:], 16)
    except ValueError:
        return escape.group()[1:]
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else "\ufffd"
