"""Builds one module's CSS tree, moving nested rules out to where plain CSS has them.

Each `open_*` method returns the position that the builder had. The caller adds the children and
then puts that position back in `at`.
"""

from __future__ import annotations

from pysass_core.css.tree import (
    CssAtRule,
    CssComment,
    CssImport,
    CssKeyframe,
    CssMedia,
    CssNode,
    CssParent,
    CssRoot,
    CssStatement,
    CssStyleRule,
    CssSupports,
)
from pysass_core.process.stack import require_large_stack
from pysass_core.selector.rule import RuleSelector, WrittenSelector
from pysass_core.selector.store import ExtensionStore
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span
from pysass_core.source.limits import MAX_OUTPUT_NESTING, MAX_OUTPUT_SIZE, NODE_SIZE, SHALLOW_DEPTH
from pysass_core.syntax.identifiers import unvendor
from pysass_core.values.style import EXPANDED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from pysass_core.css.at_root import AtRootQuery
    from pysass_core.css.media import MediaQueries


class Surroundings:
    """What the enclosing at-rules mean for the statements inside them.

    `media_sources` are the keys of the queries that were merged into `media`.
    """

    __slots__ = ("media", "media_key", "media_sources", "in_keyframes", "in_unknown_rule")

    def __init__(
        self,
        media: MediaQueries | None,
        media_sources: list[str],
        in_keyframes: bool,
        in_unknown_rule: bool,
    ) -> None:
        self.media = media
        self.media_key = "" if media is None else media.key
        self.media_sources = media_sources
        self.in_keyframes = in_keyframes
        self.in_unknown_rule = in_unknown_rule


class Position:
    """The place in the tree where output goes.

    `rule` is the style rule that declarations and nested rules belong to. `ampersand` is the one
    that `&` means, which differs only after `@at-root` has left that rule.
    """

    __slots__ = ("parent", "rule", "ampersand", "around")

    def __init__(
        self,
        parent: CssParent,
        rule: CssStyleRule | None,
        ampersand: CssStyleRule | None,
        around: Surroundings,
    ) -> None:
        self.parent = parent
        self.rule = rule
        self.ampersand = ampersand
        self.around = around


