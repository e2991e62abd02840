"""Drops the selectors that `@extend` made and that another in the same list makes redundant."""

from __future__ import annotations

from pysass_core.selector.model import (
    HAS_SELECTOR,
    ID,
    PSEUDO_ELEMENT,
    TYPE,
    UNIVERSAL,
    ComplexSelector,
    Pseudo,
    SimpleSelector,
    simples_in,
)
from pysass_core.selector.superselector import complex_covers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Sass leaves longer lists as they are, since trimming compares every pair.
LONGEST_TRIMMED: Final = 100

_CLASS_WEIGHT: Final = 1_000
_ID_WEIGHT: Final = 1_000_000
_MASK_BITS: Final = 59


def specificity(complex: ComplexSelector) -> int:
    total = 0
    for compound in complex.compounds:
        for simple in compound.simples:
            total += _simple_specificity(simple)
    return total


def _simple_specificity(simple: SimpleSelector) -> int:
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
        highest = max([0] + [specificity(complex) for complex in simple.selector.complexes])
        if name in ("is", "not", "has", "matches"):
            return highest
        if name in ("nth-child", "nth-last-child"):
            return highest + _CLASS_WEIGHT
    return _CLASS_WEIGHT


class Trimmer:
    """Rules out most pairs with one `&`: a superselector uses no name that the other lacks."""

    __slots__ = ("_masks",)

    def __init__(self) -> None:
        # By key: a bit for each name that the selector requires, and for each that it mentions.
        self._masks: dict[str, tuple[int, int]] = {}

    def trim(
        self,
        complexes: list[ComplexSelector],
        originals: set[ComplexSelector],
        fresh: list[int] | None = None,
    ) -> list[ComplexSelector]:
        """What the author wrote, the `originals`, is dropped only where it is repeated.

        If there is `fresh`, the selectors at all other indices were trimmed together before.
        """
        if not 1 < len(complexes) <= LONGEST_TRIMMED:
            return complexes
        everyone = list(range(len(complexes)))
        newcomers = everyone if fresh is None else fresh
        is_new = set(newcomers)
        masks: list[tuple[int, int]] = []
        dropped: set[int] = set()
        # Going from the end keeps the first of two equal selectors.
        kept: list[ComplexSelector] = []
        kept_keys: set[str] = set()
        originals_kept = 0
        for index in range(len(complexes) - 1, -1, -1):
            complex = complexes[index]
            if complex in originals:
                if complex.key in kept_keys and _move_to_end(kept, complex.key, originals_kept):
                    continue
                originals_kept += 1
            else:
                masks = masks or [self._mask(other) for other in complexes]
                lacking = ~masks[index][1]
                for place in everyone if index in is_new else newcomers:
                    if not masks[place][0] & lacking and place != index and place not in dropped:
                        if _makes_redundant(complexes[place], complex):
                            dropped.add(index)
                            break
                if index in dropped:
                    continue
            kept.append(complex)
            kept_keys.add(complex.key)
        kept.reverse()
        return kept

    def _mask(self, complex: ComplexSelector) -> tuple[int, int]:
        masks = self._masks.get(complex.key)
        if masks is None:
            required = 0
            for compound in complex.compounds:
                for simple in compound.simples:
                    if simple.kind != UNIVERSAL and not simple.flags & HAS_SELECTOR:
                        required |= 1 << hash(simple.name) % _MASK_BITS
            mentioned = required
            if complex.flags & HAS_SELECTOR:
                for simple in simples_in(complex):
                    mentioned |= 1 << hash(simple.name) % _MASK_BITS
            masks = self._masks[complex.key] = (required, mentioned)
        return masks


def _makes_redundant(general: ComplexSelector, complex: ComplexSelector) -> bool:
    if not complex_covers(general, complex):
        return False
    # Styles may not end up less specific than any extender that `complex` took a part from.
    floor = 0
    for compound in complex.compounds:
        for simple in compound.simples:
            if simple.source_specificity > floor:
                floor = simple.source_specificity
    return specificity(general) >= floor


def _move_to_end(kept: list[ComplexSelector], key: str, reach: int) -> bool:
    """Looks for a repeat among the last `reach` selectors only, as Dart Sass does."""
    for index in range(len(kept) - 1, len(kept) - 1 - reach, -1):
        if kept[index].key == key:
            kept.append(kept.pop(index))
            return True
    return False
