"""What people really write works; runaway input gets a short error and harms nothing."""

import signal
import subprocess
import sys

import pytest
from deep import DEEPEST, MODULES, repeated

from pysass_core import compile_string

MANY = 100_000
CAP = """
import runpy, sys
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
runpy.run_module("pysass_core", run_name="__main__")
"""


def css_of(source):
    return compile_string(MODULES + source, style="compressed", quiet=True).css.strip()


@pytest.mark.parametrize(("source", "css"), DEEPEST.values(), ids=DEEPEST)
def test_within_the_limits_it_works(source, css):
    assert css_of(source) == css


DEEP_VALUE = repeated(MANY, "x", "($v,)", "")
DEEP_MAP = repeated(MANY, "x", "(k: $v)", "")
WIDE_VALUE = repeated(60, "x", "($v $v)", "")
TALL_BODY = "@if true {" * 100 + "@return f($n + 1)" + " + 1" * 1500 + "}" * 100
RUNAWAY = {
    "parentheses": "a{b:" + "(" * MANY + "1" + ")" * MANY + "}",
    "brackets": "a{b:" + "[" * MANY + "]" * MANY + "}",
    "blocks": "a{" * MANY + "}" * MANY,
    "calls": "a{b:" + "f(" * MANY + ")" * MANY + "}",
    "interpolation": "a{b:" + "#{" * MANY + "1" + "}" * MANY + "}",
    "unary operators": "a{b:" + "- " * MANY + "1}",
    "not": ":not(" * MANY + "a" + ")" * MANY + "{b:c}",
    "media conditions": "@media " + "(" * MANY + "a" + ")" * MANY + "{a{b:c}}",
    "supports conditions": "@supports " + "(" * MANY + "a:b" + ")" * MANY + "{a{b:c}}",
    "terms": "a{b:" + "1+" * MANY + "1}",
    "terms in parentheses": "a{b:" + "(" * 200 + "1" + ("+1" * 1500 + ")") * 200 + "}",
    "terms in max()": "a{b:max(" + "(" * 200 + "1" + (" + 1" * 1500 + ")") * 200 + ")}",
    "function recursion": "@function f($n) { @return f($n + 1); } a{b:f(0)}",
    "recursion in a default": "@function f($n: f()) { @return $n; } a{b:f()}",
    "recursion in a tall body": f"@function f($n) {{ {TALL_BODY} }} a{{b:f(0)}}",
    "mixin recursion": "@mixin m { @include m; } @include m;",
    "mixin recursion with rules": "@mixin m { a { b: c; @include m; } } @include m;",
    "mixin recursion with at-rules": "@mixin m { @x { @include m; } } @include m;",
    "mixin recursion with doubled selectors": "@mixin m { a, b { @include m; } } @include m;",
    "mixin recursion with a doubled parent": "@mixin m { & & { @include m; } } a { @include m; }",
    "recursion with doubled queries": "@mixin m { @media (a), (b) { @include m; } } @include m;",
    "deep value printed": DEEP_VALUE + "a{b:$v}",
    "deep value inspected": DEEP_MAP + "a{b:meta.inspect($v)}",
    "deep value compared": DEEP_VALUE + "a{b:$v == $v}",
    "deep value as a key": DEEP_MAP + "$m: ($v: 1);",
    "deep value merged": DEEP_MAP + "$m: map.deep-merge($v, $v);",
    "deep value in a message": DEEP_VALUE + "$m: $v * 2;",
    "deep calculation": repeated(MANY, "x", "calc($v * y)", "a{b:$v}"),
    "deep meta.call": (
        "$c: meta.get-function(call, $module: meta);"
        + repeated(17, "($c,)", "list.join($v, $v)", "a{b:meta.call($v...)}")
    ),
    "string doubled": repeated(60, "x", "$v + $v", ""),
    "string doubled by interpolation": repeated(60, "x", '"#{$v}#{$v}"', ""),
    "string doubled by a function": repeated(60, "x", "f($v, $v)", ""),
    "string doubled by escapes": repeated(60, r'"\\"', "quote(meta.inspect($v))", ""),
    "string doubled by if()": repeated(60, "x", "if(a(): $v; b(): $v)", ""),
    "string doubled by a color": repeated(60, "var(--x)", "f(rgb(var(--x), $v, $v))", ""),
    "list doubled": repeated(60, "x", "list.join($v, $v)", ""),
    "list doubled by nesting": WIDE_VALUE + "a{b:$v}",
    "list doubled and compared": WIDE_VALUE + "a{b:$v == $v}",
    "calculation doubled": repeated(60, "x", "calc($v * $v)", "a{b:$v}"),
    "units doubled": repeated(60, "1px", "$v * $v", ""),
    "selector multiplied": repeated(60, "a", 'selector.nest($v, "b,c,d,e,f,g,h")', ""),
    "extend": (
        "".join(f".x{i} .y{i}, .z{i} {{ @extend .a{i}; }}" for i in range(30))
        + " ".join(f".a{i}" for i in range(30))
        + "{b:c}"
    ),
    "long declarations for ever": repeated(20, "x", "$v + $v", "@while true { a { b: $v; } }"),
    "long comments for ever": repeated(20, "x", "$v + $v", "@while true { /* #{$v} */ }"),
    "declarations for ever": "a { @while true { " + "b: c; " * 200 + "} }",
    "import cycle": '@import "input";',
    "load-css cycle": '@include meta.load-css("input");',
}


@pytest.mark.parametrize("name", RUNAWAY)
def test_past_the_limits_there_is_a_short_error(name, tmp_path):
    # In a process of its own, so that a crash of the interpreter is a failure like any other.
    (tmp_path / "input.scss").write_text(MODULES + RUNAWAY[name], encoding="utf-8")
    command = [sys.executable, "-c", CAP, "--quiet", "input.scss"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
    assert done.returncode == 65, done.stderr[-2000:]
    assert done.stderr.startswith(b"Error: ")
    assert b"input.scss:2:" in done.stderr
    assert len(done.stderr) < 3000


ENDLESS = {
    "loop": "@debug started; @while true {}",
    "recursion": "@mixin m($n) { @if $n < 90 { @include m($n + 1); @include m($n + 1); } }"
    "@debug started; @include m(0);",
    "loop deep in recursion": "@mixin m($n) { @if $n < 900 { @include m($n + 1); }"
    "@debug started; @while true {} } @include m(0);",
}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_stops_an_endless_stylesheet(name, tmp_path):
    (tmp_path / "input.scss").write_text(ENDLESS[name], encoding="utf-8")
    with subprocess.Popen(
        [sys.executable, "-m", "pysass_core", "input.scss"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
    ) as process:
        try:
            assert b"started" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
            assert b"Traceback" not in process.stderr.read()
        finally:
            process.kill()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_running_out_of_memory_is_an_error_too(tmp_path):
    source = repeated(20, "x", "$v + $v", "$l: (); @while true { $l: ($l, $v + y); }")
    (tmp_path / "input.scss").write_text(source, encoding="utf-8")
    command = [sys.executable, "-c", CAP.replace("4 << 30", "1 << 29"), "input.scss"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
    assert done.returncode == 65, done.stderr[-2000:]
    assert b"more memory" in done.stderr
