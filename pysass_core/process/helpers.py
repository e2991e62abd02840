"""The helper threads of one compilation, and how work passes between them and their caller.

Only one of them runs at a time: whoever hands over a job waits for it. They share no lock with
anyone, so neither a fork nor a greenlet can find one held.
"""

from __future__ import annotations

import gc
import os

from pysass_core.process.solitude import OwnThread, is_alone
from pysass_core.process.threads import raise_own_recursion_limit, start_thread
from pysass_core.source.errors import SassError

try:
    from _queue import Empty, SimpleQueue  # gevent replaces the class in `queue`
except ImportError:  # PyPy
    from queue import Empty, SimpleQueue

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Final, TypeVar

    T = TypeVar("T")
    _Queue = SimpleQueue["_Job | None"]  # None ends a helper

# On Windows, an endless wait would not notice Ctrl-C.
_POLL_SECONDS: Final = 0.1
# How long an interrupted helper gets to reach a loop or a call, where it stops.
_SECONDS_TO_STOP: Final = 5.0


class _Job:
    """It goes back to its `sender` when it is done."""

    def __init__(self, work: Callable[[], Any], sender: _Queue) -> None:
        self._work = work
        self._sender = sender
        self._result: Any = None
        self._failures: list[BaseException] = []

    def run(self) -> None:
        try:
            self._result = self._work()
        except SassError as error:  # its traceback would keep every frame of a deep recursion
            self._failures.append(error.with_traceback(None))
        except BaseException as failure:
            self._failures.append(failure)
        self._sender.put(self)

    def result(self) -> Any:
        if self._failures:
            raise self._failures.pop()
        return self._result


class Helpers:
    """A helper that is done waits for the next job, so a loop of deep calls needs only one."""

    def __init__(self, frames: int) -> None:
        self._frames = frames
        self._pid = os.getpid()
        self._caller: _Queue = SimpleQueue()
        # The queue of each helper, in the order of the recursion. The first few are `_busy`.
        self._queues: list[_Queue] = []
        self._busy = 0
        self._ended: _Queue = SimpleQueue()
        self._is_closed = False

    def reserve(self) -> bool:
        """Has a helper ready for `run`, or says that none can be started."""
        index = len(self._queues)
        if self._busy == index:
            self._queues.append(SimpleQueue())
            if not start_thread(lambda: self._serve(index)):
                self._queues.pop()
                return False
        return True

    def run(self, work: Callable[[], T]) -> T:
        depth = self._busy
        sender: _Queue = SimpleQueue() if depth else self._caller
        job = _Job(work, sender)
        self._busy = depth + 1
        self._queues[depth].put(job)
        if depth:
            sender.get()
        else:
            self._attend(job)
        self._busy = depth
        result: T = job.result()
        return result

    def run_on_caller(self, work: Callable[[], T]) -> T:
        if not self._busy:
            return work()
        sender: _Queue = SimpleQueue()
        job = _Job(work, sender)
        self._caller.put(job)
        while _next_job(sender) is None:
            self.check_interrupt()
        result: T = job.result()
        return result

    def check_interrupt(self) -> None:
        if self._is_closed:
            raise KeyboardInterrupt

    def close(self) -> None:
        """Ends the helpers. Any that are busy were left so by a signal to the caller."""
        self._is_closed = True
        if self._queues and os.getpid() == self._pid:
            self._queues[0].put(None)
            _next_job(self._ended, _SECONDS_TO_STOP)

    def _serve(self, index: int) -> None:
        with OwnThread():
            raise_own_recursion_limit(self._frames)
            while (job := self._queues[index].get()) is not None:
                job.run()
        # Only now is it sure that this helper has no more jobs for the next.
        [*self._queues, self._ended][index + 1].put(None)

    def _attend(self, awaited: _Job) -> None:
        """The caller runs what the helpers send it, until its own job comes back."""
        while (job := self._wait_as_caller()) is not awaited:
            if job is not None:
                job.run()
            if os.getpid() != self._pid:
                raise SassError("A compilation cannot go on in a process that was forked from it.")

    def _wait_as_caller(self) -> _Job | None:
        """While a lone caller waits, nobody can see that the collector is paused."""
        if not gc.isenabled() or not is_alone():
            return _next_job(self._caller)
        try:
            gc.disable()
            # Each break in the pause would have it walk all that has been made since the last.
            while (job := _next_job(self._caller)) is None:
                if os.getpid() != self._pid or not is_alone():  # a signal's handler has run
                    break
            return job
        finally:
            gc.enable()


def _next_job(queue: _Queue, seconds: float = _POLL_SECONDS) -> _Job | None:
    try:
        return queue.get(timeout=seconds)
    except Empty:
        return None
