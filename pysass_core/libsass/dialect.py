"""Chooses LibSass's nodes, as a stylesheet is lowered, where its meaning differs."""

from __future__ import annotations

from pysass_core.evaluate.dialect import Dialect
from pysass_core.evaluate.lowering.calls import lower_call, lower_css_call
from pysass_core.evaluate.lowering.state import Lowering
from pysass_core.evaluate.nodes.expressions import Text
from pysass_core.evaluate.nodes.operations import Binary
from pysass_core.evaluate.runtime import Node, Site, Step
from pysass_core.evaluate.scope import FUNCTION
from pysass_core.libsass import arithmetic, interpolation
from pysass_core.libsass.syntax import is_constant_math
from pysass_core.selector.model import SelectorList
from pysass_core.source.fixes import TEXT, Fix
from pysass_core.syntax.parsing.operations import LONE_EQUALS
from pysass_core.syntax.tree import expressions as syntax
from pysass_core.syntax.tree.statements import ExtendRule
from pysass_core.values.calculation import CALCULATIONS
from pysass_core.values.containers import Container
from pysass_core.values.number import Number
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


class _LibSassDialect(Dialect):
    """LibSass's answers to the evaluator's hooks."""

    def expression(self, lowering: Lowering, source: syntax.Expression) -> Node | None:
        if isinstance(source, syntax.FunctionCall):
            if source.name.lower() in CALCULATIONS and not source.namespace:
                return _css_math(lowering, source)
        elif isinstance(source, syntax.BinaryOperation):
            return _operation(lowering, source)
        elif isinstance(source, syntax.ListExpression):
            return interpolation.lower_list(lowering, source)
        elif isinstance(source, syntax.InterpolatedCall):
            return interpolation.lower_call(lowering, source)
        return None

    def extend(self, source: ExtendRule, selector: Text) -> Step:
        from pysass_core.libsass.selectors import ExtendEach  # most stylesheets have no `@extend`

        return ExtendEach(source, selector, source.is_optional)

    def selector(self, text: str, site: Site) -> SelectorList | None:
        from pysass_core.libsass.selectors import parse_invalid

        return parse_invalid(text, site)

    def operate(self, operation: Binary, left: Value, right: Value) -> Value | None:
        return arithmetic.color_arithmetic(operation, left, right)

    def drops_surplus(self, site: Site) -> bool:
        message = "In Sass, a call takes no more arguments than there are parameters. Pass fewer."
        site.deprecate("libsass-value", message)
        return True

    def interpolate(self, value: Value, site: Site) -> str | None:
        if not isinstance(value, Container):
            return None
        is_empty = not value.as_list()
        remedy = "null" if is_empty else f"meta.inspect({site.source_text()})"
        # What is empty on this run need not be on another, unless it is written so.
        fix = Fix(TEXT, if_proven=[remedy]) if not is_empty or site.source_text() == "()" else None
        site.deprecate("libsass-value", f"In Sass, this has no text. Use {remedy}.", fix)
        return "" if is_empty else value.inspect()


def _css_math(lowering: Lowering, source: syntax.FunctionCall) -> Node | None:
    """LibSass knows none of CSS's math, and stylesheets wrote `Min()` to get past its `min()`."""
    unit, name, arguments = lowering.unit, source.name, source.arguments.positional
    if name == "calc":
        is_constant = is_constant_math(unit.file.text[source.start : source.end])
        return arithmetic.as_written(lower_call(lowering, source)) if is_constant else None
    if name.islower() and name != "clamp" and not (name == "rem" and len(arguments) == 1):
        return None
    if unit.find("", FUNCTION + name) or unit.runtime.custom_function(name):
        return None
    if any(isinstance(each, (syntax.BinaryOperation, syntax.Parenthesized)) for each in arguments):
        return None  # it may mix units, which only a calculation can
    if name == "rem":
        message = "No function rem() is defined here, and CSS's takes two arguments. Define one."
        Site(unit, source.start, source.end).deprecate("libsass-value", message)
    text = lowering.text(syntax.Interpolation([name], [], source.start, source.end))
    return lower_css_call(lowering, source, text, source.arguments)


def _operation(lowering: Lowering, source: syntax.BinaryOperation) -> Node | None:
    operator, left, right = source.operator, source.left, source.right
    if operator == LONE_EQUALS:
        return Binary("=", lowering.expression(left), lowering.expression(right))
    node = interpolation.lower_operation(lowering, source)
    if node is None and operator in ("==", "!="):
        if not isinstance(right, syntax.Literal) or isinstance(right.value, Number):
            operands = lowering.expression(left), lowering.expression(right)
            node = arithmetic.EqualsWithoutUnits(operator, *operands)
            node.start, node.end = source.start, source.end
    return node


DIALECT: Final = _LibSassDialect()
