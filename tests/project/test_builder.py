"""One builder for many entries, threads and requests."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.targets import plan_build

TABLE = "[tool.pysass]\nstyle = 'compressed'\nload-paths = ['first', 'second']\n"


@pytest.fixture
def tree(tree):
    main = '@use "lib"; a { b: lib.$n }'
    tree.write({"pyproject.toml": TABLE, "src/app/main.scss": main, "second/_lib.scss": "$n: 1;"})
    return tree


def test_threads_that_ask_at_once_share_one_compilation(tree):
    tree.write({"second/_lib.scss": "$n: 0; @while $n < 20000 { $n: $n + 1 }"})
    builder, config = ProjectBuilder(workers=False), tree.config(TABLE + "cache-dir = false")
    entries = plan_build(config).entries
    with ThreadPoolExecutor(8) as pool:
        outcomes = list(pool.map(lambda _: builder.compile(config, entries)[0], range(8)))
    assert {outcome.css for outcome in outcomes} == {"a{b:20000}\n"}
    assert [outcome.cached for outcome in outcomes].count(False) == 1


def test_settled_files_are_not_read_again_and_an_edit_still_shows(tree, monkeypatch):
    (outcome,) = tree.build()
    later = time.time() + 60
    monkeypatch.setattr(time, "time", lambda: later)
    assert outcome.is_current()
    with monkeypatch.context() as patch:
        patch.setattr("builtins.open", None)
        assert outcome.is_current()
    tree.write({"first/_lib.scss": "$n: 3;"})
    assert not outcome.is_current()


def test_a_remark_on_the_options_is_made_once_also_from_the_cache(tree):
    table = TABLE + "silence-deprecations = ['mixed-decls']"
    tree.write({"pyproject.toml": table, "src/app/other.scss": ""})
    for _ in range(2):
        assert [len(outcome.warnings) for outcome in tree.build()] == [1, 0]


def test_an_empty_result_is_one_empty_line_as_from_dart_sass(tree):
    tree.write({"src/app/main.scss": ""})
    assert list(tree.build()[0].contents(tree.config()).values()) == [b"\n"]
