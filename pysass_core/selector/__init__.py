"""Selectors: their model, parsing, nesting, comparison, unification and `@extend`."""
