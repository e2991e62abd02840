"""Moves the project's own definitions out from among the pieces of a framework.

The imports of the pieces stay, and so would any import between them:

    @import "kit/functions";            @import "mine";
    @import "mine";              ->     @import "kit/functions";
    @import "kit/variables";            @import "kit/variables";
"""

from __future__ import annotations

from pysass_core.project.converting.choices import Choices
from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.graph import Graph, Visit


def move_out_of_framework(graph: Graph, choices: Choices) -> Change | None:
    """The change for the first such file, or None. Its import need no longer stay."""
    found = find_way_out(graph, choices)
    if found is None:
        return None
    visit, neighbour = found
    site, other = visit.site, neighbour.site
    assert site is not None and other is not None
    for real in {each.file.real for each in visit.subtree()} - choices.moved:
        choices.moved.add(real)
        choices.staying.pop(real, None)
    file, change, is_before = site.file, Change(), neighbour.start < visit.start
    start = max(site.part.start, file.top())
    offset = max(other.part.start, file.top()) if is_before else other.part.end
    change.edit(file, file.removal(start, site.part.end))
    change.edit(file, file.insertion(offset, file.text[start : site.part.end].rstrip() + "\n"))
    where = "before" if is_before else "after"
    change.note(file.path, f"now loads {visit.file} {where} {neighbour.file}")
    return change


def find_way_out(graph: Graph, choices: Choices) -> tuple[Visit, Visit] | None:
    """An own file among a framework's pieces, and the first or last piece, if it can pass that."""
    for parent in (visit for entry in graph.entries for visit in entry.visits):
        row = [each for each in parent.children if each.site and not each.site.is_nested()]
        pieces = [each for each in row if not each.file.is_own and not each.is_converted]
        if not pieces or not parent.file.is_own:
            continue
        first, last = pieces[0], pieces[-1]
        for visit in row[row.index(first) : row.index(last)]:
            real = visit.file.real
            is_candidate = (real in choices.staying) != (real in choices.moved)
            if is_candidate and visit.file not in graph.files_with_css:
                if all(each.file.is_own for each in visit.subtree()):
                    for neighbour in (first, last):
                        if _can_pass(visit, neighbour):
                            return visit, neighbour
    return None


def _can_pass(visit: Visit, neighbour: Visit) -> bool:
    """Whether a file can change places with all that lies between it and a sibling, inclusive."""
    parent, (early, late) = visit.parent, sorted([visit, neighbour], key=lambda each: each.start)
    assert parent is not None and early.site is not None and late.site is not None
    start, end = early.site.part.start, late.site.part.start
    others = [v for v in parent.children if early.start <= v.start <= late.start and v is not visit]
    passed = [
        m for part in parent.file.parts if start <= part.start <= end for m in part.mentions()
    ]
    passed += [m for other in others for each in other.subtree() for m in each.file.mentions()]
    moving = [m for each in visit.subtree() for m in each.file.mentions()]
    before, after = (moving, passed) if visit is early else (passed, moving)
    written = {m.key for m in before if m.is_write()}
    return written.isdisjoint(m.key for m in after)
