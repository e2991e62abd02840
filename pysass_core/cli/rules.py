"""Which flags go together, and the compiler options that they stand for."""

from __future__ import annotations

import os

from pysass_core.cli.flags import CommandLine, UsageError
from pysass_core.option_table import CHOICE, DEPRECATION_IDS, OPTIONS, STRINGS, SWITCH
from pysass_core.options import deprecation_ids

_MAP_DETAILS = ("source-map-urls", "embed-sources", "embed-source-map")
_NOT_INTERACTIVE = (
    *("stdin", "indented", "style", "source-map", *_MAP_DETAILS),
    *("update", "watch", "check"),
)


def is_fixing(arguments: CommandLine) -> bool:
    return arguments.on("fix") or arguments.on("diff")


def check_combinations(arguments: CommandLine) -> None:
    if arguments.on("interactive"):
        _refuse(arguments, _NOT_INTERACTIVE, "with --interactive")
    if is_fixing(arguments):
        reason = "with --fix" if arguments.on("fix") else "with --diff"
        _refuse(arguments, ("interactive", "watch", "update", "check", "indented"), reason)
    else:
        _refuse(arguments, ("modules",), "without --fix or --diff")
    if arguments.on("check"):
        _refuse(arguments, ("watch", "update"), "with --check")
    if not arguments.on("source-map", default=True):
        _refuse(arguments, _MAP_DETAILS, "with --no-source-map")
    if not arguments.on("watch"):
        _refuse(arguments, ("poll",), "without --watch")


def check_reading_stdin(arguments: CommandLine) -> None:
    _refuse(arguments, ("update", "watch", "fix", "diff"), "with standard input")


def check_writing_stdout(arguments: CommandLine) -> None:
    _refuse(arguments, ("update", "watch"), "without an output file")
    if arguments.last("source-map-urls", "") == "relative":
        raise UsageError("--source-map-urls=relative needs an output file to be relative to.")
    if not arguments.on("embed-source-map") and arguments.on("source-map", default=True):
        reason = "without an output file or --embed-source-map"
        _refuse(arguments, ("source-map", "source-map-urls", "embed-sources"), reason)


def check_building_project(arguments: CommandLine) -> None:
    _refuse(arguments, ("indented",), "without an input")


def _refuse(arguments: CommandLine, names: tuple[str, ...], reason: str) -> None:
    for name in names:
        if arguments.given(name):
            prefix = "--" if arguments.on(name, default=True) else "--no-"
            raise UsageError(f"{prefix}{name} cannot be used {reason}.")


def given_options(arguments: CommandLine) -> dict[str, object]:
    """The keywords of the API for the flags that were given, apart from load paths."""
    options: dict[str, object] = {}
    for option in OPTIONS:
        flag = option.flag
        if not arguments.given(flag):
            continue
        if option.kind == SWITCH:
            options[option.keyword] = arguments.on(flag)
        elif option.kind == CHOICE:
            options[option.keyword] = arguments.last(flag, "")
        elif option.kind == STRINGS:
            options[option.keyword] = arguments.values[flag]
        elif option.kind == DEPRECATION_IDS:
            try:
                options[option.keyword] = sorted(deprecation_ids(flag, arguments.values[flag]))
            except ValueError as error:
                raise UsageError(f"--{error}") from None
    return options


def given_load_paths(arguments: CommandLine, from_environment: bool) -> list[str]:
    paths = arguments.values.get("load-path", [])
    if from_environment:
        paths = paths + [path for path in os.environ.get("SASS_PATH", "").split(os.pathsep) if path]
    return [os.path.abspath(path) for path in paths]
