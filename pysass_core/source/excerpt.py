"""Lays out an error or warning: the message, the source line with a marker, the call stack."""

from __future__ import annotations

import re
import unicodedata

from pysass_core.source.errors import Diagnostic, Location, TraceFrame

_EXCERPT_WIDTH = 120
_TRACE_EDGE = 6
# Control characters in a stylesheet must not drive the user's terminal.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def describe(
    message: str,
    location: Location | None,
    trace: tuple[TraceFrame, ...],
    *,
    color: bool = False,
    unicode: bool = False,
) -> str:
    lines = [printable(message)]
    if location is not None:
        lines += _excerpt(location, color, unicode)
        lines += _stack(trace or (TraceFrame("root stylesheet", location),))
    return "\n".join(lines)


def describe_diagnostic(
    diagnostic: Diagnostic, *, color: bool = False, unicode: bool = False
) -> str:
    kind, location = diagnostic.id, diagnostic.location
    if kind == "@debug":
        return printable(f"{location} DEBUG: {diagnostic.message}")
    title = "WARNING" if kind in ("@warn", "warning") else f"DEPRECATION WARNING [{kind}]"
    heading = _paint(title, "33;1", color) + ": "
    if kind == "@warn" and location is not None:
        frames = diagnostic._trace or (TraceFrame("root stylesheet", location),)
        return "\n".join([heading + printable(diagnostic.message), *_stack(frames)])
    return heading + describe(
        diagnostic.message, location, diagnostic._trace, color=color, unicode=unicode
    )


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


def _paint(text: str, code: str, color: bool) -> str:
    return f"\x1b[{code}m{text}\x1b[0m" if color else text


def _excerpt(location: Location, color: bool, unicode: bool) -> list[str]:
    line, start = location._excerpt, location.column - 1
    end = start + min(location._width, _EXCERPT_WIDTH)
    before, marked, after = line[:start], line[start:end], line[end:]
    if len(line) > _EXCERPT_WIDTH:
        keep = _EXCERPT_WIDTH // 3
        before = "..." + before[-keep:] if len(before) > keep else before
        after = after[:keep] + "..." if len(after) > keep else after
    before, marked, after = (printable(p).replace("\t", "    ") for p in (before, marked, after))
    top, bar, bottom = "╷│╵" if unicode else ",|'"
    margin = " " * len(str(location.line))
    marker = " " * _cells(before) + _paint("^" * max(_cells(marked), 1), "31", color)
    source = before + _paint(marked, "31", color) + after
    return [
        _paint(f"{margin} {top}", "34", color),
        _paint(f"{location.line} {bar}", "34", color) + " " + source,
        _paint(f"{margin} {bar}", "34", color) + " " + marker,
        _paint(f"{margin} {bottom}", "34", color),
    ]


def _cells(text: str) -> int:
    """The width of text on a terminal."""
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.combining(char) > 0 for char in text)


def _stack(trace: tuple[TraceFrame, ...]) -> list[str]:
    skipped = len(trace) - 2 * _TRACE_EDGE
    shown = trace[:_TRACE_EDGE] + trace[-_TRACE_EDGE:] if skipped > 1 else trace
    width = max(len(str(frame.location)) for frame in shown)
    lines = [printable(f"  {frame.location!s:{width}}  {frame.name}") for frame in shown]
    if skipped > 1:
        lines.insert(_TRACE_EDGE, f"  ... {skipped} more calls ...")
    return lines
