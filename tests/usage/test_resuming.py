"""A long-lived compiler resumes from before an edit, and gives what a fresh compilation would."""

import ast
import gc
import itertools
import re
import threading
import weakref
from pathlib import Path

import pytest
from edits import run_edits
from pysass_web import WSGIMiddleware

import pysass_core as sass
from pysass_core.cli.console import Console
from pysass_core.cli.flags import CommandLine
from pysass_core.cli.watch import WatchingBuild
from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.entries import BuildEntry
from pysass_core.resuming import KeptCompilations

FRAMEWORK_SIZE = 200
FRAMEWORK = "$gap: 1px !default;\n" + "".join(
    f".f{n} {{ top: $gap * {n}; }}\n" for n in range(FRAMEWORK_SIZE)
)


class Clock:
    """Ticks once for each top-level statement that runs, and leaps after every twentieth."""

    def __init__(self):
        self.ticks = 0

    def __call__(self):
        self.ticks += 1
        return float(self.ticks // 20)


class Editor:
    def __init__(self, write, files, **options):
        self._write, self._options, self._clock = write, options, Clock()
        self.compiler = sass.Compiler(source_map=True, **options)
        self.compiler._kept = KeptCompilations(self._clock)
        self.save({"_framework.scss": FRAMEWORK} | files)

    def save(self, files):
        """Checks the result, and tells whether most of the framework was spared."""
        self._write(files)
        ticks = self._clock.ticks
        self.result = result = self.compiler.compile_file("main.scss")
        fresh = sass.compile_file("main.scss", source_map=True, **self._options)
        assert (result.css, result.source_map) == (fresh.css, fresh.source_map)
        return self._clock.ticks - ticks < FRAMEWORK_SIZE / 2


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_give_what_a_fresh_compilation_does(seed, tmp_path):
    assert run_edits(seed, tmp_path, 12).total() >= 12


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(100, 200))
def test_more_random_edits(seed, tmp_path):
    assert run_edits(seed, tmp_path, 25).total() >= 25


LAYOUTS = {
    "import": {"main.scss": '@import "framework", "own";', "_own.scss": "OWN"},
    "use": {"main.scss": '@use "framework"; @use "own";', "_own.scss": '@use "framework"; OWN'},
    "configured": {"main.scss": '@use "framework" with ($gap: 2px);\nOWN'},
    "in the entry": {"main.scss": '@import "framework";\nOWN'},
    "in the partial": {"main.scss": '@use "own";', "_own.scss": '@forward "framework";\nOWN'},
    "through a partial": {
        "main.scss": '@import "all";',
        "_all.scss": '@import "framework"; @import "own";',
        "_own.scss": "OWN",
    },
    "imported module": {"main.scss": '@import "own";', "_own.scss": '@use "framework";\nOWN'},
}


def laid_out(layout, own):
    return {name: text.replace("OWN", own) for name, text in LAYOUTS[layout].items()}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_edit_after_the_framework_does_not_run_it_again(layout, write):
    editor = Editor(write, laid_out(layout, ".a { @extend .f1; }"), quiet=True)
    assert editor.save(laid_out(layout, ".b { @extend .f2; }"))
    assert ".f2, .b {" in editor.result.css
    assert ".a" not in editor.result.css


def test_edits_in_one_place_resume_from_there(write):
    clock = itertools.count()
    compiler = sass.Compiler()
    compiler._kept = KeptCompilations(lambda: next(clock) / 1000)
    ticks = []
    for number in range(4):
        write({"main.scss": FRAMEWORK + "$a: 1;\n" * 30 + f"a {{ b: {number}; }}\n"})
        start = next(clock)
        assert f"b: {number};" in compiler.compile_file("main.scss").css
        ticks.append(next(clock) - start)
    assert ticks[0] > FRAMEWORK_SIZE
    assert ticks[-1] < 10


def test_an_edit_before_the_framework_runs_it_again(write):
    editor = Editor(write, {"main.scss": '$gap: 2px; @import "framework";'}, quiet=True)
    assert not editor.save({"main.scss": '$gap: 3px; @import "framework";'})


