"""The CSS as a step of `postprocess` sees it. These classes are public: see docs/postprocess.md.

A view is a tree of its own over the compiler's nodes, which it never changes. So a step cannot
damage what a later compilation resumes from. Each view keeps the span of its node, and the source
map with it.
"""

from __future__ import annotations

from collections.abc import Iterator

from pysass_core.css.layout import head_text
from pysass_core.css.rewrite import with_children
from pysass_core.css.tree import (
    CssBareRule,
    CssDeclaration,
    CssImport,
    CssKeyframe,
    CssNode,
    CssParent,
    CssPlainRule,
    CssStyleRule,
)
from pysass_core.css.writer import write_css
from pysass_core.passes.reader import read_part
from pysass_core.passes.tokens import split_priority
from pysass_core.source.file import Span
from pysass_core.values.style import EXPANDED, Style


class _Item:
    """A part of a stylesheet. Comments are of this class itself, and steps never meet them."""

    def __init__(self, node: CssNode, parent: _Parent) -> None:
        self._node = node
        self._parent = parent

    def remove(self) -> None:
        """Takes this out of the stylesheet."""
        if self in self._parent._children:
            self._parent._children.remove(self)

    def insert_before(self, css: str) -> None:
        """Adds declarations or rules in front of this. In a source map they lead to its place."""
        self._parent._insert(self._index(), css, self._node.span)

    def insert_after(self, css: str) -> None:
        """Adds declarations or rules behind this."""
        self._parent._insert(self._index() + 1, css, self._node.span)

    def _index(self) -> int:
        if self not in self._parent._children:
            raise ValueError("This has been removed, so nothing can stand beside it.")
        return self._parent._children.index(self)

    def _read(self, css: str) -> CssNode:
        """The one node that some CSS must be, in the place of this."""
        nodes = read_part(css, self._parent._style, self._node.span)
        if len(nodes) != 1 or isinstance(nodes[0], CssDeclaration) != isinstance(self, Declaration):
            raise ValueError(f"{css!r} is not one {type(self).__name__}.")
        return nodes[0]

    def _set_head(self, head: str) -> None:
        old = self._node
        self._node = self._read(head + ("{}" if isinstance(old, CssParent) else ";"))
        if isinstance(old, CssParent) and isinstance(self._node, CssParent):
            self._node.level, self._node.ends_group = old.level, old.ends_group


class _Parent:
    """What holds declarations and rules. Its lists reach to any depth, in the order of the CSS."""

    def __init__(self, nodes: list[CssNode], style: Style, span: Span | None) -> None:
        self._style = style
        self._span = span
        self._children = [_view(node, self) for node in nodes if node.is_visible(EXPANDED)]

    def declarations(self) -> list[Declaration]:
        return [node for node in self._walk() if isinstance(node, Declaration)]

    def rules(self) -> list[Rule]:
        return [node for node in self._walk() if isinstance(node, Rule)]

    def at_rules(self) -> list[AtRule]:
        return [node for node in self._walk() if isinstance(node, AtRule)]

    def append(self, css: str) -> None:
        """Adds declarations or rules at the end."""
        self._insert(len(self._children), css, self._span)

    def _insert(self, index: int, css: str, span: Span | None) -> None:
        nodes = read_part(css, self._style, span)
        if isinstance(self, Stylesheet) and any(isinstance(n, CssDeclaration) for n in nodes):
            raise ValueError(f"A declaration must be inside a rule: {css!r}")
        self._children[index:index] = [_view(node, self) for node in nodes]

    def _walk(self) -> Iterator[_Item]:
        for child in self._children:
            yield child
            if isinstance(child, _Parent):
                yield from child._walk()


class Stylesheet(_Parent):
    """The finished CSS, which each step of `postprocess` is given."""

    def text(self) -> str:
        """The CSS as it is now. Whatever the style, it is expanded and has its comments."""
        return write_css(nodes_of(self), EXPANDED, charset=False, with_marks=False)[0] + "\n"


class Declaration(_Item):
    """A property and its value. The value does not include `!important`."""

    _node: CssDeclaration

    @property
    def name(self) -> str:
        return self._node.name

    @name.setter
    def name(self, name: str) -> None:
        self._set(name, self.value, self.important)

    @property
    def value(self) -> str:
        return split_priority(self._node.value)[0].strip()

    @value.setter
    def value(self, value: str) -> None:
        self._set(self.name, value, self.important)

    @property
    def important(self) -> bool:
        return bool(split_priority(self._node.value)[1])

    @important.setter
    def important(self, important: bool) -> None:
        self._set(self.name, self.value, important)

    def _set(self, name: str, value: str, important: bool) -> None:
        if (_text(name), _text(value), important) == (self.name, self.value, self.important):
            return
        priority = " !important" if important and not split_priority(value)[1] else ""
        node = self._read(f"{name}: {value}{priority}")
        assert isinstance(node, CssDeclaration)
        if node.name != name:
            raise ValueError(f"{name!r} is not the name of a property.")
        self._node = node

    def __repr__(self) -> str:
        return f"<Declaration {self.name}: {self.value}>"


class Rule(_Item, _Parent):
    """A style rule, or a keyframe such as `from {...}`."""

    def __init__(self, node: CssParent, parent: _Parent) -> None:
        _Item.__init__(self, node, parent)
        _Parent.__init__(self, node.children, parent._style, node.span)

    @property
    def selector(self) -> str:
        return head_text(self._node, EXPANDED, "").replace("\n", " ")

    @selector.setter
    def selector(self, selector: str) -> None:
        if _text(selector).lstrip().startswith("@"):
            raise ValueError(f"{selector!r} is not a selector.")
        if selector != self.selector:
            self._set_head(selector)

    def __repr__(self) -> str:
        return f"<Rule {self.selector}>"


class AtRule(_Item, _Parent):
    """A rule such as `@media print {...}`, whose name is `media` and whose value is `print`."""

    def __init__(self, node: CssNode, parent: _Parent) -> None:
        _Item.__init__(self, node, parent)
        children = node.children if isinstance(node, CssParent) else []
        _Parent.__init__(self, children, parent._style, node.span)

    @property
    def name(self) -> str:
        return head_text(self._node, EXPANDED, "")[1:].partition(" ")[0]

    @property
    def value(self) -> str:
        return head_text(self._node, EXPANDED, "").partition(" ")[2]

    @value.setter
    def value(self, value: str) -> None:
        if _text(value) != self.value:
            self._set_head(f"@{self.name} {value}")

    def append(self, css: str) -> None:
        if not isinstance(self._node, CssParent):
            raise ValueError(f"This @{self.name} has no block to add to.")
        super().append(css)

    def __repr__(self) -> str:
        return f"<AtRule @{self.name} {self.value}>"


def nodes_of(block: _Parent) -> list[CssNode]:
    """The compiler's nodes for a view, with the changes that were made to it."""
    return [
        with_children(child._node, nodes_of(child))
        if isinstance(child, _Parent) and isinstance(child._node, CssParent)
        else child._node
        for child in block._children
    ]


def _view(node: CssNode, parent: _Parent) -> _Item:
    if isinstance(node, CssDeclaration):
        return Declaration(node, parent)
    if isinstance(node, CssStyleRule | CssPlainRule | CssKeyframe):
        return Rule(node, parent)
    if isinstance(node, CssParent | CssBareRule | CssImport):
        return AtRule(node, parent)
    return _Item(node, parent)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"This must be a string, not {value!r}.")
    return value
