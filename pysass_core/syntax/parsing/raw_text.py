"""Text that is not SassScript, apart from its `#{}`: selectors, custom properties and URLs."""

from __future__ import annotations

from pysass_core.source.limits import MAX_NESTING
from pysass_core.source.patterns import regex
from pysass_core.syntax.identifiers import NEWLINES, SPACES, escape_at, is_name_char
from pysass_core.syntax.parsing.interpolation import (
    LONE_VARIABLE,
    TextBuilder,
    copy_string,
    interpolation,
    with_variables,
)
from pysass_core.syntax.parsing.scanner import (
    KEEP_SLASHES,
    MULTILINE,
    PAST_SEMICOLON,
    UNTIL_BRACE,
    UNTIL_COLON,
    run_end,
)
from pysass_core.syntax.tree.expressions import Interpolation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser

# Both stop at each character that needs a decision.
_SELECTOR_RUN: Final = regex(r"""[^][(){}"'\\/#!;\n]*""").match
_VALUE_RUN: Final = regex(r"""(?:[^][(){}"'\\/#:; \t\n\r\f]+| (?![ \t\n\r\f]))*""").match
_ORDINARY: Final = r"""[^][(){}"'\\/#!;:$\n]"""
# Text that cannot be a declaration's name and value, since a letter or colon follows each colon.
# The group is set by an interpolation that is more than a variable.
_PLAIN_SELECTOR_RUN: Final = regex(
    rf"""(?x) {_ORDINARY}* (?:
        (?: \n(?<=,\n) | :(?=[a-z:]) | {LONE_VARIABLE} | \#(?!\{{) | \#\{{[^{{}}"'/]*\}}()
          | \([^][(){{}}"'\\/\#!;]*\)
          | \[[-\w]+(?:[\^$*]?=(?:[-\w]+|"[-\w]*"|'[-\w]*'))?\] )
        {_ORDINARY}* )*"""
).match
_IN_VALUE: Final = r"""[^][{}"'\\/#;\t\n\r\f]*"""
_SIMPLE_VALUE: Final = regex(rf"{_IN_VALUE}(?:{LONE_VARIABLE}{_IN_VALUE})*").match
_CLOSING: Final = {"(": ")", "[": "]", "{": "}"}
_URL_RUN: Final = r"""[^\x00- "#$'()\\\x7f]*"""


def plain_selector(p: Parser) -> Interpolation | None:
    """Reads a selector if one match shows that it is one, and not a declaration."""
    padded, start = p.padded, p.pos
    match = _PLAIN_SELECTOR_RUN(p.text, start)
    assert match is not None
    text: str = match[0]
    end = start + len(text)
    char = padded[end]
    if not (char == "{" or (char == "\n" and p.indented)) or text.startswith("--"):
        return None
    if p.indented and text.rstrip().endswith(","):
        return selector_text(p)
    if "#{" not in text:
        p.pos = end
        return Interpolation([text], [], start, end)
    if match.lastindex or p.plain:
        return selector_text(p)
    p.pos = end
    return with_variables(text, start)


def selector_text(p: Parser, comma_continues: bool = True) -> Interpolation:
    """Reads up to the block or the end of the statement.

    With `comma_continues`, a line of the indented syntax that ends in a comma is not the last.
    """
    padded, start = p.padded, p.pos
    builder = TextBuilder()
    closers: list[str] = []
    after_comma = False
    while True:
        pos = p.pos
        p.pos = end = run_end(_SELECTOR_RUN(p.text, pos))
        builder.parts.append(padded[pos:end])
        char = padded[end]
        if char == "#" and padded[end + 1] == "{":
            builder.add(interpolation(p))
            after_comma = False
            continue
        if char in "{};!" or p.at_end():
            break
        if p.indented and comma_continues and padded[pos:end].strip():
            after_comma = padded[pos:end].rstrip().endswith(",")
        if char == "\n":
            if p.indented and not closers:
                if not after_comma or (p.quirks is not None and p.quirks.ends_selector(p)):
                    break
            builder.write(char)
            p.pos += 1
        elif char == "/" and p.skip_comment():
            if padded[end + 1] == "/":
                builder.write(" " * (p.pos - end))  # so that errors are found at their offsets
            elif not p.indented:
                builder.write(padded[end : p.pos])
        elif char == "/" and padded[end + 1] == "/":
            raise p.expected("a selector")
        elif char in ")]" and not closers:
            raise p.error(f'This "{char}" closes nothing.', end, end + 1)
        else:
            after_comma = False
            _copy_token(p, builder, closers)
    return builder.finish(start, p.pos)


