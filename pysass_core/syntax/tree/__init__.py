"""The syntax tree: plain data with integer offsets, which knows nothing of the parsers."""
