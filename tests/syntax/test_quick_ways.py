"""What the parsers take a quick way through gives just what their general rules give."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pysass_core import SassError, compile_string

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)


def texts(pieces, most):
    return st.lists(st.sampled_from(pieces), min_size=1, max_size=most).map("".join)


def observed(source, **options):
    warnings = []
    try:
        result = compile_string(source, source_map=True, on_warning=warnings.append, **options)
    except SassError as error:
        return error.message, error.location.line, error.location.column
    unmapped = compile_string(source, quiet=True, **options).css
    return result.css, unmapped, result.source_map["mappings"], [each.message for each in warnings]


VALUES = texts(
    [*"  ,()%+-:é", "0", "0.50px", "#ffffff", "blue", "a", "null", "and", "url", "!important"], 5
)
DECLARATIONS = st.lists(
    st.builds("{}: {}".format, st.sampled_from(["N", "--N"]), VALUES), min_size=1, max_size=3
)
PLACES = ["a {\n%s\n}", "a { b { c: d }\n%s\n}", "@mixin m {\n%s\n} a { b: { @include m } }"]


@seeded
@given(DECLARATIONS, st.sampled_from(PLACES), st.sampled_from(["expanded", "compressed"]))
@example(["N: 0.50px blue, #ffffff !important", "--N: a(a(0))"], PLACES[1], "compressed")
@example(["N: 0", "--N: 0"], PLACES[2], "expanded")
@example(["N: null", "--N: url( a )", "--N: a  a"], PLACES[0], "expanded")
@example(["--N: )("], PLACES[0], "expanded")
def test_a_value_is_the_same_once_it_is_known(declarations, place, style):
    source = place % "\n".join(each + ";" for each in declarations * 2)
    # A value is looked up only after a space.
    general = observed(source.replace("N: ", "n:\t"), style=style)
    general = tuple(part.replace("\t", " ") if isinstance(part, str) else part for part in general)
    assert observed(source.replace("N: ", "n: "), style=style) == general


@seeded
@given(VALUES, st.sampled_from(["  b: c", "    b: c", "  1", ""]))
@example("a %", "  1")
def test_a_known_value_ends_where_it_would_in_the_indented_syntax(value, following):
    observed(f"a {{ n: {value}; }}")
    source = f"a\n  n: {value}\n{following}\n"
    general = observed(source.replace("n: ", "n:\t"), syntax="indented")
    assert observed(source, syntax="indented") == general


def test_plain_css_does_not_share_values_with_sass():
    source = "a { b: blue white; b: blue white; }"
    assert compile_string(source, style="compressed").css == "a{b:blue #fff;b:blue #fff}\n"
    plain = compile_string(source, style="compressed", syntax="css").css
    assert plain == "a{b:blue white;b:blue white}\n"


SELECTORS = texts(
    [*" ,>&|*é", ".a", "b", "#c", ":d", "::e", ":not(.f)", ":is(", ")", "[g='h']", "[i]", "-j"], 6
)


@seeded
@given(SELECTORS)
def test_a_selector_is_the_same_when_its_names_are_escaped(selector):
    def css(text):
        try:
            return compile_string(f"p, q .r {{ {text} {{ s: t }} }}", quiet=True).css
        except SassError:
            return None

    escaped = "".join(f"\\{ord(c):06x} " if c in "abcdefgij" else c for c in selector)
    assert css(selector) == css(selector) == css(escaped)


@pytest.mark.parametrize(
    ("selector", "count"), [('b:c[d="e"]', 0), ('b:c[d="e f"]', 0), ('b:c[d="#{e=f}"]', 1)]
)
def test_an_attribute_selector_is_not_warned_of_as_a_comparison(selector, count):
    assert len(observed(f"a {{ {selector} {{ g: h }} }}", language="libsass")[3]) == count


@pytest.mark.parametrize("spelling", ["not", r"\not", r"\6e ot", r"\00006eot"])
def test_the_operator_not_may_start_with_an_escape(spelling):
    assert compile_string(f"a {{ b: {spelling} c }}").css == "a {\n  b: false;\n}\n"
