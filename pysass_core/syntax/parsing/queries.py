"""Media queries, `@supports` conditions and `@import` modifiers, written out in normal form."""

from __future__ import annotations

from pysass_core.syntax.identifiers import SPACES
from pysass_core.syntax.parsing.interpolation import (
    TextBuilder,
    at_interpolated_identifier,
    interpolated_identifier,
    interpolation,
    is_lone_expression,
    plain_text,
    string_expression,
)
from pysass_core.syntax.parsing.raw_text import value_text
from pysass_core.syntax.parsing.scanner import (
    MULTILINE,
    PAST_SEMICOLON,
    UNTIL_COLON,
    UNTIL_COMPARISON,
    Fault,
)
from pysass_core.syntax.tree.expressions import (
    Expression,
    InterpolatedString,
    Interpolation,
    Literal,
    SupportsDeclaration,
)
from pysass_core.values.string import String

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.syntax.parsing.parser import Parser


def media_query_list(p: Parser) -> Interpolation:
    start = p.pos
    out = TextBuilder()
    while True:
        p.skip_inline()
        _media_query(p, out)
        p.skip_inline()
        if not p.scan(","):
            return out.finish(start, p.pos)
        out.write(", ")


def _media_query(p: Parser, out: TextBuilder) -> None:
    if p.at("("):
        _media_condition(p, out, multiline=False)
        return
    first = interpolated_identifier(p, "a media query")
    if plain_text(first).lower() == "not":
        _expect_gap(p, multiline=False)
        if not at_interpolated_identifier(p):
            out.write("not ")
            _media_operand(p, out, multiline=False)
            return
    out.extend(first)
    p.skip_inline()
    if not at_interpolated_identifier(p):
        return
    second = interpolated_identifier(p)
    out.write(" ")  # doubled before "and", which shows in an `@import`, as it does in Dart Sass
    if plain_text(second).lower() != "and":
        out.extend(second)
        p.skip_inline()
        if not p.scan_word("and"):
            return
    _expect_gap(p, multiline=False)
    out.write(" and ")
    if p.scan_word("not"):
        _expect_gap(p, multiline=False)
        out.write("not ")
        _media_operand(p, out, multiline=False)
    else:
        _media_operand(p, out, multiline=False)
        _more_operands(p, out, "and", multiline=False)


def _expect_gap(p: Parser, multiline: bool) -> None:
    if p.peek() not in SPACES and not p.at("/*") and not p.at("//"):
        if p.quirks is None or not p.at("("):
            raise p.expected("a space")
        p.quirks.missing(p, " ", p.pos)
    p.skip_gap(multiline)


def _media_condition(p: Parser, out: TextBuilder, multiline: bool) -> None:
    _media_parentheses(p, out)
    if not _more_operands(p, out, "and", multiline):
        _more_operands(p, out, "or", multiline)


def _more_operands(p: Parser, out: TextBuilder, operator: str, multiline: bool) -> bool:
    found = False
    p.skip_gap(multiline)
    while p.scan_word(operator):
        found = True
        _expect_gap(p, multiline)
        out.write(f" {operator} ")
        _media_operand(p, out, multiline)
    return found


def _media_operand(p: Parser, out: TextBuilder, multiline: bool) -> None:
    if p.at("#{"):
        out.add(interpolation(p))
    else:
        _media_parentheses(p, out)
    p.skip_gap(multiline)


def _media_parentheses(p: Parser, out: TextBuilder) -> None:
    if not p.scan("("):
        raise p.expected("a media condition in parentheses")
    p.descend()
    out.write("(")
    p.skip_whitespace()
    if p.at("("):
        _media_condition(p, out, multiline=True)
    elif p.scan_word("not"):
        _expect_gap(p, multiline=True)
        out.write("not ")
        _media_operand(p, out, multiline=True)
    else:
        out.add(p.expression(MULTILINE | UNTIL_COMPARISON))
        if p.scan(":"):
            out.write(": ")
            out.add(p.expression(MULTILINE))
        else:
            _media_range(p, out)
    p.expect(")")
    p.depth -= 1
    out.write(")")


def _media_range(p: Parser, out: TextBuilder) -> None:
    """Reads one comparison, or two that point the same way."""
    direction = p.peek()
    if direction not in ("<", ">", "="):
        return
    for _ in range(1 if direction == "=" else 2):
        if p.scan(direction):
            out.write(f" {direction}= " if direction != "=" and p.scan("=") else f" {direction} ")
            out.add(p.expression(MULTILINE | UNTIL_COMPARISON))


class _SupportsCondition:
    """A parsed `@supports` condition.

    `operator` is its outermost: "not", "and", "or", or "" where it needs no parentheses.
    """

    __slots__ = ("operator", "text")

    def __init__(self, operator: str, text: Interpolation) -> None:
        self.operator = operator
        self.text = text

    def write_inside(self, operator: str, out: TextBuilder) -> None:
        needs_parentheses = self.operator == "not" or self.operator not in ("", operator)
        out.write("(" if needs_parentheses else "")
        out.extend(self.text)
        out.write(")" if needs_parentheses else "")


def supports_query(p: Parser) -> Interpolation:
    return _supports_condition(p, multiline=False).text


def _supports_condition(p: Parser, multiline: bool) -> _SupportsCondition:
    start = p.pos
    if not p.scan_word("not"):
        return _supports_operation(p, _supports_operand(p), multiline)
    p.skip_gap(multiline)
    out = TextBuilder()
    out.write("not ")
    _supports_operand(p).write_inside("not", out)
    result = _SupportsCondition("not", out.finish(start, p.pos))
    p.skip_gap(multiline)
    return result


