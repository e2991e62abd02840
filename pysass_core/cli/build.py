"""What the builds of named files and of a project share: writing, checking, failing, watching."""

from __future__ import annotations

import os

from pysass_core.cli.console import (
    BAD_FILE,
    BAD_STYLESHEET,
    OUT_OF_DATE,
    YELLOW,
    Console,
    print_css,
)
from pysass_core.cli.flags import Arguments
from pysass_core.loading.trail import Trail
from pysass_core.source.errors import SassError, display_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.project.watching.watcher import Watched

    SourceMap = dict[str, object] | None


class Build:
    """An output is a path, or "" for standard output. `status` is the exit code so far."""

    def __init__(self, arguments: Arguments, console: Console) -> None:
        self.arguments = arguments
        self.console = console
        self.status = 0
        # What the latest compilation for each output depended on.
        self.trails: dict[str, Trail] = {}
        # Output -> the files that this process made for it, with their text.
        self._written: dict[str, dict[str, str]] = {}

    def run(self) -> int:
        """Compiles what has changed since the last run, and gives the exit code."""
        raise NotImplementedError

    def has_new_plan(self) -> bool:
        """Whether there is now something else to compile than in the last run."""
        raise NotImplementedError

    def survey_plan(self, watched: Watched) -> None:
        """Adds whatever `has_new_plan` depends on."""
        raise NotImplementedError

    def watch(self) -> int:
        from pysass_core.project.watching.watcher import Watched, wait_until

        def survey() -> Watched:
            watched = Watched()
            self.survey_plan(watched)
            for trail in self.trails.values():
                watched.add_trail(trail)
            return watched

        def is_stale() -> bool:
            return self.has_new_plan() or not all(t.is_current() for t in self.trails.values())

        try:
            self.run()
            if not self.must_stop():
                self.console.announce("pysass is watching for changes. Press Ctrl-C to stop.\n")
            while not self.must_stop():
                wait_until(is_stale, survey, self.arguments.on("poll"))
                self.run()
        except KeyboardInterrupt:
            return 0
        return self.status

    def must_stop(self) -> bool:
        return self.status != 0 and self.arguments.on("stop-on-error")

    def complain(self, error: SassError | str, status: int) -> None:
        self.console.error(error, apart=self.status != 0)
        self.status = max(self.status, status)

    def deliver(self, output: str, css: str, source_map: SourceMap, compressed: bool) -> bool:
        """Prints, writes or checks a result. False if that failed."""
        map_text = None
        if source_map is not None:
            from pysass_core.project.building.output import attach_source_map

            css, map_text = attach_source_map(
                css,
                source_map,
                output or None,
                compressed=compressed,
                absolute=self.arguments.last("source-map-urls", "") == "absolute",
                inline=self.arguments.on("embed-source-map"),
            )
        if not output:
            print_css("" if self.arguments.on("check") else css)
            return True
        # The map goes first, so that whoever sees the new CSS finds it.
        files = {output + ".map": map_text} if map_text else {}
        files[output] = css
        return self._check(files) if self.arguments.on("check") else self._write(output, files)

    def fail(self, output: str, error: SassError, error_css_by_default: bool) -> None:
        is_unreadable = error.location is None and isinstance(error.__cause__, OSError)
        self.complain(error, BAD_FILE if is_unreadable else BAD_STYLESHEET)
        wanted = self.arguments.on("error-css", error_css_by_default)
        if wanted and not (is_unreadable or self.arguments.on("check") or self.loads(output)):
            from pysass_core.project.building.output import error_css

            self.deliver(output, error_css(error), None, False)

    def loads(self, output: str) -> bool:
        """Whether an output is among its own sources, and so must not be written."""
        from pysass_core.cli.jobs import is_same_file

        sources = self.trails[output].read if output and os.path.exists(output) else {}
        name = os.path.basename(os.path.realpath(output)).lower()
        return any(path.lower().endswith(name) and is_same_file(path, output) for path in sources)

    def forget(self, output: str, delete: bool) -> None:
        """Drops an output whose source is gone. Only files that are as we made them are deleted."""
        from pysass_core.project.building.output import is_current

        del self.trails[output]
        for path, text in self._written.pop(output, {}).items():
            if delete and is_current(path, text):
                try:
                    os.unlink(path)
                except OSError as error:
                    self.complain(f"Can't delete {shown(path)}: {error.strerror}.", BAD_FILE)
                else:
                    self.console.progress(f"Deleted {shown(path)}.", YELLOW)

    def _write(self, output: str, files: dict[str, str]) -> bool:
        from pysass_core.project.building.output import write_if_changed

        for path, text in files.items():
            try:
                write_if_changed(path, text)
            except OSError as error:
                self.complain(f"Can't write {shown(output)}: {error.strerror}.", BAD_FILE)
                return False
            self._written.setdefault(output, {})[path] = text
        return True

    def _check(self, files: dict[str, str]) -> bool:
        from pysass_core.project.building.output import is_current

        for path, text in reversed(files.items()):
            if not is_current(path, text):
                state = "is out of date" if os.path.exists(path) else "has not been built"
                self.complain(f"{shown(path)} {state}.", OUT_OF_DATE)
                return False
        return True


def shown(path: str) -> str:
    return display_name(os.path.abspath(path))
