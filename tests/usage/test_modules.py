"""`--fix --modules`."""

import os
import re
import shlex
from pathlib import Path

import pytest
from import_programs import import_program
from manual import text_of

from pysass_core import SassError, compile_file
from pysass_core.cli.console import Console
from pysass_core.cli.fix import fix as run_fix
from pysass_core.cli.flags import CommandLine
from pysass_core.project.converting import rendering

KIT = {
    "node_modules/kit/kit.scss": '@import "variables", "mixins", "buttons";\n',
    "node_modules/kit/_variables.scss": "$primary: blue !default;\n$gap: 1px !default;\n",
    "node_modules/kit/_mixins.scss": "@mixin pad { padding: $gap }\n",
    "node_modules/kit/_buttons.scss": ".btn { color: $primary; @include pad }\n",
}
APPLICATION = {
    **KIT,
    "_variables.scss": "$primary: red;\n$mine: 2px;\n",
    "_card.scss": ".card { @include pad; margin: $mine $gap }\n.go { @extend .btn }\n",
}
WITH_FUNCTIONS = {
    "node_modules/kit/kit.scss": '@import "functions", "variables", "rules";\n',
    "node_modules/kit/_functions.scss": "@function double($n) { @return 2 * $n }\n"
    "@function tint() { @return $primary }\n",
    "node_modules/kit/_variables.scss": "$primary: blue !default;\n$gap: double(1px) !default;\n",
    "node_modules/kit/_rules.scss": ".btn { color: tint(); border-color: $primary }\n",
    "_variables.scss": "$primary: red;\n",
}


def imports(*urls):
    return "".join(f'@import "{url}";\n' for url in urls)


def uses(*urls):
    return "".join(f'@use "{url}";\n' for url in urls)


def in_order(*texts):
    """The partials a, b, c and so on, and an entry that imports them."""
    partials = dict(zip("abcdef", texts, strict=False))
    return {"main.scss": imports(*partials)} | {f"_{n}.scss": t + "\n" for n, t in partials.items()}


def on_disk():
    return {path.as_posix(): path.read_bytes().decode() for path in Path().rglob("*.s[ac]ss")}


def css_of(entries):
    return [compile_file(each, quiet=True, load_paths=["node_modules"]).css for each in entries]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Relative, so that `write` follows a test from folder to folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SASS_PATH", raising=False)
    return Path()


@pytest.fixture
def run(folder, capsys):
    def run(*words, status=0):
        arguments = CommandLine(["--modules", "--load-path=node_modules", *words])
        assert run_fix(arguments, Console(arguments)) == status
        return "".join(capsys.readouterr())

    return run


@pytest.fixture
def convert(write, run):
    """Gives the files that changed and the report, once it has checked what `--fix` promises."""

    def convert(files, left=0):
        write(files)
        entries = [name for name in files if "/" not in name and name[0] != "_"]
        css = css_of(entries)
        report, after = run("--fix", *entries), on_disk()
        assert css_of(entries) == css
        assert files.keys() <= after.keys()
        assert " 0 other deprecations in 0 files" in run("--fix", *entries)
        assert on_disk() == after
        assert left is None or report.count(": left import: ") == left, report
        changed = {name: text for name, text in after.items() if files.get(name) != text}
        assert not any("node_modules" in name for name in changed)
        return changed, report

    return convert


# What a careful person would write


def test_each_file_uses_what_it_needs(convert):
    changed, report = convert(
        in_order("$v: 1;", "@function f() { @return $v }", "a { b: f() -$v }", "c { d: e }")
    )
    assert changed == {
        "main.scss": uses(*"abcd"),
        "_b.scss": '@use "a";\n\n@function f() { @return a.$v }\n',
        "_c.scss": '@use "a";\n@use "b";\n\na { b: b.f() - a.$v }\n',
    }
    assert "as a library's users do" in report


def test_an_index_forwards(convert):
    changed, _ = convert(
        {
            "main.scss": imports("lib", "page"),
            "lib/_index.scss": '@import "a", "b";\n',
            "lib/_a.scss": "$a: 1;\n",
            "lib/_b.scss": "@mixin b { c: d }\n",
            "_page.scss": "a { @include b; e: $a }\n",
        }
    )
    assert changed["lib/_index.scss"] == '@forward "a";\n@forward "b";\n'
    assert changed["_page.scss"] == '@use "lib";\n\na { @include lib.b; e: lib.$a }\n'


