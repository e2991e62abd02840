"""Nodes that call functions, and steps that include mixins and content blocks.

Which function or mixin a name means is settled when its caller is lowered.
"""

from __future__ import annotations

from pysass_core.evaluate.binding import (
    ArgumentNodes,
    Binder,
    Passed,
    bind,
    check_keywords_read,
    fits,
)
from pysass_core.evaluate.callables import Function, Mixin, run_body
from pysass_core.evaluate.nodes.operations import without_slash
from pysass_core.evaluate.runtime import UNSET, Body, Content, Node, Site, Step, Unit
from pysass_core.library.builtin import Builtin
from pysass_core.loading.loader import OWN
from pysass_core.source.cache import BoundedCache
from pysass_core.source.errors import ScriptError
from pysass_core.syntax.parse import parse_parameters
from pysass_core.syntax.tree.expressions import Expression, Literal, Parameters
from pysass_core.syntax.tree.statements import Block, CallableRule, ContentRule, IncludeRule
from pysass_core.values.number import SlashNumber
from pysass_core.values.references import Member
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection
    from typing import Final


# A host may make up new custom functions for ever.
_SIGNATURES: Final[BoundedCache[str, Parameters]] = BoundedCache(1_000)


class PositionalCall(Node):
    """A call of a Sass function whose arguments are in the order of its parameters."""

    __slots__ = ("function", "arguments")

    def __init__(
        self, unit: Unit, source: Expression, function: Function, arguments: list[Node]
    ) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.function = function
        self.arguments = arguments

    def run(self, frame: list[Value]) -> Value:
        values: list[Value] = []
        for argument in self.arguments:
            values.append(argument.run(frame))
        return self.function.call(values, self)


class BoundCall(Node):
    """A call of a Sass function whose arguments need a `Binder`."""

    __slots__ = ("function", "binder")

    def __init__(self, unit: Unit, source: Expression, function: Function, binder: Binder) -> None:
        super().__init__(unit, source.start, source.end)
        self.function = function
        self.binder = binder

    def run(self, frame: list[Value]) -> Value:
        return self.function.call_bound(self.binder.run(frame, self), self)


class BuiltinCall(Node):
    """A call whose arguments are known to fit: `arguments` has a node for every parameter."""

    __slots__ = ("body", "arguments")

    def __init__(
        self, unit: Unit, source: Expression, builtin: Builtin, arguments: list[Node]
    ) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.body = builtin.body
        self.arguments = arguments

    def run(self, frame: list[Value]) -> Value:
        values: list[Value] = []
        for argument in self.arguments:
            values.append(argument.run(frame))
        try:
            result = self.body(values, self)
        except ScriptError as fault:
            raise self.fail(fault)
        return without_slash(result, self) if isinstance(result, SlashNumber) else result


class GeneralBuiltinCall(Node):
    """Any other call of a built-in. `sass:meta` finds the caller's `locals` in its `frame`."""

    __slots__ = ("builtin", "arguments", "locals", "frame")

    def __init__(
        self,
        unit: Unit,
        source: Expression,
        builtin: Builtin,
        arguments: ArgumentNodes,
        locals: list[tuple[str, int]],
    ) -> None:
        super().__init__(unit, source.start, source.end)
        self.builtin = builtin
        self.arguments = arguments
        self.locals = locals
        self.frame: list[Value] = []

    def run(self, frame: list[Value]) -> Value:
        passed = self.arguments.run(frame)
        self.frame = frame
        return call_builtin(self.builtin, passed, self)


class DeprecatedGlobal(Node):
    """A call of a deprecated global function, if anyone would see the warning."""

    __slots__ = ("call", "builtin", "has_warned")

    def __init__(self, call: Node, builtin: Builtin) -> None:
        super().__init__(call.unit, call.start, call.end)
        self.call = call
        self.builtin = builtin
        self.has_warned = False

    def run(self, frame: list[Value]) -> Value:
        if not self.has_warned:
            self.has_warned = True
            self.deprecate_global(self.builtin.name, self.builtin.replacement)
        return self.call.run(frame)


class NotedCall(Node):
    """A call that records that it ran, for `--fix`, which must know the code that never did."""

    __slots__ = ("call",)

    def __init__(self, call: Node) -> None:
        super().__init__(call.unit, call.start, call.end)
        self.call = call

    def run(self, frame: list[Value]) -> Value:
        self.note_run()
        return self.call.run(frame)


class RemovedCall(Node):
    """A call that goes into the CSS and means nothing there: `darken()` in Sass 2."""

    __slots__ = ("call", "name")

    def __init__(self, call: Node, name: str) -> None:
        super().__init__(call.unit, call.start, call.end)
        self.call = call
        self.name = name

    def run(self, frame: list[Value]) -> Value:
        result = self.call.run(frame)
        if self.wants("removed-function"):
            from pysass_core.evaluate.undefined import left_in_css

            level, is_own = self.unit.file.level, self.unit.loaded.reach == OWN
            self.deprecate("removed-function", left_in_css(self.name, level, is_own))
        return result


