"""Lists, argument lists and maps."""

from __future__ import annotations

from pysass_core.process.stack import require_large_stack
from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import (
    MAX_STRING_LENGTH,
    MAX_VALUE_DEPTH,
    MAX_VALUE_SIZE,
    SHALLOW_DEPTH,
)
from pysass_core.values.string import String, too_long
from pysass_core.values.style import Style
from pysass_core.values.value import COMMA, NULL, SLASH, SPACE, UNDECIDED, Value, wrong_type

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_SEPARATORS: Final = [" ", " ", ", ", " / "]
_COMPRESSED_SEPARATORS: Final = [" ", " ", ",", "/"]
# Up to this many elements, the call cache knows a list by its contents; past it, by identity.
_SHORT: Final = 8
# A value that is nested deeper than this has a flat `hash_key`, which starts with the mark.
_TALL: Final = 50
_FLAT_MARK: Final = object()
# In Sass 2, the middle element of `1 / / 2`.
SLASH_GAP: Final[Value] = String(" ", False)


class Container(Value):
    """A value that holds others, and so can grow past what is safe to walk.

    Building one costs no check. Whatever walks into one calls `weigh` first, and the answer is
    kept, so a list that holds itself twice over sixty levels is refused in sixty steps.
    """

    __slots__ = ("size", "height")

    size: int
    height: int

    def parts(self) -> list[Value]:
        raise NotImplementedError

    def weigh(self, depth: int) -> int:
        if depth + (self.height if self.size else 0) > SHALLOW_DEPTH:
            require_large_stack()
        if self.size == 0 and depth <= MAX_VALUE_DEPTH:
            size, height = 1, 0
            for part in self.parts():
                if isinstance(part, Container):
                    size += part.weigh(depth + 1)
                    height = max(height, part.height)
                else:
                    size += 1
            self.height = height + 1
            self.size = size
        if self.size == 0 or depth + self.height > MAX_VALUE_DEPTH:
            raise ScriptError(f"This value is nested more than {MAX_VALUE_DEPTH:,} levels deep.")
        return checked_size(self.size)

    def joined_key(self, head: object, keys: list[object]) -> object:
        """The `hash_key` of a value that has been weighed, from those of its parts.

        Python compares nested tuples by recursion in C, which 3.12 stops at a fixed depth.
        """
        if self.height <= _TALL:
            return (head, tuple(keys))
        flat: list[object] = [_FLAT_MARK, head, len(keys)]
        for key in keys:
            if isinstance(key, tuple) and key[0] is _FLAT_MARK:
                flat.extend(key)
            else:
                flat.append(key)
        return tuple(flat)


class List(Container):
    """A Sass list, with its separator and brackets."""

    __slots__ = ("_items", "separator", "bracketed")

    def __init__(self, items: list[Value], separator: int, bracketed: bool = False) -> None:
        self.size = 0
        self._items = items
        self.separator = separator
        self.bracketed = bracketed

    def type_name(self) -> str:
        return "list"

    def parts(self) -> list[Value]:
        return self.as_list()

    def as_list(self) -> list[Value]:
        return self._items

    def list_separator(self) -> int:
        return self.separator

    def has_brackets(self) -> bool:
        return self.bracketed

    def is_blank(self) -> bool:
        if self.bracketed:
            return False
        for item in self.as_list():
            if isinstance(item, Container):
                item.weigh(1)
            if not item.is_blank():
                return False
        return True

    def to_css(self, style: Style, quote: bool = True) -> str:
        items = self.as_list()
        if not items and not self.bracketed:
            raise ScriptError("CSS has no empty list. To leave a declaration out, use null for ().")
        texts: list[str] = []
        length = 0
        for item in items:
            if isinstance(item, Container):
                item.weigh(1)
                if item.is_blank():
                    continue
            text = item.to_css(style, quote)
            if text or not item.is_blank():
                texts.append(text)
                length += len(text)
                if length > MAX_STRING_LENGTH:
                    raise too_long()
        separators = _COMPRESSED_SEPARATORS if style.compressed else _SEPARATORS
        if self.separator == SLASH and not style.compressed and SLASH_GAP in items:
            text = _join_around_gaps([item for item in items if not item.is_blank()], texts)
        else:
            text = separators[self.separator].join(texts)
        return "[" + text + "]" if self.bracketed else text

    def inspect(self) -> str:
        self.weigh(0)
        separator = self.separator
        texts = _inspect_all(self.as_list(), separator)
        if separator == SLASH:
            text = _join_around_gaps(self.as_list(), texts)
        else:
            text = _SEPARATORS[separator].join(texts)
        lone = len(self.as_list()) == 1 and separator >= COMMA
        if lone:
            text += "," if separator == COMMA else "/"
        if self.bracketed:
            return "[" + text + "]"
        return "(" + text + ")" if lone or not self.as_list() else text

    def describe(self) -> str:
        text = super().describe()
        return text if self.bracketed or len(self.as_list()) < 2 else "(" + text + ")"

    def equals(self, other: Value) -> bool:
        if not isinstance(other, List):
            return not self.as_list() and isinstance(other, Map) and not other.entries()
        items = other.as_list()
        if self.separator != other.separator or self.bracketed != other.bracketed:
            return False
        if len(self.as_list()) != len(items):
            return False
        for index, item in enumerate(self.as_list()):
            if isinstance(item, Container):
                item.weigh(1)
            if not item.equals(items[index]):
                return False
        return True

    def hash_key(self) -> object:
        if not self.as_list() and not self.bracketed:
            return frozenset()  # equal to the empty map
        self.weigh(0)
        keys = [item.hash_key() for item in self.as_list()]
        return self.joined_key((self.separator, self.bracketed), keys)

    def exact_key(self) -> object:
        items = self.as_list()
        if len(items) > _SHORT:
            return self
        keys: list[object] = [self.separator, self.bracketed, None]
        for item in items:
            keys.append(item if isinstance(item, Container) else item.exact_key())
        return tuple(keys)


