"""Shares a heavy build among the processor's cores.

Workers are forks or plain subprocesses: `multiprocessing` would run the host's main module again,
which in pip's build backend or a setup.py starts a second build. They share a temporary folder, in
which whoever first creates an entry's claim file compiles it. So this process works too, and no
thread has to serve pipes while compiled code holds the interpreter's lock.
"""

from __future__ import annotations

import json
import os
import shutil
import sys
import tempfile
import threading
import time
from importlib import import_module
from pathlib import Path

from pysass_core.project.building.entries import Entry
from pysass_core.project.building.outcome import Outcome, compile_entry
from pysass_core.project.building.record import describe_entry, digest, from_record
from pysass_core.project.building.weight import looks_heavy
from pysass_core.project.building.worker import claim, start_worker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.loading.loader import SheetCache
    from pysass_core.project.building.worker import Worker

# Workers start at once if two of the first entries look heavy. Otherwise they start when the build
# has used some processor time, and at that pace the entries that wait would take long.
_ENTRIES_WEIGHED: Final = 4
_SECONDS_BEFORE_WORKERS: Final = 0.08
_SECONDS_WORTH_WORKERS: Final = 0.4
_POLL_SECONDS: Final = 0.01
_MOST_WORKERS: Final = 7  # each holds a whole framework in memory


def compile_with_workers(entries: list[Entry], sheets: SheetCache) -> list[Outcome]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if (cores or 1) < 2 or not sys.executable or hasattr(sys, "frozen"):
        return [compile_entry(entry, sheets) for entry in entries]
    crew = _Crew(entries, min((cores or 1) - 1, _MOST_WORKERS))
    try:
        heavy = filter(looks_heavy, entries[:_ENTRIES_WEIGHED])
        if next(heavy, None) and next(heavy, None):
            crew.hire()
        else:
            crew.start_clock()
        own = [
            compile_entry(entry, sheets) if crew.claim(index) else None
            for index, entry in enumerate(entries)
        ]
        read = {data for outcome in own if outcome for data in outcome.trail.read.values()}
        contents = {digest(data): data for data in read} if None in own else {}
        # An entry that failed in a worker, for whatever reason, gets its error from a run here.
        return [
            outcome or crew.collect(index, contents) or compile_entry(entries[index], sheets)
            for index, outcome in enumerate(own)
        ]
    finally:
        crew.dismiss()


class _Crew:
    def __init__(self, entries: list[Entry], size: int) -> None:
        self._entries = entries
        self._size = size
        self._start = 0.0
        self._lock = threading.Lock()
        self._settled = threading.Event()  # workers were started, or never will be
        self._reached = 1  # how many entries this process has come to; the first is its own
        self._folder: Path | None = None
        self._workers: list[Worker] = []

    def start_clock(self) -> None:
        import_module("pysass_core.compiler")  # the time that this takes says nothing of the work
        self._start = time.process_time()
        threading.Thread(target=self._watch, daemon=True).start()

    def hire(self) -> None:
        self._settled.set()
        jobs = [[index, describe_entry(entry)] for index, entry in enumerate(self._entries)]
        jobs = jobs[self._reached :]
        try:
            folder = self._folder = Path(tempfile.mkdtemp(prefix="pysass-"))
            (folder / "jobs.json").write_text(json.dumps(jobs), encoding="ascii")
            for _ in range(min(self._size, len(jobs))):
                self._workers.append(start_worker(folder))
        except OSError:  # no temporary folder or no new process: the build only takes longer
            pass

    def claim(self, index: int) -> bool:
        with self._lock:
            self._reached = index + 1
            if self._folder is not None:
                return claim(self._folder, index)
            self._hire_if_slow()
            return True

    def collect(self, index: int, contents: dict[str, bytes]) -> Outcome | None:
        assert self._folder is not None
        path = self._folder / f"{index}.result"
        while not path.exists() and any(worker.poll() is None for worker in self._workers):
            time.sleep(_POLL_SECONDS / 2)
        return from_record(str(path), self._entries[index], "", contents)

    def dismiss(self) -> None:
        with self._lock:
            self._settled.set()
            for worker in self._workers:
                worker.kill()
                worker.wait()
            if self._folder is not None:
                shutil.rmtree(self._folder, ignore_errors=True)

    def _watch(self) -> None:
        while not self._settled.wait(_POLL_SECONDS):
            with self._lock:
                self._hire_if_slow()

    def _hire_if_slow(self) -> None:
        spent = time.process_time() - self._start
        ahead = spent / self._reached * (len(self._entries) - self._reached)
        is_slow = spent >= _SECONDS_BEFORE_WORKERS and ahead >= _SECONDS_WORTH_WORKERS
        if is_slow and not self._settled.is_set():
            self.hire()
