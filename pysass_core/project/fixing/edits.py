"""Turns one code of a fix into an edit: finds what it replaces, and fills its holes."""

from __future__ import annotations

import re
from dataclasses import dataclass

from pysass_core.evaluate.nodes.calculations import ALSO_SASS
from pysass_core.evaluate.nodes.calls import overload_for, parameters_of
from pysass_core.project.fixing.syntax_index import Call, SyntaxIndex, name_of
from pysass_core.source import fixes
from pysass_core.source.fixes import Finding, Fix
from pysass_core.syntax.tree import expressions as e
from pysass_core.values.number import Number

MODULES = ("color", "list", "map", "math", "meta", "selector", "string")
_MEMBER = re.compile(rf"(?<![\w.$-])({'|'.join(MODULES)})(?=(\.[a-z-]+(?:\(|\Z)))")
_HOLE = re.compile(r"\$([\w-]+)(?![\w:-])")
_LAYOUT = re.compile(r"\s*/\*.*?\*/|\s*//[^\n]*|[ \t]*\n\s*", re.DOTALL)
# A number that fills a hole stands between \0 and \1, and takes up the arithmetic around it.
_FOLDS = (
    (r"math\.div\(\x00([-+]?[\d.]+)([a-z%]+)\x01, 1\2\)", "\0\\1\1"),
    (r"\b0(%|deg) \+ \x00(-?[\d.]+)\1?\x01", r"\2\1"),
    (r"0% - \x00([\d.]+)%?\x01", r"-\1%"),
    (r"[\x00\x01]", ""),
)


@dataclass(frozen=True)
class Namespace:
    """Whatever the file calls a built-in module."""

    module: str


# The offsets of old text that stays, along with any edits inside it.
Kept = tuple[int, int]
Piece = str | Kept | Namespace


@dataclass(eq=False)
class Edit:
    """A replacement of the text between two offsets."""

    start: int
    end: int
    pieces: list[Piece]

    def modules(self) -> set[str]:
        return {piece.module for piece in self.pieces if isinstance(piece, Namespace)}


class Unfit(Exception):
    """A code cannot be written at a place. The message is the reason, for the user."""


def make_edit(finding: Finding, code: str, syntax: SyntaxIndex) -> Edit:
    fix, text = finding.fix, syntax.text
    assert fix is not None
    edit = _MAKERS[fix.target](finding, fix, code, syntax)
    old = text[edit.start : edit.end]
    # Code may quote the source, and a namespace in that is the file's own.
    edit.pieces = [
        part
        for piece in edit.pieces
        for part in (_with_namespaces(piece, old) if isinstance(piece, str) else [piece])
    ]
    new = "".join(
        text[slice(*piece)] if isinstance(piece, tuple) else str(piece) for piece in edit.pieces
    )
    if any(new.count(mark) < old.count(mark) for mark in ("/*", "//")):
        raise Unfit("The replacement has no place for the comment in it.")
    return edit


def _with_namespaces(code: str, old: str) -> list[Piece]:
    pieces: list[Piece] = []
    at = 0
    for match in _MEMBER.finditer(code):
        if match[1] + match[2] not in old:
            pieces += [code[at : match.start()], Namespace(match[1])]
            at = match.end()
    return [piece for piece in [*pieces, code[at:]] if piece]


def _text(finding: Finding, fix: Fix, code: str, syntax: SyntaxIndex) -> Edit:
    start, end = fix.stretch or (finding.start, finding.end)
    bits = re.split(r"\$(\d)", code) if fix.parts else [code]
    return Edit(start, end, [fix.parts[int(b) - 1] if i % 2 else b for i, b in enumerate(bits)])


def _spelling(finding: Finding, fix: Fix, code: str, syntax: SyntaxIndex) -> Edit:
    end = max(finding.end, finding.start + len(fix.subject))
    start = syntax.text.find(fix.subject, finding.start, end)
    if start < 0:
        raise Unfit(f"The text comes from elsewhere. {finding.message}")
    return Edit(start, start + len(fix.subject), [code])


def _name(finding: Finding, fix: Fix, code: str, syntax: SyntaxIndex) -> Edit:
    start = _call_of(fix.subject, finding, syntax).start
    return Edit(start, syntax.text.index("(", start), [code])


def _call(finding: Finding, fix: Fix, code: str, syntax: SyntaxIndex) -> Edit:
    call = _call_of(fix.subject, finding, syntax)
    passed = call.arguments
    if passed.rest is not None:
        raise Unfit("Its arguments are passed with ..., so the replacement cannot name them.")
    holes = dict(zip(fix.parameters, passed.positional, strict=False)) | (passed.named or {})
    count = len(passed.positional) + len(passed.named or {})
    if count != len(fix.parameters) or holes.keys() != set(fix.parameters):
        raise Unfit("Its arguments do not fit the function.")
    if isinstance(call, e.LegacyIf) and syntax.is_in_calculation(call):
        raise Unfit("The new if() cannot stand in a calculation. Compute it in a variable first.")
    return _filled(code, holes, call, syntax.text)


def _argument(finding: Finding, fix: Fix, code: str, syntax: SyntaxIndex) -> Edit:
    call = syntax.calls.get((finding.start, finding.end))
    value = _arguments(call, syntax).get(fix.subject) if isinstance(call, e.FunctionCall) else None
    if value is None:
        raise Unfit(f"${fix.subject} is not written out here. {finding.message}")
    return _filled(code, {"value": value}, value, syntax.text)


