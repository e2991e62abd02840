"""`bundle`: inlined imports, and the files that a stylesheet's URLs need."""

import os
import re
from pathlib import Path

import pytest

import pysass_core as sass


class Bundled:
    """`css` has the content of each copy's original in the place of its name."""

    def __init__(self, entry="src/main.scss", style="compressed", **options):
        found = []
        result = sass.compile_file(
            entry, bundle=True, style=style, on_warning=found.append, **options
        )
        self.result, self.css = result, result.css.strip()
        for name, path in result.copies.items():
            assert name in self.css
            self.css = self.css.replace(name, f"<{path.read_text()}>")
        self.warnings = [(each.location.path.name, each.location.line) for each in found]
        self.messages = " ".join(each.message for each in found)


@pytest.mark.parametrize(
    ("conditions", "css"),
    [
        ("", "a{b:c}"),
        ("print, (min-width: 1px)", "@media print,(min-width: 1px){a{b:c}}"),
        ("layer", "@layer{a{b:c}}"),
        ("supports(not (a: b))", "@supports(not (a: b)){a{b:c}}"),
        (
            'layer(x.y) supports(content: ")") print',
            '@media print{@supports(content: ")"){@layer x.y{a{b:c}}}}',
        ),
    ],
)
@pytest.mark.parametrize("url", ['"a.css"', "url(a.css?v=1)", "url('a.css')"])
def test_an_import_is_inlined_under_its_conditions(write, url, conditions, css):
    write({"src/main.scss": f"@import {url} {conditions};", "src/a.css": "a { b: c }"})
    assert Bundled().css == css


def test_an_inlined_file_is_followed_and_mapped(write):
    write(
        {
            "src/main.scss": '@import "~kit/css/kit.css", "lib.css"; z { b: c }',
            "node_modules/kit/package.json": "{}",
            "node_modules/kit/css/kit.css": '@charset "UTF-8"; @import "more.css"; k { b: c }',
            "node_modules/kit/css/more.css": "m { b: url(../f.woff2) }",
            "node_modules/kit/f.woff2": "font",
            "vendor/lib.css": "l { b: c }",
        }
    )
    bundled = Bundled(load_paths=["vendor"], source_map=True)
    assert bundled.css == "m{b:url(<font>)}k{b:c}l{b:c}z{b:c}"
    names = ["more.css", "kit.css", "lib.css", "main.scss"]
    assert [url.rpartition("/")[2] for url in bundled.result.source_map["sources"]] == names
    assert {path.name for path in bundled.result.loaded_files} == set(names)


def test_what_must_come_first_moves_above_inlined_rules(write):
    write(
        {
            "src/main.scss": '/*! x */@import"a.css" print;@import"//h/c.css";@namespace s "s";',
            "src/a.css": '@import "//h/a.css"; @import "//h/b.css" layer; a { b: c }',
        }
    )
    assert Bundled().css == (
        '/*! x */@import"//h/a.css"print;'
        '@import"data:text/css;charset=utf-8,%40import%20%22//h/b.css%22%20layer%3B"print;'
        '@import"//h/c.css";@namespace s "s";@media print{a{b:c}}'
    )


@pytest.mark.parametrize(
    ("block", "conditions"),
    [
        ("@layer vendor", "layer(vendor)"),
        ("@layer", "layer"),
        ("@media (color)", "(color)"),
        ("@supports (a: b)", "supports((a: b))"),
        ("@container (width > 0)", ""),
    ],
)
def test_a_remote_import_keeps_the_block_that_its_file_was_inlined_in(write, block, conditions):
    write({"src/main.scss": block + '{ @import "a.css" }', "src/a.css": '@import "//h/r"; a{b:c}'})
    bundled = Bundled()
    assert f'@import"//h/r"{conditions};' in bundled.css and bundled.css.count("@import") == 1
    assert bundled.warnings == ([] if conditions else [("a.css", 1)])


@pytest.mark.parametrize(
    ("first", "second", "warnings"),
    [
        ("url(one)", 's "two"', [("a.css", 1)]),
        ('s "one"', 's "two"', [("b.css", 1)]),
        ('s "one"', "s url(one)", []),
    ],
)
def test_a_namespace_that_would_reach_other_files_gets_a_warning(write, first, second, warnings):
    write({"src/a.css": f"@namespace {first};", "src/b.css": f"@namespace {second};"})
    write({"src/main.scss": '@import "a.css", "b.css"; p { a: b }'})
    assert Bundled().warnings == warnings


