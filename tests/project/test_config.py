"""Reading [tool.pysass], and the JSON Schema that must agree with the reader."""

import ast
import json
import sys
from importlib import resources
from pathlib import Path

import jsonschema
import pytest

from pysass_core.option_table import OPTIONS
from pysass_core.project.config.hosts import installed_hosts
from pysass_core.project.config.problems import Place, ProjectError, parse_toml
from pysass_core.project.config.table import (
    TABLE_KEYS,
    TARGET_KEYS,
    Config,
    find_config,
)
from pysass_core.project.schema import load_schema
from pysass_core.source.deprecations import DEPRECATIONS

HOSTS = installed_hosts()
EVERY_KEY = """\
[tool.pysass]
style = "compressed"
load-paths = ["vendor"]
variables = { brand = "#0a7", sizes = [1, 2.5], on = true, map = { a = 1 } }
exclude = ["**/vendor/**"]
source-map = true
embed-sources = true
charset = false
quiet = false
quiet-deps = false
verbose = true
silence-deprecations = ["import"]
fatal-deprecations = ["1.80.0", "-import"]
future-deprecations = ["free-interpolation"]
cache-dir = "var/cache"
[tool.pysass.targets]
"a.scss" = "a.css"
"b" = { output = "c", style = "expanded" }
[tool.pysass.setuptools]
cache-dir = false
[tool.pysass.hatch.targets]
"h.scss" = "h.css"
[tool.pysass.mkdocs]
cache-busting = false
variables = { brand = "red" }
targets = { "m.scss" = "css/m.css" }
"""

MISTAKES = [
    ("stlye = 1", 'stlye: There is no key "stlye". Did you mean "style"?'),
    ("load_paths = []", 'Did you mean "load-paths"?'),
    ("zzz = 1", "cache-dir, charset,"),
    ("cache-busting = true", "It belongs in [tool.pysass.mkdocs]."),
    ("hatch.cache-busting = true", "It belongs in [tool.pysass.mkdocs]."),
    ("'a.scss' = 'a.css'", "belong under targets"),
    ("mkdocs.quite = true", 'tool.pysass.mkdocs.quite: There is no key "quite"'),
    ("setuptools = true", "This must be a table, not a boolean."),
    ("setuptools.mkdocs = {}", 'There is no key "mkdocs"'),
    ("style = 'compresed'", 'Did you mean "compressed"?'),
    ("source-map = 'true'", "This must be true or false, not a string."),
    ("quiet = 1", "This must be true or false, not a number."),
    ("load-paths = 'vendor'", "This must be a list of strings"),
    ("load-paths = [1]", "Each item must be a string"),
    ("exclude = ['']", "A path cannot be empty"),
    ("variables = ['a']", "This must be a table of names and values, not a list."),
    ("cache-dir = true", "This must be a path in quotes, or false"),
    ("silence-deprecations = ['imports']", 'Did you mean "import"?'),
    ("targets = ['a.scss']", "This must be a table of sources and their outputs"),
    ("targets = { 'a.scss' = 1 }", 'targets."a.scss": This must be a path in quotes'),
    ("targets = { a.scss = 'a.css' }", 'Put the source in quotes: "a.scss".'),
    ("targets = { a = { style = 'expanded' } }", "This target has no output."),
    ("targets = { a = { ouput = 'b' } }", 'Did you mean "output"?'),
    ("targets = { a = { output = 'b', cache-dir = 'c' } }", 'There is no key "cache-dir"'),
    ("targets = { a = { output = 'b', verbose = 3 } }", "a.verbose: This must be true or false"),
]


def problems_of(tree, toml):
    with pytest.raises(ProjectError) as caught:
        tree.config(toml)
    return caught.value.problems


def schema_accepts(toml):
    return jsonschema.Draft7Validator(load_schema()).is_valid(parse_toml(toml)["tool"]["pysass"])