def test_variables_before_an_import_become_its_configuration(convert):
    changed, _ = convert(
        {
            "main.scss": '$c: red;\n// Two fonts\n$f: a, b; // or more\n@import "a";\n',
            "_a.scss": "$f: c !default;\n$c: blue !default;\na { b: $c $f }\n",
        }
    )
    assert changed == {
        "main.scss": '@use "a" with (\n  $c: red,\n  // Two fonts\n  $f: (a, b), // or more\n);\n'
    }


def test_a_nested_import_becomes_load_css_or_a_mixin(convert):
    changed, report = convert(
        {
            "main.scss": '.x {\n  @import "a";\n  @import "b";\n}\n',
            "_a.scss": "g { h: i }\n",
            "_b.scss": "&-g { h: i }\n",
        }
    )
    includes = '.x {\n  @include meta.load-css("a");\n  @include b.styles;\n}\n'
    assert changed == {
        "main.scss": uses("sass:meta", "b") + "\n" + includes,
        "_b.scss": "@mixin styles {\n  &-g { h: i }\n}\n",
    }
    assert "_b.scss: its CSS is now the mixin styles, since it is imported inside a rule." in report


def test_the_new_mixin_does_not_indent_the_inside_of_a_string(convert):
    files = {"main.scss": '.x { @import "a"; }\n', "_a.scss": '&-a { b: "c\\\nd" }\n'}
    assert convert(files)[0]["_a.scss"] == '@mixin styles {\n  &-a { b: "c\\\nd" }\n}\n'


def test_the_new_mixin_takes_no_name_that_is_looked_for(convert):
    text = "&-a { b: c }\n@if mixin-exists(styles) { d { e: f } }\n"
    changed, _ = convert({"main.scss": '.x { @import "a"; }\n', "_a.scss": text})
    assert "@include a.all-styles;" in changed["main.scss"]


def test_a_number_that_orders_the_files_is_no_part_of_a_namespace(convert):
    changed, _ = convert({"main.scss": '@import "01-base";\na { b: $v }', "_01-base.scss": "$v: 1"})
    assert changed == {"main.scss": '@use "01-base" as base;\na { b: base.$v }'}


def test_an_index_is_named_after_its_folder_unless_its_user_is_there_too(convert):
    files = {"main.scss": imports("all", "lib/all"), "_all.scss": "a { b: c }", "lib/_all.scss": ""}
    assert convert(files)[0] == {"main.scss": '@use "all";\n@use "lib/all" as lib;\n'}


def test_a_private_name_is_renamed_only_if_another_file_uses_it(convert):
    changed, report = convert(
        in_order("$_p: 1;\n$_q: 2;\n@function -f() { @return $_q }", "a { b: $_p, -f() }")
    )
    assert changed["_a.scss"] == "$p: 1;\n$_q: 2;\n@function f() { @return $_q }\n"
    assert changed["_b.scss"].endswith("a { b: a.$p, a.f() }\n")
    assert "its variable $_p is used elsewhere, and so is now called $p." in report


def test_local_names_get_no_namespace(convert):
    text = "@mixin m($v: {0}$v) {{ b: $v {0}$w }}\na {{ $w: 3; c: $w; @include m }}\n"
    changed, _ = convert(in_order("$v: 1;\n$w: 2;", text.format("").rstrip()))
    assert changed["_b.scss"] == '@use "a";\n\n' + text.format("a.")


def test_code_that_never_ran(convert):
    changed, _ = convert(
        in_order("$p: 1;", "@mixin never { b: $p }\n@if false { a { b: $p $unknown } }")
    )
    assert changed["_b.scss"].endswith("{ b: a.$p }\n@if false { a { b: a.$p $unknown } }\n")


def test_a_name_with_two_meanings_in_code_that_never_ran_is_reported(convert):
    changed, report = convert(in_order("@mixin never { b: $p }", "$p: 1;", "$p: 2;"))
    assert "_a.scss" not in changed
    assert "_a.scss: code that never ran uses the variable $p, which several files" in report


