"""A selector that is nested and printed as text gives what it would give if it were parsed."""

import random

import pytest

import pysass_core as sass
from pysass_core.selector.plain import plain_text

STARTS = ["", "", "", "", "p", "*"]
PARENTS = ["&", "&", "&", "&-x", "&__y"]
SIMPLES = (
    r"""
    .a .b .-c #i :hover :before ::before :AFTER :before-x .d\:after .e\!f [x] [x=y] [x^="y"]
    [x='y'] :nth-child(2n+1) :nth-last-child(odd) :nth-of-type(-n+3) :lang(en) :not(.a)
""".split()
    + [":is(.b, p > :before)", ':not([x="y"])', ":has(.a .b)"]
)
NEAR_MISSES = (
    r"""
    %p [x="1"] [x="--y"] [x|=y] :not(&) :not(:not(.a)) :not(.a,.b) :not(%p) :not() .\61  .é .1 &
    :nth-child(2N) ::not(.a) :not(.a|) | , > ( [
""".split()
    + [
        r".d\::after",
        ":is(.a,\n.b)",
        ":is(> .a)",
        ":is(.a >)",
        ":is(.a, )",
        " > > ",
        '[x="a, b"]',
        "\n",
    ]
)
TARGETS = [".a", ".b", "p", "*", "::before", ":after", "[x=y]", ":not(.a)", r".d\:after", ".a-x"]


def random_complex(generator, is_nested):
    text = generator.choice(["> ", "+ "]) if generator.random() < 0.1 else ""
    for place in range(generator.choice([1, 1, 2, 3])):
        text += generator.choice([" ", " ", " > ", " + ", " ~ "]) if place else ""
        start = generator.choice(PARENTS if is_nested and generator.random() < 0.4 else STARTS)
        count = generator.randint(0 if start else 1, 2)
        text += start + "".join(generator.choices(SIMPLES, k=count))
        text += generator.choice(NEAR_MISSES) if generator.random() < 0.02 else ""
    return text


def random_list(generator, is_nested):
    text = random_complex(generator, is_nested)
    while generator.random() < 0.35:
        text += generator.choice([", ", ",\n", ", \n   "]) + random_complex(generator, is_nested)
    return generator.choice(["", " ", "\n"]) + text + generator.choice(["", " ", ", "])


def random_program(generator):
    """Each selector ends in `$end`, where a tab is enough to have it parsed."""

    def rule(depth):
        quoted = random_list(generator, depth > 0).replace("\\", "\\\\").replace('"', '\\"')
        head = '#{"' + quoted.replace("\n", "\\a ") + '"}#{$end}'
        body = "x: &;" + (rule(depth + 1) if generator.random() < 0.7 - depth / 4 else "")
        around = generator.choice(["", "", "", "", "@at-root ", "@media print {"])
        return f"{around}{head} {{{body}}}" + "}" * around.count("{")

    rules = [rule(0)]
    if generator.random() < 0.5:
        extend = f".z {{@extend {generator.choice(TARGETS)} !optional}}"
        rules.insert(generator.randint(0, 1), extend)
    return "".join(rules)


def outcome(source, style):
    warnings = []
    try:
        css = sass.compile_string(source, style=style, on_warning=warnings.append).css
    except sass.SassError as error:
        return error.message.partition(", found")[0]
    return css, [warning.message for warning in warnings]


@pytest.mark.parametrize("style", ["expanded", "compressed"])
def test_text_and_parser_agree(style):
    generator = random.Random(style)
    for _ in range(200):
        source = random_program(generator)
        assert outcome('$end: "";' + source, style) == outcome('$end: "\\9";' + source, style)


def test_the_programs_above_take_both_ways():
    assert all(plain_text(simple) for simple in SIMPLES + PARENTS)
    assert plain_text(" .a,  \n  > [b='c'], ") == ".a,\n> [b=c]"
    assert plain_text(".a\t") == ""
