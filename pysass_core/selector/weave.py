"""Unifies complex selectors: their subjects become one, and their ancestors are woven together.

An element that matches both `.a .x` and `.b .y` matches `.a .b .x.y` or `.b .a .x.y`.
"""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, CompoundSelector, check_size, complex_of
from pysass_core.selector.simple import BOGUS, STYLED, TRAILING, USELESS
from pysass_core.selector.superselector import Run, compound_covers, embed, is_rooted, traits_of
from pysass_core.selector.unify import unify_compounds
from pysass_core.source.cache import BoundedCache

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


_known: Final[BoundedCache[tuple[str, str], list[_Order]]] = BoundedCache(20_000)


def _orders(first: ComplexSelector, second: ComplexSelector) -> list[_Order]:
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
        _known.put((first.key, second.key), orders, length * 10)
    return orders


# Finds the orders in which one element can have two runs of ancestors at once.
#
# A run is taken in three zones. For `:root .a .x > .b +` and `.a .c ~`:
#
#     root    `:root` can have no ancestors, so it is first in both
#     free    `.a` is in both, and is written once; between such anchors either run may come first
#     tied    combinators tie `.x > .b +` and `.c ~` to the element, and leave few choices
#
# That gives `:root .a .x > .c ~ .b +` and `:root .a .x > .c.b +`. To keep the output small, Sass
# does not mix two free stretches, or take two unrelated ancestors to be one element.


# The alternatives for one stretch of the result.
Stretch = list[Run]

# What can become of a compound `a` and a compound `b` that both lead to the same element, by the
# combinators after them. A pair that is not here is here the other way round.
_ARRANGEMENTS: Final = {
    # `b` is nearer, and `a` is dealt with next: a sibling has the same ancestors.
    ("", ">"): ["b"],
    ("", "+"): ["b"],
    ("", "~"): ["b"],
    (">", "+"): ["b"],
    (">", "~"): ["b"],
    # An element has one parent and one neighbour, so the two are the same element.
    (">", ">"): ["ab"],
    ("+", "+"): ["ab"],
    ("~", "+"): ["a b", "ab"],
    ("~", "~"): ["a b", "b a", "ab"],
}
# With these, `a` says nothing new if it covers `b`: `.x.y + e` is also `.x ~ e`.
_ABSORBING: Final = frozenset([("", ">"), ("~", "+"), ("~", "~")])


def interleave(first: Run, second: Run) -> list[Run]:
    """No orders if the two conflict."""
    tied: list[Stretch] = []
    while _combinator(first) or _combinator(second):
        if (_combinator(first), _combinator(second)) in _ARRANGEMENTS:
            stretch, first, second = _nearest(first, second)
        else:
            stretch, second, first = _nearest(second, first)
        if not stretch:
            return []
        tied.insert(0, stretch)
    if is_rooted(first) and is_rooted(second):
        root = unify_compounds(first[0], second[0], first[0].combinators)
        if root is None:
            return []
        first = [root] + first[1:]
        second = [root.with_combinators(second[0].combinators)] + second[1:]
    elif is_rooted(first):
        second = first[:1] + second
    elif is_rooted(second):
        first = second[:1] + first
    orders: list[Run] = [[]]
    for stretch in _free_stretches(_blocks(first), _blocks(second)) + tied:
        check_size(len(orders) * len(stretch), 0)
        orders = [start + run for run in stretch for start in orders]
        check_size(0, len(orders) * len(orders[0]))
    return orders


def _combinator(run: Run) -> str:
    return run[-1].combinators if run else ""


def _nearest(loose: Run, tight: Run) -> tuple[Stretch, Run, Run]:
    """What comes just before the element, if anything can, and what is then left of each run."""
    pair = (_combinator(loose), _combinator(tight))
    arrangements = _ARRANGEMENTS.get(pair)
    if arrangements is None:  # two combinators in a row
        return [], loose, tight
    b = tight[-1]
    if loose and pair in _ABSORBING and compound_covers(loose[-1], b):
        return [[b]], loose[:-1], tight[:-1]
    if arrangements == ["b"]:
        return [[b]], loose, tight[:-1]
    a = loose[-1]
    if pair[::-1] in _ABSORBING and compound_covers(b, a):
        return [[a]], loose[:-1], tight[:-1]
    runs = {"a b": [a, b], "b a": [b, a]}
    both = unify_compounds(a, b, b.combinators)
    if both is not None:
        runs["ab"] = [both]
    return [runs[name] for name in arrangements if name in runs], loose[:-1], tight[:-1]


