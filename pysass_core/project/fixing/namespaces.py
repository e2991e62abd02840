"""The namespaces by which edits reach built-in modules, and the `@use` lines that they need."""

from __future__ import annotations

import re

from pysass_core.project.fixing.edits import MODULES, Edit, Unfit
from pysass_core.project.fixing.syntax_index import Outline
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


def check_may_use(outline: Outline) -> None:
    if lost := _borrowed(outline) - set(MODULES):
        name = min(lost)
        raise Unfit(
            f"With a @use rule, this file would lose the {name} of the one that imports it."
        )


def _borrowed(outline: Outline) -> set[str]:
    """An imported file with no `@use` or `@forward` sees the namespaces of the importing one."""
    has_own = outline.uses or any(isinstance(c, ForwardRule) for c in outline.sheet.children)
    return set() if has_own else outline.namespaces


def choose_namespaces(edits: list[Edit], outline: Outline) -> tuple[dict[str, str], Edit | None]:
    """The namespace of each module that the edits name, and the edit that adds those it lacks."""
    first_need: dict[str, int] = {}
    for edit in sorted(edits, key=lambda edit: -edit.start):
        first_need |= dict.fromkeys(edit.modules(), edit.start)
    if first_need:
        first_need |= dict.fromkeys(_borrowed(outline), 0)
    taken = {use.namespace for use in outline.uses}
    chosen: dict[str, str] = {}
    rules: list[str] = []
    for module, need in sorted(first_need.items()):
        for use in outline.uses:
            if use.url == "sass:" + module and use.namespace and use.start < need:
                chosen.setdefault(module, use.namespace)
        if module not in chosen:
            name = module
            while name in taken:
                name = "sass-" + name
            chosen[module] = name
            rules.append(f'@use "sass:{module}"' + (f" as {name}" if name != module else ""))
    return chosen, _insertion(rules, outline) if rules else None


def _insertion(rules: list[str], outline: Outline) -> Edit:
    """After the built-in modules that open the file, or else after its `@charset` and heading."""
    text, is_indented = outline.text, outline.sheet.file.syntax == "indented"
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
    lines = "".join(rule + ("\n" if is_indented else ";\n") for rule in rules)
    if at and text[at - 1] != "\n":
        lines = "\n" + lines
    is_apart = follows_use or text.startswith(("@use", "\n"), at)
    return Edit(at, at, [lines if is_apart else lines + "\n"])
