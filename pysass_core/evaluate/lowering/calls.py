"""Lowers a function call to a Sass call, a calculation or a plain CSS function."""

from __future__ import annotations

from pysass_core.evaluate.binding import ArgumentNodes, Binder
from pysass_core.evaluate.callables import Function
from pysass_core.evaluate.lowering.state import Lowering
from pysass_core.evaluate.nodes import calculations
from pysass_core.evaluate.nodes.calls import (
    BoundCall,
    BuiltinCall,
    DeprecatedGlobal,
    GeneralBuiltinCall,
    PositionalCall,
    RemovedCall,
    overload_for,
    parameters_of,
)
from pysass_core.evaluate.nodes.expressions import Choice, CssCall, DeferredError, Text, Undefined
from pysass_core.evaluate.nodes.variables import Constant
from pysass_core.evaluate.runtime import Node
from pysass_core.evaluate.scope import FUNCTION
from pysass_core.library.builtin import Builtin
from pysass_core.source.errors import ScriptError
from pysass_core.syntax.tree import expressions as syntax
from pysass_core.syntax.tree.expressions import BinaryOperation, Expression
from pysass_core.values.calculation import CALCULATIONS
from pysass_core.values.containers import Container
from pysass_core.values.number import unitless
from pysass_core.values.references import Member
from pysass_core.values.string import String
from pysass_core.values.value import SLASH, SPACE


def lower_call(lowering: Lowering, source: syntax.FunctionCall) -> Node:
    unit, written = lowering.unit, source.name
    name = written.replace("_", "-")
    is_sass = unit.file.syntax != "css" and not written.startswith("--")
    function: Member | None = None
    if is_sass or source.namespace:
        try:
            function = unit.find(source.namespace, FUNCTION + name)
        except ScriptError as fault:
            return lowering.failure(source, fault.message)
    if function is None:
        if source.namespace:
            return Undefined(unit, source.start, source.end, source.namespace, FUNCTION + name)
        if is_calculation(name.lower(), source.arguments):
            if not is_sass or unit.runtime.custom_function(name) is None:
                return _calculation(lowering, source, name.lower())
        if is_sass:
            function = unit.global_function(name)
    if isinstance(function, Builtin):
        return _builtin_call(lowering, source, function, lowering.arguments(source.arguments))
    if isinstance(function, Function):
        function.add_caller(unit)
        arguments, parameters = lowering.arguments(source.arguments), function.rule.parameters
        if not arguments.named and not parameters.rest and arguments.fit(parameters):
            return PositionalCall(unit, source, function, arguments.positional)
        return BoundCall(unit, source, function, Binder(arguments, parameters, name))
    return _plain_call(lowering, source, name)


def _plain_call(lowering: Lowering, source: syntax.FunctionCall, name: str) -> Node:
    unit, arguments = lowering.unit, source.arguments
    if name == "var" and len(arguments.positional) == 1 and not (arguments.named or arguments.rest):
        only = arguments.positional[0]  # `var(--a)` outnumbers all other plain calls together
        if isinstance(only, syntax.Literal) and unit.runtime.url_sites is None:
            value = String(f"var({only.value.to_css(unit.runtime.text_style)})", False)
            return Constant(unit, source.start, source.end, value)
    text = Text(unit, syntax.Interpolation([source.name], [], source.start, source.end), [], False)
    call = lower_css_call(lowering, source, text, arguments)
    is_filter = name == "saturate" and len(arguments.positional) < 2
    if name in unit.file.level.removed_functions and not is_filter:
        return RemovedCall(call, name)
    return call


def _builtin_call(
    lowering: Lowering, source: syntax.Expression, builtin: Builtin, arguments: ArgumentNodes
) -> Node:
    unit = lowering.unit
    if builtin.name == "call" or builtin.name == "variable-exists":
        return GeneralBuiltinCall(unit, source, builtin, arguments, lowering.slots.visible())
    chosen = overload_for(builtin, len(arguments.positional), arguments.named)
    nodes = _in_parameter_order(lowering, arguments, parameters_of(chosen))
    if nodes is None:
        return GeneralBuiltinCall(unit, source, builtin, arguments, [])
    call = BuiltinCall(unit, source, chosen, nodes)
    if builtin.replacement and call.wants("global-builtin"):
        return DeprecatedGlobal(call, builtin)
    return call


def _in_parameter_order(
    lowering: Lowering, arguments: ArgumentNodes, parameters: syntax.Parameters
) -> list[Node] | None:
    """A node for each parameter, if there is one and that order is the order of evaluation."""
    nodes, names = arguments.positional, parameters.names
    if parameters.rest or arguments.rest is not None or len(nodes) > len(names):
        return None
    if len(nodes) == len(names) and not arguments.named:
        return nodes
    nodes, waiting = list(nodes), list(arguments.named)
    for index in range(len(nodes), len(names)):
        default = parameters.defaults[index]
        if waiting and waiting[0] == names[index]:
            nodes.append(arguments.named[waiting.pop(0)])
        elif isinstance(default, syntax.Literal):
            nodes.append(Constant(lowering.unit, 0, 0, default.value))
        else:
            return None
    return None if waiting else nodes


def lower_legacy_if(lowering: Lowering, source: syntax.LegacyIf) -> Node:
    from pysass_core.library.meta import GLOBAL_IF

    arguments, parameters = lowering.arguments(source.arguments), parameters_of(GLOBAL_IF)
    if not arguments.fit(parameters):
        return GeneralBuiltinCall(lowering.unit, source, GLOBAL_IF, arguments, [])
    names = parameters.names[len(arguments.positional) :]
    condition, if_true, if_false = arguments.positional + [arguments.named[name] for name in names]
    return Choice(source, condition, if_true, if_false)


