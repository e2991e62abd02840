"""Heavy builds use a second core, and no build is harmed by it or by another build."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

import pysass_core as sass
from pysass_core.loading.loader import SheetCache
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.building.targets import plan_build
from pysass_core.project.building.workers import is_heavy

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()

# With no `if __name__` guard, as a setup.py has none. An audit hook counts the processes started,
# and the compilations in this one, each of which lists the second load path once. There it also
# waits for a worker's first result, however long one takes to start.
SCRIPT = """
    import json, os, sys, threading, time
    from pathlib import Path
    from pysass_core.project.building.builder import ProjectBuilder
    from pysass_core.project.config.table import find_config
    from pysass_core.project.building.targets import plan_build

    if sys.argv[1:]:  # with a second thread, workers are no forks, and run this Python
        sys.executable = sys.argv[1]
        threading.Thread(target=threading.Event().wait, daemon=True).start()
    config = find_config(Path.cwd())
    entries = plan_build(config).entries
    events, parent, scratch = [], os.getpid(), Path("scratch")

    def audit(event, arguments):
        events.append((event, arguments[:1]))
        if event == "os.listdir" and "late_sass" in str(arguments[0]) and os.getpid() == parent:
            while any(scratch.glob("*/jobs.json")) and not any(scratch.glob("*/*.result")):
                time.sleep(0.01)

    sys.addaudithook(audit)
    outcomes = ProjectBuilder().compile(config, entries)
    log = [f"{event} {arguments}" for event, arguments in events[:]]
    started = sum(line.startswith(("subprocess.Popen", "os.fork")) for line in log)
    here = sum(line.startswith("os.listdir") and "late_sass" in line for line in log)
    results = [
        [each.css, [note.message for note in each.warnings], each.error and each.error.message]
        for each in outcomes
    ]
    print(json.dumps([started, here, results]))
    """


HEAVY = "// padding\n" * 3000  # eight times over


def run(tree, work, more="", python=()):
    table = "[tool.pysass]\nstyle = 'compressed'\nload-paths = ['shared_sass', 'late_sass']\n"
    table += more
    tree.write({"pyproject.toml": table, "script.py": SCRIPT, "shared_sass/_work.scss": work})
    late = '@use "sass:meta"; $url: "late"; @include meta.load-css($url);'
    tree.write({"late_sass/_late.scss": ""})
    for n in range(8):
        tree.write({f"src/app/{n}.scss": f'@use "work"; {late} @warn "w{n}"; a {{ b: {n} }}'})
    tree.write({f"src/app/{n}.scss": f"@error e{n};" for n in (8, 9)})
    scratch = tree.root / "scratch"
    scratch.mkdir()
    env = {**os.environ, "TMPDIR": str(scratch)}
    output = subprocess.check_output([sys.executable, "script.py", *python], env=env, timeout=120)
    assert list(scratch.iterdir()) == []
    return json.loads(output)


def build(tree, work, python=()):
    started, compiled_here, results = run(tree, work, python=python)
    assert results[:8] == [[f"a{{b:{n}}}\n", [f"w{n}"], None] for n in range(8)]
    assert results[8:] == [["", [], "e8"], ["", [], "e9"]]
    return started, compiled_here


def test_a_small_build_starts_no_workers(tree):
    assert build(tree, "") == (0, 8)


@pytest.mark.skipif(CORES < 2, reason="there is one core")
@pytest.mark.parametrize("python", [[], [sys.executable]], ids=["fork", "new process"])
def test_workers_take_a_share_of_a_heavy_build(tree, python):
    started, compiled_here = build(tree, HEAVY, python)
    assert started > 0 and 0 < compiled_here < 8


@pytest.mark.skipif(CORES < 2, reason="there is one core")
def test_workers_know_where_a_bundle_goes(tree):
    tree.write({"src/app/css/beside.png": "1", "shared_sass/copied.png": "2"})
    work = "// padding\n" * 20_000 + "x { y: url(beside.png) url(copied.png) }"
    targets = 'bundle = true\n[tool.pysass.targets]\n"src/app" = "src/app/css"'
    started, compiled_here, results = run(tree, work, targets)
    assert started > 0 and compiled_here < 8
    for n, (css, warnings, error) in enumerate(results[:8]):
        assert css.startswith("x{y:url(beside.png) url(copied-")
        assert (warnings, error) == ([f"w{n}"], None)


@pytest.mark.skipif(CORES < 2, reason="there is one core")
def test_a_heavy_build_needs_no_workers(tree):
    assert build(tree, HEAVY, ["no-such-python"]) == (1, 8)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('@use "kit";', True),
        ("@import 'pkg:kit/big';", True),
        ('@use "main"; @use "sass:math"; @use "absent";', False),
        ('@use "pkg:";', False),
    ],
)
def test_an_entry_that_loads_much_looks_heavy_before_it_is_compiled(tree, source, expected):
    tree.write(
        {
            "src/app/main.scss": source,
            "node_modules/kit/package.json": "{}",
            "node_modules/kit/_index.scss": '@forward "big";',
            "node_modules/kit/_big.scss": "a { b: c }\n" * 20_000,
        }
    )
    (entry,) = plan_build(tree.config("[tool.pysass]\nload-paths = ['node_modules']")).entries
    assert is_heavy([entry, entry], SheetCache()) == expected


def test_one_heavy_entry_among_light_ones_is_no_heavy_build(tree):
    tree.write({"src/app/a.scss": HEAVY * 10, "src/app/b.scss": "", "src/app/c.scss": ""})
    assert not is_heavy(plan_build(tree.config("[tool.pysass]")).entries, SheetCache())


@pytest.mark.parametrize(("value", "is_sent"), [("red", True), (sass.String("red"), False)])
def test_a_worker_gets_no_variable_that_would_change_on_the_way(value, is_sent):
    assert BuildEntry("a.scss", "", {"variables": {"a": [value, 1.5]}}).is_plain_data() == is_sent


def test_builds_at_once_leave_whole_files_and_no_drafts(tree):
    tree.write({"pyproject.toml": "[tool.pysass]\nstyle = 'compressed'"})
    tree.write({f"src/app/{n}.scss": f"a {{ b: {n} }}" for n in range(40)})
    command = [sys.executable, "-m", "pysass_core"]
    builds = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(3)]
    assert [each.wait() for each in builds] == [0, 0, 0]
    for n in range(40):
        assert (tree.root / f"src/app/{n}.css").read_bytes() == b"a{b:%d}\n" % n
    assert list(tree.root.rglob("*.tmp")) == []
    assert all(outcome.cached for outcome in tree.build())


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.skipif(CORES < 2, reason="there is one core")
@pytest.mark.parametrize(
    ("program", "kill"),
    [
        ("-m pysass_core", "SIGTERM"),
        ("-m pysass_core", "SIGHUP"),
        ("script.py", "SIGTERM"),
        ("script.py", "SIGKILL"),
        (f"script.py {sys.executable}", "SIGKILL"),
    ],
)
def test_no_worker_or_file_outlives_a_kill(tree, program, kill):
    endless = HEAVY + "@while true {}"
    tree.write({f"src/app/{n}.scss": endless for n in range(8)})
    tree.write({"pyproject.toml": "[tool.pysass]", "script.py": SCRIPT, "scratch/.keep": ""})
    scratch = tree.root / "scratch"
    command = [sys.executable, *program.split(maxsplit=1)]
    env = {**os.environ, "TMPDIR": str(scratch)}
    with subprocess.Popen(command, env=env, start_new_session=True) as process:
        try:
            wait_for(lambda: list(scratch.glob("pysass-*/1.claim")))
            if os.name != "nt" and kill != "SIGKILL":
                os.killpg(process.pid, getattr(signal, kill))  # as `timeout` and terminals do
                assert process.wait(60) == -getattr(signal, kill)
        finally:
            process.kill()
    # A worker ends as soon as it has removed the folder.
    wait_for(lambda: not list(scratch.glob("pysass-*")))
