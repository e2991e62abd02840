"""What a fix needs to know of a file's syntax tree: its calls and operations, and their places."""

from __future__ import annotations

from pysass_core.evaluate.built_in import BuiltInModules
from pysass_core.evaluate.lowering.calls import is_calculation
from pysass_core.evaluate.scope import FUNCTION
from pysass_core.library.builtin import Builtin
from pysass_core.source.errors import ScriptError
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s
from pysass_core.syntax.tree.walk import Parents

Call = e.FunctionCall | e.LegacyIf
_BUILT_IN = BuiltInModules([], checks_old_lists=False)


class SyntaxIndex:
    """Look-up tables for the syntax tree of one file.

    `calls` and `slashes` are by their offsets. `namespaces` are those that the code names.
    """

    def __init__(self, sheet: s.Stylesheet) -> None:
        self.sheet = sheet
        self.text = sheet.file.text
        self.uses = [child for child in sheet.children if isinstance(child, s.UseRule)]
        tree = Parents(sheet)
        self.statements = tree.all_statements
        self.parents = nodes = tree.of
        self.calls = {(node.start, node.end): node for node in nodes if isinstance(node, Call)}
        self.slashes = {
            (node.start, node.end): node
            for node in nodes
            if isinstance(node, e.BinaryOperation) and node.operator == "/"
        }
        self.namespaces = {
            node.namespace
            for node in [*nodes, *tree.all_statements]
            if isinstance(node, e.FunctionCall | e.Variable | s.IncludeRule | s.Assignment)
        } - {""}

    def holder(self, node: e.Expression) -> e.Expression | s.Statement:
        """The nearest thing around an expression that is more than arithmetic or a list."""
        joins = e.BinaryOperation | e.Parenthesized | e.ListExpression | e.OldInterpolatedList
        parent = self.parents[node]
        while isinstance(parent, joins):
            parent = self.parents[parent]
        return parent

    def is_in_calculation(self, node: e.Expression) -> bool:
        holder = self.holder(node)
        return isinstance(holder, e.FunctionCall) and may_be_calculation(holder)

    def module_of(self, call: e.FunctionCall) -> str:
        """The built-in module that a call's namespace stands for, or ""."""
        urls = [use.url for use in self.uses if call.namespace and use.namespace == call.namespace]
        return urls[0].removeprefix("sass:") if urls and urls[0].startswith("sass:") else ""

    def builtin(self, call: e.FunctionCall) -> Builtin | None:
        """What a call means, unless a function of the project's hides it."""
        if not call.namespace:
            return _BUILT_IN.global_function(name_of(call), self.sheet.file.level)
        return self.members(self.module_of(call)).get(name_of(call))

    def members(self, module: str) -> dict[str, Builtin]:
        """The functions of a built-in module, or none if there is no such module."""
        try:
            members = _BUILT_IN.module(module, self.sheet.file.level).members
        except ScriptError:
            return {}
        return {
            key[1:]: member
            for key, member in members.items()
            if key[0] == FUNCTION and isinstance(member, Builtin)
        }


def name_of(call: Call) -> str:
    return call.name.replace("_", "-") if isinstance(call, e.FunctionCall) else "if"


def may_be_calculation(call: e.FunctionCall) -> bool:
    return not call.namespace and is_calculation(call.name.lower(), call.arguments)
