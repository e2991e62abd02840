"""The files that `--fix` may rewrite, which are never a dependency's, and the bytes to write."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from pysass_core.loading.files import is_under
from pysass_core.project.fixing.baseline import Baseline
from pysass_core.project.fixing.edits import Kept
from pysass_core.project.fixing.rewrite import Rewrite
from pysass_core.project.fixing.syntax_index import SyntaxIndex
from pysass_core.project.locations import package_folder
from pysass_core.source import code_pages
from pysass_core.source.code_pages import CODECS
from pysass_core.source.decoding import MARKS, decode_stylesheet, normalize_text
from pysass_core.source.errors import SassError, display_name
from pysass_core.syntax.tree.statements import Stylesheet

_CHARSET = re.compile(r"""^[ \t]*@charset[ \t]*["']([^"']+)""", re.MULTILINE)
# In ISO 2022, the bytes between two escapes mean nothing apart from them.
_SHIFTED = re.compile(rb"\x1b.*?(?:\x1b\(B|\Z)", re.DOTALL)


class Source:
    """A file that is being fixed.

    `data` is what is on disk, or None for a new file, and `original` is its text. `syntax` is that
    of the text so far.
    """

    def __init__(self, path: str, data: bytes | None, sheet: Stylesheet) -> None:
        self.path = path
        self.real_path = os.path.realpath(path)
        self.data = data
        self.original = sheet.file
        # For a file that has no line end of its own to go by.
        self.line_end = "\r\n" if b"\r\n" in (data or b"") else "\n"
        self.syntax = SyntaxIndex(sheet)
        self._history: list[list[str | Kept]] = []

    def adopt(self, rewrite: Rewrite, sheet: Stylesheet) -> None:
        self._history.append(rewrite.pieces)
        self.syntax = SyntaxIndex(sheet)

    def is_changed(self) -> bool:
        return bool(self._history)

    def original_offset(self, offset: int) -> int:
        """Where a place was before any edit. For new text, the end of the old text before it."""
        for pieces in reversed(self._history):
            rest, offset = offset, 0
            for piece in pieces:
                size = len(piece) if isinstance(piece, str) else piece[1] - piece[0]
                if not isinstance(piece, str):
                    offset = piece[0] + min(rest, size)
                rest -= size
                if rest < 0:
                    break
        return offset

    def encoded(self) -> bytes:
        """Each character that stays keeps its bytes, even where a code page has two spellings."""
        encoding = self._encoding()
        mark, cells, line_end = _cells(self.data or b"", encoding)
        line_end = line_end or self.line_end
        codec = CODECS.get(encoding, encoding)
        for pieces in self._history:
            old, cells = cells, []
            for piece in pieces:
                if isinstance(piece, str):
                    cells += [
                        char.replace("\n", line_end).encode(codec, "replace") for char in piece
                    ]
                else:
                    cells += old[slice(*piece)]
        data = mark + b"".join(cells)
        if decode_stylesheet(data, self.path) != self.syntax.text:
            name = display_name(self.path)
            raise SassError(f"The new text of {name} does not fit {encoding}. Save it as UTF-8.")
        return data

    def _encoding(self) -> str:
        if self.data is None:
            return "utf-8"
        for mark, encoding in MARKS:
            if self.data.startswith(mark):
                return codecs.lookup(encoding).name
        declared = _CHARSET.search(self.original.text)
        if (
            declared is None
            or normalize_text(self.data.decode(errors="replace")) == self.original.text
        ):
            return "utf-8"
        return code_pages.encoding_for(declared[1].strip())


def _cells(data: bytes, encoding: str) -> tuple[bytes, list[bytes], str]:
    """The byte-order mark, the bytes of each character that the parser sees, and the line end."""
    mark, previous = b"", ""
    line_ends: list[str] = []
    cells: list[bytes] = []
    for char, cell in _characters(data, encoding):
        if char == "\ufeff" and not cells:
            mark += cell
        elif char == "\n" and previous == "\r":
            cells[-1] += cell
            line_ends[-1:] = ["\r\n"]
        else:
            cells.append(cell)
            line_ends += [char] if char in "\r\n" else []
        previous = char
    return mark, cells, line_ends[0] if line_ends else ""


def _characters(data: bytes, encoding: str) -> Iterator[tuple[str, bytes]]:
    if encoding.startswith("utf-"):
        yield from ((char, char.encode(encoding)) for char in data.decode(encoding))
        return
    start = end = 0
    while end < len(data):
        shifted = _SHIFTED.match(data, end) if "2022" in encoding else None
        end = shifted.end() if shifted else end + 1
        text = ""
        with suppress(UnicodeDecodeError):  # the character has more bytes
            text = code_pages.decode(data[start:end], encoding, "strict")
        for char in text:
            yield char, data[start:end]
            start = end


class Ownership:
    """The test that tells the project's own files from those of its dependencies.

    A file is a dependency's if any entry loads it as one, or if it lies in a load path or a package
    that holds no entry. All paths are real ones, so that no link leads round a rule.
    """

    def __init__(self, baselines: list[Baseline]) -> None:
        self._entries = _real(baseline.source for baseline in baselines)
        self._dependencies: set[str] = set()
        folders: set[str] = set()
        for baseline in baselines:
            loader = baseline.first.loader
            self._dependencies |= _real(loader.foreign)
            folders |= _real(baseline.options.load_paths)
            for package in loader.files.dependencies.packages.values():
                folders |= _real(package)
        self._fetched = _real(p.folder for w in baselines for p in w.options.fetched.values())
        self._foreign = [folder for folder in folders if not self._holds_entry(folder)]
        self._beside_dependency = {os.path.dirname(path) for path in self._dependencies}

    def is_own(self, path: str) -> bool:
        package = package_folder(path)
        if path in self._dependencies or (package and not self._holds_entry(str(package))):
            return False
        return not any(is_under(path, folder) for folder in [*self._foreign, *self._fetched])

    def is_own_though_unloaded(self, path: str) -> bool:
        """An importer may serve a whole folder, of which only some files were asked for."""
        folder = os.path.dirname(path)
        is_served = folder in self._beside_dependency and not self._holds_entry(folder)
        return self.is_own(path) and not is_served

    def _holds_entry(self, folder: str) -> bool:
        return any(is_under(entry, folder) for entry in self._entries)


def _real(paths: Iterable[str]) -> set[str]:
    return {os.path.realpath(path) for path in paths}
