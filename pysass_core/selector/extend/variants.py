"""Lists what can stand in the place of a compound selector that has targets in it.

Each target either stays or gives way to one of its extenders, and what results is unified. If
`.x` extends `.a`, and `.p .y` extends `.b`, the variants of `.a.b.c` are

    .a.b.c    .b.c.x    .p .a.c.y    .p .c.x.y
"""

from __future__ import annotations

from pysass_core.selector.extend.extension import Budget, Choice, Extension, Offers
from pysass_core.selector.model import ComplexSelector, CompoundSelector, complex_of, compound_of
from pysass_core.selector.simple import USELESS, SimpleSelector
from pysass_core.selector.size import check_size
from pysass_core.selector.weave import unify_complexes
from pysass_core.source.limits import MAX_SELECTORS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.selector.extend.sieve import Sieve


class _Conflicts:
    """Drops a hopeless choice, and with it all that would grow from it.

    If `a` extends `.x` and `b` extends `.y`, no variant of `.x.y.z` has both. Thirty such targets
    have a billion choices, and thirty-one variants.
    """

    __slots__ = ("_fixed",)

    def __init__(self, simples: list[SimpleSelector], offers: Offers) -> None:
        self._fixed = _remainder(simples, sum([1 << place for place in offers]))

    def compatible(self, choices: list[Choice], extension: Extension) -> list[Choice]:
        extender = extension.extender
        if self._fixed and not unify_complexes(self._fixed + [extender]):
            return []
        answers: dict[Extension, bool] = {}
        compatible: list[Choice] = []
        for choice in choices:
            for chosen in choice[0]:
                if chosen not in answers:
                    answers[chosen] = len(unify_complexes([chosen.extender, extender])) > 0
                if not answers[chosen]:
                    break
            else:
                compatible.append(choice)
        return compatible


def variants_of(
    compound: CompoundSelector,
    offers: Offers,
    media: str,
    keeps_targets: bool,
    budget: Budget,
    sieve: Sieve | None,
) -> list[ComplexSelector]:
    """With `keeps_targets`, the first variant is `compound` itself."""
    simples, combinators = compound.simples, compound.combinators
    drops = 0 if sieve is None else sieve.drops
    choices = _choices(simples, offers, keeps_targets, sieve)
    budget.work(len(choices) * len(simples))
    variants = [complex_of("", [compound])] if keeps_targets else []
    remainders: dict[int, list[ComplexSelector]] = {}
    length = 0
    for chosen, replaced in choices[len(variants) :]:
        remainder = remainders.get(replaced)
        if remainder is None:
            remainder = remainders[replaced] = _remainder(simples, replaced)
        parts = remainder[:]
        for extension in chosen:
            parts.append(extension.extender)
        if len(parts) > 1:
            unified = unify_complexes(parts, combinators)
        else:
            unified = [parts[0].followed_by(combinators)]
        if len(chosen) > 1:
            budget.work(_extra_steps(chosen, unified, len(simples)))
        for variant in unified:
            if not variant.flags & USELESS:
                variants.append(variant)
                length += len(variant.key)
        for extension in chosen:
            if extension.media and unified:
                extension.check_reach(media)
        check_size(len(variants), length)
    if sieve is not None:
        sieve.check(variants, drops)
    return variants


def _extra_steps(chosen: list[Extension], unified: list[ComplexSelector], width: int) -> int:
    """Each extender after the first copies the compound, and has its ancestors woven each way."""
    ancestors = len(unified[0].compounds) - 1 if unified else 0
    return (len(chosen) - 1) * (width // 4 + len(unified) * ancestors)


def _choices(
    simples: list[SimpleSelector], offers: Offers, keeps_targets: bool, sieve: Sieve | None
) -> list[Choice]:
    """In the order of counting, with the first target as the last digit."""
    total = 1
    for extensions in offers.values():
        total *= len(extensions) + 1
    conflicts = _Conflicts(simples, offers) if total > MAX_SELECTORS else None
    choices: list[Choice] = [([], 0)]
    for place, extensions in offers.items():
        grown = choices[:] if keeps_targets else []
        for extension in extensions:
            open_to_it = choices if conflicts is None else conflicts.compatible(choices, extension)
            for chosen, replaced in open_to_it:
                grown.append((chosen + [extension], replaced | 1 << place))
            if conflicts is not None:
                check_size(len(grown), 0)
        choices = grown
        if sieve is not None:
            choices = sieve.choices(choices, simples, offers, place)
    return choices


def _remainder(simples: list[SimpleSelector], replaced: int) -> list[ComplexSelector]:
    kept: list[SimpleSelector] = []
    for simple in simples:
        if not replaced & 1:
            kept.append(simple)
        replaced >>= 1
    return [complex_of("", [compound_of(kept)])] if kept else []
