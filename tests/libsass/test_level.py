"""The language level "libsass", and the options that came with it."""

import json
import os
import sys

import pytest
from libsass_cases import DEPRECATED, MEANINGS, stylesheet

from pysass_core import SassError, compile_file, compile_string

CASES = [(None, *case) for case in MEANINGS.items()]
CASES += [(kind, *case) for kind, cases in DEPRECATED.items() for case in cases.items()]


def flat(css):
    return " ".join(css.split())


def css_of(source, language="libsass", **options):
    return flat(compile_string(source, language=language, quiet=True, **options).css)


@pytest.mark.parametrize(("deprecation", "source", "css"), CASES)
def test_it_gives_libsass_s_css_and_deprecates_what_sass_lacks(deprecation, source, css):
    text, indented, css = stylesheet(source, css)
    warnings = []
    result = compile_string(
        text,
        syntax="indented" if indented else "scss",
        language="libsass",
        on_warning=warnings.append,
    )
    assert flat(result.css) == css
    assert {each.id for each in warnings if "libsass" in each.id} == {deprecation} - {None}


@pytest.mark.slow
def test_the_real_libsass_gives_the_css_of_the_cases(download, run):
    sheets = [stylesheet(source, css) for _, source, css in CASES]
    script = """import json, sass, sys
print(json.dumps([sass.compile(string=text, indented=indented, output_style="expanded")
                  for text, indented, _ in json.load(sys.stdin)]))"""
    env = os.environ | {"PYTHONPATH": str(download("libsass==0.23.0"))}
    theirs = json.loads(run(sys.executable, "-c", script, input=json.dumps(sheets), env=env))
    assert [flat(css) for css in theirs] == [css for _, _, css in sheets]


@pytest.mark.parametrize(
    ("value", "css"),
    [
        ("math.div(1, 4) color.adjust(#123, $lightness: 7%)", "0.25 #1a344e"),
        ('color.channel(lighten(#123, 10%), "red")', "29.75"),
        ("color.adjust(oklch(50% 0.1 20), $hue: 10deg)", "oklch(50% 0.1 30deg)"),
        ("color.to-space(red, hsl) rgb(1 2 3 / 50%)", "hsl(0, 100%, 50%) rgba(1, 2, 3, 0.5)"),
        ("calc(100% - $p) calc(math.abs(-1px) + 1%)", "calc(100% - 4px) calc(1px + 1%)"),
        ("calc(10px / 2) * 2 pow(2, 3)", "10px 8"),
        ("clamp(1px, 2vw + 1px, 3em)", "clamp(1px, 2vw + 1px, 3em)"),
        ("if(sass($p > 1): a; else: b) null c", "a c"),
    ],
)
def test_what_is_modern_still_works(value, css):
    source = f'@use "sass:color"; @use "sass:math"; $p: 4px; a {{b: {value}}}'
    assert css_of(source) == f"a {{ b: {css}; }}"


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("rgba(1, 2, 3, 0.5) + #111", "same alpha"),
        ("(#111 / 0)", "divided by zero"),
        ("#111 < #222", "not defined"),
        ("oklch(50% 0.1 20) + 1", "not defined"),
    ],
)
def test_colour_arithmetic_that_has_no_result_is_an_error(value, message):
    with pytest.raises(SassError, match=message):
        css_of(f"a {{b: {value}}}")


def test_compressing_keeps_literal_colours_and_shortens_computed_ones():
    source = "$c: #FF0000; a {b: white; c: $c; d: rgb(255, 255, 255) mix(red, red) (1/2)}"
    assert css_of(source, style="compressed") == "a{b:white;c:#FF0000;d:#fff red 0.5}"


def test_an_imported_css_file_is_scss_and_a_used_one_is_not(write):
    write({"a.css": "$x: 1; a {b: $x + 1}", "b.css": "a {b: rgb(1, 2, 3); & c {d: e}}"})
    assert css_of('@import "a";', load_paths=["."]) == "a { b: 2; }"
    assert css_of('@use "b";', load_paths=["."]) == "a { b: rgb(1, 2, 3); & c { d: e; } }"


def test_only_the_dependencies_may_be_at_this_level(write):
    mixin = '@mixin m {b {c: d} e: "#{mix(red, blue)}" #111 + 1}'
    write({"lib/_old.scss": mixin, "a.scss": '@use "old"; a {@include old.m; f: mix(red, blue)}'})
    result = compile_file("a.scss", load_paths=["lib"], dependency_language="libsass", quiet=True)
    assert flat(result.css) == (
        'a { e: "purple" #121212; } a b { c: d; } a { f: rgb(50%, 0%, 50%); }'
    )
    with pytest.raises(SassError, match='for LibSass, set dependency-language = "libsass"'):
        compile_file("a.scss", load_paths=["lib"], quiet=True)


def test_the_other_levels_never_load_its_rules(run):
    script = """import pysass_core, sys
pysass_core.compile_string("a {b: mix(red, blue) + '' == 1; @extend c !optional}", quiet=True)
print([name for name in sys.modules if "libsass" in name])"""
    assert run(sys.executable, "-c", script) == "[]\n"


@pytest.mark.parametrize(
    ("language", "precision", "text"),
    [("1", 0, "1"), ("1", 3, "0.667"), ("2", 12, "0.666666666667"), ("libsass", 8, "0.66666667")],
)
def test_precision_holds_in_values_and_in_text(language, precision, text):
    source = '@use "sass:math"; $x: math.div(2, 3); a {b: $x "#{$x}" x + $x f($x)}'
    css = css_of(source, language, precision=precision)
    assert css == f'a {{ b: {text} "{text}" x{text} f({text}); }}'


@pytest.mark.parametrize(
    ("precision", "error"), [(-1, ValueError), (21, ValueError), (True, TypeError)]
)
def test_a_wrong_precision_is_refused(precision, error):
    with pytest.raises(error, match="precision"):
        compile_string("", precision=precision)


def test_the_table_takes_the_level_and_its_options(write, run, tmp_path):
    table = 'language = "libsass"\nprecision = 2\nsource-comments = true\n'
    targets = '[tool.pysass.targets]\n"a.scss" = "a.css"'
    write({"pyproject.toml": f"[tool.pysass]\n{table}{targets}", "a.scss": "\na {b: (1/3) #111+1}"})
    run(sys.executable, "-m", "pysass_core")
    assert flat((tmp_path / "a.css").read_text()) == "/* line 2, a.scss */ a { b: 0.33 #121212; }"


def test_the_build_cache_asks_an_intercepting_importer_again(write, run, tmp_path):
    importer = """
        import os, pysass_core
        class First(pysass_core.Importer):
            def intercept(self, url, origin):
                return [(url, f"a {{b: {os.environ['B']}}}")]
        ALL = [First()]
    """
    table = '[tool.pysass]\nimporters = "first.py:ALL"\ntargets = {"a.scss" = "a.css"}'
    write({"pyproject.toml": table, "first.py": importer, "a.scss": '@use "b";', "_b.scss": ""})
    for value in "12":
        run(sys.executable, "-m", "pysass_core", env=os.environ | {"B": value})
        assert flat((tmp_path / "a.css").read_text()) == f"a {{ b: {value}; }}"


@pytest.mark.parametrize("style", ["expanded", "compressed"])
def test_an_escaped_icon_code_stays_ascii(style):
    source = r"""
        $home: \f015;
        @function content($code) { @return unquote("\"#{ $code }\""); }
        a { content: content($home); }
    """
    css = css_of(source, style=style)
    assert css.isascii()
    assert r'"\f015"' in css
