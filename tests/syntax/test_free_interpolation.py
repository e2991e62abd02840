"""The deprecation `free-interpolation`: when it speaks, and that its advice gives the old CSS."""

import re

import pytest

from pysass_core import Compiler, SassError, compile_string

PRELUDE = (
    '@use "sass:list"; @use "sass:meta"; @use "sass:string"; '
    "$var: value; $n: 5; @function same($x) {@return $x}\n"
)
ON = {"future_deprecations": ["free-interpolation"], "verbose": True}


def warnings_of(source, **options):
    """The warnings of this kind, also when an error follows them."""
    warnings = []
    try:
        compile_string(PRELUDE + source, on_warning=warnings.append, **{**ON, **options})
    except SassError:
        if not warnings:
            raise
    return [warning for warning in warnings if warning.id == "free-interpolation"]


def replacement_in(warning):
    return re.search(r'string\.unquote\(".*"\)$', warning.message, re.S).group()


def css_of(expression):
    css = compile_string(f"{PRELUDE}a {{b: {expression}}}", quiet=True).css
    return css.removeprefix("a {\n  b: ").removesuffix(";\n}\n")


OLD_CSS = {
    # Operators
    "not #{a}": "not a",
    "- #{a}": "- a",
    "- #{1}": "- 1",
    "1 and #{a}": "1 and a",
    "1 or #{a}": "1 or a",
    "1 == #{a}": "1 == a",
    "1 != #{a}": "1 != a",
    "1 > #{a}": "1 > a",
    "1 >= #{a}": "1 >= a",
    "1 < #{a}": "1 < a",
    "1 <= #{a}": "1 <= a",
    "1 + #{a}": "1 + a",
    "1 * #{a}": "1 * a",
    "1 % #{a}": "1 % a",
    "1 - #{a}": "1 - a",
    "1- #{a}": "1- a",
    "#{a} + b": "a + b",
    "#{a}+b": "a+b",
    "a#{b}c + 1": "abc + 1",
    "a #{b} + c": "a b + c",
    "#{a}   +\n  b": "a + b",
    "#{a} /* c */ + b": "a + b",
    "#{a} + -$n": "a + -5",
    "#{a} + 1.50": "a + 1.5",
    "#{a} + same(1 + 1)": "a + 2",
    "#{a}-f(1 + 1) + b": "a-f(2) + b",
    "1, #{a} + b, 2": "1, a + b, 2",
    # What touched no interpolation was evaluated.
    "1 + #{2} + 3": "1 + 2 + 3",
    "1 +#{2}+ 3": "1 +2+ 3",
    "1 + 2 + #{3}": "3 + 3",
    "#{1} + 2 + 3": "1 + 5",
    "#{a} / 1 + 2": "a / 3",
    "$n * 2 #{a} + $n": "10 a + 5",
    # Adjacent expressions
    "$var#{b}": "valueb",
    "(1 + 2)#{b}": "3b",
    "#{b}$var": "bvalue",
    "#{b}(1 + 2)": "b3",
    "1-#{a}": "1-a",
    "#{$n}%": "5%",
    "1#{px}": "1px",
    # Quotes and escapes
    '"foo" + #{a}': '"foo" + a',
    "'f\"o' + #{a}": "'f\"o' + a",
    '"f#{$n}" + #{a}': '"f5" + a',
    '"f" + 1 + #{a}': '"f1" + a',
    '#{"a"} + b': "a + b",
    r"\@x + #{a}\!": r"\@x + a\!",
}


@pytest.mark.parametrize(("expression", "old_css"), OLD_CSS.items())
def test_warns_at_once_and_the_replacement_gives_the_old_css(expression, old_css):
    [warning] = warnings_of(f"@mixin never-included {{b: {expression}}}")
    assert warning.location.line == 2
    replacement = replacement_in(warning)
    assert css_of(replacement) == old_css
    assert warnings_of(f"a {{b: {replacement}}}") == []


