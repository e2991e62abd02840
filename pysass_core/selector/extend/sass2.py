"""Sass 2's `@extend` inside `:is()`, `:where()` and `:has()`.

A browser that knows one of those knows `:is()`, so there a target becomes an `:is()` of itself and
its extenders, and nothing is woven. If `.p .x` extends `.b`:

    Sass 1    :has(.a .b, .a .p .x, .p .a .x)
    Sass 2    :has(.a :is(.b, .p .x))
"""

from __future__ import annotations

from pysass_core.selector.extend.budget import Budget
from pysass_core.selector.extend.extension import Extensions
from pysass_core.selector.extend.rewrite import ANY_TARGET, REPLACE, Rewriter, lone_pseudo
from pysass_core.selector.extend.trim import Trimmer, simple_specificity, specificity
from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    complex_of,
    compound_of,
)
from pysass_core.selector.simple import HAS_SELECTOR, Pseudo, SimpleSelector, pseudo_of
from pysass_core.selector.superselector import complex_covers, traits_of
from pysass_core.selector.unify import unify_compounds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_MODERN: Final = frozenset(["is", "where", "has"])


class NestingRewriter(Rewriter):
    """The rewriter of Sass 2. `has_nested` is set once it has written an `:is()`."""

    __slots__ = ("has_nested",)

    def __init__(
        self,
        extensions: Extensions,
        trimmer: Trimmer,
        budget: Budget,
        media: str = "",
        mode: int = ANY_TARGET,
    ) -> None:
        super().__init__(extensions, trimmer, budget, media, mode)
        self.has_nested = False

    def rewrite_rule(self, selector: SelectorList, is_trimmed: bool) -> SelectorList | None:
        result = self.rewrite_list(selector, is_trimmed)
        if result is None or not self.has_nested:
            return result
        for complex in result.complexes:
            if complex.flags & HAS_SELECTOR:
                self.budget.spend(complex, [])
        return simplify(result, self.trimmer, keeps_specificity=True)

    def needs_whole_list(self) -> bool:
        return self.has_nested

    def rewrite(self, complex: ComplexSelector) -> list[ComplexSelector] | None:
        """A selector that every replacement conflicts with stays, where Sass 1 drops it."""
        results = super().rewrite(complex)
        return results if results or self.has_skipped else None

    def rewrite_pseudo(self, simple: SimpleSelector) -> list[SimpleSelector] | None:
        if not isinstance(simple, Pseudo) or simple.name not in _MODERN:
            return super().rewrite_pseudo(simple)
        nested = self._nest_in_argument(simple)
        if nested is simple:
            return None
        self.has_nested = True
        return [nested]

    def _nest_in_argument(self, simple: SimpleSelector) -> SimpleSelector:
        """This and the next two give back the very same object where nothing applies."""
        if not isinstance(simple, Pseudo) or simple.selector is None or self.clue not in simple.key:
            return simple
        items = [self._nest(item) for item in simple.selector.complexes]
        if items == simple.selector.complexes:
            return simple
        items = [inner for item in self.trimmer.trim(items, []) for inner in _opened(item, simple)]
        return simple.with_selector(SelectorList(items))

    def _nest(self, complex: ComplexSelector) -> ComplexSelector:
        compounds = [self._nest_in_compound(compound) for compound in complex.compounds]
        if compounds == complex.compounds:
            return complex
        nested = complex_of(complex.leading, compounds, complex.line_break)
        self.budget.spend(complex, [nested])
        return nested

    def _nest_in_compound(self, compound: CompoundSelector) -> CompoundSelector:
        """The new `:is()`s go after what stays: `.a.b` becomes `.b:is(.a, .x)`."""
        if self.clue not in compound.key:
            return compound
        simples = [self._nest_in_argument(simple) for simple in compound.simples]
        if not self.has_enough_targets(simples):
            return compound
        parts: list[list[SimpleSelector]] = []
        unions: list[SimpleSelector] = []
        start = len(simples)  # of the first change
        for place, simple in enumerate(simples):
            options = self._options(simple)
            if options or simple is not compound.simples[place]:
                start = min(start, place)
            only = options[0].only_compound() if len(options) == 1 else None
            if only is not None:
                parts.append(only.simples)
            elif options:
                unions.append(pseudo_of(":", "is", None, SelectorList(options)))
            elif place >= start:
                parts.append([simple])
        if start == len(simples):
            return compound
        return _joined([simples[:start]] + parts + [unions], compound.combinators) or compound

    def _options(self, simple: SimpleSelector) -> list[ComplexSelector]:
        """The items of the `:is()` that takes the place of `simple`, if it is a target."""
        if simple.key not in self.extensions:
            return []
        options = [] if self.mode == REPLACE else [complex_of("", [compound_of([simple])])]
        options += [extension.extender for extension in self.extensions[simple.key].values()]
        holder = pseudo_of(":", "is")
        return [inner for option in options for inner in _opened(option, holder)]