@pytest.mark.parametrize(("line", "message"), MISTAKES)
def test_a_mistake_is_named_with_its_line_and_the_schema_rejects_it(tree, line, message):
    toml = f"[project]\nkeywords = [\n  'a',\n]\n[tool.pysass]\n{line}\n[tool.other]\n"
    first = problems_of(tree, toml)[0]
    assert first.startswith("pyproject.toml:6: tool.pysass.")
    assert message in first
    assert not schema_accepts(toml)


@pytest.mark.parametrize(
    ("name", "meant"), [("mkdcos", "mkdocs"), ("variable", "variables"), ("copies", "copy")]
)
def test_a_misspelt_table_is_not_taken_for_another_plugins(tree, name, meant):
    (problem,) = problems_of(tree, f"[tool.pysass]\n[tool.pysass.{name}]")
    assert problem.startswith("pyproject.toml:2: ") and f'Did you mean "{meant}"?' in problem


def test_the_table_of_a_plugin_that_is_not_installed_is_left_to_it(tree):
    toml = "[tool.pysass.lektor]\nstyle = 'compressed'\nanything = 1"
    assert "style" not in tree.config(toml, "setuptools").settings.options
    assert schema_accepts(toml)


@pytest.mark.parametrize(
    "foreign", [b"a = {\n b = 1,\n}", b"# \xe9", b"requires = ['pysass-core']\n[[["]
)
def test_a_file_without_our_table_need_not_be_readable(tree, foreign):
    tree.write({"pyproject.toml": "[tool.pysass]", "a/pyproject.toml": foreign, "a/b/c": ""})
    assert find_config(tree.root / "a/b").root == tree.root


def test_all_mistakes_are_reported_at_once(tree):
    toml = '[tool.pysass]\nvariables.day = 2020-01-02\nload-paths = [\n"a\\tb",\n]\nquiet = 0'
    assert [problem.split(": ")[:2] for problem in problems_of(tree, toml)] == [
        ["pyproject.toml:2", "tool.pysass.variables"],
        ["pyproject.toml:3", "tool.pysass.load-paths"],
        ["pyproject.toml:6", "tool.pysass.quiet"],
    ]


def test_the_schema_has_the_readers_keys(tree):
    schema = load_schema()
    jsonschema.Draft7Validator.check_schema(schema)
    definitions = schema["definitions"]
    assert set(schema["properties"]) == {*TABLE_KEYS, *HOSTS}
    assert set(schema["properties"]["hatch"]["properties"]) == set(TABLE_KEYS)
    assert set(schema["properties"]["mkdocs"]["properties"]) == {*TABLE_KEYS, "cache-busting"}
    assert set(definitions["target"]["properties"]) == set(TARGET_KEYS)
    assert set(definitions["deprecation"]["enum"]) == set(DEPRECATIONS)
    assert schema_accepts(EVERY_KEY) and tree.config(EVERY_KEY)


def test_the_schema_file_is_up_to_date():
    stored = resources.files("pysass_core.project").joinpath("schema.json").read_bytes()
    assert json.loads(stored) == load_schema(), "run: python -m pysass_core.project.schema"


def test_type_checkers_know_every_keyword():
    source = resources.files("pysass_core").joinpath("options.py").read_text(encoding="utf-8")
    (keywords,) = [
        node for node in ast.walk(ast.parse(source)) if getattr(node, "name", "") == "Keywords"
    ]
    declared = {line.target.id: ast.unparse(line.annotation) for line in keywords.body[1:]}
    assert set(declared) == {option.keyword for option in OPTIONS if option.in_api}
    for option in OPTIONS:
        assert all(repr(choice) in declared[option.keyword] for choice in option.choices)


def test_validate_pyproject_finds_the_schema():
    from validate_pyproject import api, errors

    validate = api.Validator()
    validate(parse_toml(EVERY_KEY))
    with pytest.raises(errors.ValidationError, match="stlye"):
        validate({"tool": {"pysass": {"stlye": "compressed"}}})


