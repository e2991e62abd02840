"""Puts an extended argument back into its pseudo selector. If `.b` extends `.a`:

:is(.a)         becomes  :is(.a, .b)
:not(.a)        becomes  :not(.a):not(.b)
:not(.a, .c)    becomes  :not(.a, .b, .c)
"""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, SelectorList
from pysass_core.selector.simple import Pseudo, SimpleSelector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Each level of these adds a meaning: `:has(:has(a))` is not `:has(a)`.
_LAYERED: Final = frozenset(["has", "host", "host-context", "slotted"])
# What may be taken out of a `:not()`.
_UNIONS: Final = frozenset(["is", "matches", "where"])
# Every browser that knows one of these knows `:is()`.
MODERN: Final = frozenset(["is", "where", "has"])


def refill(pseudo: Pseudo, extended: list[ComplexSelector]) -> list[SimpleSelector]:
    """The simple selectors that take the place of `pseudo`, or none if it should stay."""
    assert pseudo.selector is not None
    if takes_compounds_only(pseudo):
        extended = compounds_among(extended) or extended
    items = [item for complex in extended for item in spread(complex, pseudo)]
    if pseudo.base_name == "not" and len(pseudo.selector.complexes) == 1:
        return [pseudo.with_selector(SelectorList([item])) for item in items]
    return [pseudo.with_selector(SelectorList(items))] if items else []


def takes_compounds_only(pseudo: Pseudo) -> bool:
    """Older browsers take no combinator or list in `:not()`. Sass adds none where there is none."""
    if pseudo.base_name != "not" or pseudo.selector is None:
        return False
    return compounds_among(pseudo.selector.complexes) == pseudo.selector.complexes


def compounds_among(complexes: list[ComplexSelector]) -> list[ComplexSelector]:
    return [complex for complex in complexes if len(complex.compounds) <= 1]


def spread(complex: ComplexSelector, outer: Pseudo) -> list[ComplexSelector]:
    """The items that `complex` adds to the argument of `outer`.

    That is itself, unless it is just another pseudo selector with a selector in it. Then it is
    opened where that means the same, as in `:not(:is(a, b))`, and otherwise Sass leaves it out.
    """
    inner = _lone_pseudo(complex)
    if inner is None or inner.selector is None or outer.base_name in _LAYERED:
        return [complex]
    if outer.base_name == "not":
        opens = inner.base_name in _UNIONS
    else:
        opens = inner.name == outer.name and inner.argument == outer.argument
    return inner.selector.complexes if opens else []


def opened(complex: ComplexSelector, outer: Pseudo) -> list[ComplexSelector]:
    """`spread` as Sass 2 has it for the `MODERN` ones, where nothing is left out."""
    inner = _lone_pseudo(complex)
    if inner is not None and inner.selector is not None and outer.name in MODERN:
        if inner.name == "is" or inner.name == outer.name == "where":
            return inner.selector.complexes
    return [complex]


def _lone_pseudo(complex: ComplexSelector) -> Pseudo | None:
    compound = complex.only_compound()
    if compound is None or len(compound.simples) > 1:
        return None
    simple = compound.simples[0]
    return simple if isinstance(simple, Pseudo) else None
