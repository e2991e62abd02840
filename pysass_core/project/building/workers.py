"""Shares a heavy build among the processor's cores.

Workers are forks or plain subprocesses: `multiprocessing` would run the host's main module again,
which in pip's build backend or a setup.py starts a second build. They share a temporary folder, in
which whoever first creates an entry's claim file compiles it. So this process works too, and no
thread has to serve pipes. A split that is fixed in advance would be simpler, but entries differ
widely: for Bulma's, it would take about 1.4 times as long.

A worker lives until its parent ends it or its lifeline closes: a pipe that only the parent holds
open. Other signals do not reach it, so it is there to clear up however the parent is killed.
"""

from __future__ import annotations

import contextlib
import gc
import json
import os
import shutil
import sys
import tempfile
import threading
import time
from importlib import import_module
from pathlib import Path

from pysass_core.loading.loader import SheetCache
from pysass_core.process.stack import own_process
from pysass_core.project.building.cache import digest, from_record, to_record
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.building.loads import scan_loads
from pysass_core.project.building.outcome import BuildOutcome, compile_entry
from pysass_core.project.building.signals import SignalsHeld

TYPE_CHECKING = False
if TYPE_CHECKING:
    from subprocess import Popen
    from typing import Final


# A kilobyte that an entry loads costs about a millisecond, so this much is worth a worker's start.
_HEAVY_BYTES: Final = 150_000
_ENTRIES_WEIGHED: Final = 8
_POLL_SECONDS: Final = 0.005
_MOST_WORKERS: Final = 7  # each holds a whole framework in memory
_PROGRAM: Final = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from pysass_core.project.building.workers import main; main(sys.argv[1])"
)


