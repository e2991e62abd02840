"""Finds where a statement names a global variable, function or mixin.

Local names are told apart here, by the language's rules of scope. Which file a global name comes
from depends on the order of the imports, and is left to `walk.py`.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from enum import Enum, auto

from pysass_core.evaluate.scope import FUNCTION, MIXIN, VARIABLE
from pysass_core.project.fixing.syntax_index import SyntaxIndex, name_of
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s
from pysass_core.values.string import String

# The functions of `sass:meta` that take a member's name as a string, and the kind of member.
_LOOKUPS = {
    "variable-exists": VARIABLE,
    "global-variable-exists": VARIABLE,
    "function-exists": FUNCTION,
    "get-function": FUNCTION,
    "mixin-exists": MIXIN,
    "get-mixin": MIXIN,
}
_BEFORE_NAME = re.compile(r"(?:@\w+|[+=])(?:\s|/\*.*?\*/|//[^\n]*)*", re.DOTALL)
CONTROL_RULES = (s.IfRule, s.EachRule, s.ForRule, s.WhileRule)


class Role(Enum):
    """What a statement does with a name."""

    READ = auto()  # $a, f(), @include m
    QUALIFIED = auto()  # with a namespace already: ns.f(), @include ns.m
    DECLARE = auto()  # at the top level: $a: 1, @function, @mixin
    ASSIGN = auto()  # in a block: $a: 1 !global, or $a: 1 in a top-level @if or loop
    LOOK_UP = auto()  # meta.mixin-exists("m") and its kin
    COMPUTE = auto()  # the same, with a name that only a run shows: meta.mixin-exists($name)


@dataclass(eq=False)
class Mention:
    """A name in the source, at the offset `start`. `key` is as in `evaluate/scope.py`.

    It `may_be_local` if the name is a local one unless a global exists. It `is_fixed` if a
    namespace cannot be put in front of it, because it stands for a local variable too.
    """

    role: Role
    key: str
    start: int
    node: e.Expression | s.Statement
    may_be_local: bool = False
    is_fixed: bool = False
    namespace: str = ""

    def is_write(self) -> bool:
        return self.role in (Role.DECLARE, Role.ASSIGN)


@dataclass
class FoundImport:
    """An `@import` of Sass, and the local names of the blocks around it."""

    node: s.SassImport
    locals: set[str]


@dataclass
class _LocalScope:
    """The scope of a block. It `is_semi_global` if only control rules lie around it."""

    is_semi_global: bool
    locals: set[str] = field(default_factory=set)
    # Variables that are local unless a global of that name exists.
    unsure: set[str] = field(default_factory=set)
    # Variables that a loop assigns further down, and that its next round reads.
    carried: set[str] = field(default_factory=set)


class MentionFinder:
    """Lists the mentions in the statements of one file, with each `@import` in its place."""

    def __init__(self, syntax: SyntaxIndex) -> None:
        self._syntax = syntax
        self._found: list[Mention | FoundImport] = []
        self._blocks: list[_LocalScope] = []
        self._expressions: dict[s.Statement, list[e.Expression]] = {}
        owners: dict[e.Expression, s.Statement] = {}
        for node, parent in syntax.parents.items():  # a parent comes before its children
            owner = owners[node] = parent if isinstance(parent, s.Statement) else owners[parent]
            if isinstance(node, e.Variable | e.FunctionCall):
                self._expressions.setdefault(owner, []).append(node)

    def in_statement(self, node: s.Statement) -> list[Mention | FoundImport]:
        """What a top-level statement names when it runs, in that order."""
        self._found = []
        if isinstance(node, s.CallableRule):
            self._add(Role.DECLARE, _key_of(node), self._name_offset(node), node)
        else:
            self._statement(node)
        return self._found

    def in_body(self, node: s.CallableRule) -> list[Mention]:
        """What a function or mixin names when it is called."""
        self._found = []
        self._callable(node)
        return [each for each in self._found if isinstance(each, Mention)]

    def _statement(self, node: s.Statement) -> None:
        if isinstance(node, s.CallableRule):
            self._blocks[-1].locals.add(_key_of(node))
            self._callable(node)
            return
        for expression in self._expressions.get(node, ()):
            self._expression(expression)
        if isinstance(node, s.Assignment):
            self._assignment(node)
        elif isinstance(node, s.SassImport):
            self._found.append(FoundImport(node, {key for b in self._blocks for key in b.locals}))
        elif isinstance(node, s.UseRule | s.ForwardRule):
            for setting in node.configuration:
                for expression in self._expressions.get(setting, ()):
                    self._expression(expression)
        elif isinstance(node, s.IncludeRule):
            if node.namespace:
                self._add(
                    Role.QUALIFIED, MIXIN + node.name, node.start, node
                ).namespace = node.namespace
            else:
                self._read(MIXIN + node.name, self._name_offset(node), node)
            if node.content is not None:
                self._callable(node.content)
        else:
            for block in blocks_of(node):
                self._block(block, node)

    def _callable(self, node: s.CallableRule) -> None:
        """In `@mixin m($gap: $gap)`, the default is the global: it sees only earlier parameters."""
        scope, parameters = _LocalScope(is_semi_global=False), node.parameters
        self._blocks.append(scope)
        for name, default in zip(parameters.names, parameters.defaults, strict=True):
            for expression in self._expressions.get(node, ()):
                if default is not None and default.start <= expression.start < default.end:
                    self._expression(expression)
            scope.locals.add(VARIABLE + name)
        scope.locals.add(VARIABLE + parameters.rest)
        for child in node.block.children:
            self._statement(child)
        self._blocks.pop()

    def _block(self, block: s.Block, owner: s.Statement) -> None:
        is_in_control_rules = all(each.is_semi_global for each in self._blocks)
        scope = _LocalScope(is_in_control_rules and isinstance(owner, CONTROL_RULES))
        if isinstance(owner, s.EachRule | s.ForRule):
            names = owner.names if isinstance(owner, s.EachRule) else [owner.name]
            scope.locals.update(VARIABLE + name for name in names)
        if isinstance(owner, s.EachRule | s.ForRule | s.WhileRule) and not scope.is_semi_global:
            scope.carried.update(
                VARIABLE + child.name
                for child in block.children
                if isinstance(child, s.Assignment) and not (child.is_global or child.namespace)
            )
        self._blocks.append(scope)
        for child in block.children:
            self._statement(child)
        self._blocks.pop()

    def _assignment(self, node: s.Assignment) -> None:
        key = VARIABLE + node.name
        if node.namespace:
            return
        if not self._blocks:
            self._add(Role.DECLARE, key, node.start, node)
        elif node.is_global:
            self._add(Role.ASSIGN, key, node.start, node)
        elif self._is_local(key):
            return
        elif self._blocks[-1].is_semi_global:
            self._add(Role.ASSIGN, key, node.start, node).may_be_local = True
            self._blocks[-1].unsure.add(key)
        else:
            if node.is_default:  # it yields to a global
                mention = self._add(Role.READ, key, node.start, node)
                mention.may_be_local = mention.is_fixed = True
            self._blocks[-1].locals.add(key)

    def _expression(self, node: e.Expression) -> None:
        if isinstance(node, e.Variable) and not node.namespace:
            self._read(VARIABLE + node.name, node.start, node)
        elif isinstance(node, e.FunctionCall):
            key = FUNCTION + name_of(node)
            if not node.namespace:
                self._read(key, node.start, node)
            elif not self._syntax.module_of(node):
                self._add(Role.QUALIFIED, key, node.start, node).namespace = node.namespace
            if not node.namespace or self._syntax.module_of(node) == "meta":
                self._lookup(node)

    def _lookup(self, call: e.FunctionCall) -> None:
        kind, passed = _LOOKUPS.get(name_of(call)), call.arguments
        given = [*passed.positional, *(passed.named or {}).values()]
        if kind and len(given) == 1 and isinstance(name := given[0], e.Literal):
            key = kind + name.value.text.replace("_", "-") if isinstance(name.value, String) else ""
            if key and (name_of(call) == "global-variable-exists" or not self._is_local(key)):
                self._add(Role.LOOK_UP, key, name.start, call)

    def _read(self, key: str, start: int, node: e.Expression | s.Statement) -> None:
        if not self._is_local(key):
            mention = self._add(Role.READ, key, start, node)
            mention.may_be_local = any(key in block.unsure for block in self._blocks)
            mention.is_fixed = any(key in block.carried for block in self._blocks)

    def _is_local(self, key: str) -> bool:
        return any(key in block.locals for block in self._blocks)

    def _add(self, role: Role, key: str, start: int, node: e.Expression | s.Statement) -> Mention:
        mention = Mention(role, key, start, node)
        self._found.append(mention)
        return mention

    def _name_offset(self, node: s.CallableRule | s.IncludeRule) -> int:
        match = _BEFORE_NAME.match(self._syntax.text, node.start)
        return node.start if match is None else match.end()


def computed_lookup(call: e.FunctionCall, name: str) -> Mention | None:
    """The mention for a call of `sass:meta` that has been seen to look for a name, if it is one."""
    kind, passed = _LOOKUPS.get(name_of(call)), call.arguments
    given = [*passed.positional, *(passed.named or {}).values()]
    has_module = "module" in (passed.named or ()) or len(given) > 1 + (
        name_of(call) == "get-function"
    )
    if kind is None or has_module or (len(given) == 1 and isinstance(given[0], e.Literal)):
        return None
    return Mention(Role.COMPUTE, kind + name, call.start, call, may_be_local=True)


def is_private(key: str) -> bool:
    """A key has `-` for a leading `_` too."""
    return key[1] == "-"


def written_name(key: str) -> str:
    """A member's name as Sass writes it: only a variable keeps the first character of its key."""
    return key if key[0] == VARIABLE else key[1:]


def blocks_of(node: s.Statement) -> list[s.Block]:
    if isinstance(node, s.IfRule):
        return node.blocks
    block = getattr(node.content if isinstance(node, s.IncludeRule) else node, "block", None)
    return [] if block is None else [block]


def _key_of(node: s.CallableRule) -> str:
    return (FUNCTION if node.kind == "function" else MIXIN) + node.name
