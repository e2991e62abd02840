"""What a save costs: the time until `--watch` has written the CSS, and memory over many saves."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from benchmarks.compilers import REFERENCE, Compiler
from benchmarks.measure import print_table, resident_megabytes, succeed
from benchmarks.projects import BOOTSTRAP, PROJECTS, Project

_PAUSE_SECONDS = 0.5
_PATIENCE_SECONDS = 120
_OWN_RULES = "@for $n from 1 through 30 { .tile-#{$n} { gap: $n * 2px; > a:focus { top: 0; } } }\n"
# Each of these prints its peak memory five times.
_MANY_SAVES = """
import pathlib, resource, sys, pysass_core
compiler = pysass_core.Compiler(load_paths=sys.argv[1:], source_map=True, on_warning=str)
own, settings = pathlib.Path("_own.scss"), pathlib.Path("_settings.scss")
text = own.read_text()
for save in range(1, 1001):
    own.write_text(f"{text} .save-{save} {{ @extend .btn; }}")
    if save % 50 == 0:
        settings.write_text(f"$early: {save};")
    assert f".save-{save}" in compiler.compile_file("main.scss").css
    if save % 200 == 0:
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""
_MANY_ENTRIES = """
import pathlib, resource, sys, pysass_core
compiler = pysass_core.Compiler(load_paths=sys.argv[1:], source_map=True, on_warning=str)
text = pathlib.Path("main.scss").read_text()
for number in range(1, 51):
    entry = pathlib.Path(f"entry-{number}.scss")
    entry.write_text(f"{text} .entry-{number} {{ top: 0; }}")
    assert f".entry-{number}" in compiler.compile_file(entry).css
    if number % 10 == 0:
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


@dataclass(frozen=True)
class _Site:
    """An entry that loads its settings, then a framework, and then its own partial."""

    label: str
    project: Project
    extra_rule: str = ""
    edits_settings: bool = False
    load_rule: str = "@import"

    def create(self, folder: Path) -> None:
        loads = f'@use "settings";\n{self.project.source}\n{self.load_rule} "own";\n'
        rule = ".early { z-index: settings.$early; }\n"
        (folder / "main.scss").write_text(loads + rule, encoding="utf-8")
        (folder / "_settings.scss").write_text("$early: 0;\n", encoding="utf-8")
        (folder / "_own.scss").write_text(self._own(0), encoding="utf-8")

    def save(self, folder: Path, number: int) -> None:
        if self.edits_settings:
            (folder / "_settings.scss").write_text(f"$early: {number};\n", encoding="utf-8")
        else:
            (folder / "_own.scss").write_text(self._own(number), encoding="utf-8")

    def _own(self, number: int) -> str:
        return f"{_OWN_RULES}{self.extra_rule}\n.late {{ z-index: {number}; }}\n"


_BY_NAME = {project.name: project for project in PROJECTS}
_BOOTSTRAP_MODULE = replace(BOOTSTRAP, source=BOOTSTRAP.source.replace("@import", "@use"))
_SITES = [
    _Site("A partial after Bootstrap", BOOTSTRAP),
    _Site("The same, with `@extend .btn`", BOOTSTRAP, ".buy { @extend .btn; }"),
    _Site("The same, both loaded with `@use`", _BOOTSTRAP_MODULE, load_rule="@use"),
    _Site("A partial after Bulma", _BY_NAME["Bulma"], load_rule="@use"),
    _Site("A partial after Foundation", _BY_NAME["Foundation"]),
]
_SITES_WITH_EARLY_EDITS = [
    _Site("A variable before Bootstrap", BOOTSTRAP, edits_settings=True),
    _Site("A variable before Bulma", _BY_NAME["Bulma"], edits_settings=True),
]


@contextmanager
def _watching(compiler: Compiler, site: _Site, load_path: Path) -> Iterator[tuple[Path, int]]:
    """Gives the folder of the site, and the id of the watcher's process."""
    with tempfile.TemporaryDirectory() as work:
        site.create(Path(work))
        command = compiler.command(str(load_path), "main.scss:main.css")
        command.remove("--no-source-map")
        with subprocess.Popen(
            [*command, "--watch"], cwd=work, stdout=subprocess.DEVNULL
        ) as watcher:
            try:
                _wait_for_css(Path(work), 0)
                yield Path(work), watcher.pid
            finally:
                watcher.terminate()