def test_a_partial_that_no_entry_loads(write, read, run):
    write({**in_order("$p: 1;"), "_idle.scss": "a { b: $p }\n", "_lost.scss": imports("a")})
    assert "_lost.scss:1: left import: No entry loads this file." in run("--fix", ".")
    assert read("_idle.scss") == '@use "a";\n\na { b: a.$p }\n'


def test_an_entry_that_was_not_named_is_reported(write, run):
    write({**in_order("$p: 1;", "a { b: $p }"), "print.scss": imports("a", "b")})
    assert "print.scss imports converted files, and was not named" in run("--fix", "main.scss")


# Applications over a framework


def test_a_framework_that_is_loaded_whole(convert):
    changed, _ = convert({**APPLICATION, "main.scss": imports("variables", "kit/kit", "card")})
    assert changed == {
        "main.scss": '@use "variables";\n@use "kit/kit" with ($primary: variables.$primary);\n'
        '@use "card";\n',
        "_card.scss": '@use "variables";\n@use "kit/kit";\n\n'
        ".card { @include kit.pad; margin: variables.$mine kit.$gap }\n.go { @extend .btn }\n",
    }


def test_the_pieces_of_a_framework_are_gathered_in_one_file(convert):
    pieces = imports("kit/variables", "kit/mixins", "kit/buttons")
    main = imports("variables") + pieces + imports("card")
    changed, report = convert({**APPLICATION, "main.scss": main}, left=3)
    assert changed["_kit.scss"].endswith(pieces)
    assert '@use "kit" with ($primary: variables.$primary);' in changed["main.scss"]
    assert "@include kit.pad" in changed["_card.scss"]
    assert "_kit.scss: is new, and has the imports that stay from main.scss." in report


def test_a_framework_that_is_configured_and_imported_inside_a_rule(convert):
    changed, _ = convert({**KIT, "main.scss": '$primary: red;\n.x { @import "kit/kit"; }\n'})
    assert 'meta.load-css("kit/kit", $with: ("primary": $primary));' in changed["main.scss"]


def test_a_framework_inside_a_rule_that_comes_before_an_import(convert):
    main = '$primary: red;\n.x { @import "kit/kit"; }\n@import "a";\n'
    changed, _ = convert({**KIT, "main.scss": main, "_a.scss": "a { b: $primary }\n"})
    assert '$with: ("primary": variables.$primary)' in changed["_main-base.scss"]


def test_an_override_that_a_function_of_the_framework_reads(convert):
    changed, _ = convert({**WITH_FUNCTIONS, "main.scss": imports("variables", "kit/kit")})
    assert '@use "kit/kit" with ($primary: variables.$primary);' in changed["main.scss"]


def test_the_functions_of_a_framework_ahead_of_the_whole(convert):
    main = imports("kit/functions", "variables", "kit/kit")
    variables = "$gap: double(2px);\n"
    changed, _ = convert({**WITH_FUNCTIONS, "main.scss": main, "_variables.scss": variables})
    assert changed["_variables.scss"] == '@use "kit/functions";\n\n$gap: functions.double(2px);\n'


def test_definitions_move_out_from_among_the_pieces(convert):
    main = imports("kit/functions", "variables", "kit/variables", "tools", "kit/rules")
    files = {**WITH_FUNCTIONS, "main.scss": main, "_tools.scss": "@mixin gap { gap: $gap }\n"}
    changed, report = convert(files, left=3)
    assert changed["main.scss"] == (
        '@use "variables";\n@use "kit" with ($primary: variables.$primary);\n@use "tools";\n'
    )
    assert "main.scss: now loads _tools.scss after node_modules/kit/_rules.scss." in report


def test_a_definition_that_overrides_a_piece_stays_in_its_place(convert):
    main = imports("kit/functions", "kit/variables", "late", "kit/rules")
    changed, _ = convert({**WITH_FUNCTIONS, "main.scss": main, "_late.scss": "$primary: red;"}, 4)
    assert changed == {}


