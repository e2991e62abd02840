"""`sass.compile()` of the stand-in."""

import ast
import base64
import json
import os
import pickle
from pathlib import Path

import pytest
import sass

FILES = {
    "src/a.scss": '@import "v"; a {b: $v; c {d: (1/3)}}',
    "src/_v.scss": "$v: 1;",
    "src/sub/b.sass": "x\n  y: z",
    "inc/_w.scss": "w {from: inc}",
    "inc/_only.scss": "only {from: inc}",
    "_w.scss": "w {from: here}",
}
CSS = "a {\n  b: 1; }\n  a c {\n    d: 0.33333; }\n"


@pytest.fixture(autouse=True)
def files(write):
    write(FILES)


def short(string, **keywords):
    return sass.compile(string=string, output_style="compressed", **keywords).strip()


def test_it_uses_only_the_public_api(stand_in):
    modules = set()
    for path in [*stand_in.glob("*.py"), *stand_in.glob("sass*/*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                modules |= {each.name for each in node.names}
            elif isinstance(node, ast.ImportFrom):
                modules.add(node.module)
    assert {name for name in modules if "pysass" in name} == {"pysass_core", "pysass_core.plugin"}


def test_the_versions_are_where_dependents_look():
    from _sass import libsass_version

    assert (sass.__version__, sass.libsass_version, libsass_version) == ("0.23.0", "3.6.6", "3.6.6")


def test_the_three_modes_and_their_results():
    assert sass.compile(filename="src/a.scss") == CSS
    assert sass.compile(string=b"a\n  b: c", indented=True) == "a {\n  b: c; }\n"
    assert sass.compile(dirname=("src", "out"), precision=2) is None
    assert sorted(path.as_posix() for path in Path("out").rglob("*.css")) == [
        "out/a.css",
        "out/sub/b.css",
    ]
    assert Path("out/a.css").read_bytes().decode() == CSS.replace("33333", "33")


@pytest.mark.parametrize(
    ("keywords", "error"),
    [
        ({}, TypeError),
        ({"string": "", "filename": "src/a.scss"}, TypeError),
        ({"string": 1}, TypeError),
        ({"string": "", "style": "nested"}, TypeError),
        ({"string": "", "indented": 1}, TypeError),
        ({"string": "", "precision": None}, TypeError),
        ({"string": "", "source_comments": "yes"}, TypeError),
        ({"string": "", "custom_functions": 1}, TypeError),
        ({"string": "", "custom_functions": {"f": lambda a=1: a}}, TypeError),
        ({"string": "", "importers": [len]}, TypeError),
        ({"filename": "src/a.scss", "indented": True}, TypeError),
        ({"string": "", "output_style": "tiny"}, sass.CompileError),
        ({"string": "", "source_map_filename": "a.map"}, sass.CompileError),
        ({"filename": "nope.scss"}, OSError),
        ({"dirname": ("nope", "out")}, OSError),
        ({"dirname": "src"}, ValueError),
    ],
)
def test_wrong_calls_raise_what_libsass_raises(keywords, error):
    with pytest.raises(error):
        sass.compile(**keywords)


def test_the_working_folder_is_the_first_include_path():
    for paths in (["inc"], [Path("inc")], ["src" + os.pathsep + "inc"]):
        assert short('@import "w", "only";', include_paths=paths) == "w{from:here}only{from:inc}"


def test_use_works():
    assert short('@use "src/v"; @use "sass:math"; a {b: math.div(v.$v, 4)}') == "a{b:0.25}"


def test_an_error_has_the_message_the_places_and_an_excerpt(write):
    write({"_bad.scss": "// one\na {\n  b: $c}"})
    with pytest.raises(ValueError) as raised:
        sass.compile(string='@import "bad";')
    assert raised.value.args[0].splitlines() == [
        "Error: Undefined variable $c.",
        "        on line 3:6 of _bad.scss",
        "        from line 1:9 of stdin",
        ">>   b: $c}",
        "   -----^",
    ]
    assert type(pickle.loads(pickle.dumps(raised.value))) is sass.CompileError


def test_warn_is_shown_and_deprecations_only_on_request(capsys, monkeypatch):
    source = '@import "w"; @warn "careful"; a {b: #111 + 1}'
    sass.compile(string=source)
    assert capsys.readouterr().err.count("WARNING") == 1
    monkeypatch.setenv("PYSASS_DEPRECATIONS", "1")
    sass.compile(string=source)
    shown = capsys.readouterr().err
    assert "careful" in shown and "[import]" in shown and "[libsass-color-math]" in shown


def test_source_comments():
    assert sass.compile(filename="src/a.scss", source_comments=True) == (
        "/* line 1, src/a.scss */\na {\n  b: 1; }\n"
        "  /* line 1, src/a.scss */\n  a c {\n    d: 0.33333; }\n"
    )
    with pytest.warns(FutureWarning):
        assert short("a {b: c}", source_comments="line_numbers") == "/* line 1, stdin */a{b:c}"


def test_a_map_lists_every_file_from_its_own_folder(write):
    write({"src/é #.scss": FILES["src/a.scss"]})
    css, text = sass.compile(
        filename="src/é #.scss",
        source_map_filename="out/maps/a.map",
        output_filename_hint="out/z.css",
        source_map_root="/root",
        source_map_contents=True,
    )
    assert css == CSS + "\n/*# sourceMappingURL=maps/a.map */"
    assert json.loads(text) | {"mappings": ""} == {
        "version": 3,
        "file": "../z.css",
        "sourceRoot": "/root",
        "sources": ["../../src/é #.scss", "../../src/_v.scss"],
        "sourcesContent": [FILES["src/a.scss"], FILES["src/_v.scss"]],
        "names": [],
        "mappings": "",
    }


def test_the_link_is_from_the_entry_or_embedded_or_left_out():
    keywords = {"filename": "src/a.scss", "source_map_filename": "a.map"}
    assert sass.compile(**keywords)[0].endswith("sourceMappingURL=../a.map */")
    assert sass.compile(**keywords, omit_source_map_url=True)[0] == CSS
    css = sass.compile(string="a {b: c}", source_map_embed=True)
    embedded = json.loads(base64.b64decode(css.partition("base64,")[2][:-3]))
    assert (embedded["sources"], embedded["file"]) == (["stdin"], "stdin.css")


def twice(number):
    return sass.SassNumber(number.value * 2, number.unit)


@pytest.mark.parametrize(
    "functions",
    [{"twice": twice}, {twice}, [sass.SassFunction("twice", ("$n: 2px",), twice)]],
)
def test_functions_come_in_three_forms(functions):
    assert short("a {b: twice(2px)}", custom_functions=functions) == "a{b:4px}"


def test_values_arrive_in_libsass_s_classes_and_go_back():
    seen = []
    functions = [sass.SassFunction("rgba", ["all..."], lambda all: seen.append(all) or all)]
    source = 'a {b: inspect(rgba("x", 1em, hsl(0, 100%, 50%), null, true, [a b], ((k: v): w)))}'
    css = short(source, custom_functions=functions)
    assert css == "a{b:x, 1em, red, null, true, [a b], ((k: v): w)}"
    assert seen[0][0] == (
        "x",
        sass.SassNumber(1, "em"),
        sass.SassColor(255, 0, 0, 1),
        None,
        True,
        sass.SassList(["a", "b"], sass.SASS_SEPARATOR_SPACE, bracketed=True),
        sass.SassMap({sass.SassMap(k="v"): "w"}),
    )
    assert type(seen[0].items[0]) is str and seen[0].separator is sass.SASS_SEPARATOR_COMMA


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda: 1, "type int"),
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: sass.SassError("no such icon"), "no such icon"),
        (lambda: sass.SassWarning("odd"), "odd"),
    ],
)
def test_a_function_can_fail(function, message):
    with pytest.raises(sass.CompileError, match=f"{message}.*\n +on line 1:7 of stdin"):
        short("a {b: f()}", custom_functions={"f": function})


