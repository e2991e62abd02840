"""Stops nesting and the selector functions from multiplying selectors without end."""

from __future__ import annotations

from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_SELECTOR_LENGTH, MAX_SELECTORS


def check_size(count: int, length: int) -> None:
    """`count` is of complex selectors, and `length` is of all their text."""
    if count > MAX_SELECTORS:
        raise ScriptError(f"This makes more than {MAX_SELECTORS:,} selectors out of one.")
    if length > MAX_SELECTOR_LENGTH:
        raise ScriptError(f"This makes a selector longer than {MAX_SELECTOR_LENGTH:,} characters.")
