"""Applies a set of extensions to one selector.

Each compound that has a target gets its variants, and all the ways through them are woven.
`variants.py` is imported on use, since `.b {@extend .a}` for a lone `.a` does not need it.
"""

from __future__ import annotations

from pysass_core.selector.extend.budget import Budget
from pysass_core.selector.extend.extension import Extensions, Offers
from pysass_core.selector.extend.trim import LONGEST_TRIMMED, Trimmer
from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    complex_of,
    compound_of,
)
from pysass_core.selector.simple import HAS_SELECTOR, UNMATCHABLE, USELESS, Pseudo, SimpleSelector
from pysass_core.source.errors import ScriptError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# `@extend` adds to a selector wherever any target is. `selector.extend()` does so only where a
# compound has all the targets, and `selector.replace()` also takes the targets away.
ANY_TARGET: Final = 0
ALL_TARGETS: Final = 1
REPLACE: Final = 2

# So many choices are all but certain to leave a list that is too long to be trimmed.
_MANY: Final = 10 * LONGEST_TRIMMED

# Each level of these adds a meaning: `:has(:has(a))` is not `:has(a)`.
_LAYERED: Final = frozenset(["has", "host", "host-context", "slotted"])
# What may be taken out of a `:not()`.
_UNIONS: Final = frozenset(["is", "matches", "where"])


class Rewriter:
    """The extensions of one job, to be applied to selectors under the queries `media`.

    Each method gives None where nothing applies. With `skips_hidden`, selectors that have a
    placeholder, and so are never printed, are left out wherever there are many choices.
    `has_skipped` tells whether that has happened.
    """

    __slots__ = (
        "extensions", "trimmer", "budget", "media", "mode", "clue", "skips_hidden", "has_skipped",
    )  # fmt: skip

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
        # Text that is in the key of whatever this can change.
        self.clue = next(iter(extensions)) if len(extensions) == 1 else ""
        self.skips_hidden = False
        self.has_skipped = False

    def rewrite_rule(self, selector: SelectorList, is_trimmed: bool) -> SelectorList | None:
        """For the whole selector of a style rule."""
        return self.rewrite_list(selector, is_trimmed)

    def needs_whole_list(self) -> bool:
        """Whether `rewrite_rule` would do more to a long list than `rewrite` each item so far."""
        return False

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
        if self.has_skipped:  # the whole list is too long to be trimmed
            return SelectorList(complexes)
        if not complexes:
            raise ScriptError("No selector is left: the replacement conflicts with each of them.")
        return SelectorList(self.trimmer.trim(complexes, selector.complexes if is_trimmed else []))

    def look_ahead(self, complexes: list[ComplexSelector]) -> None:
        """Refuses a runaway in many selectors before making it, by the least that it would make."""
        if len(complexes) <= LONGEST_TRIMMED:
            return
        from pysass_core.selector.extend.variants import count_certain

        ways_by_target = {
            target: 1 + count_certain([each.extender for each in known.values()])
            for target, known in self.extensions.items()
        }
        count = length = 0
        for complex in complexes:
            ways, untouched = 1, len(complex.key)
            for compound in complex.compounds:
                if compound.key in ways_by_target:
                    ways *= ways_by_target[compound.key]
                    untouched -= len(compound.key) - 1
            if ways > 1 and not complex.flags & USELESS:
                count += ways
                length += ways * untouched
        self.budget.check(count, length)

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
        from pysass_core.selector.extend.variants import ways_through

        if self.skips_hidden:
            count = 1
            for variants in forks.values():
                count *= len(variants)
            if count > _MANY:
                self.has_skipped = True
                forks = {place: _printed(variants) for place, variants in forks.items()}
                for place, compound in enumerate(complex.compounds):
                    if compound.flags & UNMATCHABLE and place not in forks:
                        return []
        return ways_through(complex, forks, self.budget)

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
        if len(rewritten.simples) == 1:
            return self._stand_ins(rewritten, offers) or None
        from pysass_core.selector.extend.variants import count_choices, variants_of

        if self.skips_hidden and count_choices(offers) > _MANY:
            return self._printed_variants(rewritten, offers)
        keeps_targets = self.mode != REPLACE
        kept = -1 if keeps_targets else 0
        variants = variants_of(rewritten, offers, kept, self.media, self.budget)
        return self.trimmer.trim_variants(variants, is_original and keeps_targets)

    def _printed_variants(
        self, compound: CompoundSelector, offers: Offers
    ) -> list[ComplexSelector]:
        from pysass_core.selector.extend.variants import variants_of

        self.has_skipped = True
        kept = 0
        for place, simple in enumerate(compound.simples):
            if not simple.flags & UNMATCHABLE:
                kept |= 1 << place
            elif place not in offers:
                return []
        offers = {
            place: [each for each in extensions if not each.extender.flags & UNMATCHABLE]
            for place, extensions in offers.items()
        }
        return variants_of(compound, offers, kept, self.media, self.budget)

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
        if not isinstance(simple, Pseudo) or simple.selector is None:
            return None
        skips, has_skipped = self.skips_hidden, self.has_skipped
        self.skips_hidden = self.has_skipped = False  # a placeholder in an argument may show
        extended = self.rewrite_list(simple.selector)
        self.skips_hidden, self.has_skipped = skips, has_skipped
        if extended is None:
            return None
        return _with_argument(simple, simple.selector.complexes, extended.complexes) or None


def _printed(complexes: list[ComplexSelector]) -> list[ComplexSelector]:
    return [complex for complex in complexes if not complex.flags & UNMATCHABLE]


def _with_argument(
    pseudo: Pseudo, written: list[ComplexSelector], extended: list[ComplexSelector]
) -> list[SimpleSelector]:
    """What takes the place of `pseudo`, or nothing if it should stay. If `.b` extends `.a`:

    :is(.a)         becomes  :is(.a, .b)
    :not(.a)        becomes  :not(.a):not(.b)
    :not(.a, .c)    becomes  :not(.a, .b, .c)
    """
    is_not = pseudo.base_name == "not"
    # Older browsers take no combinator or list in `:not()`. Sass adds none where there is none.
    if is_not and _compounds_among(written) == written:
        extended = _compounds_among(extended) or extended
    items = [item for complex in extended for item in _spread(complex, pseudo)]
    if is_not and len(written) == 1:
        return [pseudo.with_selector(SelectorList([item])) for item in items]
    return [pseudo.with_selector(SelectorList(items))] if items else []


def _compounds_among(complexes: list[ComplexSelector]) -> list[ComplexSelector]:
    return [complex for complex in complexes if len(complex.compounds) <= 1]


def _spread(complex: ComplexSelector, outer: Pseudo) -> list[ComplexSelector]:
    """The items that `complex` adds to the argument of `outer`.

    That is itself, unless it is just another pseudo selector with a selector in it. Then it is
    opened where that means the same, as in `:not(:is(a, b))`, and otherwise Sass leaves it out.
    """
    inner = lone_pseudo(complex)
    if inner is None or inner.selector is None or outer.base_name in _LAYERED:
        return [complex]
    if outer.base_name == "not":
        opens = inner.base_name in _UNIONS
    else:
        opens = inner.name == outer.name and inner.argument == outer.argument
    return inner.selector.complexes if opens else []


def lone_pseudo(complex: ComplexSelector) -> Pseudo | None:
    compound = complex.only_compound()
    if compound is None or len(compound.simples) > 1:
        return None
    simple = compound.simples[0]
    return simple if isinstance(simple, Pseudo) else None
