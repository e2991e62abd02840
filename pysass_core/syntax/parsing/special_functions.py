"""Calls whose arguments are not SassScript: `url()`, `element()`, and those in plain CSS."""

from __future__ import annotations

from pysass_core.source.fixes import TEXT, Fix
from pysass_core.syntax.identifiers import unvendor
from pysass_core.syntax.parsing.interpolation import TextBuilder, string_expression
from pysass_core.syntax.parsing.raw_text import unquoted_url, value_text
from pysass_core.syntax.parsing.scanner import ITEM, MULTILINE, SINGLE_EQUALS, Fault
from pysass_core.syntax.tree.expressions import (
    Arguments,
    Expression,
    FunctionCall,
    InterpolatedCall,
    InterpolatedString,
    ListExpression,
    Literal,
    Parenthesized,
)
from pysass_core.values.calculation import CALCULATIONS
from pysass_core.values.string import String
from pysass_core.values.value import FALSE, NULL, TRUE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser


def special_function(p: Parser, word: str, start: int) -> Expression | None:
    """Reads the rest of a special function, if `word`, which has been read, starts one."""
    name = word.lower()
    bare = unvendor(name)
    has_prefix = bare != name
    if has_prefix and bare in ("progid", "url", "expression"):
        if p.level.has_ended("function-name"):
            return None
    if bare == "progid" and p.scan(":"):
        first = p.pos
        while p.peek() == "." or (p.peek().isascii() and p.peek().isalpha()):
            p.pos += 1
        result = _raw_call(p, f"{name}:{p.text[first : p.pos]}", start)
        if has_prefix:
            _warn_of_prefix(p, "progid:", start, start)
        return result
    if not p.at("("):
        return None
    opening = p.pos
    if bare == "url":
        url = unquoted_url(p, "url")
        if url is None:
            return None
        if has_prefix and _as_script(p, opening, in_full=False) is None:
            _warn_of_prefix(p, "url", start, opening + 1)
        url.start = start
        return string_expression(url, quoted=False)
    if not (name == "type" or bare in ("element", "expression") or (bare == "calc" and has_prefix)):
        return None
    result = _raw_call(p, name, start)
    if has_prefix and bare == "expression" and p.text[opening + 1 : p.pos - 1].strip():
        script = _as_script(p, opening, in_full=True)
        if script is None or not _is_plain_css(script):
            _warn_of_prefix(p, "expression", start, opening + 1)
    return result


def _raw_call(p: Parser, name: str, start: int) -> Expression:
    p.expect("(")
    builder = TextBuilder()
    builder.write(name + "(")
    builder.extend(value_text(p, MULTILINE))
    p.expect(")")
    builder.write(")")
    return string_expression(builder.finish(start, p.pos), quoted=False)


def _warn_of_prefix(p: Parser, name: str, start: int, kept: int) -> None:
    """`kept` is where the text starts that a string would keep as it is."""
    end = p.pos if kept == start else p.pos - 1
    quoted = p.text[kept:end].replace("\\", "\\\\").replace('"', '\\"')
    if kept == start:  # `-ms-progid:` is printed in lower case
        prefix, colon, rest = quoted.partition(":")
        quoted = prefix.lower() + colon + rest
    code = f'{p.text[start:kept]}#{{"{quoted}"}}{p.text[end : p.pos]}'
    message = f"{name}() with a vendor prefix will lose its special syntax. To keep the CSS, write"
    fix = None if "#{" in quoted and "\\" in quoted else Fix(TEXT, always=[code])
    p.warn("function-name", f"{message}\n\n{code}", start, p.pos, fix)


def _as_script(p: Parser, opening: int, in_full: bool) -> Expression | None:
    """The argument that has just been read as text, read again as SassScript if it can be."""
    checkpoint, warnings = p.checkpoint(), len(p.warnings)
    end = p.pos - 1
    try:
        p.pos = opening + 1
        p.descend()
        argument = p.expression(MULTILINE)
        return argument if p.pos == end or not in_full else None
    except Fault as fault:
        p.recover(fault, checkpoint)
        return None
    finally:
        p.rewind(checkpoint)
        del p.warnings[warnings:]


def _is_plain_css(expression: Expression) -> bool:
    if isinstance(expression, Literal):
        value = expression.value
        return value is not TRUE and value is not FALSE and value is not NULL
    if isinstance(expression, Parenthesized):
        return _is_plain_css(expression.inner)
    if isinstance(expression, ListExpression):
        return (expression.bracketed or bool(expression.items)) and _all_plain(expression.items)
    if isinstance(expression, FunctionCall):
        return not expression.namespace and _takes_plain_css(expression.arguments)
    if isinstance(expression, InterpolatedCall):
        return _takes_plain_css(expression.arguments)
    return isinstance(expression, InterpolatedString)


def _takes_plain_css(arguments: Arguments) -> bool:
    return arguments.named is None and arguments.rest is None and _all_plain(arguments.positional)


def _all_plain(expressions: list[Expression]) -> bool:
    return all(_is_plain_css(expression) for expression in expressions)


# Function calls in plain CSS. Its other limits are checked where each construct is read.


# Global functions of Sass that CSS does not share. Passing one through would hide a mistake.
_SASS_FUNCTIONS: Final = frozenset(
    """red green blue mix hue saturation lightness adjust-hue lighten darken desaturate complement
    opacify fade-in transparentize fade-out ie-hex-str adjust-color scale-color change-color
    length nth set-nth join append zip index list-separator is-bracketed map-get map-merge
    map-remove map-keys map-values map-has-key ceil floor percentage random unit comparable
    unitless is-superselector simple-selectors selector-parse selector-nest selector-append
    selector-extend selector-replace selector-unify unquote quote to-upper-case to-lower-case
    unique-id str-length str-insert str-index str-slice feature-exists inspect type-of
    keywords""".split()
)


def plain_call(p: Parser, name: str, start: int) -> Expression:
    """Reads the `(...)` after `name`."""
    was_in_calculation = p.in_calculation
    p.in_calculation = name.lower() in CALCULATIONS
    p.descend()
    p.pos += 1
    values: list[Expression] = []
    has_more = not p.at(")")
    while has_more:
        p.skip_whitespace()
        if len(values) == 1 and name.lower() == "var" and p.at(")"):
            values.append(Literal(String("", False), p.pos, p.pos))
        else:
            values.append(p.expression(ITEM | SINGLE_EQUALS))
        has_more = p.scan(",")
    if not p.scan(")"):
        raise p.expected('")" to end the arguments')
    p.depth -= 1
    p.in_calculation = was_in_calculation
    if name in _SASS_FUNCTIONS and name not in p.level.removed_functions:
        raise p.error(f"{name}() is a Sass function, which plain CSS cannot call.", start, p.pos)
    return FunctionCall("", name, Arguments(values, None, None, None), start, p.pos)
