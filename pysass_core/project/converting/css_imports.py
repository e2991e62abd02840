"""Moves each plain CSS `@import` to where the output has it.

Sass puts them after the comments that open the CSS, and before all else. Among modules it does so
for each module by itself, which can part an import from those comments, or take others along.
"""

from __future__ import annotations

import re

from pysass_core.css.tree import CssComment, CssImport
from pysass_core.project.converting.choices import Tangle, Tangled
from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import File, Part
from pysass_core.project.converting.graph import EntryVisits, Graph
from pysass_core.syntax.tree import statements as s


def move_css_imports(graph: Graph) -> Change | None:
    """The change for the first entry that needs one. Raises `Tangled`."""
    for entry in graph.entries:
        opening: list[tuple[File, Part]] = []
        late: list[tuple[File, Part]] = []
        is_opening = True
        for file, part, output in entry.trace.outputs:
            kinds = [isinstance(node, CssComment | CssImport) for node in output.nodes]
            if is_opening and kinds and kinds[0]:
                opening.append((file, part))
            elif file.is_own and isinstance(part.node, s.PlainImportRule) and not part.steps:
                late.append((file, part))
            is_opening = is_opening and all(kinds)
        if late or any(isinstance(part.node, s.PlainImportRule) for _, part in opening):
            file, offset = _end_of_opening(opening, entry)
            rest = [part for part in file.parts if part.start >= offset]
            if [part for _, part in late] != rest[: len(late)]:
                _check_runs_once(file, entry)
                return _move(late, file, offset)
    return None


def _check_runs_once(file: File, entry: EntryVisits) -> None:
    """A file that runs twice would write each import that moves into it twice."""
    visits = [visit for visit in entry.visits if visit.file is file]
    if len(visits) > 1:
        reason = (
            f"{file} opens the CSS and is imported more than once, so the CSS @import rules cannot "
            "be gathered there. Put them first in the entry."
        )
        raise Tangled(Tangle(visits, reason))


def _end_of_opening(opening: list[tuple[File, Part]], entry: EntryVisits) -> tuple[File, int]:
    """The place after the statements that open the CSS. One module must write them all."""
    if not opening:
        return entry.trace.entry, entry.trace.entry.top()
    file, part = opening[-1]
    last = entry.first[file]
    # A comment above the `@use` that loads a module does stay ahead of the module's CSS.
    visits = [entry.first[each] for each, _ in opening if not entry.first[each].contains(last)]
    if not last.module.file.is_own or any(visit.module is not last.module for visit in visits):
        reason = (
            f"The CSS opens with a comment from {(visits or [last])[0].file}, and among modules "
            "a CSS @import would overtake it. Put that @import first in the entry."
        )
        raise Tangled(Tangle([*visits, last], reason))
    if last is last.module:
        return file, part.end
    site = next(visit.site for visit in last.lineage() if visit.parent is last.module)
    assert site is not None
    return site.file, site.part.end


def _move(imports: list[tuple[File, Part]], target: File, offset: int) -> Change:
    change, lines = Change(), ""
    for file, part in imports:
        assert part.node is not None
        rule, start = file.text[part.node.start : part.node.end], file.keyword_before(part.node)
        # They go along as silent comments, since a loud one inside the rule was not in the CSS.
        comments = file.comments(start, part.node.start) + file.comments(part.node.end, part.end)
        lines += "".join(re.sub(r"(?m)^(?!//)", "// ", comment) + "\n" for comment in comments)
        lines += f"@import {rule}{target.terminator}\n"
        change.edit(file, file.removal(start, part.end))
        change.note(target.path, f"now has the @import {rule} of {file}, as the CSS has it there")
    change.edit(target, target.insertion(offset, lines))
    return change
