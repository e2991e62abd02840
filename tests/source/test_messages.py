"""Errors and warnings say what to write instead."""

from enum import Enum

import pytest

from pysass_core import SassError, compile_file, compile_string

HINTS = [
    ("$primary: red; a { b: $primray; }", "Did you mean $primary?"),
    ("@mixin m($width) { a { b: $widht; } } @include m(1);", "Did you mean $width?"),
    ("@mixin button {} @include buton;", "Did you mean button?"),
    ('@use "sass:math"; a { b: math.flor(1); }', "Did you mean math.floor?"),
    ('@use "sass:math"; a { b: math.$epsilom; }', "Did you mean math.$epsilon?"),
    ('@use "sass:math" as maths; a { b: mahts.div(1, 2); }', "Did you mean maths?"),
    ('@use "sass:math"; a { b: math.dvi(1, 2); }', "Did you mean math.div?"),
    ("$gap: 1; a { b: $GAP; }", "Did you mean $gap?"),
    ("a { b: math.div(1, 2); }", 'Add @use "sass:math"'),
    ('@use "sass:strings";', "Did you mean sass:string?"),
    ("@function f($color) { @return 1; } a { b: f($colour: 1); }", "Did you mean $color?"),
    ("@function f($a, $b) { @return 1; } a { b: f(1); }", "Missing argument $b of f($a, $b)"),
    ("a { b: calc(1px + 1%) * 2; }", "inside calc()"),
    ("a { b: red + blue; }", "sass:color"),
    ("a { b: 1px + 1em; }", "such as px and em, use calc()"),
    ("a { b: (c: d); }", "the map (c: d). To print it as text, use meta.inspect()"),
    ('a { b: floor("1"); }', '$number: Use a number here, not the string "1".'),
    ("a { b: map-get(null, c); }", "$map: Use a map here, not null."),
    ("a { b: percentage(1px); }", "Remove the units of 1px first, by dividing with math.div()"),
    ("a { b: join(c, d, dash); }", "Replace dash by a separator's name: auto, space, comma, slash"),
    ('@use "sass:list"; a { b: list.slash(1); }', "Pass two or more"),
    ('@use "sass:string"; a { b: string.split(c, d, 0); }', "pass null to split everywhere"),
    ("a { b: scale-color(red, $red: 5); }", "Write a percentage, such as 50%, not 5"),
    ("@keyframes a { to { b { c: d; } } }", "Move this rule out"),
    ("a { b: calc(5px % 2); }", "Compute the % in a variable first"),
    ("$a: red; b { c: calc($a); }", "not red. To insert it as text, put it in #{}"),
    ("a { b: (); }", "use null for ()"),
    ("a { b: content-exists(); }", "Move content-exists() into a @mixin"),
    ('@use "sass:math" with ($pi: 3);', "sass:math has no variables to set. Load it without"),
    ("a { b: random(0); }", "Nothing lies from 1 to 0. Raise the limit"),
]


@pytest.mark.parametrize(("source", "hint"), HINTS)
def test_an_error_says_how_to_mend_it(source, hint):
    with pytest.raises(SassError) as raised:
        compile_string(source)
    assert hint in raised.value.message


REPLACEMENTS = [
    ("$a: 4; b { c: $a / 2 / (1 + 1); }", "slash-div", "math.div(math.div($a, 2), 1 + 1)"),
    ("$a: 1/2;", "slash-div", "math.div(1, 2)"),
    ("a { b: map-get((c: d), c); }", "global-builtin", 'map.get() instead, with @use "sass:map"'),
    ("a { $b: 1 !global; }", "new-global", "`$b: null`"),
    ("a { b: abs(-1%); }", "abs-percent", "math.abs(-1%)"),
    ('@use "sass:meta"; a { b: meta.call("c"); }', "call-string", 'meta.get-function("c")'),
    ('@use "sass:meta"; a { b: meta.mixin-exists("c d"); }', "meta-escape", r"c\ d"),
]


@pytest.mark.parametrize(("source", "deprecation", "replacement"), REPLACEMENTS)
def test_a_deprecation_shows_the_replacement(source, deprecation, replacement):
    warnings = []
    compile_string(source, on_warning=warnings.append)
    assert any(w.id == deprecation and replacement in w.message for w in warnings), warnings


def test_five_warnings_of_a_kind_are_followed_by_a_count():
    source = "".join(f"a {{ b: nth({n}, 1); }}\n" for n in range(8))
    brief, verbose = [], []
    compile_string(source, on_warning=brief.append)
    compile_string(source, on_warning=verbose.append, verbose=True)
    assert [w.id for w in brief] == ["global-builtin"] * 5 + ["warning"]
    assert brief[-1].message.startswith("3 more")
    assert [w.location.line for w in verbose] == list(range(1, 9))


def test_quiet_deps_hides_a_library_s_deprecations_but_not_its_warn_rules(tmp_path):
    (tmp_path / "lib").mkdir()
    library = "@mixin m { @warn old; a { b: nth(1, 1); @content; } }"
    (tmp_path / "lib" / "_lib.scss").write_text(library, encoding="utf-8")
    entry = tmp_path / "main.scss"
    entry.write_text('@use "lib"; @include lib.m { c: length(1); }', encoding="utf-8")
    warnings = []
    compile_file(entry, load_paths=[tmp_path / "lib"], quiet_deps=True, on_warning=warnings.append)
    assert [(w.id, w.location.path.name) for w in warnings] == [
        ("@warn", "_lib.scss"),
        ("global-builtin", "main.scss"),
    ]


def test_the_call_stack_names_each_level():
    source = (
        "@function f() {\n @return $x; }\n@mixin m {\n @content; }\n@include m {\n a { b: f(); } }"
    )
    with pytest.raises(SassError) as raised:
        compile_string(source)
    assert [(frame.name, frame.location.line) for frame in raised.value.trace] == [
        ("f()", 2),
        ("@content", 6),
        ("m()", 4),
        ("root stylesheet", 5),
    ]


def test_a_python_function_hides_a_css_math_function():
    functions = {"rem($size)": lambda size: f"{size.value / 16}rem"}
    assert '"1.5rem"' in compile_string("a { b: rem(24px); }", functions=functions).css


@pytest.mark.parametrize(
    ("load", "color", "warns"),
    [
        ('@use "settings";', "blue", True),
        ('@use "settings" with ($brand: $brand);', "red", False),
        ('@forward "settings";', "red", False),
        ('@import "settings";', "red", False),
    ],
)
def test_a_variable_that_does_not_reach_a_module_gets_a_warning(tmp_path, load, color, warns):
    (tmp_path / "_settings.scss").write_text("$brand: blue !default; a { b: $brand; }", "utf-8")
    (tmp_path / "main.scss").write_text(load, "utf-8")
    warnings = []
    brand = Enum("Brand", {"RED": "red"}, type=str).RED
    css = compile_file(
        tmp_path / "main.scss", variables={"brand": brand}, on_warning=warnings.append
    ).css
    assert color in css
    assert any("does not reach" in warning.message for warning in warnings) == warns
