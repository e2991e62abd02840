"""The syntax tree of SassScript expressions.

Nodes are plain data, never changed once parsed, and shared between compilations. `start` and
`end` are offsets into the source. Names of variables, parameters and named arguments have no `$`,
and `-` for every `_`. A `namespace` is "" where there is none.
"""

from __future__ import annotations

from pysass_core.values.value import Value


class Expression:
    """The base class of expressions."""

    __slots__ = ("start", "end")

    start: int
    end: int


class Interpolation:
    """Text with `#{}` in it: `texts[0]`, `expressions[0]`, `texts[1]`, ..., `texts[-1]`."""

    __slots__ = ("texts", "expressions", "start", "end")

    def __init__(
        self, texts: list[str], expressions: list[Expression], start: int, end: int
    ) -> None:
        self.texts = texts
        self.expressions = expressions
        self.start = start
        self.end = end


class Arguments:
    """The arguments of a call: `(positional, $named: x, rest..., keyword_rest...)`."""

    __slots__ = ("positional", "named", "rest", "keyword_rest")

    def __init__(
        self,
        positional: list[Expression],
        named: dict[str, Expression] | None,
        rest: Expression | None,
        keyword_rest: Expression | None,
    ) -> None:
        self.positional = positional
        self.named = named
        self.rest = rest
        self.keyword_rest = keyword_rest


class Parameters:
    """The parameters of a callable. `rest` is the name of the rest parameter, or ""."""

    __slots__ = ("names", "defaults", "rest")

    def __init__(self, names: list[str], defaults: list[Expression | None], rest: str) -> None:
        self.names = names
        self.defaults = defaults
        self.rest = rest


class Literal(Expression):
    """A number, colour, boolean, null, or a string with no interpolation."""

    __slots__ = ("value",)

    def __init__(self, value: Value, start: int, end: int) -> None:
        self.value = value
        self.start = start
        self.end = end


class InterpolatedString(Expression):
    """A string, identifier or special function with at least one `#{}` in it."""

    __slots__ = ("text", "quoted")

    def __init__(self, text: Interpolation, quoted: bool, start: int, end: int) -> None:
        self.text = text
        self.quoted = quoted
        self.start = start
        self.end = end


class Variable(Expression):
    """A reference to a variable: `$name` or `namespace.$name`."""

    __slots__ = ("namespace", "name")

    def __init__(self, namespace: str, name: str, start: int, end: int) -> None:
        self.namespace = namespace
        self.name = name
        self.start = start
        self.end = end


class ParentSelector(Expression):
    """The parent selector, `&`."""

    __slots__ = ()

    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end


class Parenthesized(Expression):
    """An expression in parentheses."""

    __slots__ = ("inner",)

    def __init__(self, inner: Expression, start: int, end: int) -> None:
        self.inner = inner
        self.start = start
        self.end = end


class UnaryOperation(Expression):
    """An operator with one operand: `+`, `-`, `/` or `not`."""

    __slots__ = ("operator", "operand")

    def __init__(self, operator: str, operand: Expression, start: int) -> None:
        self.operator = operator
        self.operand = operand
        self.start = start
        self.end = operand.end


class BinaryOperation(Expression):
    """An operator with two operands.

    `operator` is one of `= or and == != < <= > >= + - * / %`.

    `keeps_slash` marks a `/` whose operands are number literals, function calls or other such
    slashes, in a place where it may be a separator: the quotient then prints as `1/2`.
    """

    __slots__ = ("operator", "left", "right", "keeps_slash")

    def __init__(
        self, operator: str, left: Expression, right: Expression, keeps_slash: bool
    ) -> None:
        self.operator = operator
        self.left = left
        self.right = right
        self.keeps_slash = keeps_slash
        self.start = left.start
        self.end = right.end


class ListExpression(Expression):
    """A list, written with spaces, commas or slashes."""

    __slots__ = ("items", "separator", "bracketed")

    def __init__(
        self, items: list[Expression], separator: int, bracketed: bool, start: int, end: int
    ) -> None:
        self.items = items
        self.separator = separator
        self.bracketed = bracketed
        self.start = start
        self.end = end


class MapExpression(Expression):
    """A map: `(key: value, ...)`."""

    __slots__ = ("keys", "values")

    def __init__(
        self, keys: list[Expression], values: list[Expression], start: int, end: int
    ) -> None:
        self.keys = keys
        self.values = values
        self.start = start
        self.end = end


class FunctionCall(Expression):
    """A call of a Sass function, a calculation or a CSS function. `name` is as written."""

    __slots__ = ("namespace", "name", "arguments")

    def __init__(
        self, namespace: str, name: str, arguments: Arguments, start: int, end: int
    ) -> None:
        self.namespace = namespace
        self.name = name
        self.arguments = arguments
        self.start = start
        self.end = end


class InterpolatedCall(Expression):
    """A call whose name holds `#{}`, and which is therefore plain CSS."""

    __slots__ = ("name", "arguments")

    def __init__(self, name: Interpolation, arguments: Arguments, start: int, end: int) -> None:
        self.name = name
        self.arguments = arguments
        self.start = start
        self.end = end


class LegacyIf(Expression):
    """The old function `if($condition, $if-true, $if-false)`."""

    __slots__ = ("arguments",)

    def __init__(self, arguments: Arguments, start: int, end: int) -> None:
        self.arguments = arguments
        self.start = start
        self.end = end


class IfCondition:
    """A condition of the CSS `if()`."""

    __slots__ = ()


class SassCondition(IfCondition):
    """A condition that Sass decides: `sass(expression)`."""

    __slots__ = ("expression",)

    def __init__(self, expression: Expression) -> None:
        self.expression = expression


class CssCondition(IfCondition):
    """Text for the browser: `media(...)`, `#{}`, or a run with arbitrary substitutions."""

    __slots__ = ("text",)

    def __init__(self, text: Interpolation) -> None:
        self.text = text


class CompoundCondition(IfCondition):
    """A condition made of others.

    `operator` is "and" or "or"; or, with one operand, "not" or "(" for parentheses.
    """

    __slots__ = ("operator", "operands")

    def __init__(self, operator: str, operands: list[IfCondition]) -> None:
        self.operator = operator
        self.operands = operands


class IfExpression(Expression):
    """A CSS `if(condition: value; ...)`. The condition `else` is None."""

    __slots__ = ("conditions", "values")

    def __init__(
        self, conditions: list[IfCondition | None], values: list[Expression], start: int, end: int
    ) -> None:
        self.conditions = conditions
        self.values = values
        self.start = start
        self.end = end


class SupportsDeclaration(Expression):
    """The `(name: value)` of a `@supports` condition, which evaluates to its text.

    The rest of a condition needs no tree: the parser writes it out as an `Interpolation`.
    For a custom property, `value` is raw text that includes the space after the colon.
    """

    __slots__ = ("name", "value", "is_custom")

    def __init__(
        self, name: Expression, value: Expression, is_custom: bool, start: int, end: int
    ) -> None:
        self.name = name
        self.value = value
        self.is_custom = is_custom
        self.start = start
        self.end = end


class OldInterpolatedList(Expression):
    """A list that was one string under the old rules of free interpolation.

    Only parsed when that deprecation is on. `replacement` is the code that gives the string,
    and `explicit` gives the list under either rules.
    """

    __slots__ = ("inner", "replacement", "explicit")

    def __init__(self, inner: Expression, replacement: str, explicit: str) -> None:
        self.inner = inner
        self.replacement = replacement
        self.explicit = explicit
        self.start = inner.start
        self.end = inner.end
