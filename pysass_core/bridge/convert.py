"""Converts between the compiler's values and those of Python code."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

from pysass_core.bridge import values as public
from pysass_core.process.stack import require_large_stack
from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_VALUE_DEPTH, SHALLOW_DEPTH
from pysass_core.values.color.model import Color
from pysass_core.values.containers import List, Map, map_of
from pysass_core.values.number import Number, unitless
from pysass_core.values.string import String, checked_length
from pysass_core.values.value import COMMA, FALSE, NULL, SLASH, SPACE, TRUE, UNDECIDED, Value

_SEPARATORS: dict[int, Literal[",", " ", "/"] | None] = {
    UNDECIDED: None,
    SPACE: " ",
    COMMA: ",",
    SLASH: "/",
}
_SEPARATOR_CODES = {text: code for code, text in _SEPARATORS.items()}


def to_python(value: Value, as_key: bool = False) -> object:
    """The caller has weighed the value. A map inside a key stays opaque, since no dict hashes."""
    if value is NULL:
        return None
    if value is TRUE or value is FALSE:
        return value is TRUE
    if isinstance(value, String):
        return public.String(value.text, value.quoted)
    if isinstance(value, Number):
        return public.Number(value.value, value.units.text)
    if isinstance(value, Color):
        return public.wrap_color(value)
    if isinstance(value, List):
        items = [to_python(item, as_key) for item in value.as_list()]
        separator = _SEPARATORS[value.separator] or (" " if len(items) > 1 else None)
        return public.List(items, separator, value.bracketed)
    if isinstance(value, Map):
        entries = {to_python(key, True): to_python(item) for key, item in value.entries().values()}
        return public.wrap_opaque(value, entries) if as_key else entries
    return public.wrap_opaque(value)


def to_sass(value: object, depth: int = 0) -> Value:
    """Raises `ScriptError` for what Sass has no form of."""
    if value is None:
        return NULL
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, str):
        quoted = bool(value.quoted) if isinstance(value, public.String) else True
        return String(_text(value), quoted)
    if isinstance(value, int | float):
        return unitless(_float(value))
    if isinstance(value, public.Number):
        return Number(_float(value.value), public.parse_units(value.unit))
    if isinstance(value, public.Color):
        return value._color
    if isinstance(value, public.Opaque):
        return value._value
    if depth > SHALLOW_DEPTH:
        require_large_stack()
    if depth > MAX_VALUE_DEPTH:
        raise ScriptError(f"it is nested more than {MAX_VALUE_DEPTH:,} levels deep")
    if isinstance(value, list | tuple):
        items = [to_sass(item, depth + 1) for item in value]
        if isinstance(value, public.List):
            return List(items, _SEPARATOR_CODES[value.separator], value.bracketed)
        return List(items, COMMA if items else UNDECIDED)
    if isinstance(value, Mapping):
        return map_of([(to_sass(k, depth + 1), to_sass(v, depth + 1)) for k, v in value.items()])
    raise ScriptError(f"Sass has no form of the type {type(value).__name__}")


def _text(text: str) -> str:
    try:
        return checked_length(text.encode("utf-8").decode("utf-8"))  # also sheds any subclass
    except UnicodeEncodeError:
        raise ScriptError("a string holds half of a surrogate pair, which CSS cannot") from None


def _float(value: float) -> float:
    try:
        return float(value)
    except OverflowError:
        raise ScriptError("an integer is too large for a Sass number") from None
