"""Tidies the `:is()`, `:where()` and `:has()` in a selector, as Sass 2 does after extending one.

:is(.a, :is(.b, .c))    :is(.a, .b, .c)    a list in a list is opened
:where(.a, .a.b)        :where(.a)         a redundant item goes, if specificity allows
p:is(.a)                p.a                so does an `:is()` around one compound
"""

from __future__ import annotations

from pysass_core.selector.extend.arguments import MODERN, opened
from pysass_core.selector.extend.sass2.rivals import Rivals
from pysass_core.selector.extend.specificity import (
    simple_specificity,
    source_specificity,
    specificity,
)
from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    complex_of,
    compound_of,
)
from pysass_core.selector.simple import HAS_SELECTOR, Pseudo, SimpleSelector
from pysass_core.selector.unify import unify_compounds


class _Weight:
    """How the specificity of a whole selector depends on that of one part of it.

    In `.a :is(.b.c, #d)`, the part `.c` is added to `.a` and `.b`, but the whole has at least the
    specificity of `.a #d`.
    """

    __slots__ = ("added", "at_least")

    def __init__(self, added: int, at_least: int) -> None:
        self.added = added
        self.at_least = at_least

    def total(self, part: int) -> int:
        return max(self.added + part, self.at_least)


def simplify(
    selector: SelectorList, originals: set[ComplexSelector], keeps_specificity: bool
) -> SelectorList:
    """What becomes of one of the `originals` is added to them."""
    complexes: list[ComplexSelector] = []
    for complex in selector.complexes:
        simpler = _complex(complex, _Weight(0, 0) if keeps_specificity else None)
        if complex in originals:
            originals.add(simpler)
        complexes.append(simpler)
    return SelectorList(complexes)


def _complex(complex: ComplexSelector, weight: _Weight | None) -> ComplexSelector:
    """With no `weight`, specificity does not count here."""
    if not complex.flags & HAS_SELECTOR:
        return complex
    compounds: list[CompoundSelector] = []
    whole = specificity(complex)
    for compound in complex.compounds:
        simples: list[SimpleSelector] = []
        for simple in compound.simples:
            if isinstance(simple, Pseudo) and simple.selector is not None:
                whole -= simple_specificity(simple)
                inner = None
                if weight is not None and simple.name != "where":
                    inner = _Weight(weight.added + whole, weight.at_least)
                simple = _argument(simple, simple.selector.complexes, inner)
                whole += simple_specificity(simple)
            simples.append(simple)
        compounds.append(_compound(compound, simples))
    if compounds == complex.compounds:
        return complex
    return complex_of(complex.leading, compounds, complex.line_break)


def _argument(pseudo: Pseudo, written: list[ComplexSelector], weight: _Weight | None) -> Pseudo:
    """Only a `MODERN` one with a list of several can count as unchanged, and so keep its place."""
    if len(written) == 1:
        return pseudo.with_selector(SelectorList([_complex(written[0], weight)]))
    items = written[:]
    weights = [specificity(item) for item in items]
    for place, item in enumerate(written):
        if item.flags & HAS_SELECTOR:
            inner = None
            if weight is not None:
                weights[place] = 0
                inner = _Weight(weight.added, weight.total(max(weights)))
            items[place] = _complex(item, inner)
            weights[place] = specificity(items[place])
    if pseudo.name in MODERN:
        items = [inner for item in items for inner in opened(item, pseudo)]
        items = _without_redundant(items, weight)
        if items == written:
            return pseudo
    return pseudo.with_selector(SelectorList(items))


def _without_redundant(
    items: list[ComplexSelector], weight: _Weight | None
) -> list[ComplexSelector]:
    """An extender's item may go if the whole stays as specific as the extender. One of the
    author's own may go if the whole stays as specific as it is."""
    rivals = Rivals(items)
    kept = dict(enumerate(items))
    heaviest_first = sorted([(specificity(item), place) for place, item in kept.items()])[::-1]
    for place in reversed(range(len(items))):
        item = kept.pop(place)
        rivals.remove(item)
        if rivals.cover(item):
            if weight is None:
                continue
            needed = source_specificity(item, at_any_depth=True) or weight.total(specificity(item))
            if weight.total(_heaviest(heaviest_first, kept)) >= needed:
                continue
        kept[place] = item
        rivals.add(item)
    return [kept[place] for place in sorted(kept)]


def _heaviest(heaviest_first: list[tuple[int, int]], kept: dict[int, ComplexSelector]) -> int:
    for item_specificity, place in heaviest_first:
        if place in kept:
            return item_specificity
    return 0


def _compound(written: CompoundSelector, simples: list[SimpleSelector]) -> CompoundSelector:
    """Puts a compound together again from its first change on, opening each `:is(compound)`."""
    start = 0
    while start < len(simples) and simples[start] is written.simples[start]:
        start += 1
    if start == len(simples):
        return written
    combinators = written.combinators
    merged = compound_of(simples[:start], combinators) if start else None
    rest: list[SimpleSelector] = []
    for simple in simples[start:]:
        inner = _wrapped_compound(simple)
        if inner is not None and merged is not None:
            inner = unify_compounds(merged, inner, combinators)
        if inner is None:
            rest.append(simple)
        else:
            merged = inner.with_combinators(combinators)
    merged = merged or compound_of([])
    return (unify_compounds(merged, compound_of(rest), combinators) if rest else merged) or written


def _wrapped_compound(simple: SimpleSelector) -> CompoundSelector | None:
    if isinstance(simple, Pseudo) and simple.name == "is" and simple.selector is not None:
        if len(simple.selector.complexes) == 1:
            return simple.selector.complexes[0].only_compound()
    return None
