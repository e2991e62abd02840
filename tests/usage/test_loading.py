"""Finding stylesheets: files, load paths, importers and packages."""

import json
import os
import sys
from pathlib import Path

import pytest

import pysass_core as sass
from pysass_core.compiler import run_compilation
from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.loader import SheetCache
from pysass_core.options import Options

DIVIDES = "$n: 1; a {b: $n / 2}"


@pytest.fixture
def found(write, folder):
    """The file that a rule in main.scss loads, among empty files of the given names."""

    def found(rule, names, **options):
        write({"main.scss": rule, **dict.fromkeys(names.split(), "")})
        loaded = sass.compile_file("main.scss", quiet=True, **options).loaded_files
        return loaded[-1].relative_to(folder).as_posix()

    return found


class Sheets(sass.Importer):
    def __init__(self, sheets):
        self.sheets, self.loads = sheets, []

    def resolve(self, url):
        return url if url in self.sheets else None

    def load(self, url):
        self.loads.append(url)
        return self.sheets[url]


@pytest.mark.parametrize(
    ("rule", "names", "expected"),
    [
        ('@use "a"', "_a.scss a.css a/_index.scss", "_a.scss"),
        ('@use "a"', "a.css a/_index.scss", "a.css"),
        ('@use "a"', "a/index.sass", "a/index.sass"),
        ('@use "a/" as a', "a.scss a/_index.scss", "a/_index.scss"),
        ('@use "a.sass"', "_a.sass a.scss", "_a.sass"),
        ('@use "a.b"', "a.b.scss", "a.b.scss"),
        ('@use "a"', "a.scss a.import.scss", "a.scss"),
        ('@import "a"', "a.scss _a.import.sass", "_a.import.sass"),
        ('@import "a.scss"', "a.scss a.import.scss", "a.import.scss"),
        ('@import "a"', "a/index.scss a/index.import.scss", "a/index.import.scss"),
        ('@use "x/.././%C3%A9?v=1" as a', "é.scss", "é.scss"),
        ('@use "a"', "a.scss/index.scss lib/a.scss more/a.scss", "lib/a.scss"),
        ('@use "a"', "a.css lib/a.scss", "a.css"),
    ],
)
def test_a_url_finds(found, rule, names, expected):
    assert found(rule, names, load_paths=["absent", "lib", "more"]) == expected


def test_absolute_paths_and_file_urls(write, folder):
    write({"a b/_c.scss": "a {b: c}"})
    for url in ((folder / "a b/c").as_uri(), (folder / "a b/c").as_posix()):
        assert sass.compile_string(f'@use "{url}"', style="compressed").css == "a{b:c}\n"


@pytest.mark.parametrize("names", ["a.scss _a.scss", "a.scss a.sass", "a/index.scss a/_index.sass"])
def test_two_files_for_one_url_are_an_error_that_names_both(found, names):
    with pytest.raises(sass.SassError, match="More than one") as caught:
        found('@use "a"', names)
    assert all(str(Path(name)) in caught.value.message for name in names.split())


def test_a_missing_file_lists_the_places_and_the_nearest_name(found):
    with pytest.raises(sass.SassError) as caught:
        found('\n@use "theme/colours"', "lib/theme/_colors.scss", load_paths=["lib"])
    lines = caught.value.message.split("\n")
    assert lines[0].endswith('Did you mean "theme/colors"?')
    assert [Path(line.strip()) for line in lines[2:]] == [
        Path("theme/colours"),
        Path("lib/theme/colours"),
    ]
    assert caught.value.location.line == 2


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("~absent/scss", 'add "absent" = "VERSION" to'),
        ("node_modules/@scope/absent/a", 'add "@scope/absent" = "VERSION" to'),
        ("~/a", "Can't find"),
        ("~", "Can't find"),
        ("a.sass", 'Did you mean "a"'),
        ("a%00b", "Can't find"),
        ("a" * 5000, "Can't find"),
        ("a.scss/b", "Can't find"),
        ("https://example.org/a", "Can't find"),
        ("file://[/a", "Can't find"),
        ("pkg:", "not a valid"),
        ("pkg://host/a", "not a valid"),
        ("pkg:a?b", "not a valid"),
        ("pkg:@scope/absent/a", '"@scope/absent" is neither'),
    ],
    ids=lambda text: text[:20],
)
def test_a_url_that_leads_nowhere_is_explained(found, url, words):
    with pytest.raises(sass.SassError, match=words):
        found(f'@use "{url}" as a', "a.scss")


