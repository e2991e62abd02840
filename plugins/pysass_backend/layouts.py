"""What each backend's table says of the project's packages, and of the files that it excludes.

The tables are read, and the backends not asked, since only the tables are documented and stable.
The backend has built the project by then, so its table is valid.
"""

from __future__ import annotations

import re
import subprocess
from collections.abc import Callable, Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath
from posixpath import dirname
from typing import Any, NamedTuple

Table = dict[str, Any]
Rule = Callable[[str], bool]  # is given a path from the project's root


class BackendLayout(NamedTuple):
    """What a wrapped backend ships.

    `packages` gives, for the folder of each, its folder in the wheel. `data` pairs a folder with
    its place under the wheel's data folder.
    """

    packages: dict[Path, str]
    exclusions: list[Rule]
    data: tuple[tuple[Path, str], ...] = ()
    wheel_excludes: Rule = lambda name: False

    def names_in_wheel(self, path: Path, data_folder: str) -> list[str]:
        """Where a file of the project goes. `data_folder` is the wheel's `NAME-VERSION.data`."""
        package = [folder for folder in path.parents if folder in self.packages][:1]
        places = [(folder, self.packages[folder]) for folder in package]
        places += [(folder, f"{data_folder}/{inner}") for folder, inner in self.data]
        return [
            PurePosixPath(place, *path.relative_to(folder).parts).as_posix()
            for folder, place in places
            if path.is_relative_to(folder)
        ]


def flit_layout(root: Path, document: Table) -> BackendLayout:
    table = _table(document, "tool", "flit")
    module = (
        _table(table, "module").get("name")
        or _table(table, "metadata").get("module")
        or document["project"]["name"].replace("-", "_")
    )
    name = module.replace(".", "/")
    patterns = _table(table, "sdist").get("exclude", [])
    return BackendLayout(
        _packages(root, [name]) | _packages(root / "src", [name]),
        [_glob(pattern) for pattern in patterns],
        _data(root, {"data": _table(table, "external-data").get("directory")}),
    )


def poetry_layout(root: Path, document: Table) -> BackendLayout:
    table = _table(document, "tool", "poetry")
    packages: dict[Path, str] = {}
    for row in table.get("packages", []):
        if "wheel" in row.get("format", "wheel"):
            found = _packages(root / row.get("from", ""), [row["include"]])
            packages |= {folder: f"{row.get('to', '.')}/{name}" for folder, name in found.items()}
    if not table.get("packages"):
        name = _module_name(_table(document, "project").get("name") or table["name"])
        packages = _packages(root, [name]) or _packages(root / "src", [name])
    rules = [_glob(pattern) for pattern in table.get("exclude", [])] + [_git_ignores(root)]
    kept = [row if isinstance(row, str) else row["path"] for row in table.get("include", [])]
    return BackendLayout(packages, [_unless(rule, kept) for rule in rules])


def uv_layout(root: Path, document: Table) -> BackendLayout:
    table = _table(document, "tool", "uv", "build-backend")
    default = "*" if table.get("namespace") else _module_name(document["project"]["name"])
    modules = table.get("module-name", default)
    names = [
        name.replace(".", "/") for name in ([modules] if isinstance(modules, str) else modules)
    ]

    def rules(key: str) -> list[Rule]:
        return [_glob(text if text[:1] == "/" else f"**/{text}") for text in table.get(key, [])]

    def wheel_excludes(name: str) -> bool:
        return any(rule(name) for rule in rules("wheel-exclude"))

    return BackendLayout(
        _packages(root / table.get("module-root", "src"), names),
        # A file that only the wheel leaves out is a source that need not be installed.
        [*rules("source-exclude"), lambda name: wheel_excludes(dirname(name))],
        _data(root, _table(table, "data")),
        wheel_excludes,
    )


