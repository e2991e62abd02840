"""Decides whether one selector *covers* another: matches every element that the other does.

Sass does not attempt every proof, so a "no" may be wrong. A *run* is compound selectors in a row,
each with the combinator that follows it; "" is the descendant combinator.
"""

from __future__ import annotations

from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    complex_of,
    compound_of,
)
from pysass_core.selector.simple import (
    BOGUS,
    HAS_SELECTOR,
    ID,
    PSEUDO_CLASS,
    PSEUDO_ELEMENT,
    TYPE,
    UNIVERSAL,
    Pseudo,
    named,
)
from pysass_core.source.cache import BoundedCache

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


# What a compound selector asks of an element, and what it guarantees about one.
#
# Both are sets of simple selectors, held as their keys, so comparing compounds is comparing sets:
#
#     a.b                  needs  a  .b    offers  a  .b  *  *|a  *|*
#     :is(.b.c, .c.d)      needs  nothing  offers  .c  *  *|*
#
# A pseudo selector whose argument is a selector can be met in too many ways to list. It is a
# *condition*, which is checked by comparing its argument.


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
_known: Final[BoundedCache[str, Traits]] = BoundedCache(10_000)


def traits_of(compound: CompoundSelector) -> Traits:
    traits = _known.get(compound.key)
    if traits is None:
        traits = _known.put(compound.key, Traits(compound), len(compound.key))
    return traits


Run = list[CompoundSelector]

# For a combinator of the general selector: what the specific one may have after the same compound,
# and after any compounds that it has in between. `a ~ c` covers `a + b ~ c`, but not `a + b > c`.
_IN_ITS_PLACE: Final = {"": ["", ">"], ">": [">"], "+": ["+"], "~": ["~", "+"]}
_IN_BETWEEN: Final = {"": ["", ">", "+", "~"], ">": [], "+": [], "~": ["~", "+"]}

_NO_ANCESTORS: Final[Run] = []


def list_covers(general: SelectorList, specific: SelectorList) -> bool:
    for complex in specific.complexes:
        if not _one_covers(general, complex):
            return False
    return True


def _one_covers(general: SelectorList, specific: ComplexSelector) -> bool:
    for complex in general.complexes:
        if complex_covers(complex, specific):
            return True
    return False


def complex_covers(general: ComplexSelector, specific: ComplexSelector) -> bool:
    return not specific.leading and _covers_run(general, specific.compounds)


def _covers_run(general: ComplexSelector, specific: Run) -> bool:
    compounds = general.compounds
    if general.leading or not 0 < len(compounds) <= len(specific):
        return False
    if compounds[-1].combinators or specific[-1].combinators:
        return False
    wanted, subject = traits_of(compounds[-1]), traits_of(specific[-1])
    if not wanted.needs <= subject.offers:
        return False
    used = embed(compounds[:-1], specific[:-1])
    return used >= 0 and _meets(wanted, subject, specific[used:-1])


def embed(general: Run, specific: Run) -> int:
    """Finds the ancestors that `general` asks for among those of `specific`.

    Each compound takes the first that it covers, and there is no going back. The result is how
    much of `specific` that uses, or -1 if it fails. For `.a > .b` in `.x .a.y > .b .z` it is 3.
    """
    if len(general) > len(specific):
        return -1
    used = 0
    skippable = _IN_BETWEEN[""]
    for compound in general:
        for index in range(used, len(specific)):
            candidate = specific[index]
            if candidate.key == compound.key and not compound.flags & HAS_SELECTOR:
                break
            wanted = traits_of(compound)
            above = specific[used:index] if wanted.conditions or wanted.beyond else _NO_ANCESTORS
            if _meets(wanted, traits_of(candidate), above):
                break
            if candidate.combinators not in skippable:
                return -1
        else:
            return -1
        combinator = compound.combinators
        if len(combinator) > 1 or candidate.combinators not in _IN_ITS_PLACE[combinator]:
            return -1
        used = index + 1
        skippable = _IN_BETWEEN[combinator]
    for index in range(used, len(specific)):
        if specific[index].combinators not in skippable:
            return -1
    return used


def compound_covers(general: CompoundSelector, specific: CompoundSelector) -> bool:
    """Takes no notice of the combinators after either."""
    return _meets(traits_of(general), traits_of(specific), _NO_ANCESTORS)


def _meets(general: Traits, specific: Traits, ancestors: Run) -> bool:
    if not general.needs <= specific.offers:
        return False
    ours, theirs = general.part, specific.part
    # Sass takes `.a.a` to be narrower than `.a`.
    if len(ours.simples) > len(theirs.simples) and not (ours.flags | theirs.flags) & HAS_SELECTOR:
        return False
    for condition in general.conditions:
        if not _holds(condition, specific, ancestors):
            return False
    if general.element is None or specific.element is None:
        return general.element is specific.element
    assert general.beyond is not None and specific.beyond is not None
    if general.element.key != specific.element.key and not _is_wider(
        general.element, specific.element
    ):
        return False
    return general.beyond.is_empty() or _meets(general.beyond, specific.beyond, ancestors)


def _is_wider(general: Pseudo, specific: Pseudo) -> bool:
    """Whether the two differ only in that the first has the more general selector."""
    if general.name != specific.name or general.argument != specific.argument:
        return False
    if general.selector is None or specific.selector is None:
        return False
    return list_covers(general.selector, specific.selector)


# `:is()` can be met in two ways, so each level of it would double the work if no answer were kept.
_answers: Final[BoundedCache[tuple[str, str, str], bool]] = BoundedCache(150_000)


def _holds(condition: Pseudo, specific: Traits, ancestors: Run) -> bool:
    context = complex_of("", ancestors).key if ancestors and condition.base_name in ALIASES else ""
    question = (condition.key, specific.part.key, context)
    answer = _answers.get(question)
    if answer is None:
        answer = _prove(condition, specific, ancestors)
        _answers.put(question, answer, len(condition.key) + len(specific.part.key) + len(context))
    return answer


def _prove(condition: Pseudo, specific: Traits, ancestors: Run) -> bool:
    """Whether every element that matches `specific`, below `ancestors`, meets the condition.

    `:has(.a)` holds for `:has(.a.b)`, a narrower one of its kind. `:is(.x .a)` also holds for `.a`
    below `.x`. `:not(a, .b.c)` holds for `p:not(.b)`, which excludes each of the two.
    """
    assert condition.selector is not None
    alternatives = condition.selector.complexes
    if condition.base_name == "not":
        for complex in alternatives:
            if complex.flags & BOGUS or not _excludes(specific, complex, condition.name):
                return False
        return True
    if condition.base_name == "current":  # means the innermost match, so none implies another
        return condition.key in [other.key for other in specific.conditions]
    for other in specific.conditions:
        if _is_wider(condition, other):
            return True
    if condition.base_name in ALIASES:
        run = ancestors + [specific.part.with_combinators("")]
        for complex in alternatives:
            if _covers_run(complex, run):
                return True
    return False


def _excludes(specific: Traits, complex: ComplexSelector, negation: str) -> bool:
    for ours in specific.part.simples:
        if ours.kind == TYPE or ours.kind == ID:  # an element has only one of each
            for theirs in complex.compounds[-1].simples:
                if theirs.kind == ours.kind and theirs.key != ours.key:
                    return True
    for other in specific.conditions:
        if other.name == negation and other.selector and _one_covers(other.selector, complex):
            return True
    return False
