"""Stylesheets that go nearly as deep as docs/limits.md allows, each with its compressed CSS."""

MODULES = '@use "sass:list"; @use "sass:map"; @use "sass:meta"; @use "sass:selector";\n'


def repeated(times, first, step, use):
    return f"$v: {first}; @for $i from 1 through {times} {{ $v: {step}; }} {use}"


def _unchanged(css):
    return css, css


_AS_KEY = "$w: $v; a{b:map.get(($v: found), $w)}"
DEEPEST = {
    "blocks": ("a{" * 490 + "b:c" + "}" * 490, "a " * 489 + "a{b:c}"),
    "parentheses": ("a{b:" + "(" * 490 + "1" + ")" * 490 + "}", "a{b:1}"),
    "parentheses in blocks": (
        "a{" * 200 + "b:" + "(" * 200 + "1" + ")" * 200 + "}" * 200,
        "a " * 199 + "a{b:1}",
    ),
    "brackets": _unchanged("a{b:" + "[" * 490 + "]" * 490 + "}"),
    "selectors": _unchanged(":is(" * 490 + "a" + ")" * 490 + "{b:c}"),
    "at-rules": _unchanged("@x{" * 490 + "b:c" + "}" * 490),
    "terms": ("a{b:" + " + ".join(["1"] * 1990) + "}", "a{b:1990}"),
    "terms of a calculation": _unchanged("a{b:calc(" + " + ".join(["x"] * 1000) + ")}"),
    "function calls": (
        "@function f($n) { @if $n == 0 { @return 0; } @return 1 + f($n - 1); } a{b:f(2490)}",
        "a{b:2490}",
    ),
    "calls through meta.call": (
        "@function f($n) { @return if($n == 0, 0, 1 + meta.call(meta.get-function(f), $n - 1)); }"
        "a{b:f(1000)}",
        "a{b:1000}",
    ),
    "mixins with content": (
        "@mixin m($n) { @if $n == 0 { @content; } @else { @include m($n - 1) { @content; } } }"
        "a { @include m(1000) { b: c; } }",
        "a{b:c}",
    ),
    "nested values": (repeated(1190, "x", "($v,)", "a{b:$v}"), "a{b:x}"),
    "a list as a key": (repeated(1190, "x", "($v,)", _AS_KEY), "a{b:found}"),
    "a map as a key": (repeated(1190, "x", "(k: $v, j: 1)", _AS_KEY), "a{b:found}"),
    "keys inside keys": (repeated(1190, "x", "($v: 1)", _AS_KEY), "a{b:found}"),
    "a calculation as a key": (repeated(590, "x", "calc($v * y)", _AS_KEY), "a{b:found}"),
    "deep keys in another order": (
        "$v: x; $w: x; @for $i from 1 through 99 { $v: (a: $v, b: 1); $w: (b: 1, a: $w); }"
        "a{b:map.has-key(($v: 1), $w) map.has-key(($v: 1), map.set($w, b, 2))}",
        "a{b:true false}",
    ),
}
