"""Function calls in plain CSS. Its other limits are checked where each construct is read."""

from __future__ import annotations

from pysass_core.syntax.parsing.modes import ITEM, SINGLE_EQUALS
from pysass_core.syntax.tree.expressions import Arguments, Expression, FunctionCall, Literal
from pysass_core.values.calculation import CALCULATIONS
from pysass_core.values.string import String

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.parsing.parser import Parser

# Global functions of Sass that CSS does not share. Passing one through would hide a mistake.
_SASS_FUNCTIONS: Final = frozenset(
    """red green blue mix hue saturation lightness adjust-hue lighten darken desaturate complement
    opacify fade-in transparentize fade-out ie-hex-str adjust-color scale-color change-color
    length nth set-nth join append zip index list-separator is-bracketed map-get map-merge
    map-remove map-keys map-values map-has-key ceil floor percentage random unit comparable
    unitless is-superselector simple-selectors selector-parse selector-nest selector-append
    selector-extend selector-replace selector-unify unquote quote to-upper-case to-lower-case
    unique-id str-length str-insert str-index str-slice feature-exists inspect type-of
    keywords""".split()
)


def plain_call(p: Parser, name: str, start: int) -> Expression:
    """Reads the `(...)` after `name`."""
    was_in_calculation = p.in_calculation
    p.in_calculation = name.lower() in CALCULATIONS
    p.descend()
    p.pos += 1
    values: list[Expression] = []
    has_more = not p.at(")")
    while has_more:
        p.skip_whitespace()
        if len(values) == 1 and name.lower() == "var" and p.at(")"):
            values.append(Literal(String("", False), p.pos, p.pos))
        else:
            values.append(p.expression(ITEM | SINGLE_EQUALS))
        has_more = p.scan(",")
    if not p.scan(")"):
        raise p.expected('")" to end the arguments')
    p.depth -= 1
    p.in_calculation = was_in_calculation
    if name in _SASS_FUNCTIONS and name not in p.level.removed_functions:
        raise p.error(f"{name}() is a Sass function, which plain CSS cannot call.", start, p.pos)
    return FunctionCall("", name, Arguments(values, None, None, None), start, p.pos)
