"""The entries that a project's configuration asks for: its targets, or else its packages."""

from __future__ import annotations

import os
from pathlib import Path

from pysass_core.project.building.entries import SASS_SUFFIXES, BuildEntry, Plan, shown
from pysass_core.project.config.table import Config, Target
from pysass_core.source.messages import did_you_mean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from pysass_core.project.config.settings import Settings


def plan_build(
    config: Config,
    packages: Sequence[Path] | None = None,
    skips: Callable[[Path], bool] | None = None,
) -> Plan:
    """The entries of the targets, or else those in the packages' folders.

    A build backend gives its `packages`, and `skips` the files and folders that are excluded.
    """
    plan = Plan()
    # A file's own row comes before that of its folder, and so decides its options.
    for target in sorted(config.targets, key=lambda target: -len(target.source.parts)):
        try:
            _add_target(plan, target, config, skips)
        except ValueError as error:
            plan.problems.append(target.place.problem(str(error)))
    if not config.targets and not config.is_for_site:
        if packages is None:
            from pysass_core.project.packaging.packages import guess_packages

            packages = guess_packages(config)
        if not packages:
            plan.problems.append(
                f"{shown(config.root / 'pyproject.toml')}: [tool.pysass] has no targets, and the "
                "project has no packages to look for Sass in. Add a package, or name the "
                "stylesheets in [tool.pysass.targets]."
            )
        for folder in packages:
            plan.add_folder(folder, folder, config.settings, skips)
    plan.entries.sort(key=lambda entry: (entry.source, entry.output))
    return plan


def _add_target(
    plan: Plan, target: Target, config: Config, skips: Callable[[Path], bool] | None
) -> None:
    source, settings = target.source, target.settings(config.settings)
    output = _output_of(target, config)
    names_file = output.suffix == ".css" and not target.output.endswith("/")
    if os.path.isdir(source):
        if names_file:
            raise ValueError(f"{shown(source)} is a folder, so its output must be a folder too.")
        if not plan.add_folder(source, output, settings, skips):
            raise ValueError(
                f"There is nothing to compile in {shown(source)}: no .scss or .sass file whose "
                "name does not start with _ and that is not excluded."
            )
        return
    if not os.path.exists(source) and not settings.is_in_npm_package(source):
        plan.folders.append(source.parent)
        if "*" in target.place.keys[-1]:
            raise ValueError("A source is a file or a folder, not a pattern. Name the folder.")
        hint = _npm_hint(target, settings) or _nearest_path(source)
        raise ValueError(f"The source {shown(source)} does not exist.{hint}")
    if source.suffix not in (*SASS_SUFFIXES, ".css"):
        raise ValueError(f"The source {shown(source)} is not a .scss, .sass or .css file.")
    if not names_file and (not output.suffix or target.output.endswith("/")):
        output = output / source.with_suffix(".css").name
    if output == source or (output.suffix in SASS_SUFFIXES and os.path.isfile(output)):
        raise ValueError(f"The output {shown(output)} is also a source, and would be overwritten.")
    if output.suffix != ".css":
        raise ValueError(f'The output "{target.output}" must end in .css, or in / for a folder.')
    plan.add(BuildEntry(source, output, settings.options))


def _output_of(target: Target, config: Config) -> Path:
    if config.is_for_site:
        output = Path(os.path.normpath(target.output.replace("\\", "/")))
        if output.anchor or output.parts[:1] == ("..",):
            raise ValueError(f'The output "{target.output}" is outside the site.')
        return output
    output = target.place.resolve(target.output)
    if not output.is_relative_to(config.root):
        raise ValueError(f'The output "{target.output}" is outside the project.')
    return output


def _npm_hint(target: Target, settings: Settings) -> str:
    """For a package's file that is named as in `@use`, or whose package nothing has fetched."""
    written = target.place.keys[-1]
    path = "node_modules/" + written.removeprefix("pkg:").removeprefix("~")
    if settings.is_in_npm_package(target.place.resolve(path)):
        return f' Did you mean "{path}"?'
    if written.startswith("node_modules/") and not settings.options.get("npm"):
        if not os.path.exists(target.place.resolve("node_modules")):
            return " To have its package fetched, name that in [tool.pysass.npm]."
    return ""


def _nearest_path(path: Path) -> str:
    """Suggests a spelling for the first part of a path that does not exist."""
    missing = path
    while not os.path.exists(missing.parent) and missing.parent != missing:
        missing = missing.parent
    try:
        names = os.listdir(missing.parent)
    except OSError:
        return ""
    return did_you_mean(missing.name, names, '"{}"')
