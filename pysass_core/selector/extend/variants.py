"""What can stand in the place of a compound selector, and the ways through a complex one.

Each target in a compound either stays or gives way to one of its extenders, and what results is
unified. If `.x` extends `.a`, and `.p .y` extends `.b`, the *variants* of `.a.b.c` are

    .a.b.c    .b.c.x    .p .a.c.y    .p .c.x.y

The *ways* through a complex selector take one variant of each compound, and weave them. With the
same `.p .y`, the selector `.q .b > .c` is `.q`, then `.b >` or `.p .y >`, then `.c`:

    .q .b > .c    .q .p .y > .c    .p .q .y > .c
"""

from __future__ import annotations

from pysass_core.selector.extend.budget import Budget, check_extended_size
from pysass_core.selector.extend.extension import Extension, Offers
from pysass_core.selector.extend.trim import LONGEST_TRIMMED
from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    complex_of,
    compound_of,
    total_length,
)
from pysass_core.selector.simple import LEADING, USELESS, SimpleSelector
from pysass_core.selector.superselector import is_rooted
from pysass_core.selector.weave import unify_complexes, weave
from pysass_core.source.limits import MAX_SELECTORS

# The extensions chosen for a compound, and a bit for each place in it that they take.
_Choice = tuple[list[Extension], int]
# The variants of some compounds of a complex selector, by their place in it.
Forks = dict[int, list[ComplexSelector]]


def variants_of(
    compound: CompoundSelector, offers: Offers, kept: int, media: str, budget: Budget
) -> list[ComplexSelector]:
    """`kept` has a bit for the place of each target that may stay."""
    simples, combinators = compound.simples, compound.combinators
    choices = _choices(simples, offers, kept)
    variants: list[ComplexSelector] = []
    remainders: dict[int, list[ComplexSelector]] = {}
    length = 0
    for chosen, replaced in choices:
        if not chosen:
            variants.append(complex_of("", [compound]))
            continue
        remainder = remainders.get(replaced)
        if remainder is None:
            remainder = remainders[replaced] = _remainder(simples, replaced)
        parts = remainder[:]
        for extension in chosen:
            parts.append(extension.extender)
        if len(parts) > 1:
            unified = unify_complexes(parts, combinators)
        else:
            unified = [parts[0].followed_by(combinators)]
        for variant in unified:
            if not variant.flags & USELESS:
                variants.append(variant)
                length += len(variant.key)
        for extension in chosen:
            if extension.media and unified:
                extension.check_reach(media)
        budget.check(len(variants), length)
    return variants


def count_choices(offers: Offers) -> int:
    total = 1
    for extensions in offers.values():
        total *= len(extensions) + 1
    return total


def _choices(simples: list[SimpleSelector], offers: Offers, kept: int) -> list[_Choice]:
    """In the order of counting, with the first target as the last digit."""
    conflicts = _Conflicts(simples, offers) if count_choices(offers) > MAX_SELECTORS else None
    choices: list[_Choice] = [([], 0)]
    for place, extensions in offers.items():
        grown = choices[:] if kept >> place & 1 else []
        for extension in extensions:
            open_to_it = choices if conflicts is None else conflicts.compatible(choices, extension)
            if conflicts is not None:
                check_extended_size(len(grown) + len(open_to_it), 0)
            for chosen, replaced in open_to_it:
                grown.append((chosen + [extension], replaced | 1 << place))
        choices = grown
    return choices


class _Conflicts:
    """A filter that drops a hopeless choice, and with it all that would grow from it.

    If `a` extends `.x` and `b` extends `.y`, no variant of `.x.y.z` has both. Thirty such targets
    have a billion choices, and thirty-one variants.
    """

    __slots__ = ("_fixed",)

    def __init__(self, simples: list[SimpleSelector], offers: Offers) -> None:
        self._fixed = _remainder(simples, sum([1 << place for place in offers]))

    def compatible(self, choices: list[_Choice], extension: Extension) -> list[_Choice]:
        extender = extension.extender
        if self._fixed and not unify_complexes(self._fixed + [extender]):
            return []
        answers: dict[Extension, bool] = {}
        compatible: list[_Choice] = []
        for choice in choices:
            for chosen in choice[0]:
                if chosen not in answers:
                    answers[chosen] = len(unify_complexes([chosen.extender, extender])) > 0
                if not answers[chosen]:
                    break
            else:
                compatible.append(choice)
        return compatible


def _remainder(simples: list[SimpleSelector], replaced: int) -> list[ComplexSelector]:
    kept: list[SimpleSelector] = []
    for simple in simples:
        if not replaced & 1:
            kept.append(simple)
        replaced >>= 1
    return [complex_of("", [compound_of(kept)])] if kept else []


def ways_through(complex: ComplexSelector, forks: Forks, budget: Budget) -> list[ComplexSelector]:
    """The variants of the first compound change fastest."""
    compounds = complex.compounds
    if len(forks) > 1:
        fewest = 1
        for variants in forks.values():
            fewest *= count_certain(variants)
        budget.check(fewest, fewest * len(compounds))
    ways: list[ComplexSelector] = []
    done = 0
    for place, variants in forks.items():
        if place == 0:
            ways = _openings(complex, variants)
        else:
            if done == 0:
                ways = [complex_of(complex.leading, compounds[:place], complex.line_break)]
            elif done < place:
                ways = _followed_by(ways, compounds[done:place], budget)
            ways = _branch(ways, variants, budget)
        done = place + 1
    return _followed_by(ways, compounds[done:], budget) if done < len(compounds) else ways


def count_certain(variants: list[ComplexSelector]) -> int:
    """How many can be woven into any selector, being neither tied to their subject nor rooted."""
    count = 0
    for variant in variants:
        run = variant.compounds
        if not variant.flags & (LEADING | USELESS):
            if len(run) < 2 or not (run[-2].combinators or is_rooted(run)):
                count += 1
    return count


def _openings(complex: ComplexSelector, variants: list[ComplexSelector]) -> list[ComplexSelector]:
    """The variants of the first compound, with what comes before it in `complex`."""
    leading, line_break = complex.leading, complex.line_break
    if not leading and not line_break:
        return variants
    openings: list[ComplexSelector] = []
    for variant in variants:
        if variant.line_break and not leading:
            openings.append(variant)
        elif not leading or variant.leading in ("", leading):
            on_new_line = line_break or variant.line_break
            openings.append(complex_of(leading or variant.leading, variant.compounds, on_new_line))
    return openings


def _branch(
    ways: list[ComplexSelector], variants: list[ComplexSelector], budget: Budget
) -> list[ComplexSelector]:
    if len(ways) * len(variants) > LONGEST_TRIMMED:
        certain = count_certain(variants)
        budget.check(certain * len(ways), certain * total_length(ways))
    longer: list[ComplexSelector] = []
    length = 0
    for variant in variants:
        woven = weave(ways, variant)
        longer += woven
        length += total_length(woven)
        budget.check(len(longer), length)
    return longer


def _followed_by(
    ways: list[ComplexSelector], run: list[CompoundSelector], budget: Budget
) -> list[ComplexSelector]:
    ending = complex_of("", run)
    budget.check(0, len(ways) * len(ending.key))
    return [way.join(ending) for way in ways]
