"""A compilation changes nothing that the rest of its process can see, and needs nothing of it."""

import gc
import os
import random
import subprocess
import sys
import threading
import tracemalloc
import weakref

import pytest
from deep import DEEPEST, MODULES, repeated

from pysass_core import Importer, compile_string

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs fork, signals or a stack limit")


def recursion(depth, innermost):
    return (
        f"@function f($n) {{ @return if($n == 0, {innermost}, f($n - 1)); }} a {{ b: f({depth}) }}"
    )


def settings():
    size = threading.stack_size()
    threading.stack_size(size)  # asking for it has reset it
    return sys.getrecursionlimit(), gc.isenabled(), size


def run_alone(program):
    """In a process of its own, so that a crash or a hang is a failure like any other."""
    prelude = "import gc, os, sys, threading\nfrom pysass_core import *\nfrom deep import *\n"
    environment = {
        **os.environ,
        "PYTHONPATH": os.path.join(os.path.dirname(__file__), "..", "support"),
    }
    done = subprocess.run(
        [sys.executable, "-c", prelude + program], env=environment, capture_output=True, timeout=300
    )
    assert done.returncode == 0, done.stderr.decode()[-2000:]
    return done.stdout.decode().split()


def test_another_thread_sees_no_change_while_the_deepest_input_compiles():
    before, seen, results = settings(), set(), {}

    def compile_all():
        for name, (source, _) in DEEPEST.items():
            results[name] = compile_string(MODULES + source, style="compressed", quiet=True).css

    thread = threading.Thread(target=compile_all)
    thread.start()
    while thread.is_alive():
        seen.add(settings())
        thread.join(0.01)
    assert seen == {before}
    assert results == {name: css + "\n" for name, (_, css) in DEEPEST.items()}


@pytest.mark.parametrize("depth", [0, 1000])
def test_the_hosts_code_runs_on_its_own_thread_and_sees_no_change(depth):
    seen = []

    def look(*_):
        seen.append((threading.get_ident(), settings()))
        return "a {}"

    class Looking(Importer):
        def resolve(self, url):
            return look() and "look:it"

        load = look

    source = '@use "it"; @function w() { @warn w; @return look(); }' + recursion(depth, "w()")
    compile_string(
        source,
        functions={"look()": look},
        importers=[Looking()],
        on_warning=look,
        silence_deprecations=["if-function"],
    )
    assert seen == [(threading.get_ident(), settings())] * 4


def test_a_custom_function_may_compile_or_exit():
    def inner():
        return len(compile_string(recursion(500, "1"), quiet=True).css)

    result = compile_string(recursion(500, "g()"), functions={"g()": inner}, quiet=True)
    assert result.css == "a {\n  b: 14;\n}\n"
    with pytest.raises(SystemExit):
        compile_string(recursion(500, "g()"), functions={"g()": sys.exit}, quiet=True)


@pytest.mark.parametrize("collects", [True, False])
@pytest.mark.parametrize("options", ["{}", "{'on_warning': print}"])
def test_a_lone_process_is_put_back_as_it_was(collects, options):
    assert run_alone(f"""
gc.enable() if {collects} else gc.disable()
threading.stack_size(1 << 20)
try:
    compile_string("@function f($n) {{ @return f($n + 1); }} a {{ b: f(0); }}", **{options})
except SassError:
    print(sys.getrecursionlimit(), gc.isenabled(), threading.stack_size())
""") == ["1000", str(collects), str(1 << 20)]


def test_the_collector_stays_paused_while_a_lone_caller_waits():
    (pauses,) = run_alone("""
backlogs = []
gc.callbacks.append(lambda phase, info: backlogs.append(gc.get_count()[0]))
compile_string("@for $i from 1 through 60000 { a#{$i} { b: $i } }", on_warning=print)
gc.collect()
print(sum(backlog > 3 * gc.get_threshold()[0] for backlog in backlogs))
""")
    assert pauses == "1"


def test_the_hosts_random_numbers_are_not_drawn_from():
    state = random.getstate()
    compile_string('@use "sass:math"; a { b: math.random() math.random(9); }')
    assert random.getstate() == state


def test_a_compilation_leaves_nothing_behind():
    def function():
        return 1

    def compile_large(name):
        compile_string(f'$s: "{name * 200_000}";' + repeated(300, f"1{name}", "$v * 1px", ""))

    compile_string(recursion(500, "g()"), functions={"g()": function}, quiet=True)
    alive = weakref.ref(function)
    del function
    compile_large("a")
    tracemalloc.start()
    try:
        compile_large("b")
        gc.collect()
        kept = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert alive() is None
    assert kept < 100_000


def test_units_that_are_not_kept_still_match():
    unit = "x" * 100
    source = f"a {{ b: 1{unit} + 2{unit}, map-get((1.0{unit}: found), 1{unit}) }}"
    assert compile_string(source, style="compressed", quiet=True).css == f"a{{b:3{unit},found}}\n"


def test_a_loop_at_any_depth_starts_few_threads_and_leaves_none():
    most, left = run_alone("""
import _thread
started, start = [], _thread.start_new_thread
_thread.start_new_thread = lambda *arguments: started.append(1) or start(*arguments)
most = 0
for depth in range(130, 170):
    started.clear()
    compile_string(
        "@mixin leaf { a { b: c } } @mixin r($n) { @if $n > 0 { @include r($n - 1) } @else {"
        f"@for $i from 1 through 20 {{ @include leaf }} }} }} @include r({depth});"
    )
    most = max(most, len(started))
while len(sys._current_frames()) > 1:
    pass
print(most, threading.active_count())
""")
    assert 1 <= int(most) <= 2
    assert left == "1"


