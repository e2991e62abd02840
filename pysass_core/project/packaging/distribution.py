"""What a wheel, an editable install and an sdist need of a project's Sass, with any backend."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.bundles import remove_unused_copies
from pysass_core.project.building.cache import is_cache_folder
from pysass_core.project.building.entries import Plan, shown
from pysass_core.project.building.outcome import BuildOutcome
from pysass_core.project.building.tree import note_written, still_as_written
from pysass_core.project.building.writing import write_if_changed
from pysass_core.project.config.hosts import Host
from pysass_core.project.config.problems import ProjectError
from pysass_core.project.config.table import Config, read_config
from pysass_core.project.npm.fetching import FetchError
from pysass_core.project.packaging.layout import Layout
from pysass_core.project.packaging.sdist import listed_sources, needed_files


class Distribution:
    """The project whose pyproject.toml is in `root`, as a build backend packs it.

    `packages` are the folders that its wheel ships. Each of `exclusions` tells whether a rule of
    the project's, such as a pattern, leaves a file out; it is also asked about names that don't
    exist. Files are named from `root`, with `/`. This and each method may raise `ProjectError`.
    """

    def __init__(
        self,
        host: Host,
        root: str | os.PathLike[str],
        packages: Iterable[str | os.PathLike[str]],
        exclusions: Iterable[Callable[[str], bool]] = (),
    ) -> None:
        config = read_config(Path(root, "pyproject.toml"), host) or Config(Path(root), host)
        folders = [Path(os.path.abspath(config.root / folder)) for folder in packages]
        self._config = config
        self._layout = Layout(config, folders, exclusions)
        self._wheel: tuple[dict[Path, bytes], list[BuildOutcome]] | None = None

    def outputs(self) -> list[str]:
        """The CSS files that the packages are to get. It compiles nothing."""
        outputs = [entry.output for entry in self._layout.plan().entries]
        return [self._layout.name(path) for path in outputs if self._layout.package_of(path)]

    def sources(self) -> list[str]:
        """The project's Sass, as far as that can be told without compiling."""
        return list(map(self._layout.name, listed_sources(self._layout, self._layout.plan())))

    def write_in_place(self) -> None:
        """Writes the CSS into the source tree, for an editable install."""
        files, outcomes = self._compile_for_wheel()
        note_written(self._config, {str(path): files[path] for path in files})
        for path, data in files.items():
            try:
                write_if_changed(path, data)
            except OSError as error:
                raise ProjectError([f"Can't write {shown(path)}: {error.strerror}."]) from None
        remove_unused_copies([str(outcome.entry.output) for outcome in outcomes])

    def wheel_changes(self) -> dict[str, bytes | None]:
        """The content of each file to add or replace, and None for each that must not ship."""
        files, outcomes = self._compile_for_wheel()
        # What a bundle reaches where it lies must ship, whatever the backend makes of its kind.
        neighbours = {
            Path(path): outcome.dependencies.read[path]
            for outcome in outcomes
            for path in outcome.dependencies.neighbours
            if self._layout.package_of(Path(path))
        }
        changes = {**dict.fromkeys(self._stale(files, outcomes)), **neighbours, **files}
        return {self._layout.name(path): data for path, data in sorted(changes.items())}

    def sdist_changes(self, held: Collection[str]) -> dict[str, bytes | None]:
        """As `wheel_changes`, for an sdist in which the backend would put the files `held`.

        A broken entry is only a warning here, since an earlier step of the wheel's build may yet
        fetch or generate what it lacks.
        """
        layout, config = self._layout, self._config
        plan = layout.plan()
        files, outcomes, problems = self._compile(plan)
        needed, outside = needed_files(config, outcomes)
        if problems:
            _warn("The sdist may lack stylesheets. " + "\n".join(problems))
        if outside:
            _warn(
                "These files are outside the project, so the sdist lacks them and no wheel can be "
                "built from it:" + "".join(f"\n  {shown(path)}" for path in sorted(outside))
            )
        present = {config.root / name for name in held}
        caches = set(filter(is_cache_folder, {path.parent for path in present}))
        unwanted = self._stale(files, outcomes) | {at for at in present if at.parent in caches}
        changes = {path: files.get(path) for path in present & (unwanted | set(files))}
        for path, file in ({at: at for at in listed_sources(layout, plan)} | needed).items():
            if path not in present or file != path:
                changes[path] = _read(file)
        return {layout.name(path): data for path, data in sorted(changes.items())}

    def _compile(self, plan: Plan) -> tuple[dict[Path, bytes], list[BuildOutcome], list[str]]:
        self._layout.check_cache_dir()
        outcomes = ProjectBuilder().compile(self._config, plan.entries)
        files: dict[Path, bytes] = {}
        problems = list(plan.problems)
        for outcome in outcomes:
            if outcome.error is None:
                files.update(outcome.files(self._config))
            elif isinstance(outcome.error, FetchError):  # no sdist would build offline either
                raise ProjectError([str(outcome.error)])
            else:
                problems.append(f"Can't compile {shown(outcome.entry.source)}: {outcome.error}")
        return files, outcomes, problems

    def _compile_for_wheel(self) -> tuple[dict[Path, bytes], list[BuildOutcome]]:
        if self._wheel is None:
            plan = self._layout.plan()
            files, outcomes, problems = self._compile(plan)
            for warning in (each for outcome in outcomes for each in outcome.warnings):
                if warning.id == "@debug":
                    print(warning, file=sys.stderr)
                else:
                    _warn(str(warning))
            problems += self._layout.misplaced(plan)
            if problems:
                raise ProjectError(problems)
            if not outcomes:
                _warn(
                    "[tool.pysass] has no targets, and the packages hold no .scss or .sass file "
                    "that is neither a partial nor excluded, so no CSS was built."
                )
            self._wheel = files, outcomes
        return self._wheel

    def _stale(self, files: dict[Path, bytes], outcomes: list[BuildOutcome]) -> set[Path]:
        """What earlier builds may have left in the packages, and this one does not make."""
        outputs = [outcome.entry.output for outcome in outcomes]
        own = {*outputs, *(path.with_name(path.name + ".map") for path in outputs)}
        # The command reads no host's table, and so may have another cache-dir.
        shared = read_config(self._config.file) if self._config.file else None
        left = still_as_written(self._config)
        left |= still_as_written(shared) if shared else set()
        loaded = {Path(path) for outcome in outcomes for path in outcome.dependencies.read}
        left = set(filter(self._layout.package_of, left - own - loaded - set(files)))
        if left:
            _warn(
                "An earlier build wrote these files, and no stylesheet makes them now, so they "
                "are not shipped. Delete them:" + "".join(f"\n  {shown(at)}" for at in sorted(left))
            )
        return left | set(filter(self._layout.package_of, own - loaded - set(files)))


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ProjectError([f"Can't read {shown(path)}: {error.strerror}."]) from None


def _warn(message: str) -> None:
    # Without -v, pip shows nothing else of a build that succeeds.
    warnings.warn_explicit(message, UserWarning, "<pysass>", 1)
