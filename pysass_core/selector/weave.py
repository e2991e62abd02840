"""Unifies complex selectors: their subjects become one, and their ancestors are woven together.

An element that matches both `.a .x` and `.b .y` matches `.a .b .x.y` or `.b .a .x.y`.
"""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, CompoundSelector, complex_of
from pysass_core.selector.simple import BOGUS, STYLED, TRAILING, USELESS
from pysass_core.selector.size import Room, check_size
from pysass_core.selector.unify import unify_compounds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


def unify_complexes(
    complexes: list[ComplexSelector], combinators: str = ""
) -> list[ComplexSelector]:
    """Selectors that together match what all of two or more match, followed by `combinators`."""
    subject: CompoundSelector | None = None
    stems: list[ComplexSelector] = []
    line_break = False
    for complex in complexes:
        if complex.flags & BOGUS:
            return _unify_with_strays(complexes, combinators)
        compounds = complex.compounds
        if subject is None:
            subject = compounds[-1]
        else:
            subject = unify_compounds(subject, compounds[-1], combinators)
            if subject is None:
                return []
        if len(compounds) > 1:
            stems.append(complex)
        if complex.line_break:
            line_break = True
    assert subject is not None
    if not stems:
        return [complex_of("", [subject], line_break)]
    if len(stems) == 1:
        return [stems[0].with_subject(subject, line_break)]
    woven = [stems[0].ancestors()]
    for stem in stems[1:-1]:
        woven = weave(woven, stem.ancestors())
    return _weave(woven, stems[-1], subject, line_break)


def _unify_with_strays(complexes: list[ComplexSelector], combinators: str) -> list[ComplexSelector]:
    """Stray combinators stay where they are if they agree: `> .a` and `.b +` give `> .a.b +`."""
    if any(complex.flags & USELESS or not complex.compounds for complex in complexes):
        return []
    before = {complex.leading for complex in complexes if len(complex.compounds) == 1} - {""}
    after = {complex.compounds[-1].combinators for complex in complexes} - {""}
    if len(before) > 1 or len(after) > 1:
        return []
    bare = [
        complex_of("", [complex.compounds[-1].with_combinators("")], complex.line_break)
        for complex in complexes
    ]
    ends = unify_complexes(bare, "".join(after) + combinators)
    if not ends:
        return []
    end = complex_of("".join(before), ends[0].compounds, ends[0].line_break)
    stems = [complex.ancestors() for complex in complexes if len(complex.compounds) > 1]
    stems = stems[:-1] + [stems[-1].join(end) if stems else end]
    woven = stems[:1]
    for stem in stems[1:]:
        woven = weave(woven, stem)
    return woven


def weave(stems: list[ComplexSelector], branch: ComplexSelector) -> list[ComplexSelector]:
    """Puts the subject of `branch` after each stem, and its ancestors among the stem's.

    The stem `.a >` and the branch `.b .c` give `.b .a > .c`.
    """
    if len(branch.compounds) <= 1:
        return [stem.join(branch) for stem in stems]
    return _weave(stems, branch, branch.compounds[-1], branch.line_break)


class _Order:
    """One order of two runs of ancestors, with `places` for where each compound comes from.

    Like a recipe in `unify.py`, it can be reused where the result itself cannot. A compound made
    of two has no place, and an order with one is good for a single use: it keeps its `run`.
    """

    __slots__ = ("leading", "key", "flags", "places", "run")

    def __init__(self, model: ComplexSelector, places: dict[CompoundSelector, int]) -> None:
        self.leading = model.leading
        self.key = model.key + " "
        self.flags = model.flags & ~TRAILING
        self.places = [places.get(compound, -1) for compound in model.compounds]
        self.run = model.compounds if -1 in self.places else None


def _weave(
    stems: list[ComplexSelector],
    branch: ComplexSelector,
    subject: CompoundSelector,
    line_break: bool,
) -> list[ComplexSelector]:
    """`subject` takes the place of the branch's own."""
    ancestors = branch.ancestors()
    end_key, end_flags = subject.key, subject.flags
    if subject.combinators:
        end = complex_of("", [subject])
        end_key, end_flags = end.key, end.flags
    woven: list[ComplexSelector] = []
    length = 0
    for stem in stems:
        pool = stem.compounds + ancestors.compounds
        on_new_line = line_break or stem.line_break
        flags = end_flags | (stem.flags | ancestors.flags) & STYLED  # `:after` has `::after`'s key
        for order in _known.get((stem.key, ancestors.key)) or _orders(stem, ancestors):
            if order.run is None:
                compounds: list[CompoundSelector] = []
                for place in order.places:
                    compounds.append(pool[place])
                compounds.append(subject)
            else:
                compounds = order.run + [subject]
            key = order.key + end_key
            woven.append(
                ComplexSelector(order.leading, compounds, on_new_line, key, order.flags | flags, 0)
            )
            length += len(key)
        check_size(len(woven), length)
    return woven


_known: Final[dict[tuple[str, str], list[_Order]]] = {}
_room: Final = Room(20_000)


def _orders(first: ComplexSelector, second: ComplexSelector) -> list[_Order]:
    from pysass_core.selector.interleave import interleave

    leading = "".join({first.leading, second.leading})
    if len(leading) > 1:
        return []
    # Twins, so that no compound is in two places.
    twins = [
        CompoundSelector(compound.simples, compound.combinators, compound.key, compound.flags)
        for compound in first.compounds + second.compounds
    ]
    places = {twin: place for place, twin in enumerate(twins)}
    orders: list[_Order] = []
    length = 0
    for run in interleave(twins[: len(first.compounds)], twins[len(first.compounds) :]):
        orders.append(_Order(complex_of(leading, run), places))
        length += len(orders[-1].key)
        check_size(0, length)
    if all(order.run is None for order in orders):
        if _room.runs_out(length * 10):
            _known.clear()
        _known[first.key, second.key] = orders
    return orders
