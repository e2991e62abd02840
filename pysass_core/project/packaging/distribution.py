"""What a wheel and an sdist need of a project's Sass, whichever backend builds them."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable
from pathlib import Path

from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.cache import cache_folder
from pysass_core.project.building.entries import Plan, sass_files, shown
from pysass_core.project.building.outcome import Outcome
from pysass_core.project.building.portable import installed_path
from pysass_core.project.building.targets import plan_build
from pysass_core.project.building.writing import write_if_changed
from pysass_core.project.config.problems import ProjectError
from pysass_core.project.config.table import Config


class Layout:
    """The folders of the packages that a backend ships, and a test for those it leaves out."""

    def __init__(self, packages: list[Path], skips: Callable[[Path], bool]) -> None:
        self.packages = set(packages)
        self._skips = skips

    def package_of(self, path: Path) -> Path | None:
        """The folder of the innermost package that holds a file."""
        for parent in path.parents:
            if parent in self.packages:
                return parent
        return None

    def skips(self, folder: Path) -> bool:
        # A package inside another is searched on its own.
        return folder in self.packages or self._skips(folder)

    def own_packages(self, config: Config) -> list[Path]:
        """Namespace discovery takes the folders under a node_modules for packages too."""
        depth = len(config.root.parts)
        return sorted(path for path in self.packages if "node_modules" not in path.parts[depth:])

    def plan(self, config: Config) -> Plan:
        return plan_build(config, self.own_packages(config), self.skips)


def compile_for_wheel(config: Config, layout: Layout) -> dict[Path, bytes]:
    """The content of each file to ship, by its path in the project. Raises `ProjectError`."""
    _check_cache_dir(config, layout)
    plan = layout.plan(config)
    problems = plan.problems + _misplaced(config, layout, plan)
    outcomes = ProjectBuilder().compile(config, plan.entries)
    files: dict[Path, bytes] = {}
    for outcome in outcomes:
        for warning in outcome.warnings:
            if warning.id == "@debug":
                print(warning, file=sys.stderr)
            else:
                warn(str(warning))
        if outcome.error is None:
            files.update(outcome.files(config))
        else:
            problems.append(f"Can't compile {shown(outcome.entry.source)}: {outcome.error}")
    if problems:
        raise ProjectError(problems)
    if not outcomes:
        warn(
            "[tool.pysass] has no targets, and the packages hold no .scss or .sass file to "
            "compile, so no CSS was built."
        )
    return files


def write_files(files: dict[Path, bytes]) -> None:
    """Raises `ProjectError`."""
    for path, data in files.items():
        try:
            write_if_changed(path, data)
        except OSError as error:
            raise ProjectError([f"Can't write {shown(path)}: {error.strerror}."]) from None


def listed_sources(config: Config, layout: Layout) -> list[Path]:
    """The project's stylesheets as far as listing folders finds them, which is cheap."""
    plan = layout.plan(config)
    folders = set(plan.folders) | set(layout.own_packages(config))
    for entry in plan.entries:
        # Of a whole project or of node_modules, only what is loaded belongs in an sdist.
        for folder in (entry.source.parent, *entry.load_paths):
            if folder != config.root and "node_modules" not in folder.parts:
                folders.add(folder)
    found = {entry.source for entry in plan.entries}
    for folder in folders:
        if _is_in_project(folder, config):
            found.update(sass_files(folder, layout.skips, []))
    return sorted(path for path in found if _is_in_project(path, config) and path.is_file())


def sdist_sources(config: Config, layout: Layout) -> list[Path]:
    """`listed_sources`, and all else that the entries load from the project.

    A broken entry is only a warning here, since an earlier step of the wheel's build may yet
    fetch or generate what it lacks.
    """
    _check_cache_dir(config, layout)
    plan = layout.plan(config)
    found = set(listed_sources(config, layout))
    outside: set[Path] = set()
    problems = plan.problems
    for outcome in ProjectBuilder().compile(config, plan.entries):
        if outcome.error is not None:
            problems.append(f"Can't compile {shown(outcome.entry.source)}: {outcome.error}")
        for path in map(Path, outcome.trail.read):
            if _is_in_project(path, config):
                found.add(path)
            elif not _is_from_requirement(path, outcome):
                outside.add(path)
    if problems:
        warn("The sdist may lack stylesheets. " + "\n".join(problems))
    if outside:
        warn(
            "These files are outside the project, so the sdist lacks them and no wheel can be "
            "built from it:" + "".join(f"\n  {shown(path)}" for path in sorted(outside))
        )
    return sorted(found)


def cache_files(config: Config) -> list[Path]:
    """What a backend must leave out, however widely the project's patterns include."""
    return [] if config.cache_dir is None else list(cache_folder(config.cache_dir).glob("*"))


def refusal(error: ProjectError) -> str:
    """The last words of a build that has to stop."""
    return "\n\n".join(f"error: {problem}" for problem in error.problems)


def warn(message: str) -> None:
    # Without -v, pip shows nothing else of a build that succeeds.
    warnings.warn_explicit(message, UserWarning, "<pysass>", 1)


def _misplaced(config: Config, layout: Layout, plan: Plan) -> list[str]:
    return [
        f"{shown(config.root / 'pyproject.toml')}: The output {shown(entry.output)} of "
        f"{shown(entry.source)} is in no package, so it would not be installed with one. "
        + _list_packages(layout)
        for entry in plan.entries
        if layout.package_of(entry.output) is None
    ]


def _check_cache_dir(config: Config, layout: Layout) -> None:
    cache = config.cache_dir
    if cache is not None and layout.package_of(cache / "record") not in (None, config.root):
        problem = (
            f"{shown(config.root / 'pyproject.toml')}: The cache-dir {shown(cache)} is inside a "
            "package, and could be shipped with it. Move it out."
        )
        raise ProjectError([problem])


def _list_packages(layout: Layout) -> str:
    outermost = [folder for folder in layout.packages if layout.package_of(folder) is None]
    if not outermost:
        return "The project has no packages."
    return f"The packages are in {', '.join(map(shown, sorted(outermost)))}."


def _is_in_project(path: Path, config: Config) -> bool:
    # A virtual environment may lie in the project's folder without being a part of it.
    return path.is_relative_to(config.root) and not installed_path(path.relative_to(config.root))


def _is_from_requirement(path: Path, outcome: Outcome) -> bool:
    homes = [home for homes in outcome.trail.packages.values() for home in homes]
    homes += [os.path.abspath(folder) for folder in sys.path if folder]
    return bool(installed_path(path)) or any(path.is_relative_to(home) for home in homes)
