"""libsass's importer callbacks, as an importer of pysass."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from pysass_core import Importer
from sass._errors import STRING_NAME
from sass._values import as_text


class Callbacks(Importer):
    """An importer that asks libsass-style callbacks, from the highest priority down.

    `texts` learns each stylesheet that they give.
    """

    def __init__(
        self, importers: Iterable[tuple[int, Callable[..., Any]]], texts: dict[str, str]
    ) -> None:
        pairs = sorted(importers, key=_priority, reverse=True)
        self._callbacks = [(callback, _takes_origin(callback)) for _, callback in pairs]
        self._texts = texts

    def intercept(self, url: str, origin: str | Path | None) -> list[str | tuple[str, str]] | None:
        previous = origin.as_posix() if isinstance(origin, Path) else origin or STRING_NAME
        for callback, takes_origin in self._callbacks:
            answers = callback(url, previous) if takes_origin else callback(url)
            if answers is not None:
                return [self._read(answer) for answer in answers]
        return None

    def resolve(self, url: str) -> None:
        return None

    def _read(self, answer: object) -> str | tuple[str, str]:
        """The third item, a source map, has no effect in libsass either."""
        if not isinstance(answer, tuple | list) or not 1 <= len(answer) <= 3:
            raise ValueError(
                f"an importer must return a list of (path[, source[, map]]), and gave {answer!r}"
            )
        path = as_text(answer[0], "an importer's path")
        if len(answer) == 1:
            return path
        self._texts[path] = as_text(answer[1], "an importer's source")
        return path, self._texts[path]


def _priority(pair: object) -> float:
    if isinstance(pair, tuple | list) and len(pair) == 2:
        if isinstance(pair[0], int | float) and callable(pair[1]):
            return pair[0]
    raise TypeError(f"Each of importers must be a pair of a priority and a callable, not {pair!r}")


def _takes_origin(callback: Callable[..., Any]) -> bool:
    try:
        inspect.signature(callback).bind("url", "origin")
    except (TypeError, ValueError):
        return False
    return True
