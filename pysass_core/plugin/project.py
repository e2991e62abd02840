"""A project's configuration and entries, as a host sees them."""

from __future__ import annotations

import copy
import os
import posixpath
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from pysass_core import option_table
from pysass_core.passes.bundle.names import is_bundled_name
from pysass_core.project.building import entries
from pysass_core.project.building.copies import plan_copies
from pysass_core.project.building.hashed import Manifest, hash_in, plain_output
from pysass_core.project.building.target_index import TargetIndex, has_copy_row
from pysass_core.project.building.targets import plan_build
from pysass_core.project.config.hosts import Host
from pysass_core.project.config.problems import Place, ProjectError
from pysass_core.project.config.settings import TABLE_OPTIONS
from pysass_core.project.config.table import Config, find_config

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.plugin.building import Outcome

# Values of these kinds are held in forms of our own.
_INTERNAL_KINDS = (option_table.PATTERNS, option_table.PYTHON, option_table.NPM_PACKAGES)


class Entry:
    """A stylesheet that becomes a CSS file. A `Project` makes them.

    `output` has `/` between its names, and starts from the site, or else from the project's root.
    It is the plain name: if the entry `is_hashed`, only its outcome knows the real one.
    """

    def __init__(self, entry: entries.BuildEntry, config: Config) -> None:
        self._entry = entry
        self._config = config
        self.source: Path = entry.source
        self.output: str = relative_output(plain_output(entry), config)
        self.is_hashed: bool = entry.is_hashed

    def makes(self, path: str) -> bool:
        """Whether a path like `output` names this entry's CSS, with any hash or with none."""
        template = relative_output(self._entry.output, self._config)
        return path == self.output or (self.is_hashed and bool(hash_in(path, template)))

    def may_bundle(self, path: str) -> bool:
        """Whether `bundle` could put a file at a path like `output`, going by its name alone."""
        is_beside = posixpath.dirname(path) == posixpath.dirname(self.output)
        return is_beside and bool(self._entry.options.get("bundle")) and is_bundled_name(path)

    def without_hash(self) -> Entry:
        """A copy whose CSS goes to `output` itself, as a development server wants it."""
        entry = copy.copy(self._entry)
        entry.output_name, entry.is_hashed = str(plain_output(entry)), False
        return Entry(entry, self._config)

    def with_functions(self, functions: Mapping[str, Callable[..., object]]) -> Entry:
        """A copy that also has the host's functions. The project's own beat them.

        They may be new objects each time: a result is reused if they answer its calls alike.
        """
        entry = copy.copy(self._entry)
        providers = [dict(functions), *entry.providers("functions")]
        entry.options = {**entry.options, "functions": providers}
        return Entry(entry, self._config)

    def __repr__(self) -> str:
        return f"<Entry {shown_path(self.source)} -> {self.output}>"