def test_the_name_of_a_framework_never_stands_for_an_own_file(convert):
    main = imports("settings/kit", "kit/kit", "a")
    files = {"main.scss": main, "settings/_kit.scss": "$mine: 1;", "_a.scss": "a { b: $mine }"}
    changed, _ = convert(KIT | files)
    assert changed["_a.scss"].endswith("a { b: settings-kit.$mine }")


def test_the_files_of_a_vendored_framework_do_not_fill_the_report(write, run):
    names = [f"vendor/_{number}.scss" for number in range(9)]
    write({**dict.fromkeys(names, ""), "main.scss": imports(*names)})
    report = run("--fix", "--load-path=vendor", "main.scss")
    assert report.count("left whole") == 5
    assert "5 more files: left whole" in report


# The hard cases


@pytest.mark.parametrize("flag", ["", " !optional"])
def test_extending_a_sibling(convert, flag):
    changed, _ = convert(in_order(".a { x: y }", f".b {{ @extend .a{flag} }}"))
    assert changed["_b.scss"] == f'@use "a";\n\n.b {{ @extend .a{flag} }}\n'


def test_an_extension_that_reaches_a_later_file(convert):
    changed, report = convert(in_order(".a { x: y }", ".b { @extend .a }", "p .a { z: w }"))
    assert changed["main.scss"].endswith(".b { @extend .a !optional; }\n")
    assert "main.scss: repeats the @extend of .a from _b.scss." in report


def test_a_function_that_reads_a_later_global(convert):
    changed, report = convert(in_order("@function f() { @return $u }", "$u: 1;\n$d: f();"))
    assert changed["_b.scss"] == "$u: 1;\n\n@function f() { @return $u }\n\n$d: f();\n"
    assert "_b.scss: now has f from _a.scss" in report


def test_a_variable_of_the_entry_that_a_partial_reads(convert):
    changed, report = convert({"main.scss": '$c: red;\n@import "a";\n', "_a.scss": "a { b: $c }\n"})
    assert changed == {
        "main.scss": uses("variables", "a"),
        "_variables.scss": "$c: red;\n",
        "_a.scss": '@use "variables";\n\na { b: variables.$c }\n',
    }
    assert "_variables.scss: is new" in report


def test_a_map_that_is_merged_between_two_imports(convert):
    changed, _ = convert(
        {
            "main.scss": '@import "a";\n$m: map-merge($m, (b: 2));\n@import "b";\n',
            "_a.scss": "$m: (a: 1);\n",
            "_b.scss": "@each $k, $v in $m { .#{$k} { x: $v } }\n",
        }
    )
    assert changed["_variables.scss"].endswith("$m: map.merge(a.$m, (b: 2));\n")
    assert "in variables.$m" in changed["_b.scss"]


def test_global_on_a_variable_of_another_file(convert):
    changed, _ = convert(
        in_order("$n: 0;", "@mixin up { $n: $n + 1 !global; }\n@include up;", "a { b: $n }")
    )
    assert "@mixin up { a.$n: a.$n + 1; }" in changed["_b.scss"]


def test_a_mixin_that_a_later_file_redefines(convert):
    changed, _ = convert(
        in_order("@mixin m { a: 1 }", "a { @include m }", "@mixin m { a: 2 }", "b { @include m }")
    )
    assert "@include a.m" in changed["_b.scss"]
    assert "@include c.m" in changed["_d.scss"]


def test_a_hook_that_a_later_file_fills(convert):
    hook = "@mixin hook {}\n@mixin n { @include hook }"
    changed, _ = convert(in_order(hook, "@mixin hook { a: 2 }", "b { @include n }"))
    assert "@include b.hook" in changed["_a.scss"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("mixin-exists(m)", 'meta.mixin-exists(m, $module: "a")'),
        ("mixin-exists(none)", "meta.mixin-exists(none)"),
        ("function-exists(f)", 'meta.function-exists(f, $module: "a")'),
        ("variable-exists(v)", 'meta.global-variable-exists(v, $module: "a")'),
        ("global-variable-exists(v)", 'meta.global-variable-exists(v, $module: "a")'),
        ("call(get-function(f))", 'meta.call(meta.get-function(f, $module: "a"))'),
    ],
)
def test_a_name_that_is_looked_up(convert, old, new):
    definitions = "$v: 1;\n@mixin m {}\n@function f() { @return 1 }"
    changed, _ = convert(in_order(definitions, f"a {{ b: {old} }}"))
    assert changed["_b.scss"].endswith(f"a {{ b: {new} }}\n")


