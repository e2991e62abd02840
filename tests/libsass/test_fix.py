"""`--fix` takes stylesheets from the level "libsass" to Sass 1."""

import sys
from pathlib import Path

import pytest
from libsass_cases import DEPRECATED, stylesheet

from pysass_core import compile_file

# These have no replacement that keeps the CSS, or none that a program could choose.
BY_HAND = {
    ".a-0.5 /deep/ #1b {c: d}",
    "@if $n = 2 and $u {a {b: c}} @else {d {e: f}}",
    "$p == 4",
    "0 != 0px",
    "index(1px 2px, 2)",
    "rem($p)",
    "@mixin m($a) {b: $a} a {@include m((1, 2)...)}",
}
CASES = {source: css for cases in DEPRECATED.values() for source, css in cases.items()}


@pytest.fixture(scope="module")
def fixed(tmp_path_factory, run):
    """Each case's file, after one run over them all."""
    folder, paths = tmp_path_factory.mktemp("project"), {}
    for number, (source, css) in enumerate(CASES.items()):
        text, indented, _ = stylesheet(source, css)
        paths[source] = folder / f"case{number}.{'sass' if indented else 'scss'}"
        paths[source].write_text(text, encoding="utf-8")
    table = '[tool.pysass]\nlanguage = "libsass"\ntargets = {"." = "out"}'
    Path(folder, "pyproject.toml").write_text(table, encoding="utf-8")
    run(sys.executable, "-m", "pysass_core", "--fix", cwd=folder)
    return paths


@pytest.mark.parametrize("source", CASES)
def test_the_css_stays_and_sass_1_compiles_it(source, fixed):
    warnings = []
    css = compile_file(fixed[source], language="libsass", on_warning=warnings.append).css
    assert " ".join(css.split()) == stylesheet(source, CASES[source])[2]
    assert any("libsass" in each.id for each in warnings) == (source in BY_HAND)
    if source not in BY_HAND:
        assert compile_file(fixed[source], quiet=True).css
