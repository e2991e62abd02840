"""From the nearest `[tool.pysass]` to the entries of a build."""

from __future__ import annotations

from pathlib import Path

from pysass_core.cli import rules
from pysass_core.cli.flags import CommandLine, UsageError
from pysass_core.project.building.entries import Plan
from pysass_core.project.building.targets import plan_build
from pysass_core.project.config.problems import ProjectError, lookup
from pysass_core.project.config.table import Config, find_config
from pysass_core.project.nearby import warn_of_web_table

_NO_PROJECT = (
    "No input was given, and no pyproject.toml in or above this folder has a [tool.pysass] table."
)


class ProjectInputs:
    """The entries of the nearest `[tool.pysass]`.

    Flags beat the table's options; load paths are added to its own.

    `config` is that of the latest plan, or None if it could not be read.
    """

    def __init__(self, arguments: CommandLine) -> None:
        rules.check_building_project(arguments)
        self.config: Config | None = None
        self._options = rules.given_options(arguments)
        if arguments.on("embed-source-map"):
            self._options["source_map"] = True
        self._load_paths = rules.given_load_paths(arguments, from_environment=False)
        self._folder = Path.cwd()
        self._is_first_plan = True

    def plan(self) -> Plan:
        plan = self._read_plan()
        if self._is_first_plan and plan.problems == [_NO_PROJECT]:
            raise UsageError(f"{_NO_PROJECT}\nTo compile one file: pysass input.scss [output.css]")
        self._is_first_plan = False
        plan.files += [each / "pyproject.toml" for each in (self._folder, *self._folder.parents)]
        for entry in plan.entries:
            entry.options = {**entry.options, **self._options}
            if self._load_paths:
                entry.options["load_paths"] = self._load_paths + list(map(str, entry.load_paths))
        if self.config is not None and self.config.copies:
            from pysass_core.project.building.copies import add_copies

            add_copies(plan, self.config)
        return plan

    def _read_plan(self) -> Plan:
        failed = Plan()
        try:
            self.config = find_config(self._folder) or find_config(self._folder, implied=True)
        except ProjectError as error:
            self.config, failed.problems = None, error.problems
            return failed
        if self.config is None:
            failed.problems = [_NO_PROJECT]
            return failed
        if self._options.get("quiet"):  # for the packages that a row has fetched
            self.config.settings.options["quiet"] = True
        plan = plan_build(self.config)
        warn_of_web_table(plan, lookup(self.config.document, "tool", "pysass"))
        return plan
