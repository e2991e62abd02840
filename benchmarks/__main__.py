"""Measures pysass beside other Sass compilers, and prints Markdown tables.

Needs Linux or macOS, and npm. Projects and compilers are kept in the user's cache folder.
"""

import argparse
import os
import sys
import time
from pathlib import Path

from benchmarks.chart import chart
from benchmarks.cold import measure_cold, print_cold
from benchmarks.compilers import Compiler, baseline, dart_sass, other_peers, pysass
from benchmarks.daily import print_daily
from benchmarks.packaging import print_packaging
from benchmarks.projects import ONE_OF_EACH_SIZE, PROJECTS, REPEATING
from benchmarks.saving import print_memory, print_saving
from benchmarks.scaling import print_scaling
from benchmarks.serving import print_serving

_PARTS = ["cold", "imports", "saving", "live", "packaging", "memory", "daily", "scaling", "serving"]


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_PARTS, help="run these parts")
    parser.add_argument(
        "--quick",
        action="store_true",
        help="no native build, and for the part cold only three projects and native Dart Sass",
    )
    parser.add_argument("--runs", type=int, default=3, help="runs to take the median of")
    for build in ("pure", "native"):
        parser.add_argument(
            f"--{build}", metavar="PYTHON", help=f"has the {build} build; else it is installed"
        )
    parser.add_argument(
        "--baseline",
        metavar="VERSION",
        help="a git revision, or a Python that has one, for the parts saving and live to compare",
    )
    parser.add_argument("--chart", type=Path, metavar="FILE", help="draw the cold times as SVG")
    return parser.parse_args()


def _print_cold(builds: list[Compiler], workspace: Path, options: argparse.Namespace) -> None:
    compilers = [*builds, dart_sass(workspace), *([] if options.quick else other_peers(workspace))]
    names = [compiler.name for compiler in compilers]
    projects = ONE_OF_EACH_SIZE if options.quick else PROJECTS
    results = measure_cold(projects, compilers, workspace, options.runs)
    print_cold(results, names)
    if options.chart:
        options.chart.write_text(chart(results, names), encoding="utf-8", newline="\n")


def main() -> None:
    options = _arguments()
    workspace = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "pysass-benchmarks")
    workspace.mkdir(parents=True, exist_ok=True)
    builds = [pysass(workspace, "pure", options.pure)]
    if options.native or not options.quick:
        builds.insert(0, pysass(workspace, "native", options.native))
    versions = [*builds, baseline(workspace, options.baseline)] if options.baseline else builds
    runs = options.runs
    for part in options.only or (["cold"] if options.quick else _PARTS):
        start = time.monotonic()
        match part:
            case "cold":
                _print_cold(builds, workspace, options)
            case "imports":
                compilers = [*builds, dart_sass(workspace)]
                results = measure_cold(REPEATING, compilers, workspace, runs)
                print_cold(results, [each.name for each in compilers], "Repeated imports")
            case "saving":
                print_saving(versions, dart_sass(workspace), workspace, runs)
            case "live":
                from benchmarks.live import print_live  # only this part needs Playwright

                print_live(versions, workspace, runs)
            case "packaging":
                print_packaging(workspace, runs)
            case "memory":
                print_memory(builds[-1], workspace)
            case "daily":
                print_daily(builds, dart_sass(workspace), workspace, runs)
            case "scaling":
                print_scaling(builds, workspace, runs)
            case "serving":
                print_serving(builds[-1], workspace)
        print(f"The part {part} took {time.monotonic() - start:.0f} s.", file=sys.stderr)


main()
