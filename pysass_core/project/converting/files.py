"""A stylesheet as the conversion sees it: a row of top-level statements, each with its lines."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from pysass_core.project.building.entries import shown
from pysass_core.project.converting.mentions import (
    CONTROL_RULES,
    Mention,
    MentionFinder,
    blocks_of,
    computed_lookup,
)
from pysass_core.project.fixing.edits import Edit
from pysass_core.project.fixing.rewrite import end_of_heading
from pysass_core.project.fixing.syntax_index import SyntaxIndex
from pysass_core.syntax.identifiers import default_namespace
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s

_IMPORT_KEYWORD = re.compile(r"@import(?:\s|/\*.*?\*/|//[^\n]*)*", re.DOTALL)
_CHARSET = re.compile(r"""^@charset[ \t]*["'].*""", re.MULTILINE)
_TERMINATOR = re.compile(r"(?:[ \t]*;)?")
_BANNER = re.compile(r"(?://(?!/[^/]).*\n)+")
# A comment is the group. The other forms only pass over a `//` in a string or a URL.
_COMMENT = re.compile(
    r"""(//[^\n]*|/\*.*?\*/)|\\.|"[^"\n]*"|'[^'\n]*'|(?i:url)\([^)"']*""", re.DOTALL
)
LOAD_RULES = (s.UseRule, s.ForwardRule)


@dataclass(eq=False)
class Part:
    """A top-level statement, or a `@charset`, which has no `node`.

    From `start` to `end` are its lines, with the silent comments straight above it. `steps` are
    what it names and imports when it runs, and `body` what it names when it is called.
    """

    node: s.Statement | None
    start: int
    end: int = 0
    steps: list[Mention | Import] = field(default_factory=list)
    body: list[Mention] = field(default_factory=list)

    def mentions(self) -> list[Mention]:
        return [step for step in self.steps if isinstance(step, Mention)] + self.body

    def writes(self, key: str) -> bool:
        """Whether the statement itself declares or assigns a global name."""
        return any(isinstance(m, Mention) and m.key == key and m.is_write() for m in self.steps)

    def site(self) -> Import | None:
        """The import that this statement is, if it is one."""
        step = self.steps[0] if isinstance(self.node, s.SassImport) else None
        return step if isinstance(step, Import) else None

    def may_precede_use(self) -> bool:
        return self.node is None or isinstance(self.node, (s.Assignment, s.Comment, *LOAD_RULES))


@dataclass(eq=False)
class Import:
    """One URL in an `@import` of Sass, at the top level or nested in `part` among `locals`."""

    file: File
    part: Part
    node: s.SassImport
    locals: set[str]

    def is_nested(self) -> bool:
        return self.part.node is not self.node

    def span(self) -> tuple[int, int]:
        """The offsets of the whole rule, with its semicolon, if it has no other URL."""
        terminator = _TERMINATOR.match(self.file.text, self.node.end)
        assert terminator is not None
        return self.file.keyword_before(self.node), terminator.end()


