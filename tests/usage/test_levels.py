"""Choosing a language level, and what errors and warnings say about the other one."""

import pytest

import pysass_core as sass

DIVIDES = "a {b: (4 / 2)}"
AS_SASS_1, AS_SASS_2 = "a{b:2}\n", "a{b:4/2}\n"
TO_SASS_1 = 'set dependency-language = "1"'


class Library(sass.Importer):
    def __init__(self, text):
        self.text = text
        self.loads = 0

    def resolve(self, url):
        return "library:" + url

    def load(self, url):
        self.loads += 1
        return self.text


def message_of(source, **options):
    with pytest.raises(sass.SassError) as raised:
        sass.compile_string(source, quiet=True, **options)
    assert raised.value.args[0] == raised.value.message
    return raised.value.message


def warnings_of(source, **options):
    warnings = []
    sass.compile_string(source, on_warning=warnings.append, **options)
    return warnings


@pytest.fixture
def library(write):
    """The options of a compilation in which `@use "kit"` loads a dependency with this text."""

    def library(text, **options):
        write({"vendor/_kit.scss": text})
        return {"load_paths": ["vendor"], **options}

    return library


def test_an_unknown_level_is_refused():
    with pytest.raises(ValueError, match=r'dependency_language must be "1".*, not 2'):
        sass.compile_string("", dependency_language=2)


def test_a_compiler_keeps_a_tree_for_each_level(write):
    write({"_part.scss": DIVIDES, "main.scss": '@use "part";'})
    compiler = sass.Compiler(quiet=True, style="compressed", language="2")
    assert compiler.compile_file("main.scss").css == AS_SASS_2
    assert compiler.compile_file("main.scss", language="1").css == AS_SASS_1
    as_dependency = {"load_paths": ["."], "dependency_language": "1"}
    assert compiler.compile_string('@use "part";', **as_dependency).css == AS_SASS_1
    assert compiler.compile_file("main.scss", **as_dependency).css == AS_SASS_2


def test_importers_and_packages_supply_dependencies(write):
    write({"node_modules/kit/_index.scss": DIVIDES, "node_modules/kit/package.json": "{}"})
    options = {"quiet": True, "style": "compressed", "language": "2"}
    assert sass.compile_string('@use "pkg:kit";', **options).css == AS_SASS_2
    options["dependency_language"] = "1"
    for url in ("pkg:kit", "~kit"):
        assert sass.compile_string(f'@use "{url}";', **options).css == AS_SASS_1
    importers = [Library(DIVIDES)]
    assert sass.compile_string('@use "kit";', importers=importers, **options).css == AS_SASS_1


def test_the_build_cache_tells_the_levels_apart(write, read, pysass):
    table = '[tool.pysass]\nlanguage = "2"\nstyle = "compressed"\nload-paths = ["vendor"]\n'
    table += 'targets = {"main.scss" = "main.css"}\n'
    write({"pyproject.toml": table, "main.scss": '@use "kit";', "vendor/_kit.scss": DIVIDES})
    pysass()
    assert read("main.css") == AS_SASS_2
    pysass("--dependency-language=1")
    assert read("main.css") == AS_SASS_1


def test_the_prompt_has_a_level(pysass):
    assert pysass("-i", "--language=2", stdin="(4 / 2)\n").stdout.endswith("\n4 / 2\n")


@pytest.mark.parametrize(
    ("source", "replacement"),
    [
        ("$n: 7 / 2;\n\na {b: $n * 2}", "math.div(7, 2)"),
        ("a {b: mix(darken(red, 5%), blue)}", "color.adjust($color, $lightness: -5%)"),
        ("a {b: darken($color: red, $amount: 5%)}", "color.adjust($color, $lightness: -$amount)"),
        ("a {b: get-function(hue)}", 'color.channel($color, "hue", $space: hsl)'),
        ('@use "sass:color"; a {b: color.red(red)}', 'color.channel($color, "red", $space: rgb)'),
        ('@use "sass:meta"; a {b: meta.feature-exists(c)}', "drop the check"),
        ("a {b: -x-url(c/d.png)}", '-x-url(#{"c/d.png"})'),
        ("$d: 1; a{b:c -$d}", "c - $d"),
        ("a {b: hsl(0, 50, 50%)}", "pass 50%"),
        ("a {b: (1 / 2) * 2}\nc {d: $second-fault}", "math.div(1, 2)"),
    ],
)
def test_an_error_for_what_sass_1_allows_gives_the_replacement(source, replacement):
    message = message_of(source, language="2")
    assert replacement in message
    assert message.count("--fix") == 1


