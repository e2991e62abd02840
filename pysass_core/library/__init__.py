"""The built-in modules and the global functions.

Each `sass:` module has a file or a folder here, which ends in a table of `Builtin`s (see
`builtin.py`). `global_names.py` lists their older global names, `css_math.py` has `calc()` and its
kin, and `sass2.py` has what Sass 2 changes. The parts of `sass:meta` that look into the running
stylesheet are in `evaluate/reflection.py`.
"""
