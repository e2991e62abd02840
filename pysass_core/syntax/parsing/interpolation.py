"""`#{}`, and the identifiers, strings and comments that may hold it."""

from __future__ import annotations

from pysass_core.source.patterns import regex
from pysass_core.syntax.identifiers import NAME_CHAR, PLAIN_IDENTIFIER
from pysass_core.syntax.parsing.scanner import IN_STRING, MULTILINE, STRING_RUN, run_end
from pysass_core.syntax.tree.expressions import (
    Expression,
    InterpolatedString,
    Interpolation,
    Literal,
    Variable,
)
from pysass_core.values.string import String

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser

# Most interpolations are no more than this. Text that has no other kind is read with one match, and
# then cut up by `with_variables`.
LONE_VARIABLE: Final = r"\#\{(?:[a-z][-a-z0-9]*\.)?\$[a-z][-a-zA-Z0-9_]*\}"
_SIMPLE_IDENTIFIER: Final = regex(
    rf"(?:{PLAIN_IDENTIFIER}|-|)(?:{LONE_VARIABLE}{NAME_CHAR}*)*"
).match
_SIMPLE_STRING: Final = regex(rf"{IN_STRING}(?:{LONE_VARIABLE}{IN_STRING})*").match


class TextBuilder:
    """A builder of an `Interpolation`. `parts` is the text since the last expression."""

    __slots__ = ("texts", "expressions", "parts")

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.expressions: list[Expression] = []
        self.parts: list[str] = []

    def write(self, text: str) -> None:
        self.parts.append(text)

    def add(self, expression: Expression) -> None:
        self.texts.append("".join(self.parts))
        self.expressions.append(expression)
        self.parts.clear()

    def extend(self, other: Interpolation) -> None:
        for index, expression in enumerate(other.expressions):
            self.parts.append(other.texts[index])
            self.add(expression)
        self.parts.append(other.texts[-1])

    def finish(self, start: int, end: int) -> Interpolation:
        self.texts.append("".join(self.parts))
        return Interpolation(self.texts, self.expressions, start, end)


def plain_text(text: Interpolation) -> str:
    """The text, or "" if it holds an expression."""
    return "" if text.expressions else text.texts[0]


def is_lone_expression(text: Interpolation) -> bool:
    return len(text.expressions) == 1 and not text.texts[0] and not text.texts[1]


def string_expression(text: Interpolation, quoted: bool) -> Expression:
    if text.expressions:
        return InterpolatedString(text, quoted, text.start, text.end)
    return Literal(String(text.texts[0], quoted), text.start, text.end)


def with_variables(written: str, start: int) -> Interpolation:
    """Text, from the offset `start`, in which each `#{` starts a `LONE_VARIABLE`."""
    texts = written.split("#{")
    expressions: list[Expression] = []
    pos = start + len(texts[0])
    for index in range(1, len(texts)):
        variable, _, following = texts[index].partition("}")
        namespace, _, name = variable.partition("$")
        end = pos + 2 + len(variable)
        expressions.append(Variable(namespace[:-1], name.replace("_", "-"), pos + 2, end))
        texts[index] = following
        pos = end + 1 + len(following)
    return Interpolation(texts, expressions, start, pos)


def interpolation(p: Parser) -> Expression:
    """Reads `#{...}`, and gives the expression inside."""
    start = p.pos
    known = p.already_read.get(start)
    if isinstance(known, Expression):
        p.pos = p.already_read_ends[start]
        return known
    p.descend()
    p.pos = start + 2
    inner = p.expression(MULTILINE)
    if p.padded[p.pos] != "}":
        raise p.expected('"}" to end the interpolation')
    p.pos += 1
    p.depth -= 1
    if p.plain:
        raise p.error("Plain CSS has no #{} interpolation.", start, p.pos)
    p.already_read[start] = inner
    p.already_read_ends[start] = p.pos
    return inner


def at_interpolated_identifier(p: Parser) -> bool:
    return p.at_identifier() or p.at("#{") or p.at("-#{")


def interpolated_identifier(p: Parser, what: str = "a name") -> Interpolation:
    text, start = p.text, p.pos
    end = run_end(_SIMPLE_IDENTIFIER(text, start))
    if end > start + 1 and p.padded[end] not in "\\#" and not p.plain:
        p.pos = end
        return with_variables(text[start:end], start)
    if p.at("#{") or p.at("-#{"):
        texts = ["-" if p.scan("-") else ""]
    else:
        texts = [p.identifier(what)]
    expressions: list[Expression] = []
    while p.at("#{"):
        expressions.append(interpolation(p))
        texts.append(p.name())
    return Interpolation(texts, expressions, start, p.pos)


def quoted_string(p: Parser) -> Interpolation:
    """Reads a string, and gives what it holds, with its escapes resolved."""
    padded, start = p.padded, p.pos
    quote, pos = padded[start], start + 1
    end = run_end(_SIMPLE_STRING(p.text, pos))
    if padded[end] == quote and not p.plain:
        text = with_variables(padded[pos:end], pos)
        text.start, text.end = start, end + 1
        p.pos = end + 1
        return text
    builder = TextBuilder()
    while True:
        p.pos = end = run_end(STRING_RUN(p.text, pos))
        builder.parts.append(padded[pos:end])
        char = padded[end]
        if char == quote:
            p.pos = end + 1
            return builder.finish(start, end + 1)
        if char == "#" and padded[end + 1] == "{":
            builder.add(interpolation(p))
        else:
            builder.parts.append(p.string_character(quote))
        pos = p.pos


def copy_string(p: Parser, builder: TextBuilder) -> None:
    """Reads a string, and writes it as it stands, quotes and escapes included."""
    padded, copied = p.padded, p.pos
    quote = padded[copied]
    p.pos += 1
    while True:
        p.pos = end = run_end(STRING_RUN(p.text, p.pos))
        char = padded[end]
        if char == quote:
            p.pos = end + 1
            builder.write(padded[copied : p.pos])
            return
        if char == "#" and padded[end + 1] == "{":
            builder.write(padded[copied:end])
            builder.add(interpolation(p))
            copied = p.pos
        else:
            p.string_character(quote)


def loud_comment(p: Parser) -> Interpolation:
    text, start = p.text, p.pos
    copied, pos, close = start, start + 2, text.find("*/", start + 2)
    if close >= 0 and text.find("#{", pos, close) < 0:
        p.pos = close + 2
        return Interpolation([text[start : p.pos].replace("\f", "\n")], [], start, p.pos)
    builder = TextBuilder()
    while True:
        if close < pos:
            close = text.find("*/", pos)
        opening = text.find("#{", pos, len(text) if close < 0 else close)
        if opening < 0:
            break
        builder.write(text[copied:opening].replace("\f", "\n"))
        p.pos = opening
        builder.add(interpolation(p))
        copied = pos = p.pos
        if close < 0:
            break
    if close < 0:
        p.pos = len(text)
        raise p.expected('"*/" to end the comment')
    p.pos = close + 2
    builder.write(text[copied : p.pos].replace("\f", "\n"))
    return builder.finish(start, p.pos)