class TreeBuilder:
    """The builder of one module's CSS tree. `at` is where the next node goes."""

    def __init__(self, span: Span, store: ExtensionStore) -> None:
        self.store = store
        self.root = CssRoot(span)
        outermost = Surroundings(None, [], in_keyframes=False, in_unknown_rule=False)
        self.at = Position(self.root, None, None, outermost)
        # The `a-` of nested properties inside `a: {...}`.
        self.property_prefix = ""
        self._end_of_imports = 0
        self._late_imports: list[CssNode] = []
        self._size = 0

    def save(self) -> Callable[[], None]:
        """Gives a function that puts the builder back as it is, between two top-level statements.

        No later statement changes the nodes so far. The module saves the `store`.
        """
        nodes, late_imports = self.root.children.copy(), self._late_imports.copy()
        rest = (self.at, self.property_prefix, self._end_of_imports, self._size)

        def restore() -> None:
            self.root.children, self._late_imports = nodes.copy(), late_imports.copy()
            self.at, self.property_prefix, self._end_of_imports, self._size = rest

        return restore

    def _count(self, size: int) -> None:
        """Stops a loop that writes CSS for ever, before it has used up the memory."""
        self._size += size
        if self._size > MAX_OUTPUT_SIZE:
            raise ScriptError(
                f"The CSS has grown past its limit of {MAX_OUTPUT_SIZE // NODE_SIZE:,} rules and "
                f"declarations, or {MAX_OUTPUT_SIZE:,} characters. Does a loop never end?"
            )

    def finish(self) -> list[CssNode]:
        """The top-level nodes, with imports moved ahead of the rules, as CSS requires."""
        nodes, end = self.root.children, self._end_of_imports
        return nodes[:end] + self._late_imports + nodes[end:] if self._late_imports else nodes

    def take_nodes(self) -> list[CssNode]:
        nodes, self.root.children = self.root.children, []
        self._end_of_imports = 0
        return nodes

    def add(self, node: CssNode) -> None:
        """Adds a node with no block. After a nested rule, that takes a new copy of its parent."""
        self._count(NODE_SIZE + node.text_length())
        parent = self.at.parent
        outer = parent.parent
        if outer is not None and outer.children[-1] is not parent:
            if not (node.span.file.level.hoists_declarations and isinstance(parent, CssStyleRule)):
                parent = self.at.parent = parent.empty_copy()
                outer.adopt(parent)
        parent.children.append(node)

    def add_all(self, nodes: list[CssNode]) -> None:
        """As `add`, for one or more nodes from one file."""
        self.add(nodes[0])
        if len(nodes) > 1:
            self._count(NODE_SIZE * (len(nodes) - 1))  # these share their text with every other run
            self.at.parent.children += nodes[1:]

    def add_comment(self, comment: CssComment) -> None:
        if self.at.parent is self.root and self._end_of_imports == len(self.root.children):
            self._end_of_imports += 1
        self.add(comment)

    def add_import(self, node: CssImport) -> None:
        if self.at.parent is not self.root:
            self.add(node)
            return
        self._count(NODE_SIZE + node.text_length())
        if self._end_of_imports == len(self.root.children):
            self.root.children.append(node)
            self._end_of_imports += 1
        else:
            self._late_imports.append(node)

    def add_block(self, node: CssParent, media_sources: list[str] | None = None) -> None:
        """Adds a node outside the enclosing style rules, and the media rules merged into it."""
        parent = self.at.parent
        while isinstance(parent, CssStyleRule) or (
            media_sources and _is_merged_media(parent, media_sources)
        ):
            outer = parent.parent
            assert outer is not None
            parent = outer
        outer = parent.parent
        if outer is not None and _has_visible_follower(outer, parent):
            last = outer.children[-1]
            if isinstance(last, CssParent) and parent.has_same_head(last):
                parent = last
            else:
                parent = parent.empty_copy()
                outer.adopt(parent)
        parent.adopt(node)

    def open_style_rule(self, written: WrittenSelector, is_plain_css: bool, span: Span) -> Position:
        at = self.at
        outer, ampersand = at.rule, at.ampersand
        # Nesting in plain CSS is the browser's to resolve.
        flattens = outer is None or not (
            outer.is_plain_css or (is_plain_css and written.has_parent)
        )
        if flattens and is_plain_css and written.is_relative:
            raise ScriptError("A top-level selector in plain CSS cannot start with > + or ~.")
        parent = ampersand.selector if flattens and ampersand is not None else None
        selector = RuleSelector(written, parent, span, outer is not None, is_plain_css)
        self._count(NODE_SIZE + len(selector.text or written.source))
        box = self.store.add_selector(selector, at.around.media_key)
        rule = CssStyleRule(box, selector, is_plain_css, span)
        if ampersand is not None:
            rule.level = ampersand.level + 1
        if at.parent is self.root:
            self.root.adopt(rule)
        elif flattens:
            self.add_block(rule)
        else:
            self._nest_block(rule)
        self.at = Position(rule, rule, rule, at.around)
        return at

    def close_style_rule(self, previous: Position) -> None:
        self.at = previous
        siblings = previous.parent.children
        if previous.rule is None and siblings:
            last = siblings[-1]
            if isinstance(last, CssStatement):
                last.ends_group = True

    def open_keyframe(self, selectors: list[str], span: Span) -> Position:
        at = self.at
        node = CssKeyframe(selectors, span)
        self._count(NODE_SIZE + sum(map(len, selectors)))
        self.add_block(node)
        self.at = Position(node, at.rule, at.ampersand, at.around)
        return at

    def open_media(self, queries: MediaQueries, span: Span) -> Position | None:
        """None if no device can match both these queries and the enclosing ones."""
        around = self.at.around
        outer = around.media
        sources: list[str] = []
        if outer is not None and not self._in_css_nesting():
            from pysass_core.css.media import merge_media

            merged = merge_media(outer, queries)
            if merged is not None:
                if not merged.queries:
                    return None
                sources = around.media_sources + [q.key for q in outer.queries + queries.queries]
                queries = merged
        inside = Surroundings(queries, sources, around.in_keyframes, around.in_unknown_rule)
        return self._open(CssMedia(queries, span), inside, sources, repeats_rule=True)

    def open_supports(self, condition: str, span: Span) -> Position:
        return self._open(CssSupports(condition, span), self.at.around, None, repeats_rule=True)

    def open_at_rule(self, name: str, value: str | None, span: Span) -> Position:
        around = self.at.around
        is_keyframes = unvendor(name) == "keyframes"
        inside = Surroundings(
            around.media,
            around.media_sources,
            around.in_keyframes or is_keyframes,
            around.in_unknown_rule or not is_keyframes,
        )
        repeats_rule = not inside.in_keyframes and name != "font-face"
        return self._open(CssAtRule(name, value, span), inside, None, repeats_rule)

    def _open(
        self, node: CssParent, inside: Surroundings, sources: list[str] | None, repeats_rule: bool
    ) -> Position:
        self._count(NODE_SIZE + node.text_length())
        at = self.at
        rule = at.rule
        if at.ampersand is not None:
            node.level = at.ampersand.level + 1
        if self._in_css_nesting():
            self._nest_block(node)
        else:
            self.add_block(node, sources)
            _check_depth(node)
            if rule is not None and repeats_rule:
                # Declarations directly inside the at-rule still belong to the style rule.
                copy = rule.empty_copy()
                node.adopt(copy)
                node = copy
        self.at = Position(node, rule, at.ampersand, inside)
        return at

    def _nest_block(self, node: CssParent) -> None:
        self.at.parent.adopt(node)
        _check_depth(node)

    def _in_css_nesting(self) -> bool:
        rule = self.at.rule
        node = None if rule is None else rule.parent
        while node is not None:
            if isinstance(node, CssStyleRule):
                return True
            node = node.parent
        return False

    def open_at_root(self, query: AtRootQuery) -> Position:
        at, around = self.at, self.at.around
        ancestors: list[CssParent] = []
        node: CssParent | None = at.parent
        while node is not None and node is not self.root:
            ancestors.insert(0, node)
            node = node.parent
        # The outermost rules that stay can be used as they are; those further in are copied.
        parent: CssParent = self.root
        while ancestors and not _excludes(query, ancestors[0]):
            parent = ancestors.pop(0)
        if not ancestors:
            return at
        kept = [rule for rule in ancestors if not _excludes(query, rule)]
        for rule in kept:
            copy = rule.empty_copy()
            parent.adopt(copy)
            parent = copy
        keeps_media = not query.excludes_name("media")
        inside = Surroundings(
            around.media if keeps_media else None,
            around.media_sources if keeps_media else [],
            around.in_keyframes and not query.excludes_name("keyframes"),
            around.in_unknown_rule and any(isinstance(rule, CssAtRule) for rule in kept),
        )
        self.at = Position(
            parent, None if query.excludes_style_rules else at.rule, at.ampersand, inside
        )
        return at


def _excludes(query: AtRootQuery, node: CssParent) -> bool:
    if isinstance(node, CssStyleRule):
        return query.excludes_style_rules
    return query.excludes_name(node.at_rule_name())


def _is_merged_media(node: CssParent, sources: list[str]) -> bool:
    return isinstance(node, CssMedia) and all(q.key in sources for q in node.queries.queries)


def _has_visible_follower(parent: CssParent, child: CssNode) -> bool:
    siblings = parent.children
    index = len(siblings) - 1
    while siblings[index] is not child:
        if siblings[index].is_visible(EXPANDED):
            return True
        index -= 1
    return False


def _check_depth(node: CssParent) -> None:
    """A recursive mixin can nest the output far deeper than any source is nested."""
    depth, outer = 0, node.parent
    while outer is not None:
        depth += 1
        outer = outer.parent
    if depth > SHALLOW_DEPTH:
        require_large_stack()
    if depth > MAX_OUTPUT_NESTING:
        raise ScriptError(f"The CSS is nested more than {MAX_OUTPUT_NESTING:,} levels deep.")
