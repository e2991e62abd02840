"""How a pass between evaluating and writing changes the CSS tree.

One declaration or comment may stand in many rules, and the copies of a rule share its selector.
So a pass changes no node: it returns others. A new node takes the span of the one that it stands
for, and the source map, which is made from spans, stays right.
"""

from __future__ import annotations

from pysass_core.css.tree import CssNode, CssParent

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


def rewrite(
    nodes: list[CssNode],
    change: Callable[[list[CssNode], CssParent | None], list[CssNode]],
    parent: CssParent | None = None,
) -> list[CssNode]:
    """A tree in which every list of siblings has been through `change`, the innermost first.

    `change` is also given their parent as it was, or None at the top level.
    """
    siblings: list[CssNode] = []
    for node in nodes:
        if isinstance(node, CssParent):
            siblings.append(with_children(node, rewrite(node.children, change, node)))
        else:
            siblings.append(node)
    return change(siblings, parent)


def with_children(node: CssParent, children: list[CssNode]) -> CssParent:
    """A copy of a block. Only the builder follows `parent`, so the children's is left alone."""
    copy = node.empty_copy()
    copy.children = children
    copy.ends_group = node.ends_group
    return copy