@pytest.mark.parametrize("entry", ["src/main.scss", "src/layers.css"])
def test_a_layer_statement_keeps_its_place_before_the_imports(write, entry):
    layers = '@layer x, y; @import "a.css" layer(y); @layer z;'
    write({"src/main.scss": '@import "layers.css";', "src/layers.css": layers})
    write({"src/a.css": "a { b: c }"})
    assert Bundled(entry).css.replace(", ", ",") == "@layer x,y;@layer y{a{b:c}}@layer z"


REMOTE = '@import"//h/r.css"layer(y)'


@pytest.mark.parametrize(
    ("source", "css"),
    [
        ('@use "layers"; @import "a.css" layer(y);', "@layer x,y;@layer y{a{b:c}}"),
        ('@import "a.css" layer(y); @import "layers";', "@layer y{a{b:c}}@layer x,y"),
        ('@use "late"; @layer x, y;', "@layer y{a{b:c}}@layer x,y"),
        (f"@layer x, y; {REMOTE};", f"@layer x,y;{REMOTE}"),
        (f"{REMOTE}; @layer x, y;", f"{REMOTE};@layer x,y"),
        ('@import "remote.css";', f"@layer x,y;{REMOTE}"),
        ('b { c: d } @layer x; @import "a.css" layer(y);', "@layer x;@layer y{a{b:c}}b{c:d}"),
        (
            '@layer w { b { c: d } } @layer x; @import "a.css" layer(y);',
            "@layer w;@layer x;@layer y{a{b:c}}@layer w{b{c:d}}",
        ),
        (f'@import "a.css" layer(x); {REMOTE};', f"@layer x,y;{REMOTE};@layer x{{a{{b:c}}}}"),
        (
            f'@import "//h/q.css"; @layer x; {REMOTE};',
            f'@layer x,y;@import"//h/q.css";{REMOTE};@layer x',
        ),
    ],
)
def test_layers_keep_the_order_in_which_they_were_written(write, source, css):
    write({"src/main.scss": source, "src/_layers.scss": "@layer x, y;", "src/a.css": "a { b: c }"})
    write(
        {"src/_late.scss": '@import "a.css" layer(y);', "src/remote.css": f"@layer x,y;{REMOTE};"}
    )
    assert Bundled(quiet=True).css.replace(", ", ",") == css


def test_a_bare_name_is_looked_for_in_packages_last(write):
    write({"src/main.scss": '@import "kit/a.css", "kit/b.css";', "src/kit/b.css": "own { b: c }"})
    write({"node_modules/kit/package.json": "{}", "node_modules/kit/a.css": "a { b: c }"})
    write({"node_modules/kit/b.css": "b { b: c }"})
    assert Bundled().css == "a{b:c}own{b:c}"


def test_an_import_that_a_browser_would_skip_is_skipped(write):
    write({"src/main.scss": '@import "a.css";', "src/a.css": 'a { b: c }\n@import "b.css";'})
    write({"src/b.css": "b { b: c }"})
    bundled = Bundled()
    assert (bundled.css, bundled.warnings) == ("a{b:c}", [("a.css", 2)])


@pytest.mark.parametrize(
    ("use", "content", "warns"),
    [
        ("a { b: url(night.$logo) }", "<day>", True),
        ('a { b: url("#{night.$logo}") }', "<day>", True),
        ("a { b: night.$url }", "<night>", False),
        ('@use "night/rule";', "<night>", False),
    ],
)
def test_two_files_of_one_name_are_told_apart_or_warned_of(write, use, content, warns):
    for name in ("day", "night"):
        write({f"src/{name}/_index.scss": '$logo: "logo.svg"; $url: url(logo.svg);'})
        write({f"src/{name}/logo.svg": name})
    write({"src/_icon.scss": "@mixin icon($name) { b: url($name) }"})
    write({"src/night/_rule.scss": '@use "../icon"; a { @include icon.icon("logo.svg") }'})
    write({"src/main.scss": f'@use "day"; @use "night"; {use}'})
    bundled = Bundled()
    assert content in bundled.css
    assert ("could also be" in bundled.messages and "night" in bundled.messages) == warns


def test_a_missing_import_stays_and_a_cycle_is_skipped(write):
    write(
        {
            "src/main.scss": '@import "a.css";\n@import "gone.css";',
            "src/a.css": '\n\n@import "a.css"; a { b: c }',
        }
    )
    bundled = Bundled()
    assert bundled.css == '@import"gone.css";a{b:c}'
    assert bundled.warnings == [("a.css", 3), ("main.scss", 2)]


