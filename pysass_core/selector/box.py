"""The selector of a style rule, which later `@extend`s may change."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, SelectorList, simples_in
from pysass_core.selector.size import check_size
from pysass_core.source.file import Span


class Link:
    """A place in a `Chain`. It has no selector if an extension took that away."""

    __slots__ = ("complex", "next")

    def __init__(self, complex: ComplexSelector | None, next: Link | None) -> None:
        self.complex = complex
        self.next = next


class Chain:
    """A long selector list, linked and indexed, so that an `@extend` need not go through it all."""

    __slots__ = ("size", "_first", "_by_simple", "_list")

    def __init__(self, complexes: list[ComplexSelector]) -> None:
        self.size = 0
        self._first = Link(None, None)
        self._by_simple: dict[str, dict[Link, None]] = {}
        self._list: SelectorList | None = None
        self.replace(self._first, complexes)

    def links_with(self, keys: list[str]) -> list[Link]:
        """The places that have, or once had, a simple selector with one of the keys."""
        links: dict[Link, None] = {}
        for key in keys:
            if key in self._by_simple:
                links.update(self._by_simple[key])
        return list(links)

    def replace(self, link: Link, complexes: list[ComplexSelector]) -> None:
        self._list = None
        self.size += len(complexes) - (0 if link.complex is None else 1)
        check_size(self.size, 0)
        link.complex = None
        for complex in complexes:
            if link.complex is not None:
                added = Link(None, link.next)
                link.next = added
                link = added
            link.complex = complex
            for simple in simples_in(complex):
                self._by_simple.setdefault(simple.key, {})[link] = None

    def to_list(self) -> SelectorList:
        selector = self._list
        if selector is None:
            complexes: list[ComplexSelector] = []
            link: Link | None = self._first
            while link is not None:
                if link.complex is not None:
                    complexes.append(link.complex)
                link = link.next
            selector = self._list = SelectorList(complexes)
            selector.own_copy = selector
        return selector


class SelectorBox:
    """`media` is the key of the queries around the rule, or "". `span` is the selector's."""

    __slots__ = ("_selector", "is_extended", "chain", "media", "span")

    def __init__(self, selector: SelectorList, media: str, span: Span) -> None:
        self._selector = selector
        self.is_extended = False
        self.chain: Chain | None = None
        self.media = media
        self.span = span

    @property
    def selector(self) -> SelectorList:
        chain = self.chain
        return self._selector if chain is None else chain.to_list()

    def replace(self, selector: SelectorList) -> None:
        self._selector = selector
        self.is_extended = True
        self.chain = None
