"""`--fix` and `--diff`."""

import codecs
import os
import re
import textwrap

import pytest

import pysass_core
from pysass_core.cli.console import Console
from pysass_core.cli.fix import fix as run_fix
from pysass_core.cli.flags import CommandLine

FLOOR, FIXED_FLOOR = "a { b: floor(1.5) }\n", '@use "sass:math";\n\na { b: math.floor(1.5) }\n'


@pytest.fixture
def fix(folder, capsys):
    def fix(*words, status=0):
        arguments = CommandLine(["--fix", *words])
        assert run_fix(arguments, Console(arguments)) == status
        return "".join(capsys.readouterr())

    return fix


@pytest.fixture
def fixed(write, read, fix):
    """Gives the new text and the report, once it has seen the same CSS and an idle second run."""

    def fixed(text, name="a.scss", language="1", future=()):
        flags = [f"--language={language}", *(f"--future-deprecation={id}" for id in future)]
        write({name: text})
        before = pysass_core.compile_file(name, quiet=True, language=language).css
        report = fix(*flags, name)
        assert pysass_core.compile_file(name, quiet=True, language=language).css == before
        assert "Fixed 0 places" in fix(*flags, name)
        return read(name), report

    return fixed


def body(text):
    return re.sub(r'@use "sass:\w+";\n+', "", text)


def lightness(amount):
    channel = 'color.channel($c, "lightness", $space: hsl)'
    return f"color.change($c, $lightness: math.clamp(0%, {channel} {amount}, 100%))"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("$n/2", "math.div($n, 2)"),
        ("($n + 1) / $n / 2", "math.div(math.div($n + 1, $n), 2)"),
        ("1 + ($n / 2) -($n / 2)", "1 + math.div($n, 2) - (math.div($n, 2))"),
        ("1-$n/2", "1- math.div($n, 2)"),
        ("percentage(1/3)", "math.percentage(math.div(1, 3))"),
        ("round($n * 1px / 3)", "math.round(math.div($n * 1px, 3))"),
        ("min(1px + 1, 3px) abs(-1%)", "math.min(1px + 1, 3px) math.abs(-1%)"),
        ("map_get($key: a, $map: (a: 1))", "map.get($key: a, $map: (a: 1))"),
        ("if($n, floor($n/3), null)", "if(sass($n): math.floor(math.div($n, 3)))"),
        ("if($n, 1/2, 3)", "if(sass($n): math.div(1, 2); else: 3)"),
        ("if($if-false: 2, $condition: $n, $if-true: 1)", "if(sass($n): 1; else: 2)"),
        (
            "if(\n  $n, // x\n  1 /* y */,\n  2\n)",
            "if(\n  sass($n): // x\n  1; /* y */\n  else: 2\n)",
        ),
        ("darken($c, 10%)", "color.adjust($c, $lightness: -10%)"),
        ("darken($amount: 10, $color: $c)", "color.adjust($c, $lightness: -10%)"),
        ("darken($c, $n)", "color.adjust($c, $lightness: 0% - $n)"),
        ("darken($c, $n * 1%)", "color.adjust($c, $lightness: -($n * 1%))"),
        ("darken($c, 90%)", lightness("- 90%")),
        (
            "lighten(rgb(9,9,0), 99%)",
            "color.to-gamut(color.adjust(rgb(9,9,0), $lightness: 99%), $space: hsl, $method: clip)",
        ),
        ("fade-out($c, .5)", "color.adjust($c, $alpha: -.5)"),
        ("adjust-hue($c, 10%)", "color.adjust($c, $hue: 10deg)"),
        ("red(mix($c, red))", 'math.round(color.channel(color.mix($c, red), "red", $space: rgb))'),
        ("opacity($c) invert($c)", 'color.channel($c, "alpha") color.invert($c)'),
        ("saturate($c, 1%)", "color.adjust($c, $saturation: 1%)"),
        ("hsl(0, 50, $n + 1) hsl(0 5 5%)", "hsl(0, 50%, 0% + ($n + 1)) hsl(0 5% 5%)"),
        ("nth(a b, 1px)", "list.nth(a b, 1)"),
        ("feature-exists(at-error)", "true"),
        ('call("rgb", 1, 2, 3)', 'meta.call(meta.get-function("rgb"), 1, 2, 3)'),
        ("rgb((1, 2)..., 3)", "rgb(3, (1, 2)...)"),
        ("$n -$n", "$n - $n"),
    ],
)
def test_an_expression_that_ran(fixed, old, new):
    text, report = fixed(f"$n: 4; $c: #369;\na {{ b: {old} }}")
    assert body(text) == f"$n: 4; $c: #369;\na {{ b: {new} }}"
    assert report.endswith("and left 0.\n")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("@if 1 {} @elseif 2 {}", "@if 1 {} @else if 2 {}"),
        ("$a: 1 !default !default;", "$a: 1 !default;"),
        ("[a]b { c: d }", "[a] b { c: d }"),
        ("// A\na { $x: 1 !global }", "$x: null !default;\n// A\na { $x: 1 !global }"),
        ('@use "sass:color";\na { b: color.invert(1) }', "a { b: invert(1) }"),
    ],
)
def test_a_statement(fixed, old, new):
    assert body(fixed(old)[0]) == new


