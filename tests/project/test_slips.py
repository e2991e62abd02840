"""Remarks on mistakes that do not stop a build."""

import pytest

from pysass_core.project.building.caching.written import note_written

SHEET = "$primary: red !default; $gray_100: #eee !default; a {b: $primary $gray-100}"


def remarks(tree, options, files, host=None):
    table = "tool.pysass" + (f".{host}" if host else "")
    tree.write({"pyproject.toml": f"[{table}]\ntargets = {{ s = 'o' }}\n{options}", **files})
    return [warning.message for outcome in tree.build(host=host) for warning in outcome.warnings]


@pytest.mark.parametrize("name", ["primry", "primar", "'$primry'"])
def test_a_misspelt_variable_is_named_once(tree, name):
    files = {"s/a.scss": SHEET, "s/b.scss": ""}
    (remark,) = remarks(tree, f"variables = {{ {name} = 'blue' }}", files)
    assert remark.endswith("which no stylesheet uses. Did you mean $primary?")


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
    note_written(tree.root / ".pysass_cache", {str(tree.root / "s/old.css"): b"a{b:c}"})
    found = remarks(tree, "", {"s/a.scss": '@use "old";', "s/old.css": b"a{b:c}"}, host)
    assert ["which an earlier build wrote" in remark for remark in found] == [True] * count
