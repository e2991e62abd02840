"""The packages for a file that is named to the command, which takes no other key of the table."""

from __future__ import annotations

import os

from pysass_core.loading.dependencies import read_bytes
from pysass_core.project.building.entries import STDIN, Plan


def add_nearby_packages(plan: Plan) -> None:
    """Gives each entry those of the nearest table above it, as a node_modules there would."""
    by_folder: dict[str, object] = {}
    for entry in plan.entries:
        folder = os.getcwd() if entry.source_name == STDIN else os.path.dirname(entry.source_name)
        if folder not in by_folder:
            by_folder[folder] = _packages_above(folder, plan)
        if by_folder[folder]:
            entry.options = {**entry.options, "npm": by_folder[folder]}


def _packages_above(folder: str, plan: Plan) -> object:
    while True:
        file = os.path.join(folder, "pyproject.toml")
        packages = _packages_in(file, plan) if os.path.isfile(file) else None
        if packages or os.path.dirname(folder) == folder:
            return packages
        folder = os.path.dirname(folder)


def _packages_in(file: str, plan: Plan) -> object:
    try:
        data = read_bytes(file)
    except OSError:
        return None
    if b"pysass" not in data or b"npm" not in data:  # nearly always: spare the TOML reader's import
        return None
    from pathlib import Path

    from pysass_core.project.config.problems import ProjectError, lookup, parse_toml
    from pysass_core.project.config.table import read_config

    plan.files.append(Path(file))
    try:
        if lookup(parse_toml(data.decode("utf-8-sig")), "tool", "pysass", "npm") is None:
            return None
        config = read_config(Path(file))
    except ValueError:  # it cannot be told to be meant for us
        return None
    except ProjectError as error:
        plan.problems += [problem for problem in error.problems if problem not in plan.problems]
        return None
    return config.settings.options.get("npm") if config else None
