"""Reads the tokens that all of CSS shares: whitespace, comments, identifiers and strings."""

from __future__ import annotations

from pysass_core.source.errors import TextError
from pysass_core.source.patterns import regex
from pysass_core.syntax.identifiers import (
    NAME_CHAR,
    NEWLINES,
    PLAIN_IDENTIFIER,
    SPACES,
    canonical_character,
    escape_at,
    escaped_character,
    is_name_char,
    is_name_start,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    import re
    from typing import Final


class Fault(Exception):
    """A syntax error on its way out of the parser.

    It holds offsets only, since the parser drops many of these when it tries a second reading.
    """

    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.message = message
        self.start = start
        self.end = end
        # A limit was passed. No other reading is tried, since each level would try one.
        self.is_final = False


# The flags that tell the parser where it is. Each group is combined with `|`.


# How an expression is read.
MULTILINE: Final = 1  # the statement cannot end here, so a line break is only whitespace
UNTIL_COMMA: Final = 2
UNTIL_COMPARISON: Final = 4  # in a media query, `<`, `>` and `=` belong to the query
UNTIL_BOUND: Final = 8  # in `@for`, `to` and `through` belong to the rule
SINGLE_EQUALS: Final = 16  # in a function's arguments, `=` is an operator
ITEM: Final = 3  # MULTILINE and UNTIL_COMMA: one of several things in parentheses

# How text that is not SassScript is read, beside MULTILINE.
KEEP_SLASHES: Final = 32  # `//` starts no comment
PAST_SEMICOLON: Final = 64
UNTIL_COLON: Final = 128
UNTIL_BRACE: Final = 256

# What the current block is inside. The root of a stylesheet is 0.
IN_BLOCK: Final = 1
IN_STYLE_RULE: Final = 2
IN_UNKNOWN_RULE: Final = 4
IN_MIXIN: Final = 8
IN_CONTENT: Final = 16
IN_CONTROL: Final = 32
IN_FUNCTION: Final = 64
IN_PROPERTY: Final = 128
IN_CSS_FUNCTION: Final = 256
TAKES_DECLARATIONS: Final = IN_STYLE_RULE | IN_UNKNOWN_RULE | IN_MIXIN | IN_CONTENT


_SPACE_RUN: Final = regex(r"[ \t\n\r\f]*").match
_NAME_RUN: Final = regex(NAME_CHAR + "*").match
_IDENTIFIER: Final = regex(PLAIN_IDENTIFIER).match
_LINE_RUN: Final = regex(r"[^\n\r\f]*").match
# Stops at every character that any kind of string treats specially.
IN_STRING: Final = r"""[^"'\\#\n\r\f]*"""
STRING_RUN: Final = regex(IN_STRING).match


def run_end(match: re.Match[str] | None) -> int:
    """The end of a match of a pattern that also matches nothing, and so cannot fail."""
    assert match is not None
    return match.end()


class Scanner:
    """A position in a text. Errors are `TextError`s unless a subclass overrides `error`."""

    __slots__ = ("text", "pos")

    def __init__(self, text: str) -> None:
        self.text = text
        self.pos = 0

    def error(self, message: str, start: int, end: int) -> Exception:
        return TextError(message, start)

    def expected(self, what: str) -> Exception:
        """The error for finding something other than `what` at the current position."""
        pos = self.pos
        char = self.peek()
        end = max(run_end(_NAME_RUN(self.text, pos)), pos + 1)
        if not char:
            found = "the end of the text"
        elif char in SPACES:
            found = "the end of the line" if char in NEWLINES else "a space"
        else:
            found = "'\"'" if char == '"' else f'"{self.text[pos : min(end, pos + 40)]}"'
        return self.error(f"Expected {what}, but found {found}.", pos, end)

    def at_end(self) -> bool:
        return self.pos >= len(self.text)

    def peek(self, ahead: int = 0) -> str:
        """The character so far ahead, or "" past the end."""
        pos = self.pos + ahead
        return self.text[pos] if pos < len(self.text) else ""

    def at(self, text: str) -> bool:
        return self.text[self.pos : self.pos + len(text)] == text

    def scan(self, text: str) -> bool:
        """Steps over `text` if it comes next."""
        end = self.pos + len(text)
        if self.text[self.pos : end] == text:
            self.pos = end
            return True
        return False

    def expect(self, text: str) -> None:
        if not self.scan(text):
            raise self.expected(f'"{text}"')

    def skip_spaces(self) -> None:
        """Steps over whitespace, but not comments."""
        self.pos = run_end(_SPACE_RUN(self.text, self.pos))

    def skip_whitespace(self) -> None:
        """Steps over whitespace and comments."""
        self.skip_spaces()
        while self.skip_comment():
            self.skip_spaces()

    def expect_whitespace(self) -> None:
        start = self.pos
        self.skip_whitespace()
        if self.pos == start:
            raise self.expected("a space")

    def skip_comment(self) -> bool:
        """Steps over one comment of either kind, if one comes next."""
        if self.at("/*"):
            self.skip_loud_comment()
            return True
        if self.at("//"):
            self.skip_line()
            return True
        return False

    def skip_line(self) -> None:
        """Steps to the end of the line, before its line break."""
        self.pos = run_end(_LINE_RUN(self.text, self.pos))

    def skip_loud_comment(self) -> None:
        end = self.text.find("*/", self.pos + 2)
        if end < 0:
            self.pos = len(self.text)
            raise self.expected('"*/" to end the comment')
        self.pos = end + 2

    def at_identifier(self, ahead: int = 0) -> bool:
        char = self.peek(ahead)
        if char == "-":
            char = self.peek(ahead + 1)
            if char == "-":
                return True
        return char == "\\" or is_name_start(char)

    def at_name(self) -> bool:
        """Whether a character that continues an identifier comes next."""
        char = self.peek()
        return char == "\\" or is_name_char(char)

    def identifier(self, what: str = "a name") -> str:
        """Reads an identifier, and gives it with canonical escapes. `what` is for the error."""
        text, start = self.text, self.pos
        match = _IDENTIFIER(text, start)
        if match is not None:
            plain: str = match[0]
            self.pos = end = start + len(plain)
            return plain + self.name() if text[end : end + 1] == "\\" else plain
        dash = "-" if self.scan("-") else ""
        if not self.at("\\"):
            raise self.expected(what)
        return dash + self.escape(at_start=True) + self.name()

    def name(self) -> str:
        """Reads what may continue an identifier, which may be nothing."""
        text, start = self.text, self.pos
        match = _NAME_RUN(text, start)
        assert match is not None
        self.pos = end = match.end()
        if text[end : end + 1] != "\\":
            return text[start:end]
        parts = [text[start:end]]
        while self.at("\\"):
            parts.append(self.escape(at_start=False))
            start = self.pos
            self.pos = run_end(_NAME_RUN(text, start))
            parts.append(text[start : self.pos])
        return "".join(parts)

    def escape(self, at_start: bool) -> str:
        """Reads an escape in an identifier, and gives its canonical spelling."""
        code, self.pos = escape_at(self.text, self.pos)
        if code < 0:
            raise self.expected("a character after the backslash")
        return canonical_character(code, at_start)

    def scan_word(self, word: str) -> bool:
        """Steps over an identifier if it is `word`, which is in lower case, in any spelling."""
        start = self.pos
        first = self.text[start : start + 1]
        if first != "\\" and first.lower() != word[0]:
            return False
        if self.at_identifier() and self.identifier().lower() == word:
            return True
        self.pos = start
        return False

    def expect_word(self, word: str) -> None:
        if not self.scan_word(word):
            raise self.expected(f'"{word}"')

    def string(self) -> str:
        """Reads a quoted string with no interpolation, and gives its text with no escapes."""
        text, quote = self.text, self.peek()
        if quote != '"' and quote != "'":
            raise self.expected("a quoted string")
        self.pos += 1
        parts: list[str] = []
        while True:
            start = self.pos
            self.pos = end = run_end(STRING_RUN(text, start))
            parts.append(text[start:end])
            if text[end : end + 1] == quote:
                self.pos = end + 1
                return "".join(parts)
            parts.append(self.string_character(quote))

    def string_character(self, quote: str) -> str:
        """Reads one character or escape inside a string, and gives what it stands for."""
        char = self.peek()
        if not char or char in NEWLINES:
            raise self.expected(f"{quote} to end the string")
        if char != "\\":
            self.pos += 1
            return char
        code, self.pos = escape_at(self.text, self.pos)
        if code >= 0:
            return escaped_character(code)
        if not self.scan("\r\n") and not self.at_end():
            self.pos += 1
        return ""  # a backslash joins two lines


def missing_at(text: str, position: int) -> int:
    """What is missing at the start of a line belongs at the end of the line of the last token."""
    start = position
    while start > 0 and text[start - 1] in SPACES:
        start -= 1
    line_end = text.find("\n", start, position)
    return line_end if start > 0 and line_end >= 0 else position
