"""The rules that load other stylesheets: `@use`, `@forward` and `@import`."""

from __future__ import annotations

from pysass_core.syntax.identifiers import default_namespace, is_private
from pysass_core.syntax.parsing.calls import arguments, variable_name
from pysass_core.syntax.parsing.interpolation import at_interpolated_identifier, quoted_string
from pysass_core.syntax.parsing.raw_text import unquoted_url
from pysass_core.syntax.parsing.scanner import IN_CONTROL, IN_MIXIN, ITEM
from pysass_core.syntax.tree.expressions import InterpolatedCall, Interpolation
from pysass_core.syntax.tree.statements import (
    Assignment,
    ForwardRule,
    PlainImportRule,
    SassImport,
    Statement,
    UseRule,
)
from pysass_core.values.string import quoted_css

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser

_IMPORT_WARNING: Final = (
    "@import of a Sass file is deprecated. Load it with @use, or pass it on with @forward."
)


def use_rule(p: Parser, start: int) -> Statement:
    url = _module_url(p, "use", start)
    end = p.pos
    p.skip_inline()
    if p.padded[p.pos] != ";" and p.scan_word("as"):
        p.skip_whitespace()
        namespace = "" if p.scan("*") else p.identifier('a namespace or "*"')
        end = p.pos
        p.skip_inline()
    else:
        namespace = default_namespace(url)
        if not namespace:
            message = "This URL does not end in a name that can be a namespace. Add: as <name>"
            raise p.error(message, start, end)
    configuration = _configuration(p, allows_default=False)
    return UseRule(url, namespace, configuration, start, _end_rule(p, "use", start))


def forward_rule(p: Parser, start: int) -> Statement:
    url = _module_url(p, "forward", start)
    p.skip_inline()
    prefix = ""
    if p.scan_word("as"):
        p.skip_whitespace()
        prefix = p.identifier("a prefix").replace("_", "-")
        p.expect("*")
        p.skip_inline()
    shows = p.scan_word("show")
    names = _member_names(p) if shows or p.scan_word("hide") else []
    configuration = _configuration(p, allows_default=True)
    end = _end_rule(p, "forward", start)
    return ForwardRule(url, prefix, shows, names, configuration, start, end)


def _module_url(p: Parser, rule: str, start: int) -> str:
    if p.context:
        raise p.error(f"@{rule} belongs at the top of the file, outside any block.", start, p.pos)
    p.skip_whitespace()
    return p.string()


def _end_rule(p: Parser, rule: str, start: int) -> int:
    end = p.pos
    p.skip_inline()
    if not p.modules_allowed:
        message = f"@{rule} must come before all rules but variables, @use and @forward."
        raise p.error(message, start, end)
    p.end_statement("@" + rule)
    return end


def _member_names(p: Parser) -> list[str]:
    names: list[str] = []
    while not names or p.scan(","):
        p.skip_whitespace()
        sigil = "$" if p.scan("$") else ""
        names.append(sigil + p.identifier("a variable, mixin or function").replace("_", "-"))
        p.skip_inline()
    return names


def _configuration(p: Parser, allows_default: bool) -> list[Assignment]:
    if p.padded[p.pos] == ";" or not p.scan_word("with"):
        return []
    p.skip_whitespace()
    p.expect("(")
    p.skip_whitespace()
    variables: dict[str, Assignment] = {}
    while not variables or p.at("$"):
        variable = _configured_variable(p, allows_default)
        if variable.name in variables:
            raise p.error(
                f"Remove one of the two values for ${variable.name}.", variable.start, variable.end
            )
        variables[variable.name] = variable
        if not p.scan(","):
            break
        p.skip_whitespace()
    p.expect(")")
    return list(variables.values())


def _configured_variable(p: Parser, allows_default: bool) -> Assignment:
    start = p.pos
    name = variable_name(p)
    if is_private(name):
        message = (
            "Configuring a private variable is deprecated. "
            'Give it a name that does not start with "-" or "_".'
        )
        p.warn("with-private", message, start, p.pos)
    p.skip_whitespace()
    p.expect(":")
    value = p.expression(ITEM)
    result = Assignment("", name, value, False, False, start, value.end)
    flag = p.pos
    if allows_default and p.scan("!"):
        if p.identifier('"default"') != "default":
            raise p.error("The only flag allowed here is !default.", flag, p.pos)
        result.is_default, result.end = True, p.pos
        p.skip_whitespace()
    return result


def import_rule(p: Parser, start: int, into: list[Statement]) -> None:
    while True:
        p.skip_inline()
        rule = _import_argument(p)
        if isinstance(rule, SassImport):
            if p.context & (IN_MIXIN | IN_CONTROL):
                message = "A Sass file cannot be imported inside a mixin, @if or a loop."
                raise p.error(message, start, rule.end)
            p.last_definition = start
            p.warn("import", _IMPORT_WARNING, rule.start, rule.end)
        into.append(rule)
        p.skip_inline()
        if p.plain or not p.scan(","):
            break
    p.end_statement("@import")


def _import_argument(p: Parser) -> Statement:
    start = p.pos
    if p.text[start : start + 4].lower() == "url(":
        return _css_import(p, _url_function(p))
    if p.indented and not p.at('"') and not p.at("'"):
        return _unquoted_import(p)
    if p.plain and p.peek() in ('"', "'"):
        quoted_string(p)  # refuses `#{}`, which is only text in the URL of a Sass `@import`
        p.pos = start
    url = p.string()
    end = p.pos
    p.skip_inline()
    if p.plain or _at_modifiers(p):
        written = quoted_css(url) if p.plain else p.text[start:end]
        return _css_import(p, Interpolation([written], [], start, end))
    return _bare_import(p, url, p.text[start:end], start, end)


def _bare_import(p: Parser, url: str, written: str, start: int, end: int) -> Statement:
    """An import of a string with no modifiers."""
    if not is_css_url(url):
        return SassImport(url, start, end)
    if p.quirks is not None:
        written = p.quirks.css_import(p, url, written)
    return PlainImportRule(Interpolation([written], [], start, end), None, start, end, url)


def _url_function(p: Parser) -> Interpolation:
    start = p.pos
    p.pos += len("url")
    url = unquoted_url(p, "url")
    if url is not None:
        return url
    name = Interpolation(["url"], [], start, p.pos)
    call = InterpolatedCall(name, arguments(p, ITEM), start, p.pos)
    return Interpolation(["", ""], [call], start, p.pos)


def _unquoted_import(p: Parser) -> Statement:
    start = p.pos
    while p.peek() not in ("", ",", ";", "\n"):
        p.pos += 1
    url = p.text[start : p.pos].rstrip(" \t")
    if not url:
        p.end_statement("@import")
        raise p.expected("a URL")
    return _bare_import(p, url, quoted_css(url), start, p.pos)


def is_css_url(url: str) -> bool:
    return len(url) >= 5 and (url.endswith(".css") or url.startswith(("//", "http://", "https://")))


def _at_modifiers(p: Parser) -> bool:
    return p.at("(") or at_interpolated_identifier(p)


def _css_import(p: Parser, url: Interpolation) -> Statement:
    p.skip_inline()
    if not _at_modifiers(p):
        return PlainImportRule(url, None, url.start, url.end)
    from pysass_core.syntax.parsing.queries import import_modifiers

    return PlainImportRule(url, import_modifiers(p), url.start, p.pos)
