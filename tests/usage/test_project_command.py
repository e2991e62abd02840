"""The command with no input, which builds the nearest `[tool.pysass]`."""

import json
import os
import re
import subprocess
import sys

import pytest

TABLE = '[tool.pysass]\nstyle = "compressed"\ntargets = { "scss" = "css" }\n'


@pytest.fixture(autouse=True)
def project(write):
    write(
        {"pyproject.toml": TABLE, "scss/a.scss": "a {b: c}", "scss/b.scss": '@warn "w"; b {c: d}'}
    )


def test_each_target_gets_a_line_and_warnings_are_replayed(pysass, read, folder):
    first = pysass(cwd=folder / "scss")
    assert re.match(r"Compiled a\.scss to \S+a\.css \(7 B, \d+ ms\)\.\nCompiled b", first.stdout)
    assert read("css/a.css") == "a{b:c}\n"
    second = pysass()
    assert second.stdout.count("cached") == 2
    assert "WARNING: w" in first.stderr
    assert "WARNING: w" in second.stderr
    quiet = pysass("-q")
    assert quiet.stdout + quiet.stderr == ""


def test_nothing_changed_does_not_import_the_compiler(pysass):
    pysass()
    command = [sys.executable, "-X", "importtime", "-m", "pysass_core"]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "pysass_core.project.building.cache" in report
    assert "pysass_core.syntax" not in report


def test_a_named_file_ignores_the_table_and_the_cache(pysass):
    assert pysass("scss/a.scss").stdout == "a {\n  b: c;\n}\n"
    assert sorted(os.listdir()) == ["pyproject.toml", "scss"]


@pytest.mark.parametrize(
    "line",
    [
        '[build-system]\nbuild-backend = "pysass_backend:flit"',
        "[tool.hatch.build.hooks.pysass]",
        "[tool.hatch.build.targets.wheel.hooks.pysass]",
    ],
)
def test_a_backend_that_runs_pysass_needs_no_table(pysass, write, read, folder, line):
    write({"inner/pyproject.toml": line, "inner/src/app/c.scss": "c {d: e}"})
    pysass(cwd=folder / "inner")
    assert os.path.exists("css/a.css")  # a table further up still comes first
    os.remove("pyproject.toml")
    pysass(cwd=folder / "inner")
    assert read("inner/src/app/c.css") == "c {\n  d: e;\n}\n"


def test_loading_a_renamed_stylesheet_by_its_old_name_gets_a_warning(pysass, write):
    table = '[tool.pysass]\ntargets = { "scss" = "scss" }\n'
    write({"pyproject.toml": table, "scss/b.scss": '@use "a";'})
    assert pysass().stderr == ""
    os.rename("scss/a.scss", "scss/c.scss")
    for _ in ("compiled", "cached"):
        assert re.search(r"b\.scss loads scss.a\.css, which an earlier build", pysass().stderr)
    write({"scss/a.css": "a {b: mine}"})
    assert pysass().stderr == ""


def test_flags_beat_the_table(pysass, write, read):
    write({"scss/a.scss": '@use "l";', "lib/_l.scss": "a {b: c}"})
    pysass("-Ilib", "--style=expanded", "--source-map")
    assert read("css/a.css") == "a {\n  b: c;\n}\n\n/*# sourceMappingURL=a.css.map */\n"
    assert json.loads(read("css/a.css.map"))["sources"] == ["../lib/_l.scss"]
    pysass("-Ilib", "--embed-source-map")
    assert read("css/a.css").startswith("a{b:c}/*# sourceMappingURL=data:")


def test_check(pysass, write, read):
    assert pysass("--check", status=1).stderr.count("has not been built") == 2
    assert sorted(os.listdir()) == ["pyproject.toml", "scss"]
    pysass()
    assert pysass("--check").stdout.count("is up to date") == 2
    write({"scss/a.scss": "a {b: d}"})
    assert "a.css is out of date" in pysass("--check", status=1).stderr
    write({"scss/a.scss": "a {"})
    pysass("--check", "--error-css", status=65)
    assert read("css/a.css") == "a{b:c}\n"


def test_a_broken_target_keeps_its_css_and_the_others_are_built(pysass, write, read):
    write({"scss/a.scss": "a {b: $c}", "css/a.css": "old"})
    pysass("--stop-on-error", status=65)
    assert not os.path.exists("css/b.css")
    assert "a.scss:1:7" in pysass(status=65).stderr
    assert (read("css/a.css"), read("css/b.css")) == ("old", "b{c:d}\n")
    pysass("--error-css", status=65)
    assert "Undefined variable" in read("css/a.css")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (TABLE + "load-path = []", 'Did you mean "load-paths"'),
        (TABLE.replace('"scss" =', '"sccs" ='), "does not exist"),
        (TABLE.encode() + b"# \xe9", "pyproject.toml:4"),
        (TABLE + "[", "not valid TOML"),
    ],
)
def test_a_mistake_in_the_table(pysass, write, table, words):
    write({"pyproject.toml": table})
    assert words in pysass(status=65).stderr


def test_source_comments_do_not_depend_on_the_working_folder(pysass, write, read, folder):
    write({"pyproject.toml": TABLE + "source-comments = true\ncache-dir = false"})
    pysass(cwd=folder / "scss")
    assert read("css/a.css") == "/* line 1, scss/a.scss */a{b:c}\n"


@pytest.mark.parametrize(
    ("rows", "words", "left_out"),
    [
        ("variables = { a = 1 }\nbundle = true\nverbose = true", "scss", "bundle, variables"),
        ("[tool.pysass.web]\nbundle = true", "scss", "bundle"),
        ("[tool.pysass.web]\nbundle = true", "", "bundle"),
        ("targets.scss = { output = 'css', precision = 2 }", "scss/a.scss", "precision"),
        ("targets.'scss/*' = [{ output = 'css', precision = 2 }]", "scss/a.scss", "precision"),
        ("targets.'*.scss' = { output = 'css', bundle = true }", "scss/a.scss", "bundle"),
        ("targets.scss = ['css', { output = 'min', style = 'compressed' }]", "scss/a.scss", ""),
        ("load-paths = ['lib']\nstyle = 'compressed'", "scss/a.scss", "load-paths, style"),
        ("load-paths = ['lib']\nstyle = 'compressed'", "scss/a.scss -Ilib -sexpanded", ""),
        ("bundle = false\nsource-map = true\nnonsense = 1", "scss/a.scss", ""),
        ("bundle = true", "scss/a.scss -q", ""),
    ],
)
def test_the_command_says_which_options_it_leaves_out(pysass, write, rows, words, left_out):
    write({"pyproject.toml": f"[tool.pysass]\n{rows}", "src/app/c.scss": ""})
    said = re.findall(r"leaves out (.*?)(?: from|\.)", pysass(*words.split()).stderr)
    assert said == ([left_out] if left_out else [])
