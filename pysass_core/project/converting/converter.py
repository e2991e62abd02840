"""Tries conversions until one gives the same CSS. Each failure rules something out."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass

from pysass_core.loading.dependencies import read_bytes
from pysass_core.project.building.entries import SASS_SUFFIXES, shown
from pysass_core.project.converting import frameworks, reordering, splitting
from pysass_core.project.converting.choices import Choices, Tangle, Tangled
from pysass_core.project.converting.css_imports import move_css_imports
from pysass_core.project.converting.drafts import Change, Draft, TraceCache
from pysass_core.project.converting.files import File
from pysass_core.project.converting.graph import Graph
from pysass_core.project.converting.needs import Names, describe
from pysass_core.project.converting.placement import extension_tangle
from pysass_core.project.converting.plan import ModulePlan
from pysass_core.project.converting.proof import Failure, describe_error, disprove, loses_comment
from pysass_core.project.converting.rendering import render
from pysass_core.project.converting.walk import follow
from pysass_core.project.fixing.sources import Source
from pysass_core.project.fixing.workspace import Workspace
from pysass_core.source.errors import SassError
from pysass_core.syntax.tree import statements as s

_MOST_MOVES = 40
_IMPORTED_URL = re.compile(r"""(?:@import\s+["']?|,\s*["'])([^"';,\s]+)""")
_LIBRARY_WARNING = (
    "The CSS of the entries is unchanged. Other stylesheets that import these files, as a "
    "library's users do, were not checked, and may break."
)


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
        """Converts in rounds until one makes no progress. True if any import is gone."""
        before = len(list(self._imports()))
        if not before:
            self.left = []
            return False
        while (search := _Search(self._workspace)).run():
            self.notes += dict.fromkeys(search.draft.notes)
            search.draft.adopt()
        self.left = [
            LeftImport(source, node.start, search.reason_for(source, node))
            for source, node in self._imports()
        ]
        self.count += before - len(self.left)
        return before > len(self.left)

    def warnings(self) -> list[str]:
        """What the proof does not cover."""
        if not self.count:
            return []
        advice = "imports converted files, and was not named: its CSS may change. Name it too."
        return [f"{shown(path)} {advice}" for path in self._unnamed_entries()] + [_LIBRARY_WARNING]

    def _imports(self) -> Iterator[tuple[Source, s.SassImport]]:
        for source in self._workspace.sources.values():
            for node in source.syntax.statements:
                if isinstance(node, s.SassImport):
                    yield source, node

    def _unnamed_entries(self) -> Iterator[str]:
        """The files beside the entries that look like entries too, and import a changed file."""
        sources = self._workspace.sources
        changed = {_stem(real) for real, source in sources.items() if source.is_changed()}
        folders = {os.path.dirname(os.path.realpath(b.source)) for b in self._workspace.baselines}
        for path in sorted(os.path.join(f, name) for f in folders for name in os.listdir(f)):
            folder, name = os.path.split(path)
            if name.endswith(SASS_SUFFIXES) and name[0] != "_" and path not in sources:
                try:
                    urls = _IMPORTED_URL.findall(read_bytes(path).decode(errors="replace"))
                except OSError:
                    continue
                if any(_stem(os.path.join(folder, url)) in changed for url in urls):
                    yield path


def _stem(path: str) -> str:
    """What all the ways to name a stylesheet have in common."""
    folder, name = os.path.split(os.path.normpath(path))
    name = re.sub(r"^_|\.s[ac]ss$", "", name)
    return folder if name == "index" else os.path.join(folder, name)


class _Search:
    """One round: attempts on the same text, until `draft` is proven or every import stays."""

    def __init__(self, workspace: Workspace) -> None:
        self.draft = Draft(workspace)
        self._workspace = workspace
        self._cache = TraceCache(workspace)
        self._choices = Choices()
        self._start = self._graph = self._follow()
        self._last_reason = ""

    def run(self) -> bool:
        """Whether it has found a draft with fewer imports."""
        while self._graph.converted or frameworks.find_way_out(self._graph, self._choices):
            try:
                if self._attempt():
                    return True
            except Tangled as tangled:
                self._last_reason = tangled.tangles[0].reason
                if not self._choices.keep_together(tangled.tangles):
                    break
            self.draft = Draft(self._workspace)
            self._graph = self._follow()
        return False

    def _follow(self) -> Graph:
        return follow(self._cache.traces(self.draft), self._choices.staying, self.draft.shared)

    def _attempt(self) -> bool:
        """Plans, writes and proves one draft.

        On failure it adds to the choices and returns False, or raises `Tangled`.
        """
        plan = self._prepare()
        loaded = {file.real for file in plan.graph.files()}
        sources = [each for real, each in self._workspace.sources.items() if real not in loaded]
        unloaded = [self._cache.file_of(source.syntax.sheet) for source in sources]
        self.draft.apply(render(plan, [file for file in unloaded if not file.imports]))
        if failure := disprove(self.draft, plan.graph.entries):
            self._rule_out(failure, plan)
            return False
        if lost := loses_comment(self.draft, self._start.files()):
            reason = f"A comment in {lost} would be lost. Put each comment on a line of its own."
            raise Tangled(Tangle(self._start.visits_of(lost)[:1], reason))
        for mention, file in plan.graph.ambiguous.items():
            note = f"code that never ran uses the {describe(mention.key, file)}, which several "
            self.draft.notes.append((file.path, note + "files define. Give it a namespace by hand"))
        for binding, other in plan.graph.redefined:
            file, member = binding.visit.file, describe(other.key, other.file)
            note = f"now always calls the {member} of {binding.member.file}, never of {other.file}"
            self.draft.notes.append((file.path, note))
        return True

    def _prepare(self) -> ModulePlan:
        """Applies moves to the draft until there is a plan that needs none."""
        for count in range(_MOST_MOVES + 1):
            step = self._next_step()
            if isinstance(step, ModulePlan):
                return step
            moved = next(iter(step.edits))
            if count < _MOST_MOVES:
                self.draft.apply(step)
                try:
                    self._graph = self._follow()
                except SassError as error:
                    raise Tangled(self._unproven(moved, describe_error(error))) from None
        raise Tangled(self._unproven(moved, "its definitions would find no order"))

    def _next_step(self) -> Change | ModulePlan:
        graph = self._graph
        if change := (
            splitting.split_lists(graph)
            or frameworks.move_out_of_framework(graph, self._choices)
            or splitting.gather_staying_imports(graph)
        ):
            return change
        if self._choices.moves_css_imports and (change := move_css_imports(graph)):
            return change
        names = Names(graph)
        if tangles := names.tangles() + _unconvertible_dependencies(graph):
            raise Tangled(*tangles)
        if change := reordering.declare_settings(graph, names):
            return change
        plan = ModulePlan(graph, names, self._choices)
        change = (
            splitting.extract_definitions(plan)
            or reordering.reorder_definitions(plan)
            or splitting.extract_rules(plan)
        )
        if change is None and (tangles := plan.broken_interfaces()):
            raise Tangled(*tangles)
        return change or plan

    def _rule_out(self, failure: Failure, plan: ModulePlan) -> None:
        """Takes the mildest measure that has not been tried for the suspected files."""
        choices, size = self._choices, self._choices.size()
        if failure.has_moved_imports and not choices.moves_css_imports:
            choices.moves_css_imports = True
            return
        for suspect in failure.suspects:
            plan.placement.choose_differently(suspect)
        if choices.size() == size:  # CSS that appears twice is often blamed on its neighbour
            choices.not_loadable |= plan.placement.could_be_wrapped()
        if choices.size() > size:
            return
        suspect = failure.suspects[0]
        if links := plan.placement.links_into(suspect):
            raise Tangled(extension_tangle(links))
        tangles = plan.names.redefinitions()
        if tangles := [each for each in tangles if len({v.module for v in each.visits}) > 1]:
            raise Tangled(*tangles)
        tangle = self._unproven(suspect.file, failure.text)
        if suspect.file.real in choices.staying:  # that was not enough, so add what it names
            needs = [n for n in plan.names.needs if n.visit is suspect and n.home.is_own]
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
        targets = [entry.trace.targets.get((file, node.url)) for entry in self._start.entries]
        target = next(filter(None, targets), None)
        if target is None:
            return "It never ran, or an importer did not give exactly one file. Convert it by hand."
        return self._choices.staying.get(target.real, self._last_reason)


def _unconvertible_dependencies(graph: Graph) -> list[Tangle]:
    kinds = [
        (graph.lost_comments, "@import leaves out the comment at its top, which @use would keep"),
        (graph.rewriting_uses, "@import repeats the CSS of the modules that it uses"),
    ]
    advice = "Write @use yourself if that change of the CSS suits you."
    return [
        Tangle(graph.visits_of(file)[:1], f"{file} is a module already, but {why}. {advice}")
        for parts, why in kinds
        for file in parts.values()
        if not file.is_own
    ]
