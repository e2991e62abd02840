"""Python functions in stylesheets, and the values that they get and return."""

import copy
import pickle

import pytest

import pysass_core as sass

USES = '@use "sass:list"; @use "sass:math"; @use "sass:meta";'


def value_of(expression, functions):
    seen = []
    source = f"{USES} @debug meta.inspect({expression});"
    sass.compile_string(source, functions=functions, on_warning=seen.append)
    return seen[-1].message


def received(expression):
    seen = []
    value_of(f"take({expression})", {"take($value)": seen.append})
    return seen[0]


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("null", "None"),
        ("false", "False"),
        ('"a"', "String('a')"),
        ("a", "String('a', quoted=False)"),
        ("1.5px", "Number(value=1.5, unit='px')"),
        ("math.div(1px, 1s)", "Number(value=1.0, unit='px/s')"),
        ("#ff000080", f"Color(255.0, 0.0, 0.0, alpha={128 / 255}, space='rgb')"),
        ("oklch(50% 0.1 none)", "Color(0.5, 0.1, None, alpha=1.0, space='oklch')"),
        ("[true false]", "List([True, False], ' ', bracketed=True)"),
        ("()", "List([], None)"),
        ('("a": null)', "{String('a'): None}"),
        ("calc(1px + 1%)", "<Opaque calc(1px + 1%)>"),
    ],
)
def test_a_function_receives(expression, shown):
    assert repr(received(expression)) == shown


@pytest.mark.parametrize(
    "expression",
    [
        "#F00",
        "hsl(10 20% 30% / 0.5)",
        "lab(50% none 3)",
        "math.div(1px * 1em, 1s * 1deg)",
        "math.div(1, 1s)",
        "math.div(1, 1s * 1px)",
        r"math.div(1a\*b, 1c\/d * 1e\))",
        r"math.div(1, 1a\\ * 1b\^-1)",
        "math.div(1, 0)",
        "list.slash(1, 2)",
        "[a]",
        "(a,)",
        '((a b): 1, (a, b): 2, (c: d): 3, 1: 4, true: 5, red: 6, "red": 7, null: (e: f))',
        'meta.get-function("same")',
        "min(1px, 2%)",
    ],
)
def test_a_value_that_is_handed_back_is_unchanged(expression):
    same = {"same($value)": lambda value: value}
    assert value_of(f"same({expression})", same) == value_of(expression, same)
    assert value_of(f"same({expression}) == ({expression})", same) == "true"


@pytest.mark.parametrize(
    ("result", "inspected"),
    [
        ('a"; b {c: d}', """'a"; b {c: d}'"""),
        (sass.String("url(a)", quoted=False), "url(a)"),
        (3, "3"),
        (0.25, "0.25"),
        (True, "true"),
        ([1, (2, 3)], "1, (2, 3)"),
        ({"a": {"b": None}}, '("a": ("b": null))'),
        (sass.List([1, 2], "/"), "1 / 2"),
        (sass.Number(50, "%"), "50%"),
        (sass.Color(0, 0, 255, 0.5), "rgba(0, 0, 255, 0.5)"),
        (sass.Color(0.5, 0.1, 90, space="oklch"), "oklch(50% 0.1 90deg)"),
    ],
)
def test_a_function_may_return(result, inspected):
    assert value_of("give()", {"give()": lambda: result}) == inspected


def test_defaults_keywords_and_rest_arguments():
    functions = {"show_all($a, $b: $a * 2, $more...)": lambda *args, **kwargs: [args, kwargs]}
    assert value_of("show-all(1)", functions) == "(1, 2), ()"
    assert value_of("show_all($b: 5, $a: 4)", functions) == "(4, 5), ()"
    assert value_of("show-all(1, 2, (3 4)..., $x-y: 5)", functions) == '(1, 2, 3, 4), ("x_y": 5)'
    with pytest.raises(sass.SassError, match=r"\$a"):
        value_of("show-all()", functions)


def test_a_function_runs_at_every_call_also_inside_a_sass_function():
    numbers = iter(range(100))
    source = "@function f() { @return next(); } a { @for $i from 1 through 20 { b: f(); } }"
    css = sass.compile_string(
        source, functions={"next()": numbers.__next__}, style="compressed"
    ).css
    assert css == "a{" + ";".join(f"b:{n}" for n in range(20)) + "}\n"


def test_a_function_is_global_in_modules_and_yields_to_a_stylesheets_own(write):
    write({"_lib.scss": "a {b: one()}"})
    source = '@use "lib"; @function one() { @return 2; } c {d: one()}'
    options = {"functions": {"one()": lambda: 1}, "load_paths": ["."], "style": "compressed"}
    assert sass.compile_string(source, **options).css == "a{b:1}c{d:2}\n"


def test_a_function_may_compile():
    functions = {"inner()": lambda: sass.compile_string("a {b: c}", style="compressed").css[:-1]}
    assert value_of("inner()", functions) == '"a{b:c}"'


def test_an_exception_becomes_an_error_at_the_call():
    with pytest.raises(sass.SassError, match="ZeroDivisionError") as caught:
        sass.compile_string("a {\n  b: bad();\n}", functions={"bad()": lambda: 1 / 0})
    assert (caught.value.location.line, caught.value.location.column) == (2, 6)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_ctrl_c_in_a_function_stays_what_it_is():
    def interrupted():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        value_of("f()", {"f()": interrupted})


def test_a_result_that_sass_cannot_hold_is_an_error():
    loop = []
    loop.append(loop)
    for result, words in [
        (b"a", "bytes"),
        (10**400, "large"),
        ("\ud800", "surr"),
        (loop, "nested"),
    ]:
        with pytest.raises(sass.SassError, match=rf"result of f\(\).*{words}"):
            value_of("f()", {"f()": lambda result=result: result})


@pytest.mark.parametrize("signature", ["f", "f(a)", "($a)", "f() {} @function g()", "f($a, $a)"])
def test_a_bad_signature_is_refused_at_once(signature):
    with pytest.raises(ValueError, match="signature"):
        sass.Compiler(functions={signature: print})


@pytest.mark.parametrize(
    "make",
    [
        lambda: sass.Number(1, "px; a: b"),
        lambda: sass.Number("1"),
        lambda: int(sass.Number(1.5)),
        lambda: sass.Color(0, 0, 0, 2),
        lambda: sass.Color(0, 0, 0, space="cmyk"),
        lambda: sass.Color(0, 0, 0).to_space("cmyk"),
        lambda: sass.List([1, 2], ";"),
        lambda: sass.List([1, 2], None),
        sass.Opaque,
    ],
)
def test_a_value_that_makes_no_sense_cannot_be_made(make):
    with pytest.raises((TypeError, ValueError)):
        make()


def test_values_print_compare_and_copy():
    number, color = sass.Number(2, "px"), sass.Color(255, 0, 0)
    assert (str(number), int(number), float(number), str(color)) == ("2px", 2, 2.0, "red")
    assert color.to_space("hsl").channels == (0, 100, 50)
    assert sass.List([1, 2], " ") == (1, 2)
    assert sass.List([1, 2], " ") != sass.List([1, 2])
    for value in (number, color, sass.String("a", quoted=False), sass.List([1, 2], "/", True)):
        for twin in (copy.deepcopy(value), pickle.loads(pickle.dumps(value))):
            assert (twin, hash(twin), repr(twin)) == (value, hash(value), repr(value))