def pdm_layout(root: Path, document: Table) -> BackendLayout:
    table = _table(document, "tool", "pdm", "build")
    includes = table.get("includes", [])
    in_src = any(PurePosixPath(pattern).parts[:1] == ("src",) for pattern in includes)
    uses_src = in_src if includes else (root / "src").is_dir()
    home = root / table.get("package-dir", "src" if uses_src else "")
    if includes:
        found = _packages(root, includes)
    else:
        found = _packages(home, ["*"])
        found = {folder: name for folder, name in found.items() if any(folder.glob("__init__.py*"))}
    for_sdist = [_glob(pattern) for pattern in table.get("source-includes") or ["tests"]]
    packages = {
        folder: folder.relative_to(home if folder.is_relative_to(home) else root).as_posix()
        for folder in found
        if not any(rule(folder.relative_to(root).as_posix()) for rule in for_sdist)
    }
    # Of an include and an exclude that both match, the longer one wins.
    exclusions = [
        _unless(_glob(text), [kept for kept in includes if _depth(kept) > _depth(text)])
        for text in table.get("excludes", [])
    ]
    return BackendLayout(packages, exclusions, tuple(_pdm_data(root, _table(table, "wheel-data"))))


def _pdm_data(root: Path, table: Table) -> Iterator[tuple[Path, str]]:
    """A row is a pattern, whose files lose their folders unless it has `relative-to`."""
    for scheme, rows in table.items():
        for row in rows:
            pattern, start = (
                (row, None) if isinstance(row, str) else (row["path"], row.get("relative-to"))
            )
            fixed = root / re.sub(r"[^/]*[*?[].*", "", pattern)
            home = fixed if fixed != root / pattern else fixed.parent
            home = home if start is None else root / start
            if fixed != root and fixed.is_relative_to(home):
                yield fixed, PurePosixPath(scheme, *fixed.relative_to(home).parts).as_posix()


def _data(root: Path, folders: Table) -> tuple[tuple[Path, str], ...]:
    """`folders` has the project's folder for each kind of data in a wheel, such as `scripts`."""
    return tuple((root / folder, scheme) for scheme, folder in folders.items() if folder)


def _table(table: Table, *keys: str) -> Table:
    for key in keys:
        table = table.get(key, {})
    return table


def _module_name(project_name: str) -> str:
    return re.sub(r"[-_.]+", "_", project_name).lower()


def _depth(pattern: str) -> int:
    return len(PurePosixPath(pattern).parts)


def _packages(home: Path, patterns: Iterable[str]) -> dict[Path, str]:
    """The folders that patterns start in, with their paths from `home`: `a/**/*.py` gives `a`."""
    packages: dict[Path, str] = {}
    for pattern in patterns:
        first, *rest = PurePosixPath(pattern).parts or ["*"]
        inner = re.sub(r"[^/]*[*?[].*", "", "/".join(rest))
        for top in home.glob(first.replace("**", "*")):
            if (top / inner).is_dir() and not top.name.startswith("."):
                packages[top / inner] = (top / inner).relative_to(home).as_posix()
    return packages


def _glob(pattern: str) -> Rule:
    """Matches the files that a pattern names from the root, and all in the folders it names."""
    segments = PurePosixPath(pattern.lstrip("/")).parts
    return lambda name: _starts_like(PurePosixPath(name).parts, segments)


def _starts_like(parts: tuple[str, ...], segments: tuple[str, ...]) -> bool:
    if not segments:
        return True
    if segments[0] == "**":
        return any(_starts_like(parts[skip:], segments[1:]) for skip in range(len(parts) + 1))
    return (
        bool(parts) and fnmatchcase(parts[0], segments[0]) and _starts_like(parts[1:], segments[1:])
    )


def _unless(rule: Rule, patterns: list[str]) -> Rule:
    exceptions = [_glob(pattern) for pattern in patterns]
    return lambda name: rule(name) and not any(matches(name) for matches in exceptions)


def _git_ignores(root: Path) -> Rule:
    def git(*arguments: str) -> list[str]:
        try:
            result = subprocess.run(["git", *arguments], cwd=root, capture_output=True)
        except OSError:  # git is not installed
            return []
        return [name for name in result.stdout.decode("utf-8", "replace").split("\0") if name]

    ignored: set[Path] = set()
    # A project that is itself ignored, such as an unpacked sdist, is no part of the repository.
    if not git("check-ignore", "."):
        names = git("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
        ignored = set(map(Path, names))
    return lambda name: not ignored.isdisjoint([Path(name), *Path(name).parents])
