"""At-rules: where each may stand, those that declare, call and control, and those for the CSS."""

from __future__ import annotations

from pysass_core.syntax.identifiers import unvendor
from pysass_core.syntax.parsing.calls import (
    arguments,
    parameters,
    public_name,
    variable_name,
)
from pysass_core.syntax.parsing.interpolation import (
    TextBuilder,
    copy_string,
    interpolated_identifier,
    interpolation,
    plain_text,
)
from pysass_core.syntax.parsing.raw_text import selector_text, unquoted_url, value_text
from pysass_core.syntax.parsing.scanner import (
    IN_BLOCK,
    IN_CONTENT,
    IN_CONTROL,
    IN_CSS_FUNCTION,
    IN_FUNCTION,
    IN_MIXIN,
    IN_PROPERTY,
    IN_STYLE_RULE,
    IN_UNKNOWN_RULE,
    ITEM,
    MULTILINE,
    UNTIL_BOUND,
    UNTIL_BRACE,
)
from pysass_core.syntax.tree.expressions import Arguments, Expression, Interpolation, Parameters
from pysass_core.syntax.tree.statements import (
    AtRule,
    Block,
    CallableRule,
    ContentRule,
    EachRule,
    ExtendRule,
    ForRule,
    IfRule,
    IncludeRule,
    QueryRule,
    Statement,
    StyleRule,
    ValueRule,
    WhileRule,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser


_ANYWHERE: Final = frozenset(["if", "else", "each", "for", "while", "debug", "warn", "error"])
_IN_FUNCTIONS: Final = _ANYWHERE | {"return"}
_IN_PROPERTIES: Final = _ANYWHERE | {"include", "content"}
_SASS_ONLY: Final = (
    _IN_FUNCTIONS | _IN_PROPERTIES | {"at-root", "extend", "function", "mixin"}
) - {"else"}
_RESERVED_FUNCTIONS: Final = ("and", "or", "not", "expression", "url")
_RESERVED_MIXIN: Final = 'Mixin names that start with "--" are reserved for CSS.'


def interpolated_at_rule(p: Parser, into: list[Statement]) -> None:
    """Reads an at-rule from its `@`, however its name is spelled."""
    start = p.pos
    p.pos += 1
    name = interpolated_identifier(p, "the name of an at-rule")
    if not name.expressions:
        at_rule(p, name.texts[0], start, into)
        return
    _check_place(p, "#{...}", start)
    p.modules_allowed = False
    into.append(unknown_rule(p, name, start))


def at_rule(p: Parser, name: str, start: int, into: list[Statement]) -> None:
    """Reads an at-rule whose name has been read."""
    if p.plain or p.context & (IN_FUNCTION | IN_PROPERTY):
        _check_place(p, name, start)
    if (name == "use" or name == "forward") and not p.plain:
        from pysass_core.syntax.parsing.load_rules import forward_rule, use_rule

        into.append(use_rule(p, start) if name == "use" else forward_rule(p, start))
        return
    if name == "charset" and not p.context:
        p.skip_inline()
        p.string()
        if p.indented:
            p.skip_inline()
            p.end_statement("@charset")
        return
    p.modules_allowed = False
    if name == "include":
        into.append(include_rule(p, start))
    elif name == "if":
        into.append(_if_rule(p, start))
    elif name == "import":
        from pysass_core.syntax.parsing.load_rules import import_rule

        import_rule(p, start, into)
    else:
        into.append(_other_rule(p, name, start))


def _other_rule(p: Parser, name: str, start: int) -> Statement:
    if name == "return" or name == "error" or name == "warn" or name == "debug":
        if name == "return" and not p.context & IN_FUNCTION:
            raise p.error("@return belongs inside a @function.", start, p.pos)
        value = p.expression()
        p.end_statement("@" + name)
        return ValueRule(name, value, start, value.end)
    if name == "mixin":
        return mixin_rule(p, start)
    if name == "function":
        return _function_rule(p, start)
    if name == "each":
        return _each_rule(p, start)
    if name == "content":
        return _content_rule(p, start)
    if name == "for":
        return _for_rule(p, start)
    if name == "while":
        condition = p.expression()
        return WhileRule(condition, p.block(p.context | IN_CONTROL), start, condition.end)
    if name == "else" and not p.plain:
        raise p.error("@else must directly follow the block of an @if.", start, p.pos)
    return css_at_rule(p, name, start)


def _check_place(p: Parser, name: str, start: int) -> None:
    end = p.pos
    if p.plain and name in _SASS_ONLY:
        p.skip_whitespace()
        if name != "function" or not p.at("--"):
            raise p.error(f"Plain CSS has no @{name}.", start, end)
    elif p.context & IN_FUNCTION and name not in _IN_FUNCTIONS:
        raise p.error(f"@{name} is not allowed inside a @function.", start, end)
    elif p.context & IN_PROPERTY and name not in _IN_PROPERTIES:
        raise p.error(f"@{name} is not allowed among nested properties.", start, end)


def _if_rule(p: Parser, start: int) -> Statement:
    indentation, inside = p.indentation(), p.context | IN_CONTROL
    conditions: list[Expression] = [p.expression()]
    blocks: list[Block] = [p.block(inside)]
    while p.scan_else(indentation):
        p.skip_inline()
        is_last = p.at_block() or not p.scan_word("if")
        if not is_last:
            conditions.append(p.expression())
        blocks.append(p.block(inside))
        if is_last:
            break
    return IfRule(conditions, blocks, start, conditions[0].end)


def _each_rule(p: Parser, start: int) -> Statement:
    names: list[str] = []
    while not names or p.scan(","):
        p.skip_whitespace()
        names.append(variable_name(p))
        p.skip_whitespace()
    p.expect_word("in")
    items = p.expression()
    return EachRule(names, items, p.block(p.context | IN_CONTROL), start, items.end)


def _for_rule(p: Parser, start: int) -> Statement:
    p.skip_whitespace()
    name = variable_name(p)
    p.skip_whitespace()
    p.expect_word("from")
    first = p.expression(MULTILINE | UNTIL_BOUND)
    inclusive = p.scan_word("through")
    if not inclusive and not p.scan_word("to"):
        raise p.expected('"to" or "through"')
    last = p.expression()
    return ForRule(name, first, last, inclusive, p.block(p.context | IN_CONTROL), start, last.end)


def _optional_arguments(p: Parser) -> Arguments:
    return arguments(p, ITEM) if p.padded[p.pos] == "(" else Arguments([], None, None, None)


def include_rule(p: Parser, start: int) -> Statement:
    p.skip_whitespace()
    namespace, name = "", p.identifier("a mixin's name")
    if p.padded[p.pos] == ".":
        p.pos += 1
        namespace, name = name, public_name(p)
    end = p.pos
    if name.startswith("--"):
        raise p.error(_RESERVED_MIXIN, end - len(name), end)
    p.skip_inline()
    if p.padded[p.pos] == "(":
        passed = arguments(p, ITEM)
        end = p.pos
        p.skip_inline()
    else:
        passed = Arguments([], None, None, None)
    content = None if p.padded[p.pos] == ";" else _content_block(p)
    if content is None:
        p.end_closed_statement("@include", end)
    return IncludeRule(namespace, name.replace("_", "-"), passed, content, start, end)


def _content_block(p: Parser) -> CallableRule | None:
    start = p.pos
    if p.at_block():
        accepted = Parameters([], [], "")
    elif p.scan_word("using"):
        p.skip_whitespace()
        accepted = parameters(p)
        p.skip_inline()
    else:
        return None
    end = p.pos
    block = p.block((p.context | IN_CONTENT) & ~IN_PROPERTY)
    return CallableRule(
        "content", "@content", accepted, block, has_content=False, start=start, end=end
    )


def _content_rule(p: Parser, start: int) -> Statement:
    if not p.context & IN_MIXIN:
        raise p.error("@content belongs inside a @mixin.", start, p.pos)
    p.saw_content = True
    end = p.pos
    p.skip_inline()
    has_arguments = p.at("(")
    passed = _optional_arguments(p)
    end = p.pos if has_arguments else end
    p.skip_inline()
    p.end_closed_statement("@content", end)
    return ContentRule(passed, start, end)


def mixin_rule(p: Parser, start: int) -> Statement:
    p.skip_whitespace()
    first = p.pos
    name = p.identifier("a mixin's name")
    if name.startswith("--"):
        raise p.error(_RESERVED_MIXIN, first, p.pos)
    p.skip_inline()
    accepted = parameters(p) if p.at("(") else Parameters([], [], "")
    return _callable(p, "mixin", name, accepted, start)


def _function_rule(p: Parser, start: int) -> Statement:
    keyword = Interpolation(["function"], [], start + 1, p.pos)
    p.skip_whitespace()
    if p.at("--"):
        return unknown_rule(p, keyword, start)
    first = p.pos
    name = p.identifier("a function's name")
    lower = name.lower()
    if name in _RESERVED_FUNCTIONS or lower == "type" or unvendor(name) == "element":
        raise p.error(f"{name}() has a syntax of its own. Choose another name.", first, p.pos)
    if lower in ("expression", "url") or unvendor(lower) == "element":
        message = f"The name {name} is deprecated: a call of it is read as CSS. Choose another."
        p.warn("function-name", message, first, p.pos)
    p.skip_whitespace()
    return _callable(p, "function", name, parameters(p), start)


def _callable(p: Parser, kind: str, name: str, accepted: Parameters, start: int) -> Statement:
    end, context = p.pos, p.context
    if context & (IN_MIXIN | IN_CONTENT):
        raise p.error(f"A {kind} cannot be declared inside a mixin or content block.", start, end)
    if context & IN_CONTROL:
        raise p.error(f"A {kind} cannot be declared inside @if or a loop.", start, end)
    p.skip_inline()
    p.last_definition = start
    p.saw_content = False
    block = p.block(context | (IN_MIXIN if kind == "mixin" else IN_FUNCTION))
    return CallableRule(kind, name.replace("_", "-"), accepted, block, p.saw_content, start, end)


# Style rules, and the at-rules that shape the CSS: `@media`, `@extend`, unknown ones.


def style_rule(p: Parser, selector: Interpolation) -> Statement:
    p.modules_allowed = False
    start, end = selector.start, selector.end
    if start == end and p.at("!"):
        raise p.error('A statement cannot start with "!".', start, start + 1)
    if start == end:
        raise p.expected("a selector")
    if p.indented and not p.at_block():
        p.warn("warning", "Nothing is indented under this selector: it makes no CSS.", start, end)
    return StyleRule(selector, p.block(p.context | IN_STYLE_RULE), start, end)


def css_at_rule(p: Parser, name: str, start: int) -> Statement:
    """Reads an at-rule whose name has been read."""
    if name == "media" or name == "supports":
        from pysass_core.syntax.parsing.queries import media_query_list, supports_query

        p.skip_inline()
        query = media_query_list(p) if name == "media" else supports_query(p)
        return QueryRule(name, query, p.block(p.context), start, query.end)
    if name == "extend":
        return _extend_rule(p, start)
    if name == "at-root":
        return _at_root_rule(p, start)
    keyword = Interpolation([name], [], start + 1, p.pos)
    if name == "-moz-document" and not p.level.has_ended("moz-document"):
        return _moz_document_rule(p, keyword, start)
    return unknown_rule(p, keyword, start)


def unknown_rule(p: Parser, name: Interpolation, start: int) -> Statement:
    p.skip_inline()
    value = None if p.at("!") or p.at_statement_end() else value_text(p, UNTIL_BRACE)
    end = name.end if value is None else value.end
    if not p.at_block():
        p.end_statement("the at-rule")
        return AtRule(name, value, None, start, end)
    inside = p.context | IN_UNKNOWN_RULE
    if plain_text(name).lower() == "function":
        inside |= IN_CSS_FUNCTION
    return AtRule(name, value, p.block(inside), start, end)


def _extend_rule(p: Parser, start: int) -> Statement:
    if not p.context & (IN_STYLE_RULE | IN_MIXIN | IN_CONTENT):
        raise p.error("@extend belongs inside a style rule.", start, p.pos)
    p.skip_whitespace()
    selector = selector_text(p, comma_continues=False)
    is_optional = p.scan("!")
    if is_optional:
        p.expect_word("optional")
    end = p.pos
    p.skip_inline()
    p.end_statement("@extend")
    return ExtendRule(selector, is_optional, start, end)


def _at_root_rule(p: Parser, start: int) -> Statement:
    end = p.pos
    p.skip_inline()
    query: Interpolation | None = None
    if p.at("("):
        query = _at_root_query(p)
        end = query.end
        p.skip_inline()
    elif not p.at_block() and not (p.indented and p.at_statement_end()):
        first, outer = p.pos, p.context
        p.context |= IN_BLOCK
        children = [style_rule(p, selector_text(p))]
        p.context = outer
        return QueryRule("at-root", None, p.block_since(first, children), start, end)
    return QueryRule("at-root", query, p.block(p.context), start, end)


def _at_root_query(p: Parser) -> Interpolation:
    start = p.pos
    p.pos += 1
    builder = TextBuilder()
    builder.write("(")
    builder.add(p.expression(MULTILINE))
    if p.scan(":"):
        builder.write(": ")
        builder.add(p.expression(MULTILINE))
    p.expect(")")
    builder.write(")")
    return builder.finish(start, p.pos)


def _moz_document_rule(p: Parser, name: Interpolation, start: int) -> Statement:
    """Its functions take URLs without quotes, in which `//` starts no comment."""
    p.skip_inline()
    first = p.pos
    builder = TextBuilder()
    is_deprecated = False
    while True:
        matcher = p.pos
        if p.at("#{"):
            builder.add(interpolation(p))
        else:
            _document_matcher(p, builder)
        # Firefox still honours an empty prefix, which stylesheets use to single it out.
        written = "".join(p.text[matcher : p.pos].split())
        if written not in ("url-prefix()", 'url-prefix("")', "url-prefix('')"):
            is_deprecated = True
        end = p.pos
        p.skip_inline()
        if not p.scan(","):
            break
        comma = p.pos - 1
        p.skip_inline()
        builder.write(p.text[comma : p.pos])
    block = p.block(p.context)
    if is_deprecated:
        message = "@-moz-document is deprecated: Firefox has dropped it, and Sass will too."
        p.warn("moz-document", message, start, end)
    return AtRule(name, builder.finish(first, end), block, start, end)


def _document_matcher(p: Parser, builder: TextBuilder) -> None:
    start = p.pos
    name = p.identifier()
    if name not in ("url", "url-prefix", "domain", "regexp"):
        message = "@-moz-document takes url(), url-prefix(), domain() or regexp()."
        raise p.error(message, start, p.pos)
    url = unquoted_url(p, name) if name != "regexp" and p.at("(") else None
    if url is not None:
        builder.extend(url)
        return
    p.expect("(")
    p.skip_whitespace()
    if not p.at('"') and not p.at("'"):
        raise p.expected("a quoted string")
    builder.write(name + "(")
    copy_string(p, builder)
    p.expect(")")
    builder.write(")")
