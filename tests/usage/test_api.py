"""Compiling from Python: results, options, errors, warnings and the reuse of a compiler."""

import gc
import logging
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import pysass_core as sass

DIVIDES = "$n: 1; a {b: $n / 2}"


def compressed(source, **options):
    return sass.compile_string(source, style="compressed", **options).css.strip()


def warning_ids(source, **options):
    seen = []
    sass.compile_string(source, on_warning=seen.append, **options)
    return [warning.id for warning in seen]


def test_a_result_has_css_files_and_no_map_unless_asked(write, folder):
    write({"a.scss": '@use "b"; @use "b" as again;', "_b.sass": "b\n  c: d"})
    result = sass.compile_file(folder / "a.scss")
    assert result.css == "b {\n  c: d;\n}\n"
    assert result.loaded_files == [folder / "a.scss", folder / "_b.sass"]
    assert result.source_map is None
    source_map = sass.compile_file("a.scss", source_map=True, embed_sources=True).source_map
    assert source_map["sources"] == [(folder / "_b.sass").as_uri()]
    assert source_map["sourcesContent"] == ["b\n  c: d"]


def test_compiling_writes_nothing(write, folder):
    write({"a.scss": "a {b: c}", "pyproject.toml": "[tool.pysass]"})
    sass.compile_file("a.scss")
    assert sorted(path.name for path in folder.iterdir()) == ["a.scss", "pyproject.toml"]


def test_a_missing_entry_is_a_sass_error_with_its_cause():
    with pytest.raises(sass.SassError, match=r"absent\.scss") as caught:
        sass.compile_file("absent.scss")
    assert caught.value.location is None
    assert isinstance(caught.value.__cause__, FileNotFoundError)


def test_an_error_has_a_place_and_a_stack_and_survives_pickling(write, folder):
    write({"a.scss": '@use "b";\n@include b.m;', "b.scss": "@mixin m {\n  a {b: $c}\n}"})
    with pytest.raises(sass.SassError) as caught:
        sass.compile_file("a.scss")
    error = caught.value
    assert (error.location.path, error.location.line, error.location.column) == (
        folder / "b.scss",
        2,
        9,
    )
    assert [frame.location.path.name for frame in error.trace] == ["b.scss", "a.scss"]
    assert "a {b: $c}" in str(error)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"load_path": ["a"]}, TypeError, "Did you mean load_paths"),
        ({"overlays": []}, TypeError, "no option overlays"),
        ({"load_paths": "vendor"}, TypeError, "must be a list"),
        ({"load_paths": [1]}, TypeError, "a path"),
        ({"quiet": "no"}, TypeError, "True or False"),
        ({"style": "tiny"}, ValueError, "compressed"),
        ({"syntax": "sass"}, ValueError, "indented"),
        ({"on_warning": 1}, TypeError, "a function"),
        ({"importers": [sass.Importer]}, TypeError, "an instance"),
        ({"variables": ["a"]}, TypeError, "a dict"),
        ({"variables": {"a b": 1}}, ValueError, "not the name"),
        ({"variables": {"a": object()}}, ValueError, r"\$a .* object"),
        ({"variables": {"a": ["1), (2"]}}, ValueError, "not one Sass expression"),
        ({"silence_deprecations": ["slashdiv"]}, ValueError, '"slash-div"'),
        ({"silence_deprecations": ["1.80.0"]}, ValueError, "no deprecation"),
        ({"fatal_deprecations": ["9.0.0"]}, ValueError, "newer"),
        ({"fatal_deprecations": ["-import"]}, ValueError, "nothing includes"),
    ],
)
def test_a_bad_option_is_refused_by_name(options, kind, words):
    with pytest.raises(kind, match=words):
        sass.compile_string("", **options)


@pytest.mark.parametrize(
    ("value", "inspected"),
    [
        ("1px + 2px", "3px"),
        (1.5, "1.5"),
        (True, "true"),
        (None, "null"),
        ([], "()"),
        ([1, 2], "1, 2"),
        (["1px"], "(1px,)"),
        (["12px/1.5 a", "a, b", "c // note", 3], "12px/1.5 a, (a, b), c, 3"),
        ({"red": "red", "#{1}": [True, "2px"]}, '("red": red, "#{1}": (true, 2px))'),
        ({1: "a"}, "(1: a)"),
        (sass.String("1 + 1"), '"1 + 1"'),
        (["1 + 1", sass.String("1 + 1", quoted=False), sass.String("#{a}")], '2, 1 + 1, "#{a}"'),
        (sass.Number(2, "em"), "2em"),
    ],
)
def test_variables_convert(value, inspected):
    seen = []
    source = '@use "sass:meta"; $a_b: 0 !default; @debug meta.inspect($a-b);'
    if value is None:
        source = source.replace("$a_b: 0 !default;", "")
    sass.compile_string(source, variables={"$a_b": value}, on_warning=seen.append)
    assert seen[0].message == inspected


def test_a_variable_that_holds_itself_is_refused():
    loop = []
    loop.append(loop)
    with pytest.raises(ValueError, match="nested"):
        sass.Compiler(variables={"a": loop})


@pytest.mark.parametrize("text", ["red; b {c: d}", "red} b {c: d", "red !global", ""])
def test_a_variable_cannot_add_rules(text):
    with pytest.raises(sass.SassError):
        sass.compile_string("a {b: $x}", variables={"x": text})


