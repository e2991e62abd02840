"""Reads the text in parentheses that Sass passes through: `:lang(en)`, `(min-width: 1px)`."""

from __future__ import annotations

from pysass_core.source.patterns import regex
from pysass_core.syntax.identifiers import NEWLINES, SPACES, escape_at
from pysass_core.syntax.parsing.scanner import Scanner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_CLOSERS: Final = {"(": ")", "[": "]", "{": "}"}
_NEEDS_CARE: Final = frozenset("([{]};\\\"'/\t\n\r\f")
# The rest of a `url(` with no quotes.
_BARE_URL: Final = (
    r"(?a)\(\s*"
    r"""((?:[^\x00- "$'()\\\x7f]|\\[0-9a-fA-F]{1,6}(?![0-9a-fA-F])\s?|\\[^\n0-9a-fA-F])*)"""
    r"\s*\)"
)


def read_argument(scanner: Scanner) -> str:
    """Reads up to the first closing bracket or `;` outside brackets, and tidies the spaces."""
    text, start = scanner.text, scanner.pos
    end = text.find(")", start)
    if end >= 0:
        whole = text[start:end]
        if _NEEDS_CARE.isdisjoint(whole) and "  " not in whole:
            scanner.pos = end
            return whole
    parts: list[str] = []
    closers: list[str] = []
    while not scanner.at_end():
        char = scanner.peek()
        if char in SPACES:
            parts.append(_whitespace(scanner))
        elif char in ")]}":
            if not closers:
                break
            parts.append(closers.pop())
            scanner.expect(parts[-1])
        elif char == ";" and not closers:
            break
        else:
            if char in _CLOSERS:
                closers.append(_CLOSERS[char])
            parts.append(_token(scanner))
    if closers:
        scanner.expect(closers[-1])
    return "".join(parts)


def _whitespace(scanner: Scanner) -> str:
    """A run of spaces becomes one, but lines keep their indentation."""
    start = scanner.pos
    scanner.skip_spaces()
    kept = ""
    for char in scanner.text[start : scanner.pos]:
        if char in NEWLINES:
            kept += "" if kept.endswith("\n") else "\n"
        elif kept:
            kept += " "
    return kept or " "


def _token(scanner: Scanner) -> str:
    text, start = scanner.text, scanner.pos
    char = text[start]
    if char == '"' or char == "'":
        scanner.string()
    elif scanner.at("/*"):
        scanner.skip_loud_comment()
    elif char == "\\" and escape_at(text, start)[0] < 0:
        scanner.escape(at_start=True)
    elif scanner.at_identifier():
        if scanner.identifier().lower() == "url":
            url = regex(_BARE_URL).match(text, scanner.pos)
            if url is not None:
                scanner.pos = url.end()
                return f"url({url.group(1)})"
    else:
        scanner.pos += 1
    return text[start : scanner.pos]