def test_imports_that_double_at_each_step_are_stopped(write):
    write({f"{n}.css": f'@import "{n + 1}.css"; @import "{n + 1}.css";' for n in range(40)})
    write({"40.css": ""})
    with pytest.raises(sass.SassError, match="10,000 CSS imports"):
        Bundled("0.css")


@pytest.mark.parametrize("url", ['"~a/b.css"', "url(~a/b)", 'url("pkg:a/b")', '"pkg:a/b" print'])
def test_without_bundle_an_import_from_a_package_gets_a_warning(url):
    found = []
    sass.compile_string(f'@import "a~.css";\n@import {url};', on_warning=found.append)
    assert [(each.location.line, "bundle" in each.message) for each in found] == [(2, True)]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("url(a.png)", "url(<A>)"),
        ("url('./a.png?v=1#x y')", 'url("<A>?v=1#x y")'),
        ("url(a.png?#iefix) format(a), URL('a.png')", 'url(<A>?#iefix) format(a),url("<A>")'),
        ("url(b%20c.png) url('b c.png') url(b\\ c.png)", 'url(<B>) url("<B>") url(<B>)'),
        (
            'image-set("a.png" 1x type("a.png"), url(a.png) 2x)',
            'image-set("<A>" 1x type("a.png"), url(<A>) 2x)',
        ),
        ('-webkit-image-set("a.png" 1x) "a.png"', '-webkit-image-set("<A>" 1x) "a.png"'),
        ('"url(a.png)" my-url("a.png")', None),
        ('url(/a.png) url(//h/a.png) url(https://h/a.png) url(#a) url("") url(?a)', None),
        ("url(\"data:image/svg+xml,<a b='url(a.png)'/>\")", None),
    ],
)
def test_only_relative_urls_are_rewritten(write, value, expected):
    write({"src/main.scss": f"a {{ b: {value} }}", "src/a.png": "A", "src/b c.png": "B"})
    bundled = Bundled()
    assert (bundled.css, bundled.warnings) == (f"a{{b:{expected or value}}}", [])


def test_a_comment_in_a_custom_property_is_text(write):
    write({"src/main.scss": "a { --b: /* url(no.png) ' */ url( a.png ) }", "src/a.png": "A"})
    bundled = Bundled()
    assert (bundled.css, bundled.warnings) == ("a{--b: /* url(no.png) ' */ url(<A>) }", [])


@pytest.mark.parametrize(
    ("partial", "use"),
    [
        ("@mixin m { b: url(i.png) }", "@include m"),
        ("$u: url(i.png);", "b: $u"),
        ("$u: url('i.png');", "b: #{$u}"),
        ("$m: (k: url(i.png));", "b: map.get($m, k)"),
        ("@function f($n) { @return url(#{$n}.png) }", "b: f(i)"),
        ('$path: "i.png";', "b: url($path)"),
    ],
)
def test_a_url_is_looked_for_beside_the_file_that_wrote_it(write, partial, use):
    main = f'@use "sass:map"; @use "lib/x" as *; a {{ {use} }}'
    write({"src/main.scss": main, "src/lib/_x.scss": partial, "src/lib/i.png": "lib"})
    if "url(" in partial:
        write({"src/i.png": "entry"})
    assert Bundled().css.replace('"', "") == "a{b:url(<lib>)}"


def test_one_text_from_several_folders_means_several_files(write):
    for name in "xy":
        write({f"src/{name}/_index.scss": "$u: url(i.png) url(no.png);", f"src/{name}/i.png": name})
    main = '@use "x"; @use "y"; a { b: y.$u; --c: #{x.$u} #{y.$u}; d: url(i.png) }'
    write({"src/main.scss": main, "src/i.png": "main"})
    x, y = "url(<x>) url(no.png)", "url(<y>) url(no.png)"
    assert Bundled().css == f"a{{b:{y};--c: {x} {y};d:url(<main>)}}"


def test_a_path_given_to_a_mixin_is_found_beside_its_caller_and_last_beside_the_entry(write):
    write({"src/_m.scss": "@mixin m($path) { b: url($path) }", "src/e.png": "entry"})
    for name in "xy":
        source = f'@use "../m"; {name} {{ @include m.m("i.png"); c: url(e.png) }}'
        write({f"src/{name}/_index.scss": source, f"src/{name}/i.png": name})
    write({"src/main.scss": '@use "x"; @use "y";'})
    assert Bundled().css == 'x{b:url("<x>");c:url(<entry>)}y{b:url("<y>");c:url(<entry>)}'


