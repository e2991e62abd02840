"""Runs a parsed stylesheet, and gives a tree of CSS.

`evaluator.py` takes a file's statements one at a time. `lowering/` turns each into `nodes/`, which
run against the state in `runtime.py`. Names live in `scope.py`. A call passes through `binding.py`
and `callables.py`, and `call_cache.py` keeps its result. `modules.py` runs `@use`, `@forward` and
`@import`, and `module_css.py` joins the modules' CSS at the end. `built_in.py` and `reflection.py`
connect the library.

Two files save repeated work: `repeated_imports.py` within one compilation, and `history.py` from
one compilation to the next. `dialect.py` has the hooks through which LibSass's rules enter.
"""
