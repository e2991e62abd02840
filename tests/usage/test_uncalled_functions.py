"""A call of a Python function that stays in a custom property."""

import pytest

import pysass_core as sass


def messages(source):
    found = []
    functions = {"svg-load($name)": lambda name: sass.String("svg-load(done)", quoted=False)}
    sass.compile_string(source, functions=functions, on_warning=found.append)
    return [each.message for each in found]


def test_the_warning_shows_the_interpolated_form():
    [message] = messages('a { --icon: 0 svg_load("a(b).svg") no-repeat }')
    assert message.endswith('Write: #{svg_load("a(b).svg")}')


@pytest.mark.parametrize(
    "source",
    [
        "a { --icon: #{svg-load(a)} }",
        'a { --icon: "svg-load(a)" }',
        "a { --icon: my-svg-load(a) }",
        "a { icon: svg-load(a) }",
        "%unused { --icon: svg-load(a) }",
    ],
)
def test_what_is_no_forgotten_call_gets_none(source):
    assert messages(source) == []