def parameters_of(builtin: Builtin) -> Parameters:
    parameters = _SIGNATURES.get(builtin.signature)
    if parameters is None:
        parameters = _SIGNATURES.put(builtin.signature, parse_parameters(builtin.signature))
    return parameters


def overload_for(builtin: Builtin, count: int, named: Collection[str]) -> Builtin:
    """The first overload that the arguments fit, or else the nearest in number of parameters."""
    if builtin.overload is None:
        return builtin
    nearest = builtin
    candidate: Builtin | None = builtin
    while candidate is not None:
        parameters = parameters_of(candidate)
        if fits(parameters, count, named):
            return candidate
        if abs(len(parameters.names) - count) < abs(len(parameters_of(nearest).names) - count):
            nearest = candidate
        candidate = candidate.overload
    return nearest


def call_builtin(builtin: Builtin, passed: Passed, site: Site) -> Value:
    if builtin.replacement and site.wants("global-builtin"):
        site.deprecate_global(builtin.name, builtin.replacement)
    chosen = overload_for(builtin, len(passed.positional), passed.named)
    parameters = parameters_of(chosen)
    try:
        values = bind(parameters, passed, builtin.name)
        _fill_defaults(values, parameters, site)
        rest = values[-1] if parameters.rest else UNSET
        result = chosen.body(values, site)
    except ScriptError as fault:
        raise site.fail(fault)
    check_keywords_read(rest, parameters, builtin.name, site)
    return without_slash(result, site)


def _fill_defaults(values: list[Value], parameters: Parameters, site: Site) -> None:
    needs_running = False
    for index, default in enumerate(parameters.defaults):
        if values[index] is UNSET:
            if isinstance(default, Literal):
                values[index] = default.value
            else:
                needs_running = True
    if needs_running:  # a Python function's signature may have any expression as a default
        runtime = site.unit.runtime
        empty = Block([], 0, 0, defines=False, assigns=False)
        rule = CallableRule("function", "", parameters, empty, has_content=False, start=0, end=0)
        run_body(runtime.lower_callable(rule, site.unit), values, site, runtime)


# Steps for `@include` and `@content`.


class Including(Step):
    """A content block runs in the frame of the body that it is written in."""

    __slots__ = ("source", "block")

    def __init__(self, unit: Unit, source: IncludeRule, block: Body | None) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.source = source
        self.block = block

    def content(self, frame: list[Value]) -> Content | None:
        rule = self.source.content
        if rule is None or self.block is None:
            return None
        return Content(rule, self.block, frame, self.unit.runtime.content)


class Include(Including):
    """An `@include` of a mixin written in Sass."""

    __slots__ = ("mixin", "binder")

    def __init__(
        self, unit: Unit, source: IncludeRule, block: Body | None, mixin: Mixin, binder: Binder
    ) -> None:
        super().__init__(unit, source, block)
        self.mixin = mixin
        self.binder = binder

    def run(self, frame: list[Value]) -> Value | None:
        content = None if self.block is None else self.content(frame)
        self.mixin.include(self.binder.run(frame, self), content, self)
        return None


class IncludeBuiltin(Including):
    """An `@include` of a built-in mixin."""

    __slots__ = ("builtin", "arguments")

    def __init__(
        self,
        unit: Unit,
        source: IncludeRule,
        block: Body | None,
        builtin: Builtin,
        arguments: ArgumentNodes,
    ) -> None:
        super().__init__(unit, source, block)
        self.builtin = builtin
        self.arguments = arguments

    def run(self, frame: list[Value]) -> Value | None:
        runtime = self.unit.runtime
        if self.block is not None and not accepts_content(self.builtin):
            raise self.error(f"The mixin {self.builtin.name} takes no block.")
        passed = self.arguments.run(frame)
        outer, runtime.content = runtime.content, self.content(frame)
        call_builtin(self.builtin, passed, self)
        runtime.content = outer
        return None


def accepts_content(mixin: Member) -> bool:
    return mixin.rule.has_content if isinstance(mixin, Mixin) else mixin.name == "apply"


class RunContent(Step):
    """A `@content` rule."""

    __slots__ = ("arguments", "has_arguments")

    def __init__(self, unit: Unit, source: ContentRule, arguments: ArgumentNodes) -> None:
        super().__init__(unit, source.start, source.end)
        self.arguments = arguments
        self.has_arguments = bool(arguments.positional or arguments.named or arguments.rest)

    def run(self, frame: list[Value]) -> Value | None:
        runtime = self.unit.runtime
        content = runtime.content
        if content is None:
            return None
        body, parameters = content.body, content.rule.parameters
        rest = UNSET
        if self.has_arguments or body.slots:
            passed = self.arguments.run(frame)
            try:
                values = bind(parameters, passed, "@content")
            except ScriptError as fault:
                raise self.fail(fault)
            for index, slot in enumerate(body.slots):
                content.frame[slot] = values[index]
            rest = values[-1] if parameters.rest else UNSET
        runtime.content = content.outer
        run_body(body, content.frame, self, runtime)
        runtime.content = content
        if rest is not UNSET:
            check_keywords_read(rest, parameters, "@content", self)
        return None
