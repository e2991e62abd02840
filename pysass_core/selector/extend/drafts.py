"""A rule's selector that has grown long, held so that an `@extend` costs only what it adds."""

from __future__ import annotations

from pysass_core.selector.extend.arguments import MODERN
from pysass_core.selector.extend.identity import mark_owned
from pysass_core.selector.extend.items import (
    ArgumentItems,
    Changes,
    CompoundItems,
    Items,
    SimplifiedItems,
    each_alone,
)
from pysass_core.selector.extend.nested import NestingRewriter
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.extend.trim import LONGEST_TRIMMED, Trimmer
from pysass_core.selector.model import (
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


class Draft:
    __slots__ = ("trimmer", "parts", "_list")

    def __init__(self, trimmer: Trimmer) -> None:
        self.trimmer = trimmer
        self.parts: list[Items] = []
        self._list: SelectorList | None = None

    def extend(self, rewriter: Rewriter) -> list[ComplexSelector] | None:
        """Gives the new items, or None if the selector has to be extended as a whole."""
        if not self.can_take(rewriter):
            return None
        planned: list[tuple[Items, Changes]] = []
        for part in self.parts:
            changes = part.changes(rewriter)
            if changes is None:
                return None
            planned.append((part, changes))
        self._list = None
        made: list[ComplexSelector] = []
        for part, changes in planned:
            for link, results in changes.items():
                made += [result for result in results if result is not link.complex]
                part.chain.replace(link, results)
        return made

    def to_list(self) -> SelectorList:
        selector = self._list
        if selector is None:
            selector = self._list = mark_owned(SelectorList(self.build()))
        return selector

    def can_take(self, rewriter: Rewriter) -> bool:
        raise NotImplementedError

    def build(self) -> list[ComplexSelector]:
        raise NotImplementedError


class _LongList(Draft):
    __slots__ = ()

    def __init__(self, selector: SelectorList, trimmer: Trimmer) -> None:
        super().__init__(trimmer)
        self.parts.append(Items(selector.complexes))

    def can_take(self, rewriter: Rewriter) -> bool:
        return self.parts[0].chain.size > LONGEST_TRIMMED

    def build(self) -> list[ComplexSelector]:
        return self.trimmer.trim(self.parts[0].chain.complexes(), [])


class _LongParts(Draft):
    """A short list with long arguments or compounds in it. `_fixed` has the keys outside those."""

    __slots__ = ("_complexes", "_arguments", "_compounds", "_fixed")

    def __init__(self, selector: SelectorList, rewriter: Rewriter) -> None:
        super().__init__(rewriter.trimmer)
        self._complexes = selector.complexes
        self._arguments: dict[SimpleSelector, Items] = {}
        self._compounds: dict[CompoundSelector, Items] = {}
        self._fixed: set[str] = set()
        for complex in selector.complexes:
            for compound in complex.compounds:
                self._take_apart(compound, rewriter)
        self.parts = list(self._arguments.values()) + list(self._compounds.values())

    def _take_apart(self, compound: CompoundSelector, rewriter: Rewriter) -> None:
        if len(compound.simples) > LONGEST_TRIMMED:
            self._compounds[compound] = CompoundItems(each_alone(compound.simples))
            self._fixed.update([simple.key for simple in compound.simples])
            return
        for simple in compound.simples:
            items = _long_argument(simple, rewriter)
            if items is not None:
                self._arguments[simple] = items
            else:
                self._fixed.update([inner.key for inner in simples_in(each_alone([simple])[0])])

    def can_take(self, rewriter: Rewriter) -> bool:
        """The keys of the pseudo selectors that the parts have gained are not in `_fixed`."""
        return not any(target in self._fixed or "(" in target for target in rewriter.extensions)

    def build(self) -> list[ComplexSelector]:
        complexes: list[ComplexSelector] = []
        for old in self._complexes:
            compounds = [self._put_together(compound) for compound in old.compounds]
            complexes.append(complex_of(old.leading, compounds, old.line_break))
            if old in self.trimmer.originals:
                self.trimmer.originals.add(complexes[-1])
        return complexes

    def _put_together(self, compound: CompoundSelector) -> CompoundSelector:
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


def _long_argument(simple: SimpleSelector, rewriter: Rewriter) -> Items | None:
    if not isinstance(simple, Pseudo) or simple.selector is None:
        return None
    items = simple.selector.complexes
    if len(items) <= LONGEST_TRIMMED:
        return None
    if isinstance(rewriter, NestingRewriter) and simple.name in MODERN:
        return SimplifiedItems(simple, items) if rewriter.has_nested else None
    argument = ArgumentItems(simple, items)
    return argument if argument.admits(items) else None


def draft_of(selector: SelectorList, rewriter: Rewriter) -> Draft | None:
    """For a selector that `rewriter` has just made. None if it is best extended as a whole."""
    if len(selector.complexes) > LONGEST_TRIMMED:
        return _LongList(selector, rewriter.trimmer)
    if selector.flags & USELESS or not rewriter.trimmer.is_stable(selector.complexes):
        return None
    draft = _LongParts(selector, rewriter)
    return draft if draft.parts else None