@pytest.mark.parametrize("layout", ["import", "in the entry", "in the partial"])
def test_an_error_loses_nothing(layout, write):
    editor = Editor(write, laid_out(layout, "a { b: c }"), quiet=True)
    for mistake in ("a { b: ", "a { b: $c }"):
        with pytest.raises(sass.SassError):
            editor.save(laid_out(layout, mistake))
        assert editor.save(laid_out(layout, "a { b: d }"))


def test_an_else_changes_the_statement_before_it(write):
    start = '@import "framework";\n@if false { a { b: c } }\n'
    editor = Editor(write, {"main.scss": start}, quiet=True)
    ticks = itertools.count()
    editor.compiler._kept = KeptCompilations(lambda: next(ticks) // 2 * 1000.0)
    editor.save({})
    editor.save({"main.scss": start + "@else { d { e: f } }"})
    assert "e: f" in editor.result.css


def test_a_checkpoint_in_the_second_import_of_a_file_does_not_hold_for_the_first(write):
    files = {
        "main.scss": '@import "twice", "twice";',
        "_twice.scss": '@use "empty";\n$mark: mark();\n$a: 1;\n@import "old";',
        "_empty.scss": "",
        "_old.scss": "a { b: old }",
        "_new.scss": "a { b: new }",
    }
    write(files)
    marks = []
    compiler = sass.Compiler(quiet=True, functions={"mark()": lambda: marks.append(None)})
    compiler._kept = KeptCompilations(lambda: 1000.0 * len(marks))
    compiler.compile_file("main.scss")
    write({"_twice.scss": files["_twice.scss"].replace("old", "new")})
    assert re.findall("old|new", compiler.compile_file("main.scss").css) == ["new", "new"]


def test_a_variable_given_as_a_string_value_is_not_taken_for_source(write):
    editor = Editor(
        write,
        {"main.scss": 'a { b: $sum } @import "framework";\n'},
        quiet=True,
        variables={"sum": "1+1"},
    )
    text = {"sum": sass.String("1+1", quoted=False)}
    assert "b: 1+1;" in editor.compiler.compile_file("main.scss", variables=text).css


def test_nothing_after_a_random_number_is_kept(write):
    write({"_framework.scss": FRAMEWORK, "main.scss": 'a { b: unique-id() } @import "framework";'})
    compiler = sass.Compiler(quiet=True)
    compiler._kept = KeptCompilations(Clock())
    assert compiler.compile_file("main.scss").css != compiler.compile_file("main.scss").css


def test_a_python_function_is_asked_again(write):
    answers = {"gap": 2}
    files = {"main.scss": '$gap: gap(); @import "framework";'}
    editor = Editor(write, files, quiet=True, functions={"gap()": lambda: answers["gap"]})
    assert editor.save({})
    answers["gap"] = 3
    assert not editor.save({})


def test_state_that_needs_a_large_stack_resumes_and_warns_once(write):
    deep = "a {" * 300 + "b: c" + "}" * 300
    warnings = []
    files = {"main.scss": f'@debug 1; {deep} @import "framework";\na {{ b: c }}'}
    editor = Editor(write, files, silence_deprecations=["import"], on_warning=warnings.append)
    warnings.clear()
    assert editor.save({"main.scss": files["main.scss"] + " d { e: f }"})
    assert len(warnings) == 2  # one is from the fresh compilation


def test_threads_can_share_a_compiler(write):
    write({"_framework.scss": FRAMEWORK})
    compiler = sass.Compiler(quiet=True, load_paths=["."])
    compiler._kept = KeptCompilations(Clock())
    results = {}

    def work(thread):
        for number in range(thread, 24, 4):
            source = f'@import "framework";\n.t{number} {{ @extend .f{number}; }}'
            results[number] = compiler.compile_string(source).css

    threads = [threading.Thread(target=work, args=[number]) for number in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    found = {number: re.findall(r"\.t\d+", css) for number, css in results.items()}
    assert found == {number: [f".t{number}"] for number in range(24)}


def live_objects():
    gc.collect()
    return len(gc.get_objects())


@pytest.mark.parametrize("layout", ["import", "use", "in the entry"])
def test_saves_leave_nothing_behind(layout, write):
    framework = '@use "sass:math"; @function g() { @return math.$pi; }' + FRAMEWORK
    own = "@function f() { @return if(1, g(), g()); } .aN { @extend .f1; b: f(); c: (N/2); }"
    files = {"_framework.scss": framework} | laid_out(layout, own.replace("N", "0"))
    editor = Editor(write, files, on_warning=lambda warning: None)
    counts = []
    for number in range(1, 81):
        write(laid_out(layout, own.replace("N", str(number % 4))))
        editor.compiler.compile_file("main.scss")
        if number % 40 == 0:
            counts.append(live_objects())
    assert counts[1] - counts[0] < 40


def test_only_the_latest_entries_are_kept(write):
    write({"_framework.scss": FRAMEWORK})
    compiler = sass.Compiler(quiet=True, load_paths=["."])
    compiler._kept = KeptCompilations(Clock())
    counts = []
    for number in range(20):
        compiler.compile_string('@import "framework";', variables={"gap": number})
        counts.append(live_objects() if number in (0, 1, 9, 19) else 0)
    assert counts[19] - counts[9] < counts[1] - counts[0]


def test_parsed_files_do_not_pile_up(write):
    compiler, entries = sass.Compiler(), [f"{number}.scss" for number in range(12)]
    write(dict.fromkeys(entries, "//" + "." * 1_000_000))
    for entry in entries:
        compiler.compile_file(entry)
    assert 0 < len(compiler._sheets._sheets) < len(entries)


def test_a_builder_keeps_state_only_for_an_entry_that_comes_again(write):
    write({"main.scss": "a { b: c }"})
    builder = ProjectBuilder()
    builder.compile(None, [BuildEntry("main.scss", "main.css", {})])
    assert builder._kept is None
    write({"main.scss": "a { b: d }"})
    builder.compile(None, [BuildEntry("main.scss", "main.css", {})])
    assert builder._kept is not None


@pytest.mark.parametrize("live", [False, True])
def test_a_live_server_keeps_even_its_first_compilation(live, write):
    write({"static/main.scss": "a { b: c }"})
    stylesheets = WSGIMiddleware(None, {"/": "static"}, live=live)._stylesheets
    assert b"b: c" in stylesheets.find("/main.css").data
    assert (stylesheets._by_url["/"]._builder._builder._kept is not None) == live


def test_the_watcher_frees_the_state_that_a_large_compilation_replaces(write):
    write({"main.scss": ""})
    arguments = CommandLine(["--watch", "main.scss:main.css"])
    build = WatchingBuild(arguments, Console(arguments))
    state = Clock()
    state.cycle, reference = state, weakref.ref(state)
    gc.collect()  # which makes it old
    with build._collecting_afterwards():
        state = [[] for _ in range(100_000)]
    assert reference() is None


# The classes whose state is saved, and the methods that do it.
OWNERS = {
    "css/builder.py": {"TreeBuilder": ["save"]},
    "evaluate/evaluator.py": {"Evaluator": ["save", "resume"]},
    "evaluate/modules.py": {"Modules": ["save"], "Configuration": ["save"]},
    "evaluate/runtime.py": {"Runtime": ["save"]},
    "evaluate/scope.py": {"Scope": ["save"], "Module": ["save"], "Uses": ["_copy_from"]},
    "selector/extend/index.py": {"ExtensionIndex": ["copy"]},
    "selector/extend/trim.py": {"Trimmer": ["copy"]},
    "selector/store.py": {"ExtensionStore": ["save"]},
}


@pytest.mark.parametrize("path", OWNERS)
def test_each_field_is_saved_or_has_a_reason_not_to_be(path):
    source = (Path(__file__).parents[2] / "pysass_core" / path).read_text(encoding="utf-8")
    classes = {node.name: node for node in ast.parse(source).body if hasattr(node, "name")}
    for name, savers in OWNERS[path].items():
        methods = {node.name: node for node in classes[name].body if hasattr(node, "name")}
        fields = {
            node.attr
            for node in ast.walk(methods["__init__"])
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
        }
        mentioned = re.findall(r"[.`](\w+)", "".join(ast.unparse(methods[each]) for each in savers))
        assert fields - set(mentioned) == set(), name
