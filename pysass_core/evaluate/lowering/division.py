"""Reads a slash-separated list as the divisions that it means inside a calculation.

In Sass 2 the parser cannot know whether `min(1 + 4 / 2)` calls CSS's function or the stylesheet's
own, so it gives the list `(1 + 4) / 2` either way. Here that becomes `1 + (4 / 2)`.
"""

from __future__ import annotations

from pysass_core.syntax.tree.expressions import BinaryOperation, Expression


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
