"""What lowering makes: small objects with a `run` method.

A `Node` is an expression, and returns a value. A `Step` is a statement, and returns a value only
for `@return`. Both take the frame of local variables, and both know their place in the source.
"""
