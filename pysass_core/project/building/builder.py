"""Compiles the entries of a build, doing no work that was done before."""

from __future__ import annotations

from _thread import RLock

from pysass_core.loading.dependencies import Dependencies, read_bytes
from pysass_core.project.building.outcome import BuildOutcome, compile_entry
from pysass_core.source.errors import Diagnostic, SassError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping, Sequence

    from pysass_core.loading.loader import SheetCache
    from pysass_core.project.building.cache import Cache
    from pysass_core.project.building.entries import BuildEntry
    from pysass_core.project.config.table import Config
    from pysass_core.resuming import KeptCompilations

    Listener = Callable[[Diagnostic], object]


class ProjectBuilder:
    """A compiler of whole builds.

    Keeps parsed stylesheets and the latest results, for the next build of a watcher or server.

    Threads may share one: an unchanged entry takes no lock, and a changed one is compiled once for
    all who ask. Without `workers`, everything is compiled in this process.

    An entry that comes a second time is being edited, so from then on its compilations are kept
    to resume from. With `expects_edits`, its first one is too.
    """

    def __init__(self, workers: bool = True) -> None:
        self._may_start_workers = workers
        self.expects_edits = False
        self._sheets: SheetCache | None = None
        self._kept: KeptCompilations | None = None
        # By source and output: the entry's key, and its last good outcome.
        self._latest: dict[tuple[str, str], tuple[str, BuildOutcome]] = {}
        # Likewise its last error, which serves only those who were waiting for that compilation.
        self._failed: dict[tuple[str, str], tuple[str, BuildOutcome]] = {}
        self._locks: dict[tuple[str, str], RLock] = {}
        self._warned: set[str] = set()

    @property
    def sheets(self) -> SheetCache:
        if self._sheets is None:
            from pysass_core.loading.loader import SheetCache

            self._sheets = SheetCache(is_bounded=True)
        return self._sheets

    def compile(
        self,
        config: Config | None,
        entries: Sequence[BuildEntry],
        *,
        on_warning: Listener = lambda warning: None,
        uses_cache: bool = True,
        stop_on_error: bool = False,
        others: Mapping[str, Iterable[str]] | None = None,
    ) -> list[BuildOutcome]:
        """An outcome for each entry, in order. With no `config` there is no cache on disk.

        `on_warning` hears each warning as early as that order allows. `others` has the source and
        the loaded files of each entry that is in the build but not in this call.
        """
        for entry in entries:
            entry.project_folder = str(config.root) if config else ""
            if entry.options.get("bundle"):
                from pysass_core.project.building.bundles import set_published_roots

                set_published_roots(entry, config)
        ready = {entry: known for entry in entries if (known := self._recall(entry))}
        has_work = len(ready) < len(entries)
        cache = _cache_of(config) if has_work and uses_cache else None
        for entry in entries:
            if cache and entry not in ready and (known := cache.load(entry)):
                if known.is_confirmed_for(entry) and _has_same_packages(known):
                    ready[entry] = self._keep(known, None)
        ready |= _fetch_packages([entry for entry in entries if entry not in ready])
        if not stop_on_error:
            stale = [entry for entry in entries if entry not in ready]
            ready |= {
                each.entry: self._keep(each, cache) for each in self._compile_in_parallel(stale)
            }
        outcomes: list[BuildOutcome] = []
        for entry in entries:
            if entry in ready:
                outcome = _replay_warnings(ready[entry], on_warning)
            else:
                outcome = self._compile_here(entry, cache, on_warning)
            for warning in outcome.config_warnings:
                self._warn_once(outcome, warning, on_warning)
            outcomes.append(outcome)
            if stop_on_error and outcome.error is not None:
                break
        _guard(outcomes, entries, others or {})
        if config is not None and has_work:
            from pysass_core.project.building.config_warnings import find_config_warnings

            for outcome, warning in find_config_warnings(config, outcomes, is_whole=not others):
                if not outcome.entry.options.get("quiet"):
                    self._warn_once(outcome, warning, on_warning)
        return outcomes

    def _recall(self, entry: BuildEntry) -> BuildOutcome | None:
        known = _reuse(self._latest.get(_slot(entry)), entry)
        return known if known and known.is_confirmed_for(entry) else None

    def _keep(self, outcome: BuildOutcome, cache: Cache | None) -> BuildOutcome:
        entry = outcome.entry
        kept = self._latest if outcome.error is None else self._failed
        kept[_slot(entry)] = (entry.key(), outcome.reused_for(entry))
        if outcome.error is None and cache is not None:
            cache.store(outcome)
        return outcome

    def _compile_in_parallel(self, entries: list[BuildEntry]) -> list[BuildOutcome]:
        """The outcomes of all the entries, or of none if workers would be no help."""
        if not self._may_start_workers or len(entries) < 2:
            return []
        from pysass_core.project.building.workers import compile_with_workers

        self._may_start_workers = False  # from now on, this process has the stylesheets parsed
        return compile_with_workers(entries, self.sheets)

    def _compile_here(
        self, entry: BuildEntry, cache: Cache | None, on_warning: Listener
    ) -> BuildOutcome:
        self._may_start_workers = False
        slot = _slot(entry)
        failed = self._failed.get(slot)
        with self._locks.setdefault(slot, RLock()):
            known = self._recall(entry)  # another thread may have been first
            if known is None and self._failed.get(slot) is not failed:
                known = _reuse(self._failed[slot], entry)
            if known is not None:
                return _replay_warnings(known, on_warning)
            kept = self._kept_for(slot)
            return self._keep(compile_entry(entry, self.sheets, on_warning, kept), cache)

    def _kept_for(self, slot: tuple[str, str]) -> KeptCompilations | None:
        if not (self.expects_edits or slot in self._latest or slot in self._failed):
            return None
        if self._kept is None:
            from pysass_core.resuming import KeptCompilations

            self._kept = KeptCompilations()
        return self._kept

    def _warn_once(self, outcome: BuildOutcome, warning: str, on_warning: Listener) -> None:
        """A warning is made once, however many entries it fits."""
        if warning not in self._warned:
            self._warned.add(warning)
            outcome.warnings.append(Diagnostic("warning", warning, None))
            on_warning(outcome.warnings[-1])


