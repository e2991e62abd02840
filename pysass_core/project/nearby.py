"""What `[tool.pysass]` means for a build that does not follow it.

A file that is named to the command gets the npm packages of the nearest table above it, and no
other key. A warning says so where other keys would have changed the CSS.
"""

from __future__ import annotations

import os

from pysass_core.loading.dependencies import read_bytes
from pysass_core.option_table import OPTIONS, WARNINGS
from pysass_core.project.building.entries import STDIN, BuildEntry, Plan, shown

# Apart from those about warnings, the options that leave the rules of the CSS as they are.
_HARMLESS = ("embed-sources", "exclude", "npm", "source-map")
# The middleware has no build of its own: the command is to make what it served.
_WEB = "web"


def apply_nearby_tables(plan: Plan) -> None:
    """Gives named entries their packages, as a node_modules there would, and warns of the rest."""
    by_folder: dict[str, list[_Table]] = {}
    for entry in plan.entries:
        folder = os.getcwd() if entry.source_name == STDIN else os.path.dirname(entry.source_name)
        if folder not in by_folder:
            by_folder[folder] = _tables_above(folder, plan)
        tables = by_folder[folder]
        if packages := next(filter(None, (table.packages(plan) for table in tables)), None):
            entry.options = {**entry.options, "npm": packages}
        if tables and entry.source_name != STDIN and not entry.options.get("quiet"):
            tables[0].warn(entry, plan)


def warn_of_web_table(plan: Plan, table: object) -> None:
    """For the command's build of a project, whose `[tool.pysass]` is `table`."""
    web = table.get(_WEB) if isinstance(table, dict) else None
    if isinstance(table, dict) and isinstance(web, dict):
        keys = [key for key in _css_options(web) if web[key] != table.get(key)]
        if keys:
            plan.warnings.append(
                f"The command does not read [tool.pysass.{_WEB}], so it leaves out "
                f"{', '.join(keys)}. To build what the middleware serves, set that in "
                "[tool.pysass]."
            )


class _Table:
    """The `[tool.pysass]` of one file, unchecked, since a mistake there may not concern us."""

    def __init__(self, file: str, rows: dict[str, object]) -> None:
        self._file = file
        self._rows = rows
        self._packages: list[object] = []

    def packages(self, plan: Plan) -> object:
        if "npm" in self._rows and not self._packages:
            from pathlib import Path

            from pysass_core.project.config.problems import ProjectError
            from pysass_core.project.config.table import read_config

            config = None
            try:
                config = read_config(Path(self._file))
            except ProjectError as error:
                plan.problems += [each for each in error.problems if each not in plan.problems]
            self._packages.append(config.settings.options.get("npm") if config else None)
        return self._packages[0] if self._packages else None

    def warn(self, entry: BuildEntry, plan: Plan) -> None:
        web = self._rows.get(_WEB)
        rows = {**self._rows, **(web if isinstance(web, dict) else {})}
        rows |= self._target_options(entry.source_name)
        keys = [key for key in _css_options(rows) if not self._is_as_given(key, rows[key], entry)]
        warning = (
            f"A file or folder that is named to the command does not get the options of "
            f"[tool.pysass], so this build leaves out {', '.join(keys)} from {shown(self._file)}. "
            "To apply them, name the Sass in [tool.pysass.targets] and run pysass with no input."
        )
        if keys and warning not in plan.warnings:
            plan.warnings.append(warning)

    def _target_options(self, source: str) -> dict[str, object]:
        """The options that the rows for a source, its folder or a pattern give to all outputs."""
        targets, options = self._rows.get("targets"), dict[str, object]()
        for name, row in targets.items() if isinstance(targets, dict) else ():
            path = self._path(name)
            if (source + os.sep).startswith(path + os.sep) or _fits(name, path, source):
                outputs = row if isinstance(row, list) else [row]
                if outputs and all(isinstance(each, dict) for each in outputs):
                    shared = set(outputs[0]).intersection(*outputs)
                    options |= {key: outputs[0][key] for key in shared}
        return options

    def _is_as_given(self, key: str, value: object, entry: BuildEntry) -> bool:
        """Whether a flag overrules an option, or the option says what holds anyway."""
        option = next(each for each in OPTIONS if each.key == key)
        if key == "load-paths" and isinstance(value, list):
            return all(self._path(str(path)) in map(str, entry.load_paths) for path in value)
        return option.keyword in entry.options or value in (option.default, [], {})

    def _path(self, written: str) -> str:
        return os.path.normpath(os.path.join(os.path.dirname(self._file), written))


def _fits(written: str, pattern: str, source: str) -> bool:
    """Whether a row's pattern, which is `pattern` as an absolute path, matches a file."""
    if "*" not in written:
        return False
    from pysass_core.project.config.settings import matches

    *folders, name = pattern.split(os.sep)
    any_depth = [] if "/" in written else ["**"]
    return matches([*folders, *any_depth, name], tuple(source.split(os.sep)))


def _css_options(rows: dict[str, object]) -> list[str]:
    """The keys among some rows that can change the CSS."""
    options = [each for each in OPTIONS if each.in_table and each.key in rows]
    return [each.key for each in options if each.heading != WARNINGS and each.key not in _HARMLESS]


def _tables_above(folder: str, plan: Plan) -> list[_Table]:
    """The nearest first."""
    tables: list[_Table] = []
    while True:
        file = os.path.join(folder, "pyproject.toml")
        rows = _rows_in(file, plan) if os.path.isfile(file) else None
        if isinstance(rows, dict):
            tables.append(_Table(file, rows))
        if os.path.dirname(folder) == folder:
            return tables
        folder = os.path.dirname(folder)


def _rows_in(file: str, plan: Plan) -> object:
    try:
        data = read_bytes(file)
    except OSError:
        return None
    # Nearly always, this spares the import of the TOML reader.
    if not any(
        end in data for end in (b"pysass]", b"pysass.", b"pysass =", b"pysass=", b'pysass"')
    ):
        return None
    from pathlib import Path

    from pysass_core.project.config.problems import lookup, parse_toml

    plan.files.append(Path(file))
    try:
        return lookup(parse_toml(data.decode("utf-8-sig")), "tool", "pysass")
    except ValueError:  # it cannot be told to be meant for us
        return None
