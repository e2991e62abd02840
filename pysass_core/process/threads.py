"""Starts a thread with a large stack and a high recursion limit, both of them its own.

Python offers either only as a setting of the whole process, so each takes a trick.
"""

from __future__ import annotations

import _thread
import os
import sys
import threading  # by the caller: it takes whichever thread first imports it for the main one
from functools import cache
from itertools import compress, starmap, tee
from types import BuiltinFunctionType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from ctypes import Array, c_int
    from typing import Any, Final

_STACK_BYTES: Final = 32 * 1024 * 1024
# The recursion counter is among so many integers at the start of a thread's state.
_STATE_INTEGERS: Final = 24
# Only a count of calls differs by just these amounts at these depths. Flags might match one.
_PROBE_DEPTHS: Final = [0, 37, 11]

# By process id, so that a forked child never waits for a thread that it does not have.
_starting: dict[int, _thread.RLock] = {}


def start_thread(work: Callable[[], None]) -> bool:
    """Says whether it started. The host's `threading` does not list it, but traces it."""
    if sys.is_finalizing():  # it would end without a word
        return False
    trace, profile = threading.gettrace(), threading.getprofile()

    def traced() -> None:
        if trace is not None:  # for debuggers, coverage and profilers
            sys.settrace(trace)
        if profile is not None:
            sys.setprofile(profile)
        work()

    threads = _unpatched_threads()
    # Two of our starts must not overlap: the second would put back the first one's stack size.
    with _starting.setdefault(os.getpid(), threads.RLock()):
        try:
            _start_with_large_stack(threads, traced)
        except RuntimeError:
            return False
    return True


def _start_with_large_stack(threads: Any, work: Callable[[], None]) -> None:
    """Sets the stack size, starts the thread and puts the old size back, in one call of `next`.

    No Python code runs between these lazy steps, so the host's threads do not see the size, unless
    there is an audit hook or no GIL.
    """
    old_size, spare = tee(map(threads.stack_size, [_STACK_BYTES]))
    started = starmap(threads.start_new_thread, [(work, ())])
    try:
        next(map(threads.stack_size, compress(old_size, started)))
    except BaseException:
        for size in spare:  # empty if it was the stack size that was refused
            threads.stack_size(size)
        raise


def _unpatched_threads() -> Any:
    """A fresh `_thread`, where gevent or eventlet has made the usual one start greenlets."""
    is_patched = not isinstance(_thread.start_new_thread, BuiltinFunctionType)
    return _fresh_thread_module() if is_patched and "greenlet" in sys.modules else _thread


@cache
def _fresh_thread_module() -> Any:
    from importlib.machinery import BuiltinImporter
    from importlib.util import module_from_spec

    spec = BuiltinImporter.find_spec("_thread")
    assert spec is not None
    module = module_from_spec(spec)
    BuiltinImporter.exec_module(module)
    return module


def raise_own_recursion_limit(frames: int) -> None:
    """Lets this thread go `frames` deep, by setting its count of running calls back.

    CPython keeps that count for each thread, and only that thread's own calls change it. It is
    found by watching it, so where there is none to find, or no `ctypes`, nothing is written and the
    usual limit holds.
    """
    if sys.implementation.name != "cpython":  # another's thread state may be a smaller imitation
        return
    try:
        state = _state_getter()()
        readings = [_read_at_depth(state, depth) for depth in _PROBE_DEPTHS]
    except Exception:  # whatever an audit hook or the platform has against it
        return
    counters = [
        (index, step)
        for index, values in enumerate(zip(*readings, strict=True))
        for step in (1, -1)  # 3.10 counts up, later versions down
        if [(value - values[0]) * step for value in values] == _PROBE_DEPTHS
    ]
    if len(counters) == 1:
        index, step = counters[0]
        gain = max(frames - sys.getrecursionlimit(), 0)
        state[index] -= step * gain


@cache
def _state_getter() -> Callable[[], Array[c_int]]:
    import ctypes

    # Not `pythonapi.PyThreadState_Get`, whose result type every user of ctypes shares.
    get = ctypes.PYFUNCTYPE(ctypes.c_void_p)(("PyThreadState_Get", ctypes.pythonapi))
    return lambda: (ctypes.c_int * _STATE_INTEGERS).from_address(get())


def _read_at_depth(state: Array[c_int], depth: int) -> list[int]:
    return _read_at_depth(state, depth - 1) if depth else state[:]
