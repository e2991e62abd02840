"""The rounds of `--fix`: gather the deprecations, prove their edits, and go again on the result.

One edit can hide or make another, so it ends with a round that changes nothing. A second run of
the command is that same round.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from pysass_core.loading.dependencies import read_bytes
from pysass_core.loading.files import syntax_of
from pysass_core.loading.loader import SheetCache
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.fixing.baseline import Baseline, parse
from pysass_core.project.fixing.edits import Edit, Unfit, make_edit
from pysass_core.project.fixing.rewrite import Rewrite, check_may_use
from pysass_core.project.fixing.sources import Ownership, Source
from pysass_core.project.fixing.unrun import Unrun, functions_in
from pysass_core.source.decoding import decode_stylesheet
from pysass_core.source.deprecations import DEPRECATIONS
from pysass_core.source.errors import SassError
from pysass_core.source.fixes import Finding, Key
from pysass_core.syntax.tree.statements import Stylesheet

_MOST_ROUNDS = 30


@dataclass(eq=False)
class Candidate:
    """A deprecation, the `edits` still to be tried for it, and the `reason` to leave it."""

    source: Source
    finding: Finding
    reason: str
    edits: list[Edit] = field(default_factory=list)

    def likeness(self) -> tuple[str, str]:
        """What stays the same when other edits move the code."""
        return self.source.path, self.source.syntax.text[self.finding.start : self.finding.end]


class Fixer:
    """Works out the fixes of a project, and writes nothing.

    `partials` get the edits that suit any value, if no entry loads them. After `run`, `count` says
    how many places were rewritten, `left` has the others, and `skipped` whole files with a reason.
    Raises `SassError` if an entry does not compile.
    """

    def __init__(self, entries: list[BuildEntry], partials: Iterable[str]) -> None:
        sheets = SheetCache()
        self._baselines = [Baseline(entry, sheets) for entry in entries]
        self.sources: dict[str, Source] = {}
        self.count = 0
        self.left: list[Candidate] = []
        self.skipped: dict[str, str] = {}
        # The entry whose options each file is read with.
        self._readers: dict[Source, Baseline] = {}
        self._failed: set[tuple[str, str]] = set()
        ownership = Ownership(self._baselines)
        self._add_loaded(ownership)
        self._add_unloaded(partials, ownership)
        texts = {file.text for each in self._baselines for file in each.first.loader.sources}
        texts |= {source.original.text for source in self.sources.values()}
        self._functions = functions_in(texts)
        self._has_imports = any("@import" in text for text in texts)

    def _add_loaded(self, ownership: Ownership) -> None:
        for baseline in self._baselines:
            for path, sheet in baseline.own.items():
                real = baseline.real_paths[path]
                if real in self.sources or path.endswith(".css"):
                    continue
                if ownership.is_own(real):
                    self._add(
                        path, baseline.first.loader.files.dependencies.read[path], sheet, baseline
                    )
                else:
                    self.skipped[path] = "It is in a load path or a package, like a dependency."

    def _add_unloaded(self, partials: Iterable[str], ownership: Ownership) -> None:
        for path in partials:
            real = os.path.realpath(path)
            if real in self.sources or not ownership.is_own_though_unloaded(real):
                continue
            folders = set(Path(path).parents)
            nearest = max(self._baselines, key=lambda w: len(folders & {*Path(w.source).parents}))
            try:
                data = read_bytes(path)
                text, level = decode_stylesheet(data, path), nearest.options.level
                sheet = parse(text, syntax_of(path), path, level, nearest.free_interpolation)
            except OSError as error:
                self.skipped[path] = f"It can't be read: {error.strerror}."
            except SassError as error:
                line = f", at line {error.location.line}" if error.location else ""
                self.skipped[path] = f"It has an error{line}: {error.message}"
            else:
                self._add(path, data, sheet, nearest)

    def _add(self, path: str, data: bytes, sheet: Stylesheet, reader: Baseline) -> None:
        source = Source(path, data, sheet)
        self.sources[source.real_path] = source
        self._readers[source] = reader

    def run(self) -> None:
        for _ in range(_MOST_ROUNDS):
            self.left = list(self._candidates())
            rewrites = self._rewrites(
                self._choose([candidate for candidate in self.left if candidate.edits])
            )
            if not rewrites:
                return
            texts = self._texts(rewrites)
            for source, rewrite in rewrites.items():
                self.count += len(rewrite.applied)
                source.adopt(rewrite, self._parse(source, rewrite))
            for baseline in self._baselines:
                baseline.settle(texts)
        self.left = list(self._candidates())
        for candidate in self.left:
            candidate.reason = (
                "It is nested too deep for one run." if candidate.edits else candidate.reason
            )

    def _candidates(self) -> Iterator[Candidate]:
        found: dict[str, dict[Key, Finding]] = {real: {} for real in self.sources}
        ran: dict[str, set[tuple[int, int]]] = {real: set() for real in self.sources}
        for baseline in self._baselines:
            findings, real_paths = baseline.settled.findings, baseline.real_paths
            for file, start, end in findings.ran:
                ran.get(real_paths.get(file.path or "", ""), set()).add((start, end))
            for file, in_file in findings.by_file.items():
                _merge(found.get(real_paths.get(file.path or "", ""), {}), in_file.values())
        for real, source in self.sources.items():
            shown_by_running = ran[real] | {key[:2] for key in found[real]}
            unrun = Unrun(source.syntax, shown_by_running, self._hidden_in(source))
            _merge(found[real], unrun.findings())
            for finding in _worth_fixing(found[real]):
                yield _candidate(source, finding)

    def _hidden_in(self, source: Source) -> set[str]:
        """The names that may mean a function of the project's or a dependency's in a file."""
        syntax = source.syntax
        sees_others = self._has_imports or any(not use.namespace for use in syntax.uses)
        custom = {f.name.replace("_", "-") for f in self._readers[source].options.functions}
        return custom | (self._functions if sees_others else functions_in([syntax.text]))

    def _choose(self, candidates: list[Candidate]) -> list[Candidate]:
        """What failed in an earlier round is tried again only at the end, and one at a time."""
        doubtful = [candidate for candidate in candidates if candidate.likeness() in self._failed]
        proven = self._prove([c for c in candidates if c.likeness() not in self._failed], [])
        for candidate in [] if proven else doubtful:
            self._prove([candidate], proven)
        return proven

    def _prove(self, waiting: list[Candidate], proven: list[Candidate]) -> list[Candidate]:
        """Adds the candidates whose first edit holds, after dropping the edits that do not."""
        while waiting:
            failed = self._sift(waiting, proven)
            for candidate in failed:
                del candidate.edits[0]
                self._failed.add(candidate.likeness())
            waiting = [candidate for candidate in failed if candidate.edits]
        return proven

    def _sift(
        self, batch: list[Candidate], proven: list[Candidate], has_fault: bool = False
    ) -> list[Candidate]:
        """Adds the good to `proven`, and gives the bad. Halving finds one in about log n trials."""
        if not has_fault and self._holds(proven + batch):
            proven += batch
            return []
        if len(batch) == 1:
            return batch
        middle = len(batch) // 2
        failed = self._sift(batch[:middle], proven)
        return failed + self._sift(batch[middle:], proven, has_fault=not failed)

    def _holds(self, candidates: list[Candidate]) -> bool:
        rewrites = self._rewrites(candidates)
        try:
            for source, rewrite in rewrites.items():
                self._parse(source, rewrite)
        except SassError:
            return False
        texts = self._texts(rewrites)
        # A code for the values that warned may make those that did not warn in their turn.
        mended = {
            (candidate.source.real_path, candidate.finding.key())
            for candidate in candidates
            if candidate.finding.fix is not None
            and candidate.finding.fix.if_proven
            and candidate.edits[0] in rewrites[candidate.source].applied
        }
        for position, baseline in enumerate(self._baselines):
            if not baseline.agrees(texts, mended):
                baseline.check_steady()
                self._baselines.insert(0, self._baselines.pop(position))  # it may well object again
                return False
        return True

    def _rewrites(self, candidates: list[Candidate]) -> dict[Source, Rewrite]:
        edits: dict[Source, list[Edit]] = {}
        for candidate in candidates:
            edits.setdefault(candidate.source, []).append(candidate.edits[0])
        return {source: Rewrite(source.syntax, each) for source, each in edits.items()}

    def _texts(self, rewrites: dict[Source, Rewrite]) -> dict[str, str]:
        return {
            real: rewrites[source].text if source in rewrites else source.syntax.text
            for real, source in self.sources.items()
            if source in rewrites or source.is_changed()
        }

    def _parse(self, source: Source, rewrite: Rewrite) -> Stylesheet:
        file, free_interpolation = source.original, self._readers[source].free_interpolation
        return parse(rewrite.text, file.syntax, source.path, file.level, free_interpolation)


def _merge(known: dict[Key, Finding], findings: Iterable[Finding]) -> None:
    for finding in findings:
        fresh = Finding(finding.id, finding.message, finding.start, finding.end, finding.fix)
        known.setdefault(finding.key(), fresh).narrow(finding.codes)


def _worth_fixing(findings: dict[Key, Finding]) -> Iterator[Finding]:
    """A colour function is a global one too, but needs more than a new name."""
    colors = {key[:2]: key[3] for key in findings if key[2] in ("color-functions", "color-opacity")}
    for (start, end, id, subject), finding in sorted(findings.items()):
        is_twin = (start, end) in colors and subject in ("", colors[start, end])
        if id in DEPRECATIONS and id != "import" and not (id == "global-builtin" and is_twin):
            yield finding


def _candidate(source: Source, finding: Finding) -> Candidate:
    candidate = Candidate(source, finding, finding.message)
    if finding.fix is not None:
        candidate.reason = "It runs with values that need different replacements."
    for code in finding.codes:
        try:
            edit = make_edit(finding, code, source.syntax)
            if edit.modules():
                check_may_use(source.syntax)
            candidate.edits.append(edit)
        except Unfit as unfit:
            candidate.reason = str(unfit)
    if candidate.edits:
        candidate.reason = "Its replacement would change the CSS, or bring an error or a warning."
    return candidate
