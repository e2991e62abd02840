"""The rules of the level "libsass". Its row in `source/levels.py` names them for loading on use.

The rest of the compiler knows them only as `Quirks` for the parser, a `Dialect` for the evaluator
and `AMENDMENTS` for the library. docs/libsass.md lists them from the user's side.
"""
