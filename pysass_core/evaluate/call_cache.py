"""The cache of function results, and its invalidation.

Frameworks call the same function with the same arguments over and over. A result is kept when
the call had no effect (see `Runtime.effects`). What a function reads is known when its body is
lowered, so reads cost nothing: each variable and function keeps a set of the caches that depend
on it, and clears them when it changes.

Deprecation warnings are no effect. Each is given once for a place and message, so a repeated
call would have nothing new to say.
"""

from __future__ import annotations

from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# A function is reviewed after this many misses, and again after each as many.
REVIEW_INTERVAL: Final = 256
# To be worth its keys and their memory, it must hit once for so many misses.
_MISSES_PER_HIT: Final = 12


class CallCache:
    """A cache of the results of one function, by the exact keys of their arguments."""

    __slots__ = ("results", "callers", "is_live", "is_single_use", "is_on", "hits", "misses")

    def __init__(self) -> None:
        self.results: dict[object, Value] = {}
        self.callers: set[CallCache] = set()
        # False while no result, here or in a caller, comes from running this function.
        self.is_live = False
        # True if it never comes to life again, so that those it depends on may let go of it.
        self.is_single_use = False
        self.is_on = True
        self.hits = 0
        self.misses = 0

    def review(self) -> None:
        if self.hits * _MISSES_PER_HIT < self.misses - REVIEW_INTERVAL:
            self.is_on = False
            self.results.clear()


def invalidate(caches: set[CallCache]) -> None:
    """Empties these caches, and those of their callers."""
    pending = [caches]
    while pending:
        group = pending.pop()
        for cache in list(group):
            if cache.is_live:
                cache.is_live = False
                cache.results.clear()
                pending.append(cache.callers)
            elif cache.is_single_use:
                group.remove(cache)
