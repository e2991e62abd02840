"""The things that operators join: tokens, unary operations, and whatever is in brackets."""

from __future__ import annotations

from pysass_core.source.limits import SHALLOW_DEPTH
from pysass_core.source.patterns import regex
from pysass_core.syntax.identifiers import (
    DIGITS,
    NAME_CHAR,
    PLAIN_IDENTIFIER,
    SPACES,
    escape_at,
    is_name_start,
    unvendor,
)
from pysass_core.syntax.parsing.calls import NEEDS_CARE, call, identifier_like, variable
from pysass_core.syntax.parsing.interpolation import (
    at_interpolated_identifier,
    interpolated_identifier,
    quoted_string,
    string_expression,
)
from pysass_core.syntax.parsing.literals import (
    hash_value,
    hex_color,
    number,
    token_value,
    unicode_range,
    word_value,
)
from pysass_core.syntax.parsing.scanner import ITEM, MULTILINE
from pysass_core.syntax.tree.expressions import (
    Expression,
    InterpolatedString,
    Interpolation,
    ListExpression,
    Literal,
    MapExpression,
    Parenthesized,
    ParentSelector,
    UnaryOperation,
    Variable,
)
from pysass_core.values.string import String
from pysass_core.values.value import COMMA, UNDECIDED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser

# One match takes nearly any token whole. It always matches; with no group, the token is one that
# needs the general rules: it has an escape, an exponent or `#{`, or it is punctuation.
_TOKEN: Final = regex(
    rf"""(?x)[ \t\n]*(?:
      \$({PLAIN_IDENTIFIER})(?!{NAME_CHAR}|\\)
    | ({PLAIN_IDENTIFIER})(?: (?![\\\#.(]|{NAME_CHAR}) | \(() | \.(\$?{PLAIN_IDENTIFIER}) )
    | ( "[^"\\\#\n\r\f]*" | '[^'\\\#\n\r\f]*' | "\\[0-9a-fA-F]{{1,6}}"
      | !important(?![\\\#]|{NAME_CHAR})
      | \#(?:[0-9a-fA-F]{{6}}|[0-9a-fA-F]{{3}})(?![\\\#]|{NAME_CHAR})
      | -?(?:[0-9]+(?:\.[0-9]+|)|\.[0-9]+)(?:%|[a-z]*(?![%\\.+]|{NAME_CHAR})) )
    | )"""
).match
_OTHER: Final = 0
_VARIABLE: Final = 1
_WORD: Final = 2
_CALL: Final = 3
_MEMBER: Final = 4
_CONSTANT: Final = 5

_NO_OPERAND: Final = frozenset(")],;}{:")
# The table of literals outlives the compilation, so it must not keep an image in a string.
_LONGEST_SHARED: Final = 100


def operand(p: Parser) -> Expression | None:
    """Steps over whitespace, and reads one operand if one comes next."""
    padded = p.padded
    match = _TOKEN(padded, p.pos)
    assert match is not None
    kind = match.lastindex or _OTHER
    p.pos = end = match.end()
    if kind == _OTHER:
        char = padded[end]
        if char == "(":
            return _parentheses(p)
        return None if char in _NO_OPERAND else _general_operand(p)
    token: str = match[kind]
    start = end - len(token)
    if kind == _CONSTANT or kind == _WORD:
        value = p.literals.get(token)
        if value is None:
            if kind == _WORD and _may_start_more(token):
                p.pos = start
                return _general_operand(p)
            value = word_value(token, p.plain) if kind == _WORD else token_value(token)
            if end - start <= _LONGEST_SHARED:
                p.literals.put(token, value)
        return Literal(value, start, end)
    if kind == _VARIABLE:
        if not p.plain:
            return Variable("", token.replace("_", "-"), start - 1, end)
        p.pos = start - 1
        return _general_operand(p)
    word: str = match[_WORD]
    first = start - len(word) - 1
    if kind == _CALL:
        needs_care = word[0] == "-" or word.lower() in NEEDS_CARE
        if not (needs_care or p.plain or (p.quirks is not None and word == "calc")):
            p.pos = end - 1
            return call(p, "", word, first)
    elif token[0] == "$":
        if padded[end] != "\\" and token[1] not in "-_" and not p.plain:
            return Variable(word, token[1:].replace("_", "-"), first, end)
    elif padded[end] == "(" and token[0] not in "-_" and not p.plain:
        return call(p, word, token, first)
    p.pos = first
    return _general_operand(p)


def _may_start_more(word: str) -> bool:
    """Whether what the word means depends on what follows it."""
    return word in ("not", "u", "U") or (word[-1] in "dD" and unvendor(word.lower()) == "progid")


def _general_operand(p: Parser) -> Expression | None:
    padded, start = p.padded, p.pos
    char, following = padded[start], padded[start + 1]
    if char == "-" and following == "-":
        return identifier_like(p)
    own = None if p.quirks is None else p.quirks.operand(p)
    if own is not None:
        return own
    if char == '"' or char == "'":
        return string_expression(quoted_string(p), quoted=True)
    if char == "#":
        return identifier_like(p) if following == "{" else _hash(p)
    if char in SPACES or (char == "/" and following in "*/"):
        p.skip_whitespace()
        if p.pos > start:
            return operand(p)
    if char in DIGITS or (char == "." and following != "."):
        return number(p)
    if char in "+-" and (following in DIGITS or following == "."):
        return number(p)
    if char in "uU" and following == "+":
        return unicode_range(p)
    if char == "\\" and following == "0" and p.quirks is None and _scan_null_escape(p):
        return Literal(String("\\0 ", False), start, p.pos)
    may_be_n = char == "n" or (char == "\\" and following in "n06")  # `\6e` is one too
    if may_be_n and not p.plain and _scan_not(p):
        return _unary(p, "not", start)
    if is_name_start(char) or at_interpolated_identifier(p):
        return identifier_like(p)
    if char in "+-/":
        p.pos += 1
        return _unary(p, char, start)
    if char == "$":
        return variable(p, "", start)
    if char == "[":
        return _brackets(p)
    return _punctuation(p, char)


