"""Gives a compilation the stack that it needs.

An ordinary stylesheet compiles on the calling thread, and changes no setting of the process. There
are two ways to go deeper:

- Python counts recursion for each thread, so deep Sass calls continue on a fresh, ordinary thread.
- Source, values or CSS that are nested deeper than `SHALLOW_DEPTH` are walked by too many functions
  to do that in each. The compilation starts again on a *large stack*: on a thread with room for
  the limits in `source/limits.py`, under a higher recursion limit.

The command owns its process, so it uses its main thread as a large stack from the start.
"""

from __future__ import annotations

import _thread
import gc
import sys
from _contextvars import ContextVar  # one import fewer at start-up

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from pysass_core.process.threads import Threads

    T = TypeVar("T")
    _Answers = dict[int, list[tuple[object, object]]]  # each holds its function, to keep the id

# Python calls on a large stack: a stretch of Sass calls, the deepest source and the deepest value.
_FRAMES = 15_000
# They fit in the usual stack of a main thread, which is 8 MiB less what macOS takes off.
_USUAL_STACK_BYTES = 8_000_000
# How deep nodes may nest through calls on one thread. The deepest real project reaches 250.
_STRETCH, _LARGE_STRETCH = 400, 1_500


class NoThreadError(RecursionError):
    """The platform has no threads, or the process may not start another."""


class _Attempt:
    """One run of a compilation, on ordinary stacks or on large ones.

    `answers` has the results of `call_host_once`, by the id of the function. A second attempt
    inherits them.
    """

    def __init__(self, is_large: bool, answers: _Answers) -> None:
        self.is_large = is_large
        self.answers = answers
        self.answers_used: dict[int, int] = {}
        self.threads: Threads | None = None

    def run(self, work: Callable[[], T]) -> T:
        token = _attempt.set(self)
        try:
            return work()
        finally:
            _attempt.reset(token)
            if self.threads is not None:
                self.threads.close()

    def on_thread(self, work: Callable[[], T]) -> T:
        def in_this_attempt() -> T:
            _attempt.set(self)
            return work()

        if self.threads is None:
            from pysass_core.process.threads import Threads

            self.threads = Threads(_FRAMES if self.is_large else None)
        if not self.threads.reserve():
            raise NoThreadError
        return self.threads.run(in_this_attempt)


_attempt: ContextVar[_Attempt | None] = ContextVar("pysass_attempt", default=None)
# The main thread of a process that is ours, if its stack is large.
_tuned_thread: int | None = None
_is_own_process = False


def own_process() -> None:
    """Tunes the process for compiling. Only the command and its workers may call this."""
    global _is_own_process, _tuned_thread
    _is_own_process = True
    if _has_usual_stack():
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES))
        _tuned_thread = _thread.get_ident()


def is_own_process() -> bool:
    """True in the command and its workers, where no application shares the process."""
    return _is_own_process


def run_with_stack(work: Callable[[], T]) -> T:
    """Runs `work` here. If it turns out to need a large stack, it runs a second time, on one."""
    if _attempt.get() is not None:  # it is part of larger work, such as `--fix`
        return work()
    if _tuned_thread == _thread.get_ident():
        return run_on_large_stack(work)
    attempt = _Attempt(False, {})
    try:
        return attempt.run(work)
    except RecursionError:
        pass
    return _run_large(work, attempt.answers)


def run_on_large_stack(work: Callable[[], T]) -> T:
    """Runs work that cannot start again, such as a line at the prompt."""
    if _tuned_thread != _thread.get_ident():
        return _run_large(work, {})
    # A compilation makes millions of objects and almost no cyclic garbage until it ends, so the
    # collector would only walk the growing trees again and again.
    collects = gc.isenabled()
    gc.disable()
    try:
        return _Attempt(True, {}).run(work)
    finally:
        if collects:
            gc.enable()


def _run_large(work: Callable[[], T], answers: _Answers) -> T:
    attempt = _Attempt(True, answers)

    def on_thread_if_possible() -> T:
        try:
            return attempt.on_thread(work)
        except NoThreadError:
            return work()

    return attempt.run(on_thread_if_possible)


def require_large_stack() -> None:
    """Starts the compilation again on a large stack, unless it is on one.

    Compiled code does not check the C stack, so we cannot wait for Python's own `RecursionError`.
    """
    attempt = _attempt.get()
    if attempt is not None and not attempt.is_large:
        raise RecursionError


def stretch() -> int:
    """How deep nodes may nest through calls, before the next call must go `on_fresh_stack`."""
    attempt = _attempt.get()
    return _LARGE_STRETCH if attempt is not None and attempt.is_large else _STRETCH


def on_fresh_stack(work: Callable[[], T]) -> T:
    """Continues a recursion on another thread. Raises `NoThreadError`."""
    attempt = _attempt.get()
    assert attempt is not None
    return attempt.on_thread(work)


def call_host(function: Callable[..., object], /, *arguments: object, **keywords: object) -> object:
    """Calls the host's code on the thread that asked for the compilation.

    The result has no type, so that compiled code leaves a wrong one for our own checks to name.
    """
    attempt = _attempt.get()
    if attempt is None:
        return function(*arguments, **keywords)

    def call() -> object:
        token = _attempt.set(None)  # the host may use our values, or compile something else
        try:
            return function(*arguments, **keywords)
        finally:
            _attempt.reset(token)

    return call() if attempt.threads is None else attempt.threads.run_on_caller(call)


def call_host_once(
    function: Callable[..., object], /, *arguments: object, **keywords: object
) -> object:
    """As `call_host`, for a call with effects. A second attempt reuses the first one's result."""
    attempt = _attempt.get()
    if attempt is None:
        return function(*arguments, **keywords)
    key = id(function)
    answers, used = attempt.answers.get(key, []), attempt.answers_used.get(key, 0)
    if used < len(answers):
        attempt.answers_used[key] = used + 1
        return answers[used][1]
    result = call_host(function, *arguments, **keywords)
    if not attempt.is_large:  # otherwise there will be no further attempt
        attempt.answers.setdefault(key, []).append((function, result))
        attempt.answers_used[key] = used + 1
    return result


def check_interrupt() -> None:
    """Raises KeyboardInterrupt after Ctrl-C. On the main thread, Python does so on entering."""
    attempt = _attempt.get()
    if attempt is not None and attempt.threads is not None:
        attempt.threads.check_interrupt()


def _has_usual_stack() -> bool:
    """Whether the main thread's stack has not been made smaller, as by `ulimit -s`."""
    if sys.platform == "win32":
        return True  # the executable fixes its size
    try:
        import resource
    except ImportError:  # WebAssembly
        return False
    size = resource.getrlimit(resource.RLIMIT_STACK)[0]
    return size >= _USUAL_STACK_BYTES or size == resource.RLIM_INFINITY
