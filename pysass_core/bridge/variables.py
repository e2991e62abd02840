"""The `variables` option: each becomes a value, or the text of one expression to evaluate."""

from __future__ import annotations

from collections.abc import Mapping

from pysass_core.bridge import values as public
from pysass_core.bridge.convert import to_sass
from pysass_core.source.decoding import normalize_text
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.source.file import SourceFile
from pysass_core.syntax.identifiers import is_identifier
from pysass_core.syntax.parse import parse_expression
from pysass_core.values.string import quoted_css
from pysass_core.values.value import Value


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
