"""`functions` and `importers` in a build, and the cache around them."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import pysass_core as sass
from pysass_core.plugin import Builder, Host, Place, Project
from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.config.problems import ProjectError

TABLE = '[tool.pysass]\nstyle = "compressed"\ntargets = {"main.scss" = "main.css"}\n'
READS = """
from functools import cache
from pathlib import Path

@cache
def text(name):
    return (Path(__file__).parent / name).read_text()

FUNCTIONS = {"text($name)": text}
"""


@pytest.fixture
def project(tree):
    def project(source, code, key="functions"):
        table = f'{TABLE}{key} = "tools/sass.py:{key.upper()}"'
        tree.write({"pyproject.toml": table, "main.scss": source, "tools/sass.py": code})
        return tree

    return project


@pytest.fixture(params=["on disk", "in memory"])
def build(request, tree):
    """The CSS, and whether it came from that cache."""
    builder = ProjectBuilder() if request.param == "in memory" else None

    def build():
        outcome = tree.build(builder)[0]
        assert outcome.error is None, outcome.error
        return outcome.css.strip(), outcome.cached

    return build


def test_a_result_is_reused_until_a_file_that_a_function_reads_changes(project, build):
    tree = project('a {b: text("icon.svg") text("../../far.svg")}', READS)
    tree.write({"tools/icon.svg": "1", "../far.svg": "2"})
    assert [build(), build()] == [('a{b:"1" "2"}', False), ('a{b:"1" "2"}', True)]
    tree.write({"tools/icon.svg": "3"})
    assert build() == ('a{b:"3" "2"}', False)
    tree.write({"../far.svg": "4"})
    assert build() == ('a{b:"3" "4"}', False)


def test_answers_and_names_that_come_from_no_file_count_too(project, build, monkeypatch):
    code = "from os import environ\nFUNCTIONS = {environ['F'] + '()': lambda: environ['V']}"
    project("a {b: f()}", code)
    for name, value, css in (("g", "1", "f()"), ("f", "1", '"1"'), ("f", "2", '"2"')):
        monkeypatch.setenv("F", name)
        monkeypatch.setenv("V", value)
        assert build() == (f"a{{b:{css}}}", False)


@pytest.mark.parametrize(
    ("arguments", "is_reused"),
    [
        ('#F00, red, rgb(1 2 3), oklch(1 none 3 / 0.5), "a", b, 1px, null, true', True),
        ("[a b], (a, b), (), ((1 2): (c: 3em)), $named: 0.1", True),
        ("calc(1px + 1%)", False),
    ],
)
def test_a_function_is_asked_again_with_the_very_same_arguments(
    project, build, arguments, is_reused
):
    code = "FUNCTIONS = {'f($all...)': lambda *all, **named: repr([all, named, [*map(str, all)]])}"
    project(f"a {{b: f({arguments})}}", code)
    assert build()[0] == (again := build())[0]
    assert again[1] == is_reused


@pytest.mark.parametrize(
    ("reference", "folder", "statement"),
    [
        ("tools/sass.py", "tools", "from sass_helper import VALUE"),
        ("our_tools.sass", "our_tools", "from .sass_helper import VALUE"),
        ("our_tools.sass", "src/our_tools", "from our_tools.sass_helper import VALUE"),
    ],
)
def test_edits_to_the_code_and_its_helpers_need_no_restart(
    tree, build, reference, folder, statement, monkeypatch
):
    monkeypatch.setattr(sys, "path", list(filter(None, sys.path)))  # "" is the project's folder
    code = statement + "\nFUNCTIONS = {'f()': lambda: VALUE + %d}"
    tree.write({"pyproject.toml": f'{TABLE}functions = "{reference}:FUNCTIONS"'})
    tree.write({"main.scss": "a {b: f()}"})
    path = list(sys.path)
    for value, added in ((10, 1), (10, 2), (20, 2)):
        tree.write(
            {f"{folder}/sass.py": code % added, f"{folder}/sass_helper.py": f"VALUE = {value}"}
        )
        assert build() == (f"a{{b:{value + added}}}", False)
    assert str(tree.root / folder / "sass_helper.py") in tree.build()[0].dependencies.read
    assert sys.path == path
    assert not {"our_tools", "sass_helper"} & set(sys.modules)
    assert list(tree.root.rglob("*.pyc")) == []


def test_a_watcher_learns_the_files_that_are_read_but_not_secrets_or_logs(project):
    code = READS + "FUNCTIONS['log()'] = lambda: open('log', 'r+').close()"
    tree = project('a {b: text("a.svg") text(".env") log(); c: text("new.svg")}', code)
    tree.write({"tools/a.svg": "", "tools/.env": "", "log": ""})
    outcome = tree.build()[0]
    assert "text() raised FileNotFoundError" in outcome.error.message
    names = ("main.scss", "tools/sass.py", "tools/a.svg")
    assert set(outcome.dependencies.read) == {str(tree.root / name) for name in names}
    assert outcome.is_current()
    tree.write({"tools/new.svg": ""})
    assert not outcome.is_current()


@pytest.mark.parametrize("search", ["os.listdir(HOME)", "list(HOME.rglob('*.html'))"])
def test_a_watcher_learns_of_a_new_file_in_a_folder_that_a_step_searches(project, search):
    code = "import os, pathlib, beside\nHOME = pathlib.Path(__file__).parent.parent / 'pages'\n"
    tree = project("", code + f"def POSTPROCESS(css): {search}", "postprocess")
    tree.write({"pages/a.html": "", "tools/beside.py": ""})
    outcome = tree.build()[0]
    tree.write({"pages/.a.html.swp": "", "tools/notes.txt": ""})
    assert outcome.error is None and outcome.is_current()
    tree.write({"pages/b.html": ""})
    assert not outcome.is_current()


def test_a_function_may_write_a_stylesheet_that_was_loaded(project):
    code = "FUNCTIONS = {'touch()': lambda: open('made.css', 'a').close()}"
    tree = project('@use "made"; a {b: touch()}', code)
    tree.write({"made.css": "c {d: e}"})
    assert tree.build()[0].error is None


def test_an_importer_is_asked_again(project, build, monkeypatch):
    code = """
    import os
    from pysass_core import Importer

    class Theme(Importer):
        def resolve_from(self, url, origin):
            return origin.with_name(os.environ["NAME"]) if url == "theme" else url

        def load(self, url):
            return os.environ["TEXT"]

    IMPORTERS = [Theme()]
    """
    tree = project('@use "theme"; @use "db:text";', code, "importers")
    tree.write({"_a.scss": "a {b: c}", "_d.scss": "d {e: f}"})
    for name, text, css in (("a", "", "a{b:c}"), ("d", "", "d{e:f}"), ("d", "@x;", "d{e:f}@x")):
        monkeypatch.setenv("NAME", name)
        monkeypatch.setenv("TEXT", text)
        assert [build(), build()] == [(css, False), (css, True)]
    monkeypatch.delenv("TEXT")
    assert 'Theme.load("db:text") raised KeyError' in tree.build()[0].error.message


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("\nFUNCTIONS = {", "sass.py:2: SyntaxError"),
        ("\n\nimport absent_module", "sass.py:3: ModuleNotFoundError"),
        ("raise SystemExit(3)", "sass.py:1: SystemExit: 3"),
        ("FUNCTION = {}", "does not define FUNCTIONS. Did you mean FUNCTION?"),
        ("FUNCTIONS = [len]", "FUNCTIONS must be a dict of signatures and functions"),
        ("FUNCTIONS = {'f': len}", '"f" is not a signature'),
    ],
)
def test_a_fault_in_the_code_is_explained_and_watched(project, code, words):
    tree = project("", code)
    outcome = tree.build()[0]
    assert words in outcome.error.message
    tree.write({"tools/sass.py": "FUNCTIONS = {}"})
    assert not outcome.is_current()


@pytest.mark.parametrize(
    ("reference", "words"),
    [
        ("absent.py:F", "absent.py:F. No such file"),
        ("absent:F", "[build-system] requires"),
        ("one.py:F", "does not define F. Define it"),
        ("one.py:ONE", "ONE must be a"),
    ],
)
@pytest.mark.parametrize("key", ["functions", "postprocess"])
def test_code_that_is_not_there_is_explained_with_its_line(tree, key, reference, words):
    tree.write({"pyproject.toml": f'{TABLE}{key} = "{reference}"', "main.scss": ""})
    tree.write({"one.py": "ONE = 1"})
    message = tree.build()[0].error.message
    assert f"pyproject.toml:4: tool.pysass.{key}: " in message and words in message


@pytest.mark.parametrize("value", ['"tools/sass.py"', '"tools/sass:F"', '["a.py:F"]', "1"])
def test_a_value_that_names_no_object_is_a_mistake_in_the_table(tree, value):
    with pytest.raises(
        ProjectError, match=r'toml:4: tool.pysass.importers: .*"tools/sass.py:IMPORT'
    ):
        tree.config(f"{TABLE}importers = {value}")


def test_a_host_adds_objects_of_its_own_and_still_gets_cached_results(project):
    class Alias(sass.Importer):
        def resolve(self, url):
            return tree.root / "_real.scss"

    tree = project('@use "alias"; a {b: f() g() h()}', "FUNCTIONS = {'f()': lambda: 1}")
    tree.write({"_real.scss": "c {d: e}"})
    place = Place(tree.root / "settings.py", ("PYSASS",))
    builder = Builder()

    def build(number):
        options = {"functions": {"g()": lambda: 2}, "importers": [Alias()]}
        (entry,) = Project(Host("test"), tree.root).with_options(options, place).targets()
        own = {"f()": lambda: 0, "h()": lambda: number}
        (outcome,) = builder.build([entry.with_functions(own)])
        return outcome.files["main.css"], outcome.cached

    assert build(3) == (b"c{d:e}a{b:1 2 3}\n", False)
    assert build(3) == (b"c{d:e}a{b:1 2 3}\n", True)
    assert build(4) == (b"c{d:e}a{b:1 2 4}\n", False)


def test_the_manuals_svg_load(tree):
    page = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    table, code, source = re.findall(r"(?s)```\w+\n(.*?)```", page)
    tree.write({"pyproject.toml": table + 'targets = {"a.scss" = "a.css"}', "a.scss": source})
    tree.write({"tools/sass.py": code, "icons/home.svg": '<svg id="a"/>'})
    assert 'url("data:image/svg+xml,%3Csvg%20id%3D%22a%22/%3E");' in tree.build()[0].css


def test_another_thread_imports_its_own_module_while_the_project_has_one_of_that_name(
    project, build, monkeypatch
):
    code = """
