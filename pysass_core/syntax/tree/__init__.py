"""The syntax tree: plain data with integer offsets, which knows nothing of the parsers.

`statements.py` and `expressions.py` have the classes, and `walk.py` visits them.
"""
