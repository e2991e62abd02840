"""Nodes for `calc()` and the other CSS math functions, whose arguments follow CSS's rules."""

from __future__ import annotations

import math

from pysass_core.evaluate.nodes.operations import Binary
from pysass_core.evaluate.runtime import Node, Unit
from pysass_core.source.errors import ScriptError
from pysass_core.syntax.tree import expressions as syntax
from pysass_core.values.calculation import Calculation, Operation, operate, simplify
from pysass_core.values.containers import SLASH_GAP
from pysass_core.values.number import Number, add_numbers, subtract_numbers
from pysass_core.values.string import String
from pysass_core.values.value import SLASH, SPACE, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# These are global Sass functions too, and are taken as such when their arguments are not CSS.
ALSO_SASS: Final = ("min", "max", "round", "abs")
CONSTANTS: Final = {
    "pi": math.pi,
    "e": math.e,
    "infinity": math.inf,
    "-infinity": -math.inf,
    "nan": math.nan,
}
OPERATORS: Final = ("+", "-", "*", "/")


def could_be_css(expression: syntax.Expression) -> bool:
    """Whether the expression, by its form, may stand in a calculation."""
    while isinstance(expression, syntax.BinaryOperation):
        if expression.operator not in OPERATORS or not could_be_css(expression.right):
            return False
        expression = expression.left
    if isinstance(expression, syntax.Literal):
        value = expression.value
        if isinstance(value, String):
            return not value.quoted and value is not SLASH_GAP and _is_identifier_like(value.text)
        return isinstance(value, Number)
    if isinstance(expression, syntax.InterpolatedString):
        return not expression.quoted and _is_identifier_like(expression.text.texts[0])
    if isinstance(expression, (syntax.Parenthesized, syntax.OldInterpolatedList)):
        return could_be_css(expression.inner)
    if isinstance(expression, syntax.ListExpression):
        is_row = expression.separator == SPACE or expression.separator == SLASH
        if not is_row or expression.bracketed or len(expression.items) < 2:
            return False
        return all(could_be_css(item) for item in expression.items)
    return not isinstance(
        expression, (syntax.UnaryOperation, syntax.MapExpression, syntax.ParentSelector)
    )


def _is_identifier_like(text: str) -> bool:
    """False for the other unquoted strings: `!important`, `#id`, `U+26`, `url()`."""
    return not text.startswith(("!", "#")) and text[1:2] != "+" and text[3:4] != "("


class CalculationNode(Node):
    """A call of `calc()` or another CSS math function."""

    __slots__ = ("name", "arguments", "as_sass")

    def __init__(
        self, unit: Unit, source: syntax.Expression, name: str, arguments: list[Node], as_sass: bool
    ) -> None:
        super().__init__(unit, source.start, source.end)
        self.name = name
        self.arguments = arguments
        self.as_sass = as_sass

    def run(self, frame: list[Value]) -> Value:
        terms = [argument.run(frame) for argument in self.arguments]
        if self.unit.runtime.in_supports:
            return Calculation(self.name, terms)
        if self.name == "calc":
            term = simplify(terms[0])
            return term if isinstance(term, (Number, Calculation)) else Calculation("calc", [term])
        from pysass_core.library.css_math import calculate

        try:
            return calculate(self.name, terms, self, self.as_sass)
        except ScriptError as fault:
            raise self.fail(fault)


class Term(Node):
    """A variable or a function call in a calculation."""

    __slots__ = ("inner",)

    def __init__(self, inner: Node) -> None:
        super().__init__(inner.unit, inner.start, inner.end)
        self.inner = inner

    def run(self, frame: list[Value]) -> Value:
        value = self.inner.run(frame)
        if isinstance(value, (Number, Calculation)):
            return value
        if isinstance(value, String) and not value.quoted:
            return value
        raise self.error(
            f"CSS math takes numbers and unquoted text, not {value.describe()}. "
            "To insert it as text, put it in #{}."
        )


class Group(Term):
    """Parentheses. They stay around text, which might be more than one term."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        value = self.inner.run(frame)
        return String("(" + value.text + ")", False) if isinstance(value, String) else value


class Arithmetic(Binary):
    """An operator inside a calculation.

    `sass_function` names the calculation around it, if that is also a Sass function.
    """

    __slots__ = ("sass_function",)

    def __init__(self, operator: str, left: Node, right: Node, sass_function: str) -> None:
        super().__init__(operator, left, right)
        self.sass_function = sass_function

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        operator = self.operator
        if self.unit.runtime.in_supports:
            return Operation(operator, left, right)
        if self.sass_function and operator in "+-":
            if isinstance(left, Number) and isinstance(right, Number):
                if left.is_comparable_to(right) and not left.converts_to(right.units):
                    # Only Sass adds a number with units to one without.
                    self.deprecate_global(self.sass_function, "math." + self.sass_function)
                    return (add_numbers if operator == "+" else subtract_numbers)(left, right)
        try:
            return operate(operator, left, right)
        except ScriptError as fault:
            raise self.fail(fault)


class Sequence(Node):
    """Terms with only spaces between them, as when one of them is `var(--plus-one)`."""

    __slots__ = ("items",)

    def __init__(self, unit: Unit, source: syntax.Expression, items: list[Node]) -> None:
        super().__init__(unit, source.start, source.end)
        self.items = items

    def run(self, frame: list[Value]) -> Value:
        terms = [item.run(frame) for item in self.items]
        texts: list[str] = []
        for index, term in enumerate(terms):
            item = self.items[index]
            if index and not isinstance(term, String) and not isinstance(terms[index - 1], String):
                if item.source_text().startswith(("+", "-")):
                    raise item.error("In a calculation, + and - need a space on both sides.")
                raise self.items[index - 1].error("An operator is missing after this term.")
            try:
                text = term.inspect()
            except ScriptError as fault:
                raise item.fail(fault)
            is_grouped = isinstance(term, Operation) and isinstance(item, Group)
            texts.append("(" + text + ")" if is_grouped else text)
        return String(" ".join(texts), False)