def test_the_manual_lists_every_key():
    page = Path(__file__).resolve().parents[2] / "docs/configuration.md"
    text = page.read_text(encoding="utf-8")
    assert [key for key in {*TABLE_KEYS, *TARGET_KEYS} if f"| `{key}` |" not in text] == []


def test_each_host_reads_its_own_table(tree):
    hosts = (None, "setuptools", "hatch", "mkdocs")
    command, setuptools, hatch, mkdocs = (tree.config(EVERY_KEY, host) for host in hosts)
    assert [target.output for target in command.targets] == ["a.css", "c"]
    assert [target.output for target in hatch.targets] == ["h.css"]
    assert [target.output for target in mkdocs.targets] == ["css/m.css"]
    assert (command.cache_dir, setuptools.cache_dir) == (tree.root / "var/cache", None)
    assert (command.host_keys, mkdocs.host_keys) == ({}, {"cache-busting": False})
    variables = mkdocs.settings.options["variables"]
    assert (variables["brand"], variables["on"]) == ("red", True)


def test_a_package_that_another_host_needs_may_be_absent(tree):
    toml = "[tool.pysass.mkdocs]\nload-paths = ['pkg:not_installed_here']"
    assert tree.config(toml, "setuptools").settings.load_paths == []
    with pytest.raises(ProjectError, match="not an installed Python package"):
        tree.config(toml, "mkdocs")


def test_options_of_mkdocs_yml_win_and_start_from_their_own_folder(tree):
    before = tree.config(EVERY_KEY, "mkdocs")
    options = {"load_paths": ["lib"], "cache_busting": True}
    after = before.with_options(options, Place(tree.root / "site/mkdocs.yml", ("pysass",)))
    assert after.settings.load_paths == [tree.root / "site/lib"]
    assert after.host_keys["cache-busting"] and not before.host_keys["cache-busting"]
    assert after.settings.options["style"] == "compressed"
    assert before.settings.load_paths == [tree.root / "vendor"]
    with pytest.raises(ProjectError, match=r'mkdocs\.yml: pysass\.load-paths: .* "load_paths"\?'):
        Config(tree.root, HOSTS["mkdocs"]).with_options(
            {"load-paths": []}, Place(Path("mkdocs.yml"), ("pysass",))
        )


def test_the_nearest_file_with_the_table_is_found(tree):
    tree.write({"pyproject.toml": "[tool.pysass]", "a/pyproject.toml": "[project]", "a/b/c": ""})
    assert find_config(tree.root / "a/b").root == tree.root
    assert tree.config("[tool.other]") is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_the_file_is_read_as_editors_save_it(tree, encoding, newline):
    toml = f"[tool.pysass]{newline}\tload-paths = ['thème\\a b']".encode(encoding)
    assert tree.config(toml).settings.load_paths == [tree.root / "thème" / "a b"]


def test_a_file_that_cannot_be_read_names_the_line(tree):
    (problem,) = problems_of(tree, "[tool.pysass]\n# thème".encode("cp1252"))
    assert problem.startswith("pyproject.toml:2:5: ") and "Save the file as UTF-8" in problem
    (problem,) = problems_of(tree, "[tool.pysass]\nstyle = compressed")
    assert problem.startswith("pyproject.toml: This is not valid TOML") and "line 2" in problem
    (problem,) = problems_of(tree, "pysass = " + "[" * sys.getrecursionlimit() * 2)
    assert "not valid TOML" in problem


def test_a_variable_that_is_no_expression_is_blamed_on_its_line(tree):
    with pytest.raises(ProjectError, match=r"pyproject.toml:2.*logo.*quotes inside the string"):
        tree.config('[tool.pysass]\nvariables = { logo = "https://x.example/a.png" }')


def test_a_variable_that_yaml_took_for_a_comment_is_refused(tree):
    config = Config(tree.root, HOSTS["mkdocs"])
    with pytest.raises(ProjectError, match="brand has no value"):
        config.with_options({"variables": {"brand": None}}, Place(tree.root / "mkdocs.yml", ()))
