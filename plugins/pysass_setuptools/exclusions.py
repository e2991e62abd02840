"""The rules by which a setuptools project leaves files out: MANIFEST.in, and its packages."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import Any

from setuptools import Distribution
from setuptools.command.egg_info import translate_pattern

from pysass_setuptools import root_of

Rule = Callable[[str], bool]  # is given a path from the project's root

# A command of MANIFEST.in -> whether it excludes, and the pattern that it makes of an argument.
_COMMANDS = {
    "include": (False, "{each}"),
    "exclude": (True, "{each}"),
    "global-include": (False, "**/{each}"),
    "global-exclude": (True, "**/{each}"),
    "recursive-include": (False, "{folder}/**/{each}"),
    "recursive-exclude": (True, "{folder}/**/{each}"),
    "graft": (False, "{each}/**"),
    "prune": (True, "{each}/**"),
}


def manifest_rules(root: Path) -> list[Rule]:
    """A rule for each pattern that excludes, which yields to any later one that includes."""
    rules: list[Rule] = []
    later: list[re.Pattern[str]] = []
    for excludes, pattern in reversed(_manifest_patterns(root / "MANIFEST.in")):
        if excludes:
            rules.append(partial(_matches_unless, pattern, list(later)))
        else:
            later.append(pattern)
    return rules


def package_rule(dist: Distribution, document: dict[str, Any], packages: dict[Path, str]) -> Rule:
    """The rule for the folders in a package that are packages too, but not among `packages`."""
    root = Path(root_of(dist))
    patterns = _find_exclude(dist, document)

    def is_in_omitted_package(name: str) -> bool:
        path = root / name
        folder = next((parent for parent in path.parents if parent in packages), None)
        if folder is None:
            return False
        dotted = packages[folder]
        for part in path.parent.relative_to(folder).parts:
            folder, dotted = folder / part, f"{dotted}.{part}"
            is_named = any(fnmatchcase(dotted, pattern) for pattern in patterns)
            if is_named or os.path.isfile(folder / "__init__.py"):
                return True
        return False

    return is_in_omitted_package


def _manifest_patterns(file: Path) -> list[tuple[bool, re.Pattern[str]]]:
    """setuptools itself reports a file or a line that it can't read."""
    try:
        text = file.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return []
    text = re.sub(r"(?<!\\)#.*", "", text).replace("\\#", "#")
    patterns: list[tuple[bool, re.Pattern[str]]] = []
    for line in re.sub(r"\\[ \t]*\n", "", text).splitlines():
        command, *arguments = line.split() or [""]
        if command in _COMMANDS and arguments:
            excludes, form = _COMMANDS[command]
            folder = arguments.pop(0) if "{folder}" in form else ""
            for each in arguments:
                glob = os.path.normpath(form.format(folder=folder, each=each))
                patterns.append((excludes, translate_pattern(glob)))  # type: ignore[no-untyped-call]
    return patterns


def _matches_unless(pattern: re.Pattern[str], exceptions: list[re.Pattern[str]], name: str) -> bool:
    path = os.path.normpath(name)
    return bool(pattern.match(path)) and not any(other.match(path) for other in exceptions)


def _find_exclude(dist: Distribution, document: dict[str, Any]) -> list[str]:
    """The `exclude` of `packages.find`, which can name a folder that has no `__init__.py`."""
    packages = document.get("tool", {}).get("setuptools", {}).get("packages")
    if isinstance(packages, dict):
        return list(packages.get("find", {}).get("exclude", []))
    _, from_setup_cfg = dist.get_option_dict("options.packages.find").get("exclude", ("", ""))
    return from_setup_cfg.replace(",", " ").split()