def test_a_computed_name_is_the_only_reason_for_a_star(convert):
    call = 'a { b: call(get-function("f" + $n)) }'
    changed, _ = convert(in_order("$n: 1;", "@function f1() { @return 1 }", call))
    assert '@use "a";\n@use "b" as *;\n' in changed["_c.scss"]


def test_css_before_an_import(convert):
    changed, _ = convert({"main.scss": 'a { b: c }\n@import "a";\n', "_a.scss": "d { e: f }\n"})
    assert changed == {"main.scss": uses("main-base", "a"), "_main-base.scss": "a { b: c }\n"}


def test_a_file_that_is_imported_twice(convert):
    changed, _ = convert({"main.scss": imports("a", "a"), "_a.scss": "a { b: c }\n"})
    assert changed == {"main.scss": uses("sass:meta", "a") + '@include meta.load-css("a");\n'}


def test_a_file_that_is_imported_twice_with_different_settings(convert):
    main = '$c: 1;\n@import "a";\n$c: 2;\n@import "a";\n'
    changed, _ = convert({"main.scss": main, "_a.scss": "a { b: $c }\n"})
    assert changed["main.scss"].endswith("a.styles;\nvariables.$c: 2;\n@include a.styles;\n")


def test_definitions_that_are_imported_twice_are_used_once(convert):
    changed, _ = convert({"main.scss": imports("a", "a") + "a { b: $v }\n", "_a.scss": "$v: 1;\n"})
    assert changed == {"main.scss": '@use "a";\na { b: a.$v }\n'}


def test_a_partial_that_entries_share_with_different_settings(convert):
    entries = {f"e{n}.scss": f'$c: {n};\n@import "a";\n' for n in (1, 2)}
    changed, report = convert({**entries, "_a.scss": "a { b: $c }\n"})
    assert changed == {
        "e1.scss": '@use "a" with ($c: 1);\n',
        "e2.scss": '@use "a" with ($c: 2);\n',
        "_a.scss": "$c: null !default;\n\na { b: $c }\n",
    }
    assert "_a.scss: now declares $c, which each entry passes to it." in report


def test_settings_that_several_partials_read_get_a_file(convert):
    entries = {f"e{n}.scss": f"$c: {n};\n" + imports("a", "b") for n in (1, 2)}
    changed, _ = convert({**entries, "_a.scss": "a { b: $c }\n", "_b.scss": "b { c: $c }\n"})
    assert changed["_shared.scss"] == "$c: null !default;\n"
    assert changed["_b.scss"] == '@use "shared";\n\nb { c: shared.$c }\n'


# What stays


def test_one_tangle_does_not_block_the_rest(convert):
    changed, report = convert(
        in_order(
            "$v: 1;",
            "@mixin m { a: 1 }\n@mixin n { @include m }\na { @include n }",
            "@mixin m { a: 2 }\nb { @include n }",
            "c { d: $v }",
        ),
        left=2,
    )
    assert changed["main.scss"] == uses("a", "main-imports", "d")
    assert changed["_main-imports.scss"].split("\n")[2] == '@import "c";'
    assert (
        "_main-imports.scss:3: left import: _b.scss calls the mixin m of _b.scss at one time and "
        "that of _c.scss at another. Give the two different names"
    ) in report


def test_an_import_of_plain_css_stays(convert):
    changed, _ = convert(
        {"main.scss": '@import url(x.css);\n@import "a";\n', "_a.scss": "a {b: c}"}
    )
    assert changed == {"main.scss": '@use "a";\n\n@import url(x.css);\n'}


# What `--fix` promises


def test_a_css_import_in_a_file_that_is_imported_twice(convert):
    main = '@import "a";\n.x { y: z }\n@import "a";\n@import "b";\n'
    convert({"main.scss": main, "_a.scss": '@import url("u.css");\n', "_b.scss": "b { c: d }\n"})


