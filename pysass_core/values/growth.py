"""Adds to lists and maps without copying them, so that building one in a loop takes linear time.

A large result of `list.append()` or `map.merge()` hands its storage on to the next result, which
changes it in place. The earlier value is still there for whoever holds it: if it is ever read
again, it first gets a copy with the later changes undone.
"""

from __future__ import annotations

from pysass_core.values.containers import List, Map, checked_size
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Below this size, copying is quicker than keeping track.
_LARGE: Final = 48


class _GrowingList(List):
    """The first `length` of its items are its own; any others were appended by its heirs."""

    __slots__ = ("length",)

    def __init__(self, items: list[Value], separator: int, bracketed: bool) -> None:
        super().__init__(items, separator, bracketed)
        self.length = checked_size(len(items))

    def as_list(self) -> list[Value]:
        if len(self._items) != self.length:
            self._items = self._items[: self.length]
        return self._items


def extended(value: Value, more: list[Value], separator: int, bracketed: bool) -> List:
    items = value.as_list()
    if isinstance(value, _GrowingList):
        items.extend(more)
    else:
        items = items + more
        if len(items) < _LARGE:
            return List(items, separator, bracketed)
    return _GrowingList(items, separator, bracketed)


class _GrowingMap(Map):
    """While it has an `heir`, its entries are the heir's, less the changes listed in `undo`."""

    __slots__ = ("heir", "undo", "is_reused")

    def __init__(self, entries: dict[object, tuple[Value, Value]]) -> None:
        checked_size(len(entries))
        super().__init__(entries)
        self.heir: _GrowingMap | None = None
        self.undo: list[tuple[object, Value | None]] = []
        self.is_reused = False

    def entries(self) -> dict[object, tuple[Value, Value]]:
        if self.heir is not None:
            self._reclaim()
        return self._entries

    def _reclaim(self) -> None:
        changes: list[tuple[object, Value | None]] = []
        last = self
        while last.heir is not None:
            changes += last.undo
            last = last.heir
        entries = last._entries.copy()
        for hashed, earlier in reversed(changes):
            if earlier is None:
                del entries[hashed]
            else:
                entries[hashed] = (entries[hashed][0], earlier)
        self._entries, self.heir, self.undo = entries, None, []
        self.is_reused = True  # as a map of defaults is: handing it on again would not pay


def updated(map: Map, changes: dict[object, tuple[Value, Value]]) -> Map:
    """The map with more entries. A key that it has keeps its place and its spelling."""
    entries = map.entries()
    if isinstance(map, _GrowingMap) and not map.is_reused and len(changes) * 8 < len(entries):
        heir = map.heir = _GrowingMap(entries)
        for hashed, entry in changes.items():
            old = entries.get(hashed)
            map.undo.append((hashed, None if old is None else old[1]))
            entries[hashed] = entry if old is None else (old[0], entry[1])
        return heir
    merged = entries.copy()
    merged.update(changes)
    if len(merged) < len(entries) + len(changes):
        for hashed, entry in changes.items():
            if hashed in entries:
                merged[hashed] = (entries[hashed][0], entry[1])
    return Map(merged) if len(merged) < _LARGE else _GrowingMap(merged)
