"""The folders of a project's packages, as far as they can be told without its build backend."""

from __future__ import annotations

import os
from fnmatch import fnmatchcase
from pathlib import Path

from pysass_core.project.config.problems import lookup
from pysass_core.project.config.table import Config

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Folders beside pyproject.toml that are not the product, even with an `__init__.py`.
_NOT_PACKAGES: Final = frozenset(
    "benchmarks build dist doc docs example examples scripts site test tests tools".split()
)


def guess_packages(config: Config) -> list[Path]:
    """What the build backend's table names; else the src layout; else the flat one."""
    root, document = config.root, config.document
    hatch = lookup(document, "tool", "hatch", "build")
    lists = [
        _strings(lookup(table, key))
        for table in (lookup(hatch, "targets", "wheel"), hatch)
        for key in ("packages", "only-include")
    ]
    named: list[str] = next(filter(None, lists), [])
    folders = [root / name for name in named] or _by_setuptools(root, document)
    if not folders:
        folders = [folder for home in _homes(document) for folder in _folders_in(root / home)]
    if not folders:
        name = str(lookup(document, "project", "name")).lower().replace("-", "_").replace(".", "/")
        folders = [
            folder
            for folder in _folders_in(root)
            if folder.name not in _NOT_PACKAGES and os.path.isfile(folder / "__init__.py")
        ] or [root / name]
    return sorted({Path(os.path.abspath(folder)) for folder in folders if os.path.isdir(folder)})


def _homes(document: object) -> list[str]:
    """The folders that hold the packages, by the tables of Poetry, uv and PDM."""
    rows = lookup(document, "tool", "poetry", "packages")
    homes = [lookup(row, "from") for row in rows] if isinstance(rows, list) else []
    homes.append(lookup(document, "tool", "uv", "build-backend", "module-root"))
    homes.append(lookup(document, "tool", "pdm", "build", "package-dir"))
    return [home for home in _strings(homes) if home not in ("", ".")] or ["src"]


def _by_setuptools(root: Path, document: object) -> list[Path]:
    table = lookup(document, "tool", "setuptools")
    homes = lookup(table, "package-dir")
    homes = {name: str(home) for name, home in homes.items()} if isinstance(homes, dict) else {}
    packages = lookup(table, "packages")
    if isinstance(packages, list):
        return [root / _home_of(name, homes) for name in _strings(packages)]
    find = lookup(packages, "find")
    if find is None and "" not in homes:
        return [root / home for home in homes.values()]
    include = [name.partition(".")[0] for name in _strings(lookup(find, "include"))] or ["*"]
    exclude = _strings(lookup(find, "exclude"))
    return [root / home for name, home in homes.items() if name] + [
        folder
        for where in _strings(lookup(find, "where")) or [homes.get("", ".")]
        for folder in _folders_in(root / where)
        if any(fnmatchcase(folder.name, pattern) for pattern in include)
        and not any(fnmatchcase(folder.name, pattern) for pattern in exclude)
        and folder != root / "build"
    ]


def _home_of(package: str, homes: dict[str, str]) -> Path:
    parts = package.split(".")
    for count in range(len(parts), -1, -1):
        home = homes.get(".".join(parts[:count]))
        if home is not None:
            return Path(home, *parts[count:])
    return Path(*parts)


def _folders_in(folder: Path) -> list[Path]:
    try:
        names = os.listdir(folder)
    except OSError:
        return []
    return [
        folder / name
        for name in names
        if name.isidentifier()
        and name not in ("__pycache__", "node_modules")
        and os.path.isdir(folder / name)
        and not os.path.exists(folder / name / "pyvenv.cfg")
    ]


def _strings(value: object) -> list[str]:
    return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []
