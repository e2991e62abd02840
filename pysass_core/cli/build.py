"""One build by the command: has the entries compiled, then prints, writes or checks the results."""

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
from pysass_core.cli.flags import CommandLine
from pysass_core.cli.inputs import NamedInputs, read_inputs
from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.entries import STDOUT, BuildEntry, Copy, Plan, shown
from pysass_core.project.building.outcome import BuildOutcome
from pysass_core.source.errors import Diagnostic, SassError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping

    from pysass_core.project.building.assets import Assets


class CommandBuild:
    """One build by the command. `status` is the exit code so far."""

    def __init__(self, arguments: CommandLine, console: Console) -> None:
        self.arguments = arguments
        self.console = console
        self.status = 0
        self.inputs = read_inputs(arguments)
        self._is_project = not isinstance(self.inputs, NamedInputs)
        self._builder = ProjectBuilder()
        self._last_error: SassError | None = None
        self._written: dict[str, bytes] = {}
        self._warned: set[str] = set()

    def run(self) -> int:
        plan = self.inputs.plan()
        self.report(plan, [])
        skipped: Mapping[str, Iterable[str]] = {}
        entries = plan.entries
        if self.arguments.on("update") and not self._is_project:
            from pysass_core.cli.update import skip_up_to_date

            entries, skipped = skip_up_to_date(entries, self._builder.sheets)
        built: dict[str, dict[str, bytes]] = {}
        outcomes = self.compile(entries, skipped)
        for outcome in outcomes:
            if not self.must_stop() and self.deliver(outcome, files := self.contents(outcome)):
                built[outcome.entry.output_name] = files
        self.record_written()
        self.deliver_assets(plan, built, outcomes)
        self.clear_copies(entries)
        return self.status

    def clear_copies(self, entries: list[BuildEntry]) -> None:
        """A project may have had `bundle` on before. For named files, only the flag deletes."""
        if (self._is_project or self.arguments.on("bundle")) and not self.arguments.on("check"):
            from pysass_core.project.building.bundles import remove_unused_copies

            remove_unused_copies({entry.output_name for entry in entries})

    def report(self, plan: Plan, known_problems: list[str]) -> None:
        for warning in plan.warnings:
            if warning not in self._warned and not self.console.quiet:
                self._warned.add(warning)
                self.console.warning(Diagnostic("warning", warning, None))
        for problem in plan.problems:
            if problem not in known_problems:
                self.complain(problem, BAD_STYLESHEET)
        if self._is_project and not (plan.entries or plan.copies or plan.problems):
            self.console.progress("There is no Sass to compile in the project's packages.", "")

    def compile(
        self, entries: list[BuildEntry], others: Mapping[str, Iterable[str]]
    ) -> list[BuildOutcome]:
        return self._builder.compile(
            self.inputs.config,
            [] if self.must_stop() else entries,
            on_warning=self.console.warning,
            uses_cache=not self.arguments.on("check"),  # the cache is a thing written too
            stop_on_error=self.arguments.on("stop-on-error"),
            others=others,
        )

    def contents(self, outcome: BuildOutcome) -> dict[str, bytes]:
        """The files that an outcome calls for."""
        if outcome.error is None:
            return outcome.contents(
                self.inputs.config,
                absolute_urls=self.arguments.last("source-map-urls", "") == "absolute",
                inline_map=self.arguments.on("embed-source-map"),
            )
        if not self._shows_error_in_css(outcome, outcome.error):
            return {}
        from pysass_core.project.building.output import error_css

        css = error_css(outcome.error).encode()
        return outcome.under_final_name(lambda output: {output: css})

    def deliver(self, outcome: BuildOutcome, files: dict[str, bytes]) -> bool:
        """Tells of an outcome, and prints, writes or checks its files. False if that failed."""
        if outcome.error is not None:
            self.complain(outcome.error, self._status_of(outcome, outcome.error))
        is_checking = self.arguments.on("check")
        if outcome.entry.output_name == STDOUT:
            if not is_checking and STDOUT in files:
                print_css(files[STDOUT])
            return True
        if not (self._check(files) if is_checking else self._write(files)):
            return False
        if outcome.error is None:
            if self.arguments.on("update") and not self._is_project:
                from pysass_core.cli.update import mark_up_to_date

                mark_up_to_date(outcome.entry.output_name)
            self._announce(outcome, next(reversed(files)))
        return True

    def deliver_assets(
        self, plan: Plan, built: Mapping[str, dict[str, bytes]], outcomes: list[BuildOutcome]
    ) -> None:
        """Writes or checks a project's copies and manifest, and removes what is obsolete.

        `built` is as for `Assets`.
        """
        if self.inputs.config is None or self.must_stop():
            return
        from pysass_core.project.building.assets import Assets

        assets = Assets(self.inputs.config, plan, built, outcomes)
        foreign = assets.foreign_files()
        for problem in (*assets.problems, *foreign.values()):
            self.complain(problem, BAD_STYLESHEET)
        copies = {path: data for path, data in assets.copies.items() if path not in foreign}
        if self.arguments.on("check"):
            for path, data in (copies | assets.manifest).items():
                self._check({path: data})
            for path in sorted(assets.obsolete):
                self.complain(f"{shown(path)} is left from an earlier build.", OUT_OF_DATE)
            return
        from pysass_core.project.building.writing import is_current

        stale = {path for path in copies if not is_current(path, copies[path])}
        failed = {path for path in sorted(stale) if not self._write({path: copies[path]})}
        self._announce_copies(plan, stale - failed)
        # An old manifest would name files that are gone.
        if self._write(assets.manifest) and not assets.problems:
            self._remove_obsolete(assets)
        assets.record(copies.keys() - failed)
        self._written = {}

    def _remove_obsolete(self, assets: Assets) -> None:
        try:
            assets.remove_obsolete()
        except OSError as error:
            self.complain(f"Can't delete {shown(error.filename)}: {error.strerror}.", BAD_FILE)
            return
        for path in sorted(assets.obsolete):
            self.console.progress(f"Deleted {shown(path)}.", YELLOW)

    def record_written(self) -> None:
        """Lets a later wheel tell what a project's build left in the tree from the user's files."""
        if self.inputs.config is not None:
            from pysass_core.project.building.assets import note_written

            note_written(self.inputs.config, self._written)
        self._written = {}

    def must_stop(self) -> bool:
        return self.status != 0 and self.arguments.on("stop-on-error")

    def complain(self, error: SassError | str, status: int) -> None:
        # Entries share one error when it is none of theirs, as when a package cannot be fetched.
        if error is not self._last_error:
            self.console.error(error, apart=self.status != 0)
        self._last_error = error if isinstance(error, SassError) else None
        self.status = max(self.status, status)

    def _shows_error_in_css(self, outcome: BuildOutcome, error: SassError) -> bool:
        if self.arguments.on("check") or _is_unreadable(error) or not outcome.may_write:
            return False
        # A package's last good CSS is worth more than a message that could get shipped.
        is_named_file = not self._is_project and outcome.entry.output_name != STDOUT
        return self.arguments.on("error-css", is_named_file or self.arguments.on("watch"))

    def _status_of(self, outcome: BuildOutcome, error: SassError) -> int:
        # In a project, an output that is a source is a mistake in the table.
        is_refused = error.location is None and not outcome.may_write and not self._is_project
        return BAD_FILE if is_refused or _is_unreadable(error) else BAD_STYLESHEET

    def _write(self, files: dict[str, bytes]) -> bool:
        from pysass_core.project.building.writing import is_read_only, write_if_changed

        # A read-only file fails first, so that old CSS does not get a new map.
        for path in sorted(files, key=is_read_only, reverse=True):
            try:
                write_if_changed(path, files[path])
            except OSError as error:
                self.complain(f"Can't write {shown(path)}: {error.strerror}.", BAD_FILE)
                return False
            self._written[path] = files[path]
        return True

    def _check(self, files: dict[str, bytes]) -> bool:
        from pysass_core.project.building.writing import is_current

        for path, data in reversed(files.items()):
            if not is_current(path, data):
                state = "is out of date" if os.path.exists(path) else "has not been built"
                self.complain(f"{shown(path)} {state}.", OUT_OF_DATE)
                return False
        return True

    def _announce_copies(self, plan: Plan, written: set[str]) -> None:
        by_row: dict[object, list[Copy]] = {}
        for copy in plan.copies.values():
            if str(copy.output) in written:
                by_row.setdefault(copy.place, []).append(copy)
        for copies in by_row.values():
            what = shown(copies[0].name) if len(copies) == 1 else f"{len(copies)} files"
            where = shown(os.path.commonpath([copy.output for copy in copies]))
            self.console.progress(f"Copied {what} to {where}.", timed=self.arguments.on("watch"))

    def _announce(self, outcome: BuildOutcome, css_path: str) -> None:
        is_timed = self.arguments.on("watch") or (
            self.arguments.on("update") and not self._is_project
        )
        if not (is_timed or self._is_project):
            return
        source, output = shown(outcome.entry.source_name), shown(css_path)
        line = f"Compiled {source} to {output}"
        if self.arguments.on("check"):
            line = f"{output} is up to date with {source}"
        figures = f" ({_figures(outcome)})" if self._is_project else ""
        self.console.progress(f"{line}{figures}.", timed=is_timed)


def _is_unreadable(error: SassError) -> bool:
    return error.location is None and isinstance(error.__cause__, OSError)


def _figures(outcome: BuildOutcome) -> str:
    size = len(outcome.css.encode("utf-8", "replace"))
    amount = f"{size} B" if size < 1000 else f"{size / 1000:.1f} kB"
    return f"{amount}, {outcome.seconds * 1000:.0f} ms" + (", cached" if outcome.cached else "")