def test_css_of_the_same_name_or_form_stays(fixed):
    values = (
        "12px/1.5 a/b $s/$s calc($n / 2) min($n / 2, 1px) round($n) invert(1) saturate(5%) "
        "grayscale($n) opacity(var(--a)) alpha(opacity=5) rgb(0 0 0 / 50%) f(1/2)"
    )
    unrun = re.sub(r"\$s/\$s|round\(\$n\)|grayscale\(\$n\)", "", values)
    text = f"$n: 4; $s: a; a {{ b: {values} }} @mixin m {{ b: {unrun} }}"
    assert fixed(text) == (text, "Fixed 0 places in 0 files, and left 0.\n")


def test_a_place_must_suit_all_its_runs(fixed):
    text, report = fixed(
        "@function f($c) { @return darken($c, 30%) }\n$unused: f(white) f(#111);\n"
        "@each $x in 1, a { a { b: $x / 2 } }\n@each $x in red, 1 { a { b: invert($x) } }"
    )
    assert lightness("- 30%") in text
    assert re.findall(r"a\.scss:(\d): left ([\w-]+)", report) == [
        ("6", "slash-div"),
        ("7", "global-builtin"),
    ]


def test_units_that_differ_from_run_to_run(fixed):
    text, report = fixed("@each $n in 1, 1% { a { b: mix(red, blue, $n); c: nth(a b, $n) } }")
    assert "color.mix(red, blue, 0% + $n); c: list.nth(a b, $n)" in text
    assert "left function-units" in report


def test_code_that_never_ran_is_right_for_any_value(fixed):
    calls = (
        "darken($c, $n) lighten(rgba($c, 1), $n) desaturate($c, $n) green($c) $n/3 fade-in($c, 1)"
    )
    old = f"@mixin m($c, $n) {{ a {{ b: {calls} if($n > 9, 1/2, nth($c, 1)) }} }}\n"
    new, report = fixed(old)
    assert report.endswith("and left 0.\n")
    use = "@each $c in #123, white, hsl(9, 9%, 9%), rgba(1.5, 2.5, 3, .5) { @each $n in 0, 5%, 90 {"
    use += "@include m($c, $n) } }"
    warnings = []
    after = pysass_core.compile_string(new + use, on_warning=warnings.append).css
    assert (after, warnings) == (pysass_core.compile_string(old + use, quiet=True).css, [])
    pysass_core.compile_string(new + use, language="2")


@pytest.mark.parametrize(
    ("declaration", "reason"),
    [
        ("b: round($a)", "depends on the values"),
        ("b: abs($a)", "depends on the values"),
        ("b: invert($a)", "depends on the values"),
        ("grid-row: $a / $a", "depends on the values"),
        ("b: rgb(0 0 0 / $a)", "depends on the values"),
        ("b: darken($a...)", "passed with ..."),
        ("b: calc(if($a, 1, 2) * 1px)", "cannot stand in a calculation"),
    ],
)
def test_what_is_left_is_listed(fixed, declaration, reason):
    text = f"@mixin m($a) {{\n  {declaration};\n}}"
    new, report = fixed(text)
    assert new == text
    assert re.fullmatch(rf"a\.scss:2: left .*{reason}.*\nFixed 0 .* left 1\.\n", report)


def test_the_answer_for_a_sample_is_not_taken_for_the_real_one(fixed):
    new, report = fixed("@mixin m($a) { b: feature-exists($a) meta.call($a) }")
    assert body(new) == "@mixin m($a) { b: meta.feature-exists($a) meta.call($a) }"
    assert "left feature-exists" in report


