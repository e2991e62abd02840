"""Compiles the entries of a project, doing no work that was done before."""

from __future__ import annotations

import os

from pysass_core.project.building.cache import Cache
from pysass_core.project.building.entries import Entry, shown
from pysass_core.project.building.outcome import Outcome, compile_entry
from pysass_core.project.building.record import describe_entry, is_still_true
from pysass_core.project.config.table import Config
from pysass_core.source.errors import SassError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from pysass_core.loading.loader import SheetCache


class ProjectBuilder:
    """Keeps parsed stylesheets and the latest results, for the next build of a watcher or server.

    Without `workers`, everything is compiled in this process.
    """

    def __init__(self, workers: bool = True) -> None:
        self._workers = workers
        self._sheets: SheetCache | None = None
        self._latest: dict[tuple[str, str], tuple[str, Outcome]] = {}

    def compile(self, config: Config, entries: Sequence[Entry]) -> list[Outcome]:
        cache = None if config.cache_dir is None else Cache(config.cache_dir)
        known = [self._recall(entry) or (cache.load(entry) if cache else None) for entry in entries]
        stale = [entry for entry, outcome in zip(entries, known, strict=True) if outcome is None]
        fresh = iter(self._compile(stale))
        outcomes = [outcome or next(fresh) for outcome in known]
        for outcome in outcomes:
            if outcome.error is None:
                self._latest[_slot(outcome.entry)] = (describe_entry(outcome.entry), outcome)
                if cache is not None and not outcome.cached:
                    cache.store(outcome)
        _refuse_to_overwrite_sources(outcomes)
        return outcomes

    def _recall(self, entry: Entry) -> Outcome | None:
        latest = self._latest.get(_slot(entry))
        if latest is None or latest[0] != describe_entry(entry):
            return None
        before = latest[1]
        if not is_still_true(before.trail):
            return None
        outcome = Outcome(entry)
        outcome.css, outcome.source_map = before.css, before.source_map
        outcome.warnings, outcome.trail = list(before.warnings), before.trail
        outcome.cached = True
        return outcome

    def _compile(self, entries: list[Entry]) -> list[Outcome]:
        if not entries:
            return []
        from pysass_core.loading.loader import SheetCache

        # Once stylesheets are parsed here, a worker that has to start from nothing is no help.
        is_cold = self._sheets is None
        sheets = self._sheets = self._sheets or SheetCache()
        if self._workers and is_cold and len(entries) > 1:
            from pysass_core.project.building.workers import compile_with_workers

            return compile_with_workers(entries, sheets)
        return [compile_entry(entry, sheets) for entry in entries]


def _slot(entry: Entry) -> tuple[str, str]:
    return str(entry.source), str(entry.output)


def _refuse_to_overwrite_sources(outcomes: list[Outcome]) -> None:
    readers = {
        os.path.normcase(os.path.realpath(path)): outcome.entry.source
        for outcome in outcomes
        for path in outcome.trail.stylesheets
        if path.endswith(".css")
    }
    for outcome in outcomes:
        output = outcome.entry.output
        if readers and outcome.error is None and output.is_absolute():
            reader = readers.get(os.path.normcase(os.path.realpath(output)))
            if reader is not None:
                outcome.error = SassError(
                    f"{shown(output)} is the output of {shown(outcome.entry.source)}, and also a "
                    f"source that {shown(reader)} loads. Rename one, or load the Sass file instead."
                )
