"""`pysass_core.plugin`, and the Pelican plugin that the manual builds with it."""

import logging
import re
import subprocess
import sys
from pathlib import Path

import pytest
from manual import files_in, text_of

from pysass_core import plugin
from pysass_core.plugin import Builder, Host, Key, Place, Project, ProjectError

KEYS = [Key("depth", 1, "A number."), Key("long-name", "x", "A text."), Key("tags", [], "Texts.")]
SITE = Host("stranger", site=True, keys=KEYS)


def pelican(write, source):
    write(files_in("plugins.md"))
    write(
        {
            "pelicanconf.py": "PATH = 'content'\nPLUGIN_PATHS = ['.']\nPLUGINS = ['pelican_sass']",
            "content/scss/site.scss": source,
            "content/scss/_part.scss": "$gap: 2px;",
        }
    )
    command = [sys.executable, "-m", "pelican", "--fatal", "errors"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")


def test_the_manuals_plugin_runs_in_pelican(write):
    done = pelican(write, "@use 'part'; a { color: $brand; margin: part.$gap }")
    assert done.returncode == 0, done.stdout + done.stderr
    assert [path.name for path in Path("output/css").iterdir()] == ["site.css"]
    assert Path("output/css/site.css").read_bytes() == b"a{color:#0a7;margin:2px}\n"


def test_the_manuals_plugin_reports_an_error(write):
    done = pelican(write, "a { b: $nothing }")
    assert done.returncode != 0 and "$nothing" in done.stdout + done.stderr


def test_every_public_name_is_in_the_manual():
    assert [name for name in plugin.__all__ if f"`{name}" not in text_of("plugins.md")] == []


def test_the_classes_show_no_more_than_the_manual_says(write):
    write({"a.scss": ""})
    project = Project(SITE, ".")
    entry, place = project.entry("a.scss", "a.css"), Place(Path("s.py"), ())
    objects = [project, entry, place, Builder(), *Builder().build([entry]), plugin.Preview(), SITE]
    names = {name for each in objects for name in dir(each) if not name.startswith("_")}
    spans = " ".join(re.findall(r"`.*?`", text_of("plugins.md").partition("## Reference")[2]))
    assert names - set(re.findall(r"\w+", spans)) == set()
    project.option("tags").append("leak")
    assert Project(SITE, ".").option("tags") == []
    with pytest.raises(KeyError, match="not an option that a host can read"):
        project.option("npm")


def test_a_table_of_paths_is_not_taken_for_an_absent_hosts(write):
    write({"pyproject.toml": "[tool.pysass.entries]\n'a.scss' = 'a.css'"})
    with pytest.raises(ProjectError, match='There is no key "entries"'):
        Project(SITE, ".")


def test_only_what_a_sites_author_must_mend_is_logged_as_a_warning(write):
    write({"theme/_b.scss": "@warn 'theirs'; @debug 1; b { c: unquote('d') }"})
    write({"a.scss": "@import 'theme/b'; @warn 'own'; @import 'c';", "_c.sass": "empty"})
    (outcome,) = Builder().build([Project(SITE, ".").entry("a.scss", "a.css")])
    logged = [(level, each.id) for level, each in outcome.to_log([Path("theme")])]
    assert [kind for level, kind in logged if level == logging.WARNING] == ["@warn"]
    quiet = {kind for level, kind in logged if level == logging.INFO}
    assert quiet == {"import", "@warn", "@debug", "warning"}


def test_a_removed_function_in_a_library_is_never_hidden(write):
    write({"a.scss": "@use 'b';", "lib/_b.scss": "b { c: darken(red, 1%) }"})
    options = {"language": "2", "load_paths": ["lib"]}
    project = Project(SITE, ".").with_options(options, Place(Path("s.py"), ()))
    (outcome,) = Builder().build([project.entry("a.scss", "a.css")])
    assert [(level, each.id) for level, each in outcome.to_log()] == [
        (logging.INFO, "removed-function")
    ]


def test_a_host_has_keys_of_its_own_over_the_common_ones(write):
    write(
        {
            "pyproject.toml": """\
                [tool.pysass]
                style = "compressed"
                targets = { "no.scss" = "no.css" }
                [tool.pysass.stranger]
                depth = 3
                source-map = true
                targets = { "a.scss" = "css/" }
                """,
            "a.scss": "a { b: c }",
        }
    )
    project = Project(SITE, "deep/down").with_options({"tags": ["t"]}, Place(Path("s.py"), ()))
    values = [project.option(key) for key in ("depth", "long-name", "tags", "style", "charset")]
    assert values == [3, "x", ["t"], "compressed", True]
    (outcome,) = Builder().build(project.targets())
    assert set(outcome.files) == {"css/a.css", "css/a.css.map"}
    assert outcome.files["css/a.css"].startswith(b"a{b:c}")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("depth = true", "depth: This must be a whole number, not a boolean."),
        ("long-name = 1", "long-name: This must be a string, not a number."),
        ("tags = 'a'", "tags: This must be a list of strings"),
        ("dept = 1", 'Did you mean "depth"?'),
    ],
)
def test_a_mistake_in_a_hosts_key_names_its_line(write, line, message):
    write({"pyproject.toml": f"[tool.pysass.stranger]\n{line}"})
    with pytest.raises(ProjectError) as caught:
        Project(SITE, ".")
    assert str(caught.value).startswith("pyproject.toml:2: ") and message in str(caught.value)


