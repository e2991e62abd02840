"""Reads a slash-separated list as the divisions that it means inside a calculation.

In Sass 2 the parser cannot know whether `min(1 + 4 / 2)` calls CSS's function or the stylesheet's
own, so it gives the list `(1 + 4) / 2` either way. Here that becomes `1 + (4 / 2)`.
"""

from __future__ import annotations

from pysass_core.evaluate.runtime import Site, Unit
from pysass_core.syntax.tree.expressions import BinaryOperation, Expression


def as_divisions(items: list[Expression], unit: Unit) -> Expression:
    terms = _chain(items[0], "+-")
    for index in range(1, len(items)):
        following = _chain(items[index], "+-")
        operator, quotient = terms.pop()
        for inner, factor in _chain(following[0][1], "*"):
            quotient = BinaryOperation(inner or "/", quotient, factor, False)
        terms.append((operator, quotient))
        end = len(following) if index == len(items) - 1 else max(len(following) - 1, 1)
        if end > 1:
            terms.append(_as_one_term(following[1:end], unit))
        terms += following[end:]
    return _joined(terms)


def _as_one_term(terms: list[tuple[str, Expression]], unit: Unit) -> tuple[str, Expression]:
    """Dart Sass 2.0.0 groups the terms that come after a quotient, even behind a minus."""
    operator, group = terms[0][0], _joined(terms)
    if operator == "-" and len(terms) > 1:
        site = Site(unit, group.start, group.end)
        site.warn(
            f"After a division, Sass 2 subtracts all of ({site.source_text()[:200]}), which is not "
            "what CSS means. Put the division in parentheses."
        )
    return operator, group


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
