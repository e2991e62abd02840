"""How specific a selector is, as one number. `@extend` may not make a style less so."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, simples_in
from pysass_core.selector.simple import (
    CLASS,
    HAS_SELECTOR,
    ID,
    PSEUDO_ELEMENT,
    TYPE,
    UNIVERSAL,
    Pseudo,
    SimpleSelector,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_CLASS_WEIGHT: Final = 1_000
_ID_WEIGHT: Final = 1_000_000


def specificity(complex: ComplexSelector) -> int:
    total = 0
    for compound in complex.compounds:
        for simple in compound.simples:
            total += _CLASS_WEIGHT if simple.kind == CLASS else simple_specificity(simple)
    return total


def simple_specificity(simple: SimpleSelector) -> int:
    kind = simple.kind
    if kind == ID:
        return _ID_WEIGHT
    if kind == TYPE or kind == PSEUDO_ELEMENT:
        return 1
    if kind == UNIVERSAL:
        return 0
    if isinstance(simple, Pseudo) and simple.selector is not None:
        name = simple.base_name
        if name == "where":
            return 0
        highest = simple.specificity
        if highest < 0:
            highest = max([0] + [specificity(complex) for complex in simple.selector.complexes])
            simple.specificity = highest
        if name in ("is", "not", "has", "matches"):
            return highest
        if name in ("nth-child", "nth-last-child"):
            return highest + _CLASS_WEIGHT
    return _CLASS_WEIGHT


def source_specificity(complex: ComplexSelector, at_any_depth: bool) -> int:
    """The highest of any extender that `complex` took a part from. Styles may not end up lower."""
    highest = 0
    if at_any_depth and complex.flags & HAS_SELECTOR:
        return max([0] + [simple.source_specificity for simple in simples_in(complex)])
    for compound in complex.compounds:
        for simple in compound.simples:
            if simple.source_specificity > highest:
                highest = simple.source_specificity
    return highest
