"""The SCSS, indented and plain CSS parsers. `syntax/parse.py` is the way in.

`scanner.py` reads tokens, and `parser.py` holds the state of one parse. The grammar is functions
that take that `Parser`:

    statements     rules, at_rules, load_rules, queries
    expressions    operations, operands, literals, calls, special_functions, css_if
    text           interpolation, raw_text

`indented.py` overrides only where a statement or a block ends.
"""