def _punctuation(p: Parser, char: str) -> Expression | None:
    start = p.pos
    if char == "!" and at_important(p):
        p.pos += 1
        p.skip_whitespace()
        p.expect_word("important")
        return Literal(String("!important", False), start, p.pos)
    if p.scan("%"):
        return Literal(String("%", False), start, p.pos)
    if not p.scan("&"):
        return None
    if p.plain:
        raise p.error('Plain CSS has no "&" in values.', start, p.pos)
    if p.at("&"):
        message = '"&&" is the parent selector twice. The operator is spelled "and".'
        p.warn("warning", message, start, start + 2)
    return ParentSelector(start, p.pos)


def at_important(p: Parser) -> bool:
    """Whether the `!` that comes next starts `!important`, and not a flag such as `!default`."""
    following = p.padded[p.pos + 1]
    return following in "iI" or following in SPACES or p.pos + 1 == len(p.text)


def _scan_null_escape(p: Parser) -> bool:
    """A lone `\\0` is a hack for Internet Explorer, so it does not become U+FFFD."""
    start = p.pos
    code, p.pos = escape_at(p.text, start)
    if code == 0 and not p.plain and not p.at_name() and not p.at("#{"):
        return True
    p.pos = start
    return False


def _scan_not(p: Parser) -> bool:
    start = p.pos
    if p.identifier() == "not" and not p.at("#{"):
        return True
    p.pos = start
    return False


def _unary(p: Parser, operator: str, start: int) -> Expression:
    if p.plain and operator != "/":
        raise p.error(f'Plain CSS has no "{operator}" operator.', start, p.pos)
    p.descend()
    inner = operand(p)
    if inner is None:
        raise p.expected(f'a value after "{operator}"')
    p.depth -= 1
    return UnaryOperation(operator, inner, start)


def _hash(p: Parser) -> Expression:
    start = p.pos
    if p.peek(1) in DIGITS:
        return hex_color(p)
    p.pos += 1
    name = interpolated_identifier(p, 'a colour or a name after "#"')
    if not name.expressions:
        return Literal(hash_value(name.texts[0]), start, p.pos)
    text = Interpolation(["#" + name.texts[0]] + name.texts[1:], name.expressions, start, p.pos)
    return InterpolatedString(text, False, start, p.pos)


def _parentheses(p: Parser) -> Expression:
    start = p.pos
    if p.plain and not p.in_calculation:
        raise p.error("Plain CSS has no parentheses outside calc() and its kin.", start, start + 1)
    p.depth += 1
    if p.depth > SHALLOW_DEPTH:
        p.check_depth()
    p.pos = start + 1
    was_in_parentheses = p.in_parentheses
    p.in_parentheses = not p.plain
    first = p.expression(ITEM) if p.plain else p.optional_expression(ITEM)
    char = p.padded[p.pos]
    result: Expression
    if first is None:
        result = ListExpression([], UNDECIDED, False, start, start)
    elif char == ":" and not p.plain:
        result = _map(p, first, start)
    elif char == "," and not p.plain:
        result = _comma_list(p, first, start)
    else:
        result = Parenthesized(first, start, start)
    if p.padded[p.pos] != ")":
        raise p.expected('")"')
    result.end = p.pos = p.pos + 1
    p.in_parentheses = was_in_parentheses
    p.depth -= 1
    slashes = p.doubtful_slashes
    while slashes and slashes[-1].start > start:
        slashes.pop().keeps_slash = False
    return result


def _comma_list(p: Parser, first: Expression, start: int) -> Expression:
    items = [first]
    while p.padded[p.pos] == ",":
        p.pos += 1
        item = p.optional_expression(ITEM)
        if item is None:
            break
        items.append(item)
    return ListExpression(items, COMMA, False, start, start)


def _map(p: Parser, first: Expression, start: int) -> Expression:
    padded = p.padded
    keys: list[Expression] = []
    values: list[Expression] = []
    key: Expression | None = first
    while key is not None:
        if padded[p.pos] != ":":
            raise p.expected('":" after the key')
        p.pos += 1
        keys.append(key)
        values.append(p.expression(ITEM))
        if padded[p.pos] != ",":
            break
        p.pos += 1
        key = p.optional_expression(ITEM)
    return MapExpression(keys, values, start, start)


def _brackets(p: Parser) -> Expression:
    start = p.pos
    p.descend()
    p.pos += 1
    inner = p.optional_expression(MULTILINE)
    p.expect("]")
    p.depth -= 1
    if inner is None:
        return ListExpression([], UNDECIDED, True, start, p.pos)
    # A list with brackets or parentheses of its own starts before its first item.
    if isinstance(inner, ListExpression) and inner.items and inner.items[0].start == inner.start:
        return ListExpression(inner.items, inner.separator, True, start, p.pos)
    return ListExpression([inner], UNDECIDED, True, start, p.pos)
