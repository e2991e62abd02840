"""Imports form no cycle."""

from graphlib import TopologicalSorter

import grimp


def test_no_modules_import_each_other_even_inside_functions():
    # The parsers name one another in annotations, since the grammar is recursive.
    graph = grimp.build_graph("pysass_core", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    for module, imported in imports.items():  # hooks in earlier stages load LibSass's rules
        if not module.startswith("pysass_core.libsass"):
            imported -= graph.find_descendants("pysass_core.libsass")
    order = list(TopologicalSorter(imports).static_order())  # its error lists the cycle
    assert order.index("pysass_core.source.messages") < order.index("pysass_core.source.errors")
