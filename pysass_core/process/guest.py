"""Gives a compilation the stack that it needs, and leaves the process as others know it.

A compilation recurses deeper than Python allows, and runs faster with the collector paused. But
both are settings of the whole process, so they are changed only where nobody can notice. Anywhere
else the work goes to a helper thread, which has a stack and a recursion limit of its own.
"""

from __future__ import annotations

import gc
import sys
from _contextvars import ContextVar  # one import fewer at start-up

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from pysass_core.process.helpers import Helpers

    T = TypeVar("T")

# Python calls on one thread: a stretch of Sass calls, the deepest source and the deepest value.
_FRAMES = 15_000
# They fit in the usual stack of a main thread, which is 8 MiB less what macOS takes off.
_USUAL_STACK_BYTES = 8_000_000


class NoThreadError(RuntimeError):
    """The platform has no threads, or the process may not start another."""


class _Visit:
    """One call of `run_as_guest`."""

    def __init__(self) -> None:
        self.helpers: Helpers | None = None

    def run_on_helper(self, work: Callable[[], T]) -> T:
        def with_this_visit() -> T:
            _visit.set(self)
            return work()

        if self.helpers is None:
            from pysass_core.process.helpers import Helpers

            self.helpers = Helpers(_FRAMES)
        if not self.helpers.reserve():
            raise NoThreadError
        return self.helpers.run(with_this_visit)


_visit: ContextVar[_Visit | None] = ContextVar("pysass", default=None)
_is_host = False


def become_host() -> None:
    """Says that the process is ours, as the command's or a worker's is, whatever its threads."""
    global _is_host
    _is_host = True


def run_as_guest(work: Callable[[], T], *, calls_back: bool) -> T:
    """Runs `work`, which `calls_back` if it may use `call_host` for code that is not ours.

    Such code may start a thread, fork or switch greenlets, so it must find the process untuned.
    """
    visit = _Visit()
    token = _visit.set(visit)
    try:
        if (_is_host or (not calls_back and _is_unwatched())) and _has_usual_stack():
            return _run_tuned(work)
        try:
            return visit.run_on_helper(work)
        except NoThreadError:
            pass
        return _run_tuned(work) if _is_unwatched() and _has_usual_stack() else work()
    finally:
        _visit.reset(token)
        if visit.helpers is not None:
            visit.helpers.close()


def on_fresh_stack(work: Callable[[], T]) -> T:
    """Goes on with a recursion on a helper thread. Raises `NoThreadError`.

    Compiled code does not check the C stack, so deep calls run in stretches that are known to fit.
    """
    visit = _visit.get()
    assert visit is not None
    return visit.run_on_helper(work)


def call_host(function: Callable[..., object], /, *arguments: object, **keywords: object) -> object:
    """Calls the host's code on the thread that asked for the compilation.

    The result has no type, so that compiled code leaves a wrong one for our own checks to name.
    """
    visit = _visit.get()
    if visit is None or visit.helpers is None:
        return function(*arguments, **keywords)
    return visit.helpers.run_on_caller(lambda: function(*arguments, **keywords))


def check_interrupt() -> None:
    """Raises KeyboardInterrupt after Ctrl-C. On the main thread, Python does so on entering."""
    visit = _visit.get()
    if visit is not None and visit.helpers is not None:
        visit.helpers.check_interrupt()


def _is_unwatched() -> bool:
    from pysass_core.process.solitude import is_alone

    # A log handler that writes to a socket could switch to another greenlet.
    return "greenlet" not in sys.modules and is_alone()


def _has_usual_stack() -> bool:
    """Of the main thread, which is the only one to ask."""
    if sys.platform == "win32":
        return True  # the executable fixes its size
    try:
        import resource
    except ImportError:  # WebAssembly
        return False
    size = resource.getrlimit(resource.RLIMIT_STACK)[0]
    return size >= _USUAL_STACK_BYTES or size == resource.RLIM_INFINITY


def _run_tuned(work: Callable[[], T]) -> T:
    """A compilation makes millions of objects and almost no cyclic garbage until it ends, so the
    collector would only walk the growing trees again and again.
    """
    limit, collects = sys.getrecursionlimit(), gc.isenabled()
    try:
        sys.setrecursionlimit(min(limit + _FRAMES, 2**31 - 1))
        gc.disable()
        return work()
    finally:
        sys.setrecursionlimit(limit)
        if collects:
            gc.enable()
