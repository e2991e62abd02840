"""Calls a custom function with libsass's values, and hands its result to pysass."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

from pysass_core import Color, List, Number, Opaque, String
from sass._errors import CompileError
from sass._functions import SassFunction
from sass._values import (
    SASS_SEPARATOR_COMMA,
    SASS_SEPARATOR_SPACE,
    SassColor,
    SassError,
    SassList,
    SassMap,
    SassNumber,
    SassWarning,
    as_text,
)


def for_pysass(function: SassFunction) -> Callable[..., object]:
    count = len(function.arguments)
    has_rest = count > 0 and function.arguments[-1].endswith("...")

    def call(*values: object) -> object:
        if has_rest:  # libsass passes them as one list
            values = (*values[: count - 1], List(values[count - 1 :]))
        return _to_pysass(function(*map(_from_pysass, values)))

    return call


def _from_pysass(value: object) -> object:
    if isinstance(value, Opaque):
        value = value.as_dict() or str(value)
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Number):
        return SassNumber(value.value, value.unit)
    if isinstance(value, Color):
        red, green, blue = (channel or 0.0 for channel in value.to_space("rgb").channels)
        return SassColor(red, green, blue, value.alpha or 0.0)
    if isinstance(value, List):
        separator = SASS_SEPARATOR_COMMA if value.separator == "," else SASS_SEPARATOR_SPACE
        return SassList(map(_from_pysass, value), separator, value.bracketed)
    if isinstance(value, dict):
        return SassMap({_from_pysass(key): _from_pysass(item) for key, item in value.items()})
    return value


def _to_pysass(value: object) -> object:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str | bytes):
        return String(as_text(value, "the result"), quoted=False)
    if isinstance(value, SassNumber):
        return Number(value.value, value.unit)
    if isinstance(value, SassColor):
        red, green, blue = (math.floor(min(max(each, 0.0), 255.0) + 0.5) for each in value[:3])
        return Color(red, green, blue, min(max(value.a, 0.0), 1.0))
    if isinstance(value, SassList):
        return List(map(_to_pysass, value.items), value.separator.text, value.bracketed)
    if isinstance(value, Mapping):
        return SassMap({_to_pysass(key): _to_pysass(item) for key, item in value.items()})
    if isinstance(value, SassError | SassWarning):
        raise CompileError(value.msg)
    raise TypeError(
        f"it returned the type {type(value).__name__}. Return None, a bool, a str, a dict, "
        "or a SassNumber, SassColor, SassList, SassMap, SassError or SassWarning."
    )
