"""Heavy builds use a second core, and no build is harmed by it or by another build."""

import json
import os
import subprocess
import sys

import pytest

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()

# With no `if __name__` guard, as a setup.py has none. An audit hook sees every process started.
SCRIPT = """
    import json, sys
    from pathlib import Path
    from pysass_core.project.build import Builder
    from pysass_core.project.config import find_config
    from pysass_core.project.entries import plan_build

    started = []
    sys.addaudithook(lambda event, _: event == "subprocess.Popen" and started.append(event))
    sys.executable = sys.argv[1]
    config = find_config(Path.cwd())
    outcomes = Builder().compile(config, plan_build(config).entries)
    results = [[o.css, [w.message for w in o.warnings], o.error and o.error.message]
               for o in outcomes]
    print(json.dumps([len(started), results]))
    """
HEAVY = "$n: 0; @while $n < 150000 { $n: $n + 1 } "


def build(tree, prefix, python=sys.executable):
    tree.write({"pyproject.toml": "[tool.pysass]\nstyle = 'compressed'", "script.py": SCRIPT})
    tree.write({f"src/app/{n}.scss": f'{prefix}@warn "w{n}"; a {{ b: {n} }}' for n in range(8)})
    tree.write({f"src/app/{n}.scss": f'@error "e{n}";' for n in (8, 9)})
    scratch = tree.root / "scratch"
    scratch.mkdir()
    env = {**os.environ, "TMPDIR": str(scratch)}
    output = subprocess.check_output([sys.executable, "script.py", python], env=env, timeout=120)
    started, results = json.loads(output)
    assert results[:8] == [[f"a{{b:{n}}}\n", [f"w{n}"], None] for n in range(8)]
    assert results[8:] == [["", [], '"e8"'], ["", [], '"e9"']]
    assert list(scratch.iterdir()) == []
    return started


def test_a_small_build_starts_no_workers(tree):
    assert build(tree, "") == 0


@pytest.mark.skipif(CORES < 2, reason="there is one core")
@pytest.mark.parametrize("python", [sys.executable, "no-such-python"], ids=["works", "cannot"])
def test_a_heavy_build_is_right_whether_or_not_its_workers_can_start(tree, python):
    assert build(tree, HEAVY, python) > 0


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
