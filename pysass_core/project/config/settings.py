"""The options that apply to a stylesheet, and the check of each one's value."""

from __future__ import annotations

import os
from fnmatch import fnmatchcase
from pathlib import Path

from pysass_core import option_table as kinds
from pysass_core.loading.files import FetchedPackage
from pysass_core.option_table import OPTIONS, Option
from pysass_core.options import deprecation_ids
from pysass_core.project.config.problems import Place
from pysass_core.source.decoding import normalize_text
from pysass_core.source.errors import SassError
from pysass_core.source.file import SourceFile
from pysass_core.source.messages import did_you_mean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

TABLE_OPTIONS: Final = {option.key: option for option in OPTIONS if option.in_table}

_TYPE_NAMES: Final[dict[type, str]] = {
    bool: "a boolean",
    int: "a number",
    float: "a number",
    str: "a string",
    list: "a list",
    dict: "a table",
    type(None): "empty",
}


class Settings:
    """The options and `exclude` patterns that apply to a stylesheet.

    `options` holds keywords of the API, as plain data with absolute paths.

    But `functions` and `importers` are as in `python/references.py`, and `npm` has the version, the
    integrity and the project's folder for each package.
    """

    def __init__(
        self, options: dict[str, object], exclude: list[tuple[Path, list[str]]] | None = None
    ) -> None:
        self.options = options
        # The folder that a pattern starts from, and the pattern's segments.
        self.exclude = exclude or []

    @property
    def load_paths(self) -> list[Path]:
        paths = self.options.get("load_paths")
        return [Path(path) for path in paths] if isinstance(paths, list) else []

    def with_option(self, key: str, value: object, place: Place) -> Settings:
        """These settings with one of `TABLE_OPTIONS` laid over them. Raises `ValueError`."""
        option = TABLE_OPTIONS[key]
        checked = check_value(option, value, place)
        if option.kind == kinds.PATTERNS:
            return Settings(self.options, [_pattern(text, place) for text in _strings(checked)])
        earlier = self.options.get(option.keyword)
        if isinstance(checked, dict) and isinstance(earlier, dict):
            checked = {**earlier, **checked}
        elif option.kind == kinds.PYTHON:
            checked = [*(earlier if isinstance(earlier, list) else []), checked]
        return Settings({**self.options, option.keyword: checked}, self.exclude)

    def npm_package_of(self, path: Path) -> tuple[str, Path] | None:
        """The name of the table's package in whose place a path is, and the path from there."""
        packages = self.options.get("npm")
        for name, row in packages.items() if isinstance(packages, dict) else ():
            if place := FetchedPackage(name, row[-1], "").place_of(str(path)):
                return name, path.relative_to(place)
        return None

    def excludes(self, path: Path) -> bool:
        """Whether a pattern matches this file or folder, or a folder that it is in."""
        for base, segments in self.exclude:
            if path.is_relative_to(base) and matches(segments, path.relative_to(base).parts):
                return True
        return False


def wrong_type(expected: str, value: object) -> ValueError:
    names = [name for kind, name in _TYPE_NAMES.items() if isinstance(value, kind)]
    given = names[0] if names else f"a {type(value).__name__}"
    return ValueError(f"This must be {expected}, not {given}.")


def check_switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise wrong_type("true or false", value)
    return value


def check_like(example: object, value: object) -> object:
    """A value of the same type as `example`: a boolean, a whole number, a string or strings."""
    if isinstance(example, bool):
        return check_switch(value)
    if isinstance(example, list):
        return _strings(value)
    if type(value) is not type(example):
        raise wrong_type("a string" if isinstance(example, str) else "a whole number", value)
    return value


def check_path(value: object, expected: str = "a path in quotes") -> str:
    if not isinstance(value, str):
        raise wrong_type(expected, value)
    if not value or any(char < " " for char in value):
        raise ValueError(
            f"{value!r} is not a path. Write paths with /, since a backslash starts an escape."
            if value
            else 'A path cannot be empty. Write "." for the folder of this file.'
        )
    return value


