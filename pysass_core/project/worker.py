"""A worker's side of a shared build (see `workers.py`). The build waits for all that it imports."""

from __future__ import annotations

import gc
import json
import os
import threading
import time
from importlib import import_module
from pathlib import Path

from pysass_core.loading.loader import SheetCache
from pysass_core.project.entries import Entry
from pysass_core.project.outcome import compile_entry
from pysass_core.project.record import to_record
from pysass_core.project.settings import Settings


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
