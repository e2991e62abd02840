"""What the parser reads with one match means the same as what it reads by the general rules."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pysass_core import SassError, compile_string

PRELUDE = '@use "sass:math"; $a: x; $b-c: 2;\n'
PLACES = [
    "{} {{ b: c }}",
    "a {{ {}: c; }}",
    "a {{ --{}: c; }}",
    "a {{ --b: {}; }}",
    "a {{ b: {}; }}",
    'a {{ b: "{}"; }}',
    "@media {} {{ a {{ b: c }} }}",
]
PIECES = ["#{$a}", "#{$b_c}", "#{math.$pi}", "#{$none}", "a", "-", " ", "  ", "(", ")", ".", "é"]


def result(source, **options):
    try:
        return compile_string(source, quiet=True, **options).css
    except SassError as error:
        return error.message.partition(", but found")[0]


@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(st.sampled_from(PLACES), st.lists(st.sampled_from(PIECES), min_size=1, max_size=6))
def test_spaces_inside_an_interpolation_change_nothing(place, pieces):
    text = "".join(pieces)
    spaced = text.replace("#{", "#{ ")
    assert result(PRELUDE + place.format(text)) == result(PRELUDE + place.format(spaced))


@pytest.mark.parametrize("place", PLACES)
def test_an_error_points_at_the_variable_among_others(place):
    source = PRELUDE + place.format("a#{$a}-#{math.$pi}b#{$none}")
    with pytest.raises(SassError, match=r"\$none") as caught:
        compile_string(source)
    assert caught.value.location.column == source.splitlines()[1].index("$none") + 1


@pytest.mark.parametrize(
    ("value", "css"),
    [
        (r'"\f101"', r'"\f101"'),
        (r'"\41"', '"A"'),
        (r'"\0" == "\d800"', "true"),
        ("1 !important", "1 !important"),
        ("!important == !important", "true"),
    ],
)
def test_tokens_that_are_read_whole(value, css):
    assert result(f"a {{ b: {value} }}") == f"a {{\n  b: {css};\n}}\n"


def test_a_form_feed_ends_a_silent_comment():
    assert result("// one\n// two\fa { b: c }") == "a {\n  b: c;\n}\n"


def test_each_level_has_its_own_known_values():
    source = "a { b: 0.50; c: 0.50; }"
    for language, text in [("1", "0.5"), ("libsass", "0.50"), ("1", "0.5")]:
        css = result(source, language=language, style="expanded")
        assert css == f"a {{\n  b: {text};\n  c: {text};\n}}\n"