def test_a_missing_file_is_one_warning_where_it_was_written_unless_nothing_prints_it(write):
    main = '@use "x"; a { b: x.$u; c: x.$u } %unused { @media print { b: url(other.png) } }'
    write({"src/main.scss": main, "src/_x.scss": "\n$u: url(no.png);"})
    bundled = Bundled()
    assert bundled.warnings == [("_x.scss", 2)]
    assert '"no.png"' in bundled.messages
    assert Bundled(quiet=True).warnings == []


def test_copies_come_only_from_the_project_its_load_paths_and_its_packages(
    write, folder, monkeypatch
):
    write({"private.txt": "p", "lib/l.png": "l", "project/p.png": "own"})
    urls = "url(../../private.txt) url(../../lib/l.png) url(../p.png)"
    write({"project/src/main.scss": f"a {{ b: {urls} }}"})
    monkeypatch.chdir(folder / "project")
    bundled = Bundled(load_paths=["../lib"])
    assert bundled.css == "a{b:url(../../private.txt) url(<l>) url(<own>)}"
    assert "outside the project" in bundled.messages


def test_a_hidden_file_of_the_project_is_not_copied(write):
    write({".env": "secret", ".git/config": "secret", ".lib/l.png": "l"})
    write({"src/main.scss": "a { b: url(../.env) url(../.git/config) url(../.lib/l.png) }"})
    bundled = Bundled(load_paths=[".lib"])
    assert bundled.css == "a{b:url(../.env) url(../.git/config) url(<l>)}"
    assert bundled.messages.count("it is hidden") == 2


@pytest.mark.skipif(os.name == "nt", reason="making a link needs a privilege")
@pytest.mark.parametrize("home", ["src", "node_modules/kit"])
@pytest.mark.parametrize(("link", "url"), [("../private/a.txt", "x"), ("../private", "x/a.txt")])
def test_a_link_does_not_lead_a_copy_out_of_the_project(
    write, folder, monkeypatch, home, link, url
):
    write({"private/a.txt": "p", f"project/{home}/_a.scss": f"a {{ b: url({url}) }}"})
    write({"project/src/main.scss": f'@use "../{home}/a";'})
    monkeypatch.chdir(folder / "project")
    Path(home, "x").symlink_to(os.path.abspath(link))
    assert Bundled().result.copies == {}


def listing(folder):
    return sorted(re.sub("-[0-9a-f]{12}", "-#", name) for name in os.listdir(folder))


def test_the_command_copies_only_what_is_not_at_its_address(write, read, pysass):
    main = "a { b: url(../img/a.png) url(there.png) url(_i.png) url(../node_modules/k/i.png) }"
    write({"src/main.scss": main, "img/a.png": "a", "out/there.png": "t", "src/_i.png": b"\xff"})
    write({"node_modules/k/i.png": "k"})
    done = pysass("--bundle", "--no-source-map", "src/main.scss", "out/main.css")
    urls = re.findall(r"url\((.*?)\)", read("out/main.css"))
    assert (urls[:2], done.stderr) == (["../img/a.png", "there.png"], "")
    assert [Path("out", url).read_bytes() for url in urls[2:]] == [b"\xff", b"k"]
    assert listing("out") == ["i-#.png", "i-#.png", "main.css", "there.png"]
    assert "Name an output file" in pysass("--bundle", "src/main.scss", status=65).stderr


def test_a_project_keeps_its_copies_fresh_and_removes_only_its_own(write, read, pysass):
    table = '[tool.pysass]\nbundle = true\ntargets = { "src" = "out" }\n'
    write({"pyproject.toml": table, "src/i.png": "one", "out/mine-0123456789ab.png": "mine"})
    write({"src/a.scss": "a { b: url(i.png) }", "src/b.scss": "b { b: url(i.png) }"})
    everything = ["a.css", "b.css", "i-#.png", "mine-#.png"]

    def image():
        return "out/" + re.search(r"url\((.*?)\)", read("out/b.css"))[1]

    pysass()
    os.unlink(image())
    pysass("--check", status=1)
    assert pysass().stdout.count("cached") == 2
    assert (read(image()), listing("out")) == ("one", everything)
    write({"src/i.png": "two", "src/a.scss": "a { b: c }"})
    pysass()
    assert (read(image()), listing("out")) == ("two", everything)
    pysass("--no-bundle")
    assert listing("out") == ["a.css", "b.css", "mine-#.png"]
