"""Leaves most of the selectors that are never printed out of a rule that `@extend` multiplies.

A selector with a placeholder in it can affect the output in only two ways. It counts towards the
length at which Sass stops trimming a list, so a sample is kept that is longer than that. And a
later `@extend` can make something of it, so the whole job is kept too, as `put_off.py` says.
"""

from __future__ import annotations

from pysass_core.selector.extend.extension import Choice, Extension, Offers
from pysass_core.selector.extend.trim import LONGEST_TRIMMED
from pysass_core.selector.model import ComplexSelector
from pysass_core.selector.simple import UNMATCHABLE, SimpleSelector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Some of a sample may come to nothing, through conflicts.
_SAMPLE: Final = 2 * LONGEST_TRIMMED
_SMALLEST_SAMPLE: Final = 16


class Sieve:
    """Lets through all that may be printed, and a sample of the rest. `drops` counts the others.

    `is_misleading` says that a list has been trimmed only because of what was missing from it.
    """

    __slots__ = ("drops", "is_misleading")

    def __init__(self) -> None:
        self.drops = 0
        self.is_misleading = False

    def selectors(self, complexes: list[ComplexSelector], partners: int) -> list[ComplexSelector]:
        """Each is about to be woven with `partners` others."""
        room = max(_SAMPLE // max(partners, 1), _SMALLEST_SAMPLE)
        if len(complexes) <= room:
            return complexes
        is_hidden = [complex.flags & UNMATCHABLE != 0 for complex in complexes]
        return [complexes[place] for place in self._places(is_hidden, room)]

    def choices(
        self, choices: list[Choice], simples: list[SimpleSelector], offers: Offers, latest: int
    ) -> list[Choice]:
        """For the targets in `simples` up to the place `latest`."""
        if len(choices) <= _SAMPLE:
            return choices
        if any(extension.media for extensions in offers.values() for extension in extensions):
            return choices  # any of them may be the one that reaches outside its @media
        placeholders = 0
        for place, simple in enumerate(simples):
            if simple.flags & UNMATCHABLE and (place <= latest or place not in offers):
                placeholders |= 1 << place
        is_hidden = [
            placeholders & ~replaced != 0 or _has_hidden(chosen) for chosen, replaced in choices
        ]
        return [choices[place] for place in self._places(is_hidden, _SAMPLE)]

    def _places(self, is_hidden: list[bool], room: int) -> list[int]:
        kept: list[int] = []
        for place, hidden in enumerate(is_hidden):
            if hidden:
                room -= 1
            if room >= 0 or not hidden:
                kept.append(place)
        self.drops += len(is_hidden) - len(kept)
        return kept

    def check(self, sifted: list[ComplexSelector], earlier_drops: int) -> None:
        """For a whole list, before which there were `earlier_drops`."""
        if self.drops > earlier_drops and len(sifted) <= LONGEST_TRIMMED:
            self.is_misleading = True


def _has_hidden(chosen: list[Extension]) -> bool:
    for extension in chosen:
        if extension.extender.flags & UNMATCHABLE:
            return True
    return False
