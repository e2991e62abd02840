"""Nodes for the operators other than `/`. Each takes a short cut for its most common operands."""

from __future__ import annotations

from pysass_core.evaluate.dialect import dialect_of
from pysass_core.evaluate.runtime import Node, Unit
from pysass_core.source.errors import ScriptError
from pysass_core.values import operators
from pysass_core.values.number import Number
from pysass_core.values.string import String
from pysass_core.values.units import UNITLESS
from pysass_core.values.value import FALSE, NULL, TRUE, Value


class Binary(Node):
    __slots__ = ("operator", "left", "right")

    def __init__(self, operator: str, left: Node, right: Node) -> None:
        self.unit = left.unit
        self.start = left.start
        self.end = right.end
        self.operator = operator
        self.left = left
        self.right = right

    def run(self, frame: list[Value]) -> Value:
        return self.apply(self.left.run(frame), self.right.run(frame))

    def apply(self, left: Value, right: Value) -> Value:
        operator, style = self.operator, self.unit.runtime.text_style
        try:
            if operator == "+":
                return operators.add(left, right, style)
            if operator == "-":
                return operators.subtract(left, right, style)
            if operator == "*":
                return operators.multiply(left, right)
            if operator == "%":
                return operators.remainder(left, right)
            if operator == "=":
                return operators.join_with(left, "=", right, style)
            return TRUE if operators.compare(left, operator, right) else FALSE
        except ScriptError as fault:
            return self.refused(left, right, fault)

    def refused(self, left: Value, right: Value, fault: ScriptError) -> Value:
        """Raises the error, unless the file's level has a meaning for what Sass has none for."""
        dialect = dialect_of(self.level())
        result = None if dialect is None else dialect.operate(self, left, right)
        if result is None:
            raise self.fail(fault)
        return result


class Add(Binary):
    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        if isinstance(left, Number) and isinstance(right, Number) and left.units is right.units:
            return Number(left.value + right.value, left.units)
        return self.apply(left, right)


class Subtract(Binary):
    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        if isinstance(left, Number) and isinstance(right, Number) and left.units is right.units:
            return Number(left.value - right.value, left.units)
        return self.apply(left, right)


class Multiply(Binary):
    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        if isinstance(left, Number) and isinstance(right, Number):
            if right.units is UNITLESS:
                return Number(left.value * right.value, left.units)
            if left.units is UNITLESS:
                return Number(left.value * right.value, right.units)
        return self.apply(left, right)


class Compare(Binary):
    """`<`, `<=`, `>` and `>=`."""

    __slots__ = ("if_less", "if_greater")

    def __init__(self, operator: str, left: Node, right: Node) -> None:
        super().__init__(operator, left, right)
        self.if_less = TRUE if operator[0] == "<" else FALSE
        self.if_greater = FALSE if operator[0] == "<" else TRUE

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        if isinstance(left, Number) and isinstance(right, Number) and left.units is right.units:
            difference = left.value - right.value
            if difference < -1e-10:  # well clear of what counts as equal
                return self.if_less
            if difference > 1e-10:
                return self.if_greater
        return self.apply(left, right)


class Equals(Binary):
    """`==` and `!=`."""

    __slots__ = ("if_equal", "if_different")

    def __init__(self, operator: str, left: Node, right: Node) -> None:
        super().__init__(operator, left, right)
        self.if_equal = TRUE if operator == "==" else FALSE
        self.if_different = FALSE if operator == "==" else TRUE

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        try:
            return self.if_equal if left.equals(right) else self.if_different
        except ScriptError as fault:
            raise self.fail(fault)


class EqualsText(Equals):
    """A comparison with a constant string."""

    __slots__ = ("text",)

    def __init__(self, operator: str, left: Node, right: Node, text: str) -> None:
        super().__init__(operator, left, right)
        self.text = text

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        if isinstance(left, String) and left.text == self.text:
            return self.if_equal
        return self.if_different


class And(Binary):
    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        return left if left is FALSE or left is NULL else self.right.run(frame)


class Or(Binary):
    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        return self.right.run(frame) if left is FALSE or left is NULL else left


class Unary(Node):
    __slots__ = ("operator", "operand")

    def __init__(self, unit: Unit, start: int, operator: str, operand: Node) -> None:
        super().__init__(unit, start, operand.end)
        self.operator = operator
        self.operand = operand

    def run(self, frame: list[Value]) -> Value:
        operand = self.operand.run(frame)
        try:
            return operators.prefix(self.operator, operand, self.text_style())
        except ScriptError as fault:
            raise self.fail(fault)


class Not(Unary):
    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        operand = self.operand.run(frame)
        return TRUE if operand is FALSE or operand is NULL else FALSE
