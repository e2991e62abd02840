"""Reads `[tool.pysass]`."""

from __future__ import annotations

import glob
import os
import re
from collections.abc import Callable, Mapping
from fnmatch import fnmatchcase
from pathlib import Path

from pysass_core.project.config.hosts import Host, installed_hosts
from pysass_core.project.config.problems import (
    Place,
    ProjectError,
    line_in_toml,
    lookup,
    parse_toml,
)
from pysass_core.project.config.settings import (
    TABLE_OPTIONS,
    Settings,
    check_like,
    check_path,
    wrong_type,
)
from pysass_core.source.decoding import decode_text
from pysass_core.source.errors import SassError, display_name
from pysass_core.source.messages import did_you_mean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

CACHE_FOLDER: Final = ".pysass_cache"
TABLE_KEYS: Final = (*TABLE_OPTIONS, "targets", "copy", "manifest", "cache-dir")
PLACEHOLDER: Final = "[hash]"
TARGET_KEYS: Final = (*TABLE_OPTIONS, "output")
# How other tools name their table of copies. It is too short a word for a spelling check.
_LIKE_COPY: Final = ("copy", "copies")
# `pysass` as a key of TOML, or our backend. As a requirement it is followed by `-core`.
_OUR_KEY: Final = rb"""pysass(["']?\s*[].=]|_backend)"""


class Row:
    """A source in `targets` or `copy`, and one output for it.

    `output` is as written; `options` are (key, value, place).
    """

    def __init__(self, source: Path, place: Place) -> None:
        self.source = source
        self.place = place
        self.output = ""
        self.options: list[tuple[str, object, Place]] = []

    def is_pattern(self) -> bool:
        """Whether the source has a wildcard, and no file has that very name."""
        return bool(re.search(r"[*?[]", self.place.keys[-1])) and not os.path.lexists(self.source)

    def has_many(self) -> bool:
        """Whether the source is a pattern, or a folder on the disk."""
        return self.is_pattern() or os.path.isdir(self.source)

    def names_folder(self) -> bool:
        """Whether the output's spelling alone makes it a folder."""
        return self.output.endswith(("/", "\\"))

    def settings(self, settings: Settings) -> Settings:
        for key, value, place in self.options:
            settings = settings.with_option(key, value, place)
        return settings


class Config:
    """A project's configuration for one host. `document` is all of its pyproject.toml, `file`."""

    def __init__(self, root: Path, host: Host | None = None) -> None:
        self.root = Path(os.path.abspath(root))
        self.host = host
        self.file: Path | None = None
        self.document: dict[str, object] = {}
        # A wheel or a site leaves its sources behind, so its source maps carry them along.
        self.settings = Settings({"quiet_deps": True, "embed_sources": host is not None})
        self.targets: list[Row] = []
        self.copies: list[Row] = []
        # A path like an output's, and the key that names it.
        self.manifest: tuple[Path, Place] | None = None
        # Where only other tools' tables put copies and hashed files in the project.
        self.other_outputs: list[Path] = []
        self.cache_dir: Path | None = self.root / CACHE_FOLDER
        self.host_keys: dict[str, object] = {
            name: key.default for name, key in (host.keys if host else {}).items()
        }

    @property
    def is_for_site(self) -> bool:
        return self.host is not None and self.host.site

    def output_path(self, written: str, place: Place) -> Path:
        """An absolute path, or else one in the site. Raises `ValueError`."""
        if self.is_for_site:
            output = Path(os.path.normpath(written.replace("\\", "/")))
            if output.anchor or output.parts[:1] == ("..",):
                raise ValueError(f'The output "{written}" is outside the site. Choose one in it.')
            return output
        output = place.resolve(written)
        if not output.is_relative_to(self.root):
            raise ValueError(f'The output "{written}" is outside the project. Choose one in it.')
        return output

    def is_for_other_tool(self, path: Path) -> bool:
        """Whether a file in the project may be made by a row that does not count for this host."""
        patterns = [glob.escape(str(output)) for output in self.other_outputs]
        patterns = [each.replace(glob.escape(PLACEHOLDER), "*") for each in patterns]
        return any(fnmatchcase(str(path), each + "*") for each in patterns)

    def with_options(self, options: object, place: Place) -> Config:
        """A copy with snake_case options laid over it. Raises `ProjectError`.

        Their paths start from the folder of `place`, whose file need not exist.
        """
        config = Config(self.root, self.host)
        vars(config).update(vars(self), host_keys=dict(self.host_keys))
        reader = _Reader("_")
        reader.read_table(config, _as_in_toml(options), place)
        reader.finish()
        return config


