"""A long list of selectors, linked and indexed, so that an `@extend` need not go through it all."""

from __future__ import annotations

from pysass_core.selector.extend.extension import Extensions
from pysass_core.selector.model import ComplexSelector, simples_in
from pysass_core.selector.size import check_size


class Link:
    """A place in a `Chain`. It has no selector if an extension took that away."""

    __slots__ = ("complex", "next")

    def __init__(self, complex: ComplexSelector | None, next: Link | None) -> None:
        self.complex = complex
        self.next = next


class Chain:
    __slots__ = ("size", "_first", "_by_simple")

    def __init__(self, complexes: list[ComplexSelector]) -> None:
        self.size = 0
        self._first = Link(None, None)
        self._by_simple: dict[str, dict[Link, None]] = {}
        self.replace(self._first, complexes)

    def links_for(self, extensions: Extensions) -> list[Link]:
        """The places that have, or once had, one of the targets."""
        links: dict[Link, None] = {}
        for target in extensions:
            if target in self._by_simple:
                links.update(self._by_simple[target])
        return list(links)

    def has_seen(self, key: str) -> bool:
        return key in self._by_simple

    def replace(self, link: Link, complexes: list[ComplexSelector]) -> None:
        old = link.complex
        if old is not None:
            self.size -= 1
        self.size += len(complexes)
        check_size(self.size, 0)
        first = link
        link.complex = None
        index = self._by_simple
        for complex in complexes:
            if link.complex is not None:
                added = Link(None, link.next)
                link.next = added
                link = added
            link.complex = complex
            if complex is not old or link is not first:
                for simple in simples_in(complex):
                    links = index.get(simple.key)
                    if links is None:
                        index[simple.key] = {link: None}
                    else:
                        links[link] = None

    def complexes(self) -> list[ComplexSelector]:
        complexes: list[ComplexSelector] = []
        link: Link | None = self._first
        while link is not None:
            if link.complex is not None:
                complexes.append(link.complex)
            link = link.next
        return complexes
