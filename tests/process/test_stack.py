"""An ordinary compilation leaves its process alone, and a deep one puts everything back."""

import gc
import os
import random
import subprocess
import sys
import threading
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from deep import DEEPEST, MODULES, repeated

from pysass_core import Compiler, Importer, compile_string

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


def settings_seen_during(source):
    """The settings, and how many more threads there are, in each call of `look()`."""
    seen, threads = [], threading.active_count()

    def look():
        seen.append((settings(), threading.active_count() - threads))

    compile_string(source, functions={"look()": look}, quiet=True)
    return seen


def test_an_ordinary_stylesheet_starts_no_thread_and_changes_no_setting():
    source = "a{" * 20 + "b:" + "(" * 20 + "look()" + ")" * 20 + "}" * 20 + recursion(15, "look()")
    assert settings_seen_during(source) == [(settings(), 0)] * 2


def test_deep_calls_continue_on_ordinary_threads():
    ((seen, threads),) = settings_seen_during(recursion(2000, "look()"))
    assert seen == settings()
    assert threads > 0


def test_deep_source_raises_the_recursion_limit_only_while_it_compiles():
    before = settings()
    ((seen, _),) = settings_seen_during("a{b:" + "(" * 400 + "look()" + ")" * 400 + "}")
    assert seen == (15_000, *before[1:])
    assert settings() == before


def test_threads_that_compile_the_deepest_input_at_once_put_the_settings_back():
    before = settings()

    def css_of(name):
        return compile_string(MODULES + DEEPEST[name][0], style="compressed", quiet=True).css

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(css_of, DEEPEST)) == [css + "\n" for _, css in DEEPEST.values()]
    assert settings() == before


def test_starting_again_on_a_large_stack_repeats_no_call_and_no_warning():
    calls, warnings = [], []

    def note(value):
        calls.append(str(value))
        return f"{value}-{len(calls)}"

    source = (
        '@use "sass:string"; $id: string.unique-id(); @debug first; a { b: $id note($id) }'
        + repeated(200, "x", "($v,)", "c { d: $v note(late) } @debug last;")
    )
    options = {"functions": {"note($value)": note}, "on_warning": warnings.append}
    css = compile_string(source, style="compressed", **options).css
    assert css == f'a{{b:{calls[0]} "{calls[0]}-1"}}c{{d:x "late-2"}}\n'
    assert len(calls) == 2
    assert [each.message for each in warnings] == ["first", "last"]


def test_a_deep_file_that_a_compiler_has_parsed_before_compiles_again(tmp_path):
    source, css = DEEPEST["terms"]
    (tmp_path / "a.scss").write_text(source, encoding="utf-8")
    compiler = Compiler(style="compressed")
    assert [compiler.compile_file(tmp_path / "a.scss").css for _ in range(2)] == [css + "\n"] * 2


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
@pytest.mark.parametrize(
    "source",
    ["@function f($n) { @return f($n + 1); } a { b: f(0); }", "a{" * 600],
    ids=["calls", "source"],
)
def test_after_an_error_the_process_is_as_it_was(collects, source):
    assert run_alone(f"""
gc.enable() if {collects} else gc.disable()
threading.stack_size(1 << 20)
try:
    compile_string({source!r})
except SassError:
    print(sys.getrecursionlimit(), gc.isenabled(), threading.stack_size())
""") == ["1000", str(collects), str(1 << 20)]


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
started, start = [], threading.Thread.start
threading.Thread.start = lambda thread: started.append(1) or start(thread)
most = 0
for depth in range(25, 55):
    started.clear()
    compile_string(
        "@mixin leaf { a { b: c } } @mixin r($n) { @if $n > 0 { @include r($n - 1) } @else {"
        f"@for $i from 1 through 20 {{ @include leaf }} }} }} @include r({depth});"
    )
    most = max(most, len(started))
print(most, threading.active_count())
""")
    assert 1 <= int(most) <= 2
    assert left == "1"


def test_a_host_on_a_small_stack_or_deep_in_its_own_is_no_limit():
    assert run_alone("""
def compile_all(depth):
    if depth:
        return compile_all(depth - 1)
    for source, css in DEEPEST.values():
        print(compile_string(MODULES + source, style="compressed", quiet=True).css == css + "\\n")
threading.stack_size(256 * 1024)
thread = threading.Thread(target=compile_all, args=(0,))
thread.start()
thread.join()
compile_all(900)
""") == ["True"] * 2 * len(DEEPEST)


def test_with_no_threads_too_deep_is_an_error():
    assert run_alone("""
def refuse(*_):
    raise RuntimeError("can't start new thread")
threading.Thread.start = refuse
source = "@function f($n) { @if $n == 0 { @return g(); } @return f($n - 1); } a { b: f(90) }"
print(compile_string(source, functions={"g()": lambda: 1}, style="compressed").css)
try:
    compile_string(MODULES + DEEPEST["function calls"][0])
except SassError as error:
    print("too deep" in error.message, error.location.line, threading.stack_size())
""") == ["a{b:1}", "True", "2", "0"]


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
def test_a_signal_to_the_host_stops_the_other_threads():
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


@pytest.mark.parametrize(
    "order", ["compile_string(DEEPEST['blocks'][0]); patch_all()", "patch_all()"]
)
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
