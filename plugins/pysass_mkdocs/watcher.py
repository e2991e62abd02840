"""Has `mkdocs serve` rebuild when something changes that the stylesheets depend on.

MkDocs can watch only what exists, loses a path that is deleted and made again (`docs_dir` too),
and would rebuild for every file in the folder of pyproject.toml. So it watches one file of ours,
the bell, which a thread rewrites when a file that was read differs, or one looked for appears.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from mkdocs.livereload import LiveReloadServer

from pysass_core.plugin import Outcome

_POLL_SECONDS = 0.25
# MkDocs may have seen the change too, and ringing at once would build the site twice.
_LOOKS_LEFT_TO_MKDOCS = 4


class Inputs:
    """What one build depended on."""

    def __init__(self, docs: Path) -> None:
        self._docs = docs
        self._surveys: list[tuple[Callable[[], object], object]] = []
        self.outcomes: list[Outcome] = []

    def add_survey(self, survey: Callable[[], object], result: object) -> None:
        """A look at the disk, and the result that the build goes by."""
        self._surveys.append((survey, result))

    def add_file(self, path: Path) -> None:
        self.add_survey(lambda: _content(path), _content(path))

    def changes(self) -> dict[Path | int, object]:
        """How things stand wherever they differ, by the file or the number of the survey."""
        paths = [path for outcome in self.outcomes for path in outcome.changed_inputs()]
        changes: dict[Path | int, object] = {path: _content(path) for path in paths}
        for number, (survey, result) in enumerate(self._surveys):
            try:
                now = survey()
            except Exception as error:  # the rebuild will report it, and this thread must go on
                now = repr(error)
            if now != result:
                changes[number] = now
        return changes

    def is_unseen_by_mkdocs(self, change: Path | int) -> bool:
        return isinstance(change, Path) and not change.is_relative_to(self._docs)


class Watcher:
    """Rings at each change to its `inputs`, until a build gets far enough to set new ones."""

    def __init__(self) -> None:
        self.inputs: Inputs | None = None
        self._stopped = threading.Event()

    def start(self, server: LiveReloadServer, bell: Path) -> None:
        bell.touch()
        server.watch(str(bell))
        self._stopped = threading.Event()
        threading.Thread(target=self._run, args=(server, bell), daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _run(self, server: LiveReloadServer, bell: Path) -> None:
        inputs: Inputs | None = None
        rung_for: dict[Path | int, object] = {}
        looks_waited = 0
        while not self._stopped.wait(_POLL_SECONDS):
            if inputs is not self.inputs:
                inputs, rung_for, looks_waited = self.inputs, {}, 0
            if inputs is None or not server.observer.is_alive():
                continue
            changes = inputs.changes()
            looks_waited = 0 if changes == rung_for else looks_waited + 1
            is_urgent = any(map(inputs.is_unseen_by_mkdocs, changes))
            if looks_waited > (0 if is_urgent else _LOOKS_LEFT_TO_MKDOCS) and inputs is self.inputs:
                # The file grows, so that the change shows even where its time is kept coarsely.
                with suppress(OSError), bell.open("ab") as file:
                    file.write(b".")
                    rung_for, looks_waited = changes, 0


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None
