"""Starts one worker of a shared build (see `workers.py`), and is what that worker runs."""

from __future__ import annotations

import gc
import json
import os
import sys
import threading
import time
from importlib import import_module
from pathlib import Path

from pysass_core.loading.loader import SheetCache
from pysass_core.project.building.entries import Entry
from pysass_core.project.building.outcome import compile_entry
from pysass_core.project.building.record import to_record
from pysass_core.project.config.settings import Settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from subprocess import Popen

_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from pysass_core.project.building.worker import work; work(sys.argv[1])"
)


class _Fork:
    """A copy of this process, which has the compiler loaded already. It acts like a `Popen`."""

    def __init__(self, folder: Path) -> None:
        import_module("pysass_core.compiler")
        self._has_ended = False
        self._pid = os.fork()
        if self._pid == 0:
            try:
                work(str(folder))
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


def start_worker(folder: Path) -> Worker:
    # Forking is safe only with no other thread, even one that Python does not know of.
    tasks = "/proc/self/task"
    if sys.platform == "linux" and os.path.isdir(tasks) and len(os.listdir(tasks)) == 1:
        return _Fork(folder)
    from subprocess import DEVNULL, Popen

    command = [sys.executable, "-c", _PROGRAM, str(folder), *map(str, sys.path)]
    return Popen(command, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL)


def claim(folder: Path, index: int) -> bool:
    try:
        (folder / f"{index}.claim").touch(exist_ok=False)
    except FileExistsError:
        return False
    except OSError:  # at worst, an entry is compiled twice
        pass
    return True


def work(shared: str) -> None:
    """The whole life of a worker."""
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()
    import_module("pysass_core.compiler")  # before any claim, which the parent would wait for
    gc.disable()  # it would walk the parsed stylesheets after each entry, to free next to nothing
    folder = Path(shared)
    sheets = SheetCache()
    for index, description in json.loads((folder / "jobs.json").read_bytes()):
        if claim(folder, index):
            source, options, overlays = json.loads(description)
            pairs = [(original, overriding) for original, overriding in overlays]
            outcome = compile_entry(Entry(Path(source), Path(), Settings(options), pairs), sheets)
            record = to_record(outcome, "") if outcome.error is None else ""
            (folder / f"{index}.draft").write_bytes(record.encode("ascii"))
            (folder / f"{index}.draft").replace(folder / f"{index}.result")


def _end_with_parent(parent: int) -> None:
    """A stylesheet may loop for ever, and a parent that is killed cannot stop its workers."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
