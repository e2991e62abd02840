"""The project's text after some changes, none of which is proven or saved yet."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field

from pysass_core.project.converting.files import File
from pysass_core.project.converting.tracing import Trace
from pysass_core.project.fixing.edits import Edit
from pysass_core.project.fixing.rewrite import Rewrite
from pysass_core.project.fixing.sources import Source
from pysass_core.project.fixing.syntax_index import SyntaxIndex
from pysass_core.project.fixing.workspace import Workspace
from pysass_core.syntax.tree.statements import Stylesheet


@dataclass
class Change:
    """Edits of files, and new files by path, each with the file that it comes out of.

    `notes` tell the user of whatever is more than a change of syntax, each with its file's path.
    `shared` is the path of a new file whose variables other files set.
    """

    edits: dict[File, list[Edit]] = field(default_factory=dict)
    new_files: dict[str, tuple[File, str]] = field(default_factory=dict)
    notes: list[tuple[str, str]] = field(default_factory=list)
    shared: str = ""

    def edit(self, file: File, *edits: Edit) -> None:
        self.edits.setdefault(file, []).extend(edits)

    def note(self, path: str, text: str) -> None:
        if (path, text) not in self.notes:
            self.notes.append((path, text))


@dataclass(frozen=True)
class _DraftStep:
    """A rewrite of the file at `path`, which is written like `model`."""

    path: str
    model: Source
    rewrite: Rewrite


class Draft:
    """The `texts` of all changed files by real path, and the steps that led to them."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.texts = workspace.texts()
        self.notes: list[tuple[str, str]] = []
        self.shared = ""
        # The source that each new file comes out of, by the new file's real path.
        self.origins: dict[str, Source] = {}
        self._steps: list[_DraftStep] = []

    def apply(self, change: Change) -> None:
        workspace = self.workspace
        for path, (origin, text) in change.new_files.items():
            model = self.origins[os.path.realpath(path)] = self._model(origin)
            empty = SyntaxIndex(workspace.parse(model, "", path))
            self._add(_DraftStep(path, model, Rewrite(empty, [Edit(0, 0, [text])])), None)
        for file, edits in change.edits.items():
            model = self._model(file)
            step = _DraftStep(file.path, model, Rewrite(file.syntax, edits))
            self._add(step, None if file.is_new else model.data)
        self.notes += change.notes
        self.shared = self.shared or (change.shared and os.path.realpath(change.shared))

    def _model(self, file: File) -> Source:
        return self.origins[file.real] if file.is_new else self.workspace.sources[file.real]

    def _add(self, step: _DraftStep, data: bytes | None) -> None:
        self._steps.append(step)
        self.texts[os.path.realpath(step.path)] = step.rewrite.text
        for baseline in self.workspace.baselines:
            baseline.admit(step.path, data)

    def check_syntax(self) -> None:
        """Raises `SassError`. A proof does not read the files that no entry loads."""
        for step in self._steps:
            self.workspace.parse(step.model, step.rewrite.text, step.path)

    def adopt(self) -> None:
        """Makes this the workspace's text."""
        workspace = self.workspace
        for step in self._steps:
            real = os.path.realpath(step.path)
            if real not in workspace.sources:
                workspace.create(step.path, step.model)
            source = workspace.sources[real]
            source.adopt(step.rewrite, workspace.parse(source, step.rewrite.text))
        workspace.settle()


class TraceCache:
    """The files and traces of the drafts of one workspace. Most attempts share most of them."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._files: dict[tuple[str, str], File] = {}
        self._by_sheet: dict[Stylesheet, File] = {}
        self._traces: list[tuple[Trace, dict[File, None]]] = []
        self._new: Iterable[str] = ()

    def traces(self, draft: Draft) -> list[Trace]:
        """Raises `SassError` if the draft does not compile."""
        self._new = draft.origins
        found: list[Trace] = []
        for baseline in self._workspace.baselines:
            for trace, files in self._traces:
                if trace.baseline is baseline and all(self._is_in(f, draft) for f in files):
                    break
            else:
                trace = Trace(baseline, dict(draft.texts), self.file_of)
                self._traces.append((trace, dict.fromkeys([trace.entry, *trace.targets.values()])))
            found.append(trace)
        return found

    def _is_in(self, file: File, draft: Draft) -> bool:
        source = self._workspace.sources.get(file.real)
        saved = None if source is None else source.syntax.text
        return not file.is_own or draft.texts.get(file.real, saved) == file.text

    def file_of(self, sheet: Stylesheet) -> File:
        if sheet not in self._by_sheet:
            path = sheet.file.path
            real = os.path.realpath(path) if path else sheet.file.url or ""
            if (real, sheet.file.text) not in self._files:
                is_new = real in self._new
                is_own = is_new or real in self._workspace.sources
                file = File(sheet, real, is_own=is_own, is_new=is_new)
                self._files[real, sheet.file.text] = file
            self._by_sheet[sheet] = self._files[real, sheet.file.text]
        return self._by_sheet[sheet]
