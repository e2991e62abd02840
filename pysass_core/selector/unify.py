"""Unifies two compound selectors: makes one that matches the elements that both match."""

from __future__ import annotations

from pysass_core.selector.model import (
    HAS_SELECTOR,
    ID,
    PSEUDO_CLASS,
    PSEUDO_ELEMENT,
    TYPE,
    UNIVERSAL,
    CompoundSelector,
    SimpleSelector,
    compound_of,
    named,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_HOSTS: Final = frozenset(["host", "host-context"])


def unify_compounds(
    first: CompoundSelector, second: CompoundSelector, combinators: str
) -> CompoundSelector | None:
    """None if no element matches both. The result is followed by `combinators`."""
    simples = first.simples
    # Pseudo selectors after a pseudo-element describe it, and so stay after it.
    of_element: list[SimpleSelector] = []
    past_element = False
    for simple in second.simples:
        if past_element and simple.kind >= PSEUDO_CLASS:
            of_element = _add(simple, of_element)
            if not of_element:
                return None
        else:
            past_element = past_element or simple.kind == PSEUDO_ELEMENT
            simples = _add(simple, simples)
            if not simples:
                return None
    return compound_of(simples + of_element, combinators)


def _add(simple: SimpleSelector, simples: list[SimpleSelector]) -> list[SimpleSelector]:
    """`simples` narrowed by `simple`, or no selectors if the two exclude each other."""
    if not simples:
        return [simple]
    kind = simple.kind
    first = simples[0]
    if kind == TYPE or kind == UNIVERSAL:
        return _add_element_name(simple, simples)
    if kind >= PSEUDO_CLASS and simple.name in _HOSTS:
        # The host is outside the tree that other selectors look at.
        for other in simples:
            if not other.flags & HAS_SELECTOR and not (_is_host(other) and other.name == "host"):
                return []
    elif len(simples) == 1 and (first.kind == UNIVERSAL or _is_host(first)):
        return _add(first, [simple])
    return _insert(simple, simples)


def _insert(simple: SimpleSelector, simples: list[SimpleSelector]) -> list[SimpleSelector]:
    """Pseudo-classes go after other selectors, and pseudo-elements after those."""
    kind = simple.kind
    present = False
    for other in simples:
        if other.key == simple.key:
            present = True
        elif kind == ID and other.kind == ID:
            return []
    if present:
        return simples
    result: list[SimpleSelector] = []
    placed = False
    for other in simples:
        if other.kind == PSEUDO_ELEMENT and kind == PSEUDO_ELEMENT:
            return []
        if kind < PSEUDO_CLASS:
            goes_here = other.kind >= PSEUDO_CLASS and not placed
        else:  # Dart Sass repeats a pseudo-class before each pseudo-element
            goes_here = other.kind == PSEUDO_ELEMENT
        if goes_here:
            result.append(simple)
            placed = True
        result.append(other)
    if not placed:
        result.append(simple)
    return result


def _is_host(simple: SimpleSelector) -> bool:
    return simple.kind == PSEUDO_CLASS and simple.name in _HOSTS


def _add_element_name(
    simple: SimpleSelector, simples: list[SimpleSelector]
) -> list[SimpleSelector]:
    first = simples[0]
    namespace = simple.namespace()
    if first.kind == TYPE or first.kind == UNIVERSAL:
        shared_namespace = _narrower(namespace, first.namespace(), "*|")
        name = _narrower(simple.name, first.name, "*")
        if shared_namespace is None or name is None:
            return []
        return [named(UNIVERSAL if name == "*" else TYPE, shared_namespace, name)] + simples[1:]
    if simple.kind == UNIVERSAL:
        if len(simples) == 1 and _is_host(first):
            return []
        if namespace == "" or namespace == "*|":
            return simples
    return [simple] + simples


def _narrower(first: str, second: str, wildcard: str) -> str | None:
    if first == second or second == wildcard:
        return first
    return second if first == wildcard else None
