"""Re-indents comments and custom properties that run over several lines."""

from __future__ import annotations

from pysass_core.source.patterns import regex


def reindent(text: str, column: int, indent: str) -> str:
    """Moves the lines after the first from a statement at `column` to one at `indent`."""
    first, *rest = text.split("\n")
    margins = [len(line) - len(line.lstrip(" \t")) for line in rest if line.strip(" \t")]
    if not margins:
        return text.rstrip(" \t\n") + " "
    margin = min(min(margins), column)
    ending = ""
    while not rest[-1].strip(" \t"):  # white space at the end still means something
        rest.pop()
        ending = " "
    lines = [indent + line[margin:] if line.strip(" \t") else "" for line in rest]
    return "\n".join([first] + lines) + ending


def fold(text: str) -> str:
    return regex("\n[ \t\n\r\f]*").sub(" ", text)