def test_a_function_that_hides_a_built_in_one(fixed, write):
    write({"_own.scss": "@function darken($a, $b) { @return $a }"})
    text = '@import "own"; a { b: darken(red, 1%) } @mixin m { b: darken(red, 1%) }'
    assert fixed(text)[0] == text
    text = '@use "sass:math" as *; @mixin m { b: floor(1.5) }'
    assert fixed(text)[0] == text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", '@use "sass:math";\n\n'),
        ('@charset "utf-8";\n', '@charset "utf-8";\n@use "sass:math";\n\n'),
        ("/*! MIT */\n", '/*! MIT */\n@use "sass:math";\n\n'),
        ("// MIT\n\n/// About a\n", '// MIT\n\n@use "sass:math";\n\n/// About a\n'),
        ('@use "sass:map"; // x\n\n', '@use "sass:map"; // x\n@use "sass:math";\n\n'),
        ('@use "sass:math";\n', '@use "sass:math";\n'),
        ('/* a */\n\n$v: 1;\n@use "x";\n', '/* a */\n\n@use "sass:math";\n\n$v: 1;\n@use "x";\n'),
    ],
)
def test_where_the_use_rule_goes(fixed, write, old, new):
    write({"_x.scss": "x { y: z }"})
    assert fixed(old + FLOOR)[0] == new + "a { b: math.floor(1.5) }\n"


def test_namespaces(fixed, write, read):
    assert "m.floor(" in fixed('@use "sass:math" as m;\n' + FLOOR)[0]
    assert "math.div(" in fixed('@use "sass:math" as *;\na { b: (1 / 2) }')[0]
    assert "left 0" in fixed('$a: floor(1.5);\n@use "sass:math";')[1]
    write({"_math.scss": ""})
    assert fixed('@use "math";\n' + FLOOR)[0].startswith('@use "sass:math" as sass-math;\n@use "m')
    # With no rule of its own, an imported file has the namespaces of the one that imports it.
    write({"_b.scss": "@mixin m { b: map.get($a, 1) floor($a) }"})
    write({"_c.scss": "@mixin m { b: own.$a floor($a) }"})
    report = fixed('@use "sass:map"; @use "math" as own; @import "b", "c";')[1]
    assert read("_b.scss").startswith('@use "sass:map";\n@use "sass:math";\n')
    assert report.startswith("_c.scss:1: left global-builtin: With a @use rule")


def test_the_indented_syntax(fixed):
    head = "/* MIT\n\n   more\n"
    old = "=m($a)\n  b: if($a, $a/2, 0)\na\n  $g: 1 !global\n  +m(floor(4))\n"
    new = "=m($a)\n  b: if(sass($a): math.div($a, 2); else: 0)\n$g: null !default\n"
    new += "a\n  $g: 1 !global\n  +m(math.floor(4))\n"
    assert fixed(head + old, "a.sass")[0] == head + '@use "sass:math"\n\n' + new