class File:
    """One text of one stylesheet. `real` is its real path, or the URL that an importer gave it.

    It `is_own` if it may be rewritten, and `is_new` if this conversion has made it.
    """

    def __init__(self, sheet: s.Stylesheet, real: str, *, is_own: bool, is_new: bool) -> None:
        self.path = sheet.file.path or real
        self.real = real
        self.is_own = is_own
        self.is_new = is_new
        self.syntax = SyntaxIndex(sheet)
        self.text = sheet.file.text
        self.is_indented = sheet.file.syntax == "indented"
        self.terminator = "" if self.is_indented else ";"
        self.load_rules = [child for child in sheet.children if isinstance(child, LOAD_RULES)]
        self.imports: list[Import] = []
        self.parts = self._cut(sheet.children)
        self.part_at = {part.node.start: part for part in self.parts if part.node is not None}

    def __str__(self) -> str:
        return shown(self.path)

    def mentions(self) -> list[Mention]:
        return [mention for part in self.parts for mention in part.mentions()]

    def add_lookup(self, start: int, name: str) -> None:
        """Learns from a run what name a call such as `meta.get-function($name)` was given."""
        call = next((call for at, call in self.syntax.calls.items() if at[0] == start), None)
        mention = computed_lookup(call, name) if isinstance(call, e.FunctionCall) else None
        if mention is not None and not any(
            m.node is call and m.key == mention.key for m in self.mentions()
        ):
            part = next(part for part in reversed(self.parts) if part.start <= start)
            if isinstance(part.node, s.CallableRule):
                part.body.append(mention)
            else:
                part.steps.insert(0, mention)

    def _cut(self, statements: list[s.Statement]) -> list[Part]:
        finder, parts, previous_end = MentionFinder(self.syntax), [], 0
        for node in [*statements, None]:
            start = len(self.text) if node is None else self.keyword_before(node)
            charsets = _CHARSET.finditer(self.text, previous_end, start)
            parts += [Part(None, match.start()) for match in charsets]
            if node is not None:
                parts.append(self._part(node, self._with_comments(start, previous_end), finder))
                previous_end = max([node.end, *(block.end for block in blocks_of(node))])
                previous_end = len(self.text[:previous_end].rstrip())
        for part, end in zip(parts, [*(p.start for p in parts[1:]), len(self.text)], strict=False):
            part.end = self._before_trailing_comments(
                part.node.end if part.node else part.start, end
            )
        return parts

    def _part(self, node: s.Statement, start: int, finder: MentionFinder) -> Part:
        part = Part(node, start)
        for found in finder.in_statement(node):
            if isinstance(found, Mention):
                part.steps.append(found)
            else:
                self.imports.append(Import(self, part, found.node, found.locals))
                part.steps.append(self.imports[-1])
        if isinstance(node, s.CallableRule):
            part.body = finder.in_body(node)
        return part

    def _with_comments(self, start: int, limit: int) -> int:
        """Moves an offset back to the start of its line, and over the comments straight above."""
        text = self.text
        if text[self.line_start(start) : start].strip():
            return start
        start = self.line_start(start)
        while start > limit and text.startswith("//", above := self.line_start(start - 1)):
            if above < limit:
                break
            start = above
        return start

    def _before_trailing_comments(self, limit: int, end: int) -> int:
        """Moves an offset back over blank lines and lines that are silent comments."""
        while (above := self.line_start(end - 1)) > limit:
            if self.text[above:end].strip() and not self.text.startswith("//", above):
                break
            end = above
        return end

    def keyword_before(self, node: s.Statement) -> int:
        """Where a statement starts. For the first URL of an `@import`, that is at the keyword."""
        if isinstance(node, s.SassImport | s.PlainImportRule):
            keyword = self.text.rfind("@import", 0, node.start)
            if keyword >= 0 and _IMPORT_KEYWORD.fullmatch(self.text, keyword, node.start):
                return keyword
        return node.start

    def line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, max(offset, 0)) + 1

    def lines_of(self, part: Part) -> str:
        return self.text[part.start : part.end].rstrip() + "\n"

    def comments(self, start: int, end: int) -> list[str]:
        return [comment for comment in _COMMENT.findall(self.text, start, end) if comment]

    def starts_line(self, site: Import) -> bool:
        start = site.span()[0]
        return not self.text[self.line_start(start) : start].strip()

    def indent_at(self, offset: int) -> str:
        line = self.text[self.line_start(offset) : offset]
        return line[: len(line) - len(line.lstrip())]

    def top(self) -> int:
        """Where a new `@use` rule goes: after those that open the file, or after its heading."""
        top = end_of_heading(self.syntax)[0]
        for part in self.parts:
            if isinstance(part.node, LOAD_RULES):
                top = max(top, part.end)
            elif part.mentions() or not part.may_precede_use():
                break
        banner = _BANNER.match(self.text, top)
        is_banner = banner is not None and re.search(r"([^\w\s])\1{4}", banner[0])
        return banner.end() if banner and is_banner and not self.text[:top].strip() else top

    def insertion(self, offset: int, lines: str) -> Edit:
        """An edit that adds whole lines."""
        starts_line = offset == 0 or self.text[offset - 1] == "\n"
        return Edit(offset, offset, [lines if starts_line else "\n" + lines])

    def rules_at(
        self, offset: int, rules: list[str], includes: Sequence[str] = (), *, adjoins: bool = False
    ) -> Edit:
        """An edit that adds rules, and a blank line unless the last `adjoins` another `@use`."""
        blocks = ["".join(f"{line}{self.terminator}\n" for line in b) for b in (rules, includes)]
        text, is_top = "\n".join(filter(None, blocks)), offset == self.top()
        above = self.text[self.line_start(offset - 1) : offset].strip()
        below = self.text[offset : offset + len("@forward")]
        if is_top and (above.startswith("//") or above.endswith("*/")):
            text = "\n" + text
        is_load = adjoins or below.startswith(("@use", "@forward"))
        return self.insertion(offset, text if is_load or below[:1] in "\n" else text + "\n")

    def removal(self, start: int, end: int) -> Edit:
        """An edit that takes text away, with its line if nothing else is on it."""
        text, line_start = self.text, self.line_start(start)
        rest = re.compile(r"[ \t]*(\n|\Z)?").match(text, end)
        assert rest is not None
        if not text[line_start:start].strip() and (text[end - 1] == "\n" or rest[1] is not None):
            start, end = line_start, end if text[end - 1] == "\n" else rest.end()
            if text.startswith("\n", end) and (start == 0 or text.endswith("\n\n", 0, start)):
                end += 1  # one blank line is enough
            return Edit(start, end, [])
        return Edit(start, rest.end() - len(rest[1] or ""), [])

    def stem(self) -> str:
        """`button` for `_button.scss`."""
        name = os.path.basename(self.path)
        return as_identifier(name.rpartition(".")[0].lstrip("_") or name)

    def name(self) -> str:
        """What a person would call it: its stem, or its folder's name if it is an index."""
        folder = os.path.basename(os.path.dirname(self.path))
        return as_identifier(folder) if self.stem() in ("index", "all") else self.stem()

    def is_index(self) -> bool:
        """Whether it does nothing but load other files."""
        kinds = (s.SassImport, s.Comment, *LOAD_RULES)
        return all(part.node is None or isinstance(part.node, kinds) for part in self.parts)


def statements_in(node: s.Statement) -> Iterator[s.Statement]:
    """A statement, and those inside it at any depth."""
    yield node
    for block in blocks_of(node):
        for child in block.children:
            yield from statements_in(child)


def looks_like_css(node: s.Statement | None) -> bool:
    """Whether a statement writes CSS with some settings. Of an `@include`, only a run can tell."""
    if isinstance(node, CONTROL_RULES):
        children = [child for block in blocks_of(node) for child in block.children]
        return any(isinstance(each, s.IncludeRule) or looks_like_css(each) for each in children)
    silent = (s.Assignment, s.CallableRule, s.ValueRule, s.IncludeRule, s.SassImport, *LOAD_RULES)
    return node is not None and not isinstance(node, silent)


def as_identifier(name: str) -> str:
    """`01-settings.colors` gives `settings-colors`."""
    name = re.sub(r"[^\w-]+", "-", name).strip("-_")
    name = re.sub(r"^\d+[-_]+(?=[^\W\d])", "", name)
    return name if default_namespace(name) == name != "" else f"module-{name}".rstrip("-")
