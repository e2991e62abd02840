"""The limits that turn runaway input into an error. docs/limits.md states them for users."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# No limit: nesting of any kind past this needs a large stack. See `process/stack.py`.
SHALLOW_DEPTH: Final = 60

# Blocks, brackets and selector arguments inside one another, in source text.
MAX_NESTING: Final = 500
# Operands joined by operators in one expression.
MAX_TERMS: Final = 2_000
# Functions, mixins, content blocks and stylesheets that are running at once.
MAX_CALL_DEPTH: Final = 2_500
# Lists, maps and calculations inside one another.
MAX_VALUE_DEPTH: Final = 1_200
# Elements of a list, map or calculation, counting those of the values inside it.
MAX_VALUE_SIZE: Final = 4_000_000
# Characters in one string.
MAX_STRING_LENGTH: Final = 50_000_000
# Units of one number.
MAX_UNITS: Final = 2_000
# Complex selectors that nesting may make of one selector.
MAX_SELECTORS: Final = 100_000
# Characters in all of those.
MAX_SELECTOR_LENGTH: Final = 10_000_000
# Steps that one `@extend` may take, each about one selector made, and the characters of those.
MAX_EXTEND_STEPS: Final = 400_000
MAX_EXTEND_LENGTH: Final = 40_000_000
# Media queries that nesting may make of one `@media`.
MAX_QUERIES: Final = 2_000
# Rules inside one another in the CSS that is written.
MAX_OUTPUT_NESTING: Final = 1_200
# Characters in one module's CSS, where each rule, declaration and comment adds `NODE_SIZE`.
MAX_OUTPUT_SIZE: Final = 300_000_000
NODE_SIZE: Final = 100
# CSS imports that `bundle` inlines in one stylesheet.
MAX_INLINED_IMPORTS: Final = 10_000