def test_a_host_on_a_small_stack_or_deep_in_its_own_is_no_limit():
    assert (
        run_alone("""
def compile_all(depth):
    if depth:
        return compile_all(depth - 1)
    for name in ("blocks", "parentheses", "terms", "function calls", "nested values"):
        source, css = DEEPEST[name]
        print(compile_string(MODULES + source, style="compressed", quiet=True).css == css + "\\n")
threading.stack_size(128 * 1024)
thread = threading.Thread(target=compile_all, args=(0,))
thread.start()
thread.join()
compile_all(960)
""")
        == ["True"] * 10
    )


def test_with_no_threads_too_deep_is_an_error():
    assert run_alone("""
threading.Thread(target=threading.Event().wait, daemon=True).start()
import _thread
def refuse(*_):
    raise RuntimeError("can't start new thread")
_thread.start_new_thread = refuse
print(compile_string("a { b: f() }", functions={"f()": lambda: 1}, style="compressed").css)
try:
    compile_string(MODULES + DEEPEST["function calls"][0])
except SassError as error:
    print("too deep" in error.message, error.location.line, threading.stack_size())
""") == ["a{b:1}", "True", "2", "0"]


@pytest.mark.skipif(sys.version_info < (3, 12), reason="needs the audit event of a thread's start")
def test_threads_that_start_helpers_at_once_leave_the_stack_size_as_it_was():
    """The hook lets the second thread run in the middle of the first's start, as no GIL would."""
    assert run_alone("""
compile_string("", on_warning=id)
starting, released = threading.Semaphore(0), {}
def pause(event, arguments):
    if event == "_thread.start_new_thread" and threading.current_thread() in released:
        starting.release()
        released[threading.current_thread()].wait()
sys.addaudithook(pause)
for seconds in (60, 0.2):
    host = threading.Thread(target=compile_string, args=("",))
    released[host] = threading.Event()
    host.start()
    starting.acquire(timeout=seconds)
for host, event in released.items():
    event.set()
    host.join()
print(threading.stack_size())
""") == ["0"]


@pytest.mark.parametrize(
    "change", ["sys.modules['ctypes'] = None", "sys.implementation.name = 'another'"]
)
def test_where_a_helper_cannot_raise_its_limit_ordinary_stylesheets_compile(change):
    assert run_alone(f"""
{change}
source = "@function f($n) {{ @if $n == 0 {{ @return 1; }} @return f($n - 1); }} a {{ b: f(50) }}"
print(compile_string(source, style="compressed", on_warning=id).css, sys.modules.get("ctypes"))
""") == ["a{b:1}", "None"]


@posix_only
def test_a_child_forked_during_a_compilation_is_untouched_and_can_compile():
    assert run_alone("""
import warnings
warnings.simplefilter("ignore")
SOURCE = "@function f($n) { @if $n == 0 { @return g(); } @return f($n - 1); } a { b: f(500); }"
def fork():
    if os.fork() == 0:
        print(sys.getrecursionlimit(), gc.isenabled(), compile_string(SOURCE).css.split()[3])
        sys.stdout.flush()
        return 1
    os.wait()
    return 2
try:
    print(compile_string(SOURCE, functions={"g()": fork}).css.split()[3])
except SassError as error:
    print("forked" in error.message)
""") == ["1000", "True", "g();", "True", "2;"]


@posix_only
def test_a_signal_to_the_host_stops_the_helpers():
    assert run_alone("""
import signal
def started(warning):
    signal.setitimer(signal.ITIMER_REAL, 0.05)
signal.signal(signal.SIGALRM, signal.default_int_handler)
source = "@mixin m($n) { @if $n < 900 { @include m($n + 1) } @debug go; @while true {} }"
try:
    compile_string(source + "@include m(0);", on_warning=started)
except KeyboardInterrupt:
    while len(sys._current_frames()) > 1:
        pass
    print(gc.isenabled())
""") == ["True"]


@pytest.mark.parametrize("order", ["compile_string('', on_warning=id); patch_all()", "patch_all()"])
def test_greenlets_may_switch_in_the_middle_of_deep_compilations(order):
    program = f"""
from gevent.monkey import patch_all
{order}
import gevent
SOURCE = "@function f($n) {{ @if $n == 0 {{ @return g(); }} @return f($n - 1); }} a{{b:f(900)}}"
def switch():
    gevent.sleep(0.01)
    return sys.getrecursionlimit()
options = dict(functions={{"g()": switch}}, style="compressed")
for job in [gevent.spawn(compile_string, SOURCE, **options) for _ in range(2)]:
    print(job.get().css)
"""
    assert run_alone(program) == ["a{b:1000}"] * 2


@posix_only
def test_the_command_manages_with_a_small_main_stack(tmp_path):
    source, css = DEEPEST["parentheses"]
    (tmp_path / "input.scss").write_text(source, encoding="utf-8")
    script = 'ulimit -s 256 && exec "$0" -m pysass_core --style=compressed input.scss'
    done = subprocess.run(["sh", "-c", script, sys.executable], cwd=tmp_path, capture_output=True)
    assert done.stdout.decode() == css + "\n"
