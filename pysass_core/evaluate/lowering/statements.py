"""Lowers statements to steps."""

from __future__ import annotations

from pysass_core.css.tree import CssDeclaration, CssNode
from pysass_core.evaluate.binding import Binder
from pysass_core.evaluate.callables import Mixin
from pysass_core.evaluate.lowering.expressions import ExpressionLowering
from pysass_core.evaluate.lowering.slots import ContentBlock
from pysass_core.evaluate.nodes import control, rules
from pysass_core.evaluate.nodes.calls import Include, IncludeBuiltin, RunContent
from pysass_core.evaluate.nodes.expressions import DeferredError, Text, Undefined
from pysass_core.evaluate.nodes.rules import ConstantProperties, Property
from pysass_core.evaluate.nodes.variables import (
    EndClaims,
    IfUnset,
    SetGlobal,
    SetLocal,
    SetUnsure,
    Unset,
)
from pysass_core.evaluate.runtime import UNSET, Body, Node, Step, Unit
from pysass_core.evaluate.scope import MIXIN
from pysass_core.library.builtin import Builtin
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span
from pysass_core.syntax.tree.expressions import Interpolation, Literal
from pysass_core.syntax.tree.statements import (
    Assignment,
    AtRule,
    Block,
    CallableRule,
    Comment,
    ContentRule,
    Declaration,
    EachRule,
    ExtendRule,
    ForRule,
    IfRule,
    IncludeRule,
    LiteralDeclarations,
    PlainImportRule,
    QueryRule,
    Statement,
    StyleRule,
    ValueRule,
    WhileRule,
)
from pysass_core.values.string import String
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# The Python calls between one body and the next, in the units of `Body.height`.
CALL_HEIGHT: Final = 6


def lower_callable(rule: CallableRule, unit: Unit) -> Body:
    lowering = StatementLowering(unit, False)
    body = lowering.body(rule)
    body.blank = lowering.blank_frame()
    return body