def _arguments(call: e.FunctionCall, syntax: SyntaxIndex) -> dict[str, e.Expression]:
    builtin, positional, named = (
        syntax.builtin(call),
        call.arguments.positional,
        call.arguments.named,
    )
    names: list[str] = []
    if builtin is not None:
        names = parameters_of(overload_for(builtin, len(positional), list(named or ()))).names
    if call.name in ("hsl", "hsla") and positional and isinstance(positional[0], e.ListExpression):
        names, positional = ["hue", "saturation", "lightness"], positional[0].items
    return dict(zip(names, positional, strict=False)) | (named or {})


def _operation(finding: Finding, fix: Fix, code: str, syntax: SyntaxIndex) -> Edit:
    slash = syntax.slashes.get((finding.start, finding.end))
    if slash is None:
        raise Unfit(finding.message)
    # The call's parentheses do the work of those around the operation and its operands.
    whole = syntax.parents[slash]
    if not isinstance(whole, e.Parenthesized) or syntax.text[whole.start - 1] not in " \t\n(,:{[":
        whole = slash
    holes = {"left": _bare(slash.left), "right": _bare(slash.right)}
    return _filled(code, holes, whole, syntax.text)


def _bare(node: e.Expression) -> e.Expression:
    inner = node.inner if isinstance(node, e.Parenthesized) else None
    return inner if isinstance(inner, e.BinaryOperation) and inner.operator != "/" else node


def _top_level(finding: Finding, fix: Fix, code: str, syntax: SyntaxIndex) -> Edit:
    text, sheet = syntax.text, syntax.sheet
    at = max(child.start for child in sheet.children if child.start <= finding.start)
    # A comment stays with the statement below it.
    while at > 0 and text[at - 1] == "\n":
        above = text.rfind("\n", 0, at - 1) + 1
        if not text.startswith("//", above):
            break
        at = above
    return Edit(at, at, [code + ("\n" if sheet.file.syntax == "indented" else ";\n")])


_MAKERS = {
    fixes.TEXT: _text,
    fixes.SPELLING: _spelling,
    fixes.NAME: _name,
    fixes.CALL: _call,
    fixes.ARGUMENT: _argument,
    fixes.OPERATION: _operation,
    fixes.TOP_LEVEL: _top_level,
}


def _call_of(name: str, finding: Finding, syntax: SyntaxIndex) -> Call:
    call = syntax.calls.get((finding.start, finding.end))
    if call is None and name in ALSO_SASS:  # the warning marks a sum among the arguments
        around = [at for at in syntax.calls if at[0] <= finding.start and finding.end <= at[1]]
        call = syntax.calls[max(around)] if around else None
    if call is None or name_of(call).lower() != name:
        raise Unfit(f"{name}() is called as a value. Change the get-function() that finds it.")
    return call


def _filled(code: str, holes: dict[str, e.Expression], old: e.Expression, text: str) -> Edit:
    """The edit that puts `code` in the place of `old`."""
    matches = [match for match in _HOLE.finditer(code) if match[1] in holes]
    for name, node in holes.items():
        count = sum(match[1] == name for match in matches)
        if not (count == 1 or isinstance(node, e.Literal | e.Variable if count else e.Literal)):
            raise Unfit(f"The replacement would not compute ${name} exactly once.")
    edges = [0, *(edge for match in matches for edge in match.span()), len(code)]
    between = [code[edges[index] : edges[index + 1]] for index in range(0, len(edges), 2)]
    nodes = [holes[match[1]] for match in matches]
    laid_out = _with_layout(between, nodes, old, text)
    pieces: list[Piece] = []
    pending = laid_out[0]
    for index, node in enumerate(nodes):
        if _needs_parentheses(node, between[index], between[index + 1], text):
            pieces += [pending + "(", (node.start, node.end)]
            pending = ")"
        elif isinstance(node, e.Literal) and isinstance(node.value, Number):
            pending += f"\0{text[node.start : node.end]}\1"
        else:
            pieces += [pending, (node.start, node.end)]
            pending = ""
        pending += laid_out[index + 1]
    pieces.append(pending)
    return Edit(old.start, old.end, [_folded(p) if isinstance(p, str) else p for p in pieces])


def _needs_parentheses(node: e.Expression, before: str, after: str, text: str) -> bool:
    if before.endswith(("(", ", ", ": ")) and after.startswith((",", ")", ";")):
        return False
    if before.endswith("-"):  # `-f()` and `-a.$b` would be other names
        return (
            not isinstance(node, e.Literal | e.Variable) or text[node.start] not in "$.0123456789"
        )
    return isinstance(node, e.BinaryOperation | e.ListExpression)


def _folded(code: str) -> str:
    for pattern, replacement in _FOLDS if "\0" in code else ():
        code = re.sub(pattern, replacement, code)
    return code


def _with_layout(
    between: list[str], nodes: list[e.Expression], old: e.Expression, text: str
) -> list[str]:
    """The code between the holes, with the comments and line breaks that were between them."""
    spans = sorted({(node.start, node.end) for node in nodes})
    edges = [old.start, *(edge for span in spans for edge in span), old.end]
    result = list(between)
    for index in range(len(spans) + 1 if spans else 0):
        layout = "".join(_LAYOUT.findall(text, edges[2 * index], edges[2 * index + 1]))
        layout = re.sub(r"\n[ \t]+(?=\n)", "", layout)  # the line of an argument that has gone
        if not layout:
            continue
        gap = "" if layout[-1].isspace() else " "
        if index == len(spans):
            result[-1] = result[-1][:-1] + layout + result[-1][-1:]
        elif index == 0:
            result[0] = result[0].replace("(", "(" + layout + gap, 1)
        else:
            result[index] = result[index].replace(" ", layout + gap, 1)
    return result
