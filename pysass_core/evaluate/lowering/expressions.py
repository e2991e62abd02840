"""Lowers expressions to nodes, settling whatever is the same on every run."""

from __future__ import annotations

from pysass_core.evaluate.binding import ArgumentNodes
from pysass_core.evaluate.lowering.calls import lower_call, lower_css_call, lower_legacy_if
from pysass_core.evaluate.lowering.state import Lowering
from pysass_core.evaluate.nodes import operations
from pysass_core.evaluate.nodes.calculations import ALSO_SASS
from pysass_core.evaluate.nodes.calls import NotedCall
from pysass_core.evaluate.nodes.expressions import (
    Ampersand,
    DeferredError,
    ListNode,
    MapNode,
    OutsideSupports,
    StringNode,
    SupportsDeclarationNode,
    Text,
)
from pysass_core.evaluate.nodes.operations import Divide, stripping_slash
from pysass_core.evaluate.nodes.variables import Constant, Global, Local, UnsureLocal
from pysass_core.evaluate.runtime import Node, Unit
from pysass_core.evaluate.scope import FUNCTION
from pysass_core.source.file import Span
from pysass_core.syntax.tree.expressions import (
    Arguments,
    BinaryOperation,
    Expression,
    FunctionCall,
    IfExpression,
    InterpolatedCall,
    InterpolatedString,
    Interpolation,
    LegacyIf,
    ListExpression,
    Literal,
    MapExpression,
    OldInterpolatedList,
    Parenthesized,
    ParentSelector,
    SupportsDeclaration,
    UnaryOperation,
    Variable,
)
from pysass_core.values.calculation import CALCULATIONS
from pysass_core.values.containers import List, Map
from pysass_core.values.string import String
from pysass_core.values.value import Value


