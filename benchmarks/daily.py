"""What a day's work costs: rebuilds, builds with nothing to do, tiny and many stylesheets."""

import os
import shutil
import statistics
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from benchmarks.compilers import Compiler, libsass, peers_python
from benchmarks.measure import print_table, succeed
from benchmarks.projects import BOOTSTRAP, USWDS, Project

_REBUILD = """
import pathlib, time, pysass_core
compiler = pysass_core.Compiler(quiet=True, load_paths=["node_modules"])
compiler.compile_file("entry.scss")
partial = pathlib.Path("node_modules/bootstrap/scss/_buttons.scss")
text = partial.read_bytes()
partial.write_bytes(text + b".edited { top: 0 }")
start = time.perf_counter()
css = compiler.compile_file("entry.scss").css
print(time.perf_counter() - start)
partial.write_bytes(text)
assert ".edited" in css
"""
_TABLE = '[tool.pysass]\nquiet = true\nload-paths = ["{}"]\n{}\n[tool.pysass.targets]\n{}\n'

# Each gives our time and the time that it is compared with.
Trial = Callable[[Compiler, Compiler, Path], tuple[float, float]]


@contextmanager
def _on_cores(count: int) -> Iterator[None]:
    """Keeps new processes to so many cores, where the system allows it."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, cores[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _cold_reference(reference: Compiler, folder: Path) -> float:
    return succeed(reference.command(BOOTSTRAP.load_path), folder).seconds


def _rebuild(ours: Compiler, reference: Compiler, folder: Path) -> tuple[float, float]:
    seconds = float(succeed([ours.python, "-c", _REBUILD], folder).output)
    return seconds, _cold_reference(reference, folder)


def _nothing_changed(ours: Compiler, reference: Compiler, folder: Path) -> tuple[float, float]:
    table = _TABLE.format(BOOTSTRAP.load_path, "", '"entry.scss" = "out/entry.css"')
    (folder / "pyproject.toml").write_text(table, encoding="utf-8")
    command = [ours.python, "-m", "pysass_core"]
    succeed(command, folder)
    return succeed(command, folder).seconds, _cold_reference(reference, folder)


def _in_turns(one: list[str], other: list[str], folder: Path) -> tuple[float, float]:
    with _on_cores(1):  # else each may settle on a core of its own, and cores differ in speed
        pairs = [(succeed(one, folder).seconds, succeed(other, folder).seconds) for _ in range(9)]
    return statistics.median(a for a, _ in pairs), statistics.median(b for _, b in pairs)


def _tiny(folder: Path) -> list[str]:
    (folder / "tiny.scss").write_text("a { color: red; }\n", encoding="utf-8")
    return ["-m", "pysass_core", "tiny.scss"]


def _one_rule(ours: Compiler, reference: Compiler, folder: Path) -> tuple[float, float]:
    return _in_turns([ours.python, *_tiny(folder)], [ours.python, "-c", "pass"], folder)


def _no_bytecode(ours: Compiler, reference: Compiler, folder: Path) -> tuple[float, float]:
    """From a copy of the package without its bytecode. The standard library keeps its own."""
    where = [ours.python, "-c", "import pysass_core; print(pysass_core.__path__[0], end='')"]
    package = os.fsdecode(succeed(where, folder).output)
    with tempfile.TemporaryDirectory() as work:
        bytecode = shutil.ignore_patterns("__pycache__")
        shutil.copytree(package, Path(work, "pysass_core"), ignore=bytecode)
        bare = ["env", f"PYTHONPATH={work}", ours.python, "-B", *_tiny(folder)]
        return _in_turns(bare, ["env", ours.python, *_tiny(folder)], folder)


def _stand_in(ours: Compiler, reference: Compiler, folder: Path) -> tuple[float, float]:
    pythons = ours.python, peers_python(folder.parents[1])
    own, real = (libsass(each).command(BOOTSTRAP.load_path) for each in pythons)
    return _in_turns(own, real, folder)


def _eight_targets(
    project: Project, ours: Compiler, reference: Compiler, folder: Path
) -> tuple[float, float]:
    (folder / "themes").mkdir(exist_ok=True)
    for number in range(8):
        source = f"$primary: hsl({number * 45}, 60%, 40%);\n{project.source}"
        (folder / "themes" / f"theme{number}.scss").write_text(source, encoding="utf-8")
    table = _TABLE.format(project.load_path, "cache-dir = false", '"themes" = "out"')
    (folder / "pyproject.toml").write_text(table, encoding="utf-8")
    seconds = []
    for cores in (2, 1):  # with one core, no worker starts
        shutil.rmtree(folder / "out", ignore_errors=True)
        with _on_cores(cores):
            seconds.append(succeed([ours.python, "-m", "pysass_core"], folder).seconds)
    return seconds[0], seconds[1]


_COLD = "cold native Dart Sass"
_TRIALS: list[tuple[str, str, Project, Trial]] = [
    ("Rebuild Bootstrap in a live `Compiler` after an edit", _COLD, BOOTSTRAP, _rebuild),
    ("`pysass` with nothing changed, Bootstrap", _COLD, BOOTSTRAP, _nothing_changed),
    ("A one-rule stylesheet", "`python -c pass`", BOOTSTRAP, _one_rule),
    ("The same with no cached bytecode", "with it", BOOTSTRAP, _no_bytecode),
    ("Bootstrap through the `libsass` stand-in", "the real `libsass`", BOOTSTRAP, _stand_in),
]
if hasattr(os, "sched_setaffinity"):
    _TRIALS += [
        (f"Eight {each.name} targets on two cores", "one core", each, partial(_eight_targets, each))
        for each in (BOOTSTRAP, USWDS)
    ]


def print_daily(builds: list[Compiler], reference: Compiler, workspace: Path, runs: int) -> None:
    rows = [["Job", "Compared with", *(build.name for build in builds)]]
    for job, baseline, project, trial in _TRIALS:
        folder = project.fetch(workspace)
        rows.append([job, baseline])
        for build in builds:
            pairs = [trial(build, reference, folder) for _ in range(runs)]
            seconds = statistics.median(ours for ours, _ in pairs)
            ratio = statistics.median(ours / theirs for ours, theirs in pairs)
            rows[-1].append(f"{seconds:.3f} ({ratio:.2f}x)")
    print_table("Daily work, in seconds", rows)