def test_variables_reach_what_the_entry_imports_or_forwards(write):
    write({"_lib.scss": "$x: 1 !default; a {b: $x}"})
    for rule in ("@import", "@forward"):
        css = compressed(f'{rule} "lib";', variables={"x": 2}, load_paths=["."], quiet=True)
        assert css == "a{b:2}"


def test_deprecations_can_be_silenced_or_made_fatal_by_id_or_version():
    assert warning_ids(DIVIDES) == ["slash-div"]
    assert warning_ids(DIVIDES, silence_deprecations=["slash-div"]) == []
    assert warning_ids(DIVIDES, fatal_deprecations=["1.32.0"]) == ["slash-div"]
    assert warning_ids(DIVIDES, fatal_deprecations=["1.33.0", "-slash-div"]) == ["slash-div"]
    for fatal in ("slash-div", "1.33.0"):
        with pytest.raises(sass.SassError, match="fatal"):
            sass.compile_string(DIVIDES, fatal_deprecations=[fatal])


def test_naming_a_deprecation_to_no_effect_gets_a_remark():
    assert warning_ids("", silence_deprecations=["mixed-decls"]) == ["warning"]
    assert warning_ids("", future_deprecations=["import"]) == ["warning"]
    assert warning_ids("", future_deprecations=["free-interpolation"]) == []


def test_warnings_are_logged_by_default(caplog):
    with caplog.at_level(logging.DEBUG, "pysass"):
        sass.compile_string('@warn "100%"; @debug 2;')
    assert [record.levelname for record in caplog.records] == ["WARNING", "DEBUG"]
    assert "100%" in caplog.records[0].getMessage()


def test_a_compiler_notices_edits_and_new_files_and_takes_overrides(write):
    write({"a.scss": '@use "b";', "lib/b.scss": "a {b: 1}"})
    compiler = sass.Compiler(style="compressed", load_paths=iter(["lib"]))
    assert compiler.compile_file("a.scss").css == "a{b:1}\n"
    write({"lib/b.scss": "a {b: 2}"})
    assert compiler.compile_file("a.scss", style="expanded").css == "a {\n  b: 2;\n}\n"
    write({"_b.scss": "a {b: 3}"})
    assert compiler.compile_file("a.scss").css == "a{b:3}\n"


def test_a_compiler_repeats_warnings_and_keeps_no_state(write):
    write({"a.scss": "$n: 1 !default; $n: $n + 1; a {b: $n/1} @if false {} @elseif true {}"})
    seen = []
    compiler = sass.Compiler(style="compressed", on_warning=seen.append)
    assert [compiler.compile_file("a.scss").css for _ in range(2)] == ["a{b:2}\n"] * 2
    assert [warning.id for warning in seen] == ["elseif", "slash-div"] * 2


@pytest.mark.parametrize("fault", ["a {", "@error 1;", '@use "a";', '@use "none";', b"\xff"])
def test_a_failed_compile_leaves_the_compiler_and_the_process_as_they_were(write, fault):
    write({"a.scss": '@use "b";', "_b.scss": fault})
    compiler, before = sass.Compiler(style="compressed"), (sys.getrecursionlimit(), gc.isenabled())
    with pytest.raises(sass.SassError):
        compiler.compile_file("a.scss")
    assert (sys.getrecursionlimit(), gc.isenabled()) == before
    write({"_b.scss": "a {b: c}"})
    assert compiler.compile_file("a.scss").css == "a{b:c}\n"


def test_threads_may_share_a_compiler(write):
    library = """
        $n: 0 !default;
        @function times($x) { @return $x * $n; }
        %base { n: $n; }
        @for $i from 1 through 40 { .a#{$i} { @extend %base; b: times($i % 5); } }
        @if $n % 7 == 3 { @error "no #{$n}"; }
    """
    write({"a.scss": '@forward "lib";', "_lib.scss": library})

    def outcome(compiler, n):
        try:
            return compiler.compile_file("a.scss", variables={"n": n}).css
        except sass.SassError as error:
            return error.message

    expected = [outcome(sass.Compiler(), n) for n in range(32)]
    assert len(set(expected)) == 32
    shared, interval = sass.Compiler(), sys.getswitchinterval()
    before = sys.getrecursionlimit(), gc.isenabled()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert list(pool.map(lambda n: outcome(shared, n), range(32))) == expected
    finally:
        sys.setswitchinterval(interval)
    assert (sys.getrecursionlimit(), gc.isenabled()) == before


def test_importing_the_package_does_not_import_the_compiler():
    code = (
        "import sys, pysass_core; print(*[m for m in sys.modules if m.startswith('pysass_core')])"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert sorted(loaded) == ["pysass_core", "pysass_core.version"]
    assert all(hasattr(sass, name) and name in dir(sass) for name in sass.__all__)
    assert not hasattr(sass, "compile")


def test_a_compiler_keeps_its_options_as_they_were_given(tmp_path, monkeypatch):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/_part.scss").write_text("$from: lib;", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    variables, functions, paths = {"sizes": [1, 2]}, {"f()": lambda: 3}, ["lib"]
    compiler = sass.Compiler(variables=variables, functions=functions, load_paths=paths)
    variables["sizes"].append(9)
    functions.clear()
    paths.clear()
    monkeypatch.chdir(tmp_path / "lib")
    source = '@use "part"; a { b: $sizes f() part.$from; }'
    assert compiler.compile_string(source, style="compressed").css == "a{b:1,2 3 lib}\n"
