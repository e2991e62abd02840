"""Has `mkdocs serve` rebuild when something changes that the stylesheets depend on.

MkDocs can watch only what exists, loses a path that is deleted and made again, and would rebuild
for every file in the folder of pyproject.toml. So it watches one file of ours, the bell, which a
thread rewrites when a file that was read differs, or one that was looked for appears.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from mkdocs.livereload import LiveReloadServer

from pysass_core.plugin import Outcome

_POLL_SECONDS = 0.25


class Inputs:
    """What one build depended on, apart from `docs_dir`, which MkDocs watches by itself."""

    def __init__(self, docs: Path) -> None:
        self._docs = docs
        self._surveys: list[tuple[Callable[[], object], object]] = []
        self.outcomes: list[Outcome] = []

    def add_survey(self, survey: Callable[[], object], result: object) -> None:
        """A look at the disk, and the result that the build goes by."""
        self._surveys.append((survey, result))

    def add_file(self, path: Path) -> None:
        self.add_survey(lambda: _content(path), _content(path))

    def have_changed(self) -> bool:
        changed = (path for outcome in self.outcomes for path in outcome.changed_inputs())
        return any(not path.is_relative_to(self._docs) for path in changed) or any(
            survey() != result for survey, result in self._surveys
        )


class Watcher:
    """Rings once for each `inputs` that changes. Every build sets new ones."""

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
        rung_for: Inputs | None = None
        while not self._stopped.wait(_POLL_SECONDS):
            inputs = self.inputs
            if inputs is None or inputs is rung_for or not server.observer.is_alive():
                continue
            if inputs.have_changed():
                # The file grows, so that the change shows even where its time is kept coarsely.
                with suppress(OSError), bell.open("ab") as file:
                    file.write(b".")
                    rung_for = inputs


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None
