"""Remarks on mistakes that do not stop a build."""

import pytest

from pysass_core.project.building.assets import note_written
from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.targets import plan_build
from pysass_core.project.config.table import Config

SHEET = "$primary: red !default; $gray_100: #eee !default; a {b: $primary $gray-100}"


def remarks(tree, options, files, host=None):
    table = "tool.pysass" + (f".{host}" if host else "")
    tree.write({"pyproject.toml": f"[{table}]\ntargets = {{ s = 'o' }}\n{options}", **files})
    return [warning.message for outcome in tree.build(host=host) for warning in outcome.warnings]


@pytest.mark.parametrize("name", ["primry", "primar", "'$primry'"])
def test_a_misspelt_variable_is_named_once(tree, name):
    files = {"s/a.scss": SHEET, "s/b.scss": ""}
    (remark,) = remarks(tree, f"variables = {{ {name} = 'blue' }}", files)
    assert remark.endswith("none of the stylesheets just compiled uses. Did you mean $primary?")


def test_the_remark_on_an_entry_that_is_compiled_alone_speaks_only_of_that(tree):
    (remark,) = remarks(tree, "variables = { primry = 'blue' }", {"s/a.scss": SHEET})
    assert remark.endswith("a.scss does not use. Did you mean $primary?")


@pytest.mark.parametrize(
    ("options", "other"),
    [
        ("variables = { '$primary' = 'blue', gray-100 = 'blue' }", ""),
        ("variables = { sidebar = 1 }", ""),
        ("variables = { gray_150 = 1 }", "a {b: $gray-150}"),
        ("variables = { gray-150 = 1 }", '@use "sass:meta"; a {b: meta.variable-exists(gray-150)}'),
        ("variables = { gray-100 = 1, gray-150 = 1 }", ""),
        ("variables = { primry = 1 }", "a {"),
        ("variables = { primry = 1 }\nquiet = true", ""),
    ],
)
def test_a_variable_that_may_be_meant_gets_no_remark(tree, options, other):
    assert remarks(tree, options, {"s/a.scss": SHEET, "s/b.scss": other}) == []


@pytest.mark.parametrize(("host", "count"), [("setuptools", 1), ("mkdocs", 0)])
def test_built_css_is_a_leftover_in_a_package_but_not_for_a_site(tree, host, count):
    note_written(Config(tree.root), {str(tree.root / "s/old.css"): b"a{b:c}"})
    found = remarks(tree, "", {"s/a.scss": '@use "old";', "s/old.css": b"a{b:c}"}, host)
    assert ["which an earlier build wrote" in remark for remark in found] == [True] * count


def test_a_variable_may_be_named_through_the_prefix_of_a_forward(tree):
    files = {
        "s/a.scss": '@forward "b" as button_*; $button-colors: 1;',
        "s/_b.scss": "$color: blue !default;",
    }
    assert remarks(tree, "variables = { button-color = 'red' }", files) == []
    assert len(remarks(tree, "variables = { button-colrs = 'red' }", files)) == 1


def test_a_rebuild_of_some_entries_says_nothing_of_the_variables_of_others(tree):
    files = {"s/a.scss": SHEET, "s/b.scss": "a {b: $gray-150}"}
    assert remarks(tree, "variables = { gray-150 = 1 }", files) == []
    tree.write({"s/a.scss": SHEET + "\n"})
    config = tree.config()
    first, second = plan_build(config).entries
    (outcome,) = ProjectBuilder().compile(config, [first], others={second.source_name: []})
    assert outcome.error is None and outcome.warnings == []
