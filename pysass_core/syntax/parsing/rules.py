"""Tells statements apart, and reads style rules, declarations and assignments."""

from __future__ import annotations

from pysass_core.source.cache import BoundedCache
from pysass_core.source.fixes import TEXT, Fix
from pysass_core.source.levels import FIX_HINT
from pysass_core.source.patterns import regex
from pysass_core.syntax.identifiers import NAME_CHAR, PLAIN_IDENTIFIER, SPACES
from pysass_core.syntax.parsing.at_rules import at_rule, interpolated_at_rule, style_rule
from pysass_core.syntax.parsing.calls import check_variable, variable_name
from pysass_core.syntax.parsing.interpolation import (
    TextBuilder,
    at_interpolated_identifier,
    interpolated_identifier,
    loud_comment,
    plain_text,
    string_expression,
)
from pysass_core.syntax.parsing.raw_text import (
    custom_value,
    plain_selector,
    selector_text,
    stays_as_written,
)
from pysass_core.syntax.parsing.scanner import (
    IN_CSS_FUNCTION,
    IN_FUNCTION,
    IN_PROPERTY,
    TAKES_DECLARATIONS,
    Fault,
)
from pysass_core.syntax.tree.expressions import Expression, Interpolation, ListExpression, Literal
from pysass_core.syntax.tree.statements import (
    Assignment,
    Comment,
    Declaration,
    LiteralDeclarations,
    Statement,
)
from pysass_core.values.containers import List
from pysass_core.values.string import String
from pysass_core.values.value import NULL, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.source.levels import Level
    from pysass_core.syntax.parsing.parser import Parser


# A short value on one line, with no string, comment, escape, slash, variable or interpolation.
_SHORT_VALUE: Final = r"""[^][;{}$"'\\/\t\n\r\f]{0,100}"""
# One match tells most statements apart. It always matches; with no group, more must be read.
# The engine skips an alternative quickest if it starts with a character, and not with a group.
_HEAD: Final = regex(
    rf"""(?x)[ \t\n\r\f;]*(?:
      \}}()
    | \$({PLAIN_IDENTIFIER}):
    | @({PLAIN_IDENTIFIER})(?![\\\#]|{NAME_CHAR})
    | /(/[^\n\r\f]*(?:\n[ \t\n]*//[^\n\r\f]*)*)
    | ({PLAIN_IDENTIFIER}):[ ]{_SHORT_VALUE}
    | )"""
).match
# A line break that ends a hex escape is a part of the name.
_ESCAPE: Final = r"\\(?![0-9a-fA-F]{1,6}\n)(?:[0-9a-fA-F]{1,6} |.)"
_NAME_PART: Final = rf"{NAME_CHAR}|{_ESCAPE}|#\{{[^{{}}]*\}}"
_BREAK_AFTER_NAME: Final = rf"([:*.#]?(?:{_NAME_PART})+)[ \t]*(?://.*)?\n\s*[^\s:]"
_OTHER: Final = 0
_CLOSE: Final = 1
_VARIABLE: Final = 2
_AT_RULE: Final = 3
_PROPERTY: Final = 5
# Where a statement with a colon in it is read by rules of its own.
_SPECIAL_PLACES: Final = IN_FUNCTION | IN_PROPERTY | IN_CSS_FUNCTION


