"""Starts one worker of a shared build (see `workers.py`), and is what that worker runs.

A worker lives until its parent ends it or its lifeline closes: a pipe that only the parent holds
open. Other signals do not reach it, so it is there to clear up however the parent is killed.
"""

from __future__ import annotations

import gc
import json
import os
import shutil
import sys
import threading
import time
from importlib import import_module
from pathlib import Path

from pysass_core.loading.loader import SheetCache
from pysass_core.process.stack import own_process
from pysass_core.project.building.cache import to_record
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.building.outcome import compile_entry

TYPE_CHECKING = False
if TYPE_CHECKING:
    from subprocess import Popen

_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from pysass_core.project.building.worker import main; main(sys.argv[1])"
)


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


if TYPE_CHECKING:
    Worker = _Fork | Popen[bytes]


def start_worker(folder: Path, lifeline: tuple[int, int], sheets: SheetCache) -> Worker:
    """`lifeline` is as `os.pipe` gives it. The folder may be made later."""
    # Forking is safe only with no other thread, even one that Python does not know of.
    tasks = "/proc/self/task"
    if sys.platform == "linux" and os.path.isdir(tasks) and len(os.listdir(tasks)) == 1:
        return _Fork(folder, lifeline, sheets)
    from subprocess import DEVNULL, Popen

    command = [sys.executable, "-c", _PROGRAM, str(folder), *map(str, sys.path)]
    return Popen(command, stdin=lifeline[0], stdout=DEVNULL, stderr=DEVNULL)


def claim(folder: Path, index: int) -> bool:
    try:
        (folder / f"{index}.claim").touch(exist_ok=False)
    except FileExistsError:
        return False
    except OSError:  # at worst, an entry is compiled twice
        pass
    return True


def write_jobs(folder: Path, entries: dict[int, BuildEntry]) -> None:
    jobs = [[index, vars(entry)] for index, entry in entries.items()]
    _publish(folder / "jobs.json", json.dumps(jobs))


def main(folder: str) -> None:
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
        if claim(folder, index):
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
    draft = path.with_suffix(".draft")
    draft.write_bytes(text.encode("ascii"))
    draft.replace(path)


def _end_with_parent(folder: Path, lifeline: int) -> None:
    """A stylesheet may loop for ever, and a parent that is killed cannot stop its workers."""
    try:
        os.read(lifeline, 1)
        for _ in range(3):  # a worker may be adding a file just now
            shutil.rmtree(folder, ignore_errors=True)
    finally:
        os._exit(1)