def test_css_imports_are_not_gathered_in_a_file_that_is_imported_twice(convert):
    files = in_order("/* a */\na { b: c }", '/* b */\n@import url("u.css");\nb { c: d }')
    _, report = convert(files | {"main.scss": imports("a", "b", "a")}, left=None)
    assert "_a.scss opens the CSS and is imported more than once" in report


def test_layout_comments_and_quotes_stay(convert):
    main = "// Site\n\n// First\n@import 'a'; // why\n\n\n/* Loud */\n@import 'b';\n"
    text = "// About\n\n.b\t{\n\tc :  $v  ; // so\n}"
    changed, _ = convert({"main.scss": main, "_a.scss": "$v: 1;", "_b.scss": text})
    assert changed["main.scss"] == main.replace("@import", "@use")
    assert changed["_b.scss"] == "// About\n\n@use 'a';\n\n.b\t{\n\tc :  a.$v  ; // so\n}"


@pytest.mark.parametrize(
    "files",
    [
        in_order(
            "/* a */\n.a { b: c }", "/* b */\n@import /* keep */ url(//h/x); // keep\nb { c: d }"
        ),
        {"main.scss": '$a: // keep\n  1;\n$b /* keep */: 2;\n$c: 3 // keep\n;\n@import "a";\n'}
        | {"_a.scss": "$a: 0 !default; $b: 0 !default; $c: 0 !default; a { b: $a $b $c }"},
        {"main.scss": '@use "sass:math"; // keep\n$a: math.div(1, 2);\n@import "a";\n'}
        | {"_a.scss": "a { b: $a }"},
        in_order("$v: 1;", "/* keep #{$v} */"),
    ],
)
def test_a_statement_that_moves_loses_no_comment(convert, files):
    changed, _ = convert(files)
    assert "".join((files | changed).values()).count("keep") == str(files).count("keep")


def test_an_import_stays_if_an_edit_would_lose_a_comment(convert, monkeypatch):
    monkeypatch.setattr(rendering._FileRenderer, "_has_inner_comment", lambda *_: False)
    files = {"main.scss": '$v: /* keep */ 2;\n@import "a";\n', "_a.scss": "$v: 1 !default;"}
    changed, report = convert(files, left=1)
    assert not changed and "A comment in main.scss would be lost" in report


@pytest.mark.parametrize("rule", ["use", "forward"])
@pytest.mark.parametrize("main", ['.x { @import "a"; }', '@import "a"; .x { y: z } @import "a";'])
def test_a_file_whose_css_is_all_from_its_modules(convert, main, rule):
    convert({"main.scss": main, "_a.scss": f'@{rule} "b";', "_b.scss": ".b { c: d }"}, left=None)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("col-$x", "col- a.$x"),
        ("col$x", "col a.$x"),
        ("#{$x}-$x * 2", "#{a.$x}- a.$x * 2"),
        ("#{$x}$x", "#{a.$x} a.$x"),
        ("-$x", "-(a.$x)"),
        ("1-$x * 2", "1-(a.$x) * 2"),
    ],
)
def test_a_namespace_joins_no_text_before_it(convert, old, new):
    changed, _ = convert(in_order("$x: 1;", f"b {{ c: {old} }}"))
    assert f"c: {new} }}" in changed["_b.scss"]


def test_a_private_name_is_renamed_whatever_its_file_is_called(convert):
    main = '@import "①a";\na { b: $_x }'
    changed, _ = convert({"main.scss": main, "_①a.scss": "$_x: 1;\n$x: 2;\n"})
    assert changed["_①a.scss"] == "$module-x: 1;\n$x: 2;\n"


def test_an_import_that_never_ran_stays(convert):
    main = '@mixin no { @if false { @content } }\n@include no { @import "a"; }'
    assert "It never ran" in convert({"main.scss": main, "_a.scss": "a { b: c }"}, left=1)[1]


def test_line_ends_and_the_byte_order_mark_stay(convert):
    changed, _ = convert(
        {"main.scss": '$c: "é";\r\n@import "a";\r\n', "_a.scss": "\ufeffa {\r\n  b: $c }\r\n"}
    )
    assert changed == {
        "main.scss": '@use "variables";\r\n@use "a";\r\n',
        "_variables.scss": '$c: "é";\r\n',
        "_a.scss": '\ufeff@use "variables";\r\n\r\na {\r\n  b: variables.$c }\r\n',
    }


