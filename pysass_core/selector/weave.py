"""Unifies complex selectors: their subjects become one, and their ancestors are woven together.

An element that matches both `.a .x` and `.b .y` matches `.a .b .x.y` or `.b .a .x.y`.
"""

from __future__ import annotations

from pysass_core.selector.interleave import interleave
from pysass_core.selector.model import (
    LEADING,
    STYLED,
    TRAILING,
    USELESS,
    ComplexSelector,
    CompoundSelector,
    complex_of,
)
from pysass_core.selector.size import Room, check_size
from pysass_core.selector.unify import unify_compounds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


def unify_complexes(complexes: list[ComplexSelector]) -> list[ComplexSelector]:
    """Selectors that together match the elements that all of two or more match."""
    subject = _common_subject(complexes)
    if subject is None:
        return []
    stems = [complex.ancestors() for complex in complexes if len(complex.compounds) > 1]
    if not stems:
        return [subject]
    if len(stems) == 1:
        return [stems[0].join(subject)]
    woven = stems[:1]
    for stem in stems[1:-1]:
        woven = weave(woven, stem)
    last = stems[-1].followed_by(subject.leading)
    return _weave(woven, last, complex_of("", subject.compounds, subject.line_break))


def _common_subject(complexes: list[ComplexSelector]) -> ComplexSelector | None:
    """One compound, with the stray combinators beside any: `> .a` and `.b +` give `> .a.b +`."""
    subject: CompoundSelector | None = None
    leading = trailing = ""
    line_break = False
    for complex in complexes:
        if complex.flags & (USELESS | LEADING | TRAILING):
            if complex.flags & USELESS or not complex.compounds:
                return None
            before = complex.leading if len(complex.compounds) == 1 else ""
            after = complex.compounds[-1].combinators
            if _clash(leading, before) or _clash(trailing, after):
                return None
            leading, trailing = leading or before, trailing or after
        last = complex.compounds[-1]
        subject = last if subject is None else unify_compounds(subject, last, trailing)
        if subject is None:
            return None
        line_break = line_break or complex.line_break
    assert subject is not None
    return complex_of(leading, [subject], line_break)


def _clash(first: str, second: str) -> bool:
    return first != second and first != "" and second != ""


def weave(stems: list[ComplexSelector], branch: ComplexSelector) -> list[ComplexSelector]:
    """Puts the subject of `branch` after each stem, and its ancestors among the stem's.

    The stem `.a >` and the branch `.b .c` give `.b .a > .c`.
    """
    if len(branch.compounds) <= 1:
        return [stem.join(branch) for stem in stems]
    subject = complex_of("", branch.compounds[-1:], branch.line_break)
    return _weave(stems, branch.ancestors(), subject)


def _weave(
    stems: list[ComplexSelector], ancestors: ComplexSelector, subject: ComplexSelector
) -> list[ComplexSelector]:
    woven: list[ComplexSelector] = []
    length = 0
    for stem in stems:
        for order in _orders(stem, ancestors):
            woven.append(order.join(subject, stem.line_break))
            length += len(woven[-1].key)
        check_size(len(woven), length)
    return woven


class _Recipe:
    """One order of two runs of ancestors: where each compound comes from, and the result's text.

    As in `unify.py`, this can be reused where the result itself cannot.
    """

    __slots__ = ("places", "leading", "key", "flags")

    def __init__(self, order: ComplexSelector, places: dict[CompoundSelector, int]) -> None:
        self.places = [places[compound] for compound in order.compounds]
        self.leading = order.leading
        self.key = order.key
        self.flags = order.flags

    def follow(self, pool: list[CompoundSelector], styled: int) -> ComplexSelector:
        compounds = [pool[place] for place in self.places]
        return ComplexSelector(self.leading, compounds, False, self.key, self.flags | styled, 0)


_recipes: Final[dict[tuple[str, str], list[_Recipe]]] = {}
_room: Final = Room(20_000)


def _orders(first: ComplexSelector, second: ComplexSelector) -> list[ComplexSelector]:
    pool = first.compounds + second.compounds
    recipes = _recipes.get((first.key, second.key))
    if recipes is not None:
        styled = (first.flags | second.flags) & STYLED  # `:after` has the key of `::after`
        return [recipe.follow(pool, styled) for recipe in recipes]
    leading = first.leading or second.leading
    if len(leading) > 1 or _clash(first.leading, second.leading):
        return []
    orders: list[ComplexSelector] = []
    used: set[CompoundSelector] = set()
    length = 0
    for run in interleave(first.compounds, second.compounds):
        orders.append(complex_of(leading, run))
        used.update(run)
        length += len(orders[-1].key)
        check_size(0, length)
    places = {compound: place for place, compound in enumerate(pool)}
    if len(places) == len(pool) and used.issubset(places):  # no compound is ambiguous or new
        if _room.runs_out(length * 10):
            _recipes.clear()
        _recipes[first.key, second.key] = [_Recipe(order, places) for order in orders]
    return orders
