"""Drops the selectors that `@extend` made and that another in the same list makes redundant.

A selector is redundant if another matches all that it does, and is at least as specific as the
extenders that it came from. `@extend` may not make a style less specific.
"""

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

# Sass leaves longer lists as they are, since trimming compares every pair.
LONGEST_TRIMMED: Final = 100

_CLASS_WEIGHT: Final = 1_000
_ID_WEIGHT: Final = 1_000_000


class Trimmer:
    """A record of where selectors came from, which decides whether they may be dropped.

    `originals` are the complex selectors that the author wrote, which go only if repeated.
    `weights` has, for each simple selector of an extender, the specificity of that extender. Both
    go by identity. With `looks_inside`, as in Sass 2, extenders inside pseudo selectors count too.
    """

    __slots__ = ("originals", "weights", "_looks_inside", "_profiles")

    def __init__(self, looks_inside: bool) -> None:
        self.originals: set[ComplexSelector] = set()
        self.weights: dict[SimpleSelector, int] = {}
        self._looks_inside = looks_inside
        self._profiles: dict[str, _Profile] = {}  # a cache, by key

    def copy(self) -> Trimmer:
        """The copy starts with no `_profiles`."""
        copy = Trimmer(self._looks_inside)
        copy.originals = self.originals.copy()
        copy.weights = self.weights.copy()
        return copy

    def add_extender(self, extender: ComplexSelector) -> None:
        weight = specificity(extender)
        for simple in simples_in(extender):
            self.weights.setdefault(simple, weight)

    def source_specificity(self, complex: ComplexSelector) -> int:
        """The highest specificity of any extender that `complex` took a part from."""
        if self._looks_inside and complex.flags & HAS_SELECTOR:
            simples = simples_in(complex)
        else:
            simples = [simple for compound in complex.compounds for simple in compound.simples]
        highest = 0
        for simple in simples:
            weight = self.weights.get(simple, 0)
            if weight > highest:
                highest = weight
        return highest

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

    def _trim(
        self,
        complexes: list[ComplexSelector],
        originals: set[ComplexSelector],
        settled: list[ComplexSelector],
    ) -> list[ComplexSelector]:
        everyone = list(range(len(complexes)))
        old = _places_of(settled, complexes)
        newcomers = [place for place in everyone if place not in old] if old else everyone
        profiles: list[_Profile] = []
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
                profiles = profiles or self._profiles_of(complexes)
                rivals = newcomers if index in old else everyone
                if self._is_redundant(complex, index, rivals, profiles, dropped):
                    dropped.add(index)
                    continue
            kept.append(complex)
            kept_keys.add(complex.key)
        kept.reverse()
        return kept

    def _profiles_of(self, complexes: list[ComplexSelector]) -> list[_Profile]:
        known = self._profiles
        profiles: list[_Profile] = []
        for complex in complexes:
            profile = known.get(complex.key)
            if profile is None:
                profile = known[complex.key] = _Profile(complex)
            profiles.append(profile)
        return profiles

    def _is_redundant(
        self,
        complex: ComplexSelector,
        index: int,
        rivals: list[int],
        profiles: list[_Profile],
        dropped: set[int],
    ) -> bool:
        profile = profiles[index]
        lacks, lacks_above, height = profile.lacks, profile.lacks_above, profile.height
        needed = -1
        for place in rivals:
            rival = profiles[place]
            if rival.needs & lacks or rival.needs_above & lacks_above:
                continue
            if place != index and place not in dropped and rival.height <= height:
                if needed < 0:
                    needed = self.source_specificity(complex)
                if rival.specificity() >= needed and rival.covers(complex):
                    return True
        return False


class _Profile:
    """A summary of a complex selector, good for every other with the same key.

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
        # A list of nothing but originals needs no comparing, nor the module for it.
        from pysass_core.selector.superselector import ALL_BITS, traits_of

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

    def covers(self, other: ComplexSelector) -> bool:
        verdict = self._verdicts.get(other.key)
        if verdict is None:
            from pysass_core.selector.superselector import complex_covers

            verdict = self._verdicts[other.key] = complex_covers(self._complex, other)
        return verdict

    def specificity(self) -> int:
        if self._specificity < 0:
            self._specificity = specificity(self._complex)
        return self._specificity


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


def specificity(complex: ComplexSelector) -> int:
    """How specific a selector is, as one number."""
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
