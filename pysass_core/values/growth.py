"""Changes lists and maps without copying them, so that a loop of changes takes linear time.

A large result of `list.append()`, `map.remove()` and the like hands its storage on to the next
result, which changes it in place and notes the change in a log that they share. The earlier value
is still there for whoever holds it: if it is ever read again, it first gets a copy as it was.

A log that outgrows its value is left for a fresh copy, so neither its memory nor the time to go
through it is ever much more than a copy's.
"""

from __future__ import annotations

from pysass_core.values.containers import List, Map, checked_size
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Below this size, copying is quicker than keeping track.
_LARGE: Final = 48


class _SharedList(List):
    """The first `length` items are its own, but for those that `log` has replaced since `version`.

    The log has the index and the earlier item of each.
    """

    __slots__ = ("length", "log", "version")

    def __init__(
        self, items: list[Value], separator: int, bracketed: bool, log: list[tuple[int, Value]]
    ) -> None:
        super().__init__(items, separator, bracketed)
        self.length = checked_size(len(items))
        self.log = log
        self.version = len(log)

    def as_list(self) -> list[Value]:
        if len(self._items) != self.length or len(self.log) != self.version:
            items = self._items[: self.length]
            for index, earlier in reversed(self.log[self.version :]):
                if index < self.length:
                    items[index] = earlier
            self._items, self.log, self.version = items, [], 0
        return self._items


def extended(value: Value, more: list[Value], separator: int, bracketed: bool) -> List:
    items = value.as_list()
    if isinstance(value, _SharedList):
        items.extend(more)
        return _SharedList(items, separator, bracketed, value.log)
    return _unshared(items + more, separator, bracketed)


def replaced(value: Value, index: int, item: Value) -> List:
    """The list with another item at an index, which counts from 0."""
    items, separator, bracketed = value.as_list(), value.list_separator(), value.has_brackets()
    if isinstance(value, _SharedList) and len(value.log) < len(items):
        value.log.append((index, items[index]))
        items[index] = item
        return _SharedList(items, separator, bracketed, value.log)
    items = items.copy()
    items[index] = item
    return _unshared(items, separator, bracketed)


def _unshared(items: list[Value], separator: int, bracketed: bool) -> List:
    if len(items) < _LARGE:
        return List(items, separator, bracketed)
    return _SharedList(items, separator, bracketed, [])


class _MapLog:
    """The changes made to a copy of `base`, in order: a new entry for a key, or None to remove it.

    They are redone, not undone as a list's are, because a dict cannot put a key back in its place.
    """

    __slots__ = ("base", "changes", "is_open")

    def __init__(self, base: dict[object, tuple[Value, Value]]) -> None:
        self.base = base
        self.changes: list[tuple[object, tuple[Value, Value] | None]] = []
        self.is_open = True


class _SharedMap(Map):
    """A map that shares its storage with the maps that were made from it.

    Its entries are those that the first `version` changes in its `log` lead to.
    """

    __slots__ = ("log", "version")

    def __init__(self, entries: dict[object, tuple[Value, Value]], log: _MapLog) -> None:
        checked_size(len(entries))
        super().__init__(entries)
        self.log = log
        self.version = len(log.changes)

    def entries(self) -> dict[object, tuple[Value, Value]]:
        log = self.log
        if len(log.changes) != self.version:
            log.is_open = False  # where earlier values are read again, sharing does not pay
            self._entries = log.base.copy()
            _apply(log.changes[: self.version], self._entries)
            self.log, self.version = _NO_LOG, 0
        return self._entries


_NO_LOG: Final = _MapLog({})
_NO_LOG.is_open = False


def updated(map: Map, changes: dict[object, tuple[Value, Value]]) -> Map:
    """The map with more entries. A key that it has keeps its place and its spelling."""
    entries = map.entries()
    if len(entries) >= _LARGE and len(changes) * 8 < len(entries):
        return _changed(map, list(changes.items()))
    merged = entries.copy()
    merged.update(changes)
    if len(merged) < len(entries) + len(changes):
        for hashed, entry in changes.items():
            if hashed in entries:
                merged[hashed] = (entries[hashed][0], entry[1])
    checked_size(len(merged))
    return Map(merged)


def without(map: Map, keys: list[Value]) -> Map:
    changes: list[tuple[object, tuple[Value, Value] | None]] = [
        (key.hash_key(), None) for key in keys
    ]
    if len(map.entries()) >= _LARGE:
        return _changed(map, changes)
    entries = map.entries().copy()
    _apply(changes, entries)
    return Map(entries)


def _changed(map: Map, changes: list[tuple[object, tuple[Value, Value] | None]]) -> Map:
    entries = map.entries()
    log = map.log if isinstance(map, _SharedMap) else _NO_LOG
    if not log.is_open or len(log.changes) * 2 > len(entries):
        log.is_open = False  # its entries are the next log's base, and must stay as they are
        log, entries = _MapLog(entries), entries.copy()
    _apply(changes, entries)
    log.changes.extend(changes)
    return _SharedMap(entries, log)


def _apply(
    changes: list[tuple[object, tuple[Value, Value] | None]],
    entries: dict[object, tuple[Value, Value]],
) -> None:
    for hashed, entry in changes:
        if entry is None:
            entries.pop(hashed, None)
        else:
            old = entries.get(hashed)
            entries[hashed] = entry if old is None else (old[0], entry[1])
