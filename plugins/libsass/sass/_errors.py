"""`CompileError`, and its text."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

    from pysass_core import Location, SassError

STRING_NAME = "stdin"


class CompileError(ValueError):
    """A stylesheet could not be compiled."""

    def __init__(self, msg: str | bytes) -> None:
        super().__init__(msg.decode("utf-8", "replace") if isinstance(msg, bytes) else msg)


def compile_error(error: SassError, texts: Mapping[str, str]) -> CompileError:
    """In libsass's layout. `texts` has the stylesheets that are not files, by name."""
    lines = ["Error: " + error.message]
    place = error.location
    if place is not None:
        places = [frame.location for frame in error.trace] or [place]
        for index, each in enumerate(places):
            word = "from" if index else "on"
            lines.append(f"        {word} line {each.line}:{each.column} of {_name(each)}")
        lines += _excerpt(place, texts)
    return CompileError("\n".join(lines) + "\n")


def _name(place: Location) -> str:
    name = str(place).rsplit(":", 2)[0]
    return STRING_NAME if name == "-" else name


def _excerpt(place: Location, texts: Mapping[str, str]) -> list[str]:
    text = texts.get(_name(place), "")
    if place.path is not None:
        try:
            text = place.path.read_text(encoding="utf-8-sig", errors="replace")
        except OSError:
            return []
    lines = text.replace("\r\n", "\n").split("\n")[place.line - 1 :]
    start = max(place.column - 1 - 60, 0)  # a minified file may be one line
    shown = "".join([c if c.isprintable() else " " for c in "".join(lines[:1])[start:][:120]])
    return [">> " + shown, "   " + "-" * (place.column - 1 - start) + "^"]
