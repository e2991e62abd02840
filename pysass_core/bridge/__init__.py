"""Python inside Sass.

`values.py` has the public value classes. `convert.py` converts values in both directions, also for
the `variables` option. `functions.py` makes a Python callable into a Sass function.
"""
