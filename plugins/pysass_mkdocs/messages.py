"""What the plugin logs, and at which level, since a warning fails `--strict`."""

from __future__ import annotations

import logging

from mkdocs.plugins import get_plugin_logger

from pysass_core import Diagnostic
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

    def report(self, outcome: Outcome, folders: Folders, quiet_deps: bool) -> None:
        for warning in outcome.warnings:
            is_own = _is_own(warning, folders)
            if warning.id == "@warn":
                text = str(warning).removeprefix("WARNING: ")
                self.say(logging.WARNING if is_own else logging.INFO, text)
            elif is_own or warning.id == "@debug" or not quiet_deps:
                self.say(logging.INFO, str(warning))
        if outcome.error is None and not outcome.cached:
            took = f"{outcome.seconds:.2f} seconds"
            self.say(logging.INFO, f"Compiled {shown_path(outcome.entry.output)} in {took}")


def _is_own(warning: Diagnostic, folders: Folders) -> bool:
    """Whether the site's author can mend it: not in an installed theme or a loaded library."""
    path = warning.location.path if warning.location else None
    in_theme = path is not None and any(path.is_relative_to(each) for each in folders.themes)
    return not (in_theme or warning.from_dependency)
