"""Reads `[tool.pysass]`."""

from __future__ import annotations

import os
from pathlib import Path

from pysass_core.project.config.problems import LineFinder, Place, ProjectError, lookup, parse_toml
from pysass_core.project.config.settings import (
    TABLE_OPTIONS,
    Settings,
    check_path,
    check_switch,
    wrong_type,
)
from pysass_core.source.decoding import decode_text
from pysass_core.source.errors import SassError, display_name
from pysass_core.source.spelling import did_you_mean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Final

HOSTS: Final = ("setuptools", "hatch", "mkdocs")
CACHE_FOLDER: Final = ".pysass_cache"
TABLE_KEYS: Final = (*TABLE_OPTIONS, "targets", "cache-dir")
MKDOCS_KEYS: Final = (*TABLE_KEYS, "cache-busting")
TARGET_KEYS: Final = (*TABLE_OPTIONS, "output")


class Target:
    """A row of a `targets` table. `output` is as written; `options` are (key, value, place)."""

    def __init__(self, source: Path, place: Place) -> None:
        self.source = source
        self.place = place
        self.output = ""
        self.options: list[tuple[str, object, Place]] = []

    def settings(self, settings: Settings) -> Settings:
        for key, value, place in self.options:
            settings = settings.with_option(key, value, place)
        return settings


class Config:
    """What a project asks of one host. `file` is the pyproject.toml, and `document` all of it."""

    def __init__(self, root: Path, host: str | None = None) -> None:
        self.root = Path(os.path.abspath(root))
        self.host = host
        self.file: Path | None = None
        self.document: dict[str, object] = {}
        # A wheel or a site leaves its sources behind, so its source maps carry them along.
        self.settings = Settings({"quiet_deps": True, "embed_sources": host is not None})
        self.targets: list[Target] = []
        self.cache_dir: Path | None = self.root / CACHE_FOLDER
        self.cache_busting = True

    def with_options(
        self,
        options: Mapping[str, object],
        file: Path,
        keys: tuple[str, ...] = ("pysass",),
        find_line: LineFinder | None = None,
    ) -> Config:
        """A copy with snake_case options laid over it, which stand under `keys` in `file`.

        Their paths are relative to that file, which need not exist. Raises `ProjectError`.
        """
        config = Config(self.root, self.host)
        config.file, config.document = self.file, self.document
        config.settings, config.targets = self.settings, self.targets
        config.cache_dir, config.cache_busting = self.cache_dir, self.cache_busting
        reader = _Reader("_")
        place = Place(Path(os.path.abspath(file)), keys, find_line=find_line)
        reader.read_table(config, dict(options), place, _keys_for(self.host))
        reader.finish()
        return config


def find_config(folder: Path, host: str | None = None) -> Config | None:
    """The nearest `[tool.pysass]` at or above a folder."""
    folder = Path(os.path.abspath(folder))
    for parent in (folder, *folder.parents):
        if os.path.isfile(parent / "pyproject.toml"):
            config = read_config(parent / "pyproject.toml", host)
            if config is not None:
                return config
    return None


def read_config(file: Path, host: str | None = None) -> Config | None:
    """None if the file has no `[tool.pysass]`. Raises `ProjectError` with every mistake in it."""
    file = Path(os.path.abspath(file))
    try:
        text = decode_text(file.read_bytes(), str(file))
        document = parse_toml(text)
    except OSError as error:
        raise ProjectError([f"Can't read {display_name(str(file))}: {error.strerror}."]) from None
    except SassError as error:
        raise ProjectError([f"{error.location}: {error.message}"]) from None
    except ValueError as error:
        problem = f"{display_name(str(file))}: This is not valid TOML: {error}."
        raise ProjectError([problem]) from None
    table = lookup(document, "tool", "pysass")
    if table is None:
        return None
    config = Config(file.parent, host)
    config.file, config.document = file, document
    place = Place(file, ("tool", "pysass"), text)
    reader = _Reader("-")
    reader.read_table(config, table, place, TABLE_KEYS + HOSTS)
    if host == "mkdocs":
        config.targets = []  # their outputs are paths in the project, not in the site
    for name in HOSTS:
        # Every plugin's table is checked, so that a mistake shows with whichever tool runs first.
        if lookup(table, name) is not None:
            into = config if name == host else Config(file.parent, name)
            reader.applies = name == host
            reader.read_table(into, lookup(table, name), place.child(name), _keys_for(name))
    reader.finish()
    return config


