"""The rules of the level "libsass", which are imported when a stylesheet first needs them.

They enter the compiler at four points: `syntax.py` has the parser's `Quirks`, `dialect.py` the
evaluator's `Dialect`, `library.py` the `AMENDMENTS` of built-in functions, and `selectors.py` the
rewriter for `@extend`. The dialect's nodes are in `arithmetic.py` and `interpolation.py`.

Outside this folder, `css/libsass_layouts.py` has LibSass's layouts, `css/builder.py` asks
`Level.hoists_declarations`, and values ask `Style.as_libsass` as they print.

docs/libsass-level.md lists the differences from the user's side.
"""
