"""The CSS `if()`: conditions that Sass can decide are decided; the rest stay for the browser."""

from __future__ import annotations

from pysass_core.evaluate.lowering.state import Lowering
from pysass_core.evaluate.nodes.expressions import Text, css_of
from pysass_core.evaluate.nodes.operations import Choosing
from pysass_core.evaluate.runtime import Node, Unit
from pysass_core.syntax.tree.expressions import (
    CompoundCondition,
    CssCondition,
    Expression,
    IfCondition,
    IfExpression,
    SassCondition,
)
from pysass_core.values.string import String
from pysass_core.values.value import NULL, Value, is_truthy


class Condition:
    """The base class of the conditions of a CSS `if()`."""

    def decide(self, frame: list[Value]) -> bool | str:
        """The answer, or the text of a condition that only a browser can answer."""
        raise NotImplementedError


class SassTest(Condition):
    """A condition that Sass decides: `sass(...)`."""

    def __init__(self, expression: Node) -> None:
        self.expression = expression

    def decide(self, frame: list[Value]) -> bool | str:
        return is_truthy(self.expression.run(frame))


class CssTest(Condition):
    """A condition that is left to the browser."""

    def __init__(self, text: Text) -> None:
        self.text = text

    def decide(self, frame: list[Value]) -> bool | str:
        return self.text.run(frame)


class Combination(Condition):
    """A condition made of others by `and`, `or`, `not`, or `(` for parentheses."""

    def __init__(self, operator: str, operands: list[Condition]) -> None:
        self.operator = operator
        self.operands = operands

    def decide(self, frame: list[Value]) -> bool | str:
        operator = self.operator
        if operator == "not" or operator == "(":
            answer = self.operands[0].decide(frame)
            if isinstance(answer, str):
                return "not " + answer if operator == "not" else "(" + answer + ")"
            return answer != (operator == "not")
        decisive = operator == "or"
        texts: list[str] = []
        is_wrapped = False
        for operand in self.operands:
            answer = operand.decide(frame)
            if isinstance(answer, str):
                texts.append(answer)
                is_wrapped = isinstance(operand, Combination) and operand.operator == "("
            elif answer == decisive:
                return decisive
        if not texts:
            return not decisive
        if len(texts) == 1 and is_wrapped:  # alone, it has no more need of its parentheses
            return texts[0][1:-1]
        return f" {operator} ".join(texts)


class CssIf(Choosing):
    """A CSS `if()` expression."""

    __slots__ = ("conditions", "values")

    def __init__(
        self, unit: Unit, source: Expression, conditions: list[Condition | None], values: list[Node]
    ) -> None:
        super().__init__(unit, source.start, source.end)
        self.conditions = conditions
        self.values = values

    def run(self, frame: list[Value]) -> Value:
        branches: list[str] = []
        for index, condition in enumerate(self.conditions):
            answer = True if condition is None else condition.decide(frame)
            node = self.values[index]
            if isinstance(answer, str):
                branches.append(answer + ": " + css_of(node.run(frame), quote=True, site=node))
            elif answer:
                if not branches:
                    return node.run(frame)
                branches.append("else: " + css_of(node.run(frame), quote=True, site=node))
                break
        return String("if(" + "; ".join(branches) + ")", False) if branches else NULL


def lower_css_if(lowering: Lowering, source: IfExpression) -> Node:
    conditions = [None if test is None else _lower(lowering, test) for test in source.conditions]
    values = [lowering.expression(value) for value in source.values]
    return CssIf(lowering.unit, source, conditions, values)


def _lower(lowering: Lowering, source: IfCondition) -> Condition:
    if isinstance(source, SassCondition):
        return SassTest(lowering.expression(source.expression))
    if isinstance(source, CssCondition):
        return CssTest(lowering.text(source.text))
    assert isinstance(source, CompoundCondition)
    return Combination(source.operator, [_lower(lowering, test) for test in source.operands])
