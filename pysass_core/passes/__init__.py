"""What options do to the CSS once the Sass has run. `finish.py` runs them in this order:

1. `bundle`: `imports.py` inlines CSS files, and `copies.py` brings fonts and images along.
2. `postprocess`: the project's own steps, which see the tree through `view.py`.
3. `browsers/`: prefixes and fallbacks.

`reader.py` turns CSS text into our tree, and `tokens.py` looks inside selectors and values.
"""
