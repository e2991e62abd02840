"""Finds the deprecations of code that never ran, by its form alone.

Each gets the fix that its warning would carry, cut down to the codes that suit any value.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from pysass_core.evaluate.nodes.calculations import ALSO_SASS
from pysass_core.evaluate.nodes.operations import DIVISION_FIX
from pysass_core.evaluate.reflection import CALL_STRING_FIX
from pysass_core.library.builtin import renaming
from pysass_core.library.color.filters import FILTERS, fix_for_color
from pysass_core.library.color.legacy import MOVERS, READERS, Mover, Reader
from pysass_core.library.meta import feature_fix
from pysass_core.project.fixing.syntax_index import Outline, may_be_calculation, name_of
from pysass_core.source.fixes import Finding, Fix
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s
from pysass_core.values.color.model import Color
from pysass_core.values.number import Number
from pysass_core.values.string import String
from pysass_core.values.units import UNITLESS

_DEPENDS_ON_VALUES = "It never ran, and what it means depends on the values."
_DEFINITION = re.compile(r"@function\s+([^\s(]+)")
_FORWARD_PREFIX = re.compile(r"@forward\s+\S+\s+as\s+([^\s*]+)\*")
# The properties in whose values CSS has a slash of its own.
_SLASHED_PROPERTY = re.compile(
    r"(-\w+-)?(font|grid(-(area|row|column|template))?|aspect-ratio|background|mask(-border)?"
    r"|border-(image|radius)|container|content|offset)"
)
_CHANNEL_FUNCTIONS = "rgb rgba hsl hsla hwb lab lch oklab oklch color".split()


def functions_in(texts: Iterable[str]) -> set[str]:
    """The names that these stylesheets may give to functions."""
    whole = "\n".join(texts)
    names = set(_DEFINITION.findall(whole))
    prefixes = {"", *_FORWARD_PREFIX.findall(whole)}
    return {(prefix + name).replace("_", "-") for prefix in prefixes for name in names}


class Unrun:
    """`ran` has the offsets of what did run. `hidden` are the names of the project's functions."""

    def __init__(self, outline: Outline, ran: set[tuple[int, int]], hidden: set[str]) -> None:
        self._outline = outline
        self._ran = ran
        self._hidden = set(hidden)
        for use in outline.uses:
            if not use.namespace and use.url.startswith("sass:"):
                self._hidden.update(outline.members(use.url.removeprefix("sass:")))

    def findings(self) -> Iterator[Finding]:
        """Those of the parser too, which cannot say whether their code ran."""
        outline = self._outline
        for warning in outline.sheet.warnings:
            yield _finding(warning.id, warning, warning.fix, warning.message)
        for place, call in outline.calls.items():
            if place not in self._ran and isinstance(call, e.FunctionCall):
                yield from self._in_call(call)
        for place, slash in outline.slashes.items():
            if place not in self._ran and self._may_divide(slash):
                yield _finding("slash-div", slash, DIVISION_FIX if self._divides(slash) else None)

    def _in_call(self, call: e.FunctionCall) -> Iterator[Finding]:
        name, is_global, passed = name_of(call), not call.namespace, call.arguments
        builtin = None if is_global and name in self._hidden else self._outline.builtin(call)
        if builtin is None:
            return
        given = [*passed.positional, *(passed.named or {}).values()]
        first = given[0].value if given and isinstance(given[0], e.Literal) else None
        if name == "random" and len(given) > 1:
            return  # CSS's function of that name
        if name in READERS:
            yield _finding("color-functions", call, Reader(name, "").fix())
        elif name in MOVERS:
            if is_global and (name != "saturate" or len(given) > 1):
                yield _finding("color-functions", call, Mover(name).fix())
        elif name in FILTERS:
            is_color = isinstance(first, Color) or len(given) > 1 or not is_global
            id = "color-opacity" if name in ("alpha", "opacity") else "global-builtin"
            if (is_global or id == "color-opacity") and not any(map(_is_plain_css, given)):
                yield _finding(id, call, fix_for_color(name) if is_color else None)
        elif may_be_calculation(call):
            if name in ("round", "abs") and len(given) == 1 and not _is_text(given[0]):
                fix = renaming(name, "math." + name) if isinstance(first, Number) else None
                if not (isinstance(first, Number) and first.units is UNITLESS):
                    yield _finding("global-builtin", call, fix)
        elif is_global and (builtin.replacement or name in ALSO_SASS):
            yield _finding(
                "global-builtin", call, renaming(name, builtin.replacement or "math.abs")
            )
        if name == "feature-exists":
            yield _finding(
                name, call, feature_fix(first.text) if isinstance(first, String) else None
            )
        elif name == "call" and passed.positional and isinstance(first, String):
            yield _finding("call-string", call, CALL_STRING_FIX)

    def _may_divide(self, slash: e.BinaryOperation) -> bool:
        if self._outline.is_in_calculation(slash) or _is_text(slash):
            return False
        if not slash.keeps_slash:
            return True
        calls = [side for side in (slash.left, slash.right) if isinstance(side, e.FunctionCall)]
        return any(map(self._is_sass_function, calls)) or self._is_stored(slash)

    def _is_stored(self, node: e.Expression) -> bool:
        """Whether a `1/2` here would lose its slash."""
        parent = self._outline.parents[node]
        if isinstance(parent, e.FunctionCall):
            return self._is_sass_function(parent)
        if isinstance(parent, s.ValueRule):
            return parent.kind == "return"
        stores = s.Assignment | s.IncludeRule | s.ContentRule | s.CallableRule | e.LegacyIf
        return isinstance(parent, stores)

    def _is_sass_function(self, call: e.FunctionCall) -> bool:
        is_own = bool(call.namespace) or name_of(call) in self._hidden
        return is_own or self._outline.builtin(call) is not None

    def _divides(self, slash: e.BinaryOperation) -> bool:
        """`math.div()` gives what `/` does, but warns of text, and refuses LibSass's colours."""
        outline = self._outline
        if outline.sheet.file.level.rules:
            return False
        parent, holder = outline.parents[slash], outline.holder(slash)
        beside = (parent, slash.left, slash.right)
        if any(isinstance(each, e.Parenthesized) or _is_arithmetic(each) for each in beside):
            return True
        if isinstance(holder, s.Declaration):
            return _SLASHED_PROPERTY.fullmatch(holder.name.texts[0]) is None
        is_channels = isinstance(holder, e.FunctionCall) and holder.name in _CHANNEL_FUNCTIONS
        return not (is_channels and isinstance(parent, e.ListExpression))


