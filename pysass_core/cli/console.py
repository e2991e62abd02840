"""Everything that the command prints, safely on any console."""

from __future__ import annotations

import os
import sys

from pysass_core.source.errors import Diagnostic, SassError, describe, describe_diagnostic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TextIO

    from pysass_core.cli.flags import CommandLine

# Exit codes. The first three are from sysexits.h, as in Dart Sass.
USAGE = 64
BAD_STYLESHEET = 65
BAD_FILE = 66
OUT_OF_DATE = 1
INTERRUPTED = 130

GREEN, YELLOW, GREY = "32", "33", "90"


class Console:
    """The command's output: progress to standard output, warnings and errors to standard error."""

    def __init__(self, arguments: CommandLine) -> None:
        self.quiet = arguments.on("quiet")
        self._trace = arguments.on("trace")
        self._color = arguments.switches.get("color")
        self._unicode = arguments.on("unicode", default=True)

    def announce(self, text: str) -> None:
        """Printed even when quiet, since scripts wait for it."""
        tell(text, sys.stdout)

    def progress(self, text: str, color: str = GREEN, *, timed: bool = False) -> None:
        if self.quiet:
            return
        from pysass_core.source.messages import printable

        line = self._paint(printable(text), color)
        if timed:
            import time

            line = self._paint(time.strftime("[%Y-%m-%d %H:%M:%S] "), GREY) + line
        tell(line, sys.stdout)

    def warning(self, diagnostic: Diagnostic) -> None:
        text = describe_diagnostic(
            diagnostic, color=self._colors(sys.stderr), unicode=self._draws()
        )
        tell(text if diagnostic.id == "@debug" else text + "\n", sys.stderr)

    def error(self, error: SassError | str, apart: bool) -> None:
        """`apart` leaves an empty line after the error before."""
        tell("\n" * apart + self.describe(error, sys.stderr), sys.stderr)
        if self._trace and isinstance(error, SassError):
            import traceback

            tell("".join(traceback.format_exception(error)), sys.stderr)

    def describe(self, error: SassError | str, stream: TextIO) -> str:
        if isinstance(error, str):
            return "Error: " + describe(error, None, ())
        color, unicode = self._colors(stream), self._draws()
        return "Error: " + describe(
            error.message, error.location, error.trace, color=color, unicode=unicode
        )

    def _paint(self, text: str, color: str) -> str:
        return f"\x1b[{color}m{text}\x1b[0m" if color and self._colors(sys.stdout) else text

    def _colors(self, stream: TextIO | None) -> bool:
        if self._color is not None:
            return self._color
        if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
            return False
        # The old Windows console prints escape codes as they are; its successors set one of these.
        able = os.name != "nt" or bool({"WT_SESSION", "TERM", "TERM_PROGRAM"} & os.environ.keys())
        return able and stream is not None and stream.isatty()

    def _draws(self) -> bool:
        return self._unicode and "utf" in str(getattr(sys.stderr, "encoding", "")).lower()


def say(text: str, stream: TextIO | None) -> None:
    """Prints a line at once, with escapes for the characters that the stream cannot show."""
    if stream is not None:
        encoding = stream.encoding or "utf-8"
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def tell(text: str, stream: TextIO | None) -> None:
    """Says what a build can do without: it goes on if no one is reading any more."""
    try:
        say(text, stream)
    except OSError:
        assert stream is not None
        # Or Python would try the same bytes again at exit, and replace our exit code.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def print_css(css: bytes) -> None:
    """CSS is UTF-8 with `\\n` line ends, whatever the console's code page and the platform."""
    if sys.stdout is None:
        raise OSError("Standard output is closed.")
    data = memoryview(css)
    while data:  # under `python -u`, one write may take only a part
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.buffer.flush()
