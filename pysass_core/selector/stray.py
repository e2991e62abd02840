"""Says what is wrong with a selector that has stray combinators."""

from __future__ import annotations

from pysass_core.selector.model import SelectorList
from pysass_core.selector.simple import BOGUS, LEADING, TRAILING, UNMATCHABLE, USELESS


def invalid_part(selector: SelectorList) -> tuple[str, int] | None:
    """The message and offset for combinators that no nesting can mend, which Sass 2 refuses."""
    for complex in selector.complexes:
        if complex.flags & USELESS:
            fault = "is not valid CSS. Remove the stray combinator."
            return f'The selector "{complex.describe()}" {fault}', complex.offset
    return None


def rule_faults(selector: SelectorList, plain_css: bool) -> list[tuple[str, int]]:
    """Each bogus-combinators message, with its offset, for a rule with visible children."""
    faults: list[tuple[str, int]] = []
    if selector.all_have(UNMATCHABLE):
        return faults
    for complex in selector.complexes:
        if complex.flags & USELESS:
            fault = "is not valid CSS, and is left out of the output. Remove the stray"
        elif complex.flags & LEADING:
            fault = "" if plain_css else "is not valid CSS. Remove the leading"
        elif complex.flags & TRAILING:
            fault = "may hold only other style rules, and is left out. Remove the trailing"
        else:
            fault = ""
        if fault:
            message = f'The selector "{complex.describe()}" {fault} combinator.'
            faults.append((message, complex.offset))
    return faults


def extender_faults(selector: SelectorList) -> list[tuple[str, int]]:
    """Each bogus-combinators message, with its offset, for a rule that holds an `@extend`."""
    faults: list[tuple[str, int]] = []
    for complex in selector.complexes:
        if complex.flags & BOGUS:
            verb = "cannot" if complex.flags & USELESS else "should not"
            message = (
                f'The selector "{complex.describe()}" is not valid CSS, and {verb} extend '
                "another. Remove the stray combinator."
            )
            faults.append((message, complex.offset))
    return faults
