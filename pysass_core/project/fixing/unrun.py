"""Finds the deprecations of code that never ran.

The compiler alone knows which calls are deprecated. So a call that never ran is compiled by itself,
with sample values in place of its arguments:

    darken($a, $b)    warns whenever it works      gets the replacement that suits any value
    invert($a)        warns of a colour only       is listed, since its meaning depends on the value

What a slash means depends on what stands around it, so that is judged from the syntax tree.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from random import Random
from typing import NamedTuple

from pysass_core.compiler import compile_with_loader
from pysass_core.evaluate.nodes.calculations import could_be_css
from pysass_core.evaluate.nodes.operations import DIVISION_FIX
from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.loader import SheetCache
from pysass_core.options import Options
from pysass_core.project.fixing.syntax_index import SyntaxIndex, name_of
from pysass_core.source.errors import SassError
from pysass_core.source.file import SourceFile
from pysass_core.source.fixes import ARGUMENT, Finding, Findings, Fix
from pysass_core.source.levels import LIBSASS
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s
from pysass_core.values.number import Number

_DEPENDS_ON_VALUES = "It never ran, and what it means depends on the values."
_DEFINITION = re.compile(r"@function\s+([^\s(]+)")
_FORWARD_PREFIX = re.compile(r"@forward\s+\S+\s+as\s+([^\s*]+)\*")
# The properties in whose values CSS has a slash of its own.
_SLASHED_PROPERTY = re.compile(
    r"(-\w+-)?(font|grid(-(area|row|column|template))?|aspect-ratio|background|mask(-border)?"
    r"|border-(image|radius)|container|content|offset)"
)
_CHANNEL_FUNCTIONS = "rgb rgba hsl hsla hwb lab lch oklab oklch color".split()

# Between them, these take every built-in function down each of its paths that can warn.
_TEXT_SAMPLES = ("var(--a)", '#{"opacity=1"}', '"at-error"')
_SAMPLES = ("0.5", "1px", "1%", "#369", 'sample.get-function("f", $css: true)', *_TEXT_SAMPLES)
_MOST_VARIED = 2


class _Trial(NamedTuple):
    """The result of compiling a call with samples: whether it `works`, and its deprecations."""

    works: bool
    findings: list[Finding]


@lru_cache(maxsize=4096)
def _try(text: str, level: str) -> _Trial:
    options = Options(language=level, on_warning=lambda warning: None)
    findings = options.warnings.findings = Findings(Random(0))
    works = True
    try:
        compile_with_loader(SourceFile(text), options, options.loader(SheetCache(), Dependencies()))
    except SassError:
        works = False
    found = [each for in_file in findings.by_file.values() for each in in_file.values()]
    return _Trial(works, found)


def functions_in(texts: Iterable[str]) -> set[str]:
    """The names that these stylesheets may give to functions."""
    whole = "\n".join(texts)
    names = set(_DEFINITION.findall(whole))
    prefixes = {"", *_FORWARD_PREFIX.findall(whole)}
    return {(prefix + name).replace("_", "-") for prefix in prefixes for name in names}


class Unrun:
    """The code of one file that never ran.

    `ran` has the offsets of what did run. `hidden` are the names of the project's functions.
    """

    def __init__(self, syntax: SyntaxIndex, ran: set[tuple[int, int]], hidden: set[str]) -> None:
        self._syntax = syntax
        self._ran = ran
        self._hidden = set(hidden)
        for use in syntax.uses:
            if not use.namespace and use.url.startswith("sass:"):
                self._hidden.update(syntax.members(use.url.removeprefix("sass:")))

    def findings(self) -> Iterator[Finding]:
        """Those of the parser too, which cannot say whether their code ran."""
        syntax = self._syntax
        for warning in syntax.sheet.warnings:
            yield _finding(warning.id, warning, warning.fix, warning.message)
        for place, call in syntax.calls.items():
            if place not in self._ran and isinstance(call, e.FunctionCall):
                yield from self._in_call(call)
        for place, slash in syntax.slashes.items():
            if place not in self._ran and self._may_divide(slash):
                yield _finding("slash-div", slash, DIVISION_FIX if self._divides(slash) else None)

    def _in_call(self, call: e.FunctionCall) -> Iterator[Finding]:
        is_hidden = not call.namespace and name_of(call) in self._hidden
        if is_hidden or self._syntax.builtin(call) is None:
            return
        level = self._syntax.sheet.file.level.name
        trials = [_try(text, level) for text in self._sample_calls(call)]
        # A global function warns of its name before it looks at its arguments.
        trials = [trial for trial in trials if trial.works] or trials
        by_id = {finding.id: finding for trial in trials for finding in trial.findings}
        for id, found in by_id.items():
            fix = found.fix
            is_certain = all(any(f.id == id for f in trial.findings) for trial in trials)
            if fix is not None and (not fix.always or (fix.target == ARGUMENT and not is_certain)):
                continue  # it is about a sample, not about the code
            finding = _finding(id, call, fix if is_certain else None)
            for trial in trials:
                for each in trial.findings:
                    if each.id == id:
                        finding.narrow(each.codes)
            yield finding

    def _sample_calls(self, call: e.FunctionCall) -> list[str]:
        """Stylesheets that make the call, with each sample in turn for each unknown argument."""
        passed, module = call.arguments, self._syntax.module_of(call)
        head = '@use "sass:meta" as sample; '
        head += f'@use "sass:{module}"; $result: {module}.' if module else "$result: "
        choices = [self._samples(argument) for argument in passed.positional]
        for name, argument in (passed.named or {}).items():
            choices.append([f"${name}: {sample}" for sample in self._samples(argument)])
        if passed.rest is not None:
            choices.append([f"{sample}..." for sample in (*_SAMPLES, "(#369, 0.5)")])
        usual = [samples[0] for samples in choices]
        calls = [usual] + [
            [*usual[:index], sample, *usual[index + 1 :]]
            for index, samples in enumerate(choices[:_MOST_VARIED])
            for sample in samples[1:]
        ]
        return [f"{head}{call.name}({', '.join(arguments)});" for arguments in calls]

    def _samples(self, argument: e.Expression) -> list[str]:
        if isinstance(argument, e.Literal):
            return [self._syntax.text[argument.start : argument.end]]
        samples = _TEXT_SAMPLES if _is_text(argument) else _SAMPLES
        # An argument that CSS cannot have makes round() Sass's function, and so must its sample.
        return [sample if could_be_css(argument) else f"({sample} or null)" for sample in samples]

    def _may_divide(self, slash: e.BinaryOperation) -> bool:
        if self._syntax.is_in_calculation(slash) or _is_text(slash):
            return False
        if not slash.keeps_slash:
            return True
        calls = [side for side in (slash.left, slash.right) if isinstance(side, e.FunctionCall)]
        return any(map(self._is_sass_function, calls)) or self._is_stored(slash)

    def _is_stored(self, node: e.Expression) -> bool:
        """Whether a `1/2` here would lose its slash."""
        parent = self._syntax.parents[node]
        if isinstance(parent, e.FunctionCall):
            return self._is_sass_function(parent)
        if isinstance(parent, s.ValueRule):
            return parent.kind == "return"
        stores = s.Assignment | s.IncludeRule | s.ContentRule | s.CallableRule | e.LegacyIf
        return isinstance(parent, stores)

    def _is_sass_function(self, call: e.FunctionCall) -> bool:
        is_own = bool(call.namespace) or name_of(call) in self._hidden
        return is_own or self._syntax.builtin(call) is not None

    def _divides(self, slash: e.BinaryOperation) -> bool:
        """`math.div()` gives what `/` does, but warns of text, and refuses LibSass's colours."""
        syntax = self._syntax
        if syntax.sheet.file.level is LIBSASS:
            return False
        parent, holder = syntax.parents[slash], syntax.holder(slash)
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
        if node.operator == "=":  # as in `alpha(opacity=50)`
            return True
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