def test_the_cause_that_is_shown_is_the_one_on_the_line():
    message = message_of("$a: (8 / 4);\nb {c: (1 / 2) * 2}", language="2")
    assert "math.div(1, 2)" in message
    assert "math.div(8, 4)" not in message


def test_an_error_at_both_levels_gets_no_hint(library):
    assert "Sass 1" not in message_of("a {b: (1 / 2) $c}", language="2")
    for level in "12":
        options = library("a {b: (1 / 2) $c}", language=level)
        assert "dependency-language" not in message_of('@use "kit";', **options)


@pytest.mark.parametrize(
    "text",
    ["$a: 1 !default !default;", "$a: 1 !global;", "$a: (1 / 2) * 2;", "$a: -x-url(c/d.png);"],
)
def test_an_error_in_an_older_dependency_names_the_key(library, text):
    message = message_of('@use "kit";', **library(text, language="2"))
    assert TO_SASS_1 in message
    assert "--fix" not in message


def test_so_does_an_error_over_a_value_from_one(library):
    options = library("$half: (1 / 2);", language="2")
    assert TO_SASS_1 in message_of('@use "kit"; a {b: kit.$half * 2}', **options)


def test_so_does_an_error_in_a_newer_dependency(library):
    message = message_of('@use "kit";', **library("a {b: nth(1 / 2, 2)}"))
    assert 'set dependency-language = "2"' in message


def test_an_own_value_that_breaks_a_dependency_is_the_own_file_s_fault(library):
    options = library("$n: 1 !default; $m: $n * 2;", language="2", dependency_language="1")
    message = message_of('@use "kit" with ($n: 1 / 2);', **options)
    assert "math.div(1, 2)" in message
    assert "dependency-language" not in message


def test_sass_1_alone_runs_nobody_s_python_twice():
    importer = Library("a {b: $c}")
    message_of('@use "kit";', importers=[importer])
    assert importer.loads == 1


def test_a_loop_that_would_not_end_at_the_other_level_is_given_up(library):
    options = library("$a: nth(1 / 2, 2); @while true {}")
    assert "dependency-language" not in message_of('@use "kit";', **options)


def test_a_removed_function_warns_also_from_a_quiet_dependency(library):
    options = library("a {b: darken(red, 1%) saturate(50%)}", language="2", quiet_deps=True)
    [warning] = warnings_of('@use "kit";', **options)
    assert warning.id == "removed-function"
    assert TO_SASS_1 in warning.message
    assert not warnings_of('@use "kit";', silence_deprecations=["removed-function"], **options)


def test_elseif_that_goes_into_the_css_warns():
    source, advice = "@if true {} @elseif false {}", "Write @else if"
    [warning] = warnings_of(source, language="2")
    assert advice in warning.message


def test_a_deprecation_is_over_when_no_file_can_have_it():
    options = {"language": "2", "silence_deprecations": ["slash-div"]}
    [remark] = warnings_of("", **options)
    assert "slash-div is over" in remark.message
    assert not warnings_of("", dependency_language="1", **options)


def test_the_version_2_makes_only_dart_sass_s_deprecations_fatal():
    source = '@use "sass:list"; a {b: list.slash(1, 2)}'
    assert "list-slash" in message_of(source, language="2", fatal_deprecations=["2.0.0"])
    assert warnings_of(source, language="2", fatal_deprecations=["1.109.0"])
    assert warnings_of("a {b: red(red)}", language="2", fatal_deprecations=["2.0.0"])


def test_free_interpolation_keeps_the_slashes_in_its_advice():
    options = {"language": "2", "future_deprecations": ["free-interpolation"]}
    [warning] = warnings_of("a {b: #{c}/#{d} + 1; e: calc(#{f} / 2 + 1)}", **options)
    assert 'string.unquote("#{c}/#{d} + 1")' in warning.message
