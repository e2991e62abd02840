"""A rule's selector that has grown long, held so that an `@extend` costs only what it adds."""

from __future__ import annotations

from pysass_core.selector.extend.arguments import MODERN
from pysass_core.selector.extend.long.items import (
    ArgumentItems,
    Changes,
    CompoundItems,
    Items,
    SimplifiedItems,
    each_alone,
)
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.extend.sass2.nested import NestingRewriter
from pysass_core.selector.extend.trim import LONGEST_TRIMMED, Trimmer
from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    complex_of,
    compound_of,
)
from pysass_core.selector.simple import USELESS, Pseudo, SimpleSelector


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
            selector = self._list = SelectorList(self.build())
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
                self._take_apart(compound, rewriter, is_nested=False)
        self.parts = list(self._arguments.values()) + list(self._compounds.values())

    def _take_apart(self, compound: CompoundSelector, rewriter: Rewriter, is_nested: bool) -> None:
        """Sass 2 makes `:has(> :is(.a, ...))` of `:has(> .a)`, so a long part may be nested."""
        if len(compound.simples) > LONGEST_TRIMMED and not is_nested:
            self._compounds[compound] = CompoundItems(each_alone(compound.simples))
            self._fixed.update([simple.key for simple in compound.simples])
            return
        for simple in compound.simples:
            if isinstance(simple, Pseudo) and simple.selector is not None:
                items, is_modern = simple.selector.complexes, simple.name in MODERN
                if len(items) == 1 and is_modern and rewriter.has_nested:
                    for inner in items[0].compounds:
                        self._take_apart(inner, rewriter, is_nested=True)
                    continue
                if len(items) > LONGEST_TRIMMED and (is_modern or not is_nested):
                    argument = _long_argument(simple, items, rewriter)
                    if argument is not None:
                        self._arguments[simple] = argument
                        continue
            self._fixed.update([inner.key for inner in compound_of([simple]).every_simple()])

    def can_take(self, rewriter: Rewriter) -> bool:
        """The keys of the pseudo selectors that the parts have gained are not in `_fixed`."""
        return not any(target in self._fixed or "(" in target for target in rewriter.extensions)

    def build(self) -> list[ComplexSelector]:
        complexes = [self._put_together(old) for old in self._complexes]
        for old, new in zip(self._complexes, complexes, strict=True):
            if old in self.trimmer.originals:
                self.trimmer.originals.add(new)
        return complexes

    def _put_together(self, complex: ComplexSelector) -> ComplexSelector:
        compounds: list[CompoundSelector] = []
        for compound in complex.compounds:
            if compound in self._compounds:
                items = self._compounds[compound].chain.complexes()
                simples = [item.compounds[0].simples[0] for item in items]
            else:
                simples = [self._with_argument(simple) for simple in compound.simples]
            if simples != compound.simples:
                compound = compound_of(simples, compound.combinators)
            compounds.append(compound)
        if compounds == complex.compounds:
            return complex
        return complex_of(complex.leading, compounds, complex.line_break)

    def _with_argument(self, simple: SimpleSelector) -> SimpleSelector:
        if not isinstance(simple, Pseudo) or simple.selector is None:
            return simple
        if simple in self._arguments:
            items = self._arguments[simple].chain.complexes()
        else:
            items = [self._put_together(item) for item in simple.selector.complexes]
        if items == simple.selector.complexes:
            return simple
        return simple.with_selector(SelectorList(items))


def _long_argument(
    pseudo: Pseudo, items: list[ComplexSelector], rewriter: Rewriter
) -> Items | None:
    if isinstance(rewriter, NestingRewriter) and pseudo.name in MODERN:
        return SimplifiedItems(pseudo, items) if rewriter.has_nested else None
    argument = ArgumentItems(pseudo, items)
    return argument if argument.admits(items) else None


def draft_of(selector: SelectorList, rewriter: Rewriter) -> Draft | None:
    """For a selector that `rewriter` has just made. None if it is best extended as a whole."""
    if len(selector.complexes) > LONGEST_TRIMMED:
        return _LongList(selector, rewriter.trimmer)
    if selector.flags & USELESS or not rewriter.trimmer.is_stable(selector.complexes):
        return None
    draft = _LongParts(selector, rewriter)
    return draft if draft.parts else None
