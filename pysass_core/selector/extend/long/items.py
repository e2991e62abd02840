"""The long parts of a selector, whose items can be extended one by one.

Sass does not trim a list of more than a hundred selectors. So in such a list, be it a rule's or
the argument of an `:is()`, extending one item does not concern the others. The same goes for the
`:not()`s of `:not(.a):not(.b)...`.
"""

from __future__ import annotations

from pysass_core.selector.extend.arguments import (
    compounds_among,
    opened,
    spread,
    takes_compounds_only,
)
from pysass_core.selector.extend.long.chain import Chain, Link
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.extend.sass2.nested import NestingRewriter
from pysass_core.selector.extend.sass2.rivals import Rivals, needs_of
from pysass_core.selector.extend.specificity import specificity
from pysass_core.selector.model import ComplexSelector, complex_of, compound_of
from pysass_core.selector.simple import HAS_SELECTOR, Pseudo, SimpleSelector

Changes = dict[Link, list[ComplexSelector]]


class Items:
    """The complex selectors of a rule."""

    __slots__ = ("chain",)

    def __init__(self, items: list[ComplexSelector]) -> None:
        self.chain = Chain(items)

    def changes(self, rewriter: Rewriter) -> Changes | None:
        """None if this time the others are concerned. The caller then has no more use for this."""
        changes: Changes = {}
        links = self.chain.links_for(rewriter.extensions)
        rewriter.look_ahead([link.complex for link in links if link.complex is not None])
        for link in links:
            item = link.complex
            results = None if item is None else self.rewrite(item, rewriter)
            if results is not None:
                if rewriter.has_nested or not self.admits([r for r in results if r is not item]):
                    return None
                changes[link] = results
        return changes

    def rewrite(self, item: ComplexSelector, rewriter: Rewriter) -> list[ComplexSelector] | None:
        return rewriter.rewrite(item)

    def admits(self, newcomers: list[ComplexSelector]) -> bool:
        return True


class CompoundItems(Items):
    """The simple selectors of a compound."""

    __slots__ = ()

    def rewrite(self, item: ComplexSelector, rewriter: Rewriter) -> list[ComplexSelector] | None:
        simples = rewriter.rewrite_pseudo(item.compounds[0].simples[0])
        return None if simples is None else each_alone(simples)


def each_alone(simples: list[SimpleSelector]) -> list[ComplexSelector]:
    return [complex_of("", [compound_of([simple])]) for simple in simples]


class ArgumentItems(Items):
    """The argument of a pseudo selector."""

    __slots__ = ("_pseudo", "_compounds_only")

    def __init__(self, pseudo: Pseudo, items: list[ComplexSelector]) -> None:
        super().__init__(items)
        self._pseudo = pseudo
        self._compounds_only = takes_compounds_only(pseudo)

    def rewrite(self, item: ComplexSelector, rewriter: Rewriter) -> list[ComplexSelector] | None:
        results = rewriter.rewrite(item)
        if results is None:
            return None
        if self._compounds_only:
            results = compounds_among(results)
        return [inner for result in results for inner in spread(result, self._pseudo)]

    def admits(self, newcomers: list[ComplexSelector]) -> bool:
        """Every `@extend` spreads all the items again, which must leave them as they are."""
        return all(spread(item, self._pseudo) == [item] for item in newcomers)


class SimplifiedItems(Items):
    """An argument that Sass 2 has simplified, and will again however long it is.

    That changes nothing so long as each newcomer is unrelated to the other items, and no more
    specific than they are.
    """

    __slots__ = ("_pseudo", "_rivals", "_specificity", "_names")

    def __init__(self, pseudo: Pseudo, items: list[ComplexSelector]) -> None:
        super().__init__(items)
        self._pseudo = pseudo
        self._rivals = Rivals(items)
        self._specificity = max([specificity(item) for item in items])
        self._names: set[str] = set()

    def rewrite(self, item: ComplexSelector, rewriter: Rewriter) -> list[ComplexSelector] | None:
        assert isinstance(rewriter, NestingRewriter)
        results = opened(rewriter.nest(item), self._pseudo)
        return [item] + results[1:] if results[0].key == item.key else results

    def admits(self, newcomers: list[ComplexSelector]) -> bool:
        for item in newcomers:
            if item.flags & HAS_SELECTOR or specificity(item) > self._specificity:
                return False
            needs = needs_of(item)
            if self._rivals.cover(item) or not any(self._is_new(need) for need in needs):
                return False
            self._rivals.add(item)
            self._names.update(needs)
        return True

    def _is_new(self, need: str) -> bool:
        """If a selector needs what no other has, it covers no other."""
        return "*" not in need and need not in self._names and not self.chain.has_seen(need)
