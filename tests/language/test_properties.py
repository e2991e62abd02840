"""Properties of generated stylesheets. Each run draws the same examples."""

import random
import re

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from outcomes import outcome

from pysass_core import compile_string
from pysass_core.source.file import SourceFile

seeded = settings(
    derandomize=True, max_examples=100, deadline=None, database=None, phases=[Phase.generate]
)


def form(template, *parts):
    return st.tuples(*parts).map(lambda texts: template % texts)


def several(parts, separator=" ", most=4):
    return st.lists(parts, min_size=1, max_size=most).map(separator.join)


def one_of(words):
    return st.sampled_from(words.split("|"))


# Stylesheets that exercise the output.

numbers = form("%s%s", st.floats(-1e6, 1e6).map("{:.12f}".format), one_of("|px|%|em"))
strings = st.text("ab \"'\\\né\ue000{};/*", max_size=6).map(
    lambda text: '"' + "".join(f"\\{ord(char):x} " for char in text) + '"'
)
terms = numbers | strings | one_of("auto|red|#abcdef|url(a.png)|calc(1% + 2px * 3)|f(1, a)|[a b]")
values = several(several(terms, " ", 3), ", ", 2)
compounds = one_of("a|.b|#c|.d.e|[f='g h']|:hover|:not(.b, i)|::after|.\\31 x")
selectors = several(
    several(compounds, " > ", 2) | form("& %s", compounds) | st.just("&.z"), ", ", 2
)
declarations = form("%s: %s;", one_of("top|color|-x-y"), values) | one_of(
    "--v: { a:  b };|/*! c */"
)


@st.composite
def bodies(draw, depth=3):
    if depth == 0 or draw(st.booleans()):
        return draw(declarations)
    prelude = draw(one_of("@media (a: 1)|@media print|@at-root .r") | selectors)
    return f"{prelude} {{ {draw(several(bodies(depth - 1), chr(10), 3))} }}"


# Other at-rules stay outermost: Sass merges a `@media` into one beyond them on every compile.
outermost = one_of("@supports (b: c)|@layer d|.e")
stylesheets = several(form(".top { %s { %s } }", outermost, several(bodies(), "\n", 3)), "\n", 2)


def compress(source, syntax="scss"):
    """Like Dart Sass, we drop a leading zero or not by how many decimals were rounded away."""
    css = compile_string(source, style="compressed", syntax=syntax).css
    return re.sub(r"\b0(?=\.\d)", "", css)


def without_blank_lines(css):
    """They mark which rules came from one nested rule, which the output no longer shows."""
    return css.replace("\n\n", "\n")


@seeded
@given(stylesheets, one_of("scss|css"))
def test_compiling_our_own_output_changes_nothing(source, syntax):
    compressed = compress(source)
    assert compress(compressed, syntax) == compressed
    expanded = compile_string(source).css
    again = compile_string(expanded, syntax=syntax).css
    assert without_blank_lines(again) == without_blank_lines(expanded)


@seeded
@given(stylesheets)
def test_the_two_styles_mean_the_same(source):
    assert compress(compile_string(source).css) == compress(source)


# Programs that give remembered calls every chance to show.

atoms = one_of('$x|$x|$g|$h|1|1in|96px|a|"a"|red|#f00|0|-0|(1 2)|(1, 2)|[1 2]|(k: 1)|1/2|null')


def expressions_calling(names):
    def around(inner):
        calls = [form(name + "(%s)", inner) for name in names]
        calls += [form(f"meta.call(meta.get-function({name}), %s)", inner) for name in names]
        return st.one_of(*calls, *calls, form("(%s %s)", inner, inner), form("nth(%s, 1)", inner))

    probes = one_of(
        "meta.global-variable-exists(late)|meta.function-exists(later)|later(1)|meta.inspect(&)"
    )
    return st.recursive(atoms | probes, around, max_leaves=3)


def definition(name, callees):
    expressions = expressions_calling(callees)
    steps = st.one_of(
        form("$%s: %s;", one_of("x|g"), expressions),
        form("$%s: %s !global;", one_of("g|h"), atoms),
        form("$g: %s !default;", atoms),
        form("@if $g == %s { @return %s; }", atoms, expressions),
        form("@%s meta.inspect(%s);", one_of("warn|debug"), expressions),
    )
    body = st.lists(steps, max_size=2).map(" ".join)
    return form(f"@function {name}($x: $h) {{ %s @return %s; }}", body, expressions)


definitions = [definition("f", []), definition("g", ["f"]), definition("h", ["f", "g"])]
changes = st.one_of(
    *definitions,
    form("$%s: %s;", one_of("g|h|late"), atoms),
    form("@function later($x) { @return %s; }", atoms),
    form("z { @function f($x) { @return %s; } y: meta.inspect(f(1) g(1)); }", atoms),
)
uses = several(form("%s { v: meta.inspect(%s(%s)); }", one_of("a|b"), one_of("f|g|h"), atoms), "\n")


@seeded
@given(st.tuples(*definitions), uses, st.lists(changes, min_size=1, max_size=4))
def test_remembering_calls_changes_neither_css_nor_warnings(functions, calls, edits):
    lines = ['@use "sass:meta"; $x: 0; $g: 1; $h: a;', *functions, calls, calls]
    for edit in edits:
        lines += [edit, calls]
    file = SourceFile("\n".join(lines))
    remembered = outcome(file, True)
    assert not remembered[0].startswith("Error")
    assert remembered == outcome(file, False)


# Large lists and maps hand their storage on; every earlier one must keep its contents.


@pytest.mark.parametrize("seed", range(20))
def test_changing_a_list_or_map_leaves_earlier_ones_alone(seed):
    draw = random.Random(seed)
    lists, maps = [list(range(60))], [dict.fromkeys(range(60), 0)]
    source = """@use "sass:list"; @use "sass:map"; $l0: (); $m0: ();
        @for $i from 0 to 60 { $l0: list.append($l0, $i); $m0: map.set($m0, $i, 0); }"""
    for new in range(1, 120):
        old = draw.randrange(new) if draw.random() < seed / 50 else new - 1
        key, items, entries = draw.randrange(50, 70), lists[old].copy(), maps[old].copy()
        if draw.random() < 0.3:
            items.append(new)
            entries.pop(key, None)
            changes = f"list.append($l{old}, {new})", f"map.remove($m{old}, {key})"
        else:
            items[50 - key] = entries[key] = new
            index = (50 - key) % len(items) + 1
            changes = f"list.set-nth($l{old}, {index}, {new})", f"map.set($m{old}, {key}, {new})"
        lists.append(items)
        maps.append(entries)
        source += f"$l{new}: {changes[0]}; $m{new}: {changes[1]};"
    for index in range(len(lists)):
        source += f"a {{ l: $l{index}; k: map.keys($m{index}); v: map.values($m{index}); }}"
    rows = re.findall(r": (.*);", compile_string(source).css)
    expected = [row for i, m in enumerate(maps) for row in (lists[i], list(m), list(m.values()))]
    assert [list(map(int, re.findall(r"\d+", row))) for row in rows] == expected


def test_a_loop_does_not_see_what_its_body_appends():
    source = """@use "sass:list"; @use "sass:map"; $l: (); $m: ();
        @for $i from 0 to 60 { $l: list.append($l, $i); $m: map.set($m, $i, 0); }
        @each $i in $l { $l: list.append($l, $i); }
        @each $k, $v in $m { $m: map.set($m, $k + 100, 0); }
        a { b: list.length($l) list.length($m); }"""
    assert compile_string(source, style="compressed").css == "a{b:120 120}\n"
