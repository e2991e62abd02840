"""Gives the selectors that take part in `@extend` an identity of their own.

Which generated selectors are redundant depends on where each part came from: the `.a` of one
rule is not the `.a` of another, but it is the `.a` that rules nested in it inherit. Parsed
selectors are shared between rules, for speed, so the few that `@extend` touches are built again
from unshared parts.
"""

from __future__ import annotations

from pysass_core.selector.model import SelectorList
from pysass_core.selector.nesting import nest


def own_copy(selector: SelectorList) -> SelectorList:
    """The same object each time for one run of one rule."""
    lineage: list[SelectorList] = []
    ancestor: SelectorList | None = selector
    while ancestor is not None and ancestor.own_copy is None:
        lineage.append(ancestor)
        ancestor = ancestor.parent
    copy = None if ancestor is None else ancestor.own_copy
    for nested in reversed(lineage):
        if nested.written is None:
            copy = nested.copy()
        else:
            copy = nest(nested.written.copy(), copy, nested.implicit_parent, copy is None)
        mark_owned(copy)
        if nested.written is not None:  # a list straight from the parser may be shared
            nested.own_copy = copy
    assert copy is not None
    return copy


def mark_owned(selector: SelectorList) -> SelectorList:
    """For a list whose parts already have their identities."""
    selector.own_copy = selector
    return selector
