"""Adds CSS that is already evaluated to a builder, as `meta.load-css()` and `@import` do."""

from __future__ import annotations

from pysass_core.css.builder import TreeBuilder
from pysass_core.css.media import merge_media
from pysass_core.css.tree import (
    CssAtRule,
    CssComment,
    CssImport,
    CssKeyframe,
    CssMedia,
    CssNode,
    CssParent,
    CssStyleRule,
    CssSupports,
)
from pysass_core.selector.rule import SelectorBox
from pysass_core.source.errors import ScriptError


def replay(
    builder: TreeBuilder, nodes: list[CssNode], boxes: dict[SelectorBox, SelectorBox]
) -> None:
    """Adds copies of the nodes as if written here. `boxes` has their selectors where extended."""
    for node in nodes:
        if not isinstance(node, CssParent):
            _add_leaf(builder, node)
            continue
        try:
            _replay_block(builder, node, boxes)
        except ScriptError as fault:
            raise node.span.error(fault.message) from None


def _replay_block(
    builder: TreeBuilder, node: CssParent, boxes: dict[SelectorBox, SelectorBox]
) -> None:
    if builder.property_prefix:
        raise ScriptError("Only declarations may be used inside nested properties.")
    if isinstance(node, CssStyleRule):
        if isinstance(builder.at.parent, CssKeyframe):
            raise ScriptError("A keyframe holds only declarations. Move this rule out of it.")
        selector = boxes.get(node.box, node.box).as_written()
        previous = builder.open_style_rule(selector, node.is_plain_css, node.span)
        replay(builder, node.children, boxes)
        builder.close_style_rule(previous)
        return
    if isinstance(node, CssMedia):
        opened = builder.open_media(node.queries, node.span)
        if opened is None:
            return
        previous = opened
    elif isinstance(node, CssSupports):
        previous = builder.open_supports(node.condition, node.span)
    elif isinstance(node, CssKeyframe):
        previous = builder.open_keyframe(node.selectors, node.span)
    else:
        assert isinstance(node, CssAtRule)
        previous = builder.open_at_rule(node.name, node.value, node.span)
    replay(builder, node.children, boxes)
    builder.at = previous


def transplant(builder: TreeBuilder, nodes: list[CssNode]) -> None:
    """Moves in nodes that were built apart, but already within the builder's rule and queries."""
    for node in nodes:
        if not isinstance(node, CssParent):
            if isinstance(node, CssImport) and builder.at.parent is builder.root:
                builder.add_import(node)
            else:
                builder.at.parent.children.append(node)
            continue
        outer = builder.at.around.media
        sources: list[str] = []
        if isinstance(node, CssMedia) and outer is not None:
            if merge_media(outer, node.queries) is not None:
                sources = [query.key for query in outer.queries]
        builder.add_block(node, sources)


def _add_leaf(builder: TreeBuilder, node: CssNode) -> None:
    if isinstance(node, CssComment):
        builder.add_comment(node)
    elif isinstance(node, CssImport):
        builder.add_import(node)
    else:
        builder.add(node)