import concurrent.futures, importlib
import namesake.inner, only_here
from namesake import OWNER

with concurrent.futures.ThreadPoolExecutor() as pool:
    other = pool.submit(importlib.import_module, "namesake").result().OWNER
    hidden = pool.submit(importlib.util.find_spec, "unused").result()
FUNCTIONS = {"f()": lambda: [OWNER, namesake.inner.OWNER, only_here.OWNER, other, not hidden]}
"""
    tree = project("a {b: f()}", code)
    tree.write(
        {
            "tools/namesake/__init__.py": "OWNER = 'tools'",
            "tools/namesake/inner.py": "from . import OWNER",
            "tools/only_here.py": "from namesake import OWNER",
            "tools/unused.py": "",
            "application/namesake.py": "OWNER = 'application'",
        }
    )
    monkeypatch.syspath_prepend(tree.root / "application")
    try:
        assert build()[0] == 'a{b:"tools","tools","tools","application",true}'
        assert [name for name in sys.modules if "namesake" in name] == ["namesake"]
        assert "only_here" not in sys.modules
    finally:
        sys.modules.pop("namesake", None)


def test_the_command_exits_normally_after_the_projects_python(project):
    code = """
import atexit
log = open("log.txt", "w")
atexit.register(print, "at exit")
FUNCTIONS = {"f()": lambda: log.write("called")}
"""
    tree = project("a {b: f()}", code)
    command = [sys.executable, "-m", "pysass_core", "--quiet"]
    done = subprocess.run(command, cwd=tree.root, capture_output=True, text=True, check=True)
    assert done.stdout.endswith("at exit\n")
    assert (tree.root / "log.txt").read_text() == "called"
