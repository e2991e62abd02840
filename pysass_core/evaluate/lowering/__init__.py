"""Turns the syntax tree into runnable nodes, settling whatever is the same on every run.

`statements.py` is the way in, and builds on `expressions.py` and `calls.py`. They share the
`Lowering` of `state.py`. `slots.py` gives each local variable its place in a frame.
"""