def test_a_string_does_not_load_from_the_working_folder(write):
    write({"a.scss": ""})
    with pytest.raises(sass.SassError, match="load paths"):
        sass.compile_string('@use "a"')


def test_one_file_by_two_routes_is_one_module(write):
    write({"main.scss": '@use "a"; @use "lib/../lib/_a.scss" as b;', "lib/_a.scss": "a {b: c}"})
    assert sass.compile_file("main.scss", load_paths=["lib"]).css.count("b: c") == 1


def test_case_matters_as_it_does_to_the_file_system(write):
    write({"main.scss": '@use "a"; @use "A" as b;', "a.scss": "a {b: c}"})
    if os.path.exists("A.scss"):
        assert sass.compile_file("main.scss").css.count("b: c") == 1
    else:
        with pytest.raises(sass.SassError, match="Can't find"):
            sass.compile_file("main.scss")
        write({"A.scss": "a {b: c}"})
        assert sass.compile_file("main.scss").css.count("b: c") == 2


def test_quiet_deps_covers_load_paths_and_what_they_load(write, folder):
    write({"main.scss": '@use "own"; @use "dep";', "_own.scss": DIVIDES})
    write({"lib/_dep.scss": f'@use "inner"; {DIVIDES}', "lib/_inner.scss": DIVIDES})
    for quiet_deps, count in ((False, 3), (True, 1)):
        seen = []
        options = {"load_paths": ["lib"], "quiet_deps": quiet_deps, "on_warning": seen.append}
        sass.compile_file("main.scss", **options)
        assert len(seen) == count
        assert seen[0].location.path == folder / "_own.scss"


def test_importers_come_after_the_folder_and_before_load_paths(write):
    write({"main.scss": '@use "a"; @use "b"; @use "c";', "a.scss": "a {from: folder}"})
    write({"lib/b.scss": "b {from: path}", "lib/c.scss": "c {from: path}"})
    importers = [Sheets({}), Sheets({"a": "a {from: importer}", "b": "b {from: importer}"})]
    result = sass.compile_file(
        "main.scss", importers=importers, load_paths=["lib"], style="compressed"
    )
    assert result.css == "a{from:folder}b{from:importer}c{from:path}\n"
    assert [path.name for path in result.loaded_files] == ["main.scss", "a.scss", "c.scss"]


@pytest.mark.parametrize("root", ["db:", "db:/", "db://host/", ""])
def test_an_importers_stylesheet_loads_relative_urls_once_and_by_their_syntax(root):
    importer = Sheets(
        {
            f"{root}a/main": '@use "./b.sass"; @use "../c"; @use "x/../../c" as d;',
            f"{root}a/b.sass": "\ufeffb\r\n  c: d",
            f"{root}c": "e {f: g}",
        }
    )
    result = sass.compile_string(f'@use "{root}a/main"', importers=[importer], source_map=True)
    assert result.css == "b {\n  c: d;\n}\n\ne {\n  f: g;\n}\n"
    assert importer.loads == list(importer.sheets)
    assert result.source_map["sources"] == list(importer.sheets)[1:]


def test_a_compiler_asks_its_importer_afresh():
    importer = Sheets({"db:a": "a {b: 1}"})
    compiler = sass.Compiler(importers=[importer], style="compressed")
    assert compiler.compile_string('@use "db:a"').css == "a{b:1}\n"
    importer.sheets["db:a"] = "a {b: $c}"
    with pytest.raises(sass.SassError, match="db:a:1:7") as caught:
        compiler.compile_string('@use "db:a"')
    assert caught.value.location.path is None


