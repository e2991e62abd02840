"""From the paths on the command line to the entries of a build."""

from __future__ import annotations

import os
import sys

from pysass_core.cli import rules
from pysass_core.cli.flags import CommandLine, UsageError
from pysass_core.project.building.entries import SASS_SUFFIXES, STDIN, STDOUT, BuildEntry, Plan
from pysass_core.project.nearby import apply_nearby_tables

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.cli.project_inputs import ProjectInputs


def read_inputs(arguments: CommandLine) -> NamedInputs | ProjectInputs:
    """What the command is to build. Each `plan()` of it lists the entries as they then are."""
    if arguments.paths or arguments.on("stdin"):
        return NamedInputs(arguments)
    from pysass_core.cli.project_inputs import ProjectInputs

    return ProjectInputs(arguments)


class NamedInputs:
    """Files and folders, each with its output, as Dart Sass's command takes them."""

    config = None

    def __init__(self, arguments: CommandLine) -> None:
        self._files: list[tuple[str, str]] = []
        self._folders: list[tuple[str, str]] = []
        for source, output in _pairs(arguments):
            is_folder = source != STDIN and os.path.isdir(source)
            if not is_folder and output != STDOUT:
                _check_output(source, output)
            # Absolute, since a branch switch may replace the working folder while we watch.
            pair = (source if source == STDIN else os.path.abspath(source), _absolute(output))
            (self._folders if is_folder else self._files).append(pair)
        if any(source == STDIN for source, _ in self._files):
            rules.check_reading_stdin(arguments)
        if any(output == STDOUT for _, output in self._files):
            rules.check_writing_stdout(arguments)
        self._syntax = "indented" if arguments.on("indented") else ""
        self._options = {
            "source_map": arguments.on("embed-source-map"),
            "load_paths": rules.given_load_paths(arguments, from_environment=True),
            **rules.given_options(arguments),
        }
        self._file_options = {
            **self._options,
            "source_map": arguments.on("source-map", default=True),
        }

    def plan(self) -> Plan:
        plan = Plan()
        for source, output in self._files:
            # There is no place for a map beside a pipe or a device.
            entry = BuildEntry(
                source, output, self._file_options if _is_file(output) else self._options
            )
            if source == STDIN:
                entry.content = b"" if sys.stdin is None else sys.stdin.buffer.read()
            plan.add(entry)
        named = {source for source, _ in self._files}
        for folder in self._folders:
            for source, output in _stylesheets_in(*folder, plan):
                if source not in named:
                    plan.add(BuildEntry(source, output, self._file_options))
        for entry in plan.entries:
            entry.syntax = self._syntax
        apply_nearby_tables(plan)
        return plan


def _pairs(arguments: CommandLine) -> list[tuple[str, str]]:
    paths = arguments.paths
    if "" in paths:
        raise UsageError("A path is empty.")
    if rules.is_fixing(arguments) and not arguments.on("stdin") and not paths[-1].endswith(".css"):
        # No CSS is written, so any number of entries may be named without their outputs.
        paths = [_with_any_output(path) for path in paths]
    is_plain = all(len(_split(path)) == 1 for path in paths)
    if is_plain and not (paths and all(map(os.path.isdir, paths))):
        return [_only_pair(paths, arguments.on("stdin"))]
    if arguments.on("stdin"):
        raise UsageError("--stdin takes one output file at most, and no folders or pairs.")
    outputs: dict[str, str] = {}
    for path in paths:
        parts = _split(path)
        if len(parts) == 1 and not os.path.isdir(path):
            raise UsageError(f'Beside pairs, "{path}" needs an output too: {path}:output.css')
        if len(parts) > 2 or "" in parts:
            raise UsageError(f'"{path}" must be a source, one colon and an output.')
        if parts[0] in outputs:
            raise UsageError(f'The source "{parts[0]}" is named twice.')
        outputs[parts[0]] = parts[-1]
    return list(outputs.items())


def _with_any_output(path: str) -> str:
    is_file = len(_split(path)) == 1 and path != STDIN and not os.path.isdir(path)
    return f"{path}:{path}.css" if is_file else path


def _split(path: str) -> list[str]:
    r"""Cuts at colons, but not at that of a Windows drive, as in `C:\a` and `\\?\C:\a`."""
    parts: list[str] = []
    for part in path.split(":"):
        drive = parts[-1] if parts and os.name == "nt" else ""
        if drive.replace("/", "\\").startswith(("\\\\?\\", "\\\\.\\")):
            drive = drive[4:]
        if len(drive) == 1 and drive.isalpha() and part.startswith(("\\", "/")):
            parts[-1] += ":" + part
        else:
            parts.append(part)
    return parts


def _only_pair(paths: list[str], from_stdin: bool) -> tuple[str, str]:
    paths = [STDIN, *paths] if from_stdin else paths
    if len(paths) > 2:
        raise UsageError(
            "--stdin takes one output file at most."
            if from_stdin
            else "Give one input and one output, or else pairs: a.scss:a.css b.scss:b.css"
        )
    if paths[0] != STDIN and os.path.isdir(paths[0]):
        raise UsageError(f'"{paths[0]}" is a folder. To compile it, write {":".join(paths)}')
    if len(paths) == 2 and os.path.isdir(paths[1]):
        raise UsageError(f'"{paths[1]}" is a folder. Name the output file.')
    return paths[0], paths[1] if len(paths) == 2 else STDOUT


def _check_output(source: str, output: str) -> None:
    """What the builder would refuse after compiling, and the arguments alone show."""
    from pysass_core.project.building.guard import is_same_file, is_sass_file

    if source != STDIN and is_same_file(source, output):
        raise UsageError(f'The output "{output}" is the source, and would replace it.')
    if is_sass_file(output):
        raise UsageError(
            f'The output "{output}" is a Sass file, and would be overwritten. To compile several '
            "files, name their folder, or give pairs: a.scss:a.css b.scss:b.css"
        )


def _absolute(output: str) -> str:
    return output if output == STDOUT else os.path.abspath(output)


def _is_file(output: str) -> bool:
    if output == STDOUT:
        return False
    from pysass_core.project.building.writing import is_stream

    return not is_stream(output)


def _stylesheets_in(folder: str, outputs: str, plan: Plan) -> list[tuple[str, str]]:
    """Unlike a target's folder, one that is named here has its plain CSS compiled too."""
    from pathlib import Path

    found = plan.search(Path(folder), Path(outputs), suffixes=(*SASS_SUFFIXES, ".css"))
    # What an earlier run wrote into a folder among the sources is not a source.
    holds_outputs = Path(outputs).is_relative_to(folder)

    def is_output(path: Path) -> bool:
        return path.suffix == ".css" and (
            (holds_outputs and path.is_relative_to(outputs))
            or any(path.with_suffix(suffix) in found for suffix in SASS_SUFFIXES)
        )

    return [
        (str(source), str(output))
        for source, output in found.items()
        if os.path.isfile(source) and not is_output(source)
    ]
