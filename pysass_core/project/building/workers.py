"""Shares a heavy build among the processor's cores.

Workers are forks or plain subprocesses: `multiprocessing` would run the host's main module again,
which in pip's build backend or a setup.py starts a second build. They share a temporary folder, in
which whoever first creates an entry's claim file compiles it. So this process works too, and no
thread has to serve pipes while compiled code holds the interpreter's lock.
"""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
import tempfile
import threading
import time
from importlib import import_module
from pathlib import Path

from pysass_core.project.building.cache import digest, from_record
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.building.loads import scan_loads
from pysass_core.project.building.outcome import BuildOutcome, compile_entry
from pysass_core.project.building.signals import SignalsHeld
from pysass_core.project.building.worker import claim, start_worker, write_jobs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.loading.loader import SheetCache
    from pysass_core.project.building.worker import Worker

# Workers start at once if two of the first entries look heavy. Otherwise they start when the build
# has used some processor time, and at that pace the entries that wait would take long.
_ENTRIES_WEIGHED: Final = 4
_HEAVY_BYTES: Final = 150_000
_SECONDS_BEFORE_WORKERS: Final = 0.08
_SECONDS_WORTH_WORKERS: Final = 0.4
_POLL_SECONDS: Final = 0.01
_MOST_WORKERS: Final = 7  # each holds a whole framework in memory


def compile_with_workers(entries: list[BuildEntry], sheets: SheetCache) -> list[BuildOutcome]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if (cores or 1) < 2 or not sys.executable or hasattr(sys, "frozen"):
        return [compile_entry(entry, sheets) for entry in entries]
    import_module("pysass_core.compiler")  # for forks to inherit, and before any clock starts
    pool = _Pool(entries, sheets, min((cores or 1) - 1, _MOST_WORKERS))
    try:
        heavy = (entry for entry in entries[:_ENTRIES_WEIGHED] if looks_heavy(entry, sheets))
        if next(heavy, None) and next(heavy, None):
            pool.start_workers()
        else:
            pool.start_clock()
        own = [
            compile_entry(entry, sheets) if pool.claim(index) else None
            for index, entry in enumerate(entries)
        ]
        read = {data for outcome in own if outcome for data in outcome.dependencies.read.values()}
        contents = {digest(data): data for data in read} if None in own else {}
        # An entry that failed in a worker, for whatever reason, gets its error from a run here.
        return [
            outcome or pool.collect(index, contents) or compile_entry(entries[index], sheets)
            for index, outcome in enumerate(own)
        ]
    finally:
        pool.close()


def looks_heavy(entry: BuildEntry, sheets: SheetCache) -> bool:
    """Whether an entry loads as much as a whole framework."""
    files = scan_loads(entry, sheets, _HEAVY_BYTES)
    return sum(map(len, files.values())) >= _HEAVY_BYTES


class _Pool:
    def __init__(self, entries: list[BuildEntry], sheets: SheetCache, size: int) -> None:
        self._entries = entries
        self._sheets = sheets
        self._size = size
        self._start = 0.0
        self._lock = threading.Lock()
        self._settled = threading.Event()  # workers were started, or never will be
        self._reached = 1  # how many entries this process has come to; the first is its own
        self._folder: Path | None = None
        self._lifeline: tuple[int, ...] = ()
        self._workers: list[Worker] = []

    def start_clock(self) -> None:
        self._start = time.process_time()
        with contextlib.suppress(RuntimeError):  # with no thread, it is read between entries
            threading.Thread(target=self._watch_clock, daemon=True).start()

    def start_workers(self) -> None:
        self._settled.set()
        jobs = {
            index: entry
            for index, entry in enumerate(self._entries)
            if index >= self._reached and entry.is_plain_data()
        }
        # With no temporary folder or no new process, the build only takes longer.
        with contextlib.suppress(OSError), SignalsHeld():
            folder = Path(tempfile.gettempdir(), f"pysass-{os.urandom(8).hex()}")
            lifeline = self._lifeline = os.pipe()
            # Workers come first, so that the folder is never without someone to remove it.
            with contextlib.suppress(OSError):
                for _ in range(min(self._size, len(jobs))):
                    self._workers.append(start_worker(folder, lifeline, self._sheets))
            if self._workers:
                folder.mkdir(0o700)
                self._folder = folder
                write_jobs(folder, jobs)

    def claim(self, index: int) -> bool:
        with self._lock:
            self._reached = index + 1
            if self._folder is not None:
                return claim(self._folder, index)
            self._start_workers_if_slow()
            return True

    def collect(self, index: int, contents: dict[str, bytes]) -> BuildOutcome | None:
        assert self._folder is not None
        path = self._folder / f"{index}.result"
        # No worker ends by itself, so one that has ended may have taken this entry with it.
        while not path.exists() and all(worker.poll() is None for worker in self._workers):
            time.sleep(_POLL_SECONDS / 2)
        return from_record(str(path), self._entries[index], "", contents)

    def close(self) -> None:
        with SignalsHeld(), self._lock:
            self._settled.set()
            for worker in self._workers:
                worker.kill()
                worker.wait()
            if self._folder is not None:
                shutil.rmtree(self._folder, ignore_errors=True)
            for descriptor in self._lifeline:
                os.close(descriptor)

    def _watch_clock(self) -> None:
        with SignalsHeld():  # signals are for the main thread
            while not self._settled.wait(_POLL_SECONDS):
                with self._lock:
                    self._start_workers_if_slow()

    def _start_workers_if_slow(self) -> None:
        spent = time.process_time() - self._start
        ahead = spent / self._reached * (len(self._entries) - self._reached)
        is_slow = spent >= _SECONDS_BEFORE_WORKERS and ahead >= _SECONDS_WORTH_WORKERS
        if is_slow and not self._settled.is_set():
            self.start_workers()
