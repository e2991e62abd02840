"""Compiles a host's entries, and tells when that needs doing again."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterable, Sequence
from itertools import combinations, groupby
from pathlib import Path, PurePosixPath

from pysass_core.plugin.project import Entry, relative_output
from pysass_core.project.building import outcome, output
from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.entries import Plan
from pysass_core.project.building.writing import write_if_changed
from pysass_core.source.errors import Diagnostic, SassError

# A folder; or the path at which it stands in the tree that the layers make, and the folder.
Layer = str | os.PathLike[str] | tuple[str, str | os.PathLike[str]]


class Outcome:
    """What came of one entry. With an `error` there are no `files`.

    `files` are the CSS, at `entry.output`, and what goes with it, by paths of the same kind.
    """

    def __init__(self, entry: Entry, result: outcome.Outcome, clash: SassError | None) -> None:
        self._result = result
        self.entry = entry
        self.error: SassError | None = clash or result.error
        self.warnings: list[Diagnostic] = result.warnings
        self.cached: bool = result.cached
        self.seconds: float = result.seconds
        made = {} if self.error else result.files(entry._config)
        self.files: dict[str, bytes] = {
            relative_output(path, entry._config): data for path, data in made.items()
        }

    def changed_inputs(self) -> list[Path]:
        """The files that were read and differ now, or were looked for and are there now."""
        if self._result.is_current():  # the cheap way to know, for those who ask often
            return []
        return [Path(path) for path in self._result.trail.changes()]


class Builder:
    """Compiles only what has changed since it, or the build cache, last saw an entry.

    With `workers`, a heavy build may start other processes, which a server should not allow.
    """

    def __init__(self, *, workers: bool = False) -> None:
        self._builder = ProjectBuilder(workers)

    def build(
        self,
        entries: Iterable[Entry],
        *,
        layers: Sequence[Layer] = (),
        published: Sequence[Layer] = (),
    ) -> list[Outcome]:
        """An outcome for each entry, in order. It writes no output, and prints only downloads.

        A file in one of the folders `layers` takes the place of that at the same path in a later
        one. Of two sources with one output, the second gets an error. The files of the folders
        `published` go into the site as they are, so `bundle` need not copy them.
        """
        overlays = _overlays(layers)
        plan = Plan()
        outcomes: list[Outcome] = []
        for config, group in groupby(entries, lambda entry: entry._config):
            given = list(group)
            inner = [copy.copy(entry._entry) for entry in given]
            for each in inner:
                each.overlays = overlays
                each.neighbourhoods = _neighbourhoods(each.output, published)
            for entry, result in zip(given, self._builder.compile(config, inner), strict=True):
                plan.add(entry._entry)
                clash = SassError(plan.problems.pop()) if plan.problems else None
                outcomes.append(Outcome(entry, result, clash))
        return outcomes


def _places(layers: Sequence[Layer]) -> list[tuple[tuple[str, ...], str]]:
    """Each folder once, after the names of its path in the site."""
    mounts = [layer if isinstance(layer, tuple) else ("", layer) for layer in layers]
    places = [(PurePosixPath(at).parts, os.path.abspath(folder)) for at, folder in mounts]
    return list(dict.fromkeys(places))


def _neighbourhoods(output: Path, published: Sequence[Layer]) -> list[tuple[str, str]]:
    return [
        (os.path.join(folder, *output.parts[len(at) : -1]), folder)
        for at, folder in _places(published)
        if output.parts[: len(at)] == at
    ]


def _overlays(layers: Sequence[Layer]) -> list[tuple[str, str]]:
    """Pairs of a folder and the one that overrides it, wherever two layers cover one path."""
    overlays: list[tuple[str, str]] = []
    for (high_at, high), (low_at, low) in combinations(_places(layers), 2):
        if high_at[: len(low_at)] == low_at:
            overlays.append((os.path.join(low, *high_at[len(low_at) :]), high))
        elif low_at[: len(high_at)] == high_at:
            overlays.append((low, os.path.join(high, *low_at[len(high_at) :])))
    return overlays


def write_file(path: str | os.PathLike[str], data: bytes) -> bool:
    """Writes a whole file or none of it, making its folder. False if it was already right."""
    return write_if_changed(path, data)


def error_css(error: object) -> str:
    """A stylesheet that shows an error, or any text, over the page."""
    return output.error_css(error)
