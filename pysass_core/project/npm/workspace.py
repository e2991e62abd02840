"""The folders above a project that npm would count as part of it."""

from __future__ import annotations

import json
import os
from fnmatch import fnmatchcase
from pathlib import Path

from pysass_core.project.config.problems import lookup
from pysass_core.project.npm.pins import NpmError
from pysass_core.source.errors import display_name


class NpmRoots:
    """Where npm would take settings from and install packages, if it were run in `project`.

    `package` is the nearest folder with a package.json or a node_modules. `workspace` is the folder
    whose package.json lists that one among its `workspaces`, and `pnpm` the one with a
    pnpm-workspace.yaml. Each may be None. Raises `NpmError`.
    """

    def __init__(self, project: str) -> None:
        self._project = Path(project)
        above = [self._project, *self._project.parents]
        self.package = next((each for each in above if _is_package(each)), None)
        self.workspace = None
        if self.package is not None:
            parents = self.package.parents
            self.workspace = next((at for at in parents if _has_member(at, self.package)), None)
        self.pnpm = next((at for at in above if os.path.isfile(at / "pnpm-workspace.yaml")), None)

    def for_settings(self) -> list[Path]:
        """The folders whose .npmrc counts, the strongest first."""
        return _each_once([self.workspace, self._project, self.package, self.pnpm])

    def for_packages(self) -> list[Path]:
        """The folders whose node_modules counts, the nearest first."""
        return _each_once([self._project, self.package, self.workspace, self.pnpm])


def _each_once(folders: list[Path | None]) -> list[Path]:
    return [folder for folder in dict.fromkeys(folders) if folder is not None]


def _is_package(folder: Path) -> bool:
    return os.path.isfile(folder / "package.json") or os.path.isdir(folder / "node_modules")


def _has_member(root: Path, member: Path) -> bool:
    try:
        patterns = lookup(json.loads((root / "package.json").read_bytes()), "workspaces")
    except OSError:
        return False
    except (ValueError, RecursionError) as error:
        if not os.path.isfile(root / ".npmrc"):
            return False
        # Going on might ask the wrong registry for a private package.
        raise NpmError(
            f"{display_name(str(root / 'package.json'))} is not valid JSON: {error}. Mend it: it "
            "decides whether the .npmrc beside it applies."
        ) from None
    patterns = lookup(patterns, "packages") if isinstance(patterns, dict) else patterns
    is_member = False
    for pattern in map(str, patterns if isinstance(patterns, list) else []):
        for spelling in _without_braces(pattern.lstrip("!").replace("\\", "/")):
            names = [name for name in spelling.split("/") if name not in ("", ".")]
            if _fits(names, member.relative_to(root).parts):
                is_member = not pattern.startswith("!")
    return is_member


def _without_braces(pattern: str) -> list[str]:
    """`{a,b}/*` is `a/*` and `b/*`."""
    start, _, rest = pattern.partition("{")
    choices, found, end = rest.partition("}")
    if not found:
        return [pattern]
    return [start + each + tail for each in choices.split(",") for tail in _without_braces(end)]


def _fits(names: list[str], parts: tuple[str, ...]) -> bool:
    if not names:
        return not parts
    if names[0] == "**":
        return any(_fits(names[1:], parts[skip:]) for skip in range(len(parts) + 1))
    return bool(parts) and fnmatchcase(parts[0], names[0]) and _fits(names[1:], parts[1:])
