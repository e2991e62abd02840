"""What the plugin logs, and at which level, since a warning fails `--strict`."""

from __future__ import annotations

import logging

from mkdocs.plugins import get_plugin_logger

from pysass_core.plugin import Outcome, shown_path
from pysass_mkdocs.folders import Folders

_log = get_plugin_logger("pysass")


class Messages:
    """Says each thing once, however many entries or languages it comes up in."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def say(self, level: int, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            _log.log(level, text)

    def report(self, outcome: Outcome, folders: Folders) -> None:
        for level, warning in outcome.to_log(folders.themes):
            self.say(level, str(warning).removeprefix("WARNING: "))
        if outcome.error is None and not outcome.cached:
            took = f"{outcome.seconds:.2f} seconds"
            self.say(logging.INFO, f"Compiled {shown_path(outcome.entry.output)} in {took}")
