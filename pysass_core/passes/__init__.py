"""What options do to the CSS once the Sass has run. `finish.py` runs them in this order:

1. `bundle/` inlines CSS files, and brings fonts and images along.
2. `postprocess.py` runs the project's own steps, which see the tree through `view.py`.
3. `uncalled.py` changes nothing. It warns of a Python function whose call stayed in the CSS.
4. `browsers/` adds prefixes and fallbacks.

`reader.py` turns CSS text into our tree, and `tokens.py` looks inside selectors and values.
"""
