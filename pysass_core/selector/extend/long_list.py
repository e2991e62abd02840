"""A selector list that `@extend` has made long, held so that extending it costs only what it adds.

Sass does not trim a list of more than a hundred selectors, so extending one item of such a list
does not concern the others. Without this, n extenders of one target would take n * n steps.
"""

from __future__ import annotations

from pysass_core.selector.extend.budget import check_extended_size
from pysass_core.selector.extend.extension import Extensions
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.extend.trim import LONGEST_TRIMMED
from pysass_core.selector.model import ComplexSelector, SelectorList, simples_in


class _ListCell:
    """A place in a `LongList`. It has no selector if an extension took that away."""

    __slots__ = ("complex", "next")

    def __init__(self, complex: ComplexSelector | None, next: _ListCell | None) -> None:
        self.complex = complex
        self.next = next


class LongList:
    """A linked list of complex selectors, with an index by the keys of their simple selectors."""

    __slots__ = ("size", "_first", "_by_key", "_list")

    def __init__(self, selector: SelectorList) -> None:
        self.size = 0
        self._first = _ListCell(None, None)
        self._by_key: dict[str, dict[_ListCell, None]] = {}
        self._replace(self._first, selector.complexes)
        self._list: SelectorList | None = selector

    def extend(self, rewriter: Rewriter) -> list[ComplexSelector] | None:
        """Gives the new items. Gives None, and changes nothing, if other items are concerned."""
        links = self._links_for(rewriter.extensions)
        rewriter.look_ahead([link.complex for link in links if link.complex is not None])
        changes: list[tuple[_ListCell, list[ComplexSelector]]] = []
        size = self.size
        for link in links:
            results = None if link.complex is None else rewriter.rewrite(link.complex)
            if results is not None:
                if rewriter.needs_whole_list():
                    return None
                changes.append((link, results))
                size += len(results) - 1
                check_extended_size(size, 0)
        if size <= LONGEST_TRIMMED:
            return None
        made: list[ComplexSelector] = []
        for link, results in changes:
            made += [result for result in results if result is not link.complex]
            self._replace(link, results)
            self._list = None
        return made

    def to_list(self) -> SelectorList:
        selector = self._list
        if selector is None:
            complexes: list[ComplexSelector] = []
            link: _ListCell | None = self._first
            while link is not None:
                if link.complex is not None:
                    complexes.append(link.complex)
                link = link.next
            selector = self._list = SelectorList(complexes)
        return selector

    def _links_for(self, extensions: Extensions) -> list[_ListCell]:
        """The places that have, or once had, one of the targets."""
        links: dict[_ListCell, None] = {}
        for target in extensions:
            if target in self._by_key:
                links.update(self._by_key[target])
        return list(links)

    def _replace(self, link: _ListCell, complexes: list[ComplexSelector]) -> None:
        old = link.complex
        if old is not None:
            self.size -= 1
        self.size += len(complexes)
        first = link
        link.complex = None
        index = self._by_key
        for complex in complexes:
            if link.complex is not None:
                added = _ListCell(None, link.next)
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
