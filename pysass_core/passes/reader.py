"""Reads CSS into our tree as a browser does, by CSS Syntax Level 3.

It finds where each rule and declaration begins and ends, and keeps their text. What a selector or
value means is left to the browser, so no CSS is an error. What is open at the end of the file is
closed. A part that is too broken to print again, which a browser would skip too, is left out.
"""

from __future__ import annotations

import re
from typing import Final, NamedTuple

from pysass_core.css.media import parse_media_queries
from pysass_core.css.tree import (
    CssAtRule,
    CssBareRule,
    CssComment,
    CssDeclaration,
    CssImport,
    CssMedia,
    CssNode,
    CssParent,
    CssPlainRule,
    CssSupports,
)
from pysass_core.passes.tokens import BARE_URL, ESCAPE, STRING, decode
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import SourceFile, Span
from pysass_core.source.limits import MAX_NESTING
from pysass_core.values.style import Style

_FLAGS: Final = re.VERBOSE | re.IGNORECASE | re.DOTALL | re.ASCII
_NAME: Final = rf"(?:[\w-]|[^\0-\x7f]|{ESCAPE})"
_COMMENT: Final = r"/\*.*?(?:\*/|\Z)"
_TOKEN: Final = re.compile(
    rf"""(?P<comment>{_COMMENT})
    | (?P<string>(?P<quote>["'])(?:(?!(?P=quote))[^\\\n\r\f]|\\\r\n|{ESCAPE})*)(?P<end>(?P=quote))?
    | (?P<url>url\(\s*{BARE_URL}\s*)(?:\)|\Z)
    | (?P<bad>url\((?!\s*["'])(?:[^)\\]|\\.?)*\)?)
    | (?P<space>\s+)
    | [\#@]?{_NAME}+
    | .""",
    _FLAGS,
)
_GAP: Final = re.compile(rf"\s+|{_COMMENT}", _FLAGS)
_AT_KEYWORD: Final = re.compile(rf"@({_NAME}+)", _FLAGS)
# The star and its kin are the hacks for Internet Explorer, which other browsers skip.
_PROPERTY: Final = re.compile(rf"([*#.+$]?{_NAME}+)(?:\s|/\*(?:[^*]|\*(?!/))*\*/)*:", _FLAGS)
_IMPORT: Final = re.compile(rf"({STRING}|url\(\s*(?:{STRING}|{BARE_URL})\s*\))\s*(.*)", _FLAGS)
_CLOSERS: Final = {"(": ")", "[": "]", "{": "}"}
# Stands for a broken string or URL, or a stray `}`. It is just as invalid, and ends no block.
_BAD_TOKEN: Final = "^url(bad token)"
# Outside a style rule these hold only rules, so a `;` there ends nothing.
_GROUPS: Final = re.compile(r"(?i)media|supports|layer|container|(-\w+-)?(keyframes|document)")


def read_css(file: SourceFile, style: Style) -> list[CssNode]:
    """`style` decides how much white space the selectors and values keep."""
    return _CssReader(file, style).block(0, in_rule=False, only_rules=True)


def read_part(css: str, style: Style, span: Span | None) -> list[CssNode]:
    """Declarations or rules that a program made, so nothing may be broken. Raises `ValueError`.

    They are to stand for `span`. Without one, their own text is their source.
    """
    reader = _CssReader(SourceFile(css, "css"), style, span)
    nodes = reader.block(0, in_rule=True, only_rules=False)
    if reader.has_recovered:
        raise ValueError(f"{css[:200]!r} is not well-formed CSS.")
    return nodes


class _Tokens(NamedTuple):
    """The tokens up to a `{`, `;` or `}`, which is the `stop`. That is "" at the file's end."""

    tokens: list[str]
    stop: str
    is_broken: bool


