"""What a development server shows while a stylesheet is broken, and what it logs."""

from __future__ import annotations

from pysass_core.plugin.building import Outcome, error_css


class Preview:
    """Remembers each output's last good CSS. It logs to the logger `pysass`, and only news."""

    def __init__(self) -> None:
        self._last_good: dict[str, bytes] = {}
        self._logged: dict[str, list[str]] = {}

    def files(self, outcome: Outcome) -> dict[str, bytes]:
        """The outcome's files, or else CSS that shows its error."""
        output = outcome.entry.output
        if outcome.error is not None:
            return {output: self.show(output, outcome.error)}
        self._last_good[output] = outcome.files[output]
        self._log(output, [str(warning) for warning in outcome.warnings], is_error=False)
        return outcome.files

    def show(self, output: str, error: object) -> bytes:
        """The last good styles, under a banner."""
        self._log(output, [str(error)], is_error=True)
        return self._last_good.get(output, b"") + error_css(error).encode()

    def _log(self, output: str, messages: list[str], *, is_error: bool) -> None:
        import logging

        before, self._logged[output] = self._logged.get(output), messages
        level = logging.ERROR if is_error else logging.WARNING
        for message in messages if messages != before else []:
            logging.getLogger("pysass").log(level, "%s", message)
