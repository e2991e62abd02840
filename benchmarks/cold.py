"""A new process compiles each project: wall time and peak memory."""

import statistics
import sys
from collections.abc import Callable
from pathlib import Path

from benchmarks.compilers import REFERENCE, Compiler
from benchmarks.measure import Run, median, print_table, run
from benchmarks.projects import Project

# project -> compiler -> its run, for those that compile the project
Results = dict[str, dict[str, Run]]


def measure_cold(
    projects: list[Project], compilers: list[Compiler], workspace: Path, runs: int
) -> Results:
    results: Results = {}
    for project in projects:
        folder = project.fetch(workspace)
        # The compilers take turns, so that a slow spell of the machine falls on all alike.
        rounds = [
            [run(compiler.command(project.load_path), folder) for compiler in compilers]
            for _ in range(runs)
        ]
        found = {c.name: median([each[i] for each in rounds]) for i, c in enumerate(compilers)}
        expected = found[REFERENCE].output
        for compiler in compilers:
            if compiler.python and not (expected and found[compiler.name].output == expected):
                sys.exit(f"{compiler.name} does not give the CSS of Dart Sass for {project.name}.")
        # A compiler that reports success after dropping much of the CSS has not done the job.
        results[project.name] = {
            name: result
            for name, result in found.items()
            if result.succeeded and len(result.output) > 0.8 * len(expected)
        }
    return results


def print_cold(results: Results, names: list[str], title: str = "Cold compile") -> None:
    times, sizes = [["Project", *names]], [["Project", *names]]
    for project, found in results.items():
        reference = found[REFERENCE]
        times.append([project])
        sizes.append([project])
        for name in names:
            if name not in found:
                times[-1].append("fails")
                sizes[-1].append("fails")
                continue
            own = found[name]
            differs = "" if own.output.strip() == reference.output.strip() else " †"
            times[-1].append(f"{own.seconds:.2f} ({own.seconds / reference.seconds:.2f}x){differs}")
            sizes[-1].append(f"{own.megabytes:.0f} ({own.megabytes / reference.megabytes:.2f}x)")
    for label, summarize in (("Geometric mean", statistics.geometric_mean), ("Worst", max)):
        times.append([label, *(_summary(results, name, summarize) for name in names)])
    print_table(f"{title}, in seconds", times)
    print("\n† The CSS differs from that of Dart Sass.")
    print_table("Peak memory, in MiB", sizes)


def _summary(results: Results, name: str, summarize: Callable[[list[float]], float]) -> str:
    if not all(name in found for found in results.values()):
        return ""
    ratios = [found[name].seconds / found[REFERENCE].seconds for found in results.values()]
    return f"{summarize(ratios):.2f}x"
