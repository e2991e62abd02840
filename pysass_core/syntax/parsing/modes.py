"""The flags that tell the parser where it is. Each group is combined with `|`."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# How an expression is read.
MULTILINE: Final = 1  # the statement cannot end here, so a line break is only whitespace
UNTIL_COMMA: Final = 2
UNTIL_COMPARISON: Final = 4  # in a media query, `<`, `>` and `=` belong to the query
UNTIL_BOUND: Final = 8  # in `@for`, `to` and `through` belong to the rule
SINGLE_EQUALS: Final = 16  # in a function's arguments, `=` is an operator
ITEM: Final = 3  # MULTILINE and UNTIL_COMMA: one of several things in parentheses

# How text that is not SassScript is read, beside MULTILINE.
KEEP_SLASHES: Final = 32  # `//` starts no comment
PAST_SEMICOLON: Final = 64
UNTIL_COLON: Final = 128
UNTIL_BRACE: Final = 256

# What the current block is inside. The root of a stylesheet is 0.
IN_BLOCK: Final = 1
IN_STYLE_RULE: Final = 2
IN_UNKNOWN_RULE: Final = 4
IN_MIXIN: Final = 8
IN_CONTENT: Final = 16
IN_CONTROL: Final = 32
IN_FUNCTION: Final = 64
IN_PROPERTY: Final = 128
IN_CSS_FUNCTION: Final = 256
TAKES_DECLARATIONS: Final = IN_STYLE_RULE | IN_UNKNOWN_RULE | IN_MIXIN | IN_CONTENT
