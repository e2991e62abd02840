"""Compiles a host's entries, and tells when that needs doing again."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path

from pysass_core.loading.files import is_under
from pysass_core.plugin.project import Entry, relative_output
from pysass_core.project.building import outcome, output
from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.copies import add_copies, set_published_files
from pysass_core.project.building.entries import Plan
from pysass_core.project.building.freshness import searched_folders
from pysass_core.project.building.writing import write_if_changed
from pysass_core.source.deprecations import URGENT
from pysass_core.source.errors import Diagnostic, SassError

# A folder; or the path at which it stands in the tree that the layers make, and the folder.
Layer = str | os.PathLike[str] | tuple[str, str | os.PathLike[str]]


class Outcome:
    """The result of one entry. With an `error` there are no `files`.

    `files` are the CSS, at `output`, and what goes with it, by paths of the same kind. `output` is
    the entry's, with any hash filled in.
    """

    def __init__(self, entry: Entry, result: outcome.BuildOutcome, clash: SassError | None) -> None:
        self._result = result
        self.entry = entry
        self.error: SassError | None = clash or result.error
        self.warnings: list[Diagnostic] = result.warnings
        self.cached: bool = result.cached
        self.seconds: float = result.seconds
        made = {} if self.error else result.contents(entry._config)
        self.files: dict[str, bytes] = {
            relative_output(Path(path), entry._config): data for path, data in made.items()
        }
        self.output: str = next(reversed(self.files), entry.output)

    def to_log(self, themes: Iterable[Path] = ()) -> list[tuple[int, Diagnostic]]:
        """The warnings to show, with their levels of `logging`, for a host with a strict mode.

        Only what the site's author can mend, and must, is a WARNING. Sass in the folders `themes`
        is not theirs, and nor is a library.
        """
        import logging

        folders = [os.path.abspath(folder) for folder in themes]
        logged: list[tuple[int, Diagnostic]] = []
        for warning in self.warnings:
            path = warning.location.path if warning.location else None
            in_theme = any(is_under(str(path), folder) for folder in folders)
            is_own = not (in_theme or warning.from_dependency)
            is_grave = warning.id == "@warn" or _tells_of_broken_css(warning)
            is_hidden = not is_own and self.entry._entry.options.get("quiet_deps")
            if is_grave or warning.id == "@debug" or not is_hidden:
                logged.append((logging.WARNING if is_own and is_grave else logging.INFO, warning))
        return logged

    def inputs(self) -> list[Path]:
        """The files that were read, and the folders in which a new file could change the result."""
        dependencies = self._result.dependencies
        return [Path(path) for path in (*dependencies.read, *searched_folders(dependencies))]

    def changed_inputs(self) -> list[Path]:
        """The files that were read and differ now, or were looked for and are there now."""
        if self._result.is_current():  # the cheap way to know, for those who ask often
            return []
        return [Path(path) for path in self._result.dependencies.changes()]


def _tells_of_broken_css(warning: Diagnostic) -> bool:
    # A warning on the finished CSS, such as a `url()` with no file, has a place and no call stack.
    is_on_css = warning.id == "warning" and warning.location is not None and not warning._trace
    return is_on_css or warning.id in URGENT


class Builder:
    """A compiler for a host's entries.

    Compiles only what has changed since it, or the build cache, last saw an entry.

    With `workers`, a heavy build may start other processes, which a server should not allow.
    """

    def __init__(self, *, workers: bool = False) -> None:
        self._builder = ProjectBuilder(workers)

    def expect_edits(self) -> None:
        """For a development server: lets the first edit of an entry resume, as later ones do."""
        self._builder.expects_edits = True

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
        overlays, in_site = _places(layers), _places(published)
        plan = Plan()
        outcomes: list[Outcome] = []
        for config, group in groupby(entries, lambda entry: entry._config):
            given = list(group)
            inner = [copy.copy(entry._entry) for entry in given]
            for entry, each in zip(given, inner, strict=True):
                each.overlays = overlays if len(overlays) > 1 else []
                each.published_roots = _published_roots(entry.output, in_site)
            if config.copies and any(each.options.get("bundle") for each in inner):
                listed = Plan()  # with no entries: `Project.copies` reports a clash with one
                add_copies(listed, config)
                set_published_files(inner, listed.copies)
            for entry, result in zip(given, self._builder.compile(config, inner), strict=True):
                plan.add(entry._entry)
                clash = SassError(plan.problems.pop()) if plan.problems else None
                outcomes.append(Outcome(entry, result, clash))
        return outcomes


def _places(layers: Sequence[Layer]) -> list[tuple[str, str]]:
    """Each folder once, in the form of the loader's overlays."""
    mounts = [layer if isinstance(layer, tuple) else ("", layer) for layer in layers]
    places = [(_from_top(at), os.path.abspath(folder)) for at, folder in mounts]
    return list(dict.fromkeys(places))


def _from_top(path: str) -> str:
    return "".join([os.sep + name for name in path.split("/") if name not in ("", ".")])


def _published_roots(output: str, published: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The output's own folder in each published one that covers it, and the latter."""
    home = _from_top(os.path.dirname(output))
    return [
        (folder + home[len(at) :], folder)
        for at, folder in published
        if not at or is_under(home, at)
    ]


def write_file(path: str | os.PathLike[str], data: bytes) -> bool:
    """Writes a whole file or none of it, making its folder. False if it was already right."""
    return write_if_changed(path, data)


def error_css(error: object) -> str:
    """A stylesheet that shows an error, or any text, over the page."""
    return output.error_css(error)
