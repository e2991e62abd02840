"""Builds the targets of the nearest `[tool.pysass]`."""

from __future__ import annotations

import os
from pathlib import Path

from pysass_core.cli import rules
from pysass_core.cli.build import Build, shown
from pysass_core.cli.console import BAD_STYLESHEET, GREEN, Console
from pysass_core.cli.flags import Arguments, UsageError
from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.entries import Entry, Plan, plan_build
from pysass_core.project.building.outcome import Outcome
from pysass_core.project.building.record import describe_entry
from pysass_core.project.config.problems import ProjectError
from pysass_core.project.config.settings import Settings
from pysass_core.project.config.table import Config, find_config

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.project.watching.watcher import Watched

_NO_PROJECT = (
    "No input was given, and no pyproject.toml in or above this folder has a [tool.pysass] table."
)


class ProjectBuild(Build):
    """Flags beat the table's options; load paths are added to its own."""

    def __init__(self, arguments: Arguments, console: Console) -> None:
        super().__init__(arguments, console)
        rules.check_building_project(arguments)
        self._options = rules.given_options(arguments)
        if arguments.on("embed-source-map"):
            self._options["source_map"] = True
        self._load_paths = rules.given_load_paths(arguments, from_environment=False)
        self._builder = ProjectBuilder()
        self._folder = Path.cwd()
        self._plan: Plan | None = None
        self._descriptions: dict[str, str] = {}

    def run(self) -> int:
        before = self._plan
        config, plan = self._read_plan()
        if before is None and plan.problems == [_NO_PROJECT]:
            raise UsageError(f"{_NO_PROJECT}\nTo compile one file: pysass input.scss [output.css]")
        self._plan = plan
        for problem in plan.problems:
            if before is None or problem not in before.problems:
                self.complain(problem, BAD_STYLESHEET)
        outputs = {str(entry.output) for entry in plan.entries}
        for entry in before.entries if before else []:
            if str(entry.output) in self.trails.keys() - outputs:
                self.forget(str(entry.output), delete=not os.path.exists(entry.source))
        if config is None:
            return self.status
        if self.arguments.on("check"):
            config.cache_dir = None  # the cache is a thing written too
        if not plan.entries and not plan.problems:
            self.console.progress("There is no Sass to compile in the project's packages.", "")
        entries = [entry for entry in plan.entries if self._is_stale(entry)]
        one_by_one = self.arguments.on("stop-on-error")
        for batch in [[entry] for entry in entries] if one_by_one else [entries]:
            for outcome in [] if self.must_stop() else self._builder.compile(config, batch):
                self._finish(outcome)
        return self.status

    def has_new_plan(self) -> bool:
        return self._plan is None or _summary(self._read_plan()[1]) != _summary(self._plan)

    def survey_plan(self, watched: Watched) -> None:
        folders = [self._folder, *self._folder.parents]
        watched.add_files(filter(os.path.isfile, (each / "pyproject.toml" for each in folders)))
        watched.folders.add(str(self._folder))
        for folder in self._plan.folders if self._plan else []:
            watched.add_tree(folder)
            watched.folders.add(str(folder.parent))  # where a new package would appear

    def _read_plan(self) -> tuple[Config | None, Plan]:
        plan = Plan()
        try:
            config = find_config(self._folder)
        except ProjectError as error:
            plan.problems = error.problems
            return None, plan
        if config is None:
            plan.problems = [_NO_PROJECT]
            return None, plan
        plan = plan_build(config)
        for entry in plan.entries:
            options = {**entry.settings.options, **self._options}
            if self._load_paths:
                options["load_paths"] = self._load_paths + list(map(str, entry.settings.load_paths))
            entry.settings = Settings(options, entry.settings.exclude)
        return config, plan

    def _is_stale(self, entry: Entry) -> bool:
        trail = self.trails.get(str(entry.output))
        is_same = self._descriptions.get(str(entry.output)) == describe_entry(entry)
        return trail is None or not is_same or not trail.is_current()

    def _finish(self, outcome: Outcome) -> None:
        entry, output = outcome.entry, str(outcome.entry.output)
        self.trails[output] = outcome.trail
        self._descriptions[output] = describe_entry(entry)
        for warning in outcome.warnings:
            self.console.warning(warning)
        is_watching = self.arguments.on("watch")
        if outcome.error is not None:
            # A package's last good CSS is worth more than a message that could get shipped.
            self.fail(output, outcome.error, is_watching)
            return
        compressed = entry.settings.options.get("style") == "compressed"
        if not self.deliver(output, outcome.css, outcome.source_map, compressed):
            return
        size = len(outcome.css.encode())
        figures = f"{size} B" if size < 1000 else f"{size / 1000:.1f} kB"
        figures += f", {outcome.seconds * 1000:.0f} ms" + (", cached" if outcome.cached else "")
        source = shown(str(entry.source))
        if self.arguments.on("check"):
            line = f"{shown(output)} is up to date with {source} ({figures})."
        else:
            line = f"Compiled {source} to {shown(output)} ({figures})."
        self.console.progress(line, GREEN, timed=is_watching)


def _summary(plan: Plan) -> tuple[list[tuple[str, Path]], list[str]]:
    return [(describe_entry(entry), entry.output) for entry in plan.entries], plan.problems