def stays_as_written(raw: str) -> bool:
    """True if its parentheses and spaces are too simple for `value_text` to change or refuse."""
    if "(" in raw or ")" in raw:
        is_balanced = raw.count("(") == raw.count(")") and raw.rfind("(") < raw.find(")")
        if not is_balanced or "url" in raw or raw.count("(") > MAX_NESTING:
            return False
    return "  " not in raw


def custom_value(p: Parser) -> Interpolation:
    """Reads the value of a custom property."""
    start = p.pos
    end = run_end(_SIMPLE_VALUE(p.text, start))
    written = p.text[start:end]
    if p.padded[end] != ";" or p.plain or not stays_as_written(written):
        return value_text(p, KEEP_SLASHES)
    p.pos = end
    return with_variables(written, start)


def value_text(p: Parser, mode: int) -> Interpolation:
    """Reads any tokens with balanced brackets, and collapses the whitespace between them."""
    padded, start = p.padded, p.pos
    builder = TextBuilder()
    closers: list[str] = []
    while True:
        pos = p.pos
        p.pos = end = run_end(_VALUE_RUN(p.text, pos))
        builder.parts.append(padded[pos:end])
        char = padded[end]
        if char == "#" and padded[end + 1] == "{":
            builder.add(interpolation(p))
            continue
        if p.at_end() or (not closers and _ends_value(p, char, mode)):
            break
        if char == "{" and mode & UNTIL_BRACE:
            break
        if char in SPACES:
            _copy_whitespace(p, builder, not closers and p.indented and not mode & MULTILINE)
        elif char == "/" and padded[end + 1] == "*":
            p.skip_loud_comment()
            builder.write(padded[end : p.pos])
        elif char != "/" or mode & KEEP_SLASHES or not p.skip_comment():
            _copy_token(p, builder, closers)
    if closers:
        raise p.expected(f'"{closers[-1]}"')
    return builder.finish(start, p.pos)


def _ends_value(p: Parser, char: str, mode: int) -> bool:
    if char == ";":
        return not mode & PAST_SEMICOLON
    if char == ":":
        return bool(mode & UNTIL_COLON)
    if char in NEWLINES:
        return p.indented and not mode & MULTILINE
    return char in ")]}"


def _copy_whitespace(p: Parser, builder: TextBuilder, ends_at_line_break: bool) -> None:
    """Keeps the last of several spaces, one of several line breaks, and all indentation."""
    padded, pos = p.padded, p.pos
    while padded[pos] in " \t" and padded[pos + 1] in SPACES:
        pos += 1
    if padded[pos] in " \t":
        builder.write(padded[pos])
        pos += 1
    elif not ends_at_line_break:
        while padded[pos] in SPACES:
            if padded[pos] not in NEWLINES:
                builder.write(padded[pos])
            elif padded[pos - 1] not in NEWLINES:
                builder.write("\n")
            pos += 1
    p.pos = pos


def _copy_token(p: Parser, builder: TextBuilder, closers: list[str]) -> None:
    padded, pos = p.padded, p.pos
    char = padded[pos]
    if char == '"' or char == "'":
        copy_string(p, builder)
        return
    if char == "(" and padded[pos - 1] in "lx" and _follows_url(padded, pos):
        url = unquoted_url(p, "")
        if url is not None:
            builder.extend(url)
            return
    p.pos = pos + 1
    if char == "\\":
        code, p.pos = escape_at(p.text, pos)
        if code < 0:
            raise p.expected("a character after the backslash")
    elif char in "([{":
        closers.append(_CLOSING[char])
        if len(closers) > MAX_NESTING:
            raise p.too_deep()
    elif char in ")]}":
        p.pos = pos
        p.expect(closers.pop())
    builder.parts.append(padded[pos : p.pos])


def _follows_url(text: str, pos: int) -> bool:
    name = "url" if text[pos - 1] == "l" else "url-prefix"
    start = pos - len(name)
    return text[start:pos] == name and (start == 0 or not is_name_char(text[start - 1]))


def unquoted_url(p: Parser, name: str) -> Interpolation | None:
    """Reads `(...)` if it holds a URL without quotes, and gives it with `name` in front."""
    start = p.pos
    url_run = regex(_URL_RUN).match
    builder = TextBuilder()
    builder.write(name + "(")
    p.pos += 1
    p.skip_spaces()
    while True:
        pos = p.pos
        p.pos = run_end(url_run(p.text, pos))
        builder.write(p.text[pos : p.pos])
        if p.at("\\"):
            builder.write(p.escape(False))
        elif p.at("#{"):
            builder.add(interpolation(p))
        elif p.scan("#"):
            builder.write("#")
        else:
            break
    p.skip_spaces()
    if not p.scan(")"):
        p.pos = start
        return None
    builder.write(")")
    return builder.finish(start - len(name), p.pos)
