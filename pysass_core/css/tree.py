"""The tree of plain CSS that evaluation builds and the writer prints."""

from __future__ import annotations

from itertools import count

from pysass_core.selector.rule import RuleSelector, SelectorBox
from pysass_core.source.errors import SassError
from pysass_core.source.file import Span
from pysass_core.values.style import COMPRESSED, Style

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.css.media import MediaQueries

# Sass moves imports to the top. These numbers tell `bundle` which `@layer` statements came first.
_SERIALS: Final = count()


class CssNode:
    """The base class of the nodes.

    `span` covers the whole statement that made the node, with its block.
    """

    __slots__ = ("span",)

    span: Span

    def is_visible(self, style: Style) -> bool:
        return True

    def text_length(self) -> int:
        """The length of its own text, without its block, for the limit on the output."""
        return 0


class CssDeclaration(CssNode):
    """A property and its value.

    `value` is already printed in the compilation's style.

    A raw value, as a custom property has, is the source's own text from the colon on, with its
    spaces and line breaks. One declaration may stand in many rules, so it is never changed.
    """

    __slots__ = ("name", "value", "is_raw")

    def __init__(self, name: str, value: str, is_raw: bool, span: Span) -> None:
        self.name = name
        self.value = value
        self.is_raw = is_raw
        self.span = span

    def text_length(self) -> int:
        return len(self.name) + len(self.value)


class CssFault(CssNode):
    """A declaration whose value is not CSS. That is an error only if its rule is written out."""

    __slots__ = ("error",)

    def __init__(self, error: SassError, span: Span) -> None:
        self.error = error
        self.span = span


class CssStatement(CssNode):
    """A node that may stand at the top level, where `ends_group` puts a blank line after it."""

    __slots__ = ("ends_group",)

    ends_group: bool


class CssComment(CssStatement):
    """A `/* */` comment. `text` includes its delimiters."""

    __slots__ = ("text",)

    def __init__(self, text: str, span: Span) -> None:
        self.ends_group = False
        self.text = text
        self.span = span

    def is_visible(self, style: Style) -> bool:
        return not style.compressed or self.text.startswith("/*!")

    def text_length(self) -> int:
        return len(self.text)


class CssImport(CssStatement):
    """A CSS `@import`. `modifiers` is all that follows the URL."""

    __slots__ = ("url", "modifiers", "serial")

    def __init__(self, url: str, modifiers: str, span: Span) -> None:
        self.ends_group = False
        self.url = url
        self.modifiers = modifiers
        self.serial: int = next(_SERIALS)
        self.span = span

    def text_length(self) -> int:
        return len(self.url) + len(self.modifiers)


class CssBareRule(CssStatement):
    """An at-rule with no block."""

    __slots__ = ("name", "value", "serial")

    def __init__(self, name: str, value: str | None, span: Span) -> None:
        self.ends_group = False
        self.serial: int = next(_SERIALS)
        self.name = name
        self.value = value
        self.span = span

    def text_length(self) -> int:
        return len(self.name) + len(self.value or "")


class CssParent(CssStatement):
    """A node with a block. `level` counts the style rules around it in the Sass."""

    __slots__ = ("children", "parent", "level")

    def __init__(self, span: Span) -> None:
        self.span = span
        self.children: list[CssNode] = []
        self.parent: CssParent | None = None
        self.level = 0
        self.ends_group = False

    def adopt(self, child: CssParent) -> None:
        child.parent = self
        self.children.append(child)

    def is_visible(self, style: Style) -> bool:
        for child in self.children:
            if child.is_visible(style):
                return True
        return False

    def empty_copy(self) -> CssParent:
        copy = self.copy_head()
        copy.level = self.level
        return copy

    def copy_head(self) -> CssParent:
        raise NotImplementedError

    def has_same_head(self, other: CssNode) -> bool:
        return False

    def at_rule_name(self) -> str:
        """The name by which an `@at-root` query knows the rule."""
        return ""


class CssRoot(CssParent):
    """The top level of one module's CSS."""

    __slots__ = ()


class CssStyleRule(CssParent):
    """A style rule. `box` holds the selector as extended; `selector` is the one that `&` means."""

    __slots__ = ("box", "selector", "is_plain_css")

    def __init__(
        self, box: SelectorBox, selector: RuleSelector, is_plain_css: bool, span: Span
    ) -> None:
        CssParent.__init__(self, span)
        self.box = box
        self.selector = selector
        self.is_plain_css = is_plain_css

    def is_visible(self, style: Style) -> bool:
        for child in self.children:
            if type(child) is CssDeclaration or child.is_visible(style):
                return not self.box.is_invisible()
        return False

    def copy_head(self) -> CssParent:
        return CssStyleRule(self.box, self.selector, self.is_plain_css, self.span)

    def has_same_head(self, other: CssNode) -> bool:
        if not isinstance(other, CssStyleRule):
            return False
        return other.box.to_css(COMPRESSED) == self.box.to_css(COMPRESSED)


class CssPlainRule(CssParent):
    """A style rule whose selector is only text: one that a pass read, copied or changed."""

    __slots__ = ("selector",)

    def __init__(self, selector: str, span: Span) -> None:
        super().__init__(span)
        self.selector = selector

    def copy_head(self) -> CssParent:
        return CssPlainRule(self.selector, self.span)


class CssKeyframe(CssParent):
    """A block in `@keyframes`, such as `from {...}`."""

    __slots__ = ("selectors",)

    def __init__(self, selectors: list[str], span: Span) -> None:
        super().__init__(span)
        self.selectors = selectors

    def copy_head(self) -> CssParent:
        return CssKeyframe(self.selectors, self.span)

    def has_same_head(self, other: CssNode) -> bool:
        return isinstance(other, CssKeyframe) and other.selectors == self.selectors


class CssMedia(CssParent):
    """A `@media` rule."""

    __slots__ = ("queries",)

    def __init__(self, queries: MediaQueries, span: Span) -> None:
        super().__init__(span)
        self.queries = queries

    def copy_head(self) -> CssParent:
        return CssMedia(self.queries, self.span)

    def has_same_head(self, other: CssNode) -> bool:
        return isinstance(other, CssMedia) and other.queries.key == self.queries.key

    def at_rule_name(self) -> str:
        return "media"

    def text_length(self) -> int:
        return len(self.queries.key)


class CssSupports(CssParent):
    """A `@supports` rule."""

    __slots__ = ("condition",)

    def __init__(self, condition: str, span: Span) -> None:
        super().__init__(span)
        self.condition = condition

    def copy_head(self) -> CssParent:
        return CssSupports(self.condition, self.span)

    def has_same_head(self, other: CssNode) -> bool:
        return isinstance(other, CssSupports) and other.condition == self.condition

    def at_rule_name(self) -> str:
        return "supports"

    def text_length(self) -> int:
        return len(self.condition)


class CssAtRule(CssParent):
    """Any other at-rule with a block."""

    __slots__ = ("name", "value")

    def __init__(self, name: str, value: str | None, span: Span) -> None:
        super().__init__(span)
        self.name = name
        self.value = value

    def is_visible(self, style: Style) -> bool:
        return True  # it may mean something even when empty, as `@layer a {}` does

    def copy_head(self) -> CssParent:
        return CssAtRule(self.name, self.value, self.span)

    def has_same_head(self, other: CssNode) -> bool:
        return isinstance(other, CssAtRule) and (other.name, other.value) == (self.name, self.value)

    def at_rule_name(self) -> str:
        return self.name.lower()

    def text_length(self) -> int:
        return len(self.name) + len(self.value or "")
