"""The build cache, and a builder's memory between builds."""

import os
import shutil
import subprocess
import sys
import time

import pytest

from pysass_core.project.building.builder import ProjectBuilder

TABLE = "[tool.pysass]\nstyle = 'compressed'\nload-paths = ['first', 'second']\n"


@pytest.fixture
def tree(tree):
    tree.write(
        {
            "pyproject.toml": TABLE,
            "src/app/main.scss": '$v: 0 !default; @use "lib"; a { b: lib.$n $v }',
            "second/_lib.scss": "$n: 1;",
        }
    )
    return tree


@pytest.fixture(params=["disk", "memory"])
def build(request, tree):
    """Gives the CSS, and whether it was known. The first build has been done."""
    builder = ProjectBuilder() if request.param == "memory" else None
    if builder:
        tree.write({"pyproject.toml": TABLE + "cache-dir = false\n"})

    def build():
        (outcome,) = tree.build(builder)
        return outcome.css, outcome.cached

    assert build() == ("a{b:1 0}\n", False)
    return build


def test_only_content_counts(tree, build):
    partial = tree.root / "second/_lib.scss"
    os.utime(partial, (1, 1))
    assert build() == ("a{b:1 0}\n", True)
    tree.write({"second/_lib.scss": "$n: 2;"})
    os.utime(partial, (1, 1))
    assert build() == ("a{b:2 0}\n", False)


@pytest.mark.parametrize("shadow", ["src/app/_lib.scss", "first/lib.scss", "first/lib/_index.scss"])
def test_a_new_file_that_shadows_a_loaded_one_is_noticed(tree, build, shadow):
    tree.write({shadow: "$n: 3;"})
    assert build() == ("a{b:3 0}\n", False)
    (tree.root / shadow).unlink()
    assert build()[0] == "a{b:1 0}\n"


def test_options_count(tree, build):
    toml = (tree.root / "pyproject.toml").read_text(encoding="utf-8")
    tree.write({"src/app/main.scss": '@use "sass:meta"; a { b: meta.inspect($v) }'})
    for value, css in [
        ("1", "1"),
        ("true", "true"),
        ("{ a = 1, b = 2 }", '("a": 1, "b": 2)'),
        ("{ b = 2, a = 1 }", '("b": 2, "a": 1)'),
    ]:
        tree.write({"pyproject.toml": f"{toml}variables.v = {value}"})
        assert build() == (f"a{{b:{css}}}\n", False)


def test_another_environments_package_is_noticed(tree, build, monkeypatch):
    tree.write({"src/app/main.scss": '@use "pkg:cache_kit/x";'})
    for name in ("one", "two"):
        tree.write(
            {f"{name}/cache_kit/__init__.py": "", f"{name}/cache_kit/x.css": f"{name}{{b:c}}"}
        )
        monkeypatch.syspath_prepend(tree.root / name)
        assert build() == (f"{name}{{b:c}}\n", False)
        assert build()[1]


def test_a_failure_is_never_remembered(tree, build):
    tree.write({"second/_lib.scss": "$n: ;"})
    assert build() == build() == ("", False)


def test_warnings_and_the_source_map_come_back_as_they_were(tree):
    source = '@mixin m { @warn "careful" }\n@include m;\n@debug 1;\na { b: (1/2) }'
    tree.write({"src/app/main.scss": source, "pyproject.toml": TABLE + "source-map = true"})
    (fresh,), (cached,) = tree.build(), tree.build()
    assert [warning.id for warning in fresh.warnings] == ["@warn", "@debug", "slash-div"]
    assert cached.cached and list(map(str, cached.warnings)) == list(map(str, fresh.warnings))
    assert cached.contents(tree.config()) == fresh.contents(tree.config())
    assert (cached.dependencies.read, cached.dependencies.missing) == (
        fresh.dependencies.read,
        fresh.dependencies.missing,
    )


