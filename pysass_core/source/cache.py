"""The one kind of cache that may outlive a compilation."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    K = TypeVar("K")
    V = TypeVar("V")


class BoundedCache(dict["K", "V"]):
    """A dict that empties itself when it is full. Read it with `get`, and add to it with `put`.

    Compilations and threads share it with no lock: at worst, two work out the same answer.
    """

    __slots__ = ("_capacity", "_used")

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._used = 0

    def put(self, key: K, value: V, size: int = 0) -> V:
        """Adds and returns `value`. Each 1,000 bytes of `size` count as one more entry."""
        weight = 1 + size // 1_000
        self._used += weight
        if self._used > self._capacity:
            self.clear()
            self._used = weight
        self[key] = value
        return value
