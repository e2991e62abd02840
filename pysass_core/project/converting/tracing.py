"""Runs an entry, and records which file each rule loaded and what each statement wrote."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from pysass_core.css.tree import CssNode, CssParent, CssStyleRule
from pysass_core.evaluate.runtime import Unit
from pysass_core.loading.loader import Loaded
from pysass_core.project.converting.files import LOAD_RULES, File, Part
from pysass_core.project.fixing.baseline import Baseline
from pysass_core.selector.model import SelectorList
from pysass_core.selector.simple import INSPECTED
from pysass_core.syntax.tree import statements as s


@dataclass(frozen=True)
class TracedExtend:
    """An `@extend` of `target` that ran in a rule with this `selector`, which has these `keys`."""

    target: str
    selector: str
    keys: frozenset[str]
    is_in_media: bool


@dataclass
class Output:
    """What a top-level statement wrote, apart from what the files that it imported wrote."""

    nodes: list[CssNode] = field(default_factory=list)
    extensions: list[TracedExtend] = field(default_factory=list)


@dataclass
class _Running:
    """A top-level statement that has started, when the list `nodes` had `count` items."""

    statement: s.Statement
    loaded: Loaded
    nodes: list[CssNode]
    count: int
    output: Output = field(default_factory=Output)


class Trace:
    """One run of an entry on `texts`. Raises `SassError` if that fails.

    `targets` has the file that a rule loads, by the rule's file and URL; it lacks a URL that an
    importer answers with several. `outputs` are in the order in which their statements ended.
    `writing_again` has the files that wrote CSS when they ran a second time.
    """

    def __init__(
        self, baseline: Baseline, texts: dict[str, str], file_of: Callable[[s.Stylesheet], File]
    ) -> None:
        self.baseline = baseline
        self._running: list[_Running] = []
        self._ended: list[_Running] = []
        self._loads: dict[tuple[Loaded, s.SassImport | s.UseRule | s.ForwardRule], None] = {}
        self._lookups: dict[tuple[Loaded, int, str], None] = {}
        self._top_level: dict[Loaded, set[s.Statement]] = {}
        self._claimed: set[CssNode] = set()
        self._keys: dict[File, set[str]] = {}
        run = baseline.recompile(texts, self._note)
        self.css = run.css
        self.entry = file_of(run.loader.load_entry(os.fspath(baseline.source)).stylesheet)
        self.targets: dict[tuple[File, str], File] = {}
        for loaded, rule in self._loads:
            found = run.loader.load_all(rule.url, loaded, isinstance(rule, s.SassImport))
            if len(found) == 1 and isinstance(found[0], Loaded):
                self.targets[file_of(loaded.stylesheet), rule.url] = file_of(found[0].stylesheet)
        for loaded, start, name in self._lookups:
            file_of(loaded.stylesheet).add_lookup(start, name)
        self.outputs: list[tuple[File, Part, Output]] = []
        self.writing_again: set[File] = set()
        seen: set[Part] = set()
        for each in self._ended:
            file = file_of(each.loaded.stylesheet)
            part = file.part_at[each.statement.start]
            # A CSS `@import` that moves to the top of the output is not among the `nodes`.
            is_css_import = isinstance(part.node, s.PlainImportRule)
            if part in seen and (each.output.nodes or each.output.extensions or is_css_import):
                self.writing_again.add(file)
            seen.add(part)
            self.outputs.append((file, part, each.output))

    def keys(self, file: File) -> set[str]:
        """The simple selectors in a file's rules, by which an `@extend` finds them."""
        if file not in self._keys:
            nodes = [node for each, _, out in self.outputs if each is file for node in out.nodes]
            selectors = {rule.selector for rule in _rules(nodes)}
            self._keys[file] = {key for each in selectors for key in _keys(each.parsed())}
        return self._keys[file]

    def _note(self, event: str, subject: s.Statement | str | tuple[int, str], unit: Unit) -> None:
        """The compiler calls this: see `Findings.tracer`."""
        builder, loaded = unit.runtime.builder, unit.loaded
        if isinstance(subject, tuple):
            self._lookups[loaded, subject[0], subject[1]] = None
            return
        if isinstance(subject, str):
            assert builder.at.rule is not None
            selector, is_in_media = builder.at.rule.selector.parsed(), builder.at.around.media
            text, keys = selector.write(INSPECTED, ""), frozenset(_keys(selector))
            extension = TracedExtend(subject, text, keys, is_in_media is not None)
            self._running[-1].output.extensions.append(extension)
            return
        if loaded not in self._top_level:
            self._top_level[loaded] = set(loaded.stylesheet.children)
        if isinstance(subject, (s.SassImport, *LOAD_RULES)):
            if not subject.url.startswith("sass:"):
                self._loads[loaded, subject] = None
        elif subject in self._top_level[loaded] and event == "start":
            nodes = builder.root.children
            self._running.append(_Running(subject, loaded, nodes, len(nodes)))
        elif subject in self._top_level[loaded]:
            ended = self._running.pop()
            ended.output.nodes = [n for n in ended.nodes[ended.count :] if n not in self._claimed]
            self._claimed.update(ended.output.nodes)
            self._ended.append(ended)


def _rules(nodes: list[CssNode]) -> Iterator[CssStyleRule]:
    for node in nodes:
        if isinstance(node, CssStyleRule):
            yield node
        elif isinstance(node, CssParent):
            yield from _rules(node.children)


def _keys(selector: SelectorList) -> Iterator[str]:
    for complex in selector.complexes:
        for compound in complex.compounds:
            yield from (simple.key for simple in compound.every_simple())