class ExpressionLowering(Lowering):
    """The part of `Lowering` that turns expressions into nodes."""

    def expression(self, source: Expression) -> Node:
        node: Node
        sites = self.unit.runtime.url_sites
        if isinstance(source, Literal):
            node = Constant(self.unit, source.start, source.end, source.value)
            return node if sites is None else _noting_url(source, node, sites)
        if isinstance(source, Variable):
            return self._variable(source)
        self.descend(source.start, source.end)
        own = None if self.dialect is None else self.dialect.expression(self, source)
        if own is not None:
            node = own
        elif isinstance(source, FunctionCall):
            node = lower_call(self, source)
            if self.unit.runtime.findings is not None:
                node = NotedCall(node)
        elif isinstance(source, BinaryOperation):
            node = self._binary(source)
        elif isinstance(source, ListExpression):
            node = self._list(source)
        elif isinstance(source, InterpolatedString):
            node = StringNode(source, self.text(source.text, is_string=True), source.quoted)
        elif isinstance(source, MapExpression):
            node = self._map(source)
        else:
            node = self._uncommon(source)
        self.depth -= 1
        return node if sites is None else _noting_url(source, node, sites)

    def stored(self, source: Expression) -> Node:
        if isinstance(source, Literal) and self.unit.runtime.url_sites is None:
            return Constant(self.unit, source.start, source.end, source.value)
        if isinstance(source, Variable):
            return self._variable(source)
        return stripping_slash(self.expression(source))

    def value_of(self, source: Expression) -> Value:
        """Evaluates, for storing, an expression that stands where there are no slots."""
        if isinstance(source, Literal) and self.unit.runtime.url_sites is None:
            return source.value
        return self.stored(source).run([])

    def text(self, source: Interpolation, is_string: bool = False) -> Text:
        nodes: list[Node] = []
        for expression in source.expressions:
            node = self.expression(expression)
            nodes.append(OutsideSupports(node) if self.in_supports else node)
        return Text(self.unit, source, nodes, is_string)

    def arguments(self, source: Arguments) -> ArgumentNodes:
        positional: list[Node] = []
        for argument in source.positional:
            positional.append(self.stored(argument))
        named: dict[str, Node] = {}
        if source.named:
            named = {name: self.stored(argument) for name, argument in source.named.items()}
        rest = None if source.rest is None else self.expression(source.rest)
        keywords = None if source.keyword_rest is None else self.expression(source.keyword_rest)
        return ArgumentNodes(positional, named, rest, keywords)

    def _uncommon(self, source: Expression) -> Node:
        unit = self.unit
        if isinstance(source, Parenthesized):
            if unit.file.syntax == "css":
                message = "Remove these parentheses, or rename this .css file to .scss."
                return self.failure(source, message)
            return self.expression(source.inner)
        if isinstance(source, LegacyIf):
            return lower_legacy_if(self, source)
        if isinstance(source, UnaryOperation):
            operand = self.expression(source.operand)
            if source.operator == "not":
                return operations.Not(unit, source.start, "not", operand)
            return operations.Unary(unit, source.start, source.operator, operand)
        if isinstance(source, ParentSelector):
            return Ampersand(unit, source.start, source.end)
        if isinstance(source, InterpolatedCall):
            return lower_css_call(self, source, self.text(source.name), source.arguments)
        if isinstance(source, IfExpression):
            from pysass_core.evaluate.nodes.css_if import lower_css_if

            return lower_css_if(self, source)
        if isinstance(source, SupportsDeclaration):
            was_inside, self.in_supports = self.in_supports, True
            name, value = self.expression(source.name), self.expression(source.value)
            self.in_supports = was_inside
            return SupportsDeclarationNode(source, name, value, source.is_custom)
        assert isinstance(source, OldInterpolatedList)
        from pysass_core.evaluate.nodes.free_interpolation import MarkOldList

        return MarkOldList(self.expression(source.inner), source)

    def _variable(self, source: Variable) -> Node:
        slots = self.slots
        if source.namespace or slots.count == 0:
            return Global(self.unit, source, slots.scope)
        unsure, slot = slots.resolve(source.name)
        node: Node
        node = (
            Local(self.unit, source, slot) if slot >= 0 else Global(self.unit, source, slots.scope)
        )
        while unsure:
            node = UnsureLocal(unsure.pop(), node)
        return node

    def _list(self, source: ListExpression) -> Node:
        items: list[Node] = []
        values: list[Value] = []
        for written in source.items:
            item = self.expression(written)
            items.append(item)
            if isinstance(item, Constant):
                values.append(item.value)
        if len(values) < len(items):
            return ListNode(self.unit, source, items, source.separator, source.bracketed)
        value = List(values, source.separator, source.bracketed)
        return Constant(self.unit, source.start, source.end, value)

    def _map(self, source: MapExpression) -> Node:
        pairs: list[tuple[Node, Node]] = []
        entries: dict[object, tuple[Value, Value]] = {}
        for index, key_source in enumerate(source.keys):
            key, value = self.expression(key_source), self.expression(source.values[index])
            pairs.append((key, value))
            if isinstance(key, Constant) and isinstance(value, Constant):
                entries[key.value.hash_key()] = (key.value, value.value)
        if len(entries) < len(pairs):
            return MapNode(self.unit, source, pairs)
        return Constant(self.unit, source.start, source.end, Map(entries))

    def _binary(self, source: BinaryOperation) -> Node:
        operator = source.operator
        if self.unit.file.syntax == "css" and operator != "/" and operator != "=":
            message = "Put this arithmetic in calc(), or rename this .css file to .scss."
            return DeferredError(self.unit, source.left.end, source.right.start, message)
        left, right = self.expression(source.left), self.expression(source.right)
        node: Node
        if operator == "==" or operator == "!=":
            if isinstance(right, Constant) and isinstance(right.value, String):
                node = operations.EqualsText(operator, left, right, right.value.text)
            else:
                node = operations.Equals(operator, left, right)
        elif operator == "+":
            node = operations.Add(operator, left, right)
        elif operator == "*":
            node = operations.Multiply(operator, left, right)
        elif operator == "-":
            node = operations.Subtract(operator, left, right)
        elif operator == "and":
            node = operations.And(operator, left, right)
        elif operator == "or":
            node = operations.Or(operator, left, right)
        elif operator == "/":
            keeps = source.keeps_slash and self._is_plain(source.left)
            node = Divide(left, right, keeps and self._is_plain(source.right))
        elif operator[0] in "<>":
            node = operations.Compare(operator, left, right)
        else:
            node = operations.Binary(operator, left, right)
        node.start, node.end = source.start, source.end  # the operands' parentheses included
        return node

    def _is_plain(self, operand: Expression) -> bool:
        """Beside a function call, `/` divides, unless that function can only be CSS's."""
        if not isinstance(operand, FunctionCall):
            return True
        name = operand.name.lower()
        if operand.namespace or name not in CALCULATIONS or name in ALSO_SASS:
            return False
        if self.unit.runtime.custom_function(operand.name) is not None:
            return False
        return self.unit.environment.find(FUNCTION + operand.name) is None


def _noting_url(source: Expression, node: Node, sites: dict[str, Span]) -> Node:
    from pysass_core.evaluate.nodes.urls import noting_url

    return noting_url(source, node, sites)


def value_of(source: Expression, unit: Unit) -> Value:
    return ExpressionLowering(unit, at_top_level=False).value_of(source)
