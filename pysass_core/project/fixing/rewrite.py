"""Applies edits to the text of a file, and adds the `@use "sass:..."` rules that they need."""

from __future__ import annotations

import re
from bisect import bisect_left

from pysass_core.project.fixing.edits import MODULES, Edit, Kept, Namespace, Unfit
from pysass_core.project.fixing.syntax_index import SyntaxIndex
from pysass_core.syntax.identifiers import is_name_char
from pysass_core.syntax.tree.statements import ForwardRule

# What may come before the new lines, one token at a time. A comment with `#{}` may need them.
_RULES = r"""(?P<charset>@charset\s*(?:"[^"]*"|'[^']*'))|(?P<use>@use\s*["']sass:[^;\n/]*)"""
_SCSS_TOKEN = re.compile(
    rf"(?:{_RULES})\s*;[ \t]*(?://.*)?\n?|(?P<loud>/\*(?:(?!#\{{|\*/)[\s\S])*\*/[ \t]*\n?)"
    r"|//.*\n?|(?P<blank>(?<![^\n])[ \t]*\n)|\s"
)
_INDENTED_LINES = r"(?:\n[ \t\n]*[ \t]\S.*)*(?:\n|\Z)"
_INDENTED_TOKEN = re.compile(
    rf"(?:{_RULES}).*\n|(?P<loud>/\*.*{_INDENTED_LINES})|//.*{_INDENTED_LINES}|(?P<blank>[ \t]*\n)"
)


class Rewrite:
    """A file's text after some edits, which may lie inside one another. `pieces` make up `text`.

    An edit is among those `applied` unless another replaces its text. Its warning then comes again.
    """

    def __init__(self, syntax: SyntaxIndex, edits: list[Edit]) -> None:
        self._old = syntax.text
        self._edits = sorted(edits, key=lambda e: (e.start, e.end > e.start, -e.end))
        self._starts = [edit.start for edit in self._edits]
        self.applied: set[Edit] = set()
        self._open: set[Edit] = set()
        self._parts: list[str | Kept | Namespace] = []
        self._keep(0, len(self._old))
        names, rules = choose_namespaces(list(self.applied), syntax)
        if rules is not None:
            self._add_rules(rules)
        self.pieces = [names[p.module] if isinstance(p, Namespace) else p for p in self._parts]
        self.text = "".join(p if isinstance(p, str) else self._old[slice(*p)] for p in self.pieces)

    def _keep(self, start: int, end: int) -> None:
        at = start
        for position in range(bisect_left(self._starts, start), bisect_left(self._starts, end + 1)):
            edit = self._edits[position]
            if at <= edit.start and edit.end <= end and edit not in self._open:
                if edit.start < edit.end or edit not in self.applied:
                    self._parts.append((at, edit.start))
                    self._apply(edit)
                    at = edit.end
        self._parts.append((at, end))

    def _apply(self, edit: Edit) -> None:
        old, first = self._old, edit.pieces[0] if edit.pieces else ""
        is_name = isinstance(first, Namespace) or (isinstance(first, str) and first[:1].isalpha())
        follows_name = self._parts[-1] != (edit.start,) * 2 and is_name_char(old[edit.start - 1])
        if is_name and follows_name:  # `1-$a/2` must not become `1-math`
            self._parts.append(" ")
        self.applied.add(edit)
        self._open.add(edit)
        for piece in edit.pieces:
            if isinstance(piece, tuple):
                self._keep(*piece)
            else:
                self._parts.append(piece)
        self._open.remove(edit)

    def _add_rules(self, rules: Edit) -> None:
        """Their place is in the file's heading, which no other edit comes before."""
        heading = self._parts[0]
        assert isinstance(heading, tuple)
        at = min(rules.start, heading[1])
        self._parts[:1] = [(0, at), *rules.pieces, (at, heading[1])]


def check_may_use(syntax: SyntaxIndex) -> None:
    if lost := _borrowed(syntax) - set(MODULES):
        name = min(lost)
        raise Unfit(
            f"With a @use rule, this file would lose the {name} of the one that imports it."
        )


def _borrowed(syntax: SyntaxIndex) -> set[str]:
    """An imported file with no `@use` or `@forward` sees the namespaces of the importing one."""
    has_own = syntax.uses or any(isinstance(c, ForwardRule) for c in syntax.sheet.children)
    return set() if has_own else syntax.namespaces


def choose_namespaces(edits: list[Edit], syntax: SyntaxIndex) -> tuple[dict[str, str], Edit | None]:
    """The namespace of each module that the edits name, and the edit that adds those it lacks."""
    first_need: dict[str, int] = {}
    for edit in sorted(edits, key=lambda edit: -edit.start):
        first_need |= dict.fromkeys(edit.modules(), edit.start)
    if first_need:
        first_need |= dict.fromkeys(_borrowed(syntax), 0)
    taken = {use.namespace for use in syntax.uses}
    chosen: dict[str, str] = {}
    rules: list[str] = []
    for module, need in sorted(first_need.items()):
        for use in syntax.uses:
            if use.url == "sass:" + module and use.namespace and use.start < need:
                chosen.setdefault(module, use.namespace)
        if module not in chosen:
            name = module
            while name in taken:
                name = "sass-" + name
            chosen[module] = name
            rules.append(f'@use "sass:{module}"' + (f" as {name}" if name != module else ""))
    return chosen, _insertion(rules, syntax) if rules else None


def end_of_heading(syntax: SyntaxIndex) -> tuple[int, bool]:
    """Where new `@use` rules go, and whether that is straight after such a rule.

    It is after the built-in modules that open the file, or else after its `@charset` and heading.
    """
    text, is_indented = syntax.text, syntax.sheet.file.syntax == "indented"
    token = _INDENTED_TOKEN if is_indented else _SCSS_TOKEN
    at = position = 0
    follows_use = False
    while (match := token.match(text, position)) and "#{" not in (match["loud"] or ""):
        position = match.end()
        # Comments that touch the first statement are about it, but for a licence at the top.
        is_heading = (
            match["charset"] or match["blank"] or (match["loud"] and at == match.start() == 0)
        )
        if match["use"] or (is_heading and not follows_use):
            at, follows_use = position, bool(match["use"])
    return at, follows_use


def _insertion(rules: list[str], syntax: SyntaxIndex) -> Edit:
    text, is_indented = syntax.text, syntax.sheet.file.syntax == "indented"
    at, follows_use = end_of_heading(syntax)
    lines = "".join(rule + ("\n" if is_indented else ";\n") for rule in rules)
    if at and text[at - 1] != "\n":
        lines = "\n" + lines
    is_apart = follows_use or text.startswith(("@use", "\n"), at)
    return Edit(at, at, [lines if is_apart else lines + "\n"])
