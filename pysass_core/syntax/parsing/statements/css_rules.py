"""Style rules, and the at-rules that shape the CSS: `@media`, `@extend`, unknown ones."""

from __future__ import annotations

from pysass_core.syntax.parsing.interpolation import (
    TextBuilder,
    copy_string,
    interpolation,
    plain_text,
)
from pysass_core.syntax.parsing.modes import (
    IN_BLOCK,
    IN_CONTENT,
    IN_CSS_FUNCTION,
    IN_MIXIN,
    IN_STYLE_RULE,
    IN_UNKNOWN_RULE,
    MULTILINE,
    UNTIL_BRACE,
)
from pysass_core.syntax.parsing.raw_text import selector_text, unquoted_url, value_text
from pysass_core.syntax.tree.expressions import Interpolation
from pysass_core.syntax.tree.statements import (
    AtRule,
    ExtendRule,
    QueryRule,
    Statement,
    StyleRule,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.syntax.parsing.parser import Parser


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
        from pysass_core.syntax.parsing.statements.queries import media_query_list, supports_query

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
