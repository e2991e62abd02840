"""The text that LibSass accepts and Sass does not, and the text that it copies unread."""

from __future__ import annotations

from pysass_core.source.fixes import TEXT, Fix
from pysass_core.source.patterns import regex
from pysass_core.syntax.identifiers import escape_at
from pysass_core.syntax.parsing.interpolation import TextBuilder, string_expression
from pysass_core.syntax.parsing.operations import LONE_EQUALS
from pysass_core.syntax.parsing.parser import Parser, Quirks
from pysass_core.syntax.parsing.raw_text import value_text
from pysass_core.syntax.parsing.scanner import IN_FUNCTION, MULTILINE, TAKES_DECLARATIONS, Fault
from pysass_core.syntax.tree.expressions import Expression, Interpolation, Literal
from pysass_core.syntax.tree.statements import Declaration, Statement
from pysass_core.values.color.model import Color, color_from_hex
from pysass_core.values.string import String

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_TOKEN: Final = r"""(?:
    (?!(?:null|not|and|or)(?![-\w]))-{0,2}[a-zA-Z_][-\w]*
  | [-+]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:e-?[0-9]+)?(?:%|[a-zA-Z]*)
  | \#(?:[0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})
  | "(?:[^"\\\#\n]|\\.|\#(?!\{))*" | '(?:[^'\\\#\n]|\\.|\#(?!\{))*'
  | !important
)"""
# A value with nothing to compute, such as `1.428571429 "\f101", #FFF`. It may not match in two
# ways, or a long list that fails at its end would be tried in every combination.
_STATIC_VALUE: Final = regex(rf"(?x)\s*({_TOKEN}(?:(?:\s*[,/]\s*|\s+){_TOKEN})*)(?=\s*[;}}])").match
_CONSTANT_MATH: Final = r"calc\((?:[-+*/() \t\n]|calc\(|infinity|pi|[0-9.](?:[a-z]*(?![a-z])|%))*\)"
# Outside `#{}`: a variable, a module's member, or a function that is not one of CSS's.
_SCRIPT: Final = (
    r"\$|(?<![-\w.])(?!(?:-\w+-)?(?:calc|var|env|constant|attr|min|max|clamp)\()[\w.][-\w.]*\("
)


