"""Whether ten times the job takes about ten times the time and memory."""

import shutil
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from benchmarks.compilers import Compiler
from benchmarks.measure import Run, median, print_table, succeed

Files = dict[str, str]
_MODULES = '@use "sass:list"; @use "sass:map";\n'
# A first small compilation imports the compiler, which would otherwise drown the smaller job.
_TIMED = """
import time, pysass_core
pysass_core.compile_string('@use "sass:list"; @use "sass:map"; a { b: c } d { @extend a }')
start = time.perf_counter()
pysass_core.compile_file("entry.scss")
print(time.perf_counter() - start)
"""


def _each(template: str, size: int, separator: str = "\n") -> str:
    return separator.join(template.replace("N", str(number)) for number in range(size))


def _entry(text: str) -> Files:
    return {"entry.scss": _MODULES + text}


def _loop(size: int, *steps: str) -> Files:
    loops = "".join(f"@for $i from 1 through {size} {{ $v: {step}; }}" for step in steps)
    return _entry(f"$v: (); {loops} a {{ b: list.length($v); }}")


def _files(size: int) -> Files:
    partials = {f"_p{n}.scss": f"$v{n}: {n}; .a{n} {{ b: $v{n}; }}" for n in range(size)}
    return partials | _entry(_each('@forward "pN";', size))


# name, the smaller size, the files for a size
_JOBS: list[tuple[str, int, Callable[[int], Files]]] = [
    ("Rules", 10_000, lambda n: _entry(_each(".aN { top: Npx; &:hover { left: 0; } }", n))),
    ("`@extend`s of different targets", 2_000, lambda n: _entry(
        _each("%aN { top: Npx; } .bN { @extend %aN; }", n)
    )),
    ("`@extend`s of one target", 1_000, lambda n: _entry(
        ".a { top: 0; }\n" + _each(".bN { @extend .a; }", n)
    )),
    ("`@extend`s of one target in `:is()` and `:not()`", 100, lambda n: _entry(
        ":is(.a) { top: 0; } :not(.a) { top: 0; }\n" + _each(".bN { @extend .a; }", n)
    )),
    ("Entries of a map literal", 10_000, lambda n: _entry(
        f"$m: ({_each('kN: N', n, ', ')}); a {{ @each $k, $_ in $m {{ b: map.get($m, $k); }} }}"
    )),
    ("`map.merge` in a loop", 20_000, lambda n: _loop(n, "map.merge($v, ($i: $i))")),
    ("`list.append` in a loop", 20_000, lambda n: _loop(n, "list.append($v, $i)")),
    ("`map.remove` in a loop", 20_000, lambda n: _loop(
        n, "map.set($v, $i, $i)", "map.remove($v, $i)"
    )),
    ("`list.set-nth` in a loop", 20_000, lambda n: _loop(
        n, "list.append($v, $i)", "list.set-nth($v, $i, 0)"
    )),
    ("Files", 1_000, _files),
    ("Rules on one line", 10_000, lambda n: _entry(_each(".aN{top:Npx}/*N*/", n, ""))),
    ("Terms of one value", 20_000, lambda n: _entry(f"a {{ b: {_each('f(Npx)', n, ' ')}; }}")),
]  # fmt: skip


def _measure(compiler: Compiler, files: Files, folder: Path, runs: int) -> Run:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    trials = [succeed([compiler.python, "-c", _TIMED], folder) for _ in range(runs)]
    return median([replace(trial, seconds=float(trial.output)) for trial in trials])


def print_scaling(builds: list[Compiler], workspace: Path, runs: int) -> None:
    folder = workspace / "scaling"
    rows = [["Job", "Sizes", *(build.name for build in builds)]]
    for job, size, files in _JOBS:
        rows.append([job, f"{size:,} and {10 * size:,}"])
        for build in builds:
            small, large = (_measure(build, files(n), folder, runs) for n in (size, 10 * size))
            time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
            rows[-1].append(f"{time:.1f}x, {memory:.1f}x")
    print_table("Ten times the job: time without start-up, and peak memory", rows)
