"""Applies edits, some inside others, to the text of a file."""

from __future__ import annotations

from bisect import bisect_left

from pysass_core.project.fixing.edits import Edit, Kept, Namespace
from pysass_core.project.fixing.namespaces import choose_namespaces
from pysass_core.project.fixing.syntax_index import Outline
from pysass_core.syntax.identifiers import is_name_char


class Draft:
    """The new `text`, made of `pieces`.

    An edit is among those `applied` unless another replaces its text. Its warning then comes again.
    """

    def __init__(self, outline: Outline, edits: list[Edit]) -> None:
        self._old = outline.text
        self._edits = sorted(edits, key=lambda e: (e.start, e.end > e.start, -e.end))
        self._starts = [edit.start for edit in self._edits]
        self.applied: set[Edit] = set()
        self._open: set[Edit] = set()
        self._parts: list[str | Kept | Namespace] = []
        self._keep(0, len(self._old))
        names, rules = choose_namespaces(list(self.applied), outline)
        if rules is not None:
            self._add_rules(rules)
        self.pieces = [names[p.module] if isinstance(p, Namespace) else p for p in self._parts]
        self.text = "".join(p if isinstance(p, str) else self._old[slice(*p)] for p in self.pieces)

    def _keep(self, start: int, end: int) -> None:
        at = start
        for index in range(bisect_left(self._starts, start), bisect_left(self._starts, end + 1)):
            edit = self._edits[index]
            if at <= edit.start and edit.end <= end and edit not in self._open:
                if edit.start < edit.end or edit not in self.applied:
                    self._parts.append((at, edit.start))
                    self._apply(edit)
                    at = edit.end
        self._parts.append((at, end))

    def _apply(self, edit: Edit) -> None:
        old, first = self._old, edit.pieces[0] if edit.pieces else ""
        is_name = isinstance(first, Namespace) or (isinstance(first, str) and first[:1].isalpha())
        follows_name = self._parts[-1] != (edit.start,) * 2 and is_name_char(old[edit.start - 1])
        if is_name and follows_name:  # `1-$a/2` must not become `1-math`
            self._parts.append(" ")
        self.applied.add(edit)
        self._open.add(edit)
        for piece in edit.pieces:
            if isinstance(piece, tuple):
                self._keep(*piece)
            else:
                self._parts.append(piece)
        self._open.remove(edit)

    def _add_rules(self, rules: Edit) -> None:
        """Their place is in the file's heading, which no other edit comes before."""
        heading = self._parts[0]
        assert isinstance(heading, tuple)
        at = min(rules.start, heading[1])
        self._parts[:1] = [(0, at), *rules.pieces, (at, heading[1])]
