"""Turns the writer's marks into a source map, version 3."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right

from pysass_core.css.writer import PrintedRun
from pysass_core.source.file import SourceFile, Span
from pysass_core.source.urls import file_url, quote_data

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_BASE64: Final = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"


class Mappings:
    """The part of a map for a run's marks after its first, which is the same wherever the run is.

    It holds while the run's `files` have these `indices`. `end` is the place of its last mark in
    the sources: the index of a file, a line and a column.
    """

    def __init__(
        self, text: str, files: list[SourceFile], indices: list[int], end: tuple[int, int, int]
    ) -> None:
        self.text = text
        self.files = files
        self.indices = indices
        self.end = end


class _Encoder:
    """A writer of segments. Each holds differences from the one before, whose place is `last`."""

    def __init__(self, listed: list[SourceFile]) -> None:
        self.indices = {file: index for index, file in enumerate(listed)}
        self.last = (0, 0, 0)
        self._wide: dict[SourceFile, list[int]] = {}
        self._segments: dict[tuple[int, int, int, int], str] = {}  # few differ

    def encode(self, css: str, last_offset: int, marks: list[tuple[int, Span]]) -> str:
        indices, segments = self.indices, self._segments
        last_index, last_line, last_column = self.last
        pieces: list[str] = []
        # A new line resets the column in the CSS. A byte-order mark takes one, as in Dart Sass.
        for offset, span in marks:
            file, passed = span.file, css[last_offset:offset]
            pieces.append(";" * passed.count("\n") or ",")
            index = indices.setdefault(file, len(indices))
            starts = file.line_starts()
            line = bisect_right(starts, span.start) - 1
            column = span.start - starts[line]
            wide = self._wide.get(file)
            if wide is None:
                wide = self._wide[file] = _wide_offsets(file.text)
            if wide:
                column += bisect_left(wide, span.start) - bisect_left(wide, starts[line])
            advance = _utf16_length(passed[passed.rfind("\n") + 1 :])
            steps = (advance, index - last_index, line - last_line, column - last_column)
            segment = segments.get(steps)
            if segment is None:
                segment = segments[steps] = "".join([_vlq(step) for step in steps])
            pieces.append(segment)
            last_offset, last_index, last_line, last_column = offset, index, line, column
        self.last = (last_index, last_line, last_column)
        return "".join(pieces)

    def encode_rest(self, run: PrintedRun) -> str:
        """For the marks of a run after its first."""
        kept = run.mappings
        if kept is None or kept.indices != self._indices_of(kept.files):
            text = self.encode(run.text, run.marks[0][0], run.marks[1:])
            files = list({span.file: None for _, span in run.marks})
            kept = run.mappings = Mappings(text, files, self._indices_of(files), self.last)
        self.last = kept.end
        return kept.text

    def _indices_of(self, files: list[SourceFile]) -> list[int]:
        return [self.indices.setdefault(file, len(self.indices)) for file in files]


def build_source_map(
    css: str, runs: list[tuple[int, PrintedRun]], embed_sources: bool, listed: list[SourceFile]
) -> dict[str, object]:
    """The `listed` files come first among the sources, whether or not any CSS is from them."""
    encoder = _Encoder(listed)
    pieces: list[str] = []
    last_offset = 0
    for start, run in runs:
        if run.marks:
            offset, span = run.marks[0]
            pieces.append(encoder.encode(css, last_offset, [(start + offset, span)]))
            pieces.append(encoder.encode_rest(run))
            last_offset = start + run.marks[-1][0]
    indices = encoder.indices
    result: dict[str, object] = {
        "version": 3,
        "sourceRoot": "",
        "sources": [_url(file) for file in indices],
        "names": [],
        "mappings": "".join(pieces).removeprefix(","),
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
