"""The errors and warnings that reach users, and the locations they point at."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pathlib import Path


class Location:
    """A place in a stylesheet. `line` and `column` count from 1."""

    __slots__ = ("_path", "_url", "line", "column", "_excerpt", "_width")

    def __init__(
        self, path: str | None, url: str | None, line: int, column: int, excerpt: str, width: int
    ) -> None:
        self._path = path
        self._url = url
        self.line = line
        self.column = column
        self._excerpt = excerpt
        self._width = width

    @property
    def path(self) -> Path | None:
        """The file, or None for a string or an importer's stylesheet."""
        from pathlib import Path

        return None if self._path is None else Path(self._path)

    def __str__(self) -> str:
        return f"{display_name(self._path, self._url)}:{self.line}:{self.column}"

    def __repr__(self) -> str:
        return f"<Location {self}>"


def display_name(path: str | None, url: str | None = None, start: str = "") -> str:
    """What messages call a stylesheet: its path from the working folder, where that is shorter.

    `start` takes the place of the working folder.
    """
    if path is None:
        return url or "-"
    try:
        relative = os.path.relpath(path, start or os.curdir)
    except (OSError, ValueError):  # no working folder, or one on another drive
        return path
    return relative if len(relative) <= len(path) else path


class TraceFrame:
    """One level of the Sass call stack: `name` was running at `location`."""

    __slots__ = ("name", "location")

    def __init__(self, name: str, location: Location) -> None:
        self.name = name
        self.location = location

    def __repr__(self) -> str:
        return f"<TraceFrame {self.name} at {self.location}>"


class SassError(Exception):
    """A stylesheet could not be compiled.

    `trace` is the Sass call stack, innermost first. `location` is None only when no text is at
    fault, as when the entry file cannot be read.
    """

    def __init__(
        self, message: str, location: Location | None = None, trace: tuple[TraceFrame, ...] = ()
    ) -> None:
        super().__init__(message, location, trace)
        self.message = message
        self.location = location
        self.trace = trace

    def __str__(self) -> str:
        return describe(self.message, self.location, self.trace)


class Diagnostic:
    """A `@warn`, a `@debug` or a deprecation warning.

    `id` is "@warn", "@debug", a deprecation's id, or "warning" for any other remark.
    """

    __slots__ = ("id", "message", "location", "_trace", "from_dependency")

    def __init__(
        self,
        id: str,
        message: str,
        location: Location | None,
        trace: tuple[TraceFrame, ...] = (),
        from_dependency: bool = False,
    ) -> None:
        self.id = id
        self.message = message
        self.location = location
        self._trace = trace
        self.from_dependency = from_dependency

    def __str__(self) -> str:
        return describe_diagnostic(self)

    def __repr__(self) -> str:
        return f"<Diagnostic {self.id} at {self.location}: {self.message!r}>"


def describe(
    message: str,
    location: Location | None,
    trace: tuple[TraceFrame, ...],
    *,
    color: bool = False,
    unicode: bool = False,
) -> str:
    from pysass_core.source.messages import excerpt_lines, printable, stack_lines

    lines = [printable(message)]
    if location is not None:
        text, start, width = location._excerpt, location.column - 1, location._width
        lines += excerpt_lines(text, location.line, start, width, color=color, unicode=unicode)
        lines += stack_lines(_calls(location, trace))
    return "\n".join(lines)


def describe_diagnostic(
    diagnostic: Diagnostic, *, color: bool = False, unicode: bool = False
) -> str:
    from pysass_core.source.messages import paint, printable, stack_lines

    kind, location, trace = diagnostic.id, diagnostic.location, diagnostic._trace
    if kind == "@debug":
        return printable(f"{location} DEBUG: {diagnostic.message}")
    title = "WARNING" if kind in ("@warn", "warning") else f"DEPRECATION WARNING [{kind}]"
    heading = paint(title, "33;1", color) + ": "
    if kind == "@warn" and location is not None:
        stack = stack_lines(_calls(location, trace))
        return "\n".join([heading + printable(diagnostic.message), *stack])
    return heading + describe(diagnostic.message, location, trace, color=color, unicode=unicode)


def _calls(location: Location, trace: tuple[TraceFrame, ...]) -> list[tuple[str, str]]:
    frames = trace or (TraceFrame("root stylesheet", location),)
    return [(str(frame.location), frame.name) for frame in frames]


class ScriptError(Exception):
    """A fault found by code that knows no positions. The node that called it adds one."""

    def __init__(self, message: str, argument: str = "") -> None:
        self.message = f"${argument}: {message}" if argument else message
        super().__init__(self.message)


class TextError(ScriptError):
    """A syntax error at `offset` in computed text, such as a selector after interpolation."""

    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message)
        self.offset = offset


OUT_OF_MEMORY = "This needs more memory than there is. Does something grow without end?"
RUNAWAY = "@extend has run away here."


def exhausted(fault: BaseException) -> ScriptError:
    """For what slips past the limits, and ends in a MemoryError or a RecursionError."""
    if isinstance(fault, RecursionError):
        return ScriptError("This is nested too deep for the stack that Python has here.")
    return ScriptError(OUT_OF_MEMORY)