class _AncestorBlock:
    """Compounds that no other ancestor can come between: `.a > .b .c` has `.a > .b` and `.c`.

    Only one element on a path from the root can match a simple selector in `unique`.
    """

    __slots__ = ("run", "key", "unique", "needs", "offers")

    def __init__(self, run: Run) -> None:
        self.run = run
        self.key = ""
        self.unique: list[str] = []
        self.needs = self.offers = 0
        for compound in run:
            traits = traits_of(compound)
            self.key += compound.key + " " + compound.combinators
            self.unique += traits.unique
            self.needs |= traits.needed_bits
            self.offers |= traits.offered_bits

    def covers(self, other: _AncestorBlock) -> bool:
        return not self.needs & ~other.offers and embed(self.run, other.run) >= 0


def _blocks(run: Run) -> list[_AncestorBlock]:
    blocks: list[_AncestorBlock] = []
    start = 0
    for end, compound in enumerate(run, 1):
        if not compound.combinators or end == len(run):
            blocks.append(_AncestorBlock(run[start:end]))
            start = end
    return blocks


def _free_stretches(first: list[_AncestorBlock], second: list[_AncestorBlock]) -> list[Stretch]:
    """`.a .x .b` and `.c .x.y` give `.a .c` or `.c .a`; then `.x.y`; then `.b`."""
    stretches: list[Stretch] = []
    for anchor in _anchors(first, second):
        ours, theirs = _place_of(anchor, first), _place_of(anchor, second)
        stretches += [_either_first(first[:ours], second[:theirs]), [anchor.run]]
        first, second = first[ours + 1 :], second[theirs + 1 :]
    return stretches + [_either_first(first, second)]


def _place_of(anchor: _AncestorBlock, blocks: list[_AncestorBlock]) -> int:
    for place, block in enumerate(blocks):
        if block.covers(anchor):
            return place
    return len(blocks)


def _either_first(first: list[_AncestorBlock], second: list[_AncestorBlock]) -> Stretch:
    ours = [compound for block in first for compound in block.run]
    theirs = [compound for block in second for compound in block.run]
    return [ours + theirs, theirs + ours] if ours and theirs else [ours + theirs]


def _anchors(first: list[_AncestorBlock], second: list[_AncestorBlock]) -> list[_AncestorBlock]:
    """The most blocks, in order, that each serve both sides: a longest common subsequence."""
    check_size(len(first) * len(second), 0)
    # The answer for each start of `first`, and as much of `second` as has been seen.
    best: list[list[_AncestorBlock]] = [[] for _ in range(len(first) + 1)]
    for theirs in second:
        above, best = best, [[]]
        for place, ours in enumerate(first):
            anchor = _serving_both(theirs, ours)
            if anchor is not None:
                best.append(above[place] + [anchor])
            elif len(best[place]) > len(above[place + 1]):
                best.append(best[place])
            else:
                best.append(above[place + 1])
    return best[-1]


def _serving_both(one: _AncestorBlock, other: _AncestorBlock) -> _AncestorBlock | None:
    """`.a.b` serves for itself and `.a`. `#x.a` and `#x.b` are one element, so `#x.a.b` serves."""
    if one.key == other.key:
        return one
    if one.covers(other):
        return other
    if other.covers(one):
        return one
    if not one.unique or set(one.unique).isdisjoint(other.unique):
        return None
    after = {_combinator(one.run), _combinator(other.run)} - {""}  # only a root can have one
    subject = unify_compounds(one.run[-1], other.run[-1], "".join(after))
    if subject is None or len(after) > 1:
        return None
    ours, theirs = one.run[:-1], other.run[:-1]
    orders = interleave(ours, theirs) if ours and theirs else [ours + theirs]
    return _AncestorBlock(orders[0] + [subject]) if len(orders) == 1 else None
