"""Drops the selectors that `@extend` made and that another in the same list makes redundant."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.selector.extend.outlines import Outline, Outlines

# Sass leaves longer lists as they are, since trimming compares every pair.
LONGEST_TRIMMED: Final = 100


class Trimmer:
    """`originals` are the complex selectors that the author wrote, which go only if repeated.

    With `looks_inside`, as in Sass 2, the extenders in pseudo selectors' arguments count too.
    """

    __slots__ = ("originals", "_looks_inside", "_known")

    def __init__(self, looks_inside: bool) -> None:
        self._looks_inside = looks_inside
        self.originals: set[ComplexSelector] = set()
        self._known: Outlines | None = None

    def only_for(self, complexes: list[ComplexSelector]) -> Trimmer:
        """A new trimmer that knows which of these are originals now."""
        trimmer = Trimmer(self._looks_inside)
        trimmer.originals = self.originals.intersection(complexes)
        return trimmer

    def trim(
        self, complexes: list[ComplexSelector], settled: list[ComplexSelector]
    ) -> list[ComplexSelector]:
        """`settled` is an earlier result, whose members need not be compared with each other."""
        if not 1 < len(complexes) <= LONGEST_TRIMMED:
            return complexes
        return self._trim(complexes, self.originals, settled)

    def trim_variants(
        self, variants: list[ComplexSelector], is_original: bool
    ) -> list[ComplexSelector]:
        """For the variants of one compound, of which the first may be the author's."""
        if not 1 < len(variants) <= LONGEST_TRIMMED:
            return variants
        key = variants[0].key if is_original else ""
        return self._trim(variants, {variant for variant in variants if variant.key == key}, [])

    def is_stable(self, complexes: list[ComplexSelector]) -> bool:
        """Whether none could become redundant by a change to its pseudo selectors' arguments."""
        outlines = self._outlines().of(complexes)
        for index, complex in enumerate(complexes):
            if complex not in self.originals:
                for place, outline in enumerate(outlines):
                    if place != index and outline.may_cover(outlines[index]):
                        return False
        return True

    def _trim(
        self,
        complexes: list[ComplexSelector],
        originals: set[ComplexSelector],
        settled: list[ComplexSelector],
    ) -> list[ComplexSelector]:
        everyone = list(range(len(complexes)))
        old = _places_of(settled, complexes)
        newcomers = [place for place in everyone if place not in old] if old else everyone
        outlines: list[Outline] = []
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
                known = self._outlines()
                outlines = outlines or known.of(complexes)
                rivals = newcomers if index in old else everyone
                if known.is_redundant(complex, index, rivals, outlines, dropped):
                    dropped.add(index)
                    continue
            kept.append(complex)
            kept_keys.add(complex.key)
        kept.reverse()
        return kept

    def _outlines(self) -> Outlines:
        """A list of nothing but originals needs no comparing, nor the modules for it."""
        if self._known is None:
            from pysass_core.selector.extend import outlines

            self._known = outlines.Outlines(self._looks_inside)
        return self._known


def _places_of(settled: list[ComplexSelector], complexes: list[ComplexSelector]) -> set[int]:
    """Where the members of a list that was trimmed are now. A second appearance is a new one."""
    places: set[int] = set()
    if 0 < len(settled) <= LONGEST_TRIMMED:
        unseen = set(settled)
        for place, complex in enumerate(complexes):
            if complex in unseen:
                unseen.remove(complex)
                places.add(place)
    return places


def _move_to_end(kept: list[ComplexSelector], key: str, reach: int) -> bool:
    """Looks for a repeat among the last `reach` selectors only, as Dart Sass does."""
    for index in range(len(kept) - 1, len(kept) - 1 - reach, -1):
        if kept[index].key == key:
            kept.append(kept.pop(index))
            return True
    return False
