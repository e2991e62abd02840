"""Carries each module's extensions to the modules that it uses."""

from __future__ import annotations

from pysass_core.selector.extend.targets import is_private_target
from pysass_core.selector.store import ExtensionStore
from pysass_core.source.file import Span


def extend_across_modules(stores: list[ExtensionStore], upstream: list[list[int]]) -> None:
    """Applies each module's extensions to the modules it uses, directly or not.

    A store comes before those of the modules it uses, whose indices are its row of `upstream`.
    """
    downstream: list[list[int]] = [[] for _ in stores]
    # The modules whose extensions reach each one, as a bit for each.
    reached_by = [1 << place for place in range(len(stores))]
    unmet: list[tuple[int, str, Span]] = []
    for place, store in enumerate(stores):
        if store.is_empty() and not downstream[place]:
            continue
        index = store.index()
        unmet.extend([(place, target, span) for target, span in index.required.items()])
        unmet = [
            (owner, target, span)
            for owner, target, span in unmet
            if not (target in index.boxes and _reaches(owner, target, place, reached_by[place]))
        ]
        index.adopt([stores[user].index() for user in downstream[place]])
        if not store.is_empty():
            for used in upstream[place]:
                downstream[used].append(place)
                reached_by[used] |= reached_by[place]
    if unmet:
        _, target, span = unmet[0]
        raise span.error(
            f'No style rule that this @extend can reach has the selector "{target}". '
            f"Write `@extend {target} !optional` if that is expected."
        )


def _reaches(owner: int, target: str, place: int, reached_by: int) -> bool:
    if is_private_target(target):
        return owner == place
    return reached_by >> owner & 1 == 1