def test_an_importer_can_learn_which_stylesheet_is_loading(write, folder):
    class Nosy(Sheets):
        def resolve_from(self, url, origin):
            asked.append((url, origin))
            return self.resolve(url)

    asked = []
    write({"main.scss": '@use "db:a"; @use "other";', "other.scss": '@use "db:a";'})
    importers = [Nosy({"db:a": '@use "db:b";', "db:b": ""})]
    sass.compile_file("main.scss", importers=importers)
    sass.compile_string('@use "db:b"', importers=importers)
    assert asked == [
        ("db:a", folder / "main.scss"),
        ("db:b", "db:a"),
        ("db:a", folder / "other.scss"),
        ("db:b", None),
    ]


def test_an_importer_needs_only_resolve_and_keeps_its_other_parameters(found):
    class Alone:
        def resolve(self, url, folder="src"):
            return Path(folder, url)

    assert found('@use "a"', "src/a.scss", importers=[Alone()]) == "src/a.scss"


def test_an_importer_may_answer_with_a_path(found):
    class Alias(sass.Importer):
        def resolve(self, url):
            return Path("src", url[2:])

    assert found('@use "@/a"', "src/a/_index.scss", importers=[Alias()]) == "src/a/_index.scss"
    assert found('@use "b"', "lib/b.scss", importers=[Alias()], load_paths=["lib"]) == "lib/b.scss"


@pytest.mark.parametrize(
    ("resolve", "words", "cause"),
    [
        (lambda url: {}[url], "resolve.* raised KeyError", KeyError),
        (lambda url: "db:other", "load.* raised KeyError", KeyError),
        (lambda url: 5, "must return a URL", type(None)),
        (lambda url: "db:bytes", "must return the text", type(None)),
    ],
)
def test_a_faulty_importer_is_an_error_at_the_rule(resolve, words, cause):
    importer = Sheets({"db:bytes": b""})
    importer.resolve = resolve
    with pytest.raises(sass.SassError, match=words) as caught:
        sass.compile_string('\n@use "a"', importers=[importer])
    assert caught.value.location.line == 2
    assert isinstance(caught.value.__cause__, cause)


def test_a_python_package_is_read_and_not_run(found, write, folder, monkeypatch):
    write({"site/my_theme/__init__.py": "raise SystemExit", "site/my_theme/a/__init__.py": "1/0"})
    monkeypatch.syspath_prepend(folder / "site")
    names = "site/my_theme/_index.scss site/my_theme/a/_b.scss"
    assert found('@use "pkg:my_theme"', names) == "site/my_theme/_index.scss"
    for url in ("my_theme/a/b", "my-theme/a/b", "my_theme.a/b"):
        assert found(f'@use "pkg:{url}"', names) == "site/my_theme/a/_b.scss"
    assert "my_theme" not in sys.modules
    with pytest.raises(sass.SassError, match='Did you mean "pkg:my_theme/a/b"'):
        found('@use "pkg:my_theme/a/b.sass"', names)


def test_a_python_package_comes_first_and_node_modules_fill_in(found, write, folder, monkeypatch):
    write({"node_modules/both/package.json": "{}", "one/both/a.scss": "", "two/both/b.scss": ""})
    for site in ("one", "two"):  # two halves of a namespace package
        monkeypatch.syspath_prepend(folder / site)
    names = "node_modules/both/a.scss node_modules/both/c.scss"
    assert [found(f'@use "pkg:both/{name}"', names) for name in "abc"] == [
        "one/both/a.scss",
        "two/both/b.scss",
        "node_modules/both/c.scss",
    ]