class _LibSassQuirks(Quirks):
    """LibSass's answers to the parser's hooks."""

    def declared_value(self, p: Parser) -> Expression | None:
        """LibSass copies a static value: no digit is rounded, and no colour is shortened."""
        if p.indented:
            match, offset = _STATIC_VALUE(_rest_of_line(p) + ";"), p.pos
        else:
            match, offset = _STATIC_VALUE(p.text, p.pos), 0
        if match is None:
            return None
        p.pos = offset + match.end()
        text = match.group(1)
        if "\n" in text:
            text = " ".join([line.strip() for line in text.split("\n")])
        value = Literal(String(text, False), offset + match.start(1), p.pos)
        p.skip_inline()
        return value

    def operand(self, p: Parser) -> Expression | None:
        if p.at("calc("):
            return _calc_as_text(p)
        return _hex_with_alpha(p) if p.at("#") else None

    def escape(self, p: Parser) -> str:
        """LibSass keeps an escape as it is written, and takes no white space with it.

        That matters for icon codes, which stay ASCII, and for the hacks for Internet Explorer.
        """
        code, end = escape_at(p.text, p.pos)
        if code > 0x7F:
            written = p.text[p.pos : end].rstrip(" \t\n\r\f")
            p.pos += len(written)
            return written
        hack = p.text[p.pos : p.pos + 2]
        if hack not in ("\\9", "\\0") or p.padded[p.pos + 2] in "0123456789abcdefABCDEF":
            return ""
        p.pos += 2
        if p.indented and p.at("\n"):
            message = f'In Sass, {hack} takes the line break with it. Write a ";" after it.'
            _deprecate(p, message, p.pos - 2, p.pos, hack + ";")
        return hack

    def colon_statement(self, p: Parser) -> Statement | None:
        """`:color red`, the first spelling of a declaration."""
        start = p.pos
        match = regex(r":([-a-z]+)[ \t]+(?=[^\s,/])").match(p.text, start)
        if match is None or not p.context & TAKES_DECLARATIONS or p.context & IN_FUNCTION:
            return None
        line = _rest_of_line(p)
        if line.rstrip().endswith(",") or _opens_block(p, start + len(line)):
            return None
        name = Interpolation([match.group(1)], [], start + 1, match.end(1))
        p.pos = match.end()
        value = p.expression()
        p.end_statement("the declaration")
        message = f"In Sass, this is a selector. Write {match.group(1)}: with the colon last."
        _deprecate(p, message, start, name.end, match.group(1) + ":")
        return Declaration(name, value, None, False, start, value.end)

    def ends_selector(self, p: Parser) -> bool:
        if not _opens_block(p, p.pos):
            return False
        comma = p.text.rfind(",", 0, p.pos)
        message = "In Sass, this comma makes the next line part of the selector. Remove it."
        _deprecate(p, message, comma, comma + 1, "")
        return True

    def css_import(self, p: Parser, url: str, written: str) -> str:
        """`"a.css"` becomes `url(a.css)`, where it needs no quotes and names no host."""
        return written if regex(r"""//|[\s"'()\\]""").search(url) else f"url({url})"

    def lone_equals(self, p: Parser) -> str:
        message = (
            'A lone "=" does not compare: it makes a string, which is always true. Write "==".'
        )
        _deprecate(p, message, p.pos - 1, p.pos, "==")
        return LONE_EQUALS

    def take_back(self, p: Parser) -> None:
        """`a:not([b="c"])` is first tried as a declaration. A `#{}` is never read a second time."""
        warnings = p.warnings
        while warnings and warnings[-1].id == "libsass-syntax" and warnings[-1].start >= p.pos:
            at = warnings[-1].start
            if any(start < at < end for start, end in p.already_read_ends.items()):
                return
            warnings.pop()

    def missing(self, p: Parser, text: str, at: int) -> None:
        what = "a space" if text == " " else f'a "{text}"'
        _deprecate(p, f"Sass needs {what} here. Add one.", at, at, text)


def _deprecate(p: Parser, message: str, start: int, end: int, replacement: str) -> None:
    p.warn("libsass-syntax", message, start, end, Fix(TEXT, always=[replacement]))


def _rest_of_line(p: Parser) -> str:
    end = p.text.find("\n", p.pos)
    return p.text[p.pos : len(p.text) if end < 0 else end]


def _opens_block(p: Parser, line_end: int) -> bool:
    """Whether the next line that is not blank is indented under the current statement."""
    match = regex(r"\s*\n([ \t]*)\S").match(p.text, line_end)
    return match is not None and len(match.group(1)) > p.indentation()


def _calc_as_text(p: Parser) -> Expression | None:
    """To LibSass, `calc()` is text. One that holds SassScript was broken there, so it is computed.

    One of plain numbers is parsed too, since Sass may compute with it: see `arithmetic.py`.
    """
    checkpoint, start = p.checkpoint(), p.pos
    text = TextBuilder()
    text.write("calc(")
    p.pos += len("calc(")
    try:
        inside = value_text(p, MULTILINE)
        p.expect(")")
    except Fault as fault:
        p.recover(fault, checkpoint)
        return None
    is_script = regex(_SCRIPT).search(" ".join(inside.texts)) is not None
    if is_script or (not inside.expressions and is_constant_math(p.text[start : p.pos])):
        p.rewind(checkpoint)
        return None
    text.extend(inside)
    text.write(")")
    return string_expression(text.finish(start, p.pos), quoted=False)


def is_constant_math(text: str) -> bool:
    return regex(_CONSTANT_MATH).fullmatch(text) is not None


def _hex_with_alpha(p: Parser) -> Expression | None:
    """Sass rewrites `#0008` as `rgba()`; LibSass keeps the spelling."""
    match = regex(r"#(?:[0-9a-fA-F]{4}){1,2}(?![-\w\\#])").match(p.text, p.pos)
    if match is None:
        return None
    color = color_from_hex(match.group())
    assert isinstance(color, Color)
    color.spelling = match.group()
    p.pos = match.end()
    return Literal(color, match.start(), p.pos)


QUIRKS: Final = _LibSassQuirks()