def _slot(entry: BuildEntry) -> tuple[str, str]:
    return entry.source_name, entry.output_name


def _reuse(kept: tuple[str, BuildOutcome] | None, entry: BuildEntry) -> BuildOutcome | None:
    if kept is None or kept[0] != entry.key() or not kept[1].is_current():
        return None
    return kept[1].reused_for(entry)


def _cache_of(config: Config | None) -> Cache | None:
    if config is None or config.cache_dir is None:
        return None
    from pysass_core.project.building.cache import Cache

    return Cache(config.cache_dir)


def _has_same_packages(outcome: BuildOutcome) -> bool:
    """Whether npm's settings, which may name another registry now, lead to the same folders."""
    if not outcome.dependencies.fetched:
        return True
    from pysass_core.project.npm.fetching import fetch_one

    options, fetched = outcome.entry.options, outcome.dependencies.fetched
    try:
        return all(fetch_one(name, options, Dependencies()) == fetched[name] for name in fetched)
    except SassError:
        return False


def _fetch_packages(entries: list[BuildEntry]) -> dict[BuildEntry, BuildOutcome]:
    """Fetches what the entries lack, before any worker starts. Gives the outcomes that failed."""
    needy = [entry for entry in entries if entry.options.get("npm")]
    if not needy:
        return {}
    from contextlib import suppress

    from pysass_core.project.npm.fetching import Fetcher

    fetcher = Fetcher()
    failed: dict[BuildEntry, BuildOutcome] = {}
    for entry in needy:
        outcome = BuildOutcome(entry)
        try:
            fetcher.packages_for(entry.options, outcome.dependencies)
        except SassError as error:
            outcome.error = error
            failed[entry] = outcome
            with suppress(OSError):  # so that a watcher tries again when the entry is edited
                outcome.dependencies.read[entry.source_name] = read_bytes(entry.source_name)
    return failed


def _replay_warnings(outcome: BuildOutcome, on_warning: Listener) -> BuildOutcome:
    for warning in outcome.warnings:
        on_warning(warning)
    return outcome


def _guard(
    outcomes: list[BuildOutcome], entries: Sequence[BuildEntry], others: Mapping[str, Iterable[str]]
) -> None:
    if any(entry.output_name for entry in entries):
        from pysass_core.project.building.guard import protect_sources

        loads = {entry.source_name: [*others.get(entry.source_name, ())] for entry in entries}
        for outcome in outcomes:
            loads[outcome.entry.source_name] += outcome.dependencies.read
        protect_sources(outcomes, {**others, **loads})
