"""Unifies two compound selectors: makes one that matches the elements that both match.

The second's simple selectors join the first's, each after the others of its kind:

    a.b:hover::after  and  .c:focus  give  a.b.c:hover:focus::after
"""

from __future__ import annotations

from pysass_core.selector.model import CompoundSelector, compound_of
from pysass_core.selector.simple import (
    CLASS,
    HAS_SELECTOR,
    ID,
    PSEUDO_CLASS,
    PSEUDO_ELEMENT,
    TYPE,
    UNIVERSAL,
    SimpleSelector,
    named,
)
from pysass_core.source.cache import BoundedCache

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_HOSTS: Final = frozenset(["host", "host-context"])


class _Shelves:
    """A compound selector, held by kind.

    In `a.b:hover.c::after:focus`, `name` is `a`, `plain` is `.b`, `states` are `:hover.c`, and
    `elements` are `::after:focus`: a shelf starts at the first simple selector of its kind.
    """

    __slots__ = ("name", "plain", "states", "elements")

    def __init__(self, simples: list[SimpleSelector]) -> None:
        self.name: list[SimpleSelector] = []
        self.plain: list[SimpleSelector] = []
        self.states: list[SimpleSelector] = []
        self.elements: list[SimpleSelector] = []
        for simple in simples:
            if self.elements or simple.kind == PSEUDO_ELEMENT:
                self.elements.append(simple)
            elif self.states or simple.kind == PSEUDO_CLASS:
                self.states.append(simple)
            elif self.plain or self.name or not _is_name(simple):
                self.plain.append(simple)
            else:
                self.name.append(simple)

    def simples(self) -> list[SimpleSelector]:
        return self.name + self.plain + self.states + self.elements

    def take(self, simple: SimpleSelector) -> bool:
        """False if no element could match `simple` and what is here already."""
        held = self.simples()
        if _is_name(simple):
            return self._take_name(simple, held)
        if simple.kind >= PSEUDO_CLASS and simple.name in _HOSTS:
            if not all(_suits_host(other) for other in held):
                return False
        elif len(held) == 1 and _is_host(held[0]):
            # A lone `:host` goes last: `:host` and `:not(.a)` give `:not(.a):host`.
            self.states = []
            return self.take(simple) and self.take(held[0])
        elif len(held) == 1 and _says_nothing(held[0]):
            self.name = []
        is_held = False
        for other in held:
            if other.key == simple.key:
                is_held = True
            elif other.kind == ID and simple.kind == ID:
                return False
        return is_held or self._shelve(simple)

    def _shelve(self, simple: SimpleSelector) -> bool:
        if simple.kind == PSEUDO_ELEMENT:
            if self.elements:
                return False
            self.elements = [simple]
        elif simple.kind == PSEUDO_CLASS:
            self.states.append(simple)
            # Dart Sass repeats it before any further pseudo-element: `:a::part(b):a::after`.
            repeated = self.elements[:1]
            for other in self.elements[1:]:
                repeated += [simple, other] if other.kind == PSEUDO_ELEMENT else [other]
            self.elements = repeated
        else:
            self.plain.append(simple)
        return True

    def _take_name(self, simple: SimpleSelector, held: list[SimpleSelector]) -> bool:
        """A wildcard gives way, in the namespace and the name apart: `svg|*`, `*|a` is `svg|a`."""
        if not self.name:
            if not _says_nothing(simple):
                self.name = [simple]
            return not (simple.kind == UNIVERSAL and len(held) == 1 and _is_host(held[0]))
        ours = self.name[0]
        namespaces = {ours.namespace(), simple.namespace()} - {"*|"} or {"*|"}
        names = {ours.name, simple.name} - {"*"} or {"*"}
        if len(namespaces) > 1 or len(names) > 1:
            return False
        name = names.pop()
        self.name = [named(UNIVERSAL if name == "*" else TYPE, namespaces.pop(), name)]
        return True


def _is_name(simple: SimpleSelector) -> bool:
    return simple.kind == TYPE or simple.kind == UNIVERSAL


def _says_nothing(simple: SimpleSelector) -> bool:
    return simple.key == "*" or simple.key == "*|*"


def _is_host(simple: SimpleSelector) -> bool:
    return simple.kind == PSEUDO_CLASS and simple.name in _HOSTS


def _suits_host(simple: SimpleSelector) -> bool:
    """The host is outside the tree that selectors look at, but an argument might name it."""
    return simple.flags & HAS_SELECTOR != 0 or (_is_host(simple) and simple.name == "host")


def _unify(first: list[SimpleSelector], second: list[SimpleSelector]) -> list[SimpleSelector]:
    """No simple selectors if the two exclude each other."""
    of_subject, of_element = _Shelves(first), _Shelves([])
    past_element = False
    for simple in second:
        # In `a::after:hover`, the `:hover` is about the `::after`, and has to stay behind it.
        shelves = of_element if past_element and simple.kind >= PSEUDO_CLASS else of_subject
        if not shelves.take(simple):
            return []
        past_element = past_element or simple.kind == PSEUDO_ELEMENT
    return of_subject.simples() + of_element.simples()


class _Recipe:
    """The cached result of unifying two compounds.

    Says where each simple selector of a result comes from, among those of the two compounds.

    `@extend` unifies the same few compounds again and again. It cannot reuse a result, because it
    tells equal simple selectors apart by where they were written; but it can reuse a recipe.
    `new_name` is the type selector that two were merged into, and `places` are the others'.
    """

    __slots__ = ("key", "new_name", "places")

    def __init__(self, first: CompoundSelector, second: CompoundSelector) -> None:
        ours, theirs = first.simples, second.simples
        if len(set(ours + theirs)) < len(ours) + len(theirs):  # none may be in two places
            ours, theirs = first.copy().simples, second.copy().simples
        places = {simple: place for place, simple in enumerate(ours + theirs)}
        simples = _unify(ours, theirs)
        self.key = compound_of(simples).key
        self.new_name = simples[0] if simples and simples[0] not in places else None
        self.places = [places[simple] for simple in simples if simple in places]


_recipes: Final[BoundedCache[tuple[str, str], _Recipe]] = BoundedCache(20_000)


def _only_appends(compound: CompoundSelector, added: SimpleSelector) -> bool:
    """Most extenders end in a lone class, and a compound of many targets never repeats a recipe."""
    if added.kind != CLASS:
        return False
    for simple in compound.simples:
        if simple.kind > TYPE or simple.key == added.key:
            return False
    return True


def unify_compounds(
    first: CompoundSelector, second: CompoundSelector, combinators: str
) -> CompoundSelector | None:
    """None if no element matches both. The result is followed by `combinators`."""
    if len(second.simples) == 1 and _only_appends(first, second.simples[0]):
        key, flags = first.key + second.key, first.flags | second.flags
        return CompoundSelector(first.simples + second.simples, combinators, key, flags)
    recipe = _recipes.get((first.key, second.key))
    if recipe is None:
        recipe = _recipes.put(
            (first.key, second.key), _Recipe(first, second), len(first.key) + len(second.key)
        )
    if not recipe.key:
        return None
    pool = first.simples + second.simples
    simples = [] if recipe.new_name is None else [recipe.new_name.copy()]
    for place in recipe.places:
        simples.append(pool[place])
    return CompoundSelector(simples, combinators, recipe.key, first.flags | second.flags)
