"""Functions whose arguments are not SassScript, such as `url()` and `element()`."""

from __future__ import annotations

from pysass_core.source.fixes import TEXT, Fix
from pysass_core.syntax.identifiers import unvendor
from pysass_core.syntax.parsing.fault import Fault
from pysass_core.syntax.parsing.interpolation import TextBuilder, string_expression
from pysass_core.syntax.parsing.modes import MULTILINE
from pysass_core.syntax.parsing.raw_text import unquoted_url, value_text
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
from pysass_core.values.value import FALSE, NULL, TRUE

TYPE_CHECKING = False
if TYPE_CHECKING:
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
