"""Lists what can stand in the place of a compound selector that has targets in it.

Each target either stays or gives way to one of its extenders, and what results is unified. If
`.x` extends `.a`, and `.p .y` extends `.b`, the variants of `.a.b.c` are

    .a.b.c    .b.c.x    .p .a.c.y    .p .c.x.y
"""

from __future__ import annotations

from pysass_core.selector.extend.extension import Extension
from pysass_core.selector.model import (
    USELESS,
    ComplexSelector,
    CompoundSelector,
    SimpleSelector,
    complex_of,
    compound_of,
)
from pysass_core.selector.size import check_size
from pysass_core.selector.traits import Traits, traits_of
from pysass_core.selector.weave import unify_complexes

# The extensions that apply to a compound, by the place of their target in it.
Offers = dict[int, list[Extension]]


class _Choice:
    """The extensions chosen so far. `replaced` has a bit for each place that they take.

    An element has one type and one id. Noting them drops a hopeless choice, and all that would
    grow from it, before anything is unified.
    """

    __slots__ = ("extensions", "replaced", "type_name", "id")

    def __init__(self, extensions: list[Extension], replaced: int, type_name: str, id: str) -> None:
        self.extensions = extensions
        self.replaced = replaced
        self.type_name = type_name
        self.id = id

    def plus(self, extension: Extension, places: int, subject: Traits) -> _Choice | None:
        type_name, id = subject.type_name or self.type_name, subject.id or self.id
        if (self.type_name and self.type_name != type_name) or (self.id and self.id != id):
            return None
        if self.replaced & places:
            return None
        return _Choice(self.extensions + [extension], self.replaced | places, type_name, id)


def variants_of(
    compound: CompoundSelector, offers: Offers, media: str, keeps_targets: bool
) -> list[ComplexSelector]:
    """With `keeps_targets`, the first variant is `compound` itself."""
    simples, combinators = compound.simples, compound.combinators
    variants = [complex_of("", [compound])] if keeps_targets else []
    remainders: dict[int, list[ComplexSelector]] = {}
    length = 0
    for choice in _choices(simples, offers, keeps_targets)[len(variants) :]:
        remainder = remainders.get(choice.replaced)
        if remainder is None:
            remainder = remainders[choice.replaced] = _remainder(simples, choice.replaced)
        parts = remainder + [extension.extender for extension in choice.extensions]
        for variant in unify_complexes(parts) if len(parts) > 1 else parts:
            for extension in choice.extensions:
                if extension.media:
                    extension.check_reach(media)
            if combinators:
                variant = variant.followed_by(combinators)
            if not variant.flags & USELESS:
                variants.append(variant)
                length += len(variant.key)
        check_size(len(variants), length)
    return variants


def _choices(simples: list[SimpleSelector], offers: Offers, keeps_targets: bool) -> list[_Choice]:
    """In the order of counting, with the first target as the last digit."""
    fixed = traits_of(compound_of(_untouched(simples, offers)))
    choices = [_Choice([], 0, fixed.type_name, fixed.id)]
    for place, extensions in offers.items():
        grown = choices[:] if keeps_targets else []
        for extension in extensions:
            compounds = extension.extender.compounds
            places = _places(extension, simples, place)
            if compounds and places:
                subject = traits_of(compounds[-1])
                for choice in choices:
                    wider = choice.plus(extension, places, subject)
                    if wider is not None:
                        grown.append(wider)
                check_size(len(grown), 0)
        choices = grown
    return choices


def _untouched(simples: list[SimpleSelector], offers: Offers) -> list[SimpleSelector]:
    """The simple selectors that every variant has."""
    targets = {key for each in offers.values() for extension in each for key in extension.target}
    return [simple for simple in simples if simple.key not in targets]


def _places(extension: Extension, simples: list[SimpleSelector], first: int) -> int:
    """A bit for the place of each simple selector of the target, or 0 if one is missing."""
    places = 1 << first
    for key in extension.target[1:]:
        keys = [simple.key for simple in simples]
        if key not in keys:
            return 0
        places |= 1 << keys.index(key)
    return places


def _remainder(simples: list[SimpleSelector], replaced: int) -> list[ComplexSelector]:
    kept = [simple for place, simple in enumerate(simples) if not replaced >> place & 1]
    return [complex_of("", [compound_of(kept)])] if kept else []
