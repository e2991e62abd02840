"""Regular expressions, compiled when the wheel was built.

Importing `re` and compiling the parser's patterns would be a fifth of our start-up. So the wheel
has what `re` hands to its engine for each of them (see `precompile.py`). Where that is missing, as
in an editable install, or is for another engine, `re` does the work.
"""

from __future__ import annotations

import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from re import Pattern
    from typing import Any

    engine: Any  # it has no type stubs
else:
    import _sre as engine

FILE_NAME = "patterns.bin"
# All that a compiled pattern depends on.
ENGINE_VERSION = (sys.implementation.cache_tag, sys.byteorder, engine.MAGIC, engine.MAXREPEAT)


def _read_programs() -> dict[str, tuple[Any, ...]]:
    try:
        with open(os.path.join(os.path.dirname(__file__), FILE_NAME), "rb", buffering=0) as file:
            version, programs = marshal.loads(file.read())
    except (OSError, EOFError, ValueError):
        return {}
    return dict(programs) if version == ENGINE_VERSION else {}


_programs = _read_programs()
_patterns: dict[str, Pattern[str]] = {}


def regex(text: str) -> Pattern[str]:
    """As `re.compile`, for a constant. Flags go in the text, as in `(?x)`."""
    pattern = _patterns.get(text)
    if pattern is None:
        if text in _programs:
            pattern = engine.compile(*_programs[text])
        else:
            import re

            pattern = re.compile(text)
        _patterns[text] = pattern
    return pattern
