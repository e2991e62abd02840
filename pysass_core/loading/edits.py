"""Follows stylesheets through their edits, so that a compilation can resume inside one."""

from __future__ import annotations

from pysass_core.source.file import SourceFile
from pysass_core.syntax.tree.statements import (
    ForwardRule,
    SassImport,
    Statement,
    Stylesheet,
    UseRule,
)


class StableFiles:
    """One `SourceFile` for each stylesheet of an entry, which stays while its text is replaced.

    CSS nodes, functions and warnings point at their file. Those from the unchanged start of an
    edited file so stay right. The objects are private, since parsed files are shared by threads.
    """

    def __init__(self) -> None:
        self._files: dict[object, SourceFile] = {}
        # For the running compilation: our file for each parsed one, and the keys that are taken.
        self._given: dict[SourceFile, SourceFile] = {}
        self._taken: set[object] = set()
        # The files that have changed since the last compilation, and the offset where each does.
        self._edited: dict[SourceFile, int] = {}

    def start_compilation(self) -> None:
        self._given, self._taken, self._edited = {}, set(), {}

    def is_at_edit(self, sheet: Stylesheet, index: int) -> bool:
        """Whether the next edit will probably come just after the start of statement `index`.

        That is so at the start of a file that was edited, and on both sides of the statement in
        which it was.
        """
        offset, statements = self._edited.get(sheet.file), sheet.children
        if offset is None or index > len(statements):
            return False
        return index == 0 or (
            statements[index - 1].start <= offset
            and (index + 1 >= len(statements) or offset < statements[index + 1].start)
        )

    def forget_unused(self) -> None:
        self._files = {key: self._files[key] for key in self._taken}

    def adopt(self, sheet: Stylesheet) -> Stylesheet:
        """The same statements, in our file."""
        parsed = sheet.file
        file = self._given.get(parsed)
        if file is None:
            file = self._given[parsed] = self._file_for(parsed)
        return Stylesheet(file, sheet.children, sheet.warnings, sheet.implied_globals)

    def _file_for(self, parsed: SourceFile) -> SourceFile:
        key: object = (parsed.path, parsed.url, parsed.syntax, parsed.level)
        while key in self._taken:  # an importer may give several texts one name
            key = (key,)
        self._taken.add(key)
        file = self._files.get(key)
        if file is None:
            file = SourceFile(parsed.text, parsed.syntax, parsed.path, parsed.url, parsed.level)
            self._files[key] = file
        elif file.text != parsed.text:
            self._edited[file] = _first_difference(file.text, parsed.text)
            file.replace_text(parsed.text)
        return file


class TextChange:
    """The change from one text of a stylesheet to the next."""

    def __init__(self, old: Stylesheet, old_text: str, new: Stylesheet) -> None:
        self._old = old
        self._old_text = old_text
        self.new = new

    def spares(self, count: int) -> bool:
        """Whether running the first `count` statements does the same as before."""
        old, new = self._old.children, self.new.children
        if count > min(len(old), len(new)) or _kinds_of_load(old) != _kinds_of_load(new):
            return False
        if count == 0:
            return True
        before, after = old[count - 1], new[count - 1]
        if type(before) is not type(after) or before.start != after.start:
            return False
        new_text = self.new.file.text
        return _text_through(old, count, self._old_text) == _text_through(new, count, new_text)


def _first_difference(old: str, new: str) -> int:
    length = min(len(old), len(new))
    for offset in range(length):
        if old[offset] != new[offset]:
            return offset
    return length


def _text_through(statements: list[Statement], count: int, text: str) -> tuple[int, str]:
    """Where the first `count` statements end, and the text to the end of that line.

    The whole line counts, since an error that has been put off holds it for its message.
    """
    last = statements[count - 1]
    end = last.end
    if not isinstance(last, (UseRule, ForwardRule, SassImport)):  # `end` may be that of its head
        follower = statements[count].start if count < len(statements) else len(text)
        end = max(end, len(text[:follower].rstrip()))
    line_end = text.find("\n", end)
    return end, text if line_end < 0 else text[:line_end]


def _kinds_of_load(statements: list[Statement]) -> tuple[bool, bool, bool]:
    """What decides how `@import` runs a file, before its first statement."""
    loads = [each for each in statements if isinstance(each, (UseRule, ForwardRule))]
    return (
        bool(loads),
        any(isinstance(load, ForwardRule) for load in loads),
        all(load.url.startswith("sass:") for load in loads),
    )
