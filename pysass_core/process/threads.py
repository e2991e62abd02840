"""The threads on which one compilation's recursion continues, and how work passes between them.

Only one of them runs at a time: whoever hands over a job waits for it.
"""

from __future__ import annotations

import contextlib
import os
import queue
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any, Final, TypeVar

from pysass_core.source.errors import SassError

T = TypeVar("T")

_LARGE_STACK_BYTES: Final = 32 * 1024 * 1024
# On Windows, an endless wait would not notice Ctrl-C.
_POLL_SECONDS: Final = 0.1
# How long an interrupted thread gets to reach a loop or a call, where it stops.
_SECONDS_TO_STOP: Final = 5.0


class _Task:
    """Work for another thread. When it is done, it is put in the queue `sender`."""

    def __init__(self, work: Callable[[], Any], sender: queue.Queue[_Task | None]) -> None:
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


class Threads:
    """The threads of one compilation. Each waits for its next job, so a loop needs only one.

    With `frames`, they have large stacks and may recurse that deep. Otherwise they are ordinary.
    """

    def __init__(self, frames: int | None) -> None:
        self._frames = frames
        self._pid = os.getpid()
        self._caller: queue.Queue[_Task | None] = queue.Queue()
        # Each thread and its queue, in the order of the recursion. The first few are `_busy`.
        self._threads: list[tuple[threading.Thread, queue.Queue[_Task | None]]] = []
        self._busy = 0
        self._is_closed = False

    def reserve(self) -> bool:
        """Has a thread ready for `run`. False if none can be started."""
        if self._busy < len(self._threads):
            return True
        if sys.is_finalizing():  # it would end without a word
            return False
        thread = threading.Thread(target=self._serve, args=[self._busy], name="pysass", daemon=True)
        self._threads.append((thread, queue.Queue()))
        try:
            if self._frames is None:
                thread.start()
            else:
                _start_with_large_stack(thread)
        except RuntimeError:
            self._threads.pop()
            return False
        return True

    def run(self, work: Callable[[], T]) -> T:
        """Runs `work` on the next thread, and waits for it."""
        depth = self._busy
        sender: queue.Queue[_Task | None] = queue.Queue() if depth else self._caller
        job = _Task(work, sender)
        self._busy = depth + 1
        self._threads[depth][1].put(job)
        # Meanwhile, the calling thread runs the jobs that `run_on_caller` sends it.
        while (received := _next_job(sender)) is not job:
            if received is not None:
                received.run()
            if os.getpid() != self._pid:
                raise SassError("A compilation cannot go on in a process that was forked from it.")
        self._busy = depth
        result: T = job.result()
        return result

    def run_on_caller(self, work: Callable[[], T]) -> T:
        """Runs `work` on the thread that asked for the compilation, and waits for it."""
        if not self._busy:
            return work()
        sender: queue.Queue[_Task | None] = queue.Queue()
        job = _Task(work, sender)
        self._caller.put(job)
        while _next_job(sender) is None:
            self.check_interrupt()
        result: T = job.result()
        return result

    def check_interrupt(self) -> None:
        if self._is_closed:
            raise KeyboardInterrupt

    def close(self) -> None:
        """Ends the threads. Any that are busy were left so by a signal to the caller."""
        self._is_closed = True
        if self._threads and os.getpid() == self._pid:
            first, jobs = self._threads[0]
            jobs.put(None)
            with contextlib.suppress(RuntimeError):  # the signal came before it had started
                first.join(_SECONDS_TO_STOP)

    def _serve(self, index: int) -> None:
        with _recursion_limit(self._frames) if self._frames else contextlib.nullcontext():
            while (job := self._threads[index][1].get()) is not None:
                job.run()
        # Only now is it sure that this thread has no more jobs for the next.
        for thread, jobs in self._threads[index + 1 : index + 2]:
            jobs.put(None)
            thread.join()


def _next_job(jobs: queue.Queue[_Task | None]) -> _Task | None:
    try:
        return jobs.get(timeout=_POLL_SECONDS)
    except queue.Empty:
        return None


# Python has these two only as settings of the whole process, so compilations must take turns.
_settings_lock = threading.Lock()
_deep_threads = 0
_usual_limit = 0


def _start_with_large_stack(thread: threading.Thread) -> None:
    with _settings_lock:
        usual = threading.stack_size(_LARGE_STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(usual)


@contextlib.contextmanager
def _recursion_limit(frames: int) -> Iterator[None]:
    """Raises the limit to `frames`, until the last thread that needs that has ended."""
    global _deep_threads, _usual_limit
    with _settings_lock:
        if not _deep_threads:
            _usual_limit = sys.getrecursionlimit()
            sys.setrecursionlimit(max(_usual_limit, frames))
        _deep_threads += 1
    try:
        yield
    finally:
        with _settings_lock:
            _deep_threads -= 1
            if not _deep_threads and sys.getrecursionlimit() == frames:  # or the host has set it
                sys.setrecursionlimit(_usual_limit)
