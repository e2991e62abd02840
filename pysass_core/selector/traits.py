"""What a compound selector asks of an element, and what it guarantees about one.

Both are sets of simple selectors, held as their keys, so comparing compounds is comparing sets:

    a.b                  needs  a  .b    offers  a  .b  *  *|a  *|*
    :is(.b.c, .c.d)      needs  nothing  offers  .c  *  *|*

A pseudo selector whose argument is a selector can be met in too many ways to list. It is a
*condition*, which `superselector.py` checks.
"""

from __future__ import annotations

from pysass_core.selector.model import CompoundSelector, compound_of
from pysass_core.selector.simple import (
    HAS_SELECTOR,
    ID,
    PSEUDO_CLASS,
    PSEUDO_ELEMENT,
    TYPE,
    UNIVERSAL,
    Pseudo,
    named,
)
from pysass_core.selector.size import Room

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Pseudo-classes that match just what their argument does, and those that match some of it.
ALIASES: Final = frozenset(["is", "matches", "any", "where"])
_FILTERS: Final = ALIASES | {"nth-child", "nth-last-child"}
_ROOTS: Final = frozenset(["root", "scope", "host", "host-context"])

# As many as CPython keeps in one digit. A wider `&` takes three times as long.
_BITS: Final = 30
ALL_BITS: Final = (1 << _BITS) - 1
_ANYTHING: Final = compound_of([named(UNIVERSAL, "*|", "*")])


class Traits:
    """A pseudo-element moves the subject, so these describe only what comes before the first one.

    In `a.b::after:hover`, `part` is `a.b`, `element` is `::after`, and `beyond` has the traits of
    `:hover`. The two `_bits` are the sets again, hashed, for a quick first test.
    `unique` has the ids and pseudo-elements of the whole compound. `type_name` may be "".
    """

    __slots__ = (
        "part",
        "needs",
        "offers",
        "needed_bits",
        "offered_bits",
        "conditions",
        "type_name",
        "unique",
        "element",
        "beyond",
    )

    def __init__(self, compound: CompoundSelector) -> None:
        simples = compound.simples
        needs: set[str] = set()
        self.conditions: list[Pseudo] = []
        self.type_name = simples[0].name if simples and simples[0].kind == TYPE else ""
        self.unique: list[str] = []
        self.element: Pseudo | None = None
        self.beyond: Traits | None = None
        for place, simple in enumerate(simples):
            if simple.kind == ID:
                self.unique.append(simple.key)
            if simple.kind < PSEUDO_CLASS:
                needs.add(simple.key)
                continue
            assert isinstance(simple, Pseudo)
            if simple.kind == PSEUDO_ELEMENT:
                self.element = simple
                self.beyond = Traits(compound_of(simples[place + 1 :]))
                self.unique += [simple.key] + self.beyond.unique
                compound = compound_of(simples[:place])
                break
            if simple.selector is None:
                needs.add(simple.key)
            else:
                self.conditions.append(simple)
        self.part = compound if compound.simples else _ANYTHING
        self.needs = needs
        self.offers = _implied_by(self.part)
        self.needed_bits = _bits(needs)
        self.offered_bits = self.needed_bits | _bits(self.offers - needs)

    def is_empty(self) -> bool:
        return not self.needs and not self.conditions and self.element is None


def _bits(keys: set[str]) -> int:
    bits = 0
    for key in keys:
        bits |= 1 << hash(key) % _BITS
    return bits


def _implied_by(compound: CompoundSelector) -> set[str]:
    implied = {"*|*"}
    is_qualified = False
    for simple in compound.simples:
        implied.add(simple.key)
        if simple.kind == TYPE:
            implied.add(simple.namespace() + "*")
            implied.add("*|" + simple.name)
        elif simple.kind != UNIVERSAL:
            is_qualified = True
            if simple.flags & HAS_SELECTOR and isinstance(simple, Pseudo):
                implied |= _implied_by_argument(simple)
    if is_qualified:
        implied.add("*")
    return implied


def _implied_by_argument(pseudo: Pseudo) -> set[str]:
    """What the subjects of all the alternatives have in common."""
    if pseudo.selector is None or pseudo.kind != PSEUDO_CLASS or pseudo.base_name not in _FILTERS:
        return set()
    common: set[str] | None = None
    for complex in pseudo.selector.complexes:
        implied = _implied_by(complex.compounds[-1]) if complex.compounds else set()
        common = implied if common is None else common & implied
    return common or set()


def is_rooted(run: list[CompoundSelector]) -> bool:
    """Whether the first compound selector can have no ancestors."""
    for simple in run[0].simples if run else []:
        if simple.kind == PSEUDO_CLASS and isinstance(simple, Pseudo):
            if simple.base_name in _ROOTS:
                return True
    return False


# Stylesheets use few compounds, many times over.
_known: Final[dict[str, Traits]] = {}
_room: Final = Room(10_000)


def traits_of(compound: CompoundSelector) -> Traits:
    traits = _known.get(compound.key)
    if traits is None:
        if _room.runs_out(len(compound.key)):
            _known.clear()
        traits = _known[compound.key] = Traits(compound)
    return traits
