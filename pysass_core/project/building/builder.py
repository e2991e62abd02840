"""Compiles the entries of a build, doing no work that was done before."""

from __future__ import annotations

from _thread import RLock

from pysass_core.loading.dependencies import read_bytes
from pysass_core.project.building.outcome import Outcome, compile_entry
from pysass_core.source.errors import Diagnostic, SassError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping, Sequence

    from pysass_core.loading.loader import SheetCache
    from pysass_core.project.building.caching.cache import Cache
    from pysass_core.project.building.entries import Entry
    from pysass_core.project.config.table import Config

    Listener = Callable[[Diagnostic], object]


class ProjectBuilder:
    """Keeps parsed stylesheets and the latest results, for the next build of a watcher or server.

    Threads may share one: an unchanged entry takes no lock, and a changed one is compiled once
    for all who ask. Without `workers`, everything is compiled in this process.
    """

    def __init__(self, workers: bool = True) -> None:
        self._may_start_workers = workers
        self._sheets: SheetCache | None = None
        # By source and output: the entry's key, and its last good outcome.
        self._latest: dict[tuple[str, str], tuple[str, Outcome]] = {}
        # Likewise its last error, which serves only those who were waiting for that compilation.
        self._failed: dict[tuple[str, str], tuple[str, Outcome]] = {}
        self._locks: dict[tuple[str, str], RLock] = {}
        self._remarked: set[str] = set()

    @property
    def sheets(self) -> SheetCache:
        if self._sheets is None:
            from pysass_core.loading.loader import SheetCache

            self._sheets = SheetCache()
        return self._sheets

    def compile(
        self,
        config: Config | None,
        entries: Sequence[Entry],
        *,
        on_warning: Listener = lambda warning: None,
        stop_on_error: bool = False,
        others: Mapping[str, Iterable[str]] | None = None,
    ) -> list[Outcome]:
        """An outcome for each entry, in order. With no `config` there is no cache on disk.

        `on_warning` hears each warning as early as that order allows. `others` has the source and
        the loaded files of each entry that is in the build but not in this call.
        """
        for entry in entries:
            if entry.options.get("bundle"):
                from pysass_core.project.building.bundles import place

                place(entry, config)
        ready = {entry: known for entry in entries if (known := self._recall(entry))}
        has_news = len(ready) < len(entries)
        cache = _cache_of(config) if has_news else None
        for entry in entries:
            if cache and entry not in ready and (known := cache.load(entry)):
                if known.is_confirmed_for(entry):
                    ready[entry] = self._keep(known, None)
        ready |= _fetch_packages([entry for entry in entries if entry not in ready])
        if not stop_on_error:
            stale = [entry for entry in entries if entry not in ready]
            ready |= {each.entry: self._keep(each, cache) for each in self._share_out(stale)}
        outcomes: list[Outcome] = []
        for entry in entries:
            if entry in ready:
                outcome = _retell(ready[entry], on_warning)
            else:
                outcome = self._compile_here(entry, cache, on_warning)
            for remark in outcome.remarks:
                self._remark(outcome, remark, on_warning)
            outcomes.append(outcome)
            if stop_on_error and outcome.error is not None:
                break
        _guard(outcomes, entries, others or {})
        if config is not None and has_news:
            from pysass_core.project.building.slips import find_slips

            for outcome, remark in find_slips(config, outcomes, is_whole=not others):
                if not outcome.entry.options.get("quiet"):
                    self._remark(outcome, remark, on_warning)
        return outcomes

    def _recall(self, entry: Entry) -> Outcome | None:
        known = _reuse(self._latest.get(_slot(entry)), entry)
        return known if known and known.is_confirmed_for(entry) else None

    def _keep(self, outcome: Outcome, cache: Cache | None) -> Outcome:
        entry = outcome.entry
        kept = self._latest if outcome.error is None else self._failed
        kept[_slot(entry)] = (entry.key(), outcome.reused_for(entry))
        if outcome.error is None and cache is not None:
            cache.store(outcome)
        return outcome

    def _share_out(self, entries: list[Entry]) -> list[Outcome]:
        """The outcomes of all the entries, or of none if workers would be no help."""
        if not self._may_start_workers or len(entries) < 2:
            return []
        from pysass_core.project.building.workers import compile_with_workers

        self._may_start_workers = False  # from now on, this process has the stylesheets parsed
        return compile_with_workers(entries, self.sheets)

    def _compile_here(self, entry: Entry, cache: Cache | None, on_warning: Listener) -> Outcome:
        self._may_start_workers = False
        slot = _slot(entry)
        failed = self._failed.get(slot)
        with self._locks.setdefault(slot, RLock()):
            known = self._recall(entry)  # another thread may have been first
            if known is None and self._failed.get(slot) is not failed:
                known = _reuse(self._failed[slot], entry)
            if known is not None:
                return _retell(known, on_warning)
            return self._keep(compile_entry(entry, self.sheets, on_warning), cache)

    def _remark(self, outcome: Outcome, remark: str, on_warning: Listener) -> None:
        """A remark is made once, however many entries it fits."""
        if remark not in self._remarked:
            self._remarked.add(remark)
            outcome.warnings.append(Diagnostic("warning", remark, None))
            on_warning(outcome.warnings[-1])


def _slot(entry: Entry) -> tuple[str, str]:
    return entry.source_name, entry.output_name


def _reuse(kept: tuple[str, Outcome] | None, entry: Entry) -> Outcome | None:
    if kept is None or kept[0] != entry.key() or not kept[1].is_current():
        return None
    return kept[1].reused_for(entry)


def _cache_of(config: Config | None) -> Cache | None:
    if config is None or config.cache_dir is None:
        return None
    from pysass_core.project.building.caching.cache import Cache

    return Cache(config.cache_dir)


def _fetch_packages(entries: list[Entry]) -> dict[Entry, Outcome]:
    """Fetches what the entries lack, before any worker starts. Gives the outcomes that failed."""
    needy = [entry for entry in entries if entry.options.get("npm")]
    if not needy:
        return {}
    from contextlib import suppress

    from pysass_core.project.npm.fetching import Fetcher

    fetcher = Fetcher()
    failed: dict[Entry, Outcome] = {}
    for entry in needy:
        outcome = Outcome(entry)
        try:
            fetcher.packages_for(entry.options, outcome.dependencies)
        except SassError as error:
            outcome.error = error
            failed[entry] = outcome
            with suppress(OSError):  # so that a watcher tries again when the entry is edited
                outcome.dependencies.read[entry.source_name] = read_bytes(entry.source_name)
    return failed


def _retell(outcome: Outcome, on_warning: Listener) -> Outcome:
    for warning in outcome.warnings:
        on_warning(warning)
    return outcome


def _guard(
    outcomes: list[Outcome], entries: Sequence[Entry], others: Mapping[str, Iterable[str]]
) -> None:
    if any(entry.output_name for entry in entries):
        from pysass_core.project.building.guard import protect_sources

        loads = {entry.source_name: [*others.get(entry.source_name, ())] for entry in entries}
        for outcome in outcomes:
            loads[outcome.entry.source_name] += outcome.dependencies.read
        protect_sources(outcomes, {**others, **loads})
