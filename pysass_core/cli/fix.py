"""`--fix` and `--diff`: has the project's Sass rewritten, then writes or shows it, and reports."""

from __future__ import annotations

import difflib
import io
import os
from collections.abc import Iterator
from typing import NamedTuple

from pysass_core.cli.console import BAD_FILE, BAD_STYLESHEET, YELLOW, Console, print_css
from pysass_core.cli.flags import CommandLine
from pysass_core.cli.inputs import read_inputs
from pysass_core.loading.loader import SheetCache
from pysass_core.process.stack import run_on_large_stack
from pysass_core.project.building.entries import BuildEntry, Plan, sass_files, shown
from pysass_core.project.building.outcome import compile_entry
from pysass_core.project.building.writing import is_current, write_together
from pysass_core.project.config.table import Config
from pysass_core.project.converting.converter import Converter
from pysass_core.project.fixing.fixer import Fixer
from pysass_core.project.fixing.sources import Source
from pysass_core.project.fixing.workspace import Workspace
from pysass_core.source.errors import Diagnostic, SassError

_MOST_SKIPPED = 5


class _FixResult(NamedTuple):
    """The new text, and what there is to report. Only `--modules` has a `converter`."""

    workspace: Workspace
    fixer: Fixer
    converter: Converter | None


def fix(arguments: CommandLine, console: Console) -> int:
    """Gives the exit code."""
    inputs = read_inputs(arguments)
    plan = inputs.plan()
    for warning in [] if console.quiet else plan.warnings:
        console.warning(Diagnostic("warning", warning, None))
    if not plan.entries and not plan.problems:
        plan.problems.append("There is no entry to compile, and so no way to prove a fix.")
    for index, problem in enumerate(plan.problems):
        console.error(problem, apart=index > 0)
    if plan.problems:
        return BAD_STYLESHEET
    try:
        result = run_on_large_stack(lambda: _run(plan, inputs.config, arguments.on("modules")))
        sources = result.workspace.sources.values()
        changed = {source: source.encoded() for source in sources if source.is_changed()}
    except SassError as error:
        _explain(error, plan.entries, console)
        return BAD_FILE if isinstance(error.__cause__, OSError) else BAD_STYLESHEET
    is_preview = arguments.on("diff")
    if is_preview:
        for source in sorted(changed, key=lambda source: source.path):
            print_css(_diff(source, changed[source]))
    elif problem := _write(changed):
        console.error(f"{problem} Nothing was changed.", apart=False)
        return BAD_FILE
    _report(result, len(changed), is_preview, console)
    return 0


def _run(plan: Plan, config: Config | None, converts: bool) -> _FixResult:
    settings = []
    if config is not None:
        settings = [config.settings, *(each.settings(config.settings) for each in config.targets)]
    partials = [
        str(path)
        for folder in plan.folders
        for path in sass_files(folder, lambda folder: False, [])
        if path.name.startswith("_") and not any(each.excludes(path) for each in settings)
    ]
    workspace = Workspace(plan.entries, partials)
    fixer, converter = Fixer(workspace), Converter(workspace) if converts else None
    fixer.run()
    # With fewer imports it is clearer which names are built in, so each may help the other.
    while converter is not None and converter.run() and fixer.run():
        pass
    return _FixResult(workspace, fixer, converter)


def _explain(error: SassError, entries: list[BuildEntry], console: Console) -> None:
    """An ordinary compilation adds the hints about the language level."""
    sheets = SheetCache()
    errors = (compile_entry(entry, sheets).error for entry in entries if error.location)
    console.error(next(filter(None, errors), error), apart=False)


def _write(changed: dict[Source, bytes]) -> str:
    """What went wrong, or ""."""
    for source in changed:
        if source.data is None and os.path.lexists(source.path):
            return f"{shown(source.path)} was created meanwhile."
        if source.data is not None and not is_current(source.path, source.data):
            return f"{shown(source.path)} was edited meanwhile."
    try:
        write_together({source.path: (source.data, data) for source, data in changed.items()})
    except OSError as error:
        return f"Can't write {shown(error.filename)}: {error.strerror}."
    return ""


def _diff(source: Source, data: bytes) -> bytes:
    """In the file's own bytes, so that `patch` takes it; but UTF-16 is shown as UTF-8."""
    old, name = source.data or b"", shown(source.path).encode()
    old_name = b"/dev/null" if source.data is None else name
    if b"\0" in old:
        old, data = source.original.text.encode(), source.syntax.text.encode()
    before, after = io.BytesIO(old).readlines(), io.BytesIO(data).readlines()
    return b"".join(
        line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n"
        for line in difflib.diff_bytes(difflib.unified_diff, before, after, old_name, name)
    )


def _report(result: _FixResult, files: int, is_preview: bool, console: Console) -> None:
    workspace, fixer, converter = result
    left = [(each.source, each.finding.start, each.finding.id, each.reason) for each in fixer.left]
    if converter is not None:
        left += [(each.source, each.offset, "import", each.reason) for each in converter.left]
        for path, note in sorted(converter.notes):
            console.progress(f"{shown(path)}: {_one_line(note)}.")
    for source, offset, id, reason in sorted(left, key=lambda each: each[0].path):
        where = f"{shown(source.path)}:{_line(source, offset, is_preview)}"
        console.progress(f"{where}: left {id}: {_one_line(reason)}", YELLOW)
    for line in _skipped(workspace.skipped):
        console.progress(line, YELLOW)
    where = _counted(files, "file")
    if converter is None:
        fix, leave = ("Would fix", "leave") if is_preview else ("Fixed", "left")
        places = _counted(fixer.count, "place")
        console.progress(f"{fix} {places} in {where}, and {leave} {len(left)}.")
        return
    for warning in converter.warnings():
        console.progress(warning, YELLOW)
    convert, fix = ("Would convert", "fix") if is_preview else ("Converted", "fixed")
    imports = _counted(converter.count, "import")
    others = _counted(fixer.count, "other deprecation")
    console.progress(
        f"{convert} {imports} and {fix} {others} in {where}. Left to do by hand: {len(left)}."
    )


def _skipped(reasons: dict[str, str]) -> Iterator[str]:
    """A framework's many files share one line."""
    paths: dict[str, list[str]] = {}
    for path, reason in sorted(reasons.items()):
        paths.setdefault(_one_line(reason), []).append(path)
    for reason, alike in paths.items():
        names = [shown(path) for path in alike]
        if len(names) > _MOST_SKIPPED:
            names[_MOST_SKIPPED - 1 :] = [f"{len(names) - _MOST_SKIPPED + 1} more files"]
        yield from (f"{name}: left whole: {reason}" for name in names)


def _line(source: Source, offset: int, is_preview: bool) -> int:
    """The line of a place in the file as it is on disk afterwards, or in a new file's diff."""
    file = source.syntax.sheet.file
    if is_preview and source.data is not None:
        file, offset = source.original, source.original_offset(offset)
    return file.line_and_column(offset)[0] + 1


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