def test_the_indented_syntax(convert):
    changed, _ = convert(
        {
            "main.sass": "$c: red\n@import a, b\n",
            "_a.sass": "$c: blue !default\n=m\n  a: $c\n",
            "_b.sass": "b\n  +m\n",
        }
    )
    assert changed == {
        "main.sass": '@use "a" with ($c: red)\n@use "b"\n',
        "_b.sass": '@use "a"\n\nb\n  +a.m\n',
    }


def test_diff_shows_new_files_and_writes_nothing(write, pysass):
    files = {"main.scss": '$c: red;\n@import "a";\n', "_a.scss": "a { b: $c }\n"}
    write(files)
    done = pysass("--diff", "--modules", "main.scss")
    assert "--- /dev/null\n+++ _variables.scss\n@@ -0,0 +1 @@\n+$c: red;\n" in done.stdout
    assert (
        "Would convert 1 import and fix 0 other deprecations in 3 files"
        in done.stdout + done.stderr
    )
    assert on_disk() == files


@pytest.mark.parametrize("failing", ["main.scss", "_a.scss", "_variables.scss"])
def test_all_files_or_none(write, run, monkeypatch, failing):
    files = {"main.scss": '$c: red;\n@import "a";\n', "_a.scss": "a { b: $c }\n"}
    write(files)
    replace = os.replace

    def fail_for_one(draft, path):
        if os.path.basename(path) == failing:
            raise OSError(28, "No space left on device")
        replace(draft, path)

    monkeypatch.setattr(os, "replace", fail_for_one)
    assert "Nothing was changed." in run("--fix", "main.scss", status=66)
    assert on_disk() == files
    assert sorted(os.listdir()) == sorted(files)


def test_a_new_file_takes_no_name_that_is_in_use(convert):
    main = '$c: red;\n@import "a";\n'
    changed, _ = convert({"main.scss": main, "_a.scss": "a { b: $c }", "_variables.sass": "// x"})
    assert changed["_main-variables.scss"] == "$c: red;\n"


def test_an_ordinary_compilation_loads_none_of_this(write, pysass):
    write(in_order("$v: 1;", "a { b: $v }"))
    loaded = pysass("main.scss", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "pysass_core.cli" in loaded
    assert not re.search(r"project\.(converting|fixing)", loaded)


def test_without_the_flag_imports_stay(write, pysass):
    write(files := in_order("$v: 1;", "a { b: $v }"))
    pysass("--fix", "main.scss")
    assert "without --fix or --diff" in pysass("--modules", "main.scss", status=64).stderr
    assert on_disk() == files


@pytest.mark.parametrize(
    "first",
    [pytest.param(n, marks=[pytest.mark.slow] * (n >= 60)) for n in range(0, 300, 15)],
)
def test_generated_programs_keep_their_css(convert, write, tmp_path, monkeypatch, first):
    converted = left = 0
    for seed in range(first, first + 15):
        files, entries = import_program(seed)
        (tmp_path / str(seed)).mkdir()
        monkeypatch.chdir(tmp_path / str(seed))
        write(files)
        try:
            css_of(entries)
        except SassError:
            continue
        _, report = convert(files, left=None)
        converted += int(re.search(r"Converted (\d+) import", report)[1])
        left += report.count(": left import: ")
    assert converted > left


def test_the_guide(write, pysass):
    before, after, by_hand = (
        dict(re.findall(r'^```scss title="(.*?)"\n(.*?)^```', section, re.S | re.M))
        for section in re.split(r"## The project after|## Finish by hand", text_of("modules.md"))
    )
    command, report = re.search(r"\$ pysass (.*?)\n(.*?)```", text_of("modules.md"), re.S).groups()
    write(before)
    css = css_of(["scss/site.scss"])
    done = pysass(*shlex.split(command))
    assert (done.stdout + done.stderr).replace("\\", "/") == report
    assert on_disk() == before | after
    write(by_hand)
    assert pysass("scss/site.scss").stderr == ""
    assert css_of(["scss/site.scss"]) == css
