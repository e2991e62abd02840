"""Nodes for the operators. Each takes a short cut for its most common operands."""

from __future__ import annotations

from pysass_core.evaluate.dialect import dialect_of
from pysass_core.evaluate.nodes.variables import Global, Local, UnsureLocal
from pysass_core.evaluate.runtime import Node, Site, Unit
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import OPERATION, Fix
from pysass_core.values import operators
from pysass_core.values.number import Number, SlashNumber
from pysass_core.values.operators import divide
from pysass_core.values.string import String
from pysass_core.values.units import UNITLESS
from pysass_core.values.value import FALSE, NULL, TRUE, Value


class Binary(Node):
    """An operator with two operands, and the base class of those that have short cuts."""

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
    """The operator `+`."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        if isinstance(left, Number) and isinstance(right, Number) and left.units is right.units:
            return Number(left.value + right.value, left.units)
        return self.apply(left, right)


class Subtract(Binary):
    """The operator `-`."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        if isinstance(left, Number) and isinstance(right, Number) and left.units is right.units:
            return Number(left.value - right.value, left.units)
        return self.apply(left, right)


class Multiply(Binary):
    """The operator `*`."""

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
    """The operators `<`, `<=`, `>` and `>=`."""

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
    """The operators `==` and `!=`."""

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
    """The operator `and`."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        return left if left is FALSE or left is NULL else self.right.run(frame)


class Or(Binary):
    """The operator `or`."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        return self.right.run(frame) if left is FALSE or left is NULL else left


class Unary(Node):
    """An operator with one operand."""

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
    """The operator `not`."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        operand = self.operand.run(frame)
        return TRUE if operand is FALSE or operand is NULL else FALSE


# All of `/` as division outside `calc()`, which is deprecated.
#
# Between two literal numbers it makes a `SlashNumber`, which prints as written, `1/2`. That turns
# into a plain quotient when it is stored in a variable, passed to a callable or returned from one.


DIVISION_FIX = Fix(OPERATION, always=["math.div($left, $right)"])


class Divide(Binary):
    """The operator `/`."""

    __slots__ = ("keeps_slash", "has_warned")

    def __init__(self, left: Node, right: Node, keeps_slash: bool) -> None:
        super().__init__("/", left, right)
        self.keeps_slash = keeps_slash
        self.has_warned = False

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        try:
            result = divide(left, right, self.unit.runtime.text_style)
        except ScriptError as fault:
            return self.refused(left, right, fault)
        if isinstance(result, Number) and isinstance(left, Number) and isinstance(right, Number):
            if self.keeps_slash:
                return SlashNumber(result, left, right, self)
            if not self.has_warned:
                self.has_warned = True
                _deprecate(self, f"{_as_math_div(self)} or calc({self.source_text()})")
        else:
            self.note_run()
        return result


class WithoutSlash(Node):
    """A value that is stored, passed or returned, so that `1/2` becomes its quotient."""

    __slots__ = ("inner",)

    def __init__(self, inner: Node) -> None:
        super().__init__(inner.unit, inner.start, inner.end)
        self.inner = inner

    def run(self, frame: list[Value]) -> Value:
        return without_slash(self.inner.run(frame), self)


class Choosing(Node):
    """A node that gives the value of one of its operands as it is, slash and all."""

    __slots__ = ()


def without_slash(value: Value, site: Site) -> Value:
    if not isinstance(value, SlashNumber):
        return value
    # For `--fix`, and for an element of a list in a variable, the fault is where it was written.
    if isinstance(site, (Local, UnsureLocal, Global)) or site.unit.runtime.findings is not None:
        site = value.origin if isinstance(value.origin, Site) else site
    if site.wants("slash-div"):
        _deprecate(site, _quotient_as_math_div(value))
    return Number(value.value, value.units)


def stripping_slash(node: Node) -> Node:
    """The node, made to give a plain quotient where it could give a `SlashNumber`."""
    return WithoutSlash(node) if _may_keep(node) else node


def _may_keep(node: Node) -> bool:
    if isinstance(node, Divide):
        return node.keeps_slash
    if isinstance(node, (And, Or)):
        return _may_keep(node.left) or _may_keep(node.right)
    if isinstance(node, Unary):
        return node.operator == "+" and _may_keep(node.operand)
    return isinstance(node, Choosing)


def _as_math_div(node: Node) -> str:
    if isinstance(node, Divide):
        return f"math.div({_as_math_div(node.left)}, {_as_math_div(node.right)})"
    return node.source_text()


def _quotient_as_math_div(number: Number) -> str:
    if isinstance(number, SlashNumber):
        above = _quotient_as_math_div(number.numerator)
        return f"math.div({above}, {_quotient_as_math_div(number.denominator)})"
    return number.inspect()


def _deprecate(site: Site, replacement: str) -> None:
    message = f"Dividing with / outside calc() is deprecated. Write {replacement} instead."
    site.deprecate("slash-div", message, DIVISION_FIX)