@pytest.mark.parametrize(
    ("inner", "manifest", "expected"),
    [
        ("", {}, "_index.scss"),
        ("", {"style": "b.css"}, "b.css"),
        ("", {"style": "b.css", "sass": "src/_a.scss"}, "src/_a.scss"),
        ("", {"sass": "main.js", "style": "b.css"}, "b.css"),
        ("", {"sass": "src/_a.scss", "exports": "./b.css"}, "b.css"),
        ("", {"exports": {"import": "./a.js", "style": "./b.css", "sass": "./c.scss"}}, "b.css"),
        ("", {"exports": {".": {"node": "./a.js", "default": {"sass": "./b.css"}}}}, "b.css"),
        ("", {"exports": {"./_index.scss": "./b.css"}}, "b.css"),
        ("/src/a", {}, "src/_a.scss"),
        ("/src/a", {"exports": {".": "./b.css"}}, "src/_a.scss"),
        ("/x", {"exports": {"./x": [{"node": "./a.js"}, "./b.css"]}}, "b.css"),
        ("/x", {"exports": {"./x/index.scss": "./b.css"}}, "b.css"),
        ("/a", {"exports": {"./*": "./src/*"}}, "src/_a.scss"),
        ("", {"exports": "./both.scss"}, "both.scss"),
        ("", {"sass": "both.scss"}, "both.scss"),
        ("", {"exports": False}, "_index.scss"),
        ("", {"exports": ["./b.css"]}, "b.css"),
        ("", {"exports": {".": ["c.scss", 1, None, [], "./b.css"]}}, "b.css"),
        (
            "",
            {"exports": {"sass": None, "style": {"node": "./a.js"}, "default": "./b.css"}},
            "b.css",
        ),
        ("/.", {"exports": "./b.css"}, "b.css"),
        ("/./y/..//%63/", {"exports": {"./c": "./b.css"}}, "b.css"),
        ("/x y", {"exports": {"./x%20y": "./%62.css"}}, "b.css"),
        ("/c", {"exports": {"./c": None}}, "c.scss"),
        ("/c", {"exports": {"./c": {"node": "./a.js"}, "./*": "./no/*"}}, "c.scss"),
        ("/c", {"exports": {"./c*": "./b*.css", "./*/*": "./b.css"}}, "c.scss"),
        ("/_c.scss", {"exports": {"./*.scss": "./both.scss", "./_c*": "./b.css"}}, "b.css"),
        ("/c.scss", {"exports": {"./c*": "./both.scss", "./c*ss": "./b.css"}}, "b.css"),
        ("/a", {"exports": {"./*": ["./no/*", "./src/*"]}}, "src/_a.scss"),
        ("/src", {"exports": {"./*": "./*/*.scss"}}, "src/src.scss"),
        (
            "/x/a",
            {"exports": {"./*": "./no/*", "./x/*.scss": {"sass": "./src/*.scss"}}},
            "src/_a.scss",
        ),
    ],
)
def test_a_manifest_in_node_modules_decides(found, write, inner, manifest, expected):
    root = "node_modules/@scope/lib/"
    write({root + "package.json": json.dumps(manifest)})
    names = "_index.scss b.css c.scss both.scss _both.scss src/_a.scss src/src.scss"
    names = " ".join(root + name for name in names.split())
    assert found(f'@use "pkg:@scope/lib{inner}" as a', names) == root + expected


def test_an_exported_file_gives_way_to_its_import_only_twin(found, write):
    write({"node_modules/npm-lib/package.json": '{"exports": "./a.scss"}'})
    names = "node_modules/npm-lib/a.scss node_modules/npm-lib/a.import.scss"
    assert found('@import "pkg:npm-lib"', names) == "node_modules/npm-lib/a.import.scss"


@pytest.mark.parametrize(
    ("url", "manifest", "expected"),
    [
        ("~npm-lib/src/a", {}, "node_modules/npm-lib/src/_a.scss"),
        ("~npm-lib/x", {"exports": {"./x": "./b.css"}}, "node_modules/npm-lib/b.css"),
        ("~npm-lib/b", {"exports": {"./b": "./b.js"}}, "node_modules/npm-lib/b.css"),
        ("~npm-lib", {"exports": "./b.js", "style": "b.css"}, "node_modules/npm-lib/b.css"),
        ("~npm-lib", {"main": "b.css"}, "node_modules/npm-lib/b.css"),
        ("~npm-lib/beside", {}, "~npm-lib/beside.scss"),
        ("~npm-lib/listed", {}, "lib/~npm-lib/listed.scss"),
        ("~@far/lib/c", {}, "lib/@far/lib/c.scss"),
    ],
)
def test_a_tilde_names_a_package_when_nothing_else_fits(found, write, url, manifest, expected):
    write({"node_modules/npm-lib/package.json": json.dumps(manifest)})
    write({"lib/@far/lib/package.json": "{}", "lib/@far/lib/c.scss": ""})
    inner = ("src/_a.scss", "b.css", "beside.scss", "listed.scss")
    names = " ".join("node_modules/npm-lib/" + name for name in inner)
    names += " ~npm-lib/beside.scss lib/~npm-lib/listed.scss"
    assert found(f'@use "{url}"', names, load_paths=["lib"]) == expected


