"""Whether anyone else would notice a change to the settings of the process."""

from __future__ import annotations

import os
import sys

# A process id for each running thread of our own. Those copied into a forked child do not count.
_own_threads: list[int] = []


class OwnThread:
    """Entered by a thread that runs only our code, and so does not mind how the process is set."""

    def __enter__(self) -> None:
        _own_threads.append(os.getpid())

    def __exit__(self, *failure: object) -> None:
        _own_threads.remove(os.getpid())


def is_alone() -> bool:
    """Whether the process has one thread, besides our own."""
    try:  # Linux also knows the threads that are not running Python just now
        threads = len(os.listdir("/proc/self/task"))
    except OSError:
        threads = len(sys._current_frames())
    return threads - _own_threads.count(os.getpid()) == 1
