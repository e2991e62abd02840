"""Compiles a draft, and finds the files to suspect if it does not give the same CSS."""

from __future__ import annotations

import os
from dataclasses import dataclass

from pysass_core.css.tree import CssImport
from pysass_core.css.writer import write_css
from pysass_core.project.converting.drafts import Draft
from pysass_core.project.converting.files import File
from pysass_core.project.converting.graph import EntryVisits, Visit
from pysass_core.source.errors import SassError


@dataclass
class Failure:
    """What went wrong, in words that follow "with this file as a module,"."""

    suspects: list[Visit]
    text: str
    has_moved_imports: bool = False


def disprove(draft: Draft, entries: list[EntryVisits]) -> Failure | None:
    """None if each entry gives the same CSS with the draft, and no new warning."""
    try:
        draft.check_syntax()
    except SassError as error:
        return Failure([_at_fault(error, entries[0])], describe_error(error))
    for entry in entries:
        baseline = entry.trace.baseline
        try:
            run = baseline.run(draft.texts)
        except SassError as error:
            return Failure([_at_fault(error, entry)], describe_error(error))
        if run.css != baseline.first.css:
            baseline.check_steady()
            old_head, new_head = (
                css.rpartition("@import")[0] for css in (entry.trace.css, run.css)
            )
            return Failure(_differing(entry, run.css), "the CSS would change", old_head != new_head)
        if new := run.warnings() - baseline.settled.warnings():
            found = run.findings.by_file
            paths = {file.path for file in found if any(f.id in new for f in found[file].values())}
            suspects = [visit for visit in entry.visits if visit.file.path in paths]
            return Failure(suspects or entry.visits[:1], f"there would be a warning, {min(new)}")
    return None


def loses_comment(draft: Draft, files: list[File]) -> File | None:
    """The first of these files that has a comment which is nowhere in the draft."""
    texts = "\n".join(draft.texts.values())
    for file in files:
        if draft.texts.get(file.real, file.text) != file.text:
            # A comment may be indented or made silent, and a name in its `#{}` may get a namespace.
            lines = "\n".join(file.comments(0, len(file.text))).splitlines()
            if any(line.strip("/* \t") not in texts for line in lines if "#{" not in line):
                return file
    return None


def describe_error(error: SassError) -> str:
    return f'there would be the error "{error.message.rstrip(".")}"'


def _at_fault(error: SassError, entry: EntryVisits) -> Visit:
    """The innermost of the project's files in an error's trace."""
    locations = [error.location, *(frame.location for frame in error.trace)]
    paths = [os.fspath(each.path) for each in locations if each is not None and each.path]
    visits = [visit for path in paths for file, visit in entry.first.items() if file.path == path]
    return ([visit for visit in visits if visit.module.file.is_own] or visits or entry.visits)[0]


def _differing(entry: EntryVisits, new: str) -> list[Visit]:
    """The files whose CSS is missing from the new text, or else the one where the two part."""
    style, old = entry.trace.baseline.options.style, entry.trace.css
    parting = next((i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), len(new))
    missing: dict[Visit, None] = {}
    at_parting, position = entry.visits[0], 0
    for file, _, output in entry.trace.outputs:
        nodes = [node for node in output.nodes if not isinstance(node, CssImport)]
        text = write_css(nodes, style, charset=False, with_marks=False)[0]
        if text and (found := old.find(text, position)) >= 0:
            at_parting = entry.first[file] if position <= parting else at_parting
            position = found + len(text)
            if text not in new:
                missing[entry.first[file]] = None
    return list(missing) or [at_parting]
