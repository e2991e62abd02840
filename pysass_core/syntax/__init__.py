"""The syntax tree, and the parsers that build it.

`parse.py` is the way in. `parsing/` reads SCSS, the indented syntax and plain CSS into the classes
of `tree/`. `identifiers.py` has the rules for names and escapes. `free_interpolation.py` finds the
expressions that LibSass would have read differently.
"""
