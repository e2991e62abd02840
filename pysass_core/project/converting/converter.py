"""Tries conversions until one gives the same CSS. Each failure rules something out."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass

from pysass_core.css.tree import CssImport
from pysass_core.css.writer import write_css
from pysass_core.project.converting import moves
from pysass_core.project.converting.choices import Choices, NoWayLeft, Tangle, Tangled
from pysass_core.project.converting.drafts import Change, Draft, TraceCache
from pysass_core.project.converting.files import File
from pysass_core.project.converting.graph import Entry, Graph, Visit
from pysass_core.project.converting.needs import Needs
from pysass_core.project.converting.placement import extension_tangle
from pysass_core.project.converting.plan import Plan
from pysass_core.project.converting.rendering import Renderer
from pysass_core.project.fixing.sources import Source
from pysass_core.project.fixing.workspace import Workspace
from pysass_core.source.errors import SassError
from pysass_core.syntax.tree import statements as s

_MOST_MOVES = 60


@dataclass
class LeftImport:
    """An `@import` that stays, at an offset in the source's text so far."""

    source: Source
    offset: int
    reason: str


class Converter:
    """Converts the imports of a workspace, as far as that can be proven.

    After `run`, `count` says how many imports are gone, and `left` has the others. `notes` has the
    path of each file about which there is more to say, and what that is.
    """

    def __init__(self, workspace: Workspace) -> None:
        self.count = 0
        self.left: list[LeftImport] = []
        self.notes: list[tuple[str, str]] = []
        self._workspace = workspace

    def run(self) -> bool:
        """Whether it has changed anything. Its last round does not, and is a second run's first."""
        before, has_changed = len(list(self._imports())), False
        while (search := _Search(self._workspace)).run():
            self.notes += search.draft.notes
            search.draft.adopt()
            has_changed = True
        self.left = [
            LeftImport(source, node.start, search.reason_for(source, node))
            for source, node in self._imports()
        ]
        self.count += before - len(self.left)
        return has_changed

    def warnings(self) -> list[str]:
        return []

    def _imports(self) -> Iterator[tuple[Source, s.SassImport]]:
        for source in self._workspace.sources.values():
            for node in source.syntax.statements:
                if isinstance(node, s.SassImport):
                    yield source, node


