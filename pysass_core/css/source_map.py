"""Turns the writer's marks into a source map, version 3."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right

from pysass_core.source.file import SourceFile, Span
from pysass_core.source.urls import file_url, quote_data

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_BASE64: Final = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"


def build_source_map(
    css: str, marks: list[tuple[int, Span]], embed_sources: bool, listed: list[SourceFile]
) -> dict[str, object]:
    """The `listed` files come first among the sources, whether or not any CSS is from them."""
    indices = {file: index for index, file in enumerate(listed)}
    wide = [_wide_offsets(file.text) for file in listed]
    pieces: list[str] = []
    segments: dict[tuple[int, int, int, int], str] = {}  # few differ
    # Each segment holds differences from the one before; a new line resets the first of them.
    # A byte-order mark takes a column, as in Dart Sass's maps.
    last_offset = last_index = last_line = last_column = 0
    for offset, span in marks:
        file, passed = span.file, css[last_offset:offset]
        line_breaks = passed.count("\n")
        pieces.append(";" * line_breaks if line_breaks or not pieces else ",")
        index = indices.setdefault(file, len(indices))
        starts = file.line_starts()
        line = bisect_right(starts, span.start) - 1
        column = span.start - starts[line]
        if index == len(wide):
            wide.append(_wide_offsets(file.text))
        if wide[index]:
            column += bisect_left(wide[index], span.start) - bisect_left(wide[index], starts[line])
        advance = _utf16_length(passed[passed.rfind("\n") + 1 :])
        steps = (advance, index - last_index, line - last_line, column - last_column)
        segment = segments.get(steps)
        if segment is None:
            segment = segments[steps] = "".join([_vlq(step) for step in steps])
        pieces.append(segment)
        last_offset, last_index, last_line, last_column = offset, index, line, column
    result: dict[str, object] = {
        "version": 3,
        "sourceRoot": "",
        "sources": [_url(file) for file in indices],
        "names": [],
        "mappings": "".join(pieces),
    }
    if embed_sources:
        result["sourcesContent"] = [file.text for file in indices]
    return result


def _utf16_length(text: str) -> int:
    """Browsers count columns in UTF-16 code units."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def _wide_offsets(text: str) -> list[int]:
    """Where the characters are that take two code units."""
    if text.isascii():
        return []
    return [match.start() for match in re.finditer("[\U00010000-\U0010ffff]", text)]


def _vlq(number: int) -> str:
    rest = (-number << 1) | 1 if number < 0 else number << 1
    text = ""
    while rest > 31:
        text += _BASE64[rest & 31 | 32]
        rest >>= 5
    return text + _BASE64[rest]


def _url(file: SourceFile) -> str:
    if file.path is not None:
        return file_url(file.path)
    return file.url or "data:;charset=utf-8," + quote_data(file.text)
