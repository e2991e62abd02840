"""Names in expressions: variables, identifiers, and calls with their arguments and parameters."""

from __future__ import annotations

from pysass_core.source.fixes import CALL, TEXT, Fix
from pysass_core.source.limits import SHALLOW_DEPTH
from pysass_core.syntax.identifiers import is_private
from pysass_core.syntax.parsing.interpolation import interpolated_identifier
from pysass_core.syntax.parsing.literals import word_value
from pysass_core.syntax.parsing.scanner import ITEM, SINGLE_EQUALS, Fault
from pysass_core.syntax.tree.expressions import (
    Arguments,
    Expression,
    FunctionCall,
    InterpolatedCall,
    InterpolatedString,
    LegacyIf,
    Literal,
    Parameters,
    Variable,
)
from pysass_core.values.string import String

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser

# Before "(", these words and those with a vendor prefix may be more than a function's name.
NEEDS_CARE: Final = frozenset(["if", "not", "url", "type", "element", "expression"])
_IF_PARAMETERS: Final = ["$condition", "$if-true", "$if-false"]
_FUNCTION_ARGUMENT: Final = ITEM | SINGLE_EQUALS


def variable_name(p: Parser) -> str:
    if p.padded[p.pos] != "$":
        raise p.expected("a variable")
    p.pos += 1
    return p.identifier("a variable's name").replace("_", "-")


def variable(p: Parser, namespace: str, start: int) -> Expression:
    name = variable_name(p)
    check_variable(p, namespace, name, start)
    return Variable(namespace, name, start, p.pos)


def check_variable(p: Parser, namespace: str, name: str, start: int) -> None:
    if p.plain:
        raise p.error("Plain CSS has no Sass variables.", start, p.pos)
    if namespace:
        _check_public(p, name, start)


def public_name(p: Parser) -> str:
    """Reads the name of a function or mixin after its namespace."""
    start = p.pos
    name = p.identifier()
    _check_public(p, name, start)
    return name


def _check_public(p: Parser, name: str, start: int) -> None:
    if is_private(name):
        message = 'A name that starts with "-" or "_" is private to its module.'
        raise p.error(message, start, p.pos)


def identifier_like(p: Parser) -> Expression:
    """Reads any operand that starts with an identifier."""
    start = p.pos
    name = interpolated_identifier(p)
    char = p.padded[p.pos]
    has_namespace = char == "." and not p.at("..")
    if name.expressions:
        if has_namespace:
            raise p.error("A namespace cannot hold #{}.", start, p.pos)
        if char == "(":
            return InterpolatedCall(name, arguments(p, _FUNCTION_ARGUMENT), start, p.pos)
        return InterpolatedString(name, False, start, p.pos)
    word = name.texts[0]
    if has_namespace:
        return _member(p, word, start)
    if char == "(" and word.lower() == "if":
        return _if_function(p, word, start)
    if char == "(" or char == ":":
        from pysass_core.syntax.parsing.special_functions import special_function

        special = special_function(p, word, start)
        if special is not None:
            return special
    if char != "(":
        # Plain CSS keeps its escapes as written, for the sake of hacks such as `red\9`.
        return Literal(
            word_value(p.text[start : p.pos] if p.plain else word, p.plain), start, p.pos
        )
    if p.plain:
        from pysass_core.syntax.parsing.special_functions import plain_call

        return plain_call(p, word, start)
    return call(p, "", word, start)


def _member(p: Parser, namespace: str, start: int) -> Expression:
    if p.plain:
        raise p.error("Plain CSS has no module namespaces.", start, p.pos + 1)
    p.pos += 1
    if p.at("$"):
        return variable(p, namespace, start)
    name = public_name(p)
    if not p.at("("):
        raise p.expected(f'"(" after the function {namespace}.{name}')
    return call(p, namespace, name, start)


def call(p: Parser, namespace: str, name: str, start: int) -> Expression:
    passed = arguments(p, _FUNCTION_ARGUMENT)
    # `var(--a,)` has an empty fallback, which is not the same as none.
    if len(name) == 3 and not namespace and name.lower() == "var" and _ends_in_comma(p, passed):
        passed.positional.append(Literal(String("", False), p.pos - 1, p.pos - 1))
    return FunctionCall(namespace, name, passed, start, p.pos)


def _ends_in_comma(p: Parser, passed: Arguments) -> bool:
    if len(passed.positional) != 1 or passed.named is not None or passed.rest is not None:
        return False
    end = p.pos
    if passed.positional[0].end == end - 1:
        return False
    p.pos = passed.positional[0].end
    p.skip_whitespace()
    found = p.at(",")
    p.pos = end
    return found


def arguments(p: Parser, mode: int) -> Arguments:
    """Reads the `(...)` that comes next. `mode` is that of each argument."""
    padded = p.padded
    p.depth += 1
    if p.depth > SHALLOW_DEPTH:
        p.check_depth()
    result = Arguments([], None, None, None)
    positional = result.positional
    only_positional = True
    while True:
        p.pos += 1
        argument = p.optional_expression(mode)
        if argument is None:
            break
        char = padded[p.pos]
        if only_positional and (char == "," or char == ")"):
            positional.append(argument)
        else:
            only_positional = False
            _other_argument(p, result, argument, mode)
            char = padded[p.pos]
        if char != "," or result.keyword_rest is not None:
            break
    if padded[p.pos] != ")":
        raise p.expected('")" to end the arguments')
    p.pos += 1
    p.depth -= 1
    return result


