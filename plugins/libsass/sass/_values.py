"""The classes in which custom functions take and give Sass's values."""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Mapping

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any


def as_text(text: object, what: str) -> str:
    if isinstance(text, bytes):
        return text.decode("utf-8")
    if not isinstance(text, str):
        raise TypeError(f"{what} must be a string, not {text!r}")
    return text


class Separator:
    """A separator of the items of a list."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> str:  # a copy is the same object
        return self.name


SASS_SEPARATOR_COMMA = Separator("SASS_SEPARATOR_COMMA", ",")
SASS_SEPARATOR_SPACE = Separator("SASS_SEPARATOR_SPACE", " ")
SEPARATORS = frozenset([SASS_SEPARATOR_COMMA, SASS_SEPARATOR_SPACE])


class SassNumber(namedtuple("SassNumber", ["value", "unit"])):
    """A number and its unit."""

    __slots__ = ()

    def __new__(cls, value: float | str, unit: str | bytes) -> SassNumber:
        return super().__new__(cls, float(value), as_text(unit, "unit"))


class SassColor(namedtuple("SassColor", ["r", "g", "b", "a"])):
    """A colour. Red, green and blue go up to 255, and alpha to 1."""

    __slots__ = ()

    def __new__(cls, r: float, g: float, b: float, a: float) -> SassColor:
        return super().__new__(cls, float(r), float(g), float(b), float(a))


class SassList(namedtuple("SassList", ["items", "separator", "bracketed"])):
    """A list: its items, its separator, and whether it has brackets."""

    __slots__ = ()

    def __new__(
        cls, items: Iterable[object], separator: Separator, bracketed: bool = False
    ) -> SassList:
        if not isinstance(separator, Separator):
            raise TypeError(f"separator must be one of sass.SEPARATORS, not {separator!r}")
        return super().__new__(cls, tuple(items), separator, bool(bracketed))


class SassError(namedtuple("SassError", ["msg"])):
    """A function returns one to stop the compilation."""

    __slots__ = ()

    def __new__(cls, msg: str | bytes) -> SassError:
        return super().__new__(cls, as_text(msg, "msg"))


class SassWarning(namedtuple("SassWarning", ["msg"])):
    """A warning. Returning one stops the compilation too, as it does in libsass."""

    __slots__ = ()

    def __new__(cls, msg: str | bytes) -> SassWarning:
        return super().__new__(cls, as_text(msg, "msg"))


class SassMap(Mapping["Any", "Any"]):
    """A map. Takes the arguments of `dict`. It cannot change, so it may be a key of another."""

    __slots__ = ("_entries", "_hash")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._entries = dict(*args, **kwargs)
        self._hash = hash(frozenset(self._entries.items()))

    def __getitem__(self, key: object) -> Any:
        return self._entries[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"SassMap({self._entries!r})"
