"""A second try for a rule that `@extend` makes too much of, if most of that is never printed.

A selector with a placeholder in it can affect the output in only two ways. It counts towards the
length at which Sass stops trimming a list, so a sample is kept that is longer than that. And a
later `@extend` can make something of it, so the rule's `refusal` is kept for any that does.
"""

from __future__ import annotations

from pysass_core.selector.extend.extension import Choice, Extensions
from pysass_core.selector.extend.targets import keys_in
from pysass_core.selector.extend.trim import LONGEST_TRIMMED
from pysass_core.selector.model import ComplexSelector
from pysass_core.selector.simple import UNMATCHABLE, SimpleSelector
from pysass_core.source.errors import ScriptError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Some of a sample may come to nothing, through conflicts.
_SAMPLE: Final = 3 * LONGEST_TRIMMED
_SMALLEST_SAMPLE: Final = 16


class Sieve:
    """Lets through all that may be printed, and a sample of the rest. `drops` counts the others."""

    __slots__ = ("drops",)

    def __init__(self) -> None:
        self.drops = 0

    def selectors(self, complexes: list[ComplexSelector], partners: int) -> list[ComplexSelector]:
        """Each is about to be woven with `partners` others."""
        room = max(_SAMPLE // max(partners, 1), _SMALLEST_SAMPLE)
        is_hidden = [complex.flags & UNMATCHABLE != 0 for complex in complexes]
        return [complexes[place] for place in self._places(is_hidden, room)]

    def choices(
        self, choices: list[Choice], simples: list[SimpleSelector], undecided: int
    ) -> list[Choice]:
        """`undecided` has a bit for each place in `simples` that may yet be replaced."""
        placeholders = sum([1 << at for at, each in enumerate(simples) if each.flags & UNMATCHABLE])
        is_hidden = [
            placeholders & ~(replaced | undecided) != 0
            or any(extension.extender.flags & UNMATCHABLE for extension in chosen)
            for chosen, replaced in choices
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
        """Refuses a list that would be trimmed only because of what is missing from it."""
        if self.drops > earlier_drops and len(sifted) <= LONGEST_TRIMMED:
            raise ScriptError("Too few selectors are left.")


def placeholders_in_play(complexes: list[ComplexSelector], extensions: Extensions) -> list[str]:
    """The keys with a placeholder in them that the extended selectors could have."""
    keys = keys_in(complexes)
    for target in dict.fromkeys(keys):
        keys += keys_in([each.extender for each in extensions.get(target, {}).values()])
    return [key for key in keys if "%" in key]