def _joined(parts: list[list[SimpleSelector]], combinators: str) -> CompoundSelector | None:
    compounds = [compound_of(part, combinators) for part in parts if part]
    joined: CompoundSelector | None = compounds[0]
    for compound in compounds[1:]:
        if joined is not None:
            joined = unify_compounds(joined, compound, combinators)
    return joined


def _opened(complex: ComplexSelector, outer: Pseudo) -> list[ComplexSelector]:
    """The items that `complex` adds to the argument of `outer`. Sass 2 leaves none out."""
    inner = lone_pseudo(complex)
    if inner is not None and inner.selector is not None and outer.name in _MODERN:
        if inner.name == "is" or inner.name == outer.name == "where":
            return inner.selector.complexes
    return [complex]


class _Weight:
    """A formula for the specificity of a whole selector, given that of one part of it.

    In `.a :is(.b.c, #d)`, the part `.c` is added to `.a` and `.b`, but the whole has at least the
    specificity of `.a #d`.
    """

    __slots__ = ("added", "at_least", "trimmer")

    def __init__(self, added: int, at_least: int, trimmer: Trimmer) -> None:
        self.added = added
        self.at_least = at_least
        self.trimmer = trimmer

    def total(self, part: int) -> int:
        return max(self.added + part, self.at_least)


def simplify(selector: SelectorList, trimmer: Trimmer, keeps_specificity: bool) -> SelectorList:
    """Tidies the `:is()`, `:where()` and `:has()` in a selector, as Sass 2 does after extending.

    :is(.a, :is(.b, .c))    :is(.a, .b, .c)    a list in a list is opened
    :where(.a, .a.b)        :where(.a)         a redundant item goes, if specificity allows
    p:is(.a)                p.a                so does an `:is()` around one compound
    """
    originals = trimmer.originals
    complexes: list[ComplexSelector] = []
    for complex in selector.complexes:
        simpler = _complex(complex, _Weight(0, 0, trimmer) if keeps_specificity else None)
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
                    inner = _Weight(weight.added + whole, weight.at_least, weight.trimmer)
                simple = _argument(simple, simple.selector.complexes, inner)
                whole += simple_specificity(simple)
            simples.append(simple)
        compounds.append(_compound(compound, simples))
    if compounds == complex.compounds:
        return complex
    return complex_of(complex.leading, compounds, complex.line_break)


def _argument(pseudo: Pseudo, written: list[ComplexSelector], weight: _Weight | None) -> Pseudo:
    """Only a `_MODERN` one with a list of several can count as unchanged, and so keep its place."""
    if len(written) == 1:
        return pseudo.with_selector(SelectorList([_complex(written[0], weight)]))
    items = written[:]
    weights = [specificity(item) for item in items]
    for place, item in enumerate(written):
        if item.flags & HAS_SELECTOR:
            inner = None
            if weight is not None:
                weights[place] = 0
                inner = _Weight(weight.added, weight.total(max(weights)), weight.trimmer)
            items[place] = _complex(item, inner)
            weights[place] = specificity(items[place])
    if pseudo.name in _MODERN:
        items = [inner for item in items for inner in _opened(item, pseudo)]
        items = _without_redundant(items, weight)
        if items == written:
            return pseudo
    return pseudo.with_selector(SelectorList(items))


def _without_redundant(
    items: list[ComplexSelector], weight: _Weight | None
) -> list[ComplexSelector]:
    """An extender's item may go if the whole stays as specific as the extender. One of the
    author's own may go if the whole stays as specific as it is."""
    rivals = _Rivals(items)
    kept = dict(enumerate(items))
    heaviest_first = sorted([(specificity(item), place) for place, item in kept.items()])[::-1]
    for place in reversed(range(len(items))):
        item = kept.pop(place)
        rivals.remove(item)
        if rivals.cover(item):
            if weight is None:
                continue
            needed = weight.trimmer.source_specificity(item) or weight.total(specificity(item))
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


class _Rivals:
    """An index that finds whether any of many selectors covers another, without asking each.

    Each is filed under one thing that it needs, or "". It covers only what offers that.
    """

    __slots__ = ("_by_need",)

    def __init__(self, complexes: list[ComplexSelector]) -> None:
        self._by_need: dict[str, list[ComplexSelector]] = {}
        for complex in complexes:
            self.add(complex)

    def add(self, complex: ComplexSelector) -> None:
        rarest, count = "", -1
        for need in _needs_of(complex):
            filed = len(self._by_need.get(need, []))
            if count < 0 or filed < count:
                rarest, count = need, filed
        self._by_need.setdefault(rarest, []).append(complex)

    def remove(self, complex: ComplexSelector) -> None:
        for need in _needs_of(complex) or [""]:
            if complex in self._by_need.get(need, []):
                self._by_need[need].remove(complex)
                return

    def cover(self, complex: ComplexSelector) -> bool:
        offers = {""}
        for compound in complex.compounds:
            offers |= traits_of(compound).offers
        for offer in offers:
            for rival in self._by_need.get(offer, []):
                if complex_covers(rival, complex):
                    return True
        return False


def _needs_of(complex: ComplexSelector) -> list[str]:
    return [need for compound in complex.compounds for need in traits_of(compound).needs]
