"""What a save costs: the time until `--watch` has written the CSS, and memory over many saves."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from benchmarks.compilers import REFERENCE, Compiler
from benchmarks.measure import print_table, succeed
from benchmarks.projects import BOOTSTRAP, PROJECTS, Project

_PAUSE_SECONDS = 0.5
_PATIENCE_SECONDS = 120
_OWN_RULES = "@for $n from 1 through 30 { .tile-#{$n} { gap: $n * 2px; > a:focus { top: 0; } } }\n"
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


@dataclass(frozen=True)
class _Site:
    """An entry that loads its settings, then a framework, and then its own partial."""

    label: str
    project: Project
    extra_rule: str = ""
    edits_settings: bool = False

    def create(self, folder: Path) -> None:
        loads = f'@use "settings";\n{self.project.source}\n@import "own";\n'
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
_SITES = [
    _Site("A partial after Bootstrap", BOOTSTRAP),
    _Site("The same, with `@extend .btn`", BOOTSTRAP, ".buy { @extend .btn; }"),
    _Site("A partial after Bulma", _BY_NAME["Bulma"]),
    _Site("A partial after Foundation", _BY_NAME["Foundation"]),
    _Site("A variable before Bootstrap", BOOTSTRAP, edits_settings=True),
    _Site("A variable before Bulma", _BY_NAME["Bulma"], edits_settings=True),
]


@contextmanager
def _watching(compiler: Compiler, site: _Site, load_path: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as work:
        site.create(Path(work))
        command = compiler.command(str(load_path), "main.scss:main.css")
        command.remove("--no-source-map")
        with subprocess.Popen(
            [*command, "--watch"], cwd=work, stdout=subprocess.DEVNULL
        ) as watcher:
            try:
                _wait_for_css(Path(work), 0)
                yield Path(work)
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


def _time_saves(site: _Site, compilers: list[Compiler], workspace: Path, runs: int) -> list[float]:
    load_path = site.project.fetch(workspace) / site.project.load_path
    seconds: list[list[float]] = [[] for _ in compilers]
    with ExitStack() as stack:
        folders = [stack.enter_context(_watching(each, site, load_path)) for each in compilers]
        for number in range(1, runs + 1):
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


def _memory_over_saves(build: Compiler, workspace: Path) -> str:
    load_path = BOOTSTRAP.fetch(workspace) / BOOTSTRAP.load_path
    with tempfile.TemporaryDirectory() as work:
        _SITES[0].create(Path(work))
        peaks = succeed([build.python, "-c", _MANY_SAVES, str(load_path)], Path(work)).output
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return ", ".join(f"{int(peak) / unit:.0f}" for peak in peaks.split())


def print_saving(builds: list[Compiler], reference: Compiler, workspace: Path, runs: int) -> None:
    names = [build.name for build in builds]
    rows = [["Edit", *names, REFERENCE]]
    for site in _SITES:
        *ours, theirs = _time_saves(site, [*builds, reference], workspace, runs)
        cells = [f"{seconds:.3f} ({seconds / theirs:.2f}x)" for seconds in ours]
        rows.append([site.label, *cells, f"{theirs:.3f}"])
    print_table("From a save to the CSS on disk, in seconds", rows)
    peaks = [_memory_over_saves(build, workspace) for build in builds]
    print_table("Peak MiB after each 200 of 1,000 saves", [names, peaks])
