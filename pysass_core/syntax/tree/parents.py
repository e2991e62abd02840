"""The way up a syntax tree, whose nodes know only their children."""

from __future__ import annotations

from pysass_core.syntax.tree.expressions import Expression
from pysass_core.syntax.tree.rewrite import Rewriter
from pysass_core.syntax.tree.statements import Statement, Stylesheet


class Parents(Rewriter):
    """`of` has what each expression stands in, and `all_statements` those at any depth."""

    def __init__(self, sheet: Stylesheet) -> None:
        self.of: dict[Expression, Expression | Statement] = {}
        self.all_statements: list[Statement] = []
        self._around: list[Expression | Statement] = []
        self.statements(sheet.children)

    def statements(self, children: list[Statement]) -> None:
        for child in children:
            self.all_statements.append(child)
            self._around.append(child)
            super().statements([child])
            self._around.pop()

    def expression(self, node: Expression) -> Expression:
        self.of[node] = self._around[-1]
        self._around.append(node)
        self.parts(node)
        self._around.pop()
        return node
