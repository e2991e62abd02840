"""Keeps a kill from leaving a temporary file, half a file or a worker behind."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
    from typing import Final
else:
    import _signal as signal  # without the enums, which take long to import

_KILLS: Final = ("INT", "TERM", "HUP", "QUIT", "USR1", "USR2", "ALRM", "XCPU", "XFSZ")
REQUESTS_TO_END: Final[list[int]] = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]


class SignalsHeld:
    """A context in which a kill is put off.

    Within this, signals to end the process wait. In a child started here, they wait for ever.

    Only this thread's mask changes, and no handler, since the process may be someone else's.
    """

    if sys.platform != "win32" and hasattr(signal, "pthread_sigmask"):

        def __enter__(self) -> None:
            self._before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
            try:
                kills = [getattr(signal, "SIG" + name) for name in _KILLS]
                signal.pthread_sigmask(signal.SIG_BLOCK, kills)
            except BaseException:  # the handler of a signal that had just come
                self.__exit__()
                raise

        def __exit__(self, *_: object) -> None:
            signal.pthread_sigmask(signal.SIG_SETMASK, self._before)

    else:

        def __enter__(self) -> None:
            pass

        def __exit__(self, *_: object) -> None:
            pass


def interrupt_on_kill() -> list[int]:
    """Has a request to end unwind the stack as Ctrl-C does. Only for a process that is ours.

    Gives the list in which the signals are noted, for `die_of`.
    """
    kills: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        kills.append(number)
        signal.signal(number, signal.SIG_DFL)
        raise KeyboardInterrupt

    for number in REQUESTS_TO_END:
        if signal.getsignal(number) == signal.SIG_DFL:  # not under nohup
            signal.signal(number, interrupt)
    return kills


def die_of(kills: list[int]) -> None:
    """Ends as the first signal would have, if there was one, for our parent to see."""
    for number in kills:
        signal.raise_signal(number)
