"""Selectors that have grown long, held so that one more `@extend` costs only what it adds.

Sass does not trim a list of more than a hundred selectors. So in such a list, be it a rule's or
the argument of an `:is()`, each item can be extended apart from the rest. The same goes for the
`:not()`s of `:not(.a):not(.b)...`.
"""

from __future__ import annotations

from pysass_core.selector.extend.arguments import compounds_among, spread, takes_compounds_only
from pysass_core.selector.extend.chain import Chain
from pysass_core.selector.extend.identity import mark_owned
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.extend.trim import LONGEST_TRIMMED, Trimmer
from pysass_core.selector.model import (
    HAS_SELECTOR,
    USELESS,
    ComplexSelector,
    CompoundSelector,
    Pseudo,
    SelectorList,
    SimpleSelector,
    complex_of,
    compound_of,
    simples_in,
)


class _Items:
    """The complex selectors of a rule."""

    __slots__ = ("chain",)

    def __init__(self, items: list[ComplexSelector]) -> None:
        self.chain = Chain(items)

    def extend(self, rewriter: Rewriter) -> list[ComplexSelector]:
        """Gives the new items."""
        made: list[ComplexSelector] = []
        for link in self.chain.links_for(rewriter.extensions):
            item = link.complex
            results = None if item is None else self.rewrite(item, rewriter)
            if results is not None:
                self.chain.replace(link, results)
                made += [result for result in results if result is not item]
        return made

    def rewrite(self, item: ComplexSelector, rewriter: Rewriter) -> list[ComplexSelector] | None:
        return rewriter.rewrite(item)


class _ArgumentItems(_Items):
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


class _CompoundItems(_Items):
    """The simple selectors of a compound."""

    __slots__ = ()

    def rewrite(self, item: ComplexSelector, rewriter: Rewriter) -> list[ComplexSelector] | None:
        simples = rewriter.rewrite_pseudo(item.compounds[0].simples[0])
        return None if simples is None else _each_alone(simples)


def _each_alone(simples: list[SimpleSelector]) -> list[ComplexSelector]:
    return [complex_of("", [compound_of([simple])]) for simple in simples]


class Draft:
    __slots__ = ("_trimmer", "_list")

    def __init__(self, trimmer: Trimmer) -> None:
        self._trimmer = trimmer
        self._list: SelectorList | None = None

    def extend(self, rewriter: Rewriter) -> list[ComplexSelector] | None:
        """Gives the new parts, or None if the selector has to be extended as a whole."""
        raise NotImplementedError

    def to_list(self) -> SelectorList:
        selector = self._list
        if selector is None:
            selector = self._list = mark_owned(SelectorList(self._build()))
        return selector

    def _build(self) -> list[ComplexSelector]:
        raise NotImplementedError


class _LongList(Draft):
    __slots__ = ("_items",)

    def __init__(self, selector: SelectorList, trimmer: Trimmer) -> None:
        super().__init__(trimmer)
        self._items = _Items(selector.complexes)

    def extend(self, rewriter: Rewriter) -> list[ComplexSelector] | None:
        if self._items.chain.size <= LONGEST_TRIMMED:
            return None
        self._list = None
        return self._items.extend(rewriter)

    def _build(self) -> list[ComplexSelector]:
        return self._trimmer.trim(self._items.chain.complexes(), [])


class _LongParts(Draft):
    """A short list with long arguments or compounds in it. `_fixed` has the keys outside those."""

    __slots__ = ("_complexes", "_arguments", "_compounds", "_fixed")

    def __init__(self, selector: SelectorList, trimmer: Trimmer) -> None:
        super().__init__(trimmer)
        self._complexes = selector.complexes
        self._arguments: dict[SimpleSelector, _Items] = {}
        self._compounds: dict[CompoundSelector, _Items] = {}
        self._fixed: set[str] = set()
        for complex in selector.complexes:
            for compound in complex.compounds:
                self._take(compound)

    def _take(self, compound: CompoundSelector) -> None:
        if len(compound.simples) > LONGEST_TRIMMED:
            self._compounds[compound] = _CompoundItems(_each_alone(compound.simples))
            self._fixed.update([simple.key for simple in compound.simples])
            return
        for simple in compound.simples:
            items = _long_argument(simple)
            if items and isinstance(simple, Pseudo):
                self._arguments[simple] = _ArgumentItems(simple, items)
            else:
                self._fixed.update([inner.key for inner in simples_in(_each_alone([simple])[0])])

    def extend(self, rewriter: Rewriter) -> list[ComplexSelector] | None:
        for target, extensions in rewriter.extensions.items():
            if target in self._fixed or "(" in target:
                return None
            for extension in extensions.values():
                if _nests_lists(extension.extender):
                    return None
        self._list = None
        made: list[ComplexSelector] = []
        for items in list(self._arguments.values()) + list(self._compounds.values()):
            made += items.extend(rewriter)
        return made

    def _build(self) -> list[ComplexSelector]:
        complexes: list[ComplexSelector] = []
        for old in self._complexes:
            compounds = [self._rebuild(compound) for compound in old.compounds]
            complexes.append(complex_of(old.leading, compounds, old.line_break))
            if old in self._trimmer.originals:
                self._trimmer.originals.add(complexes[-1])
        return complexes

    def _rebuild(self, compound: CompoundSelector) -> CompoundSelector:
        simples: list[SimpleSelector] = []
        if compound in self._compounds:
            for item in self._compounds[compound].chain.complexes():
                simples += item.compounds[0].simples
        else:
            for simple in compound.simples:
                if isinstance(simple, Pseudo) and simple in self._arguments:
                    items = self._arguments[simple].chain.complexes()
                    simple = simple.with_selector(SelectorList(items))
                simples.append(simple)
        return compound_of(simples, compound.combinators)


def _long_argument(simple: SimpleSelector) -> list[ComplexSelector]:
    """The items of a long argument, unless extending one would have Sass look at the others."""
    if not isinstance(simple, Pseudo) or simple.selector is None:
        return []
    items = simple.selector.complexes
    if len(items) <= LONGEST_TRIMMED or any(spread(item, simple) != [item] for item in items):
        return []
    return items


def _nests_lists(extender: ComplexSelector) -> bool:
    """Whether it may leave an item that `_long_argument` would refuse."""
    return any(isinstance(simple, Pseudo) and simple.depth > 1 for simple in simples_in(extender))


def draft_of(selector: SelectorList, trimmer: Trimmer) -> Draft | None:
    """None for a selector that is best extended as a whole."""
    complexes = selector.complexes
    if len(complexes) > LONGEST_TRIMMED:
        return _LongList(selector, trimmer)
    if selector.flags & HAS_SELECTOR and not selector.flags & USELESS:
        if _has_long_part(complexes) and trimmer.is_stable(complexes):
            return _LongParts(selector, trimmer)
    return None


def _has_long_part(complexes: list[ComplexSelector]) -> bool:
    for complex in complexes:
        for compound in complex.compounds:
            if compound.flags & HAS_SELECTOR:
                if len(compound.simples) > LONGEST_TRIMMED:
                    return True
                if any(_long_argument(simple) for simple in compound.simples):
                    return True
    return False
