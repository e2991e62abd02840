"""Weaves every way through the variants of a complex selector's compounds.

If `.p .x` extends `.b`, then `.a .b > .c` is `.a`, then `.b >` or `.p .x >`, then `.c`:

    .a .b > .c,  .a .p .x > .c,  .p .a .x > .c
"""

from __future__ import annotations

from pysass_core.selector.extend.extension import Budget
from pysass_core.selector.extend.sieve import Sieve
from pysass_core.selector.extend.trim import LONGEST_TRIMMED
from pysass_core.selector.model import ComplexSelector, CompoundSelector, complex_of, total_length
from pysass_core.selector.simple import LEADING, USELESS
from pysass_core.selector.size import check_size
from pysass_core.selector.superselector import is_rooted
from pysass_core.selector.weave import weave


def ways_through(
    complex: ComplexSelector,
    forks: dict[int, list[ComplexSelector]],
    budget: Budget,
    sieve: Sieve | None,
) -> list[ComplexSelector]:
    """`forks` has the variants of some compounds, by their place. The first changes fastest."""
    compounds = complex.compounds
    ways: list[ComplexSelector] = []
    done = 0
    for place, variants in forks.items():
        if place == 0:
            ways = _openings(complex, variants)
        else:
            if done == 0:
                ways = [complex_of(complex.leading, compounds[:place], complex.line_break)]
            elif done < place:
                ways = _followed_by(ways, compounds[done:place])
            if sieve is not None:
                ways = sieve.selectors(ways, len(variants))
                variants = sieve.selectors(variants, len(ways))
            ways = _branch(ways, variants, budget)
        done = place + 1
    return _followed_by(ways, compounds[done:]) if done < len(compounds) else ways


def fewest_ways(
    complex: ComplexSelector, forks: dict[int, list[ComplexSelector]], ignored: int
) -> int:
    """How many results are certain, without those that have one of the `ignored` flags."""
    count = 1
    for place, compound in enumerate(complex.compounds):
        if place in forks:
            count *= count_certain(forks[place], ignored)
        elif compound.flags & ignored:
            return 0
    return count


def count_certain(variants: list[ComplexSelector], ignored: int = 0) -> int:
    """How many can be woven into any selector, being neither tied to their subject nor rooted."""
    count = 0
    for variant in variants:
        run = variant.compounds
        if not variant.flags & (LEADING | USELESS | ignored):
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
        check_size(certain * len(ways), certain * total_length(ways))
    longer: list[ComplexSelector] = []
    length = 0
    for variant in variants:
        budget.weave(ways, variant)
        woven = weave(ways, variant)
        longer += woven
        length += total_length(woven)
        check_size(len(longer), length)
    return longer


def _followed_by(ways: list[ComplexSelector], run: list[CompoundSelector]) -> list[ComplexSelector]:
    ending = complex_of("", run)
    check_size(0, len(ways) * len(ending.key))
    return [way.join(ending) for way in ways]