def test_other_tools_check_the_table_of_a_host_with_an_entry_point(write):
    write(
        {
            "pyproject.toml": "[tool.pysass.stranger]\ndepth = 'deep'",
            "host.py": "from pysass_core.plugin import *\nH = Host('stranger', keys=[Key('depth', 1, '')])",  # noqa: E501
            "host-1.dist-info/METADATA": "Name: host\nVersion: 1\n",
            "host-1.dist-info/entry_points.txt": "[pysass.hosts]\nstranger = host:H\nbad = gone:H",
        }
    )
    done = subprocess.run([sys.executable, "-m", "pysass_core"], capture_output=True, text=True)
    assert "pyproject.toml:2: tool.pysass.stranger.depth: This must be a whole" in done.stderr


def test_without_a_site_outputs_start_from_the_project(write):
    write({"pyproject.toml": "[tool.pysass.targets]\napp = 'app'", "app/a.scss": "a { b: c }"})
    (outcome,) = Builder().build(Project(Host("packer"), "app").targets())
    assert outcome.files == {"app/a.css": b"a {\n  b: c;\n}\n"}


def test_problems_are_raised_or_gathered(write):
    write({"s/a.scss": "", "s/a.sass": "", "s/b.scss": "", "s/_c.scss": ""})
    project, problems = Project(SITE, "."), []
    with pytest.raises(ProjectError, match="would both be compiled"):
        project.entries_in("s")
    entries = project.entries_in("s", "css", problems=problems)
    assert [entry.output for entry in entries] == ["css/a.css", "css/b.css"] and len(problems) == 1


def test_the_second_source_for_an_output_gets_an_error(write):
    write({"a.scss": "a { b: c }", "b.scss": "b { c: d }"})
    project = Project(SITE, ".")
    first, second = Builder().build([project.entry(f"{name}.scss", "x.css") for name in "ab"])
    assert first.error is None and second.files == {}
    assert "a.scss and b.scss would both be compiled to x.css" in str(second.error)


def test_an_outcome_tells_what_changed_also_after_an_error(write):
    write({"a.scss": "@use 'b';"})
    builder, entries = Builder(), [Project(SITE, ".").entry("a.scss", "a.css")]
    (broken,) = builder.build(entries)
    assert broken.error is not None and broken.changed_inputs() == []
    write({"_b.scss": "b { c: d }"})
    assert broken.changed_inputs() == [Path("_b.scss").absolute()]
    assert [builder.build(entries)[0].cached for _ in range(2)] == [False, True]


def test_an_earlier_layer_replaces_the_files_of_a_later_one(write):
    write(
        {"theme/a.scss": "@use 'b';", "theme/_b.scss": "t { x: y }", "site/_b.scss": "s { x: y }"}
    )
    builder, entries = Builder(), Project(SITE, ".").entries_in("theme")
    assert builder.build(entries, layers=["site", "theme"])[0].files["a.css"].startswith(b"s {")
    assert builder.build(entries)[0].files["a.css"].startswith(b"t {")


def test_a_folder_that_appears_in_one_of_many_layers_is_noticed(write):
    write({"theme/a.scss": "@use 'parts/b';", "theme/parts/_b.scss": "t { x: y }", "7/other": ""})
    layers, entries = [*map(str, range(30)), "theme"], Project(SITE, ".").entries_in("theme")
    (outcome,) = Builder().build(entries, layers=layers)
    write({"7/parts/_b.scss": "s { x: y }"})
    assert outcome.changed_inputs() == [Path("7/parts").absolute()]
    assert Builder().build(entries, layers=layers)[0].files["a.css"].startswith(b"s {")
