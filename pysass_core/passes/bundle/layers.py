"""Keeps the order of cascade layers while `bundle` moves imports.

Layers rank by where each is first named. Sass moves every CSS import to the top, also above a
statement such as `@layer reset, vendor;`, so `in_written_order` puts those back. After inlining,
the imports that stay must go to the top again, and `with_imports_first` names the layers that they
pass on the way.
"""

from __future__ import annotations

import re
from collections.abc import Container
from itertools import takewhile
from typing import Final

from pysass_core.css.rewrite import rewrite
from pysass_core.css.tree import CssAtRule, CssBareRule, CssComment, CssImport, CssNode, CssParent
from pysass_core.passes.tokens import split_commas

# What may follow an import's URL. The group is the layer's name, if it has one.
LAYER_CLAUSE: Final = re.compile(r"(?i)layer(?:\(\s*((?:[^)\\]|\\.)*?)\s*\)|(?![\w-]))\s*")


def in_written_order(nodes: list[CssNode]) -> list[CssNode]:
    """Moves each `@layer` statement back above the imports that were written after it."""
    imports = [node for node in nodes if isinstance(node, CssImport)]
    moved: dict[CssNode, list[CssNode]] = {}  # by the import that they go before
    rest: list[CssNode] = []
    passed: list[str] = []  # the layers of blocks that a statement moves past: they rank before it
    for node in nodes:
        if isinstance(node, CssBareRule) and is_statement(node, "layer"):
            later = next((rule for rule in imports if rule.serial > node.serial), None)
            if later is not None:
                blocks = [CssBareRule("layer", ", ".join(passed), node.span)] if passed else []
                moved.setdefault(later, []).extend([*blocks, node])
                passed = []
                continue
        if isinstance(node, CssParent):
            passed += [name for name, _ in _named_layers([node], "") if name not in passed]
        rest.append(node)
    return [each for node in rest for each in [*moved.get(node, []), node]] if moved else nodes


def with_imports_first(nodes: list[CssNode], staying: set[CssNode]) -> list[CssNode]:
    """Moves the `staying` imports and `@namespace` rules to the start, where alone they count."""
    start = len(list(takewhile(may_lead, nodes)))
    head: list[CssNode] = []
    _collect(nodes, staying, head)
    head.sort(key=lambda node: not isinstance(node, CssImport))
    named = _named_layers(nodes[start:], "", staying)
    while named and named[-1][1] not in staying:  # those after the last import keep their rank
        named.pop()
    if any(node not in staying for _, node in named):
        names = ", ".join(dict.fromkeys(name for name, _ in named if name))
        head.insert(0, CssBareRule("layer", names, named[0][1].span))
    body = rewrite(nodes[start:], lambda siblings, _: [n for n in siblings if n not in staying])
    return nodes[:start] + head + body


def may_lead(node: CssNode) -> bool:
    """Whether CSS allows a node before an import."""
    return isinstance(node, CssComment) or is_statement(node, "layer")


def is_statement(node: CssNode, name: str) -> bool:
    return isinstance(node, CssBareRule) and node.name.lower() == name


def _collect(nodes: list[CssNode], wanted: set[CssNode], found: list[CssNode]) -> None:
    for node in nodes:
        if node in wanted:
            found.append(node)
        elif isinstance(node, CssParent):
            _collect(node.children, wanted, found)


def _named_layers(
    nodes: list[CssNode], outer: str, staying: Container[CssNode] = ()
) -> list[tuple[str, CssNode]]:
    """The full names of the layers that are declared whatever the conditions, each with its node.

    Each import that stays is listed too, with "" if it names no layer, since its file may.
    """
    named: list[tuple[str, CssNode]] = []
    for node in nodes:
        if isinstance(node, CssImport) and node in staying:
            clause = LAYER_CLAUSE.fullmatch(node.modifiers)
            named.append((clause[1] or "" if clause else "", node))
        elif isinstance(node, CssBareRule) and is_statement(node, "layer") and node.value:
            named += [(outer + name, node) for name in split_commas(node.value)]
        elif isinstance(node, CssAtRule) and node.at_rule_name() == "layer" and node.value:
            named.append((outer + node.value, node))
            named += _named_layers(node.children, f"{outer}{node.value}.", staying)
    return named