def _supports_operation(
    p: Parser, first: _SupportsCondition, multiline: bool
) -> _SupportsCondition:
    p.skip_gap(multiline)
    if not p.at_identifier():
        return first
    operator = "or" if p.scan_word("or") else "and" if p.scan_word("and") else ""
    if not operator:
        raise p.expected('"and" or "or"')
    out = TextBuilder()
    first.write_inside(operator, out)
    while True:
        p.skip_gap(multiline)
        out.write(f" {operator} ")
        _supports_operand(p).write_inside(operator, out)
        end = p.pos
        p.skip_gap(multiline)
        if not p.at_identifier():
            return _SupportsCondition(operator, out.finish(first.text.start, end))
        if not p.scan_word(operator):
            raise p.expected(f'"{operator}" (to mix operators, add parentheses)')


def _supports_operand(p: Parser) -> _SupportsCondition:
    start = p.pos
    if at_interpolated_identifier(p):
        name = interpolated_identifier(p)
        if plain_text(name).lower() == "not":
            raise p.error('Put parentheses around "not" and its condition.', start, p.pos)
        if p.at("("):
            return _SupportsCondition("", _raw_function(p, name))
        if is_lone_expression(name):
            return _SupportsCondition("", name)
        raise p.error("Expected a condition, such as (display: grid).", start, p.pos)
    if not p.scan("("):
        raise p.expected("a condition, such as (display: grid)")
    p.descend()
    p.skip_whitespace()
    if p.at("(") or _at_not(p):
        result = _supports_condition(p, multiline=True)
    else:
        result = _declaration_or_anything(p, start)
    p.expect(")")
    p.depth -= 1
    return result


def _at_not(p: Parser) -> bool:
    start = p.pos
    found = p.scan_word("not")
    p.pos = start
    return found


def _raw_function(p: Parser, name: Interpolation) -> Interpolation:
    out = TextBuilder()
    out.extend(name)
    p.expect("(")
    out.write("(")
    out.extend(value_text(p, MULTILINE | PAST_SEMICOLON))
    p.expect(")")
    out.write(")")
    return out.finish(name.start, p.pos)


def _declaration_or_anything(p: Parser, start: int) -> _SupportsCondition:
    """Reads up to the `)`. Only what is not `name: value` may be any text."""
    checkpoint = p.checkpoint()
    try:
        name = p.expression(MULTILINE)
        p.expect(":")
    except Fault as fault:
        p.recover(fault, checkpoint)
        word = interpolated_identifier(p, "a property or a condition")
        if is_lone_expression(word) and _operator_follows(p):
            return _supports_operation(p, _SupportsCondition("", word), multiline=True)
        out = TextBuilder()
        out.write("(")
        out.extend(word)
        out.extend(value_text(p, MULTILINE | PAST_SEMICOLON | UNTIL_COLON))
        if p.at(":"):
            raise
        out.write(")")
        return _SupportsCondition("", out.finish(start, p.pos + 1))
    return _SupportsCondition("", _supports_declaration(p, name, start))


def _operator_follows(p: Parser) -> bool:
    start = p.pos
    p.skip_whitespace()
    found = p.scan_word("and") or p.scan_word("or")
    p.pos = start
    return found


def _supports_declaration(p: Parser, name: Expression, start: int) -> Interpolation:
    """Reads the value, after the colon."""
    is_custom = _is_custom_property(name)
    if is_custom:
        text = value_text(p, MULTILINE)
        if text.start == text.end:
            raise p.expected("a value")
        value = string_expression(text, quoted=False)
    else:
        value = p.expression(MULTILINE)
    end = p.pos + 1
    return Interpolation(
        ["", ""], [SupportsDeclaration(name, value, is_custom, start, end)], start, end
    )


def _is_custom_property(name: Expression) -> bool:
    if isinstance(name, InterpolatedString):
        return not name.quoted and name.text.texts[0].startswith("--")
    if isinstance(name, Literal) and isinstance(name.value, String):
        return not name.value.quoted and name.value.text.startswith("--")
    return False


def import_modifiers(p: Parser) -> Interpolation:
    """Reads what follows the URL of a CSS import: words and functions, then media queries."""
    start = p.pos
    out = TextBuilder()
    while p.at("(") or at_interpolated_identifier(p):
        out.write(" " if p.pos > start else "")
        if p.at("("):
            out.extend(media_query_list(p))
            break
        name = interpolated_identifier(p)
        word = plain_text(name).lower()
        if word == "and" or not p.at("("):
            out.extend(name)
            p.skip_inline()
            if p.scan(","):
                out.write(", ")
                out.extend(media_query_list(p))
                break
        elif word == "supports":
            out.extend(name)
            _import_supports(p, out)
        else:
            out.extend(_raw_function(p, name))
        p.skip_inline()
    return out.finish(start, p.pos)


def _import_supports(p: Parser, out: TextBuilder) -> None:
    """In `supports()`, a declaration needs no parentheses of its own."""
    start = p.pos
    p.pos += 1
    p.skip_whitespace()
    if p.at("(") or _at_not(p):
        text = _supports_condition(p, multiline=True).text
    elif _at_function(p):
        text = _raw_function(p, interpolated_identifier(p))
        p.skip_whitespace()
    else:
        name = p.expression(MULTILINE)
        p.expect(":")
        text = _supports_declaration(p, name, start)
    p.expect(")")
    is_bare = not is_lone_expression(text) or not isinstance(
        text.expressions[0], SupportsDeclaration
    )
    out.write("(" if is_bare else "")
    out.add(string_expression(text, quoted=False))  # as a string, its line breaks become spaces
    out.write(")" if is_bare else "")


def _at_function(p: Parser) -> bool:
    if not at_interpolated_identifier(p):
        return False
    start = p.pos
    interpolated_identifier(p)
    found = p.at("(")
    p.pos = start
    return found
