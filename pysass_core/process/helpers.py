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
            started: _Queue = SimpleQueue()
            if not start_thread(lambda: self._serve(index, started)):
                self._queues.pop()
                return False
            _next_job(started)  # until then, it would count as someone else's thread
        return True

    def run(self, work: Callable[[], T]) -> T:
        depth = self._busy
        sender: _Queue = SimpleQueue() if depth else self._caller
        job = _Job(work, sender)
        self._busy = depth + 1
        if depth:
            self._queues[depth].put(job)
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

    def _serve(self, index: int, started: _Queue) -> None:
        with OwnThread():
            started.put(None)
            raise_own_recursion_limit(self._frames)
            while (job := self._queues[index].get()) is not None:
                job.run()
        # Only now is it sure that this helper has no more jobs for the next.
        [*self._queues, self._ended][index + 1].put(None)

    def _attend(self, awaited: _Job) -> None:
        """The caller hands over its job, and runs what the helpers send until that comes back."""
        job = self._wait_as_caller(awaited)
        while job is not awaited:
            if job is not None:
                job.run()
            if os.getpid() != self._pid:
                raise SassError("A compilation cannot go on in a process that was forked from it.")
            job = self._wait_as_caller(None)

    def _wait_as_caller(self, first_job: _Job | None) -> _Job | None:
        """While a lone caller waits, nobody can see that the collector is paused.

        With no break in that pause, one collection of young objects frees the whole compilation.
        """
        pauses = gc.isenabled() and is_alone()
        try:
            if pauses:
                gc.disable()
            if first_job is not None:
                self._queues[0].put(first_job)
            while True:
                job = _next_job(self._caller)
                # A signal's handler may have forked, or started a thread.
                if job is not None or not pauses or os.getpid() != self._pid or not is_alone():
                    return job
        finally:
            if pauses:
                gc.enable()


def _next_job(queue: _Queue, seconds: float = _POLL_SECONDS) -> _Job | None:
    try:
        return queue.get(timeout=seconds)
    except Empty:
        return None
