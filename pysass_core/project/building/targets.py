"""The entries that a project's configuration asks for: its targets, or else its packages."""

from __future__ import annotations

import os
import re
from pathlib import Path

from pysass_core.project.building.entries import SASS_SUFFIXES, BuildEntry, Plan, shown
from pysass_core.project.building.hashed import plain_output
from pysass_core.project.building.rows import RowSource
from pysass_core.project.config.table import PLACEHOLDER, Config, Row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from pysass_core.project.config.problems import Place
    from pysass_core.project.config.settings import Settings

SOURCE_SUFFIXES = (*SASS_SUFFIXES, ".css")


def plan_build(
    config: Config,
    packages: Sequence[Path] | None = None,
    skips: Callable[[Path], bool] | None = None,
) -> Plan:
    """The entries of the targets, or else those in the packages' folders.

    A build backend gives its `packages`, and `skips` the files and folders that are excluded.
    """
    plan = Plan()
    plan.manifest = config.manifest[0] if config.manifest else None
    made: set[tuple[Place, Path, Path]] = set()
    # The first row for an output decides its options.
    for target in sorted(config.targets, key=precedence):
        try:
            for entry in _entries_of(target, plan, config, skips):
                if (target.place, entry.source, entry.output) in made:
                    raise ValueError(f"{shown(entry.output)} is named twice. Rename or remove one.")
                made.add((target.place, entry.source, entry.output))
                plan.add(entry)
        except ValueError as error:
            plan.problems.append(target.place.problem(str(error)))
    if not config.targets and not config.is_for_site:
        if packages is None:
            from pysass_core.project.packaging.packages import guess_packages

            packages = guess_packages(config)
        if not packages and not config.copies:
            plan.problems.append(
                f"{shown(config.root / 'pyproject.toml')}: [tool.pysass] has no targets, and the "
                "project has no packages to look for Sass in. Add a package, or name the "
                "stylesheets in [tool.pysass.targets]."
            )
        for folder in packages:
            plan.add_folder(folder, folder, config.settings, skips)
    plan.entries.sort(key=lambda entry: (entry.source, entry.output))
    return plan


def _entries_of(
    target: Row, plan: Plan, config: Config, skips: Callable[[Path], bool] | None
) -> list[BuildEntry]:
    settings = target.settings(config.settings)
    output = config.output_path(target.output, target.place)
    _check_placeholders(target, output)
    source = RowSource(target, settings, plan)
    package = settings.npm_package_of(source.path)
    # One file of a package needs no listing, so its fetching can wait until it is compiled.
    if source.pattern or not (package and package[1].suffix in SOURCE_SUFFIXES):
        source.check_exists()
        if source.has_many():
            if output.suffix == ".css" and not target.names_folder():
                kind = "pattern" if source.pattern else "folder"
                raise ValueError(
                    f"{shown(target.source)} is a {kind}, so its output must be a folder. To "
                    "choose a file's name, give that file a row of its own."
                )
            return _entries_in(source, output, settings, skips)
    entry = BuildEntry(source.path, _file_output(target, output), settings.options)
    entry.is_hashed = PLACEHOLDER in target.output
    for other in plan.entries if entry.is_hashed else []:
        if other.is_hashed and plain_output(other) == plain_output(entry):
            raise ValueError(
                f'Without its hash, "{target.output}" has the same name as '
                f"{shown(other.output)}. Rename one of them."
            )
    return [entry]


def _entries_in(
    source: RowSource, output: Path, settings: Settings, skips: Callable[[Path], bool] | None
) -> list[BuildEntry]:
    def is_left_out(path: Path) -> bool:
        is_foreign = settings.npm_package_of(path) is not None  # git ignores node_modules
        return settings.excludes(path) or (skips is not None and not is_foreign and skips(path))

    takes_css = bool(source.pattern) and source.pattern[-1].endswith(".css")
    if takes_css and source.takes(output / source.pattern[-1]):
        raise ValueError("The pattern would match its own outputs. Choose another folder for them.")
    found = source.search((".css",) if takes_css else SASS_SUFFIXES, is_left_out)
    entries = [path for path in found if not path.name.startswith("_")]
    if not entries:
        raise ValueError(
            f"There is nothing to compile in {shown(source.path.joinpath(*source.pattern))}: no "
            ".scss or .sass file whose name does not start with _ and that is not excluded. "
            f"Correct the row, or remove it.{source.braces_hint()}"
        )
    outputs = {path: path.relative_to(source.path).with_suffix(".css") for path in entries}
    return [BuildEntry(path, output / outputs[path], settings.options) for path in entries]


def _file_output(target: Row, output: Path) -> Path:
    source = target.source
    if source.suffix not in SOURCE_SUFFIXES:
        raise ValueError(
            f"The source {shown(source)} is not a .scss, .sass or .css file. To copy it as it is, "
            "name it under copy."
        )
    if not output.suffix or target.names_folder():
        output = output / source.with_suffix(".css").name
    if output == source or (output.suffix in SASS_SUFFIXES and os.path.isfile(output)):
        raise ValueError(f"The output {shown(output)} is also a source, and would be overwritten.")
    if output.suffix != ".css":
        raise ValueError(f'The output "{target.output}" must end in .css, or in / for a folder.')
    return output


def _check_placeholders(target: Row, output: Path) -> None:
    """Those of other tools would end up in a file's name as they are."""
    for word in re.findall(r"(?i)[\[{]\s*(?:\w*hash[^\]}/]*|name|ext)[\]}]", target.output):
        if word != PLACEHOLDER and word not in str(target.source):
            raise ValueError(f"There is no placeholder {word}. The only one is {PLACEHOLDER}.")
    count = target.output.count(PLACEHOLDER)
    is_in_name = PLACEHOLDER in output.stem and output.suffix and not target.names_folder()
    if count > 1 or (count and not is_in_name):
        raise ValueError(
            f'Put {PLACEHOLDER} once into the name of a file, as in "site.{PLACEHOLDER}.css".'
        )


def precedence(target: Row) -> tuple[bool, int]:
    """A file's own row comes before a pattern's, and that before its folder's."""
    return target.has_many(), -len(target.source.parts)
