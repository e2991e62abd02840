"""Whether anyone else would notice a change to the settings of the process."""

from __future__ import annotations

import _thread
import os
import sys

# The system's ids of our own running threads, as Linux names them in /proc.
_own_threads: set[str] = set()


class OwnThread:
    """Entered by a thread that runs only our code, and so does not mind how the process is set."""

    def __enter__(self) -> None:
        self._id = str(getattr(_thread, "get_native_id", _thread.get_ident)())
        _own_threads.add(self._id)

    def __exit__(self, *failure: object) -> None:
        _own_threads.discard(self._id)


def is_alone() -> bool:
    """Whether this is the main thread, and any others are our own."""
    if _thread._count() > len(_own_threads):
        return False
    # That count leaves out the threads that an embedding server, such as uWSGI, has started.
    try:
        return set(os.listdir("/proc/self/task")) - _own_threads == {str(os.getpid())}
    except OSError:
        threading = sys.modules.get("threading")
        return threading is None or threading.main_thread().ident == _thread.get_ident()
