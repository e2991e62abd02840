"""Starts a thread with a large stack and a high recursion limit, both of them its own.

Python offers either only as a setting of the whole process, so each takes a trick.
"""

from __future__ import annotations

import _thread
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
# No pointer moves by an odd number of bytes, and no flags change by this.
_PROBE_DEPTH: Final = 37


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

    # These lazy steps set the stack size, start the thread and put the old size back, all within
    # one call of `next`. No Python code runs in between, so neither does another thread.
    threads = _unpatched_threads()
    old_size, spare = tee(map(threads.stack_size, [_STACK_BYTES]))
    started = starmap(threads.start_new_thread, [(traced, ())])
    try:
        next(map(threads.stack_size, compress(old_size, started)))
    except RuntimeError:
        for size in spare:  # empty if it was the stack size that was refused
            threads.stack_size(size)
        return False
    return True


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

    CPython keeps that count for each thread. It is found by watching it change, so where there is
    none to find, or no `ctypes`, nothing is written and the usual limit holds.
    """
    try:
        state = _state_getter()()
        shallow, deep = _read_at_depth(state, 0), _read_at_depth(state, _PROBE_DEPTH)
    except Exception:  # whatever an audit hook or another Python has against it
        return
    changes = [after - before for before, after in zip(shallow, deep, strict=True)]
    counters = [index for index, change in enumerate(changes) if abs(change) == _PROBE_DEPTH]
    if len(counters) == 1:
        step = changes[counters[0]] // _PROBE_DEPTH  # 3.10 counts up, later versions down
        state[counters[0]] -= step * max(frames - sys.getrecursionlimit(), 0)


@cache
def _state_getter() -> Callable[[], Array[c_int]]:
    import ctypes

    # Not `pythonapi.PyThreadState_Get`, whose result type every user of ctypes shares.
    get = ctypes.PYFUNCTYPE(ctypes.c_void_p)(("PyThreadState_Get", ctypes.pythonapi))
    return lambda: (ctypes.c_int * _STATE_INTEGERS).from_address(get())


def _read_at_depth(state: Array[c_int], depth: int) -> list[int]:
    return _read_at_depth(state, depth - 1) if depth else state[:]
