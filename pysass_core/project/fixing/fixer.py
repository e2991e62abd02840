"""The rounds of `--fix`: gather the deprecations, prove their edits, and go again on the result.

One edit can hide or make another, so it ends with a round that changes nothing. A second run of
the command is that same round.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from pysass_core.project.fixing.edits import Edit, Unfit, make_edit
from pysass_core.project.fixing.rewrite import Rewrite, check_may_use
from pysass_core.project.fixing.sources import Source
from pysass_core.project.fixing.unrun import Unrun, functions_in
from pysass_core.project.fixing.workspace import Workspace
from pysass_core.source.deprecations import DEPRECATIONS
from pysass_core.source.errors import SassError
from pysass_core.source.fixes import Finding, Key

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
    """The fixer of the deprecations in a workspace.

    After `run`, `count` says how many places were rewritten, and `left` has the others.
    """

    def __init__(self, workspace: Workspace) -> None:
        self.count = 0
        self.left: list[Candidate] = []
        self._workspace = workspace
        self._baselines = list(workspace.baselines)
        self._failed: set[tuple[str, str]] = set()
        self._functions: set[str] = set()
        self._has_imports = False

    def run(self) -> bool:
        """Whether it has changed anything."""
        count = self.count
        self._find_functions()
        for _ in range(_MOST_ROUNDS):
            self.left = list(self._candidates())
            rewrites = self._rewrites(self._choose([each for each in self.left if each.edits]))
            if not rewrites:
                return self.count > count
            for source, rewrite in rewrites.items():
                self.count += len(rewrite.applied)
                source.adopt(rewrite, self._workspace.parse(source, rewrite.text))
            self._workspace.settle()
        self.left = list(self._candidates())
        for candidate in self.left:
            if candidate.edits:
                candidate.reason = "It is nested too deep for one run."
        return True

    def _find_functions(self) -> None:
        texts = {file.text for each in self._baselines for file in each.settled.loader.sources}
        texts |= {source.syntax.text for source in self._workspace.sources.values()}
        self._functions = functions_in(texts)
        self._has_imports = any("@import" in text for text in texts)

    def _candidates(self) -> Iterator[Candidate]:
        found: dict[str, dict[Key, Finding]] = {real: {} for real in self._workspace.sources}
        ran: dict[str, set[tuple[int, int]]] = {real: set() for real in self._workspace.sources}
        for baseline in self._baselines:
            findings, real_paths = baseline.settled.findings, baseline.real_paths
            for file, start, end in findings.ran:
                ran.get(real_paths.get(file.path or "", ""), set()).add((start, end))
            for file, in_file in findings.by_file.items():
                _merge(found.get(real_paths.get(file.path or "", ""), {}), in_file.values())
        for real, source in self._workspace.sources.items():
            shown_by_running = ran[real] | {key[:2] for key in found[real]}
            unrun = Unrun(source.syntax, shown_by_running, self._hidden_in(source))
            _merge(found[real], unrun.findings())
            for finding in _worth_fixing(found[real]):
                yield _candidate(source, finding)

    def _hidden_in(self, source: Source) -> set[str]:
        """The names that may mean a function of the project's or a dependency's in a file."""
        syntax = source.syntax
        sees_others = self._has_imports or any(not use.namespace for use in syntax.uses)
        custom = {
            f.name.replace("_", "-") for f in self._workspace.readers[source].options.functions
        }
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
                self._workspace.parse(source, rewrite.text)
        except SassError:
            return False
        texts = self._workspace.texts()
        texts |= {source.real_path: rewrite.text for source, rewrite in rewrites.items()}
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
