"""A small stylesheet loads little."""

import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

import pysass_core

# Each takes a millisecond or more to import, with what it imports in turn.
HEAVY = """
    argparse ast contextlib dataclasses decimal hashlib inspect json logging pathlib random shutil
    signal string subprocess tempfile textwrap threading tomli tomllib traceback typing unicodedata
    urllib
""".split()
# Modules of ours, each with all that is in it, for what one rule does not have.
ON_DEMAND = """
    bridge cli.watch css.at_root css.keyframes css.media css.source_map evaluate.nodes.at_rules
    evaluate.nodes.urls importer level_hints library.color library.color.construction
    library.global_names library.math libsass loading.packages passes.bundle.imports plugin
    project.building.cache project.building.workers project.config selector.arguments
    selector.extend source.code_pages source.messages
    syntax.parsing.special_functions syntax.parsing.indented
    syntax.parsing.load_rules values.color.printing values.color.wide
""".split()
HOME = os.path.dirname(pysass_core.__path__[0])
COMMAND = "from pysass_core.cli import main; main()"
LIBRARY = "import pysass_core; pysass_core.compile_file('a.scss')"
LIST_AT_EXIT = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
"""


def run(program, folder, *words):
    # Without site, since an editable install imports pathlib before we start.
    start = f"import sys; sys.path.insert(0, {HOME!r})\n"
    command = [sys.executable, "-I", "-S", "-c", start + program, *words]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=True)


def unwanted_modules(program, folder, value):
    (folder / "a.scss").write_text(f'@charset "UTF-8"; é {{ b: {value} }}', encoding="utf-8")
    loaded = run(f"{LIST_AT_EXIT}{program}", folder, "a.scss").stderr.split()
    assert "pysass_core.compiler" in loaded
    ours = {name for name in ON_DEMAND if f"pysass_core.{name}" in loaded}
    return ours | set(HEAVY).intersection(loaded)


@pytest.mark.parametrize("program", [COMMAND, LIBRARY], ids=["command", "library"])
def test_one_rule_loads_nothing_that_it_can_do_without(tmp_path, program):
    assert unwanted_modules(program, tmp_path, "#abc red 1px") == set()


@pytest.mark.parametrize(
    ("value", "needed"),
    [
        ("#abcd", {"values.color.printing"}),
        ("rgb(1 2 3)", {"values.color.printing", "library.color.construction"}),
    ],
)
def test_a_colour_loads_only_what_it_needs(tmp_path, value, needed):
    loaded = unwanted_modules(LIBRARY, tmp_path, value)
    assert {name for name in loaded if ".color." in name} == needed


@pytest.mark.parametrize(
    ("source", "unneeded"),
    [
        ("a, .b { &:hover > [c] { d: e } }", "model nesting parser"),
        (".a { b: c } .d { @extend .a }", "nesting superselector unify"),
    ],
)
def test_common_selectors_load_only_what_they_need(tmp_path, source, unneeded):
    (tmp_path / "a.scss").write_text(source, encoding="utf-8")
    loaded = run(f"{LIST_AT_EXIT}{LIBRARY}", tmp_path).stderr.split()
    names = [f"pysass_core.selector.{name}" for name in unneeded.split()]
    assert all(find_spec(name) for name in names)
    assert set(names).intersection(loaded) == set()


def test_the_modules_that_are_kept_out_exist():
    assert [name for name in ON_DEMAND if find_spec(f"pysass_core.{name}") is None] == []


def test_the_library_leaves_importing_as_it_was(tmp_path):
    (tmp_path / "a.scss").write_text("a { b: c }", encoding="utf-8")
    state = "(builtins.__import__, *sys.meta_path, gc.isenabled())"
    run(f"import builtins, gc; before = {state}; {LIBRARY}; assert before == {state}", tmp_path)