def test_the_command_and_the_plugins_share_results(tree):
    tree.build()
    assert tree.build(host="setuptools")[0].cached


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data.replace(b"a{b:1", b"a{b:9"),
        lambda data: b"\xff" * 100,
    ],
)
def test_a_damaged_record_costs_one_compilation(tree, damage):
    tree.build()
    (record,) = tree.root.glob(".pysass_cache/*/*.pysass")
    record.write_bytes(damage(record.read_bytes()))
    (outcome,) = tree.build()
    assert (outcome.css, outcome.cached) == ("a{b:1 0}\n", False)
    assert tree.build()[0].cached


def test_a_cache_that_cannot_be_written_is_no_error(tree):
    tree.write({".pysass_cache": "a file is in the way"})
    assert [tree.build()[0].css for _ in range(2)] == ["a{b:1 0}\n"] * 2


def test_the_cache_can_be_turned_off(tree):
    tree.write({"pyproject.toml": TABLE + "cache-dir = false"})
    assert [tree.build()[0].cached for _ in range(2)] == [False, False]
    assert not (tree.root / ".pysass_cache").exists()


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
@pytest.mark.parametrize("folder", [".pysass_cache", "new/place", "src", "."])
def test_the_cache_hides_itself_from_git_and_nothing_else(tree, folder):
    tree.write({"pyproject.toml": f"{TABLE}cache-dir = '{folder}'"})
    assert [tree.build()[0].cached for _ in range(2)] == [False, True]
    subprocess.run(["git", "init", "-q"], check=True)
    seen = subprocess.check_output(["git", "ls-files", "-o", "--exclude-standard"], text=True)
    assert seen.split() == ["pyproject.toml", "second/_lib.scss", "src/app/main.scss"]


def test_old_records_are_removed_and_other_files_are_not(tree):
    tree.build()
    (record,) = tree.root.glob(".pysass_cache/*/*.pysass")
    tree.write(
        {".pysass_cache/__pycache__/notes.pysass": "", "pyproject.toml": TABLE + "charset = false"}
    )
    for path in record.parent.iterdir():
        os.utime(path, (1, 1))
    tree.build()
    assert not record.exists() and (record.parent / "notes.pysass").exists()


def test_with_nothing_changed_the_command_imports_nothing_heavy(tree):
    command = [sys.executable, "-X", "importtime", "-m", "pysass_core"]
    first, second = (
        {line.rpartition("|")[2].strip() for line in log.splitlines()}
        for log in [subprocess.run(command, capture_output=True, text=True).stderr for _ in "12"]
    )
    assert "pysass_core.compiler" in first and "pysass_core.project.building.cache" in second
    heavy = {"pysass_core.compiler", "dataclasses", "logging", "importlib.metadata", "subprocess"}
    assert heavy & second == set()


def test_an_edit_within_one_tick_of_a_coarse_clock_is_seen(tree, monkeypatch):
    now, stat = time.time(), os.stat

    def coarse_stat(path, **keywords):
        fields = tuple(stat(path, **keywords))[:7]
        return os.stat_result((*fields, now, now, now))

    builder = ProjectBuilder()
    tree.write({"pyproject.toml": TABLE + "cache-dir = false\n"})
    assert [tree.build(builder)[0].cached for _ in range(2)] == [False, True]
    (outcome,) = tree.build(builder)
    monkeypatch.setattr("pysass_core.project.building.freshness.os.stat", coarse_stat)
    assert outcome.is_current()
    with open("second/_lib.scss", "r+b") as file:  # the same file, and the same size
        file.write(b"$n: 2;")
    assert not outcome.is_current()


def test_another_version_of_lightning_css_compiles_again(tree):
    pytest.importorskip("lightningcss")
    tree.write({"pyproject.toml": TABLE + "browsers = ['chrome 100']\n"})

    def is_cached(version):
        metadata = f"Metadata-Version: 2.1\nName: lightningcss\nVersion: {version}\n"
        tree.write({"other/lightningcss-0.dist-info/METADATA": metadata})
        command, env = [sys.executable, "-m", "pysass_core"], os.environ | {"PYTHONPATH": "other"}
        return b"cached" in subprocess.check_output(command, env=env)

    assert [is_cached(version) for version in ("0.3.2", "0.3.2", "0.3.3")] == [False, True, False]