def _keys_for(host: str | None) -> tuple[str, ...]:
    return MKDOCS_KEYS if host == "mkdocs" else TABLE_KEYS


class _Reader:
    """Reads tables whose keys join their words with `joiner`, and gathers their mistakes."""

    def __init__(self, joiner: str) -> None:
        self.joiner = joiner
        self.problems: list[str] = []
        # False in the table of another host, whose packages need not be installed here.
        self.applies = True

    def finish(self) -> None:
        if self.problems:
            raise ProjectError(self.problems)

    def read_table(
        self, config: Config, table: object, place: Place, valid: tuple[str, ...]
    ) -> None:
        for key, value, at in self._rows(table, place, valid):
            try:
                if key == "targets":
                    config.targets = self._targets(value, at)
                elif key == "cache-dir":
                    expected = "a path in quotes, or false"
                    config.cache_dir = (
                        None if value is False else at.resolve(check_path(value, expected))
                    )
                elif key == "cache-busting":
                    config.cache_busting = check_switch(value)
                elif key not in HOSTS:
                    config.settings = self._with_option(config.settings, key, value, at)
            except ValueError as error:
                self.problems.append(at.problem(str(error)))

    def _with_option(self, settings: Settings, key: str, value: object, place: Place) -> Settings:
        if key == "load-paths" and isinstance(value, list) and not self.applies:
            value = [path for path in value if not str(path).startswith("pkg:")]
        return settings.with_option(key, value, place)

    def _rows(
        self, table: object, place: Place, valid: tuple[str, ...]
    ) -> list[tuple[str, object, Place]]:
        if not isinstance(table, dict):
            self.problems.append(place.problem(str(wrong_type("a table", table))))
            return []
        spellings = {key.replace("-", self.joiner): key for key in valid}
        rows: list[tuple[str, object, Place]] = []
        for key, value in table.items():
            at = place.child(str(key))
            if key in spellings:
                rows.append((spellings[key], value, at))
            else:
                self.problems.append(at.problem(_unknown_key(str(key), list(spellings))))
        return rows

    def _targets(self, table: object, place: Place) -> list[Target]:
        if not isinstance(table, dict):
            raise wrong_type("a table of sources and their outputs", table)
        targets: list[Target] = []
        for source, row in table.items():
            at = place.child(str(source))
            try:
                target = Target(at.resolve(check_path(source)), at)
                if isinstance(row, dict):
                    self._read_target(target, row)
                else:
                    target.output = check_path(row, "a path in quotes, or a table with an output")
                targets.append(target)
            except ValueError as error:
                self.problems.append(at.problem(str(error)))
        return targets

    def _read_target(self, target: Target, row: dict[str, object]) -> None:
        for suffix in ("scss", "sass", "css"):
            if suffix in row:  # TOML reads `main.scss = ...` as a table `main`
                raise ValueError(f'Put the source in quotes: "{target.place.keys[-1]}.{suffix}".')
        for key, value, at in self._rows(row, target.place, TARGET_KEYS):
            try:
                if key == "output":
                    target.output = check_path(value)
                else:
                    self._with_option(Settings({}), key, value, at)
                    target.options.append((key, value, at))
            except ValueError as error:
                self.problems.append(at.problem(str(error)))
        if "output" not in row:
            raise ValueError("This target has no output.")


def _unknown_key(key: str, valid: list[str]) -> str:
    hint = did_you_mean(key, valid, '"{}"')
    if key == "cache-busting" and "cache_busting" not in valid:
        hint = " It belongs in [tool.pysass.mkdocs]."
    elif key.endswith((".scss", ".sass")) or "/" in key:
        hint = " A source and its output belong under targets."
    return f'There is no key "{key}".' + (hint or f" The keys are {', '.join(sorted(valid))}.")
