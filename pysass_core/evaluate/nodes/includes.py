"""Steps for `@include` and `@content`."""

from __future__ import annotations

from pysass_core.evaluate.binding import ArgumentNodes, Binder, bind, check_keywords_read
from pysass_core.evaluate.callables import Mixin, run_body
from pysass_core.evaluate.nodes.calls import call_builtin
from pysass_core.evaluate.runtime import UNSET, Body, Content, Step, Unit
from pysass_core.library.builtin import Builtin
from pysass_core.source.errors import ScriptError
from pysass_core.syntax.tree.statements import ContentRule, IncludeRule
from pysass_core.values.references import Member
from pysass_core.values.value import Value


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
