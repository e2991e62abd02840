"""Runs Python in a process of its own, forked from one that has imported the host already.

Importing setuptools, MkDocs or Django takes longer than most tests' work. Nothing of pysass is
imported ahead, so each run still loads it as a user's would. All forks share one hash seed.
"""

import atexit
import gc
import importlib
import json
import os
import runpy
import signal
import subprocess
import sys
import tempfile

TIMEOUT_SECONDS = 300
_parents = {}


def run_python(*words, ahead, python=sys.executable, cwd=".", env=os.environ, stdin=""):
    """The status and all the output of `python -c ...` or `python -m ...`.

    `ahead` names the modules to import before the fork. With none, there is a new interpreter.
    """
    words, env = [str(word) for word in words], dict(env)
    with tempfile.TemporaryDirectory() as folder:
        given, said = os.path.join(folder, "in"), os.path.join(folder, "out")
        with open(given, "w", encoding="utf-8") as file:
            file.write(stdin)
        if ahead and sys.platform == "linux":  # elsewhere, a fork is unsafe or impossible
            parent = _parent(str(python), ahead, env)
            job = [words, os.path.abspath(cwd), env, given, said]
            print(json.dumps(job), file=parent.stdin, flush=True)
            status = int(parent.stdout.readline())
        else:
            with open(given, "rb") as source, open(said, "wb") as log:
                streams = {"stdin": source, "stdout": log, "stderr": log}
                status = subprocess.call(
                    [python, *words], cwd=cwd, env=env, timeout=TIMEOUT_SECONDS, **streams
                )
        with open(said, encoding="utf-8", errors="replace") as file:
            return subprocess.CompletedProcess(words, status, file.read())


def _parent(python, ahead, env):
    """One for each set of the variables that Python reads as it starts, but for PYTHONPATH."""
    env = {name: value for name, value in env.items() if name != "PYTHONPATH"}
    key = (python, ahead, *sorted(item for item in env.items() if item[0].startswith("PYTHON")))
    if key not in _parents:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        _parents[key] = subprocess.Popen([python, __file__, *ahead.split()], env=env, **pipes)
        atexit.register(_parents[key].communicate)
    return _parents[key]


def _serve(modules):
    del sys.path[0]
    for name in modules:
        importlib.import_module(name)
    assert [name for name in sys.modules if name.startswith("pysass")] == []
    gc.freeze()  # or each child would copy every page to collect its garbage
    # Not `sys.stdin`, which a child must find unread.
    with open(os.dup(0), encoding="ascii") as jobs:
        for line in jobs:
            if not (child := os.fork()):
                return _become(*json.loads(line))
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            os.write(1, b"%d\n" % status)


def _become(words, cwd, env, given, said):
    signal.alarm(TIMEOUT_SECONDS)
    with open(given, "rb") as source, open(said, "wb") as log:
        for number, file in enumerate([source, log, log]):
            os.dup2(file.fileno(), number)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    tempfile.tempdir = None
    flag, program, *arguments = words
    sys.argv = [flag, *arguments]
    sys.path[:0] = [cwd, *filter(None, env.get("PYTHONPATH", "").split(os.pathsep))]
    if flag == "-m":
        runpy.run_module(program, run_name="__main__", alter_sys=True)
    else:
        exec(program, {"__name__": "__main__"})


if __name__ == "__main__":
    _serve(sys.argv[1:])
