"""Compiles an entry with new texts in the place of files, to see whether the CSS stays the same."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from random import Random

from pysass_core.compiler import compile_with_loader
from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.files import syntax_of
from pysass_core.loading.loader import Loader, SheetCache
from pysass_core.project.building.entries import BuildEntry, shown
from pysass_core.source.errors import SassError, exhausted
from pysass_core.source.file import SourceFile
from pysass_core.source.fixes import Findings, Key
from pysass_core.source.levels import Level
from pysass_core.syntax.parse import parse_stylesheet
from pysass_core.syntax.tree.statements import Stylesheet

# Every warning is wanted, and nothing that depends on where a line is, or follows the compiler.
_FOR_PROOF = {
    **dict.fromkeys(["quiet", "quiet_deps", "bundle", "source_map", "source_comments"], False),
    **dict.fromkeys(["silence_deprecations", "fatal_deprecations", "browsers"], ()),
    "postprocess": [],
}


@dataclass
class Run:
    """One compilation. `texts` were read in the place of files, by real path."""

    texts: dict[str, str]
    css: str
    findings: Findings
    loader: Loader

    def warnings(self) -> Counter[str]:
        return Counter(f.id for found in self.findings.by_file.values() for f in found.values())


class Baseline:
    """An entry and its `first` run, whose CSS every later run must give.

    `settled` is its run on the text so far. Raises `SassError` if it does not compile.
    """

    def __init__(self, entry: BuildEntry, sheets: SheetCache) -> None:
        self.source = entry.source_name
        self._sheets = sheets
        self._is_steady = False
        asked = entry.options.get("fatal_deprecations"), entry.options.get("future_deprecations")
        self.free_interpolation = any(
            isinstance(ids, list) and "free-interpolation" in ids for ids in asked
        )
        future = ["free-interpolation"] if self.free_interpolation else []
        options = {**entry.options, **_FOR_PROOF, "future_deprecations": future}
        plain = BuildEntry(entry.source_name, "", options, entry.overlays)
        self.options = plain.checked_options(lambda warning: None, Dependencies())
        self.first = self.settled = self._latest = self._compile({}, set(), None)
        loader = self.first.loader
        read = loader.files.dependencies.read
        self.real_paths = {p: os.path.realpath(p) for p in loader.files.dependencies.stylesheets}
        # The trees of the files that it reached as its own.
        self.own = {
            path: sheet
            for path in self.real_paths
            if path not in loader.foreign
            and (sheet := sheets.get(path, bool(future), self.options.level, read[path]))
        }
        # The bytes on disk of the files that may get a new text; None for a new file.
        self._data: dict[str, bytes | None] = {path: read[path] for path in self.own}

    def admit(self, path: str, data: bytes | None) -> None:
        """Lets a file that the first run did not load get a new text too."""
        if path not in self.real_paths:
            self.real_paths[path] = os.path.realpath(path)
            self._data[path] = data

    def agrees(self, texts: Mapping[str, str], mended: set[tuple[str, Key]]) -> bool:
        """Whether these texts give the same CSS, with no new warnings and none of the `mended`."""
        try:
            run = self.run(texts)
        except SassError:
            return False
        expected = self.settled.warnings() - Counter(
            finding.id
            for file, found in self.settled.findings.by_file.items()
            for key, finding in found.items()
            if (self.real_paths.get(file.path or ""), key) in mended
        )
        # `round($a / 2)` comes to divide once it is `math.round()`, and the next round mends that.
        new = run.warnings() - expected
        return run.css == self.first.css and new.keys() <= {"slash-div"}

    def settle(self, texts: Mapping[str, str]) -> None:
        self.settled = self.run(texts)

    def check_steady(self) -> None:
        """Python functions can give other CSS each time, and then every edit would seem wrong."""
        if self.options.functions or self.options.importers:
            if not self._is_steady and self.recompile(self.settled.texts).css != self.first.css:
                name = shown(self.source)
                raise SassError(
                    f"The CSS of {name} differs from run to run, so no fix can be proven."
                )
            self._is_steady = True

    def run(self, texts: Mapping[str, str]) -> Run:
        """Compiles with these texts, unless that has just been done. Raises `SassError`."""
        relevant = {real: texts[real] for real in self.real_paths.values() if real in texts}
        if relevant == self.settled.texts:
            return self.settled
        if relevant != self._latest.texts:
            self._latest = self.recompile(relevant)
        return self._latest

    def recompile(self, texts: dict[str, str], tracer: Callable[..., None] | None = None) -> Run:
        """The loader takes a file's tree from the cache, so that is where a new text goes."""
        unsaved: set[str] = set()
        for path, data in self._data.items():
            sheet, text = self.own.get(path), texts.get(self.real_paths[path])
            if text is not None:
                syntax, level = syntax_of(path), self.options.level
                sheet = parse(text, syntax, path, level, self.free_interpolation)
                unsaved.update([path] if data is None else [])
            if sheet is not None:
                self._sheets.put(path, self.free_interpolation, data or b"", sheet)
        return self._compile(texts, unsaved, tracer)

    def _compile(
        self, texts: dict[str, str], unsaved: set[str], tracer: Callable[..., None] | None
    ) -> Run:
        options = self.options
        findings = options.warnings.findings = Findings(Random(0))
        findings.tracer = tracer
        loader = options.loader(self._sheets, Dependencies())
        loader.files.unsaved = unsaved
        try:
            css, _ = compile_with_loader(self.source, options, loader)
        except (MemoryError, RecursionError) as fault:
            raise SassError(exhausted(fault).message) from None
        return Run(texts, css, findings, loader)


@lru_cache(maxsize=1024)
def parse(text: str, syntax: str, path: str, level: Level, free_interpolation: bool) -> Stylesheet:
    return parse_stylesheet(SourceFile(text, syntax, path, None, level), free_interpolation)