def _wait_for_css(folder: Path, number: int) -> bytes:
    output, wanted = folder / "main.css", b"z-index: %d;" % number
    give_up = time.monotonic() + _PATIENCE_SECONDS
    while time.monotonic() < give_up:
        css = output.read_bytes() if output.exists() else b""
        if wanted in css[-200:] and css.endswith(b".map */\n"):
            return css
        time.sleep(0.002)
    sys.exit(f"The save {number} never reached {output}.")


def _time_saves(site: _Site, compilers: list[Compiler], workspace: Path, saves: int) -> list[float]:
    load_path = site.project.fetch(workspace) / site.project.load_path
    seconds: list[list[float]] = [[] for _ in compilers]
    with ExitStack() as stack:
        folders = [stack.enter_context(_watching(each, site, load_path))[0] for each in compilers]
        for number in range(1, saves + 1):
            results = set()
            for folder, times in zip(folders, seconds, strict=True):
                time.sleep(_PAUSE_SECONDS)
                start = time.perf_counter()
                site.save(folder, number)
                results.add(_wait_for_css(folder, number))
                times.append(time.perf_counter() - start)
            if len(results) > 1:
                sys.exit(f"{site.label}: our CSS is not Dart Sass's.")
    return [statistics.median(times) for times in seconds]


def _peaks(program: str, build: Compiler, workspace: Path) -> str:
    load_path = BOOTSTRAP.fetch(workspace) / BOOTSTRAP.load_path
    with tempfile.TemporaryDirectory() as work:
        _SITES[0].create(Path(work))
        peaks = succeed([build.python, "-c", program, str(load_path)], Path(work)).output
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return ", ".join(f"{int(peak) / unit:.0f}" for peak in peaks.split())


def _memory_of_watcher(build: Compiler, workspace: Path) -> str:
    """Resident memory at intervals, while each save replaces all the state that was kept."""
    site, readings = _SITES_WITH_EARLY_EDITS[0], []
    with _watching(build, site, BOOTSTRAP.fetch(workspace) / BOOTSTRAP.load_path) as (folder, pid):
        for number in range(1, 51):
            site.save(folder, number)
            _wait_for_css(folder, number)
            if number % 10 == 0:
                readings.append(f"{resident_megabytes(pid):.0f}")
    return ", ".join(readings)


def print_saving(builds: list[Compiler], reference: Compiler, workspace: Path, runs: int) -> None:
    rows = [["Edit", *(build.name for build in builds), REFERENCE]]

    def add_row(site: _Site) -> list[float]:
        *ours, theirs = _time_saves(site, [*builds, reference], workspace, 2 * runs + 1)
        cells = [f"{seconds:.3f} ({seconds / theirs:.2f}x)" for seconds in ours]
        rows.append([site.label, *cells, f"{theirs:.3f}"])
        return [seconds / theirs for seconds in ours]

    by_build = zip(*map(add_row, _SITES), strict=True)
    means = [f"{statistics.geometric_mean(ratios):.2f}x" for ratios in by_build]
    rows.append(["Geometric mean of those", *means, ""])
    for site in _SITES_WITH_EARLY_EDITS:
        add_row(site)
    print_table("From a save to the CSS on disk, in seconds", rows)


def print_memory(build: Compiler, workspace: Path) -> None:
    jobs = {
        "A `Compiler`, 1,000 saves": partial(_peaks, _MANY_SAVES),
        "A `Compiler`, 50 entries": partial(_peaks, _MANY_ENTRIES),
        "`--watch`, 50 saves of a variable before the framework": _memory_of_watcher,
    }
    rows = [["Job", build.name], *([name, job(build, workspace)] for name, job in jobs.items())]
    print_table("MiB after each fifth of a job with Bootstrap", rows)