def test_a_tilde_is_no_part_of_the_namespace_and_makes_a_dependency(write):
    write({"node_modules/npm-lib/package.json": "{}", "node_modules/npm-lib/index.scss": DIVIDES})
    seen = []
    source = '@use "~npm-lib"; c {d: npm-lib.$n}'
    result = sass.compile_string(source, quiet_deps=True, on_warning=seen.append)
    assert "d: 1;" in result.css
    assert seen == []
    with pytest.raises(sass.SassError, match="Can't find"):
        sass.compile_string('@use "npm-lib"')


@pytest.mark.parametrize(
    ("manifest", "words"),
    [
        ("{", "not valid JSON"),
        ("[]", "JSON object"),
        ('{"exports": "./a.js"}', "not a stylesheet"),
        ('{"exports": "a.scss"}', "does not start with"),
        ('{"exports": {".": 1}}', "not a path"),
        ('{"exports": ["a.scss", {"node": "./a.js"}]}', "does not start with"),
        ('{"exports": "./absent.scss"}', "Can't read .*absent.scss"),
        ('{"exports": {".": "./a.scss", "sass": "./a.scss"}}', "mixes"),
        ('{"exports": {"./index.scss": "./a.scss", "./index.css": "./b.css"}}', "More than one"),
    ],
)
def test_a_bad_manifest_is_explained(found, write, manifest, words):
    write({"node_modules/npm-lib/package.json": manifest})
    with pytest.raises(sass.SassError, match=words):
        found('@use "pkg:npm-lib"', "")


def test_each_file_gets_its_nearest_node_modules(write):
    inner = "node_modules/npm-a/node_modules/npm-b"
    for root in ("node_modules/npm-a", "node_modules/npm-b", inner):
        write({f"{root}/package.json": "{}", f"{root}/index.scss": "a {b: outer}"})
    write({"node_modules/npm-a/index.scss": '@use "pkg:npm-b"', f"{inner}/index.scss": "a {b: in}"})
    write({"deep/main.scss": '@use "pkg:npm-a"; @use "pkg:npm-b";'})
    assert sass.compile_file("deep/main.scss", style="compressed").css == "a{b:in}a{b:outer}\n"


def test_a_plain_folder_on_sys_path_does_not_hide_an_npm_package(found, write, folder, monkeypatch):
    write({"node_modules/grid/package.json": "{}"})
    monkeypatch.syspath_prepend(folder)
    monkeypatch.syspath_prepend("")  # the same folder again, as under `python -c`
    names = "grid/index.scss node_modules/grid/index.scss"
    assert found('@use "pkg:grid"', names) == "node_modules/grid/index.scss"


def test_overriding_folders_go_first_and_fall_back_on_the_originals(write, folder):
    write({"base/main.scss": '@use "a"; @use "b";', "_outside.scss": "x {from: outside}"})
    write({"base/_a.scss": "a {from: base}", "base/_b.scss": "b {from: base}", "base/_c.scss": ""})
    write({"theme/_a.scss": '@forward "a"; a {from: theme}', "theme/c.sass": "c\n  from: theme"})
    write({"far/site/_a.scss": '@forward "a"; @use "c"; @use "../outside"; a {from: site}'})
    options = Options(style="compressed")
    options.overlays = [("", str(folder / name)) for name in ("far/site", "theme", "base")]
    dependencies = Dependencies()
    css, _ = run_compilation("base/main.scss", options, SheetCache(), dependencies)
    assert css == "a{from:base}a{from:theme}c{from:theme}x{from:outside}a{from:site}b{from:base}"
    assert dependencies.is_current()
    write({"far/site/b/_index.scss": ""})
    assert not dependencies.is_current()