def test_the_replacement_reads_like_the_source():
    [warning] = warnings_of("a {b: 1 + #{2} + 3}")
    assert replacement_in(warning) == 'string.unquote("1 + #{2} + 3")'


def test_the_replacement_of_an_outer_expression_mends_the_inner_one():
    inner, outer = warnings_of("a {b: #{#{a} + b} + c}")
    assert css_of(replacement_in(inner)) == "a + b"
    assert css_of(replacement_in(outer)) == "a + b + c"


def test_the_warning_comes_before_the_error():
    warnings = []
    with pytest.raises(SassError):
        compile_string("a {b: 1 * #{a}}", on_warning=warnings.append, **ON)
    assert [warning.id for warning in warnings] == ["free-interpolation"]


@pytest.mark.parametrize(
    "source",
    [
        "$x: #{a} + b;",
        "$x: (k: [1, f((#{a} + b))]);",
        '$x: "#{#{a} + b}";',
        "$x: if(sass(#{a} == a): 1);",
        "$x: calc(1px + f(#{a} + b));",
        "@mixin m($x: #{a} + b) {}",
        "@mixin m($x) {} @include m($x: #{a} + b);",
        "@if false {} @else if #{a} == b {}",
        "@each $x in #{a} + b {}",
        "@while #{a} == b {}",
        "@media (a: #{b} + c) {}",
        "@supports (a: #{b} + c) {}",
        "a#{#{b} + c} {}",
        "a {--b: #{#{c} + d}}",
        "/* #{#{a} + b} */",
    ],
)
def test_finds_an_expression_wherever_it_stands(source):
    assert len(warnings_of(source)) == 1


@pytest.mark.parametrize(
    "expression",
    [
        *("#{a}", "a#{b}c", "a#{b}", "#{b}a", "-#{a}", "#{a}-1", "-#{a}-f(1)", "-1", "- 1"),
        *("+ #{a}", "/ #{a}", "1 / #{a}", "#{a} / b", "12pt/#{$n} serif", "f(1 = #{a})"),
        *("#{a} #{b} #{c}", "#{a}, #{b}, #{c}", "1 2 #{a}", "1, 2, #{a}", "1 -#{a}"),
        *("1 + 2 + 3", "1 + 2 #{a}", "(#{a}) + b", "#{1 + 2}", "#{a}!important", '"foo" #{a}'),
        *('"a #{b} + c"', '"#{a}" + b', "url(#{a}) + b", "element(#{a} + b)", "same(#{a} b)"),
        *("calc(#{$n} * 1px + (#{a} - 1%))", "-moz-calc(#{a} + b)", "clamp(#{a} + 1px, b, c)"),
    ],
)
def test_is_silent_where_the_css_stays_the_same(expression):
    source = f"a {{b: {expression}}}"
    assert warnings_of(source) == []
    on = compile_string(PRELUDE + source, quiet=True, fatal_deprecations=["free-interpolation"])
    assert on.css == compile_string(PRELUDE + source, quiet=True).css


def test_a_selector_is_not_an_expression():
    assert warnings_of("a {b:hover + #{c} {d: e}}") == []


# The global name, the module's name, and the arguments, with @ for the list.
SENSITIVE_CALLS = [
    ("unquote", "string.unquote", "@"),
    ("quote", "string.quote", "@"),
    ("str-length", "string.length", "@"),
    ("str-insert", "string.insert", "@, x, 1"),
    ("str-insert", "string.insert", "x, @, 1"),
    ("str-index", "string.index", "@, x"),
    ("str-index", "string.index", "x, @"),
    ("str-slice", "string.slice", "@, 1"),
    ("to-upper-case", "string.to-upper-case", "@"),
    ("to-lower-case", "string.to-lower-case", "@"),
    ("length", "list.length", "@"),
    ("length", "list.length", "$list: @"),
    ("nth", "list.nth", "@, 1"),
    ("set-nth", "list.set-nth", "@, 1, x"),
    ("join", "list.join", "@, x"),
    ("join", "list.join", "x, @"),
    ("append", "list.append", "@, x"),
    ("append", "list.append", "x, y, @"),
    ("zip", "list.zip", "x, @"),
    ("index", "list.index", "@, x"),
    ("list-separator", "list.separator", "@"),
    ("feature-exists", "meta.feature-exists", "@"),
    ("variable-exists", "meta.variable-exists", "@"),
    ("global-variable-exists", "meta.global-variable-exists", "@"),
    ("function-exists", "meta.function-exists", "@"),
    ("mixin-exists", "meta.mixin-exists", "@"),
    ("inspect", "meta.inspect", "@"),
    ("type-of", "meta.type-of", "@"),
    ("call", "meta.call", "@"),
]


