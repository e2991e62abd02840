"""Gives the selectors that take part in `@extend` an identity of their own.

Which generated selectors are redundant depends on where each part came from: the `.a` of one
rule is not the `.a` of another, but it is the `.a` that rules nested in it inherit. Parsed
selectors are shared between rules, for speed, so the few that `@extend` touches are built again
from unshared parts.
"""

from __future__ import annotations

from pysass_core.selector.model import SelectorList
from pysass_core.selector.rule import RuleSelector


def own_copy(selector: RuleSelector) -> SelectorList:
    """The same object each time for one run of one rule."""
    lineage: list[RuleSelector] = []
    ancestor: RuleSelector | None = selector
    while ancestor is not None and ancestor.own_copy is None:
        lineage.append(ancestor)
        ancestor = ancestor.parent
    copy = None if ancestor is None else ancestor.own_copy
    for rule in reversed(lineage):
        written = rule.written.parsed().copy()
        if copy is not None:
            from pysass_core.selector.nesting import nest

            written = nest(written, copy, rule.implicit_parent)
        copy = rule.own_copy = written
    assert copy is not None
    return copy
