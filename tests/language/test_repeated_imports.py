"""A repeated `@import` takes short cuts that no stylesheet can notice."""

import random

import pytest
from outcomes import outcome

from pysass_core import compile_file

VARIABLES = ["$a", "$b", "$c"]
VALUES = ["1", "2", "null", "(k: 1)", "(1 2)", "rgba(red, 0.5)", *VARIABLES]
CALLS = ["f(%s)", "g(%s)", "(%s,)", "variable-exists(late)", "function-exists(g)", "%s", "%s"]
BODIES = ["", "", "", "@debug $x;", "$c: $x !global;", "$late: 1 !global;"]
USES = ["", "", '@use "sass:math";', '@use "sass:list" as math;', '@use "module" as *;']


def expression(chance):
    return chance.choice(CALLS).replace("%s", chance.choice(VALUES))


def statement(chance, files):
    variable, value = chance.choice(VARIABLES), expression(chance)
    body = f"{chance.choice(BODIES)} @return ($x, {chance.choice(VALUES)});"
    choices = [
        *[f"{variable}: {value};", f"{variable}: {value} !default;"] * 4,
        f"{variable}: {value} !global;",
        f"@function {chance.choice('fg')}($x) {{ {body} }}",
        f"@mixin m {{ m {{ v: inspect({value}); }} }}",
        "@include m;",
        f"@if {value} {{ {variable}: {expression(chance)}; }}",
        f"r {{ v: inspect({value}); }}",
        "/* comment */",
        "@debug $kept == get-function(f);",
        "$kept: get-function(f);",
        "@debug math.length(1 2);" if chance.random() < 0.2 else "",
        '@import "forwards";',
    ]
    for name in files:
        choices += [f'@import "{name}";'] * 3 + [f'n {{ @import "{name}"; }}']
    return chance.choice(choices)


def project(chance):
    def lines(count, files):
        return [statement(chance, files) for _ in range(chance.randint(1, count))]

    main = ["$a: 0; $b: 0; $c: 0; $kept: 0; @function f($x) { @return $x } @mixin m {}"]
    for line in lines(8, []):
        main += [line, *[f'@import "{chance.choice("xyz")}";' for _ in range(4)]]
        main.append("out { v: inspect(($a, $b, $c, f(1), g(1))); }")
    return {
        "main": main,
        "x": [chance.choice(USES), *lines(5, [])],
        "y": [chance.choice(USES), *lines(4, ["x"])],
        "z": [chance.choice(USES), *lines(3, ["x", "y"])],
        "module": ["$shared: 1;"],
        "forwards": ['@forward "values";' if chance.random() < 0.2 else ""],
        "values": ["$b: 7 !default;"],
    }


def write(folder, files):
    for name, lines in files.items():
        (folder / f"{name}.scss").write_text("\n".join(lines), encoding="utf-8")
    return str(folder / "main.scss")


@pytest.mark.parametrize("count", [60, pytest.param(1500, marks=pytest.mark.slow)])
def test_generated_projects_give_the_same_css_and_warnings_with_no_short_cuts(tmp_path, count):
    compiled = 0
    for seed in range(count):
        entry = write(tmp_path, project(random.Random(seed)))
        quick = outcome(entry, True, silence_deprecations=["import"])
        assert quick == outcome(entry, False, silence_deprecations=["import"]), seed
        compiled += not quick[0].startswith("Error")
    assert compiled > count / 2


def css_of(folder, **files):
    entry = write(folder, {name: [text] for name, text in files.items()})
    return compile_file(entry, style="compressed", quiet=True).css.strip()


FOUR_TIMES = '@import "x", "x", "x", "x";'


@pytest.mark.parametrize(
    ("x", "main", "value"),
    [
        ("$n: $n + 1;", "$n: 0; %s", "4"),
        ("$n: $m * 2;", "$m: 1; %s $m: 2; %s", "4"),
        ("$n: 1;", "%s $n: 2; %s", "1"),
        ("$n: 1 !default;", "%s $n: null; %s", "1"),
        ("$n: f();", "@function f() {@return $m} $m: 1; %s $m: 2; %s", "2"),
        ("$n: f();", "%s @function f() {@return 2} %s", "2"),
        ("$n: f();", "$m: 0; @function f() {$m: $m + 1 !global; @return $m} %s", "4"),
        ("@function f() {@return 1}", "%s @function f() {@return 2} %s $n: f();", "1"),
        (
            "@function f() {@return 1}",
            "%s $f: get-function(f); %s $n: $f == get-function(f);",
            "false",
        ),
        ("@include m;", "$n: 0; @mixin m {} %s @mixin m {$n: 1 !global} %s", "1"),
    ],
)
def test_an_import_runs_again_when_that_changes_something(tmp_path, x, main, value):
    main = main.replace("%s", FOUR_TIMES) + "a {b: $n}"
    assert css_of(tmp_path, main=main, x=x) == f"a{{b:{value}}}"


def test_a_custom_function_is_called_by_every_import(tmp_path):
    entry = write(tmp_path, {"main": [FOUR_TIMES, "a {b: $n}"], "x": ["$n: next();"]})
    numbers = iter(range(1, 9))
    result = compile_file(entry, functions={"next()": lambda: next(numbers)}, quiet=True)
    assert "b: 4;" in result.css


@pytest.mark.parametrize(
    "call", ['m.length("abc")', 'call(get-function(length, $module: m), "abc")']
)
def test_a_file_with_no_use_rule_sees_the_namespaces_of_each_importer(tmp_path, call):
    css = css_of(
        tmp_path,
        main='@import "as-list", "as-string";',
        x=f"@function f() {{ @return {call}; }}",
        **{
            f"as-{m}": f'@use "sass:{m}" as m; {FOUR_TIMES} a {{b: f()}}'
            for m in ("list", "string")
        },
    )
    assert css == "a{b:1}a{b:3}"
