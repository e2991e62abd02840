"""The values of SassScript, their operators and how they print.

All values are immutable, and know nothing of positions: a fault is a `ScriptError`. `value.py` has
the base class, and each type has its module. `operators.py` has `+` and the like, `precision.py`
the rounding of floats, and `style.py` the output style. `growth.py` makes building a large list or
map in a loop take linear time.
"""