def read_statement(p: Parser, into: list[Statement]) -> bool:
    """Adds the next statement, if it leaves one. False at a `}` or the end of the text."""
    padded = p.padded
    match = _HEAD(p.text, p.pos)
    assert match is not None
    kind = match.lastindex or _OTHER
    end = match.end()
    if kind == _CLOSE:
        p.pos = end - 1
        return False
    if kind == _OTHER:
        p.pos = end
        if end == len(p.text):
            return False
        _general_statement(p, into)
        return True
    written: str = match[kind]
    if kind == _PROPERTY:
        start, context = match.start(kind), p.context
        if not context & TAKES_DECLARATIONS or context & _SPECIAL_PLACES:
            p.pos = start
            _general_statement(p, into)
            return True
        is_short = padded[end] == ("\n" if p.indented else ";")
        if is_short and read_known(p, into, written, start, end):
            return True
        colon = start + len(written)
        name = Interpolation([written], [], start, colon)
        p.pos = colon + 1
        is_custom = written.startswith("--")
        declaration = _raw_declaration(p, name) if is_custom else _declaration(p, name)
        if is_short:
            learn(p, declaration, colon, end)
        into.append(declaration)
    elif kind == _AT_RULE:
        p.pos = end
        at_rule(p, written, end - len(written) - 1, into)
    elif p.plain:
        p.pos = match.start(kind) - 1
        _general_statement(p, into)
    elif kind == _VARIABLE:
        p.pos = end
        into.append(_assigned_value(p, "", written.replace("_", "-"), end - len(written) - 2))
    else:
        p.pos = end
    return True


def _general_statement(p: Parser, into: list[Statement]) -> None:
    start = p.pos
    char = p.padded[start]
    if char not in "/@$:":
        into.append(_rule_or_declaration(p))
    elif p.at("/*"):
        text = loud_comment(p)
        if not p.context & IN_FUNCTION:
            into.append(Comment(text, start, p.pos))
    elif p.at("//"):
        raise p.expected("a statement")
    elif char == "@":
        interpolated_at_rule(p, into)
    elif char == "$":
        into.append(assignment(p, "", start))
    elif char == ":" and p.indented and p.quirks is not None:
        into.append(p.quirks.colon_statement(p) or _rule_or_declaration(p))
    else:
        into.append(_rule_or_declaration(p))


def _rule_or_declaration(p: Parser) -> Statement:
    start, context = p.pos, p.context
    if not context & _SPECIAL_PLACES:
        if context & TAKES_DECLARATIONS and p.padded[start] == "-" and p.at("--#{"):
            name = interpolated_identifier(p)  # as frameworks prefix all their custom properties
            if p.scan(":"):
                return _raw_declaration(p, name)
            p.pos = start
        selector = plain_selector(p)
        if selector is not None:
            return style_rule(p, _without_first_break(p, selector))
    if p.at_identifier():
        namespace = p.identifier()
        if p.at(".$"):
            p.pos += 1
            return assignment(p, namespace, start)
        p.pos = start
    if context & IN_FUNCTION:
        message = "A @function makes no CSS: it holds only variables, control rules and @return."
        raise p.error(message, start, start + 1)
    if context & IN_PROPERTY:
        return _nested_property(p)
    # The indented syntax once needed a backslash before a selector that starts like a property.
    if not (p.indented and p.scan("\\")) and context & TAKES_DECLARATIONS:
        warned = len(p.warnings)
        declaration = _declaration_unless_selector(p)
        if declaration is not None:
            return declaration
        if p.quirks is not None:
            _retract_quirks(p, start, warned)
        p.pos = start
    return style_rule(p, _without_first_break(p, selector_text(p)))


def _retract_quirks(p: Parser, start: int, first: int) -> None:
    """`a:b[c=d]` was tried as a value, but is a selector: only its `#{}` can hold an operator."""
    p.warnings[first:] = [
        each
        for each in p.warnings[first:]
        if each.id != "libsass-syntax"
        or p.text.rfind("#{", start, each.start) > p.text.rfind("}", start, each.start)
    ]


def _without_first_break(p: Parser, selector: Interpolation) -> Interpolation:
    """Where a declaration could stand, a line break after a selector's first name is a space.

    It shows in the output of a list that is written with leading commas.
    """
    if p.indented or not p.context & TAKES_DECLARATIONS:
        return selector
    if p.text.find("\n", selector.start, selector.end) >= 0:
        match = regex(_BREAK_AFTER_NAME).match(p.text, selector.start, selector.end)
        if match is not None:
            index = min(match.group(1).count("#{"), len(selector.expressions))
            selector.texts[index] = regex(r"(//.*)?\n\s*").sub(" ", selector.texts[index], count=1)
    return selector