class _CssReader:
    """A reader of one text. It `has_recovered` once it has skipped or closed something."""

    def __init__(self, file: SourceFile, style: Style, span: Span | None = None) -> None:
        self.has_recovered = False
        self._given_span = span
        self._file = file
        self._text = file.text
        self._compressed = style.compressed
        self._position = 0

    def block(self, depth: int, *, in_rule: bool, only_rules: bool) -> list[CssNode]:
        """The nodes up to the end of the block, or at depth 0 of the file.

        `in_rule` says that a style rule lies around it. With `only_rules`, it has no declarations.
        """
        text = self._text
        nodes: list[CssNode] = []
        if depth > MAX_NESTING:
            message = f"This CSS is nested more than {MAX_NESTING} deep."
            raise self._file.error(message, self._position - 1, self._position)
        while (start := self._position) < len(text):
            if gap := _GAP.match(text, start):
                self._position = gap.end()
                if text[start] == "/":
                    nodes.append(CssComment(self._comment(gap.group()), self._span(start)))
            elif text[start] == "}" and depth:
                self._position += 1
                return nodes
            elif text[start] == ";" and not only_rules:
                self._position += 1
            elif not depth and text.startswith(("<!--", "-->"), start):
                self._position += 4 if text[start] == "<" else 3
            elif keyword := _AT_KEYWORD.match(text, start):
                nodes += self._at_rule(keyword, depth, in_rule)
            elif only_rules:
                nodes += self._style_rule(depth, "{")
            else:
                declaration = self._declaration()
                nodes += self._style_rule(depth, "{;") if declaration is None else declaration
        self.has_recovered |= depth > 0
        return nodes

    def _at_rule(self, keyword: re.Match[str], depth: int, in_rule: bool) -> list[CssNode]:
        name, self._position = keyword[1], keyword.end()
        run = self._read_until("{;}" if depth else "{;")
        value = self._tidied(run.tokens, ",")
        if run.stop != "{":
            span = self._span(keyword.start())
            self._position += run.stop == ";"
            if run.is_broken or name.lower() == "charset":
                return []
            url = _IMPORT.fullmatch(value) if name.lower() == "import" else None
            return [
                CssImport(url[1], url[2], span) if url else CssBareRule(name, value or None, span)
            ]
        self._position += 1
        only_rules = not in_rule and _GROUPS.fullmatch(name) is not None
        children = self.block(depth + 1, in_rule=in_rule, only_rules=only_rules)
        rule = at_rule(name, value, self._span(keyword.start()))
        rule.children, rule.ends_group = children, True
        return [rule]

    def _style_rule(self, depth: int, stops: str) -> list[CssNode]:
        start = self._position
        run = self._read_until(stops + "}" if depth else stops)
        if run.stop != "{":
            self.has_recovered = True
            return []
        self._position += 1
        children = self.block(depth + 1, in_rule=True, only_rules=False)
        rule = CssPlainRule(self._tidied(run.tokens, ",>+~"), self._span(start))
        rule.children, rule.ends_group = children, True
        is_broken = run.is_broken or ";" in run.tokens or not rule.selector
        self.has_recovered |= is_broken
        return [] if is_broken else [rule]

    def _declaration(self) -> list[CssNode] | None:
        """None, with nothing read, if a rule starts here, as in `a:hover {`."""
        start = self._position
        name = _PROPERTY.match(self._text, start)
        if name is None:
            return None
        self._position = name.end()
        is_custom = decode(name[1]).startswith("--")
        run = self._read_until(";}" if is_custom else "{;}")
        if run.stop == "{":
            self._position = start
            return None
        if run.is_broken:
            return []
        if is_custom:  # scripts can see its white space
            value = re.sub(r"\r\n?|\f", "\n", "".join(run.tokens))
            value = value[: len(value) - len(run.tokens[-1])] if _ends_line(run.tokens) else value
        else:
            value = self._tidied(run.tokens, ",!")
        return [CssDeclaration(name[1], value, is_custom, self._span(start))]

    def _read_until(self, stops: str) -> _Tokens:
        """Reads up to one of `stops` that is in no brackets, and leaves that unread."""
        tokens: list[str] = []
        closers: list[str] = []
        is_broken = False
        for token in _TOKEN.finditer(self._text, self._position):
            text = token.group()
            if not closers and len(text) == 1 and text in stops:
                self._position = token.start()
                self.has_recovered |= is_broken
                return _Tokens(tokens, text, is_broken)
            if text in _CLOSERS:
                closers.append(_CLOSERS[text])
            elif closers and text == closers[-1]:
                closers.pop()
            elif token["string"] and not token["end"] and token.end() < len(self._text):
                text, is_broken = _BAD_TOKEN, True
            elif token["string"]:
                self.has_recovered |= not token["end"]
                text = _on_one_line(token["string"]) + token["quote"]
            elif token["url"]:
                self.has_recovered |= text == token["url"]
                text = token["url"] + ")"
            elif token["comment"]:
                text = self._comment(text)
            elif text == "\\":  # it escapes nothing here, but would before what we write next
                text = "^"
            elif token["bad"] or (text == "}" and not closers):
                text, is_broken = _BAD_TOKEN, True
            tokens.append(text)
        self._position = len(self._text)
        self.has_recovered |= is_broken or bool(closers)
        return _Tokens(tokens + closers[::-1], "", is_broken)

    def _tidied(self, tokens: list[str], tight: str) -> str:
        """The text with single spaces. Compressed, it has none around the marks in `tight`."""
        kept: list[str] = []
        gap = ""
        depth = 0
        for token in tokens:
            if token[0] in " \t\n\r\f":
                gap = " "
            elif self._compressed and token.startswith("/*") and not _is_directive(token):
                gap = gap or "/**/"  # it may be all that parts two words
            else:
                marks = "," if depth else tight  # in `calc(1 + 2)` the spaces count
                is_tight = self._compressed and kept and (token in marks or kept[-1] in marks)
                kept += [gap, token] if kept and not is_tight else [token]
                depth += (token in "([") - (token in ")]")
                gap = ""
        return "".join(kept)

    def _comment(self, text: str) -> str:
        is_open = len(text) < 4 or not text.endswith("*/")
        self.has_recovered |= is_open
        return re.sub(r"\r\n?|\f", "\n", text) + ("*/" if is_open else "")

    def _span(self, start: int) -> Span:
        return self._given_span or Span(self._file, start, self._position)


def at_rule(name: str, value: str, span: Span) -> CssParent:
    """An at-rule with an empty block, of the class that the compiler would have made."""
    if name == "supports" and value:
        return CssSupports(value, span)
    if name == "media" and "\\" not in value:
        try:
            return CssMedia(parse_media_queries(value), span)
        except ScriptError:
            pass  # a browser still reads the other queries of the list
    return CssAtRule(name, value or None, span)


def _is_directive(comment: str) -> bool:
    """A licence, or a word to a later tool, as in `float: left /* rtl:ignore */`."""
    return re.match(r"/\*(?:!|\s*[\w-]+:)", comment) is not None


def _ends_line(tokens: list[str]) -> bool:
    return bool(tokens) and tokens[-1].isspace() and "\n" in tokens[-1]


def _on_one_line(string: str) -> str:
    """A backslash before a line break stands for nothing, but may be what ends an escape."""
    return re.sub(
        r"\\([0-9a-fA-F]{1,6})(?:\r\n|\s|(?=\\[\n\r\f]))|(\\(?:\r\n|[\n\r\f]))|\\.",
        lambda escape: f"\\{escape[1]} " if escape[1] else "" if escape[2] else escape[0],
        string,
        flags=re.ASCII,
    )