class ArgumentList(List):
    """The list that a rest parameter receives, with any keyword arguments."""

    __slots__ = ("_keywords", "keywords_read")

    def __init__(self, items: list[Value], separator: int, keywords: dict[str, Value]) -> None:
        super().__init__(items, separator)
        self._keywords = keywords
        self.keywords_read = False

    def type_name(self) -> str:
        return "arglist"

    def keywords(self) -> dict[str, Value]:
        """The named arguments. A callable that never asks for them may not be given any."""
        self.keywords_read = True
        return self._keywords

    def exact_key(self) -> object:
        return self if self._keywords else (None, super().exact_key())

    def unread_keywords(self) -> list[str]:
        return [] if self.keywords_read else list(self._keywords)


class Map(Container):
    """A Sass map, in the order in which its keys were added."""

    __slots__ = ("_entries",)

    def __init__(self, entries: dict[object, tuple[Value, Value]]) -> None:
        self.size = 0
        self._entries = entries

    def type_name(self) -> str:
        return "map"

    def entries(self) -> dict[object, tuple[Value, Value]]:
        """From each key's `hash_key` to the key and its value, in order. Not to be changed."""
        return self._entries

    def get(self, key: Value) -> Value:
        """The value for a key, or `null`."""
        entry = self.entries().get(key.hash_key())
        return NULL if entry is None else entry[1]

    def parts(self) -> list[Value]:
        parts: list[Value] = []
        for key, value in self.entries().values():
            parts.append(key)
            parts.append(value)
        return parts

    def as_list(self) -> list[Value]:
        return [List([key, value], SPACE) for key, value in self.entries().values()]

    def list_separator(self) -> int:
        return COMMA if self.entries() else UNDECIDED

    def inspect(self) -> str:
        self.weigh(0)
        texts = _inspect_all(self.parts(), -1)
        pairs = [texts[index] + ": " + texts[index + 1] for index in range(0, len(texts), 2)]
        return "(" + ", ".join(pairs) + ")"

    def equals(self, other: Value) -> bool:
        if not isinstance(other, Map):
            return not self.entries() and isinstance(other, List) and not other.as_list()
        if len(self.entries()) != len(other.entries()):
            return False
        self.weigh(0)
        for hashed, entry in self.entries().items():
            match = other.entries().get(hashed)
            if match is None or not entry[1].equals(match[1]):
                return False
        return True

    def hash_key(self) -> object:
        self.weigh(0)
        entries = self.entries()
        if self.height <= _TALL:
            return frozenset([(hashed, entry[1].hash_key()) for hashed, entry in entries.items()])
        keys: list[object] = []
        for hashed in sorted(entries, key=hash):  # the order of a map does not count
            keys.append(hashed)
            keys.append(entries[hashed][1].hash_key())
        return self.joined_key(None, keys)


EMPTY_MAP: Final = Map({})


def _join_around_gaps(items: list[Value], texts: list[str]) -> str:
    """Joins with slashes, and leaves one space between two that have only a gap between them."""
    parts: list[str] = []
    for index, text in enumerate(texts):
        if index:
            parts.append("/ " if index > 1 and items[index - 1] is SLASH_GAP else " / ")
        if items[index] is not SLASH_GAP:
            parts.append(text)
    return "".join(parts)


def _inspect_all(items: list[Value], outer: int) -> list[str]:
    """Inspects the elements of a list with the separator `outer`, or of a map if that is -1."""
    texts: list[str] = []
    length = 0
    for item in items:
        text = item.inspect()
        if isinstance(item, List) and _needs_parentheses(item, outer):
            text = "(" + text + ")"
        texts.append(text)
        length += len(text)
        if length > MAX_STRING_LENGTH:
            raise too_long()
    return texts


def _needs_parentheses(inner: List, outer: int) -> bool:
    if inner.bracketed:
        return False
    if outer < 0:
        return inner.separator == COMMA
    if len(inner.as_list()) < 2:
        return False
    if outer == COMMA:
        return inner.separator == COMMA
    return inner.separator >= COMMA if outer == SLASH else inner.separator != UNDECIDED


def checked_size(size: int) -> int:
    if size > MAX_VALUE_SIZE:
        raise ScriptError(f"This value holds more than {MAX_VALUE_SIZE:,} elements.")
    return size


def map_of(pairs: list[tuple[Value, Value]]) -> Map:
    return Map({pair[0].hash_key(): pair for pair in pairs})


def try_map(value: Value) -> Map | None:
    """The value as a map, which the empty list also is."""
    if isinstance(value, Map):
        return value
    return EMPTY_MAP if isinstance(value, List) and not value.as_list() else None


def expect_map(value: Value, argument: str = "") -> Map:
    if isinstance(value, Map):
        return value
    if isinstance(value, List) and not value.as_list():
        return EMPTY_MAP
    raise wrong_type(value, "a map", argument)
