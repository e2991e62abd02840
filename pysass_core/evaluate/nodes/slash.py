"""All of `/` as division outside `calc()`, which is deprecated.

Between two literal numbers it makes a `SlashNumber`, which prints as written, `1/2`. That turns
into a plain quotient when it is stored in a variable, passed to a callable or returned from one.
"""

from __future__ import annotations

from pysass_core.evaluate.nodes.operations import And, Binary, Or, Unary
from pysass_core.evaluate.nodes.variables import Global, Local, UnsureLocal
from pysass_core.evaluate.runtime import Node, Site
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import OPERATION, Fix
from pysass_core.values.number import Number, SlashNumber
from pysass_core.values.operators import divide
from pysass_core.values.value import Value

DIVISION_FIX = Fix(OPERATION, always=["math.div($left, $right)"])


class Divide(Binary):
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
