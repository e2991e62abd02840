"""The parts of an error message: the marked source line, the call stack, a spelling hint."""

from __future__ import annotations

from pysass_core.source.patterns import regex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


_EXCERPT_WIDTH = 120
_TRACE_EDGE = 6
# Control characters in a stylesheet must not drive the user's terminal.
_UNPRINTABLE = "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]"


def printable(text: str) -> str:
    return regex(_UNPRINTABLE).sub("\ufffd", text)


def paint(text: str, code: str, color: bool) -> str:
    return f"\x1b[{code}m{text}\x1b[0m" if color else text


def excerpt_lines(
    line: str, number: int, start: int, width: int, *, color: bool, unicode: bool
) -> list[str]:
    """A line of source beside its number, with `width` characters from `start` marked."""
    end = start + min(width, _EXCERPT_WIDTH)
    before, marked, after = line[:start], line[start:end], line[end:]
    if len(line) > _EXCERPT_WIDTH:
        keep = _EXCERPT_WIDTH // 3
        before = "..." + before[-keep:] if len(before) > keep else before
        after = after[:keep] + "..." if len(after) > keep else after
    before, marked, after = (printable(p).replace("\t", "    ") for p in (before, marked, after))
    top, bar, bottom = "╷│╵" if unicode else ",|'"
    margin = " " * len(str(number))
    marker = " " * _cells(before) + paint("^" * max(_cells(marked), 1), "31", color)
    source = before + paint(marked, "31", color) + after
    return [
        paint(f"{margin} {top}", "34", color),
        paint(f"{number} {bar}", "34", color) + " " + source,
        paint(f"{margin} {bar}", "34", color) + " " + marker,
        paint(f"{margin} {bottom}", "34", color),
    ]


def _cells(text: str) -> int:
    """The width of text on a terminal."""
    import unicodedata

    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.combining(char) > 0 for char in text)


def stack_lines(calls: list[tuple[str, str]]) -> list[str]:
    """A line for each place and the name of what ran there, leaving out the middle of many."""
    skipped = len(calls) - 2 * _TRACE_EDGE
    shown = calls[:_TRACE_EDGE] + calls[-_TRACE_EDGE:] if skipped > 1 else calls
    width = max(len(place) for place, _ in shown)
    lines = [printable(f"  {place:{width}}  {name}") for place, name in shown]
    if skipped > 1:
        lines.insert(_TRACE_EDGE, f"  ... {skipped} more calls ...")
    return lines


def did_you_mean(
    name: str, known: Iterable[str], template: str = "{}", *, cutoff: float = 0.7
) -> str:
    """A sentence to append to a message, with its leading space; empty if nothing is near.

    `cutoff` is how alike two names must be, from 0 to 1.
    """
    from difflib import get_close_matches

    spellings = {other.lower(): other for other in sorted(set(known) - {name})}
    # Two letters out of three are enough, so that the shortest names get a suggestion too.
    cutoff -= 0.04 if len(name) <= 3 else 0.0
    near = get_close_matches(name[:200].lower(), spellings, n=1, cutoff=cutoff)
    return f" Did you mean {template.format(spellings[near[0]])}?" if near else ""
