"""Imports form no cycle, and a small stylesheet loads little."""

import subprocess
import sys
from graphlib import TopologicalSorter

import grimp
import pytest


def test_no_modules_import_each_other_even_inside_functions():
    # The parsers name one another in annotations, since the grammar is recursive.
    graph = grimp.build_graph("pysass_core", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # its error lists the cycle
    assert order.index("pysass_core.source.excerpt") < order.index("pysass_core.source.errors")


@pytest.mark.parametrize(
    ("value", "needed"),
    [
        ("#abc red", set()),
        ("#abcd", {"values.color.printing"}),
        ("rgb(1 2 3)", {"values.color.printing", "library.color.construction"}),
    ],
)
def test_a_small_stylesheet_loads_only_what_it_needs(tmp_path, value, needed):
    on_demand = {
        "library.color.construction",
        "source.code_pages",
        "source.excerpt",
        "values.color.printing",
        "values.color.wide",
    }
    entry = tmp_path / "a.scss"
    entry.write_text(f'@charset "UTF-8"; é {{ b: {value} }}', encoding="utf-8")
    code = "import sys, pysass_core; pysass_core.compile_file(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-I", "-c", code, entry], text=True).split()
    assert {name for name in on_demand if f"pysass_core.{name}" in loaded} == needed
