"""Finds whether any of many selectors covers another, without asking each."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector
from pysass_core.selector.superselector import complex_covers, traits_of


class Rivals:
    """Each is filed under one thing that it needs, or "". It covers only what offers that."""

    __slots__ = ("_by_need",)

    def __init__(self, complexes: list[ComplexSelector]) -> None:
        self._by_need: dict[str, list[ComplexSelector]] = {}
        for complex in complexes:
            self.add(complex)

    def add(self, complex: ComplexSelector) -> None:
        rarest, count = "", -1
        for need in needs_of(complex):
            filed = len(self._by_need.get(need, []))
            if count < 0 or filed < count:
                rarest, count = need, filed
        self._by_need.setdefault(rarest, []).append(complex)

    def remove(self, complex: ComplexSelector) -> None:
        for need in needs_of(complex) or [""]:
            if complex in self._by_need.get(need, []):
                self._by_need[need].remove(complex)
                return

    def cover(self, complex: ComplexSelector) -> bool:
        offers = {""}
        for compound in complex.compounds:
            offers |= traits_of(compound).offers
        for offer in offers:
            for rival in self._by_need.get(offer, []):
                if complex_covers(rival, complex):
                    return True
        return False


def needs_of(complex: ComplexSelector) -> list[str]:
    return [need for compound in complex.compounds for need in traits_of(compound).needs]
