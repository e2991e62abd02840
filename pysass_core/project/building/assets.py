"""What builds have written into a project's source tree, and what they must take out again.

Plain CSS that no stylesheet makes any more is only kept out of wheels. Copies and files with a
hashed name are removed, since they would pile up unseen.
"""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from pysass_core.loading.dependencies import read_bytes
from pysass_core.project.building.cache import cache_folder, digest, mark_as_cache, project_cache
from pysass_core.project.building.entries import Copy, Plan, shown
from pysass_core.project.building.hashed import Manifest, built_versions, plain_output
from pysass_core.project.building.ledger import Ledger
from pysass_core.project.building.outcome import BuildOutcome
from pysass_core.project.building.writing import is_current
from pysass_core.project.config.problems import ProjectError
from pysass_core.project.config.table import Config


def note_written(config: Config, files: Mapping[str, bytes]) -> None:
    """Records files of the project, by their absolute paths, in the build cache."""
    if config.cache_dir is not None and files:
        with suppress(OSError):
            mark_as_cache(cache_folder(config.cache_dir))
            _in_cache("written", config.root, config.cache_dir).add(_by_name(files, config))


def still_as_written(config: Config) -> set[Path]:
    """The recorded files that nobody has changed since."""
    if config.cache_dir is None:
        return set()
    ledger = _in_cache("written", config.root, config.cache_dir)
    return {config.root / name for name in ledger.unchanged()}


class Assets:
    """The files of a build besides its stylesheets: the copies, the manifest, and obsolete ones.

    `built` has the files of each entry that has any, by its output, with the CSS last. All paths
    are absolute.
    """

    def __init__(
        self,
        config: Config,
        plan: Plan,
        built: Mapping[str, dict[str, bytes]],
        outcomes: Iterable[BuildOutcome],
    ) -> None:
        # A file that a `url()` merely reaches is no source.
        records = [outcome.dependencies for outcome in outcomes]
        loaded = {path for each in records for path in each.read.keys() - each.neighbours}
        self._config = config
        self._plan = plan
        self._ledgers = _asset_ledgers(config)
        self._hashed = {
            entry: built.get(entry.output_name, {}) for entry in plan.entries if entry.is_hashed
        }
        self.problems: list[str] = []
        self.copies: dict[str, bytes] = {}
        real_sources = set(map(os.path.realpath, loaded)) if plan.copies else set()
        for copy in plan.copies.values():
            self._read_copy(copy, real_sources)
        self.obsolete: set[str] = set()
        self._retired: set[str] = set()  # recorded, and no longer made; it may have been edited
        self._find_obsolete({*loaded, *(path for files in built.values() for path in files)})
        self.manifest = self._updated_manifest()

    def foreign_files(self) -> dict[str, str]:
        """The files in the way of copies that no build put there, each with a message."""
        ours = {name for ledger in self._ledgers for name in ledger.names()}
        return {
            path: self._plan.copies[Path(path)].place.problem(
                f"A copy would replace {shown(path)}, which pysass did not put there. Delete that "
                "file if it is an old copy, or else choose another folder."
            )
            for path, data in self.copies.items()
            if os.path.lexists(path)
            and Path(path).relative_to(self._config.root).as_posix() not in ours
            and not is_current(path, data)
        }

    def remove_obsolete(self) -> None:
        """For when the new files are in the tree. Raises `OSError`."""
        retired = {Path(at).relative_to(self._config.root).as_posix() for at in self._retired}
        for ledger in self._ledgers if retired else []:
            ledger.remove_unused(ledger.names() - retired)
        for path in self.obsolete:
            Path(path).unlink(missing_ok=True)

    def record(self, written: Collection[str]) -> None:
        """Notes that these copies, and the files with a hashed name, are in the tree."""
        files = {path: self.copies[path] for path in written}
        for output_files in self._hashed.values():
            css = next(reversed(output_files), "")
            files |= {at: output_files[at] for at in (css, css + ".map") if at in output_files}
        if files and self._config.cache_dir is not None:
            with suppress(OSError):
                mark_as_cache(cache_folder(self._config.cache_dir))
        for ledger in self._ledgers:
            with suppress(OSError):
                ledger.add(_by_name(files, self._config))

    def _read_copy(self, copy: Copy, real_sources: set[str]) -> None:
        if os.path.realpath(copy.output) in real_sources:
            message = f"A copy would replace {shown(copy.output)}, which a stylesheet loads."
            self.problems.append(copy.place.problem(f"{message} Load the original instead."))
            return
        try:
            self.copies[str(copy.output)] = read_bytes(str(copy.source))
        except OSError as error:
            message = f"Can't read {shown(copy.source)}: {error.strerror}."
            self.problems.append(copy.place.problem(message))

    def _find_obsolete(self, kept: set[str]) -> None:
        config, plan = self._config, self._plan
        kept.update(entry.output_name for entry in plan.entries)
        kept.update(str(at) for copy in plan.copies.values() for at in (copy.source, copy.output))
        for entry, files in self._hashed.items():
            # An entry that failed keeps its last good CSS.
            (self.obsolete if files else kept).update(built_versions(entry.output_name))
        self.obsolete -= kept
        if plan.problems:  # a row that is only broken would seem to be gone
            return
        for ledger in self._ledgers:
            paths = {config.root / name for name in ledger.names()}
            retired = {str(path) for path in paths if not config.is_for_other_tool(path)} - kept
            if retired:
                self._retired |= retired
                self.obsolete |= retired & {str(config.root / name) for name in ledger.unchanged()}

    def _updated_manifest(self) -> dict[str, bytes]:
        if self._config.manifest is None:
            return {}
        path, place = self._config.manifest
        names = {
            plain_output(entry): Path(next(reversed(files)))
            for entry, files in self._hashed.items()
            if files
        }
        try:
            manifest = Manifest(self._config, path.read_bytes() if path.exists() else b"")
            return {str(path): manifest.updated(names, self.obsolete | self._retired)}
        except OSError as error:
            self.problems.append(place.problem(f"Can't read {shown(path)}: {error.strerror}."))
        except ProjectError as error:
            self.problems += error.problems
        return {}


def _asset_ledgers(config: Config) -> list[Ledger]:
    """People delete the build cache, and containers lose the user's, so each has a record."""
    ledgers = [Ledger(project_cache(config.root) / "assets.json", config.root)]
    if config.cache_dir is not None:
        ledgers.append(_in_cache("assets", config.root, config.cache_dir))
    return ledgers


def _in_cache(kind: str, root: Path, cache_dir: Path) -> Ledger:
    # Projects may share a cache. The name stays the same in a copy of the project.
    project = os.path.relpath(root, cache_dir) if root.anchor == cache_dir.anchor else str(root)
    return Ledger(cache_folder(cache_dir) / f"{kind}-{digest(os.fsencode(project))[:8]}.json", root)


def _by_name(files: Mapping[str, bytes], config: Config) -> dict[str, bytes]:
    return {Path(path).relative_to(config.root).as_posix(): files[path] for path in files}
