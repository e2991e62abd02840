"""From the paths on the command line to pairs of a source and its output."""

from __future__ import annotations

import os

from pysass_core.cli.flags import Arguments, UsageError

STDIN = "-"
STDOUT = ""


class Jobs:
    """The files that were named, and the folders, whose contents may change while watching."""

    def __init__(self, arguments: Arguments) -> None:
        self.files: list[tuple[str, str]] = []
        self.folders: list[tuple[str, str]] = []
        paths = arguments.paths
        if "" in paths:
            raise UsageError("A path is empty.")
        plain = [path for path in paths if len(_split(path)) == 1]
        if len(plain) == len(paths) and not (paths and all(map(os.path.isdir, paths))):
            self.files.append(_only_job(paths, arguments.on("stdin")))
        elif arguments.on("stdin"):
            raise UsageError("--stdin takes one output file at most, and no folders or pairs.")
        else:
            self._add_pairs(paths)
        for source, output in self.files:
            if source != STDIN and output != STDOUT and is_same_file(source, output):
                raise UsageError(f'The output "{output}" is the source, and would replace it.')

    def expand(self) -> tuple[list[tuple[str, str]], list[str]]:
        """Every source with its output, and the problems met in the folders."""
        by_output: dict[str, tuple[str, str]] = {}
        problems: list[str] = []
        named = {os.path.abspath(source) for source, _ in self.files}
        found = [job for pair in self.folders for job in _jobs_in(*pair, problems)]
        for job in self.files + [job for job in found if os.path.abspath(job[0]) not in named]:
            first = by_output.setdefault(os.path.abspath(job[1]), job)
            if os.path.abspath(first[0]) != os.path.abspath(job[0]):
                problems.append(f"{first[0]} and {job[0]} would both be compiled to {job[1]}.")
        return list(by_output.values()), problems

    def _add_pairs(self, paths: list[str]) -> None:
        seen: set[str] = set()
        for path in paths:
            parts = _split(path)
            if len(parts) == 1 and not os.path.isdir(path):
                raise UsageError(f'Beside pairs, "{path}" needs an output too: {path}:output.css')
            if len(parts) > 2 or "" in parts:
                raise UsageError(f'"{path}" must be a source, one colon and an output.')
            source, output = parts[0], parts[-1]
            if source in seen:
                raise UsageError(f'The source "{source}" is named twice.')
            seen.add(source)
            is_folder = source != STDIN and os.path.isdir(source)
            (self.folders if is_folder else self.files).append((source, output))


def is_same_file(one: str, other: str) -> bool:
    try:
        return os.path.isfile(one) and os.path.samefile(one, other)
    except OSError:
        return False


def _split(path: str) -> list[str]:
    """Cuts at colons, but not at that of a Windows drive."""
    parts: list[str] = []
    for part in path.split(":"):
        after_drive = bool(parts) and len(parts[-1]) == 1 and parts[-1].isalpha()
        if os.name == "nt" and after_drive and part.startswith(("\\", "/")):
            parts[-1] += ":" + part
        else:
            parts.append(part)
    return parts


def _only_job(paths: list[str], from_stdin: bool) -> tuple[str, str]:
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


def _jobs_in(source: str, output: str, problems: list[str]) -> list[tuple[str, str]]:
    from pathlib import Path

    from pysass_core.project.watching.watcher import folders_under

    root, outputs = Path(os.path.abspath(source)), Path(os.path.abspath(output))
    jobs: list[tuple[str, str]] = []
    for folder in sorted(folders_under(root)):
        # What an earlier run wrote into a folder among the sources is not a source.
        holds_outputs = outputs.is_relative_to(root) and folder.is_relative_to(outputs)
        try:
            names = {name for name in os.listdir(folder) if (folder / name).is_file()}
        except FileNotFoundError:
            continue
        except OSError as error:
            problems.append(f"Can't look for Sass in {folder}: {error.strerror}.")
            continue
        for name in sorted(names):
            stem, extension = os.path.splitext(name)
            is_source = extension in (".scss", ".sass") or (
                extension == ".css"
                and not holds_outputs
                and not {stem + ".scss", stem + ".sass"} & names
            )
            if is_source and not name.startswith(("_", ".")):
                inner = folder.relative_to(root)
                jobs.append((str(source / inner / name), str(output / inner / (stem + ".css"))))
    return jobs