def _property_name(p: Parser, is_required: bool) -> Interpolation | None:
    """Reads a name, with the punctuation and comment that old browser hacks put around one."""
    start = p.pos
    if p.padded[start] in ":*.#" and not p.at("#{"):
        p.pos += 1
        p.skip_inline()
    if not is_required and not at_interpolated_identifier(p):
        return None
    prefix = p.text[start : p.pos]
    name = interpolated_identifier(p, "a property")
    if p.plain:
        name.texts[0] = p.text[name.start : name.end]  # its escapes stay as written
    if not prefix and not p.at("/*"):
        return name
    builder = TextBuilder()
    builder.write(prefix)
    builder.extend(name)
    if not is_required and p.at("/*"):
        p.skip_loud_comment()
        builder.write(p.text[name.end : p.pos])
    return builder.finish(start, p.pos)


def _nested_property(p: Parser) -> Statement:
    name = _property_name(p, is_required=True)
    assert name is not None
    p.skip_inline()
    if not p.scan(":"):
        raise p.expected('":" after the nested property')
    if name.texts[0].startswith("--"):
        return _raw_declaration(p, name)
    return _declaration(p, name)


def _declaration_unless_selector(p: Parser) -> Statement | None:
    name = _property_name(p, is_required=False)
    if name is None:
        return None
    p.skip_inline()
    if not p.scan(":"):
        return None
    if name.texts[0].startswith("--") or (
        p.context & IN_CSS_FUNCTION and plain_text(name).lower() == "result"
    ):
        return _raw_declaration(p, name)
    if p.at(":"):
        return None
    if p.padded[p.pos] in SPACES or not at_interpolated_identifier(p):
        return _declaration(p, name)
    if p.indented:
        return None
    # `a:b` starts a declaration only if a value follows and the statement ends with no block.
    checkpoint = p.checkpoint()
    try:
        value = (None if p.quirks is None else p.quirks.declared_value(p)) or p.expression()
        if p.at_block():
            p.rewind(checkpoint)
            return None
        p.end_statement("the declaration")
    except Fault as fault:
        p.recover(fault, checkpoint)
        selector_text(p)
        if p.at(";") or (FIX_HINT in fault.message and not p.at_block()):
            raise
        return None
    return Declaration(name, value, None, False, name.start, value.end)


def _declaration(p: Parser, name: Interpolation) -> Declaration:
    """Reads what follows the colon: a value, a block of nested properties, or both."""
    value: Expression | None = None
    padded = p.padded
    if p.indented:
        p.skip_inline()
    if not p.indented or padded[p.pos] != "\n":
        value = None if p.quirks is None else p.quirks.declared_value(p)
        value = value or p.optional_expression(0)
    if value is not None and (
        padded[p.pos] == "\n" and not p.at_block() if p.indented else padded[p.pos] == ";"
    ):
        return Declaration(name, value, None, False, name.start, value.end)
    end = name.end if value is None else value.end
    if p.at_block():
        if p.plain:
            raise p.error("Plain CSS has no nested properties.", p.pos, p.pos + 1)
        return Declaration(name, value, p.block(p.context | IN_PROPERTY), False, name.start, end)
    if value is None:
        raise p.expected("a value")
    p.end_statement("the declaration")
    return Declaration(name, value, None, False, name.start, end)


def _raw_declaration(p: Parser, name: Interpolation) -> Declaration:
    if p.context & IN_PROPERTY:
        raise p.error("A custom property cannot be a nested property.", name.start, name.end)
    value = string_expression(custom_value(p), quoted=False)
    p.end_statement("the custom property")
    return Declaration(name, value, None, True, name.start, value.end)


def assignment(p: Parser, namespace: str, start: int) -> Statement:
    name = variable_name(p)
    check_variable(p, namespace, name, start)
    p.skip_whitespace()
    if not p.scan(":"):
        raise p.expected(f'":" after ${name}')
    return _assigned_value(p, namespace, name, start)