class Project:
    """What the nearest `[tool.pysass]` at or above `folder` asks of a host, or else the defaults.

    This and each method raise `ProjectError` with all the mistakes that they find. A method that
    is given a list of `problems` adds them to it instead, and returns the entries that are sound.
    """

    def __init__(self, host: Host, folder: str | os.PathLike[str]) -> None:
        self._host = host
        self._config = find_config(Path(folder), host) or Config(Path(folder), host)
        self.root: Path = self._config.root
        self._index: TargetIndex | None = None
        self._copies: dict[str, Path] = {}

    def with_options(self, options: object, place: Place) -> Project:
        """A copy with snake_case options laid over it, as the user gave them: all is checked."""
        project = copy.copy(self)
        project._config = self._config.with_options(options, place)
        project._index, project._copies = None, {}
        return project

    def option(self, key: str) -> object:
        """The value of one of the host's own keys, or of an option such as `"source-map"`."""
        if key in self._config.host_keys:
            return copy.copy(self._config.host_keys[key])
        if key == "cache-dir":
            return self._config.cache_dir
        if key == "manifest":
            manifest = self._config.manifest
            return relative_output(manifest[0], self._config) if manifest else None
        option = TABLE_OPTIONS.get(key)
        if option is None or option.kind in _INTERNAL_KINDS:
            raise KeyError(f'"{key}" is not an option that a host can read.')
        return copy.deepcopy(self._config.settings.options.get(option.keyword, option.default))

    def targets(self, *, problems: list[str] | None = None) -> list[Entry]:
        """The entries that the configuration names."""
        plan = plan_build(self._config) if self._config.targets else entries.Plan()
        return self._entries_of(plan, problems)

    def target_for(self, path: str, *, problems: list[str] | None = None) -> Entry | None:
        """The one of `targets()` that makes the CSS at a path, found with no search."""
        plan = self._target_index().plan_for(self._output(path))
        return next((each for each in self._entries_of(plan, problems) if each.makes(path)), None)

    def is_target(self, source: str | os.PathLike[str]) -> bool:
        """Whether a stylesheet is the source of one of `targets()`, found with no search."""
        return self._target_index().has_source(Path(os.path.abspath(source)))

    def excludes(self, path: str | os.PathLike[str]) -> bool:
        """Whether `exclude` matches a file, which need not exist."""
        return self._config.settings.excludes(Path(os.path.abspath(path)))

    def copy_for(self, path: str, *, problems: list[str] | None = None) -> Path | None:
        """The file that `copies()` has for a path. That is asked again only for a new file."""
        if not has_copy_row(self._config, self._output(path)):
            return None
        if not os.path.isfile(self._copies.get(path, "")):
            self._copies = self.copies(problems=problems)
        return self._copies.get(path)

    def copies(self, *, problems: list[str] | None = None) -> dict[str, Path]:
        """The files to publish as they are, by paths like an entry's output."""
        plan = plan_copies(self._config)
        self._entries_of(plan, problems)
        return {relative_output(at, self._config): plan.copies[at].source for at in plan.copies}

    def manifest(self, outcomes: Iterable[Outcome], previous: bytes = b"") -> dict[str, bytes]:
        """The manifest of these outcomes by its path, if the project wants one.

        `previous` is what another tool has put at that path, whose keys are kept.
        """
        if self._config.manifest is None:
            return {}
        names = {
            self._output(outcome.entry.output): self._output(outcome.output)
            for outcome in outcomes
            if outcome.entry.is_hashed and outcome.error is None
        }
        return {str(self.option("manifest")): Manifest(self._config, previous).updated(names)}

    def entries_in(
        self, folder: str | os.PathLike[str], output: str = "", *, problems: list[str] | None = None
    ) -> list[Entry]:
        """The Sass under a folder, but for partials and what is excluded, going under `output`."""
        plan = entries.Plan()
        plan.add_folder(Path(os.path.abspath(folder)), self._output(output), self._config.settings)
        return self._entries_of(plan, problems)

    def entry_for(
        self, folder: str | os.PathLike[str], path: str, output: str = ""
    ) -> Entry | None:
        """The one of `entries_in(folder, output)` that makes `path`, found with no search.

        The path may come from a request: one that could lead out of the folder makes nothing.
        """
        plan = entries.Plan()
        for source in entries.makers_of(path, os.path.abspath(folder)):
            if not self._config.settings.excludes(Path(source)):
                plan.add(self.entry(source, posixpath.join(output, path))._entry)
        return next(iter(self._entries_of(plan, None)), None)

    def entry(self, source: str | os.PathLike[str], output: str) -> Entry:
        """An entry for one file, whatever its name."""
        path, settings = Path(os.path.abspath(source)), self._config.settings
        return Entry(entries.BuildEntry(path, self._output(output), settings.options), self._config)

    def private_folder(self) -> Path:
        """A folder for the host's own files, which outlasts the process and is never shipped."""
        from pysass_core.project.building.cache import private_folder

        return private_folder(self._config.cache_dir, self.root, self._host.name)

    def _target_index(self) -> TargetIndex:
        self._index = self._index or TargetIndex(self._config)
        return self._index

    def _output(self, output: str) -> Path:
        return Path(output) if self._config.is_for_site else self.root / output

    def _entries_of(self, plan: entries.Plan, problems: list[str] | None) -> list[Entry]:
        if problems is not None:
            problems += plan.problems
        elif plan.problems:
            raise ProjectError(plan.problems)
        return [Entry(entry, self._config) for entry in plan.entries]


def relative_output(path: Path, config: Config) -> str:
    return (path.relative_to(config.root) if path.is_absolute() else path).as_posix()


def shown_path(path: str | os.PathLike[str]) -> str:
    """A path as our messages give it: short, and with nothing that a terminal would act on."""
    return entries.shown(Path(path))
