"""Mistakes in a project, and the file and line in its configuration that cause each."""

from __future__ import annotations

import ast
import os
import sys
from collections.abc import Callable
from pathlib import Path

from pysass_core.source.errors import display_name

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

LineFinder = Callable[[tuple[str, ...]], int]


class ProjectError(Exception):
    """The mistakes that stop a build. Each of `problems` is a whole message for the user."""

    def __init__(self, problems: list[str]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class Place:
    """A key in a configuration file. Paths there start from `folder`, by default the file's own.

    `find_line` gives the line of a path of keys, or 0. A Python file needs none.
    """

    def __init__(
        self,
        file: Path,
        keys: tuple[str, ...],
        find_line: LineFinder | None = None,
        *,
        folder: str | os.PathLike[str] | None = None,
    ) -> None:
        self.file = Path(os.path.abspath(file))
        self.keys = keys
        self.folder = Path(os.path.abspath(folder or self.file.parent))
        self._find_line = find_line

    def child(self, key: str) -> Place:
        return Place(self.file, self.keys + (key,), self._find_line, folder=self.folder)

    def resolve(self, path: str) -> Path:
        """The absolute form of a path written here. Both kinds of slash work on every system."""
        return Path(os.path.abspath(self.folder / path.replace("\\", "/")))

    def problem(self, message: str) -> str:
        from pysass_core.source.messages import printable

        line = self._line()
        where = display_name(str(self.file)) + (f":{line}" if line else "")
        key = ".".join([key if _is_bare(key) else f'"{key}"' for key in self.keys])
        return printable(f"{where}: {key}: {message}")

    def _line(self) -> int:
        if self._find_line is not None:
            return self._find_line(self.keys)

        return line_in_python(self.file, self.keys) if self.file.suffix == ".py" else 0


def parse_toml(text: str) -> dict[str, object]:
    """Raises `ValueError` for text that is not TOML."""
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ValueError("Values are nested too deeply") from None


def lookup(table: object, *keys: str) -> object:
    """The value at a path of keys in nested tables, or None."""
    for key in keys:
        table = table.get(key) if isinstance(table, dict) else None
    return table


def _is_bare(key: str) -> bool:
    return key.isascii() and key.replace("-", "").replace("_", "").isalnum()


def line_in_toml(keys: tuple[str, ...], toml: str) -> int:
    """The line of the statement that sets a key, or 0.

    The TOML reader keeps no positions, so we search for the shortest start of the file that has it.
    """
    lines = toml.split("\n")
    low, high = 1, len(lines) + 1
    while low < high:
        middle = (low + high) // 2
        if _is_set_by(keys, lines, middle):
            high = middle
        else:
            low = middle + 1
    return low if low <= len(lines) else 0


def _has_key(value: object, keys: tuple[str, ...]) -> bool:
    if isinstance(value, list) and keys:
        return any(_has_key(item, keys) for item in value)
    return _has_key(lookup(value, keys[0]), keys[1:]) if keys else value is not None


def _is_set_by(keys: tuple[str, ...], lines: list[str], count: int) -> bool:
    for end in range(count, len(lines) + 1):
        try:
            return _has_key(parse_toml("\n".join(lines[:end]) + "\n"), keys)
        except ValueError:  # the cut fell inside a value of several lines
            continue
    return False


def line_in_python(file: Path, keys: tuple[str, ...]) -> int:
    """The line of `keys[0] = ...`, or of as many of the further keys as stand in it; else 0."""
    try:
        module = ast.parse(file.read_bytes())
    except (OSError, SyntaxError, ValueError):
        return 0
    line = 0
    for node in ast.walk(module):
        if isinstance(node, ast.Assign) and keys[:1] == (ast.unparse(node.targets[0]),):
            line = _line_under(node.value, keys[1:]) or node.lineno
    return line


def _line_under(node: ast.expr, keys: tuple[str, ...]) -> int:
    if isinstance(node, ast.Dict):
        pairs = list(zip(node.keys, node.values, strict=True))
    else:
        pairs = [(item, item) for item in getattr(node, "elts", [])]
    for key, value in pairs:
        if isinstance(key, ast.Constant) and keys[:1] == (key.value,):
            return _line_under(value, keys[1:]) or key.lineno
    return 0
