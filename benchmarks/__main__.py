"""Measures pysass beside other Sass compilers, and prints Markdown tables.

Needs Linux or macOS, and npm. Projects and compilers are kept in the user's cache folder.
"""

import argparse
import os
from pathlib import Path

from benchmarks.chart import chart
from benchmarks.cold import measure_cold, print_cold
from benchmarks.compilers import dart_sass, other_peers, pysass
from benchmarks.daily import print_daily
from benchmarks.projects import ONE_OF_EACH_SIZE, PROJECTS, REPEATING
from benchmarks.saving import print_saving
from benchmarks.scaling import print_scaling
from benchmarks.serving import print_serving

_PARTS = ["cold", "imports", "daily", "saving", "scaling", "serving", "live"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", choices=_PARTS, help="run one part")
    parser.add_argument(
        "--quick", action="store_true", help="three projects, the pure build and native Dart Sass"
    )
    parser.add_argument("--runs", type=int, default=3, help="runs to take the median of")
    for build in ("pure", "native"):
        parser.add_argument(
            f"--{build}", metavar="PYTHON", help=f"has the {build} build; else it is installed"
        )
    parser.add_argument(
        "--baseline", metavar="PYTHON", help="has another version, for the part live to compare"
    )
    parser.add_argument("--chart", type=Path, metavar="FILE", help="draw the cold times as SVG")
    options = parser.parse_args()
    parts = [options.only] if options.only else ["cold"] if options.quick else _PARTS

    workspace = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "pysass-benchmarks")
    workspace.mkdir(parents=True, exist_ok=True)
    builds = [pysass(workspace, "pure", options.pure)]
    if options.native or not options.quick:
        builds.insert(0, pysass(workspace, "native", options.native))
    if "cold" in parts:
        reference = dart_sass(workspace)
        compilers = [*builds, reference, *([] if options.quick else other_peers(workspace))]
        names = [compiler.name for compiler in compilers]
        projects = ONE_OF_EACH_SIZE if options.quick else PROJECTS
        results = measure_cold(projects, compilers, workspace, options.runs)
        print_cold(results, names)
        if options.chart:
            options.chart.write_text(chart(results, names), encoding="utf-8", newline="\n")
    if "imports" in parts:
        compilers = [*builds, dart_sass(workspace)]
        results = measure_cold(REPEATING, compilers, workspace, options.runs)
        print_cold(results, [each.name for each in compilers], "Repeated imports")
    if "daily" in parts:
        print_daily(builds, dart_sass(workspace), workspace, options.runs)
    if "saving" in parts:
        print_saving(builds, dart_sass(workspace), workspace, options.runs)
    if "scaling" in parts:
        print_scaling(builds, workspace, options.runs)
    if "serving" in parts:
        print_serving(builds[-1], workspace)
    if "live" in parts:
        from benchmarks.live import print_live  # only this part needs Playwright

        print_live(builds, options.baseline, workspace, options.runs)


main()
