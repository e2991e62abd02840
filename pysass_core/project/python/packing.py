"""The arguments and results of functions and importers as JSON, with every detail that counts."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pysass_core.bridge.values import Color, List, Number, String, wrap_color
from pysass_core.values.color import model
from pysass_core.values.color.spaces import space_named


def pack(value: object) -> object:
    """Raises `TypeError` for a value that has no such form, as an `Opaque` has not."""
    if isinstance(value, String):
        return ["String", str(value), value.quoted]
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Number):
        return ["Number", value.value, value.unit]
    if isinstance(value, Color):
        color = value._color
        channels = [color.channel(index) for index in range(4)]
        return ["Color", value.space, *channels, color.missing, color.spelling]
    if isinstance(value, List):
        return ["List", [pack(item) for item in value], value.separator, value.bracketed]
    if isinstance(value, list | tuple):
        return ["list", *map(pack, value)]
    if isinstance(value, Mapping):
        return ["dict", *[[pack(key), pack(item)] for key, item in value.items()]]
    if isinstance(value, os.PathLike):
        return ["Path", os.path.abspath(value)]
    raise TypeError(type(value).__name__)


def unpack(packed: Any) -> Any:
    if not isinstance(packed, list):
        return packed
    kind, *fields = packed
    if kind == "String":
        return String(*fields)
    if kind == "Number":
        return Number(*fields)
    if kind == "Color":
        return wrap_color(model.Color(space_named(fields[0]), *fields[1:]))
    if kind == "List":
        return List(map(unpack, fields[0]), *fields[1:])
    if kind == "list":
        return list(map(unpack, fields))
    if kind == "dict":
        return {unpack(key): unpack(item) for key, item in fields}
    return Path(*fields)
