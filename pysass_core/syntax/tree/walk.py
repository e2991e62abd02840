"""Walks over a syntax tree: one that may replace expressions, and one that finds parents."""

from __future__ import annotations

from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s
from pysass_core.syntax.tree.expressions import Expression
from pysass_core.syntax.tree.statements import Statement, Stylesheet


class ExpressionRewriter:
    """A walk over a freshly parsed tree that may replace any expression in it.

    Subclasses override `expression`, and call `parts` to go on into what it holds.
    """

    def expression(self, node: e.Expression) -> e.Expression:
        self.parts(node)
        return node

    def statements(self, children: list[s.Statement]) -> None:
        for child in children:
            self._script_statement(child)
            self._css_statement(child)

    def _script_statement(self, node: s.Statement) -> None:
        if isinstance(node, (s.Assignment, s.ValueRule)):
            node.value = self.expression(node.value)
        elif isinstance(node, s.CallableRule):
            node.parameters.defaults = [self._optional(d) for d in node.parameters.defaults]
            self._block(node.block)
        elif isinstance(node, s.IncludeRule):
            self._arguments(node.arguments)
            self.statements([] if node.content is None else [node.content])
        elif isinstance(node, s.ContentRule):
            self._arguments(node.arguments)
        elif isinstance(node, s.IfRule):
            for index, block in enumerate(node.blocks):
                if index < len(node.conditions):
                    node.conditions[index] = self.expression(node.conditions[index])
                self._block(block)
        elif isinstance(node, s.EachRule):
            node.items = self.expression(node.items)
            self._block(node.block)
        elif isinstance(node, s.ForRule):
            node.first = self.expression(node.first)
            node.last = self.expression(node.last)
            self._block(node.block)
        elif isinstance(node, s.WhileRule):
            node.condition = self.expression(node.condition)
            self._block(node.block)
        elif isinstance(node, (s.UseRule, s.ForwardRule)):
            self.statements(list(node.configuration))

    def _css_statement(self, node: s.Statement) -> None:
        if isinstance(node, s.StyleRule):
            self._text(node.selector)
            self._block(node.block)
        elif isinstance(node, s.Declaration):
            self._text(node.name)
            node.value = self._optional(node.value)
            self._block(node.block)
        elif isinstance(node, s.Comment):
            self._text(node.text)
        elif isinstance(node, s.ExtendRule):
            self._text(node.selector)
        elif isinstance(node, s.QueryRule):
            self._text(node.query)
            self._block(node.block)
        elif isinstance(node, s.AtRule):
            self._text(node.name)
            self._text(node.value)
            self._block(node.block)
        elif isinstance(node, s.PlainImportRule):
            self._text(node.url)
            self._text(node.modifiers)

    def parts(self, node: e.Expression) -> None:
        if isinstance(node, e.InterpolatedString):
            self._text(node.text)
        elif isinstance(node, e.Parenthesized):
            node.inner = self.expression(node.inner)
        elif isinstance(node, e.UnaryOperation):
            node.operand = self.expression(node.operand)
        elif isinstance(node, e.BinaryOperation):
            node.left = self.expression(node.left)
            node.right = self.expression(node.right)
        elif isinstance(node, e.ListExpression):
            node.items = self._each(node.items)
        elif isinstance(node, e.MapExpression):
            for index, key in enumerate(node.keys):
                node.keys[index] = self.expression(key)
                node.values[index] = self.expression(node.values[index])
        elif isinstance(node, (e.FunctionCall, e.LegacyIf)):
            self._arguments(node.arguments)
        elif isinstance(node, e.InterpolatedCall):
            self._text(node.name)
            self._arguments(node.arguments)
        elif isinstance(node, e.IfExpression):
            for index, condition in enumerate(node.conditions):
                self._condition(condition)
                node.values[index] = self.expression(node.values[index])
        elif isinstance(node, e.SupportsDeclaration):
            node.name = self.expression(node.name)
            node.value = self.expression(node.value)

    def _condition(self, node: e.IfCondition | None) -> None:
        if isinstance(node, e.SassCondition):
            node.expression = self.expression(node.expression)
        elif isinstance(node, e.CssCondition):
            self._text(node.text)
        elif isinstance(node, e.CompoundCondition):
            for operand in node.operands:
                self._condition(operand)

    def _arguments(self, arguments: e.Arguments) -> None:
        arguments.positional = self._each(arguments.positional)
        if arguments.named is not None:
            arguments.named = {name: self.expression(v) for name, v in arguments.named.items()}
        arguments.rest = self._optional(arguments.rest)
        arguments.keyword_rest = self._optional(arguments.keyword_rest)

    def _block(self, block: s.Block | None) -> None:
        if block is not None:
            self.statements(block.children)

    def _text(self, text: e.Interpolation | None) -> None:
        if text is not None:
            text.expressions = self._each(text.expressions)

    def _each(self, nodes: list[e.Expression]) -> list[e.Expression]:
        return [self.expression(node) for node in nodes]

    def _optional(self, node: e.Expression | None) -> e.Expression | None:
        return None if node is None else self.expression(node)


class Parents(ExpressionRewriter):
    """The way up a syntax tree, whose nodes know only their children.

    `of` has what each expression stands in, and `all_statements` those at any depth.
    """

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
