"""A temporary folder for a build tool, which a kill does not leave behind."""

from __future__ import annotations

import os
import shutil
import signal
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path

from pysass_core.project.building.signals import REQUESTS_TO_END, SignalsHeld

# Each folder, and the process that made it: a fork inherits this, and must remove nothing.
_owners: dict[Path, int] = {}


class ScratchFolder:
    """A new folder at `path`. It lasts until `remove()`, or the end of this object or process.

    Meanwhile it handles those signals that would end the process with no one handling them. That
    suits a build tool. A server may have handlers that Python does not know of.
    """

    def __init__(self) -> None:
        with SignalsHeld():
            self.path = Path(tempfile.mkdtemp(prefix="pysass-"))
            _owners[self.path] = os.getpid()
            self._finalizer = weakref.finalize(self, _remove, self.path)
            _exchange_handlers(signal.SIG_DFL, _remove_all_and_die)

    def remove(self) -> None:
        self._finalizer()


def _remove(path: Path) -> None:
    with SignalsHeld():
        if _owners.pop(path, None) == os.getpid():
            shutil.rmtree(path, ignore_errors=True)
        if not _owners:
            _exchange_handlers(_remove_all_and_die, signal.SIG_DFL)


def _remove_all_and_die(number: int, frame: object) -> None:
    for path in list(_owners):
        _remove(path)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def _exchange_handlers(old: signal._HANDLER, new: signal._HANDLER) -> None:
    with suppress(ValueError):  # only the main thread may
        for number in REQUESTS_TO_END:
            if signal.getsignal(number) == old:
                signal.signal(number, new)
