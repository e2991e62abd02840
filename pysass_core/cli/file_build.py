"""Compiles the files and folders on the command line, as Dart Sass's command does."""

from __future__ import annotations

import os
import sys

from pysass_core.cli import rules
from pysass_core.cli.build import Build, shown
from pysass_core.cli.console import BAD_FILE, BAD_STYLESHEET, Console
from pysass_core.cli.flags import Arguments
from pysass_core.cli.jobs import STDIN, STDOUT, Jobs
from pysass_core.compiler import run_compilation
from pysass_core.loading.files import Files
from pysass_core.loading.loader import ConsoleInput, SheetCache
from pysass_core.loading.trail import Trail
from pysass_core.options import Options, idle_settings
from pysass_core.source.decoding import decode_stylesheet
from pysass_core.source.errors import Diagnostic, SassError
from pysass_core.source.file import SourceFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.cli.build import SourceMap
    from pysass_core.project.watching.watcher import Watched


class FileBuild(Build):
    def __init__(self, arguments: Arguments, console: Console) -> None:
        super().__init__(arguments, console)
        self._jobs = Jobs(arguments)
        self._reads_stdin = any(source == STDIN for source, _ in self._jobs.files)
        self._prints = any(output == STDOUT for _, output in self._jobs.files)
        if self._reads_stdin:
            rules.check_reading_stdin(arguments)
        if self._prints:
            rules.check_writing_stdout(arguments)
        has_map = arguments.on("embed-source-map") or not self._prints
        self._keywords = {
            "source_map": has_map,
            "load_paths": rules.given_load_paths(arguments, from_environment=True),
            **rules.given_options(arguments),
        }
        self._options = Options(**self._keywords, on_warning=console.warning)
        self._sheets = SheetCache()
        self._plan: tuple[list[tuple[str, str]], list[str]] | None = None
        for remark in [] if console.quiet else idle_settings(self._options.warnings):
            console.warning(Diagnostic("warning", remark, None))

    def run(self) -> int:
        before = self._plan[0] if self._plan else []
        is_first = self._plan is None
        jobs, problems = self._plan = self._jobs.expand()
        for source, output in set(before) - set(jobs):
            if output in self.trails:
                self.forget(output, delete=not os.path.exists(source))
        for problem in problems:
            self.complain(problem, BAD_STYLESHEET)
        jobs = [job for job in jobs if job[1] not in self.trails or self._is_stale(job[1])]
        if self.arguments.on("update") and is_first and not self.arguments.on("watch"):
            from pysass_core.cli.update import is_up_to_date

            jobs = [job for job in jobs if not is_up_to_date(*job, self._options, self._sheets)]
        is_plain = not self._reads_stdin and not self.arguments.given("indented")
        if len(jobs) > 1 and is_first and is_plain and not self.arguments.on("stop-on-error"):
            self._compile_together(jobs)
        else:
            for source, output in jobs:
                if not self.must_stop():
                    self._compile(source, output)
        return self.status

    def has_new_plan(self) -> bool:
        return self._jobs.expand() != self._plan

    def survey_plan(self, watched: Watched) -> None:
        for source, _ in self._jobs.folders:
            watched.add_tree(source)

    def _is_stale(self, output: str) -> bool:
        return not self.trails[output].is_current()

    def _compile(self, source: str, output: str) -> None:
        trail = self.trails[output] = Trail()
        try:
            entry = self._entry(source, trail)
            css, source_map = run_compilation(entry, self._options, self._sheets, trail)
        except SassError as error:
            self.fail(output, error, output != STDOUT)
        else:
            self._finish(source, output, css + "\n" if css else "", source_map)

    def _compile_together(self, jobs: list[tuple[str, str]]) -> None:
        from pathlib import Path

        from pysass_core.project.building.entries import Entry
        from pysass_core.project.building.workers import compile_with_workers
        from pysass_core.project.config.settings import Settings

        settings = Settings(self._keywords)
        entries = [
            Entry(Path(source).absolute(), Path(output), settings) for source, output in jobs
        ]
        remarks = idle_settings(self._options.warnings)
        outcomes = compile_with_workers(entries, self._sheets)
        for (source, output), outcome in zip(jobs, outcomes, strict=True):
            self.trails[output] = outcome.trail
            for warning in outcome.warnings:
                if warning.message not in remarks:
                    self.console.warning(warning)
            if outcome.error is None:
                self._finish(source, output, outcome.css, outcome.source_map)
            else:
                self.fail(output, outcome.error, True)

    def _entry(self, source: str, trail: Trail) -> str | SourceFile:
        syntax = "indented" if self.arguments.on("indented") else "scss"
        if source == STDIN:
            data = sys.stdin.buffer.read() if sys.stdin is not None else b""
            return ConsoleInput(decode_stylesheet(data, None), syntax)
        if not self.arguments.on("indented"):
            return source
        path = os.path.abspath(source)
        try:
            data = Files([], trail).read(path)
        except OSError:
            return source  # the loader says what is wrong with it
        return SourceFile(decode_stylesheet(data, path), syntax, path)

    def _finish(self, source: str, output: str, css: str, source_map: SourceMap) -> None:
        if output != STDOUT and self.loads(output):
            self.complain(
                f"{shown(output)} is loaded by {source}, and cannot be its output.", BAD_FILE
            )
            return
        if output != STDOUT:
            css = css or "\n"
        if not self.deliver(output, css, source_map, self._options.style.compressed):
            return
        if self.arguments.on("update"):
            from pysass_core.cli.update import mark_up_to_date

            mark_up_to_date(output)
        if self.arguments.on("update") or self.arguments.on("watch"):
            self.console.progress(f"Compiled {shown(source)} to {shown(output)}.", timed=True)
