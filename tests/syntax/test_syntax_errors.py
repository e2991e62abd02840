"""What the parser says about a fault or a deprecated form, and how it meets runaway input."""

import pytest

from pysass_core import SassError, compile_file, compile_string


def error_of(source, **options):
    with pytest.raises(SassError) as raised:
        compile_string(source, quiet=True, **options)
    return raised.value


@pytest.mark.parametrize("source", ["a\n  b: c; d: e", "a { b: c } d { e: f }", "$a: 1; $b: 2"])
def test_two_statements_on_an_indented_line_are_named_as_the_fault(source):
    assert "Two statements cannot share a line" in error_of(source, syntax="indented").message


def test_an_scss_file_in_the_indented_syntax_gets_a_hint(tmp_path):
    path = tmp_path / "a.scss"
    path.write_text("$b: 1\n.c-#{$b}\n  d: e\n", encoding="utf-8")
    with pytest.raises(SassError, match=r"indented syntax.*\.sass"):
        compile_file(path)


@pytest.mark.parametrize("source", ["$a: 1\n$b: 2;\n", "a {\n  b: c\n  d: e\n}", "a\n  b: (c"])
def test_faulty_scss_gets_no_such_hint(source):
    assert "indented" not in error_of(source).message


def test_an_error_inside_a_legacy_if_points_at_the_fault():
    assert error_of("a {b: if(true,\n  1,\n  2 *)}").location.line == 3


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("a {b: if(1 < 2, c, d e)}", "if(sass(1 < 2): c; else: d e)"),
        ("a {b: if(true, c, null)}", "if(sass(true): c)"),
        ("$a: 1; b {c: $a -$a}", "$a - $a"),
        ("$a: 1; b {c: $a -$a}", "$a (-$a)"),
        ("@if false {} @elseif true {}", "@else if"),
        ("a {b: -ms-expression(1 + 1)}", '-ms-expression(#{"1 + 1"})'),
    ],
)
def test_a_deprecation_shows_the_replacement(source, advice):
    warnings = []
    compile_string(source, on_warning=warnings.append)
    [warning] = warnings
    assert advice in warning.message


BRACKETS = [
    ("(", ")"),
    ("[", "]"),
    ("f(", ")"),
    ("#{", "}"),
    ('"#{', '}"'),
    ("- ", ""),
    ("not ", ""),
    # Each of these may be read twice.
    ("(", " a)"),
    ("if(true, 1, ", ")"),
    ("if(sass(", "): 1)"),
    ("if(#{", "}: 1)"),
    ("url(#{", "} a)"),
    ("-a-expression(#{", "})"),
]


@pytest.mark.parametrize(("opening", "closing"), BRACKETS)
def test_nesting_does_not_multiply_the_work(opening, closing):
    assert compile_string(f"a {{b: {opening * 100}1{closing * 100}}}", quiet=True).css
    assert error_of(f"a {{b: {opening * 100}1 @{closing * 100}}}").location.line == 1


@pytest.mark.parametrize(("opening", "closing"), BRACKETS)
def test_runaway_nesting_is_an_error(opening, closing):
    source = f"a {{b: {opening * 100_000}1{closing * 100_000}}}"
    assert "levels deep" in error_of(source).message


def test_long_operations_inside_one_another_count_together():
    source = "a {b: " + "(" * 100 + "1" + (" + 1" * 1000 + ")") * 100 + "}"
    assert "terms" in error_of(source).message