def _finding(
    id: str, node: e.Expression | s.ParseWarning, fix: Fix | None, message: str = _DEPENDS_ON_VALUES
) -> Finding:
    finding = Finding(id, message, node.start, node.end, fix)
    finding.narrow([] if fix is None else list(fix.always))
    return finding


def _is_arithmetic(node: e.Expression | s.Statement) -> bool:
    return isinstance(node, e.BinaryOperation) and node.operator != "/"


def _is_text(node: e.Expression) -> bool:
    """Whether an operand is by its form no number."""
    if isinstance(node, e.BinaryOperation):
        return node.operator in ("/", "+") and (_is_text(node.left) or _is_text(node.right))
    if isinstance(node, e.Parenthesized):
        return _is_text(node.inner)
    if isinstance(node, e.UnaryOperation):
        return node.operator == "/" or _is_text(node.operand)
    if isinstance(node, e.FunctionCall):
        return node.name.lower() in ("var", "env", "attr", "calc", "unquote", "quote", "repeat")
    if isinstance(node, e.Literal):
        return not isinstance(node.value, Number)
    return isinstance(node, e.InterpolatedString | e.InterpolatedCall | e.ListExpression)


def _is_plain_css(argument: e.Expression) -> bool:
    """As in `invert(50%)`, `opacity(var(--a))` and `alpha(opacity=50)`."""
    if isinstance(argument, e.Literal):
        return not isinstance(argument.value, Color)
    is_option = isinstance(argument, e.BinaryOperation) and argument.operator == "="
    return is_option or _is_text(argument)
