"""Keeps a build from writing over a source."""

from __future__ import annotations

import os
import stat

from pysass_core.project.building.entries import SASS_SUFFIXES, shown
from pysass_core.source.errors import SassError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping

    from pysass_core.project.building.outcome import BuildOutcome


class OverwriteError(SassError):
    """An output is a source."""


def protect_sources(outcomes: list[BuildOutcome], loads: Mapping[str, Iterable[str]]) -> None:
    """Fails each outcome that would replace a source. `loads` has the files of each entry."""
    # An output that is a path in a site, or is not there yet, has nothing to lose.
    at_risk = [
        (outcome, path)
        for outcome in outcomes
        for path in outcome.paths()
        if os.path.isabs(path) and os.path.isfile(path)
    ]
    if not at_risk:
        return
    by_path = {path: source for source, paths in loads.items() for path in (source, *paths)}
    readers = {_identity(path): source for path, source in by_path.items()}
    readers.pop(None, None)
    for outcome, path in at_risk:
        reader = readers.get(_identity(path))
        if reader is None and not is_sass_file(path):
            continue
        reason = "is a Sass file" if reader is None else f"is loaded by {shown(reader)}"
        outcome.may_write = False
        outcome.error = outcome.error or OverwriteError(
            f"{shown(path)} is the output of {shown(outcome.entry.source_name)}, and also a "
            f"source: it {reason}. Choose another output, or load the Sass in place of its CSS."
        )


def is_sass_file(path: str) -> bool:
    """Whether there is a file at `path` that is Sass by its name, or by that of a link's target."""
    names = (path.lower(), os.path.realpath(path).lower())
    return os.path.isfile(path) and any(name.endswith(SASS_SUFFIXES) for name in names)


def is_same_file(one: str, other: str) -> bool:
    return _identity(one) is not None and _identity(one) == _identity(other)


def _identity(path: str) -> tuple[int, int] | str | None:
    """Equal for all the names of one file. None for anything but a file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if not status.st_ino:  # some network drives number no files
        return os.path.normcase(os.path.realpath(path))
    return status.st_dev, status.st_ino
