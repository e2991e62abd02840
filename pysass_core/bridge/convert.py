"""Converts between the compiler's values and those of Python code."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

from pysass_core.bridge import values as public
from pysass_core.process.stack import require_large_stack
from pysass_core.source.decoding import normalize_text
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.source.file import SourceFile
from pysass_core.source.limits import MAX_VALUE_DEPTH, SHALLOW_DEPTH
from pysass_core.syntax.identifiers import is_identifier
from pysass_core.syntax.parse import parse_expression
from pysass_core.values.color.model import Color
from pysass_core.values.containers import List, Map, map_of
from pysass_core.values.number import Number, unitless
from pysass_core.values.string import String, checked_length, quoted_css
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


# The `variables` option: each becomes a value, or the text of one expression to evaluate.


def convert_variables(given: Mapping[object, object]) -> dict[str, Value | str]:
    """Raises `ValueError`, naming the variable."""
    variables: dict[str, Value | str] = {}
    for key, value in given.items():
        if not isinstance(key, str) or not is_identifier(key.removeprefix("$")):
            raise ValueError(f"variables: {key!r} is not the name of a variable.")
        name = key.removeprefix("$")
        try:
            if isinstance(value, str) and _is_expression(value):
                variables[name] = normalize_text(str.__str__(value))  # not an enum member's name
            else:
                variables[name] = _as_source(value) if _holds_expression(value) else to_sass(value)
        except ScriptError as error:
            reason = error.message.removesuffix(".")
            raise ValueError(f"variables: ${name} cannot be used: {reason}.") from None
        except RecursionError:
            raise ValueError(f"variables: ${name} is nested too deeply.") from None
    return variables


def _is_expression(value: object) -> bool:
    return isinstance(value, str) and not isinstance(value, public.String)


def _holds_expression(value: object) -> bool:
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple) and not isinstance(value, public.List):
        return any(_holds_expression(item) for item in value)
    return _is_expression(value)


def _as_source(value: object) -> str:
    """A list or dict with expressions in it, written out as one expression."""
    if isinstance(value, public.List | public.Opaque):
        kind = type(value).__name__
        raise ScriptError(f"a list or dict cannot hold both plain strings and a {kind}")
    if isinstance(value, public.String):
        return _quoted(value) if value.quoted else "#{" + _quoted(value) + "}"
    if isinstance(value, str):
        return _element(normalize_text(value))
    if isinstance(value, Mapping):
        pairs = [
            f"{_quoted(key) if _is_expression(key) else _as_source(key)}: {_as_source(item)}"
            for key, item in value.items()
        ]
        return f"({', '.join(pairs)})"
    if isinstance(value, list | tuple):
        return f"({''.join(_as_source(item) + ', ' for item in value)})"
    return to_sass(value).inspect()


def _element(text: str) -> str:
    # Parsing it alone makes sure that it cannot run into its neighbours.
    try:
        parse_expression(SourceFile(text))
    except SassError as error:
        raise ScriptError(f"{text!r} is not one Sass expression: {error.message}") from None
    return f"({text}\n)"  # it may end in a comment


def _quoted(text: str) -> str:
    return quoted_css(text).replace("#{", "\\#{")
