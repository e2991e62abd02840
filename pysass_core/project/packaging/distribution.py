"""What a wheel, an editable install and an sdist need of a project's Sass, with any backend."""

from __future__ import annotations

import os
import posixpath
import sys
import warnings
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from pathlib import Path

from pysass_core.loading.dependencies import Dependencies
from pysass_core.project.building.assets import Assets, note_written, still_as_written
from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.bundles import remove_unused_copies
from pysass_core.project.building.cache import is_cache_folder
from pysass_core.project.building.copies import add_copies
from pysass_core.project.building.entries import SASS_SUFFIXES, sass_files, shown
from pysass_core.project.building.hashed import plain_output
from pysass_core.project.building.writing import write_if_changed
from pysass_core.project.config.hosts import Host
from pysass_core.project.config.problems import ProjectError
from pysass_core.project.config.table import Config, read_config
from pysass_core.project.npm.fetching import FetchError
from pysass_core.project.packaging.layout import Layout
from pysass_core.project.packaging.sdist import listed_sources, needed_files


class Distribution:
    """The project whose pyproject.toml is in `root`, as a build backend packs it.

    `packages` are the folders that its wheel ships. `data` are further folders or files that it
    ships, in which outputs may lie but no Sass is looked for. Each of `exclusions` tells whether a
    rule of the project's, such as a pattern, leaves a file out; it is also asked about names that
    don't exist. `wheel_excludes` does the same for the patterns that apply to the wheel alone, and
    is asked about the CSS. Files are named from `root`, with `/`. This and each method may raise
    `ProjectError`.
    """

    def __init__(
        self,
        host: Host,
        root: str | os.PathLike[str],
        packages: Iterable[str | os.PathLike[str]],
        exclusions: Iterable[Callable[[str], bool]] = (),
        *,
        data: Iterable[str | os.PathLike[str]] = (),
        wheel_excludes: Callable[[str], bool] = lambda name: False,
    ) -> None:
        config = read_config(Path(root, "pyproject.toml"), host) or Config(Path(root), host)

        def absolute(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
            return [Path(os.path.abspath(config.root / path)) for path in paths]

        self._config = config
        self._layout = Layout(
            config, absolute(packages), exclusions, absolute(data), wheel_excludes
        )

    def outputs(self) -> list[str]:
        """The CSS files that the wheel is to get, and where copies go. It compiles nothing."""
        outputs = [plain_output(entry) for entry in self._layout.plan().entries]
        outputs += [row.place.resolve(row.output) for row in self._config.copies]
        return [self._layout.name(path) for path in outputs if self._layout.package_of(path)]

    def sources(self) -> list[str]:
        """The project's Sass, as far as that can be told without compiling."""
        return list(map(self._layout.name, listed_sources(self._layout, self._layout.plan())))

    def write_in_place(self) -> None:
        """Writes the CSS and the copies into the source tree, for an editable install."""
        build = self._for_wheel
        if foreign := build.assets.foreign_files():
            raise ProjectError(list(foreign.values()))
        note_written(self._config, build.compiled)
        try:
            for path, data in build.files.items():
                write_if_changed(path, data)
            build.assets.remove_obsolete()
        except OSError as error:
            path = Path(error.filename or path)
            raise ProjectError([f"Can't update {shown(path)}: {error.strerror}."]) from None
        finally:
            build.assets.record(build.assets.copies)
        remove_unused_copies([outcome.entry.output_name for outcome in build.outcomes])

    def wheel_changes(self) -> dict[str, bytes | None]:
        """The content of each file to add or replace, and None for each that must not ship."""
        build = self._for_wheel
        for problem in build.assets.foreign_files().values():
            _warn(f"{problem} The wheel gets the copy.")
        # What a bundle reaches where it lies must ship, whatever the backend makes of its kind.
        neighbours = {
            Path(path): outcome.dependencies.read[path]
            for outcome in build.outcomes
            for path in outcome.dependencies.neighbours
            if self._layout.package_of(Path(path))
        }
        changes = {**neighbours, **dict.fromkeys(self._stale(build)), **build.files}
        return {self._layout.name(path): data for path, data in sorted(changes.items())}

    def sdist_changes(self, held: Collection[str]) -> dict[str, bytes | None]:
        """As `wheel_changes`, for an sdist in which the backend would put the files `held`.

        A broken entry is only a warning here, since an earlier step of the wheel's build may yet
        fetch or generate what it lacks.
        """
        layout, config = self._layout, self._config
        build = _Build(layout)
        needed, outside = needed_files(config, build.dependencies())
        if build.problems:
            _warn("The sdist may lack stylesheets. " + "\n".join(build.problems))
        if outside:
            _warn(
                "These files are outside the project, so the sdist lacks them and no wheel can be "
                "built from it:" + "".join(f"\n  {shown(path)}" for path in sorted(outside))
            )
        present = {config.root / name for name in held}
        # A manifest may have another tool's keys, which only it can tell.
        present.update(Path(path) for path in build.assets.manifest if os.path.isfile(path))
        caches = set(filter(is_cache_folder, {path.parent for path in present}))
        unwanted = self._stale(build) | {at for at in present if at.parent in caches}
        changes = {at: build.files.get(at) for at in present & (unwanted | set(build.files))}
        for path, file in ({at: at for at in listed_sources(layout, build.plan)} | needed).items():
            if path not in present or file != path:
                changes[path] = _read(file)
        return {layout.name(path): data for path, data in sorted(changes.items())}

    def warn_of_uncompiled(self, wheel: str | os.PathLike[str], routes: str) -> None:
        """Warns of Sass that got into a finished wheel by a way that we do not compile.

        `routes` names those ways.
        """
        from zipfile import ZipFile

        with ZipFile(wheel) as archive:
            held = set(archive.namelist())
            entries = {name: archive.read(name) for name in filter(_is_entry, held)}
        suspects = {
            name: (posixpath.basename(name), data)
            for name, data in entries.items()
            if posixpath.splitext(name)[0] + ".css" not in held
            if not self._config.settings.excludes(self._config.root / name)
        }
        known = self._accounted_for({name for name, _ in suspects.values()}) if suspects else set()
        if names := sorted(name for name in suspects if suspects[name] not in known):
            _warn(
                "The wheel has this Sass, which was not compiled:"
                + "".join(f"\n  {shown(name)}" for name in names)
                + "\npysass looks for Sass in the project's packages, unless the backend's "
                f"settings exclude it, and not in what comes from {routes}. Name its source in "
                "[tool.pysass.targets], or else in exclude."
            )

    def _accounted_for(self, names: set[str]) -> set[tuple[str, bytes]]:
        """The name and content of Sass that needs no CSS beside it, going by the table."""
        config, layout, build = self._config, self._layout, self._for_wheel
        read = {path: data for each in build.dependencies() for path, data in each.read.items()}
        # With no targets, an entry's CSS belongs beside it, wherever the backend puts it.
        entries = set() if config.targets else {entry.source_name for entry in build.plan.entries}
        known = {(os.path.basename(path), read[path]) for path in read.keys() - entries}
        for folder in filter(os.path.isdir, layout.packages | layout.data):
            is_settled = config.targets and folder in layout.packages
            for path in sass_files(folder, lambda _: False, []):
                if path.name in names and (is_settled or config.settings.excludes(path)):
                    known.add((path.name, _read(path)))
        return known

    @cached_property
    def _for_wheel(self) -> _Build:
        build = _Build(self._layout)
        for warning in (each for outcome in build.outcomes for each in outcome.warnings):
            if warning.id == "@debug":
                print(warning, file=sys.stderr)
            else:
                _warn(str(warning))
        if problems := build.problems + self._layout.misplaced(build.plan):
            raise ProjectError(problems)
        if not build.files:
            _warn(
                "[tool.pysass] has no targets, and the packages hold no .scss or .sass file "
                "that is neither a partial nor excluded, so no CSS was built."
            )
        return build

    def _stale(self, build: _Build) -> set[Path]:
        """What earlier builds may have left in the packages, and this one does not make."""
        outputs = [entry.output for entry in build.plan.entries if not entry.is_hashed]
        own = {*outputs, *(path.with_name(path.name + ".map") for path in outputs)}
        obsolete = set(map(Path, build.assets.obsolete))
        # The command reads no host's table, and so may have another cache-dir.
        shared = read_config(self._config.file) if self._config.file else None
        left = still_as_written(self._config) | (still_as_written(shared) if shared else set())
        used = {Path(path) for each in build.dependencies() for path in each.read} | {*build.files}
        left = set(filter(self._layout.package_of, left - own - obsolete - used))
        if left:
            _warn(
                "An earlier build wrote these files, and no stylesheet makes them now, so they "
                "are not shipped. Delete them:" + "".join(f"\n  {shown(at)}" for at in sorted(left))
            )
        return left | set(filter(self._layout.package_of, (own - used) | obsolete))


class _Build:
    """All the `files` that a project makes, in memory, and the `problems` that were met."""

    def __init__(self, layout: Layout) -> None:
        config = layout.config
        layout.check_cache_dir()
        self.plan = layout.plan()
        add_copies(self.plan, config)
        self.outcomes = ProjectBuilder().compile(config, self.plan.entries)
        self.problems = list(self.plan.problems)
        built: dict[str, dict[str, bytes]] = {}
        for outcome in self.outcomes:
            if outcome.error is None:
                built[outcome.entry.output_name] = outcome.contents(config)
            elif isinstance(outcome.error, FetchError):  # no sdist would build offline either
                raise ProjectError([str(outcome.error)])
            else:
                self.problems.append(
                    f"Can't compile {shown(outcome.entry.source)}: {outcome.error}"
                )
        if self.plan.lacks_package:
            raise ProjectError(self.plan.problems)
        self.assets = Assets(config, self.plan, built, self.outcomes)
        self.problems += self.assets.problems
        self.compiled = {path: data for files in built.values() for path, data in files.items()}
        files = self.compiled | self.assets.copies | self.assets.manifest
        self.files = {Path(path): data for path, data in files.items()}

    def dependencies(self) -> list[Dependencies]:
        """What each entry read, and last what the copies did."""
        copied = Dependencies()
        for copy in self.plan.copies.values():
            copied.read[str(copy.source)] = self.files.get(copy.output, b"")
            copied.fetched |= copy.fetched
        return [*(outcome.dependencies for outcome in self.outcomes), copied]


def _is_entry(name: str) -> bool:
    """Whether a search for Sass would take a file of this path for an entry."""
    *folders, last = name.split("/")
    is_hidden = any(part.startswith(".") or part == "node_modules" for part in (*folders, last))
    return last.endswith(SASS_SUFFIXES) and not last.startswith("_") and not is_hidden


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ProjectError([f"Can't read {shown(path)}: {error.strerror}."]) from None


def _warn(message: str) -> None:
    # Without -v, pip shows nothing else of a build that succeeds.
    warnings.warn_explicit(message, UserWarning, "<pysass>", 1)