@pytest.mark.parametrize(("global_name", "module_name", "arguments"), SENSITIVE_CALLS)
def test_warns_when_a_former_string_reaches_a_function_that_can_tell(
    global_name, module_name, arguments
):
    for name in (global_name, module_name):
        [warning] = warnings_of(f"a {{b: {name}({arguments.replace('@', '#{a} b')})}}")
        assert replacement_in(warning) == 'string.unquote("#{a} b")'


@pytest.mark.parametrize(
    "call",
    [
        "list.append(x, #{a} b)",
        "list.set-nth(x, 1, #{a} b)",
        "list.index(x, #{a} b)",
        "list.is-bracketed(#{a} b)",
        'meta.call(meta.get-function("same"), #{a} b)',
        "list.length((#{1}, 2, 3))",
        "list.length([#{a} b])",
        "list.length((#{a}) b)",
        'list.length("#{a}" b)',
    ],
)
def test_is_silent_where_the_function_cannot_tell(call):
    assert warnings_of(f"a {{b: {call}}}") == []


@pytest.mark.parametrize(
    ("expression", "old_text"),
    [
        ("#{a} #{b} #{c}", "a b c"),
        ("#{a}, #{b}, #{c}", "a, b, c"),
        ("1 2 #{a}", "1 2 a"),
        ("1 #{2} 3", "1 2 3"),
        ("1, 2, #{a}", "1, 2, a"),
        ("1, #{2}, 3", "1, 2, 3"),
        ("(#{1}, #{2}, 3)", "1, 2, 3"),
        ("1 -#{a}", "1 -a"),
        ("a b#{c}d e", "a bcd e"),
        ('"foo" #{a}', '"foo" a'),
        ("1 + 2 #{a}", "3 a"),
    ],
)
def test_follows_a_former_string_through_variables_and_arguments(expression, old_text):
    [warning] = warnings_of(
        f"$x: {expression};\n"
        "@mixin count($items) {b: list.length(same($items))}\n"
        "a {@include count($x)}"
    )
    assert warning.location.line == 2
    replacement = replacement_in(warning)
    assert css_of(replacement) == old_text
    assert css_of(f"list.length({replacement})") == "1"


def test_an_equal_call_that_came_first_does_not_hide_the_warning():
    source = "@function count($x) {@return list.length($x)} a {b: count(a b) count(a b); "
    assert len(warnings_of(source + "c: count(#{a} b)}")) == 1


def test_follows_a_former_string_into_a_function_value():
    assert len(warnings_of('a {b: meta.call(meta.get-function("length"), #{a} b)}')) == 1


def test_works_in_the_indented_syntax():
    warnings = []
    compile_string("a\n  b: #{c} + d", syntax="indented", on_warning=warnings.append, **ON)
    assert [(warning.id, warning.location.line) for warning in warnings] == [
        ("free-interpolation", 2)
    ]


def test_is_off_by_default():
    assert warnings_of("a {b: #{a} + b; c: list.length(#{a} b)}", future_deprecations=[]) == []


@pytest.mark.parametrize("value", ["#{a} + b", "list.length(#{a} b)"])
def test_can_be_fatal_without_being_named_as_future(value):
    compiler = Compiler(fatal_deprecations=["free-interpolation"])
    with pytest.raises(SassError, match=r'string\.unquote\("'):
        compiler.compile_string(f"{PRELUDE}a {{b: {value}}}")
