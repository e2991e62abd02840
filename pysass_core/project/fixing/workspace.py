"""The entries and files that `--fix` works on. Nothing here writes to the disk."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from pysass_core.loading.dependencies import read_bytes
from pysass_core.loading.files import syntax_of
from pysass_core.loading.loader import SheetCache
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.fixing.baseline import Baseline, parse
from pysass_core.project.fixing.sources import Ownership, Source
from pysass_core.source.decoding import decode_stylesheet
from pysass_core.source.errors import SassError
from pysass_core.syntax.tree.statements import Stylesheet


class Workspace:
    """A baseline for each entry, and the project's own `sources` by their real paths.

    `partials` are among the sources even if no entry loads them. `skipped` has the files that are
    left alone, each with the reason. Raises `SassError` if an entry does not compile.
    """

    def __init__(self, entries: list[BuildEntry], partials: Iterable[str]) -> None:
        sheets = SheetCache()
        self.baselines = [Baseline(entry, sheets) for entry in entries]
        self.sources: dict[str, Source] = {}
        self.skipped: dict[str, str] = {}
        # The entry whose options each file is read with.
        self.readers: dict[Source, Baseline] = {}
        ownership = Ownership(self.baselines)
        self._add_loaded(ownership)
        self._add_unloaded(partials, ownership)

    def texts(self) -> dict[str, str]:
        """The text so far of each file that has changed, by its real path."""
        return {real: each.syntax.text for real, each in self.sources.items() if each.is_changed()}

    def parse(self, source: Source, text: str, path: str = "") -> Stylesheet:
        """Parses a new text of a file, or that of a new file at `path` beside it."""
        file, free_interpolation = source.original, self.readers[source].free_interpolation
        return parse(text, file.syntax, path or source.path, file.level, free_interpolation)

    def create(self, path: str, origin: Source) -> None:
        """Adds an empty source that is not on the disk yet, and is written like `origin`."""
        self._add(path, None, self.parse(origin, "", path), self.readers[origin])
        self.sources[os.path.realpath(path)].line_end = origin.line_end

    def settle(self) -> None:
        """Brings the baselines up to date with the text so far."""
        texts = self.texts()
        for baseline in self.baselines:
            baseline.settle(texts)

    def _add_loaded(self, ownership: Ownership) -> None:
        for baseline in self.baselines:
            for path, sheet in baseline.own.items():
                real = baseline.real_paths[path]
                if real in self.sources or path.endswith(".css"):
                    continue
                if ownership.is_own(real):
                    data = baseline.first.loader.files.dependencies.read[path]
                    self._add(path, data, sheet, baseline)
                else:
                    self.skipped[path] = "It is in a load path or a package, like a dependency."

    def _add_unloaded(self, partials: Iterable[str], ownership: Ownership) -> None:
        for path in partials:
            real = os.path.realpath(path)
            if real in self.sources or not ownership.is_own_though_unloaded(real):
                continue
            folders = set(Path(path).parents)
            nearest = max(self.baselines, key=lambda b: len(folders & {*Path(b.source).parents}))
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

    def _add(self, path: str, data: bytes | None, sheet: Stylesheet, reader: Baseline) -> None:
        source = Source(path, data, sheet)
        self.sources[source.real_path] = source
        self.readers[source] = reader