def check_value(option: Option, value: object, place: Place) -> object:
    """The value as plain data, with its paths made absolute. Raises `ValueError`."""
    if option.kind == kinds.SWITCH:
        return check_switch(value)
    if option.kind == kinds.CHOICE:
        return _check_choice(option, value)
    if option.kind == kinds.DIGITS:
        if type(value) is not int or not 0 <= value <= kinds.MOST_DIGITS:
            raise ValueError(f"This must be a whole number from 0 to {kinds.MOST_DIGITS}.")
        return value
    if option.kind == kinds.DEPRECATION_IDS:
        try:
            return sorted(deprecation_ids(option.key, _strings(value)))
        except ValueError as error:
            reason = str(error).removeprefix(option.key + ": ")
            raise ValueError(reason[:1].upper() + reason[1:]) from None
    if option.kind == kinds.FOLDERS:
        return [folder for path in _strings(value) for folder in _load_path(path, place)]
    if option.kind == kinds.PYTHON:
        from pysass_core.project.python.references import check_provider

        return check_provider(option.keyword, value, place)
    if option.kind == kinds.NPM_PACKAGES:
        from pysass_core.project.npm.pins import check_pin

        if not isinstance(value, dict):
            raise wrong_type('a table of packages and versions, such as bootstrap = "5.3.8"', value)
        project = str(place.resolve("."))
        return {name: [*check_pin(str(name), row), project] for name, row in value.items()}
    if option.kind == kinds.VARIABLES:
        if not isinstance(value, dict):
            raise wrong_type("a table of names and values", value)
        _check_variable(value, "", 0)
        return dict(value)
    return _strings(value)


def _check_choice(option: Option, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(option.describe_choices(), value)
    if value not in option.choices:
        hint = did_you_mean(value, option.choices, '"{}"')
        raise ValueError(f'This must be {option.describe_choices()}, not "{value}".{hint}')
    return value


def _strings(value: object) -> list[str]:
    if not isinstance(value, list):
        raise wrong_type('a list of strings, such as ["a", "b"]', value)
    for item in value:
        if not isinstance(item, str):
            raise ValueError(f"Each item must be a string, and {item} is not.")
    return list(value)


def _load_path(path: str, place: Place) -> list[str]:
    if not check_path(path).startswith("pkg:"):
        return [str(place.resolve(path))]
    from pysass_core.loading.packages import python_package_folders

    name, _, inner = path[4:].partition("/")
    roots = python_package_folders(name)
    if not roots:
        raise ValueError(
            f'"{name}" is not an installed Python package. '
            "When building a package, list it in [build-system] requires. "
            f'For an npm package, write "node_modules/{path[4:]}".'
        )
    return [os.path.normpath(os.path.join(root, inner)) for root in roots]


def _check_variable(value: object, name: str, depth: int) -> None:
    """Only plain data can be part of a cache key, or be handed to a worker."""
    if depth > 100:  # YAML can write a list that holds itself
        raise ValueError("These values are nested too deeply.")
    if isinstance(value, dict):
        for key, item in value.items():
            if not isinstance(key, str):
                raise ValueError(f"The name {key} must be a string: put it in quotes.")
            _check_variable(item, name or key, depth + 1)
    elif isinstance(value, list):
        for item in value:
            _check_variable(item, name, depth + 1)
    elif value is None:
        raise ValueError(
            f"{name} has no value. In YAML, # starts a comment, so write a colour as '#c30'. "
            "For Sass's null, write 'null'."
        )
    elif isinstance(value, str):
        _check_expression(value, name)
    elif not isinstance(value, int | float):
        raise ValueError(f"{value} has no Sass form. Write it as a string that holds Sass.")


def _check_expression(text: str, name: str) -> None:
    from pysass_core.syntax.parse import parse_expression

    try:
        parse_expression(SourceFile(normalize_text(text)))
    except SassError as error:
        raise ValueError(
            f"The value of {name}, {text!r}, is not one Sass expression. {error.message} "
            """For text, put Sass's quotes inside the string: '"like this"'."""
        ) from None
    except RecursionError:  # compiling has more room, and will judge it
        pass


def _pattern(text: str, place: Place) -> tuple[Path, list[str]]:
    text = check_path(text).replace("\\", "/").rstrip("/")
    segments = [segment for segment in text.split("/") if segment not in ("", ".")]
    base = place.resolve(".")
    while segments[:1] == [".."]:
        base, segments = base.parent, segments[1:]
    # As in .gitignore, a lone name matches at any depth.
    return base, segments if "/" in text else ["**"] + segments


def matches(segments: list[str], parts: tuple[str, ...]) -> bool:
    """Whether a pattern fits a path, or a folder on that path. Both are given name by name."""
    # How many parts the segments so far can have matched.
    reached = {0}
    for segment in segments:
        if segment == "**":
            reached = set(range(min(reached), len(parts) + 1))
        else:
            reached = {n + 1 for n in reached if n < len(parts) and fnmatchcase(parts[n], segment)}
        if not reached:
            return False
    return True
