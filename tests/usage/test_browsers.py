"""`browsers`, with the real Lightning CSS."""

import os

import pytest

import pysass_core as sass

SELECT = "-webkit-user-select:none;user-select:none"


def processed(source, style="compressed", **options):
    return sass.compile_string(source, browsers=["safari 12"], style=style, **options).css.strip()


@pytest.mark.parametrize(
    ("style", "css"),
    [
        ("compressed", "a{-webkit-user-select:none;user-select:none}"),
        ("expanded", "a {\n  -webkit-user-select: none;\n  user-select: none;\n}"),
        ("nested", "a {\n  -webkit-user-select: none;\n  user-select: none; }"),
        ("compact", "a { -webkit-user-select: none; user-select: none; }"),
    ],
)
def test_prefixes_are_added_in_the_chosen_style(style, css):
    assert processed("a { user-select: none }", style) == css


@pytest.mark.parametrize("style", ["nested", "compact"])
def test_blocks_are_laid_out_as_they_are_without_browsers(style):
    source = "@media print { a, b { c: d; e: f } g { h: i } } j { k: l }"
    assert processed(source, style) == sass.compile_string(source, style=style).css.strip()


def test_new_syntax_is_lowered():
    css = processed("@media (width >= 1px) { a { & b { inset-inline: 0; inset: 0 } } }")
    assert css.startswith("@media (min-width:1px){a b{") and "inset" not in css


@pytest.mark.parametrize(
    "css",
    [
        "a{SELECT;*zoom:1}",
        "a{SELECT;b:a\\0}",
        "a{SELECT;@apply b}",
        "a{SELECT;/*! licence */}",
        "a{SELECT}/*! licence */b{c:d}",
        "@media screen and (min-width: 0\\9 ){a{SELECT}}",
        "@media screen\\9 {a{SELECT}}",
        "@media not all{a{SELECT}}",
        "@media print{a::before:hover .b{c:d}a{SELECT}}",
        "@keyframes k{to{*b:c}}a{SELECT}",
        "@font-face{font-family:a;*b:c}a{SELECT}",
        "@view-transition{unknown:b}a{SELECT}",
        '@property --a{syntax:"<wrong>"}a{SELECT}',
        '/*! first */@import"//h/a.css";@layer a, b;a{SELECT}',
        'a{SELECT;*b:c;content:"pysass-kept-0:0"}',
    ],
)
def test_what_lightning_css_cannot_take_is_kept_and_the_rest_is_processed(css):
    source = css.replace("SELECT", "user-select:none").replace("\\0", '#{"\\\\0"}')
    assert processed(source) == css.replace("SELECT", SELECT)


def test_kept_parts_are_laid_out_in_the_expanded_style():
    source = "@media (min-width: 0\\9) { a { *zoom: 1 } a::before:hover .b { c: d } }"
    assert processed(source, "expanded") == (
        "@media (min-width: 0\\9 ) {\n  a {\n    *zoom: 1;\n  }\n\n"
        "  a::before:hover .b {\n    c: d;\n  }\n}"
    )


def test_css_that_is_not_ascii_is_marked_and_icons_stay_escaped():
    assert processed('a { content: "é" }') == '\ufeffa{content:"é"}'
    assert processed('a { content: "é" }', charset=False) == 'a{content:"é"}'
    assert processed('a { content: "\\f101" }', "expanded") == 'a {\n  content: "\\f101";\n}'


def test_deep_nesting_never_reaches_lightning_css():
    source = (
        "@mixin m($n) { @if $n > 0 { @supports (a: b) { @include m($n - 1) } } @else { b: c } }"
    )
    assert processed(source + "a { @include m(100) }").count("@supports") == 100


def test_there_is_no_source_map_and_a_warning_says_so(write, read, pysass):
    write({"a.scss": "a { user-select: none }"})
    done = pysass("--browsers", "safari 12", "--style=compressed", "a.scss", "a.css")
    assert read("a.css") == f"a{{{SELECT}}}\n"
    assert "no source map" in done.stderr and not os.path.exists("a.css.map")


def test_a_wrong_query_and_a_missing_extra_are_explained(write, pysass):
    with pytest.raises(sass.SassError, match=r"browserslist queries.*'newest'"):
        sass.compile_string("", browsers=["newest"])
    with pytest.raises(TypeError, match="must be a list"):
        sass.compile_string("", browsers="defaults")
    write({"lightningcss.py": "raise ImportError", "a.scss": ""})
    assert "pysass-core[browsers]" in pysass("--browsers=defaults", "a.scss", status=65).stderr
