"""Applies a set of extensions to one selector.

Each compound that has a target gets its `variants`, and all the `ways` through them are woven.
Those two modules are imported on use, since `.b {@extend .a}` for a lone `.a` needs neither.
"""

from __future__ import annotations

from pysass_core.selector.extend.extension import STEPS_TO_REFILL, Budget, Extensions, Offers
from pysass_core.selector.extend.trim import LONGEST_TRIMMED, Trimmer
from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    complex_of,
    compound_of,
)
from pysass_core.selector.simple import (
    HAS_SELECTOR,
    UNMATCHABLE,
    USELESS,
    Pseudo,
    SimpleSelector,
)
from pysass_core.source.errors import ScriptError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.selector.extend.sieve import Sieve

# `@extend` adds to a selector wherever any target is. `selector.extend()` does so only where a
# compound has all the targets, and `selector.replace()` also takes the targets away.
ANY_TARGET: Final = 0
ALL_TARGETS: Final = 1
REPLACE: Final = 2


class Rewriter:
    """For selectors under the queries `media`. Each method gives None where nothing applies.

    `has_nested` is set by Sass 2's rewriter, in `sass2/nested.py`, once it has written an `:is()`.
    `sieve` is set by a caller that can do without most selectors with placeholders.
    """

    __slots__ = ("extensions", "trimmer", "budget", "media", "mode", "clue", "has_nested", "sieve")

    def __init__(
        self,
        extensions: Extensions,
        trimmer: Trimmer,
        budget: Budget,
        media: str = "",
        mode: int = ANY_TARGET,
    ) -> None:
        self.extensions = extensions
        self.trimmer = trimmer
        self.budget = budget
        self.media = media
        self.mode = mode
        self.has_nested = False
        self.sieve: Sieve | None = None
        # Text that is in the key of whatever this can change.
        self.clue = next(iter(extensions)) if len(extensions) == 1 else ""

    def rewrite_rule(self, selector: SelectorList, is_trimmed: bool) -> SelectorList | None:
        """For the whole selector of a style rule."""
        return self.rewrite_list(selector, is_trimmed)

    def rewrite_list(self, selector: SelectorList, is_trimmed: bool = False) -> SelectorList | None:
        complexes: list[ComplexSelector] = []
        changed = False
        for complex in selector.complexes:
            results = self.rewrite(complex) if self.clue in complex.key else None
            if results is None:
                complexes.append(complex)
            else:
                complexes += results
                changed = True
        if not changed:
            return None
        if not complexes:
            raise ScriptError("No selector is left: the replacement conflicts with each of them.")
        return SelectorList(self.trimmer.trim(complexes, selector.complexes if is_trimmed else []))

    def look_ahead(self, complexes: list[ComplexSelector]) -> None:
        """Refuses a runaway in many selectors before making it, by the least that it would make."""
        if len(complexes) <= LONGEST_TRIMMED:
            return
        from pysass_core.selector.extend.ways import count_certain

        ways_by_target = {
            target: 1 + count_certain([each.extender for each in known.values()])
            for target, known in self.extensions.items()
        }
        count = length = steps = 0
        for complex in complexes:
            ways, untouched = 1, len(complex.key)
            for compound in complex.compounds:
                if compound.key in ways_by_target:
                    ways *= ways_by_target[compound.key]
                    untouched -= len(compound.key) - 1
                else:
                    for simple in compound.simples:
                        if simple.key in ways_by_target:
                            steps += 2 * len(compound.simples)
                            break
            if ways > 1 and not complex.flags & USELESS:
                count += ways
                length += ways * untouched
        self.budget.check(count, length, steps)

    def rewrite(self, complex: ComplexSelector) -> list[ComplexSelector] | None:
        if len(complex.leading) > 1:
            return None
        is_original = complex in self.trimmer.originals
        forks: dict[int, list[ComplexSelector]] = {}
        for place, compound in enumerate(complex.compounds):
            if self.clue in compound.key:
                variants = self.variants(compound, is_original)
                if variants is not None:
                    forks[place] = variants
        if not forks:
            return None
        is_lone = len(complex.compounds) == 1 and not complex.leading and not complex.line_break
        results = forks[0] if is_lone else self._weave(complex, forks)
        self.budget.spend(complex, results)
        if results:
            first = results[0]
            if first.compounds == complex.compounds and first.key == complex.key:
                results[0] = complex  # so that it need not be indexed or trimmed again
            elif is_original:
                self.trimmer.originals.add(first)
        return results

    def _weave(
        self, complex: ComplexSelector, forks: dict[int, list[ComplexSelector]]
    ) -> list[ComplexSelector]:
        from pysass_core.selector.extend.ways import fewest_ways, ways_through

        if len(forks) > 1:
            at_least = fewest_ways(complex, forks, 0 if self.sieve is None else UNMATCHABLE)
            self.budget.check(at_least, at_least * len(complex.compounds))
        return ways_through(complex, forks, self.budget, self.sieve)

    def variants(
        self, compound: CompoundSelector, is_original: bool
    ) -> list[ComplexSelector] | None:
        """What can stand in the place of a compound. `is_original` is about its whole selector."""
        rewritten = self._with_arguments(compound) if compound.flags & HAS_SELECTOR else compound
        offers: Offers = {}
        for place, simple in enumerate(rewritten.simples):
            if simple.key in self.extensions:
                offers[place] = list(self.extensions[simple.key].values())
        if not offers and rewritten is compound:
            return None
        if self.mode != ANY_TARGET and not self.has_enough_targets(rewritten.simples):
            return None
        keeps_targets = self.mode != REPLACE
        if len(rewritten.simples) == 1:
            return self._stand_ins(rewritten, offers) or None
        from pysass_core.selector.extend.variants import variants_of

        variants = variants_of(
            rewritten, offers, self.media, keeps_targets, self.budget, self.sieve
        )
        return self.trimmer.trim_variants(variants, is_original and keeps_targets)

    def has_enough_targets(self, simples: list[SimpleSelector]) -> bool:
        if self.mode == ANY_TARGET or len(self.extensions) == 1:
            return True
        return set(self.extensions) <= {simple.key for simple in simples}

    def _stand_ins(self, compound: CompoundSelector, offers: Offers) -> list[ComplexSelector]:
        """The variants of a lone simple selector need no unifying, and Sass does not trim them."""
        variants = [] if offers and self.mode == REPLACE else [complex_of("", [compound])]
        for extension in offers.get(0, []):
            extension.check_reach(self.media)
            variants.append(extension.extender.followed_by(compound.combinators))
        return [variant for variant in variants if not variant.flags & USELESS]

    def _with_arguments(self, compound: CompoundSelector) -> CompoundSelector:
        """The compound with the arguments of its pseudo selectors extended."""
        simples: list[SimpleSelector] = []
        for simple in compound.simples:
            may_change = simple.flags & HAS_SELECTOR and self.clue in simple.key
            simples += (self.rewrite_pseudo(simple) if may_change else None) or [simple]
        if simples == compound.simples:
            return compound
        return compound_of(simples, compound.combinators)

    def rewrite_pseudo(self, simple: SimpleSelector) -> list[SimpleSelector] | None:
        from pysass_core.selector.extend.arguments import refill

        if not isinstance(simple, Pseudo) or simple.selector is None:
            return None
        sieve, self.sieve = self.sieve, None  # a placeholder in an argument may show
        extended = self.rewrite_list(simple.selector)
        self.sieve = sieve
        if extended is None:
            return None
        self.budget.work(STEPS_TO_REFILL)
        return refill(simple, extended.complexes) or None