def lower_css_call(
    lowering: Lowering, source: syntax.Expression, name: Text, arguments: syntax.Arguments
) -> Node:
    if arguments.named or arguments.keyword_rest is not None:
        return Undefined(lowering.unit, source.start, source.end, "", FUNCTION + name.head)
    nodes = [lowering.expression(argument) for argument in arguments.positional]
    if arguments.rest is not None:
        nodes.append(lowering.expression(arguments.rest))
    texts = [
        node.value.to_css(node.text_style())
        for node in nodes
        if isinstance(node, Constant) and not isinstance(node.value, Container)
    ]
    if name.parts or len(texts) < len(nodes):
        return CssCall(source, name, nodes)
    value = String(name.head + "(" + ", ".join(texts) + ")", False)
    return Constant(lowering.unit, source.start, source.end, value)


def is_calculation(name: str, arguments: syntax.Arguments) -> bool:
    if name not in calculations.ALSO_SASS:
        return name in CALCULATIONS
    if arguments.named or arguments.rest is not None:
        return False
    return all(calculations.could_be_css(argument) for argument in arguments.positional)


def _calculation(lowering: Lowering, source: syntax.FunctionCall, name: str) -> Node:
    arguments, most = source.arguments, CALCULATIONS[name]
    count = len(arguments.positional)
    if arguments.named or arguments.rest is not None:
        return lowering.failure(source, f"{name}() takes neither named nor rest arguments.")
    if count == 0:
        return lowering.failure(source, f"{name}() needs an argument.")
    if 0 < most < count:
        return lowering.failure(source, f"Too many arguments: {name}() takes {most}, not {count}.")
    as_sass = name in calculations.ALSO_SASS
    terms = [_term(lowering, term, name if as_sass else "") for term in arguments.positional]
    return calculations.CalculationNode(lowering.unit, source, name, terms, as_sass)


def _term(lowering: Lowering, source: syntax.Expression, sass_function: str) -> Node:
    if isinstance(source, syntax.BinaryOperation):
        return _arithmetic(lowering, source, sass_function)
    if isinstance(source, syntax.Parenthesized):
        return calculations.Group(_term(lowering, source.inner, sass_function))
    if isinstance(source, syntax.OldInterpolatedList):
        return _term(lowering, source.inner, sass_function)
    if isinstance(source, syntax.ListExpression):
        if source.separator == SPACE and not source.bracketed and len(source.items) > 1:
            items = [_term(lowering, item, sass_function) for item in source.items]
            return calculations.Sequence(lowering.unit, source, items)
        if source.separator == SLASH and not source.bracketed:
            return _term(lowering, as_divisions(source.items), sass_function)
    elif calculations.could_be_css(source) and not isinstance(source, syntax.IfExpression):
        if not isinstance(source, syntax.Literal):
            return calculations.Term(lowering.expression(source))
        value = source.value
        if isinstance(value, String) and value.text.lower() in calculations.CONSTANTS:
            value = unitless(calculations.CONSTANTS[value.text.lower()])
        return Constant(lowering.unit, source.start, source.end, value)
    message = "CSS math has no such term. Compute it in a variable, or insert its text with #{}."
    return lowering.failure(source, message)


def _arithmetic(lowering: Lowering, source: syntax.BinaryOperation, sass_function: str) -> Node:
    unit, operator = lowering.unit, source.operator
    gap = unit.file.text[source.left.end : source.right.start]
    message = ""
    if operator not in calculations.OPERATORS:
        message = f"CSS math has only + - * and /. Compute the {operator} in a variable first."
    elif operator in "+-" and operator in (gap[:1], gap[-1:]):
        message = "In a calculation, + and - need a space on both sides."
    if message:
        at = source.left.end + max(gap.rfind(operator), 0)
        return DeferredError(unit, at, at + len(operator), message)
    lowering.descend(source.start, source.end)
    left = _term(lowering, source.left, sass_function)
    right = _term(lowering, source.right, sass_function)
    lowering.depth -= 1
    return calculations.Arithmetic(operator, left, right, sass_function)


# Reads a slash-separated list as the divisions that it means inside a calculation.
#
# In Sass 2 the parser cannot know whether `min(1 + 4 / 2)` calls CSS's function or the stylesheet's
# own, so it gives the list `(1 + 4) / 2` either way. Here that becomes `1 + (4 / 2)`.


def as_divisions(items: list[Expression]) -> Expression:
    terms = _chain(items[0], "+-")
    for index in range(1, len(items)):
        following = _chain(items[index], "+-")
        operator, quotient = terms.pop()
        for inner, factor in _chain(following[0][1], "*"):
            quotient = BinaryOperation(inner or "/", quotient, factor, False)
        terms.append((operator, quotient))
        terms += following[1:]
    return _joined(terms)


def _chain(expression: Expression, operators: str) -> list[tuple[str, Expression]]:
    """The operands that these operators join, each with the one before it; the first has none."""
    chain: list[tuple[str, Expression]] = []
    while isinstance(expression, BinaryOperation) and expression.operator in operators:
        chain.append((expression.operator, expression.right))
        expression = expression.left
    chain.append(("", expression))
    chain.reverse()
    return chain


def _joined(chain: list[tuple[str, Expression]]) -> Expression:
    result = chain[0][1]
    for operator, operand in chain[1:]:
        result = BinaryOperation(operator, result, operand, False)
    return result