def _other_argument(p: Parser, result: Arguments, argument: Expression, mode: int) -> None:
    start = argument.start
    if p.padded[p.pos] == ":" and isinstance(argument, Variable) and not argument.namespace:
        if result.named is None:
            result.named = {}
        if argument.name in result.named:
            raise p.error(f"${argument.name} is passed twice.", start, argument.end)
        p.pos += 1
        name = argument.name
        result.named[name] = argument = p.expression(mode)
    elif p.at("."):
        p.expect("...")
        p.skip_whitespace()
        if result.rest is None:
            result.rest = argument
        else:
            result.keyword_rest = argument
            p.scan(",")
            p.skip_whitespace()
        return
    elif result.named is not None:
        raise p.error("Pass positional arguments before named ones.", start, argument.end)
    else:
        result.positional.append(argument)
    if result.rest is not None and not _follows_another(result):
        message = (
            'An argument after one with "..." is deprecated: it is passed as if it came first.\n\n'
            f"Move it before {p.text[result.rest.start : result.rest.end][:200]}..."
        )
        rest = (result.rest.start, result.rest.end)
        parts = [(start, argument.end), rest]
        fix = Fix(TEXT, always=["$1, $2..."], stretch=(rest[0], argument.end), parts=parts)
        p.warn("misplaced-rest", message, start, argument.end, fix)


def _follows_another(result: Arguments) -> bool:
    """Whether an earlier argument of this call already came after the rest argument."""
    assert result.rest is not None
    latest = result.positional[-2:]
    if result.named is not None:
        for value in reversed(result.named.values()):
            latest.append(value)
            if len(latest) == 4:
                break
    return sum([argument.start > result.rest.start for argument in latest]) > 1


def parameters(p: Parser) -> Parameters:
    p.expect("(")
    p.skip_whitespace()
    defaults: dict[str, Expression | None] = {}
    spans: dict[str, tuple[int, int]] = {}
    rest = ""
    while p.padded[p.pos] == "$":
        start = p.pos
        name = variable_name(p)
        if name in spans:
            start, end = spans[name]
            raise p.error(f"A later parameter is also named ${name}.", start, end)
        spans[name] = (start, p.pos)
        p.skip_whitespace()
        if p.at("."):
            p.expect("...")
            p.skip_whitespace()
            p.scan(",")
            p.skip_whitespace()
            rest = name
            break
        defaults[name] = p.expression(ITEM) if p.scan(":") else None
        if not p.scan(","):
            break
        p.skip_whitespace()
    if not p.scan(")"):
        raise p.expected('")" to end the parameters')
    return Parameters(list(defaults), list(defaults.values()), rest)


def _if_function(p: Parser, word: str, start: int) -> Expression:
    known = p.already_read.get(start)
    if isinstance(known, Fault):
        raise known
    if known is None:
        try:
            known = _either_if(p, word == "if" and not p.plain, start)
        except Fault as fault:
            p.already_read[start] = fault
            raise
        p.already_read[start] = known
    p.pos = known.end
    return known


def _either_if(p: Parser, may_be_legacy: bool, start: int) -> Expression:
    """Only reading on shows whether `if(` starts the Sass function or the CSS one."""
    checkpoint = p.checkpoint()
    legacy_fault: Fault | None = None
    if may_be_legacy:
        try:
            return _legacy_if(p, start)
        except Fault as fault:
            p.recover(fault, checkpoint)
            legacy_fault = fault
    from pysass_core.syntax.parsing.css_if import css_if

    try:
        return css_if(p, start)
    except Fault as fault:
        # The reading that got further is the one meant, unless it stopped at a branch's colon.
        if legacy_fault is not None and legacy_fault.start > fault.start:
            if p.padded[legacy_fault.start] != ":":
                raise legacy_fault from None
        raise


def _css_if_text(arguments: list[str], has_else: bool) -> str:
    otherwise = f"; else: {arguments[2]}" if has_else else ""
    return f"if(sass({arguments[0]}): {arguments[1]}{otherwise})"


def _if_fix(has_else: bool) -> Fix:
    code = _css_if_text(_IF_PARAMETERS, has_else)
    return Fix(CALL, "if", always=[code], parameters=[name[1:] for name in _IF_PARAMETERS])


def _legacy_if(p: Parser, start: int) -> Expression:
    passed = arguments(p, _FUNCTION_ARGUMENT)
    text, shown = p.text, _IF_PARAMETERS
    has_else = True
    if len(passed.positional) == 3 and passed.named is None and passed.rest is None:
        shown = [text[argument.start : argument.end] for argument in passed.positional]
        has_else = shown[2] != "null"
    message = "Sass's own if() function is deprecated. Use the CSS if() instead"
    message += ":\n\n" if len(passed.positional) == 3 else ": "
    p.warn("if-function", message + _css_if_text(shown, has_else), start, p.pos, _if_fix(has_else))
    return LegacyIf(passed, start, p.pos)
