"""However a stylesheet or an identifier is spelled, it compiles to the same CSS."""

from hypothesis import given, settings
from hypothesis import strategies as st

from pysass_core import compile_string

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)

# In heads and values, "~" is a space that may also be a line break in the indented syntax.
TERMS = st.sampled_from(
    ["1px", "$v", "red", '"a;{b"', "url(a//b)", "#{~$v~}px", "a-#{$v}", "twice(~$v~)", "$v +~1"]
)
VALUES = st.recursive(
    TERMS,
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{} {}", "{}, {}", "(~{}~{}~)", "[{},~{}]", "f(~{},~{})"]),
        inner,
        inner,
    ),
    max_leaves=4,
)
PROPERTIES = st.builds("{}: {}".format, st.sampled_from(["a", "b-c", "d-#{$v}"]), VALUES)

# A statement is a list of (head, children or None); only `@if` with `@else` has more than one.
LEAVES = st.one_of(
    PROPERTIES,
    st.sampled_from(["$v:~$v + 1", "--e: {f: #{$v}}", "@include~plain(~2~)", "@g h"]),
).map(lambda head: [(head, None)])
NESTED_PROPERTIES = st.builds(
    lambda head, children: [(head, [[(child, None)] for child in children])],
    st.sampled_from(["i:", "j: 1"]),
    st.lists(PROPERTIES, min_size=1, max_size=2),
)
HEADS = [
    *([selector] for selector in ["k", "&:hover", "l:not(.m) > n", "o, .p-#{$v}", "[q='{']"]),
    ["@media (min-width:~1px)"],
    ["@supports (r:~s)"],
    ["@at-root t"],
    ["@u v"],
    ["@each $w~in~1 2"],
    ["@for $w from~1~through~2"],
    ["@include wrap"],
    ["@include pass using~($v)"],
    ["@if~$v > 1"],
    ["@if $v ==~1", "@else"],
    ["@if false", "@else if~$v < 3", "@else"],
]


def with_blocks(statements):
    blocks = st.lists(statements, min_size=1, max_size=3)
    return st.sampled_from(HEADS).flatmap(
        lambda heads: st.tuples(*[st.tuples(st.just(head), blocks) for head in heads]).map(list)
    )


STATEMENTS = st.recursive(LEAVES | NESTED_PROPERTIES, with_blocks, max_leaves=10)
PRELUDE = [
    [("$v: 1", None)],
    [("@function twice($x)", [[("@return $x * 2", None)]])],
    [("@mixin plain($x)", [[("x: $x", None)]])],
    [("@mixin wrap", [[("y &", [[("@content", None)]])]])],
    [("@mixin pass", [[("@content(7)", None)]])],
]


def as_scss(statements, gap=" "):
    parts = []
    for statement in statements:
        for head, children in statement:
            ending = ";" if children is None else f" {{{gap}{as_scss(children, gap)}{gap}}}"
            parts.append(head.replace("~", " ") + ending)
    return gap.join(parts)


def as_indented(statements, random, share_of_braces, margin=""):
    lines = []
    for statement in statements:
        after_brace = False
        for head, children in statement:
            while "~" in head:
                head = head.replace("~", random.choice([" ", " ", "\n", "\n       "]), 1)
            if after_brace and random.random() < 0.5:
                head = lines.pop() + " " + head
            else:
                head = margin + head
            after_brace = children is not None and random.random() < share_of_braces
            if children is None:
                lines.append(head + random.choice(["", ";"]))
            elif after_brace:
                gap = random.choice([" ", "\n", "\n\t "])
                lines.append(f"{head} {{{gap}{as_scss(children, gap)}{gap}}}")
            else:
                lines += [head, as_indented(children, random, share_of_braces, margin + "  ")]
    return "\n".join(lines)


@seeded
@given(st.lists(STATEMENTS, min_size=1, max_size=4), st.randoms(use_true_random=False))
def test_scss_indented_and_a_mix_give_the_same_css(statements, random):
    sheet = [*PRELUDE, [("z", [[("always: here", None)], *statements])]]
    css = compile_string(as_scss(sheet)).css
    assert "always: here" in css
    for share_of_braces in (0.0, 0.4):
        source = as_indented(sheet, random, share_of_braces)
        assert compile_string(source, syntax="indented").css == css, source


def spellings(character, is_first):
    code = ord(character)
    forms = [f"\\{code:x} ", f"\\{code:X}\t", f"\\{code:06x} "]
    if character not in "0123456789abcdefABCDEF\n":
        forms.append("\\" + character)
    if character.isalpha() or code > 0x7F or (not is_first and character in "-0123456789"):
        forms.append(character)
    return st.sampled_from(forms)


@st.composite
def one_identifier_spelled_three_ways(draw):
    # Keywords and colour names have a meaning of their own, and none of them holds a "z" and a "q".
    name = draw(st.text('aFgé☃😀-19!@.:/ \\"{#\t\n\x01\x7f', max_size=5)) + "zq"
    return [
        "".join(draw(spellings(character, index == 0)) for index, character in enumerate(name))
        for _ in range(3)
    ]


USES = """
@use "sass:map";
$v<1>: 1;
@function f<1>($p<1>) {@return $p<2>}
@mixin m<1> {mixin: found}
.<1> {
  <2>: <1> <2>#{1}x<1>;
  equal: <1> == <2>;
  key: map.get((<1>: found), <2>);
  members: $v<2> f<2>($p<2>: 2);
  @include m<2>;
}
.extender {@extend .<2>}
"""


@seeded
@given(one_identifier_spelled_three_ways())
def test_all_spellings_of_an_identifier_compile_alike(names):
    first, second, third = names
    css = compile_string(USES.replace("<1>", first).replace("<2>", second)).css
    assert css == compile_string(USES.replace("<1>", third).replace("<2>", third)).css
    for line in [".extender {", "equal: true;", "key: found;", "members: 1 2;", "mixin: found;"]:
        assert line in css
