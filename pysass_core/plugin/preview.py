"""What a development server shows while a stylesheet is broken, and what it logs."""

from __future__ import annotations

from pysass_core.plugin.building import Outcome, error_css


class Preview:
    """The store of each output's last good files. It logs each new message to `pysass`."""

    def __init__(self) -> None:
        # By output: its map and bundled files, and last its CSS.
        self._last_good: dict[str, dict[str, bytes]] = {}
        # The output that each of those files belongs to.
        self._owners: dict[str, str] = {}
        self._logged: dict[str, list[str]] = {}

    def files(self, outcome: Outcome) -> dict[str, bytes]:
        """The outcome's files. After an error, the last good ones, with a banner in the CSS."""
        output, files = outcome.entry.output, self.last_good(outcome)
        if outcome.error is not None:
            return files | {next(reversed(files), output): self.show(output, outcome.error)}
        self._log(output, [str(warning) for warning in outcome.warnings], is_error=False)
        return files

    def last_good(self, outcome: Outcome) -> dict[str, bytes]:
        """The outcome's files, or after an error the last good ones. This logs nothing."""
        output = outcome.entry.output
        if outcome.error is not None:
            return dict(self._last_good.get(output, {}))
        self._last_good[output] = dict(outcome.files)
        self._owners.update(dict.fromkeys(outcome.files, output))
        return outcome.files

    def file(self, path: str) -> bytes | None:
        """One of the last good files of any output, such as a bundled font."""
        return self._last_good.get(self._owners.get(path, ""), {}).get(path)

    def show(self, output: str, error: object) -> bytes:
        """The last good styles, under a banner."""
        self._log(output, [str(error)], is_error=True)
        css = next(reversed(self._last_good.get(output, {}).values()), b"")
        return css + error_css(error).encode()

    def _log(self, output: str, messages: list[str], *, is_error: bool) -> None:
        import logging

        before, self._logged[output] = self._logged.get(output), messages
        level = logging.ERROR if is_error else logging.WARNING
        for message in messages if messages != before else []:
            logging.getLogger("pysass").log(level, "%s", message)