class _Search:
    """One round: attempts on the same text, until `draft` is proven or every import stays."""

    def __init__(self, workspace: Workspace) -> None:
        self.draft = Draft(workspace)
        self._workspace = workspace
        self._cache = TraceCache(workspace)
        self._choices = Choices()
        self._start = self._graph = self._follow()
        self._last_resort = ""

    def run(self) -> bool:
        """Whether it has found a draft with fewer imports."""
        while True:
            self.draft = Draft(self._workspace)
            self._graph = self._follow()
            if not self._graph.converted:
                return False
            try:
                if self._attempt():
                    return True
            except Tangled as tangled:
                try:
                    self._choices.keep_together(tangled.tangles)
                except NoWayLeft as failure:
                    self._last_resort = str(failure)
                    return False

    def _follow(self) -> Graph:
        return Graph(self._cache.traces(self.draft), self._choices.staying, self.draft.shared)

    def _attempt(self) -> bool:
        """False if it has failed and added to the choices. May raise `Tangled` instead."""
        for _ in range(_MOST_MOVES):
            step = self._next_step()
            if isinstance(step, Plan):
                self.draft.apply(Renderer(step).change)
                return self._prove(step)
            self.draft.apply(step)
            try:
                self._graph = self._follow()
            except SassError as error:
                raise Tangled(self._unproven(next(iter(step.edits)), _failure(error))) from None
        assert isinstance(step, Change)
        raise Tangled(self._unproven(next(iter(step.edits)), "its definitions find no order"))

    def _next_step(self) -> Change | Plan:
        """A change that prepares the project, or the plan once none is needed."""
        graph = self._graph
        if change := moves.split_lists(graph) or moves.gather_staying_imports(graph):
            return change
        names = Needs(graph)
        if tangles := names.tangles() + self._unconvertible_dependencies():
            raise Tangled(*tangles)
        if change := moves.declare_settings(graph, names):
            return change
        plan = Plan(graph, names, self._choices)
        return (
            moves.extract_definitions(plan)
            or moves.reorder_definitions(plan)
            or moves.extract_rules(plan)
            or plan
        )

    def _unconvertible_dependencies(self) -> list[Tangle]:
        graph = self._graph
        kinds = [
            (graph.lost_comments, "@import leaves out the comment at its top, and @use would not"),
            (graph.rewriting_uses, "@import writes again the CSS of the modules that it uses"),
        ]
        return [
            Tangle(
                graph.visits_of(file)[:1],
                f"{file} is written as a module, but {why}. Write @use if that change suits you.",
            )
            for parts, why in kinds
            for file in parts.values()
            if not file.is_own
        ]

    def _prove(self, plan: Plan) -> bool:
        failures: list[tuple[list[Visit], str]] = []
        for entry in plan.graph.entries:
            baseline = entry.trace.baseline
            try:
                self.draft.check_syntax()
                run = baseline.run(self.draft.texts)
            except SassError as error:
                failures.append((_at_fault(error, entry), _failure(error)))
                break
            if run.css != baseline.first.css:
                baseline.check_steady()
                failures.append((_differing(entry, run.css), "the CSS would change"))
                break
            if new := run.warnings() - baseline.settled.warnings():
                files = {
                    f.path
                    for f, found in run.findings.by_file.items()
                    if any(each.id in new for each in found.values())
                }
                suspects = [visit for visit in entry.visits if visit.file.path in files]
                failures.append(
                    (suspects or entry.visits[:1], f"it would bring the warning {min(new)}")
                )
                break
        for suspects, failure in failures:
            self._rule_out(suspects, failure, plan)
        return not failures

    def _rule_out(self, suspects: list[Visit], failure: str, plan: Plan) -> None:
        """Takes the mildest measure that has not been tried for the suspected files."""
        choices, placement = self._choices, plan.placement
        size = choices.size()
        for suspect in suspects:
            loaded = [v for v in suspect.lineage() if v.site and placement.is_loaded_css(v.site)]
            choices.not_loadable.update(v.file.real for v in loaded)
            links = [link for link in placement.links if link.holder is suspect]
            modules = {v.module for link in links for v in (link.extender, link.holder)}
            group = frozenset(v.file.real for v in modules if placement.may_group(v))
            if (
                suspect.file in placement.repeated_for
                and suspect.file.real not in choices.repeating
            ):
                choices.repeating.add(suspect.file.real)
            elif len(group) > 1 and not loaded:
                choices.groups.add(group)
        if choices.size() > size:
            return
        suspect = suspects[0]
        links = [link for link in placement.links if link.holder is suspect]
        if links := [link for link in links if link.extender.module is not suspect.module]:
            raise Tangled(extension_tangle(links))
        tangle = self._unproven(suspect.file, failure)
        if suspect.file.real in choices.staying:  # so it depends on what it names
            needs = [need for need in plan.names.all if need.visit is suspect and need.home.is_own]
            tangle.visits.extend(home for need in needs if (home := need.home_visit()))
        raise Tangled(tangle)

    def _unproven(self, file: File, failure: str) -> Tangle:
        reason = (
            f"With {file} as a module, {failure}. Look there for a name that is computed, or for "
            "a variable that another file changes while it is in use."
        )
        return Tangle(self._graph.visits_of(file)[:1], reason)

    def reason_for(self, source: Source, node: s.SassImport) -> str:
        file = self._cache.file_of(source.syntax.sheet)
        if file not in self._start.files():
            return "No entry loads this file. Name one that does, or delete the file."
        targets = [entry.trace.targets.get((file, node.start)) for entry in self._start.entries]
        target = next(filter(None, targets), None)
        if target is None:
            return "An importer answers with other than one stylesheet, and a module is one."
        return self._choices.staying.get(target.real, self._last_resort)


def _failure(error: SassError) -> str:
    return f"there would be an error: {' '.join(error.message.split()).rstrip('.')}"


def _at_fault(error: SassError, entry: Entry) -> list[Visit]:
    """The innermost of the project's files in an error's trace."""
    locations = [error.location, *(frame.location for frame in error.trace)]
    paths = [os.fspath(each.path) for each in locations if each is not None and each.path]
    visits = [v for path in paths for file, v in entry.first.items() if file.path == path]
    return ([visit for visit in visits if visit.module.file.is_own] or visits or entry.visits)[:1]


def _differing(entry: Entry, new: str) -> list[Visit]:
    """The files whose CSS is missing from the new text, or else the one where the two part."""
    baseline, old = entry.trace.baseline, entry.trace.css
    parting = next((i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), len(new))
    missing: dict[Visit, None] = {}
    at_parting, position = entry.visits[0], 0
    for file, _, output in entry.trace.outputs:
        nodes = [node for node in output.nodes if not isinstance(node, CssImport)]
        text = write_css(nodes, baseline.options.style, charset=False, with_marks=False)[0]
        if text and (found := old.find(text, position)) >= 0:
            at_parting = entry.first[file] if position <= parting else at_parting
            position = found + len(text)
            if text not in new:
                missing[entry.first[file]] = None
    return list(missing) or [at_parting]
