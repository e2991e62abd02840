"""Finds, for trimming, whether one selector of a list covers another."""

from __future__ import annotations

from pysass_core.selector.extend.specificity import source_specificity, specificity
from pysass_core.selector.model import ComplexSelector
from pysass_core.selector.superselector import ALL_BITS, complex_covers, traits_of


class Outline:
    """What trimming knows about a complex selector, and about every other with the same key.

    A superselector needs nothing that the other lacks, in the subject or among the ancestors, so
    one `&` rules out most pairs. `_verdicts` has the answers for the rest, by the other's key.
    """

    __slots__ = (
        "needs",
        "lacks",
        "needs_above",
        "lacks_above",
        "height",
        "_complex",
        "_specificity",
        "_verdicts",
    )

    def __init__(self, complex: ComplexSelector) -> None:
        self.needs = self.needs_above = 0
        self.lacks = self.lacks_above = ALL_BITS
        for compound in complex.compounds:
            self.needs_above |= self.needs
            self.lacks_above &= self.lacks
            traits = traits_of(compound)
            self.needs, self.lacks = traits.needed_bits, ALL_BITS ^ traits.offered_bits
        self.height = len(complex.compounds)
        self._complex = complex
        self._specificity = -1
        self._verdicts: dict[str, bool] = {}

    def may_cover(self, other: Outline) -> bool:
        return not self.needs & other.lacks and not self.needs_above & other.lacks_above

    def covers(self, other: ComplexSelector) -> bool:
        verdict = self._verdicts.get(other.key)
        if verdict is None:
            verdict = self._verdicts[other.key] = complex_covers(self._complex, other)
        return verdict

    def specificity(self) -> int:
        if self._specificity < 0:
            self._specificity = specificity(self._complex)
        return self._specificity


class Outlines:
    """The outlines that one `Trimmer` has needed, by key."""

    __slots__ = ("_looks_inside", "_known")

    def __init__(self, looks_inside: bool) -> None:
        self._looks_inside = looks_inside
        self._known: dict[str, Outline] = {}

    def of(self, complexes: list[ComplexSelector]) -> list[Outline]:
        known = self._known
        outlines: list[Outline] = []
        for complex in complexes:
            outline = known.get(complex.key)
            if outline is None:
                outline = known[complex.key] = Outline(complex)
            outlines.append(outline)
        return outlines

    def is_redundant(
        self,
        complex: ComplexSelector,
        index: int,
        rivals: list[int],
        outlines: list[Outline],
        dropped: set[int],
    ) -> bool:
        # This is `may_cover` written out, since it runs for every pair.
        outline = outlines[index]
        lacks, lacks_above, height = outline.lacks, outline.lacks_above, outline.height
        needed = -1
        for place in rivals:
            rival = outlines[place]
            if rival.needs & lacks or rival.needs_above & lacks_above:
                continue
            if place != index and place not in dropped and rival.height <= height:
                if needed < 0:
                    needed = source_specificity(complex, self._looks_inside)
                if rival.specificity() >= needed and rival.covers(complex):
                    return True
        return False
