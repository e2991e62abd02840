"""`functions` and `importers` in a build.

`references.py` checks how a table names them. `modules.py` runs the project's Python, with the help
of `imports.py`. `calls.py` records each call, so that a cached result can be checked.
"""
