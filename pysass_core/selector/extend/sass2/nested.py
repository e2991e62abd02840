"""Sass 2's `@extend` inside `:is()`, `:where()` and `:has()`.

A browser that knows one of those knows `:is()`, so there a target becomes an `:is()` of itself and
its extenders, and nothing is woven. If `.p .x` extends `.b`:

    Sass 1    :has(.a .b, .a .p .x, .p .a .x)
    Sass 2    :has(.a :is(.b, .p .x))
"""

from __future__ import annotations

from pysass_core.selector.extend.arguments import MODERN, opened
from pysass_core.selector.extend.extension import STEPS_TO_SIMPLIFY
from pysass_core.selector.extend.rewrite import REPLACE, Rewriter
from pysass_core.selector.extend.sass2.simplify import simplify
from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    complex_of,
    compound_of,
    simples_in,
)
from pysass_core.selector.simple import HAS_SELECTOR, Pseudo, SimpleSelector, pseudo_of
from pysass_core.selector.unify import unify_compounds


class NestingRewriter(Rewriter):
    __slots__ = ()

    def rewrite_rule(self, selector: SelectorList, is_trimmed: bool) -> SelectorList | None:
        result = self.rewrite_list(selector, is_trimmed)
        if result is None or not self.has_nested:
            return result
        for complex in result.complexes:
            holders = [simple for simple in simples_in(complex) if simple.flags & HAS_SELECTOR]
            self.budget.work(STEPS_TO_SIMPLIFY * len(holders))
        return simplify(result, self.trimmer.originals, keeps_specificity=True)

    def rewrite(self, complex: ComplexSelector) -> list[ComplexSelector] | None:
        """A selector that every replacement conflicts with stays, where Sass 1 drops it."""
        return super().rewrite(complex) or None

    def rewrite_pseudo(self, simple: SimpleSelector) -> list[SimpleSelector] | None:
        if not isinstance(simple, Pseudo) or simple.name not in MODERN:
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
        items = [self.nest(item) for item in simple.selector.complexes]
        if items == simple.selector.complexes:
            return simple
        items = [inner for item in self.trimmer.trim(items, []) for inner in opened(item, simple)]
        return simple.with_selector(SelectorList(items))

    def nest(self, complex: ComplexSelector) -> ComplexSelector:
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
        return [inner for option in options for inner in opened(option, holder)]


def _joined(parts: list[list[SimpleSelector]], combinators: str) -> CompoundSelector | None:
    compounds = [compound_of(part, combinators) for part in parts if part]
    joined: CompoundSelector | None = compounds[0]
    for compound in compounds[1:]:
        if joined is not None:
            joined = unify_compounds(joined, compound, combinators)
    return joined