def test_importers_are_asked_first_by_priority_and_told_the_importing_file():
    asked = []

    def high(url, previous):
        asked.append((url, previous))
        return [("src/made", '@import "v"; $v: $v + 1;')] if url == "w" else None

    def low(url):
        return {"w": [("never",)], "v": None}[url]

    Path("entry.scss").write_text('@import "w"; a {b: $v}')
    css = sass.compile(filename="entry.scss", importers=[(0, low), (5, high)])
    assert css == "a {\n  b: 2; }\n"
    assert asked == [("w", Path("entry.scss").resolve().as_posix()), ("v", "src/made")]


@pytest.mark.parametrize(
    ("url", "answers", "css"),
    [
        ("x", [], ""),
        ("x", [("only",), (b"y", b"y {z: 1}", "{}")], "only{from:inc}y{z:1}"),
        ("x", [("other.css",)], '@import"other.css"'),
        ("x.css", [("x.css", "x {y: z}")], "x{y:z}"),
        ("http://host/x", [("only",)], "only{from:inc}"),
        ("x.css", None, '@import"x.css"'),
    ],
)
def test_an_importer_gives_any_number_of_paths_and_texts(url, answers, css):
    importers = [(0, lambda url: answers)]
    assert short(f'@import "{url}";', importers=importers, include_paths=["inc"]) == css


@pytest.mark.parametrize(
    ("rule", "answers", "message"),
    [
        ("@import", [()], "must return a list of"),
        ("@import", ("x", "a {b: c}"), "must return a list of"),
        ("@import", [("nope",)], "nope"),
        ("@import", [("x", '@import "x";')], "loop"),
        ("@import", [("made", "a {b: $c}")], r"of made\n.*\n>> a \{b: \$c\}"),
        ("@use", [("w",), ("w",)], "a module is one"),
    ],
)
def test_a_wrong_answer_of_an_importer_is_a_compile_error(rule, answers, message):
    with pytest.raises(sass.CompileError, match=message):
        short(f'{rule} "x";', importers=[(0, lambda url: answers)])