def _as_in_toml(value: object, depth: int = 0) -> object:
    """Settings that are written in Python also have paths, tuples and other mappings."""
    if depth > 8:  # YAML can write a list that holds itself, which a later check refuses
        return value
    if isinstance(value, Mapping):
        return {
            os.fspath(key) if isinstance(key, os.PathLike) else key: _as_in_toml(item, depth + 1)
            for key, item in value.items()
        }
    if isinstance(value, list | tuple):
        return [_as_in_toml(item, depth + 1) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def find_config(folder: Path, host: Host | None = None, *, implied: bool = False) -> Config | None:
    """The nearest `[tool.pysass]` at or above a folder. `implied` is as for `read_config`."""
    folder = Path(os.path.abspath(folder))
    for parent in (folder, *folder.parents):
        file = parent / "pyproject.toml"
        if os.path.isfile(file) and (parent == folder or os.access(file, os.R_OK)):
            config = read_config(file, host, implied=implied)
            if config is not None:
                return config
    return None


def read_config(file: Path, host: Host | None = None, *, implied: bool = False) -> Config | None:
    """None if the file has no `[tool.pysass]`. Raises `ProjectError` with every mistake in it.

    With `implied`, a build backend that runs pysass stands for an empty table.
    """
    file = Path(os.path.abspath(file))
    try:
        data = file.read_bytes()
        # A file that is not for us need not be one that we can read. UTF-16 has the NULs.
        if not re.search(_OUR_KEY, data.replace(b"\0", b"")):
            return None
        text = decode_text(data, str(file))
        document = parse_toml(text)
    except OSError as error:
        raise ProjectError([f"Can't read {display_name(str(file))}: {error.strerror}."]) from None
    except SassError as error:
        raise ProjectError([f"{error.location}: {error.message}"]) from None
    except ValueError as error:
        problem = f"{display_name(str(file))}: This is not valid TOML: {error}."
        raise ProjectError([problem]) from None
    table = lookup(document, "tool", "pysass")
    if table is None and implied and _builds_with_pysass(document):
        table = {}
    if table is None:
        return None
    config = Config(file.parent, host)
    config.file, config.document = file, document
    reader = _Reader("-")
    place = Place(file, ("tool", "pysass"), lambda keys: line_in_toml(keys, text))
    reader.read_root(config, table, place)
    reader.finish()
    return config


def _builds_with_pysass(document: object) -> bool:
    if str(lookup(document, "build-system", "build-backend")).startswith("pysass_backend:"):
        return True
    hatch = lookup(document, "tool", "hatch", "build")
    tables = (hatch, lookup(hatch, "targets", "wheel"))
    return any(lookup(table, "hooks", "pysass") is not None for table in tables)


class _Reader:
    """A reader of tables whose keys join their words with `joiner`. It gathers their mistakes."""

    def __init__(self, joiner: str) -> None:
        self.joiner = joiner
        self.problems: list[str] = []
        # False in the table of another host, whose packages need not be installed here.
        self.applies = True

    def finish(self) -> None:
        if self.problems:
            raise ProjectError(self.problems)

    def read_root(self, config: Config, table: object, place: Place) -> None:
        rows = dict(table) if isinstance(table, dict) else {}
        others = [key for key in rows if key not in TABLE_KEYS]
        hosts = {config.host.name: config.host} if config.host else {}
        if any(key not in hosts for key in others):
            hosts = installed_hosts() | hosts
        for key in others:
            if key in hosts or _is_for_absent_host(key, rows[key], [*TABLE_KEYS, *hosts]):
                del rows[key]
        common = rows if isinstance(table, dict) else table
        shared = Config(config.root)
        shared.settings = config.settings
        self._read_rows(shared, self._rows(common, place, (*TABLE_KEYS, *hosts)))
        config.settings, config.cache_dir = shared.settings, shared.cache_dir
        if not config.is_for_site:  # these have paths in the project, not in a site
            config.targets, config.copies = shared.targets, shared.copies
            config.manifest = shared.manifest
        in_project = _asset_outputs(shared)
        # Every host's table is checked, so that a mistake shows with whichever tool runs first.
        for name in others:
            if name in hosts:
                self.applies = hosts[name] is config.host
                into = config if self.applies else Config(config.root, hosts[name])
                self.read_table(into, lookup(table, name), place.child(name))
                in_project |= set() if hosts[name].site else _asset_outputs(into)
        config.other_outputs = sorted(in_project - _asset_outputs(config))

    def read_table(self, config: Config, table: object, place: Place) -> None:
        self._read_rows(config, self._rows(table, place, (*TABLE_KEYS, *config.host_keys)))

    def _read_rows(self, config: Config, rows: list[tuple[str, object, Place]]) -> None:
        for key, value, at in rows:
            try:
                if key == "targets":
                    config.targets = self._sources(value, at, self._target)
                    self._refuse_hashes(config)
                elif key == "copy":
                    config.copies = self._sources(value, at, _copy)
                elif key == "manifest":
                    config.manifest = _manifest(config, value, at)
                elif key == "cache-dir":
                    expected = "a path in quotes, or false"
                    config.cache_dir = (
                        None if value is False else at.resolve(check_path(value, expected))
                    )
                elif key in config.host_keys:
                    config.host_keys[key] = check_like(config.host_keys[key], value)
                else:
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
            expected = "a dict" if place.file.suffix == ".py" else "a table"
            self.problems.append(place.problem(str(wrong_type(expected, table))))
            return []
        spellings = {key.replace("-", self.joiner): key for key in valid}
        rows: list[tuple[str, object, Place]] = []
        for key, value in table.items():
            at = place.child(str(key))
            if key == "npm" and key in spellings and isinstance(value, dict):
                # The tables add up, so each package can be a row, and a mistake have its own line.
                rows += [(key, {name: row}, at.child(str(name))) for name, row in value.items()]
            elif key in spellings:
                rows.append((spellings[key], value, at))
            else:
                self.problems.append(at.problem(_unknown_key(str(key), list(spellings))))
        return rows

    def _sources(
        self, table: object, place: Place, read: Callable[[Row, object], None]
    ) -> list[Row]:
        """The rows of a table of sources, one for each output. `read` fills in a row."""
        if not isinstance(table, dict):
            raise wrong_type("a table of sources and their outputs", table)
        rows: list[Row] = []
        for source, value in table.items():
            at = place.child(str(source))
            try:
                if value == []:
                    raise ValueError("This list is empty. Name an output, or remove the row.")
                outputs: set[Path] = set()
                for each in value if isinstance(value, list) else [value]:
                    row = Row(at.resolve(check_path(source)), at)
                    read(row, each)
                    if "*" in row.output and "*" in source:
                        raise ValueError(
                            "A pattern's output is a folder, in which files keep their names. "
                            f'Write it with no *, as in "static/css/", not "{row.output}".'
                        )
                    if row.output and at.resolve(row.output) in outputs:
                        raise ValueError(f'"{row.output}" is named twice. Rename or remove one.')
                    outputs.add(at.resolve(row.output))
                    rows.append(row)
            except ValueError as error:
                self.problems.append(at.problem(str(error)))
        return rows

    def _target(self, target: Row, value: object) -> None:
        if not isinstance(value, dict):
            target.output = check_path(value, "a path in quotes, or a table with an output")
            return
        for suffix in ("scss", "sass", "css"):
            if suffix in value:  # TOML reads `main.scss = ...` as a table `main`
                raise ValueError(f'Put the source in quotes: "{target.place.keys[-1]}.{suffix}".')
        for key, option, at in self._rows(value, target.place, TARGET_KEYS):
            try:
                if key == "output":
                    target.output = check_path(option)
                else:
                    self._with_option(Settings({}), key, option, at)
                    target.options.append((key, option, at))
            except ValueError as error:
                self.problems.append(at.problem(str(error)))
        if "output" not in value:
            raise ValueError('This target has no output. Add output = "...".')

    def _refuse_hashes(self, config: Config) -> None:
        for row in config.targets:
            if config.host and config.host.own_hashing and PLACEHOLDER in row.output:
                message = f"{PLACEHOLDER} cannot be used here. {config.host.own_hashing}"
                self.problems.append(row.place.problem(message))


def _asset_outputs(config: Config) -> set[Path]:
    hashed = [row for row in config.targets if PLACEHOLDER in row.output]
    return {row.place.resolve(row.output) for row in (*hashed, *config.copies)}


def _copy(row: Row, value: object) -> None:
    if isinstance(value, dict):
        # TOML reads `app.js = ...` as a table `app`.
        raise ValueError(
            'A copy has no options. Write "source" = "folder/", with both paths in quotes.'
        )
    row.output = check_path(value)


def _manifest(config: Config, value: object, place: Place) -> tuple[Path, Place] | None:
    if value is False:
        return None
    if config.host and config.host.own_hashing:
        raise ValueError(f"A manifest cannot be used here. {config.host.own_hashing}")
    written = "" if value == "" else check_path(value, "a path in quotes, or false")
    if not written.endswith(".json") or PLACEHOLDER in written:
        raise ValueError('Name a .json file with a fixed name, such as "static/manifest.json".')
    return config.output_path(written, place), place


def _is_for_absent_host(key: str, value: object, known: list[str]) -> bool:
    """Whether an unknown key can be the table of a plugin that is not installed here.

    An isolated build has none of the project's other tools. But `mkdcos` is a typo, and so is a
    table of paths under another name than `targets`.
    """
    from difflib import get_close_matches

    is_typo = get_close_matches(key, known, cutoff=0.8) or key.startswith(_LIKE_COPY)
    if is_typo or not isinstance(value, dict):
        return False
    return all(re.fullmatch(r"[a-z][a-z0-9_-]*", name) for name in (key, *value))


def _unknown_key(key: str, valid: list[str]) -> str:
    hint = did_you_mean(key, valid, '"{}"')
    owners = [name for name, host in installed_hosts().items() if key in host.keys]
    if owners and key.replace("-", "_") not in valid:
        hint = f" It belongs in [tool.pysass.{owners[0]}]."
    elif key.endswith((".scss", ".sass")) or "/" in key:
        hint = " A source and its output belong under targets, or under copy."
    elif key in ("manifest", "copy") and key not in valid:
        hint = " It belongs in [tool.pysass]."
    elif key.startswith(_LIKE_COPY) and "copy" in valid:
        hint = ' Did you mean "copy"?'
    return f'There is no key "{key}".' + (hint or f" The keys are {', '.join(sorted(valid))}.")