@pytest.mark.parametrize(
    ("mark", "head", "encoding"),
    [
        (codecs.BOM_UTF8, "/* é😀 */", "utf-8"),
        (codecs.BOM_UTF16_LE, "/* é😀 */", "utf-16-le"),
        (codecs.BOM_UTF32_BE, "/* é */", "utf-32-be"),
        (b"", '@charset "windows-1252"; /* é */', "cp1252"),
        (b"", '@charset "iso-2022-jp"; /* 表示 */', "iso-2022-jp"),
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encoding_and_line_ends_stay(write, folder, fix, mark, head, encoding, end):
    def saved(text):
        return mark + (text + head.partition("; ")[2] + "\n").replace("\n", end).encode(encoding)

    first = head.partition(" /*")[0]
    write({"a.scss": saved(f"{first}\n{FLOOR}")})
    fix("a.scss")
    assert (folder / "a.scss").read_bytes() == saved(f"{first}\n{FIXED_FLOOR}")


def test_mixed_line_ends_and_a_second_spelling_stay(write, folder, fix):
    head, tail = b'@charset "shift_jis";\r\n', b"// \x87\x90 \x95\x5c\n\r"
    write({"a.scss": head + FLOOR.encode() + tail})
    fix("a.scss")
    new = b'@use "sass:math";\r\n\r\na { b: math.floor(1.5) }\n'
    assert (folder / "a.scss").read_bytes() == head + new + tail


def test_chance_does_not_spoil_the_proof(write, read, fix):
    write({"a.scss": "a { b: random() unique-id() random(1000px) }"})
    assert fix("a.scss").endswith("left 0.\n")
    assert body(read("a.scss")) == "a { b: math.random() string.unique-id() math.random(1000) }"


def test_a_python_function_that_is_not_steady(write, read, fix):
    text = "a { b: floor(next()) }"
    code = "import time\nF = {'next()': lambda: time.perf_counter_ns()}"
    table = '[tool.pysass]\nfunctions = "f.py:F"\n[tool.pysass.targets]\n"a.scss" = "a.css"'
    write({"a.scss": text, "f.py": code, "pyproject.toml": table})
    assert "differs from run to run" in fix(status=65)
    assert read("a.scss") == text


def test_one_bad_edit_among_many_takes_few_compilations(write, fix, monkeypatch):
    from pysass_core.project.fixing import baseline

    calls, real = [], baseline.compile_with_loader
    monkeypatch.setattr(baseline, "compile_with_loader", lambda *a: calls.append(1) or real(*a))
    write({"a.scss": FLOOR * 100 + "@each $x in 1, a { a { b: $x / 2 } }\n" + FLOOR * 155})
    assert fix("a.scss").endswith("Fixed 255 places in 1 file, and left 1.\n")
    assert len(calls) <= 20


def test_every_entry_has_a_say(write, read, fix):
    shared = "a { b: $x / 2 }"
    write({"_p.scss": shared, "a.scss": '$x: 1; @import "p";', "b.scss": '$x: b; @import "p";'})
    assert "_p.scss:1: left slash-div" in fix("a.scss", "b.scss")
    assert read("_p.scss") == shared


def test_dependencies_are_never_touched(write, read, folder, fix):
    foreign = ["s/lib/_a.scss", "s/lib/_b.scss", "s/lib/_idle.scss", "node_modules/p/_c.scss"]
    foreign += ["node_modules/p/_d.scss", "v/site-packages/q/_e.scss", "s/_both.scss"]
    write(dict.fromkeys([*foreign, "s/_own.scss", "s/_idle.scss", "_outside.scss"], FLOOR))
    loads = '"a", "lib/b", "../node_modules/p/c", "../v/site-packages/q/e", "both", "own"'
    write({"s/main.scss": f"@import {loads};", "s/x/other.scss": '@import "both";'})
    os.link(folder / "node_modules/p/_d.scss", folder / "s/_hard.scss")
    if os.name != "nt":
        (folder / "s/_link.scss").symlink_to(folder / "node_modules/p/_d.scss")
    fix("-Is/lib", "-Is", "s")
    assert {read(name) for name in [*foreign, "_outside.scss"]} == {FLOOR}
    assert read("s/_own.scss") == read("s/_idle.scss") == FIXED_FLOOR


def test_the_tables_entries_whatever_it_silences(write, read, pysass, folder):
    table = '[tool.pysass]\nquiet = true\nfatal-deprecations = ["global-builtin"]\n'
    table += 'exclude = ["s/old"]\n[tool.pysass.targets]\ns = "out"'
    write({"pyproject.toml": table, "s/a.scss": FLOOR, "s/old/_b.scss": FLOOR, "s/_c.scss": "a {"})
    assert "s/_c.scss: left whole: It has an error, at line 1" in pysass("--fix").stdout
    assert (read("s/a.scss"), read("s/old/_b.scss")) == (FIXED_FLOOR, FLOOR)
    assert not (folder / "out").exists()


def test_a_named_folder_is_proven_without_the_table_and_the_command_says_so(write, pysass):
    write({"pyproject.toml": "[tool.pysass]\nvariables = { a = 1 }", "s/a.scss": FLOOR})
    assert "leaves out variables from pyproject.toml" in pysass("--diff", "s").stderr


def test_diff_writes_nothing_and_names_todays_lines(write, read, pysass):
    text = FLOOR + "@mixin m($a) { b: round($a) }"
    write({"a.scss": text})
    shown = pysass("--diff", "a.scss").stdout
    assert shown.startswith(
        '--- a.scss\n+++ a.scss\n@@ -1,2 +1,4 @@\n-a { b: floor(1.5) }\n+@use "'
    )
    assert "\n\\ No newline at end of file\na.scss:2: left global-builtin" in shown
    assert shown.endswith("Would fix 1 place in 1 file, and leave 1.\n")
    assert read("a.scss") == text


def test_all_files_or_none(write, read, fix, monkeypatch):
    write({"a.scss": FLOOR, "b.scss": FLOOR, "bad.scss": "a { b: $c }"})
    assert "bad.scss" in fix("a.scss", "bad.scss", status=65)
    assert "absent.scss" in fix("a.scss", "absent.scss", status=66)
    replace = os.replace

    def fail_for_b(draft, path):
        if path.endswith("b.scss"):
            raise OSError(28, "No space left on device")
        replace(draft, path)

    monkeypatch.setattr(os, "replace", fail_for_b)
    assert "Can't write b.scss: No space" in fix("a.scss", "b.scss", status=66)
    assert read("a.scss") == read("b.scss") == FLOOR


def test_a_disk_that_stays_full_changes_no_file(write, read, folder, fix, monkeypatch):
    write({"a.scss": FLOOR, "b.scss": FLOOR})
    room, real = [len(FIXED_FLOOR)], os.write

    def write_while_there_is_room(descriptor, data):
        room[0] -= len(data)
        if room[0] < 0:
            raise OSError(28, "No space left on device")
        return real(descriptor, data)

    monkeypatch.setattr(os, "write", write_while_there_is_room)
    assert "No space left on device. Nothing was changed." in fix("a.scss", "b.scss", status=66)
    assert read("a.scss") == read("b.scss") == FLOOR
    assert sorted(os.listdir(folder)) == ["a.scss", "b.scss"]


def test_what_an_importer_serves_is_never_touched(write, read, fix):
    code = """
        from pathlib import Path
        from pysass_core import Importer

        class Theme(Importer):
            def resolve(self, url):
                return Path("s/theme", url[6:]) if url.startswith("theme:") else None

        IMPORTERS = [Theme()]
    """
    table = '[tool.pysass]\nimporters = "i.py:IMPORTERS"\n[tool.pysass.targets]\ns = "out"'
    served = ["s/theme/_asked.scss", "s/theme/_idle.scss", "s/_beside.scss"]
    write({"i.py": textwrap.dedent(code), "pyproject.toml": table})
    write({"s/a.scss": '@import "theme:asked", "theme:../beside";'})
    write(dict.fromkeys([*served, "s/own/_idle.scss"], FLOOR))
    fix()
    assert {read(name) for name in served} == {FLOOR}
    assert read("s/own/_idle.scss") == FIXED_FLOOR


@pytest.mark.parametrize("words", ["--fix --watch a.scss", "--diff --stdin", "--fix -"])
def test_flags_that_do_not_go_with_it(pysass, words):
    assert "cannot be used" in pysass(*words.split(), status=64).stderr


def test_free_interpolation_when_it_is_on(fixed):
    text = "$n: 1; a { b: #{$n} + b; c: $n#{px}; d: length(a #{$n}) }"
    assert "unquote" not in fixed(text)[0]
    new, report = fixed(text, future=["free-interpolation"])
    assert 'b: string.unquote("#{$n}") + b; c: $n string.unquote("#{px}")' in new
    assert 'list.length(a string.unquote("#{$n}"))' in new
    assert report.endswith("left 0.\n")


def test_at_the_level_2(fixed):
    text = '@use "sass:list";\na { b: list.slash(1, 2 3) floor(1.5) darken(red, 1%); c: 1 / 2 }'
    new, report = fixed(text, language="2")
    assert body(new) == "a { b: (1 / (2 3)) math.floor(1.5) darken(red, 1%); c: 1 / 2 }"
    assert "left removed-function" in report


def test_at_the_level_libsass(fixed):
    new, report = fixed(
        "$c: #123; $n: 4; @mixin m { z: 1 }\n.a.b { @include m\n}\n.c { @extend .a.b; }\n"
        "@media screen and(color) { a { b: $c + #111; c: #{$n} + floor(1.5); d: $n / #{2};\n"
        "e: nth(a b, 1.5); f: unquote($n); g: red(lighten($c, 3%)); @if $n = 4 { h: i } } }",
        language="libsass",
    )
    assert report.endswith("left 0.\n")
    warnings = []
    pysass_core.compile_string(new, on_warning=warnings.append)
    assert warnings == []


def test_the_longest_expression(write, pysass):
    write({"a.scss": "$a: 1; a { b: $a" + " / $a" * 400 + "; c: $a" + " + $a" * 1900 + " }"})
    assert pysass("--fix", "a.scss").stdout == "Fixed 400 places in 1 file, and left 0.\n"