def _assigned_value(p: Parser, namespace: str, name: str, start: int) -> Statement:
    p.last_assignment = start
    value = p.expression()
    result = Assignment(namespace, name, value, False, False, start, value.end)
    if p.padded[p.pos] == "!" and p.at("!default;"):
        result.is_default = True
        result.end = p.pos = p.pos + len("!default")
    if p.padded[p.pos] == ";" and not p.indented:
        return result
    while p.padded[p.pos] == "!":
        _flag(p, result)
    if result.end > value.end:
        p.end_closed_statement("the assignment", result.end)
    else:
        p.end_statement("the assignment")
    return result


def _flag(p: Parser, result: Assignment) -> None:
    start = p.pos
    p.pos += 1
    flag = p.identifier('"default" or "global"')
    if flag == "default":
        is_repeated, result.is_default = result.is_default, True
    elif flag != "global":
        raise p.error(f"!{flag} is no flag. The flags are !default and !global.", start, p.pos)
    elif result.namespace:
        raise p.error("Another module's variable is always global: drop !global.", start, p.pos)
    else:
        is_repeated, result.is_global = result.is_global, True
        null = Literal(NULL, start, p.pos)
        implied = Assignment("", result.name, null, True, False, result.start, p.pos)
        p.implied_globals.setdefault(result.name, implied)
    if is_repeated:
        message = f"Writing !{flag} twice is deprecated. Remove this one."
        fix = Fix(TEXT, always=[""], stretch=(start - (p.text[start - 1] == " "), p.pos))
        p.warn("duplicate-var-flags", message, start, p.pos, fix)
    result.end = p.pos
    p.skip_inline()


# The quick way through declarations that have nothing to evaluate, as most in a project have.
#
# A project spells the same few values over and over: `0`, `none`, `0 auto`. The general rules read
# each once, and from then on its text is looked up.


# Values by their text. They are only ever printed, so compilations and threads may share them.
_KNOWN: Final[dict[Level | None, BoundedCache[str, Value]]] = {}


def known_values(level: Level | None) -> BoundedCache[str, Value]:
    """Those of one level, or of plain CSS."""
    return _KNOWN.setdefault(level, BoundedCache(10_000))


def read_known(p: Parser, into: list[Statement], name: str, start: int, end: int) -> bool:
    """Adds the declaration of a `_SHORT_VALUE` that ends the statement, if it needs no parsing."""
    text = p.padded[start + len(name) + 1 : end]
    value: Value | str | None
    if name[0] == "-" and name[1] == "-":
        value = text if not p.indented and stays_as_written(text) else None
    else:
        value = p.known_values.get(text)
    if value is None:
        return False
    p.pos = end
    if p.indented and p.at_block():
        return False
    last = into[-1] if into else None
    if not isinstance(last, LiteralDeclarations):
        last = LiteralDeclarations(start, end)
        into.append(last)
    last.items.append((name, value, start, end))
    return True


def learn(p: Parser, read: Declaration, colon: int, end: int) -> None:
    """Notes the `_SHORT_VALUE` of a declaration that the general rules have read."""
    written, text = read.value, p.padded[colon + 1 : end]
    if written is None or written.end != end or read.is_raw or "(" in text:
        return
    value = _constant(written)
    # LibSass copies most values as text, and has rules of its own for the rest.
    if value is not None and (p.quirks is None or isinstance(value, String)):
        p.known_values.put(text, value)


def _constant(written: Expression) -> Value | None:
    if isinstance(written, Literal):
        value = written.value
        # Null prints nothing, and a `%` may be an operator whose operand is on the next line.
        return None if value is NULL or (isinstance(value, String) and value.text == "%") else value
    if not isinstance(written, ListExpression):
        return None
    items: list[Value] = []
    for each in written.items:
        item = _constant(each)
        if item is None:
            return None
        items.append(item)
    return List(items, written.separator)
