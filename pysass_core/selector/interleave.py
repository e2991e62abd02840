"""Finds the orders in which one element can have two runs of ancestors at once.

A run is taken in three zones. For `:root .a .x > .b +` and `.a .c ~`:

    root    `:root` can have no ancestors, so it is first in both
    free    `.a` is in both, and is written once; between such anchors either run may come first
    tied    combinators tie `.x > .b +` and `.c ~` to the element, and leave few choices

That gives `:root .a .x > .c ~ .b +` and `:root .a .x > .c.b +`. To keep the output small, Sass
does not mix two free stretches, or take two unrelated ancestors to be one element.
"""

from __future__ import annotations

from pysass_core.selector.size import check_size
from pysass_core.selector.superselector import Run, compound_covers, embed
from pysass_core.selector.traits import is_rooted, traits_of
from pysass_core.selector.unify import unify_compounds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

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


class _Block:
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

    def covers(self, other: _Block) -> bool:
        return not self.needs & ~other.offers and embed(self.run, other.run) >= 0


def _blocks(run: Run) -> list[_Block]:
    blocks: list[_Block] = []
    start = 0
    for end, compound in enumerate(run, 1):
        if not compound.combinators or end == len(run):
            blocks.append(_Block(run[start:end]))
            start = end
    return blocks


def _free_stretches(first: list[_Block], second: list[_Block]) -> list[Stretch]:
    """`.a .x .b` and `.c .x.y` give `.a .c` or `.c .a`; then `.x.y`; then `.b`."""
    stretches: list[Stretch] = []
    for anchor in _anchors(first, second):
        ours, theirs = _place_of(anchor, first), _place_of(anchor, second)
        stretches += [_either_first(first[:ours], second[:theirs]), [anchor.run]]
        first, second = first[ours + 1 :], second[theirs + 1 :]
    return stretches + [_either_first(first, second)]


def _place_of(anchor: _Block, blocks: list[_Block]) -> int:
    for place, block in enumerate(blocks):
        if block.covers(anchor):
            return place
    return len(blocks)


def _either_first(first: list[_Block], second: list[_Block]) -> Stretch:
    ours = [compound for block in first for compound in block.run]
    theirs = [compound for block in second for compound in block.run]
    return [ours + theirs, theirs + ours] if ours and theirs else [ours + theirs]


def _anchors(first: list[_Block], second: list[_Block]) -> list[_Block]:
    """The most blocks, in order, that each serve both sides: a longest common subsequence."""
    check_size(len(first) * len(second), 0)
    # The answer for each start of `first`, and as much of `second` as has been seen.
    best: list[list[_Block]] = [[] for _ in range(len(first) + 1)]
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


def _serving_both(one: _Block, other: _Block) -> _Block | None:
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
    return _Block(orders[0] + [subject]) if len(orders) == 1 else None