class StatementLowering(ExpressionLowering):
    """The part of `Lowering` that turns statements into steps."""

    def blank_frame(self) -> list[Value]:
        return [UNSET] * self.slots.count

    def run_alone(self, source: Statement) -> None:
        """Lowers and runs a statement that is in no body, and is then ready for the next."""
        step = self.statement(source)
        runtime, frame = self.unit.runtime, self.blank_frame()
        depth = runtime.depth
        runtime.depth = depth + 2 * self.height + 2
        self.slots.count = self.height = 0
        step.run(frame)
        runtime.depth = depth

    def alone(self, source: Statement) -> Body:
        """Lowers a statement that is in no body, for running many times."""
        body = Body([], [], [self.statement(source)], 2 * self.height + 2)
        body.blank = self.blank_frame()
        return body

    def statement(self, source: Statement) -> Step:
        unit = self.unit
        if isinstance(source, Declaration):
            return self._declaration(source)
        if isinstance(source, LiteralDeclarations):
            return self._literals(source)
        if isinstance(source, StyleRule):
            selector = self.text(source.selector)
            steps = self._block(source.block, is_control=False)
            return rules.StyleRuleStep(source, source.block.end, selector, steps)
        if isinstance(source, IncludeRule):
            return self._include(source)
        if isinstance(source, Assignment):
            return self._assignment(source)
        if isinstance(source, IfRule):
            return self._if(source)
        if isinstance(source, ValueRule):
            if source.kind == "return":
                return control.Return(self.stored(source.value))
            return control.Message(source, source.kind, self.expression(source.value))
        if isinstance(source, Comment):
            return rules.LoudComment(source, self.text(source.text))
        if isinstance(source, ContentRule):
            return RunContent(unit, source, self.arguments(source.arguments))
        if isinstance(source, EachRule):
            return self._each(source)
        if isinstance(source, ForRule):
            return self._for(source)
        if isinstance(source, WhileRule):
            return self._while(source)
        return self._at_rule(source)

    def body(self, rule: CallableRule) -> Body:
        """Parameters and statements, in the current scope. A default sees earlier parameters."""
        parameters = rule.parameters
        names = parameters.names + [parameters.rest] if parameters.rest else parameters.names
        slots: list[int] = []
        defaults: list[tuple[int, Node]] = []
        unit = self.unit
        if unit.in_mixin:  # a default is worked out before the mixin has its content
            self.unit = unit.called(unit.name)
        for index, name in enumerate(names):
            default = parameters.defaults[index] if index < len(parameters.names) else None
            node = None if default is None else self.stored(default)
            slots.append(self.slots.declare(name))
            if node is not None:
                defaults.append((slots[-1], node))
        self.unit = unit
        steps = self._steps(rule.block, names)
        return Body(slots, defaults, steps, CALL_HEIGHT + self.height - self.depth)

    def _steps(self, block: Block, parameters: list[str]) -> list[Step]:
        if block.defines:
            slots = [(name, self.slots.scope.slots[name]) for name in parameters]
            return [control.NamedBlock(self.unit, block.children, slots)]
        steps = self._children(block)
        if self.slots.scope.slots and not self.unit.is_called:
            steps.append(EndClaims(self.unit, self.slots.scope.slots))
        return steps

    def _children(self, block: Block) -> list[Step]:
        self.descend(block.start, block.end)
        steps: list[Step] = []
        for child in block.children:
            steps.append(self.statement(child))
        self.depth -= 1
        return steps

    def _block(self, block: Block, is_control: bool) -> list[Step]:
        if not block.assigns and not block.defines:
            return self._children(block)  # it needs no scope
        self.slots.enter(is_control, repeats=False)
        steps = self._steps(block, [])
        return self._leave() + steps

    def _leave(self) -> list[Step]:
        fresh = self.slots.leave()
        return [Unset(self.unit, fresh)] if fresh else []

    def _optional_text(self, source: Interpolation | None) -> Text | None:
        return None if source is None else self.text(source)

    def _literals(self, source: LiteralDeclarations) -> Step:
        file, runtime = self.unit.file, self.unit.runtime
        nodes: list[CssNode] = []
        for name, value, start, end in source.items:
            if isinstance(value, str):
                nodes.append(CssDeclaration(name, value, True, Span(file, start, end)))
            else:
                text = runtime.literal_texts.get(value)
                if text is None:
                    text = runtime.literal_texts[value] = value.to_css(runtime.style)
                nodes.append(CssDeclaration(name, text, False, Span(file, start, end)))
        return ConstantProperties(self.unit, source, nodes)

    def _declaration(self, source: Declaration) -> Step:
        unit, written = self.unit, source.value
        if isinstance(written, Literal) and source.block is None and not source.name.expressions:
            constant, is_raw = written.value, source.is_raw
            if is_raw and isinstance(constant, String):
                text = constant.text
            else:
                text = constant.to_css(unit.runtime.style)
            if text or is_raw:
                span = Span(unit.file, source.start, source.end)
                node = CssDeclaration(source.name.texts[0], text, is_raw, span)
                return ConstantProperties(unit, source, [node])
        name_text = self.text(source.name) if source.name.expressions else None
        value = None if written is None else self.expression(written)
        nested = None if source.block is None else self._block(source.block, is_control=False)
        return Property(unit, source, name_text, value, nested)

    def _assignment(self, source: Assignment) -> Step:
        unit, slots, name = self.unit, self.slots, source.name
        value = self.stored(source.value)
        if source.is_global and not source.is_default:
            slots.note_global(name)
        unsure, sure = ([], -1) if source.namespace else slots.resolve(name)
        step: Step
        if source.is_global or source.namespace:
            step = SetGlobal(unit, source, value)
        else:
            step = self._set_local(source, unsure, sure, value)
        if source.is_default:
            return IfUnset(source, unsure + [sure] if sure >= 0 else unsure, step)
        return step

    def _set_local(self, source: Assignment, unsure: list[int], sure: int, value: Node) -> Step:
        unit, slots, name = self.unit, self.slots, source.name
        if sure >= 0:
            if not unsure:
                return SetLocal(unit, source, sure, value)
            return SetUnsure(
                unit, source, unsure, sure, searches=False, reaches_globals=False, value=value
            )
        reaches_globals = slots.scope.reaches_globals
        searches = reaches_globals or unit.environment.scope.parent is not None
        is_only_candidate = len(unsure) == (1 if name in slots.scope.unsure else 0)
        if is_only_candidate and not searches and not source.is_default:
            return SetLocal(unit, source, slots.declare(name), value)
        home = slots.declare_unsure(name)
        return SetUnsure(unit, source, unsure, home, searches, reaches_globals, value)

    def _if(self, source: IfRule) -> Step:
        clauses = [
            (self.expression(condition), self._block(source.blocks[index], is_control=True))
            for index, condition in enumerate(source.conditions)
        ]
        has_else = len(source.blocks) > len(clauses)
        otherwise = self._block(source.blocks[-1], is_control=True) if has_else else []
        return control.If(self.unit, source, clauses, otherwise)

    def _enter_loop(self, names: list[str], block: Block) -> list[int]:
        slots = self.slots
        slots.enter(is_control=True, repeats=True)
        counters = [slots.declare(name) for name in names]
        # A later round sees what an earlier one assigned, even above the assignment.
        for child in block.children:
            if isinstance(child, Assignment) and not (child.is_global or child.namespace):
                if slots.resolve(child.name)[1] < 0:
                    slots.declare_unsure(child.name)
        return counters

    def _each(self, source: EachRule) -> Step:
        items = self.expression(source.items)
        slots = self._enter_loop(source.names, source.block)
        steps = self._steps(source.block, [])
        loop = control.Each(self.unit, source, self._leave(), steps)
        loop.slots, loop.items = slots, items
        return loop

    def _for(self, source: ForRule) -> Step:
        first, last = self.expression(source.first), self.expression(source.last)
        slot = self._enter_loop([source.name], source.block)[0]
        steps = self._steps(source.block, [])
        loop = control.For(self.unit, source, self._leave(), steps)
        loop.slot, loop.first, loop.last, loop.inclusive = slot, first, last, source.inclusive
        return loop

    def _while(self, source: WhileRule) -> Step:
        self._enter_loop([], source.block)
        condition = self.expression(source.condition)
        steps = self._steps(source.block, [])
        loop = control.While(self.unit, source, self._leave(), steps)
        loop.condition = condition
        return loop

    def _include(self, source: IncludeRule) -> Step:
        unit, key = self.unit, MIXIN + source.name
        try:
            mixin = unit.find(source.namespace, key)
        except ScriptError as fault:
            return control.Discard(DeferredError(unit, source.start, source.end, fault.message))
        if mixin is None:
            return control.Discard(Undefined(unit, source.start, source.end, source.namespace, key))
        arguments = self.arguments(source.arguments)
        block = None if source.content is None else self._content(source.content)
        if isinstance(mixin, Builtin):
            return IncludeBuiltin(unit, source, block, mixin, arguments)
        assert isinstance(mixin, Mixin)
        binder = Binder(arguments, mixin.rule.parameters, source.name)
        return Include(unit, source, block, mixin, binder)

    def _content(self, rule: CallableRule) -> Body:
        outer = self.unit
        self.unit = outer.called("@content")
        slots, outer_block = self.slots, self.slots.content
        slots.enter(is_control=False, repeats=True)
        slots.content = ContentBlock(slots.scope)
        body = self.body(rule)
        body.steps = self._leave() + body.steps
        self.unit, slots.content = outer, outer_block
        return body

    def _at_rule(self, source: Statement) -> Step:
        from pysass_core.evaluate.nodes import at_rules

        unit = self.unit
        if isinstance(source, QueryRule):
            query, end = self._optional_text(source.query), source.block.end
            steps = self._block(source.block, is_control=False)
            if source.kind == "media":
                return at_rules.Media(unit, source, end, query, steps)
            if source.kind == "supports":
                return at_rules.Supports(unit, source, end, query, steps)
            return at_rules.AtRoot(unit, source, end, query, steps)
        if isinstance(source, ExtendRule):
            if self.dialect is not None:
                return self.dialect.extend(source, self.text(source.selector))
            return rules.Extend(source, self.text(source.selector), source.is_optional)
        if isinstance(source, PlainImportRule):
            modifiers = self._optional_text(source.modifiers)
            return at_rules.PlainImport(source, self.text(source.url), modifiers)
        assert isinstance(source, AtRule)
        name, value, block = self.text(source.name), self._optional_text(source.value), source.block
        steps = [] if block is None else self._block(block, is_control=False)
        end = source.end if block is None else block.end
        rule = at_rules.UnknownRule(unit, source, end, value, steps)
        rule.name, rule.has_block = name, block is not None
        return rule
