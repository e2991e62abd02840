"""Makes room for a compilation in its process: stack, garbage collector, Ctrl-C.

This module is never compiled, because only interpreted code handles signals.
"""

from __future__ import annotations

import _thread
import gc
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import TracebackType

# Enough for one stretch of calls (see `calls.py`) plus the deepest source and the deepest value.
_RECURSION_LIMIT = 14_000
_THREAD_STACK_BYTES = 32 * 1024 * 1024
_lock = _thread.allocate_lock()


class Headroom:
    """Raises the recursion limit and pauses the collector while any thread is compiling.

    A compilation makes millions of objects and almost no cyclic garbage, so the collector would
    only walk the growing trees again and again.
    """

    _users = 0
    _limit = 0
    _collects = False

    def __enter__(self) -> None:
        with _lock:
            if Headroom._users == 0:
                Headroom._limit, Headroom._collects = sys.getrecursionlimit(), gc.isenabled()
                sys.setrecursionlimit(Headroom._limit + _RECURSION_LIMIT)
                gc.disable()
            Headroom._users += 1

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        with _lock:
            Headroom._users -= 1
            if Headroom._users == 0:
                sys.setrecursionlimit(Headroom._limit)
                if Headroom._collects:
                    gc.enable()


def take_signals() -> None:
    """Does nothing; but on entering it, Python raises KeyboardInterrupt if Ctrl-C was pressed."""


def on_fresh_stack(work: Callable[[], None], interrupt: Callable[[], None]) -> bool:
    """Runs `work` on a new thread and waits for it. False if no thread can be had.

    Compiled code does not check the C stack, whose size we do not choose. So deep recursion goes
    on in stretches, each on a stack of known size. `interrupt` must make `work` end soon.
    """
    import contextvars
    import threading

    failures: list[BaseException] = []
    done = threading.Event()

    def guarded() -> None:
        try:
            work()
        except BaseException as failure:
            failures.append(failure.with_traceback(None))
        finally:
            done.set()

    thread = threading.Thread(target=contextvars.copy_context().run, args=(guarded,), daemon=True)
    try:
        with _lock:
            usual = threading.stack_size(_THREAD_STACK_BYTES)
            try:
                thread.start()
            except RuntimeError:
                return False
            finally:
                threading.stack_size(usual)
        while not done.wait(0.1):  # on Windows, an endless wait would not notice Ctrl-C
            pass
    except BaseException:
        interrupt()
        if thread.ident is not None:
            done.wait(5)
        raise
    if failures:
        raise failures[0]
    return True