def compile_with_workers(entries: list[BuildEntry], sheets: SheetCache) -> list[BuildOutcome]:
    """The outcomes of all the entries, or of none if workers would be no help."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    spare = min((cores or 1) - 1, _MOST_WORKERS)
    if not spare or not sys.executable or hasattr(sys, "frozen") or not is_heavy(entries, sheets):
        return []
    import_module("pysass_core.compiler")  # for forks to inherit
    pool = _Pool()
    try:
        # The first entry is this process's own.
        jobs = {at: entry for at, entry in enumerate(entries) if at and entry.is_plain_data()}
        pool.start(jobs, min(spare, len(jobs)), sheets)
        own = [
            compile_entry(entry, sheets) if pool.claim(index) else None
            for index, entry in enumerate(entries)
        ]
        read = {data for outcome in own if outcome for data in outcome.dependencies.read.values()}
        contents = {digest(data): data for data in read} if None in own else {}
        # An entry that failed in a worker, for whatever reason, gets its error from a run here.
        return [
            outcome or pool.collect(index, entry, contents) or compile_entry(entry, sheets)
            for index, (entry, outcome) in enumerate(zip(entries, own, strict=True))
        ]
    finally:
        pool.close()


def is_heavy(entries: list[BuildEntry], sheets: SheetCache) -> bool:
    """Whether the entries besides the largest load as much as a whole framework, by a sample."""
    sample = entries[:: -(-len(entries) // _ENTRIES_WEIGHED)]
    sizes: list[int] = []
    for entry in sample:
        sizes.append(sum(map(len, scan_loads(entry, sheets, _HEAVY_BYTES).values())))
        if (sum(sizes) - max(sizes)) * len(entries) >= _HEAVY_BYTES * len(sample):
            return True
    return False


class _Pool:
    """The workers of one build, and the folder that they share."""

    def __init__(self) -> None:
        self._folder: Path | None = None
        self._lifeline: tuple[int, ...] = ()
        self._workers: list[_Fork | Popen[bytes]] = []

    def start(self, jobs: dict[int, BuildEntry], count: int, sheets: SheetCache) -> None:
        # With no temporary folder or no new process, the build only takes longer.
        with contextlib.suppress(OSError), SignalsHeld():
            folder = Path(tempfile.gettempdir(), f"pysass-{os.urandom(8).hex()}")
            lifeline = self._lifeline = os.pipe()
            # Workers come first, so that the folder is never without someone to remove it.
            with contextlib.suppress(OSError):
                for _ in range(count):
                    self._workers.append(_start_worker(folder, lifeline, sheets))
            if self._workers:
                folder.mkdir(0o700)
                self._folder = folder
                fields = [[index, vars(entry)] for index, entry in jobs.items()]
                _publish(folder / "jobs.json", json.dumps(fields))

    def claim(self, index: int) -> bool:
        return self._folder is None or _claim(self._folder, index)

    def collect(
        self, index: int, entry: BuildEntry, contents: dict[str, bytes]
    ) -> BuildOutcome | None:
        assert self._folder is not None
        path = self._folder / f"{index}.result"
        # No worker ends by itself, so one that has ended may have taken this entry with it.
        while not path.exists() and all(worker.poll() is None for worker in self._workers):
            time.sleep(_POLL_SECONDS)
        return from_record(str(path), entry, "", contents)

    def close(self) -> None:
        with SignalsHeld():
            for worker in self._workers:
                worker.kill()
                worker.wait()
            if self._folder is not None:
                shutil.rmtree(self._folder, ignore_errors=True)
            for descriptor in self._lifeline:
                os.close(descriptor)


class _Fork:
    """A copy of this process, which has the compiler loaded already. It acts like a `Popen`."""

    def __init__(self, folder: Path, lifeline: tuple[int, int], sheets: SheetCache) -> None:
        self._has_ended = False
        self._pid = os.fork()
        if self._pid == 0:
            try:
                os.close(lifeline[1])
                _work(folder, lifeline[0], sheets)
            finally:
                os._exit(0)

    def poll(self) -> int | None:
        return self._reap(os.WNOHANG)

    def wait(self) -> None:
        self._reap(0)

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self._pid, 9)

    def _reap(self, options: int) -> int | None:
        try:
            self._has_ended = self._has_ended or os.waitpid(self._pid, options)[0] != 0
        except ChildProcessError:  # the host reaps its children itself
            self._has_ended = True
        return 0 if self._has_ended else None


def _start_worker(
    folder: Path, lifeline: tuple[int, int], sheets: SheetCache
) -> _Fork | Popen[bytes]:
    """`lifeline` is as `os.pipe` gives it. The folder may be made later."""
    # Forking is safe only with no other thread, even one that Python does not know of.
    tasks = "/proc/self/task"
    if sys.platform == "linux" and os.path.isdir(tasks) and len(os.listdir(tasks)) == 1:
        return _Fork(folder, lifeline, sheets)
    from subprocess import DEVNULL, Popen

    command = [sys.executable, "-c", _PROGRAM, str(folder), *map(str, sys.path)]
    return Popen(command, stdin=lifeline[0], stdout=DEVNULL, stderr=DEVNULL)


def _claim(folder: Path, index: int) -> bool:
    try:
        (folder / f"{index}.claim").touch(exist_ok=False)
    except FileExistsError:
        return False
    except OSError:  # at worst, an entry is compiled twice
        pass
    return True


def main(folder: str) -> None:
    """What a worker runs if it is no fork."""
    # On Windows, loading a DLL would wait for the thread that reads standard input.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    _work(Path(folder), lifeline, SheetCache())


def _work(folder: Path, lifeline: int, sheets: SheetCache) -> None:
    ending = threading.Thread(target=_end_with_parent, args=(folder, lifeline), daemon=True)
    ending.start()
    own_process()
    import_module("pysass_core.compiler")  # before any claim, which the parent would wait for
    gc.disable()  # it would walk the parsed stylesheets after each entry, to free next to nothing
    while not (folder / "jobs.json").exists():
        time.sleep(0.002)
    for index, fields in json.loads((folder / "jobs.json").read_bytes()):
        if _claim(folder, index):
            outcome = compile_entry(_entry_of(fields), sheets)
            _publish(folder / f"{index}.result", "" if outcome.error else to_record(outcome, ""))
    ending.join()


def _entry_of(fields: dict[str, object]) -> BuildEntry:
    """With every field, so that none that is added to `BuildEntry` can be forgotten here."""
    entry = BuildEntry("", "", {})
    vars(entry).update(fields)
    entry.overlays = [(at, layer) for at, layer in entry.overlays]  # JSON has no pairs
    entry.published_roots = [(at, bound) for at, bound in entry.published_roots]
    return entry


def _publish(path: Path, text: str) -> None:
    temporary = path.with_suffix(".tmp")
    temporary.write_bytes(text.encode("ascii"))
    temporary.replace(path)


def _end_with_parent(folder: Path, lifeline: int) -> None:
    """A stylesheet may loop for ever, and a parent that is killed cannot stop its workers."""
    try:
        os.read(lifeline, 1)
        for _ in range(3):  # a worker may be adding a file just now
            shutil.rmtree(folder, ignore_errors=True)
    finally:
        os._exit(1)
