"""Finds the URLs in a CSS value, by the tokens of CSS Syntax: a string or comment holds none."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from pysass_core.values.string import quoted_css

_ESCAPE: Final = r"\\(?:[0-9a-fA-F]{1,6}\s?|.)"
STRING: Final = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
_BARE_URL: Final = (
    r"""(?:[^\s"'()\\]|\\(?:[0-9a-f]{6}\s?|[0-9a-f]{1,5}(?![0-9a-f])\s?|[^0-9a-f]))*"""
)
_TOKEN: Final = re.compile(
    rf"""/\*.*?(?:\*/|\Z)
    | (?P<string>{STRING})
    | url\(\s*(?:(?P<url>{STRING}|{_BARE_URL})\s*)\)
    | (?P<name>(?:[\w-]|[^\0-\x7f]|{_ESCAPE})+)(?P<call>\()?
    | [()]""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL | re.ASCII,
)
# Functions whose own string arguments are URLs. `url(` is here for when it has modifiers.
_TAKE_STRINGS: Final = ("url", "image-set", "-webkit-image-set")


class Reference(NamedTuple):
    """`url` has its CSS escapes decoded. `text` is the `url(...)` or string at `start`."""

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


def references(value: str) -> Iterator[Reference]:
    functions: list[str] = []
    for token in _TOKEN.finditer(value):
        text = token.group()
        if token["url"] is not None:
            yield Reference(decode(token["url"]), text, token.start())
        elif token["string"] and functions and functions[-1] in _TAKE_STRINGS:
            yield Reference(decode(text), text, token.start())
        elif token["call"] or text == "(":
            functions.append(text[:-1].lower())
        elif text == ")" and functions:
            functions.pop()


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
    return re.sub(_ESCAPE, _character, token[1:-1] if token.startswith(("'", '"')) else token)


def _character(escape: re.Match[str]) -> str:
    try:
        code = int(escape.group()[1:], 16)
    except ValueError:
        return escape.group()[1:]
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else "\ufffd"
