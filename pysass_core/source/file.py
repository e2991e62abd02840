"""A stylesheet's text, and the step from an offset in it to a line and column."""

from __future__ import annotations

from pysass_core.source.errors import Location, SassError
from pysass_core.source.levels import SASS_1, Level


class SourceFile:
    """Decoded text in which every line ends in `\\n`.

    `path` is absolute. A string has neither `path` nor `url`; an importer's stylesheet has
    only `url`. `syntax` is "scss", "indented" or "css".
    """

    __slots__ = ("text", "syntax", "path", "url", "level", "_line_starts")

    def __init__(
        self,
        text: str,
        syntax: str = "scss",
        path: str | None = None,
        url: str | None = None,
        level: Level = SASS_1,
    ) -> None:
        self.text = text
        self.syntax = syntax
        self.path = path
        self.url = url
        self.level = level
        self._line_starts: list[int] = []

    def replace_text(self, text: str) -> None:
        """Only for a file that is private to one compilation: see `loading/edits.py`."""
        self.text = text
        self._line_starts = []

    def line_starts(self) -> list[int]:
        if not self._line_starts:
            starts = [0]
            for text in self.text.split("\n"):
                starts.append(starts[-1] + len(text) + 1)
            starts.pop()
            self._line_starts = starts
        return self._line_starts

    def line_and_column(self, offset: int) -> tuple[int, int]:
        """Both counted from 0."""
        from bisect import bisect_right

        starts = self.line_starts()
        line = bisect_right(starts, offset) - 1
        return line, offset - starts[line]

    def location(self, start: int, end: int) -> Location:
        text = self.text
        start = min(start, len(text))
        line, column = self.line_and_column(start)
        line_end = text.find("\n", start)
        if line_end < 0:
            line_end = len(text)
        excerpt = text[start - column : line_end]
        width = max(min(end, line_end) - start, 1)
        return Location(self.path, self.url, line + 1, column + 1, excerpt, width)

    def error(self, message: str, start: int, end: int) -> SassError:
        return SassError(message, self.location(start, end))


class Span:
    """A stretch of a source file."""

    __slots__ = ("file", "start", "end")

    def __init__(self, file: SourceFile, start: int, end: int) -> None:
        self.file = file
        self.start = start
        self.end = end

    def text(self) -> str:
        return self.file.text[self.start : self.end]

    def location(self) -> Location:
        return self.file.location(self.start, self.end)

    def error(self, message: str) -> SassError:
        return SassError(message, self.location())
