"""Decides whether one selector matches every element that another does.

A "no" may be wrong, since Sass does not attempt every proof; a "yes" is always right.
"""

from __future__ import annotations

from pysass_core.selector.model import (
    BOGUS,
    HAS_ELEMENT,
    HAS_SELECTOR,
    ID,
    PLACEHOLDER,
    PSEUDO_CLASS,
    PSEUDO_ELEMENT,
    TYPE,
    UNIVERSAL,
    ComplexSelector,
    CompoundSelector,
    Pseudo,
    SelectorList,
    SimpleSelector,
    complex_of,
    compound_of,
    named,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Pseudo-classes that match just what their argument does, and those that match some of it.
_ALIASES: Final = frozenset(["is", "matches", "any", "where"])
_FILTERS: Final = _ALIASES | {"nth-child", "nth-last-child"}

_NO_ANCESTORS: Final[list[CompoundSelector]] = []
_ANY_ELEMENT: Final = compound_of([named(UNIVERSAL, "*|", "*")])
_SOME_ELEMENT: Final = compound_of([named(PLACEHOLDER, "%", "<element>")])

# Each level of `:is()` is compared in two ways, which doubles the work unless answers are kept.
_answers: Final[dict[tuple[str, str, str], bool]] = {}
_MOST_ANSWERS: Final = 70_000
_SHALLOW: Final = 3


def list_covers(general: SelectorList, specific: SelectorList) -> bool:
    for complex in specific.complexes:
        if not _any_covers(general, complex):
            return False
    return True


def _any_covers(general: SelectorList, specific: ComplexSelector) -> bool:
    for complex in general.complexes:
        if complex_covers(complex, specific):
            return True
    return False


def complex_covers(general: ComplexSelector, specific: ComplexSelector) -> bool:
    if general.leading or specific.leading:
        return False
    return _chain_covers(general.compounds, specific.compounds)


def ancestors_cover(general: list[CompoundSelector], specific: list[CompoundSelector]) -> bool:
    """The same question for two runs of compounds that the same element will follow."""
    if len(general) > len(specific):
        return False
    return _chain_covers(general + [_SOME_ELEMENT], specific + [_SOME_ELEMENT])


def _chain_covers(general: list[CompoundSelector], specific: list[CompoundSelector]) -> bool:
    """Pairs each compound of `general` with the first of `specific` that it can stand for."""
    if not general or len(general) > len(specific):
        return False
    if general[-1].combinators or specific[-1].combinators:
        return False
    for compound in specific:
        if len(compound.combinators) > 1:
            return False
    last = len(specific) - 1
    start = 0
    previous = ""
    for index in range(len(general) - 1):
        compound = general[index]
        if len(general) - index > len(specific) - start:
            return False
        found = start
        while not _covers_at(compound, specific, start, found):
            found += 1
            if found == last:
                return False
        if not _may_skip(previous, specific, start, found):
            return False
        previous = compound.combinators
        if not _combinator_covers(previous, specific[found].combinators):
            return False
        start = found + 1
    if not _may_skip(previous, specific, start, last):
        return False
    return _covers_at(general[-1], specific, start, last)


def _covers_at(
    general: CompoundSelector, chain: list[CompoundSelector], start: int, index: int
) -> bool:
    ancestors = chain[start:index] if general.flags & HAS_SELECTOR else _NO_ANCESTORS
    return _compound_covers(general, chain[index], ancestors)


def _may_skip(combinator: str, chain: list[CompoundSelector], start: int, end: int) -> bool:
    """Whether the compounds from `start` to `end` can lie between two that `combinator` joins."""
    if start == end or not combinator:
        return True
    if combinator != "~":
        return False
    for index in range(start, end):
        if not _combinator_covers("~", chain[index].combinators):
            return False
    return True


def _combinator_covers(general: str, specific: str) -> bool:
    if general == specific:
        return True
    return specific == "+" if general == "~" else general == "" and specific == ">"


def compound_covers(general: CompoundSelector, specific: CompoundSelector) -> bool:
    """Takes no notice of the combinators after either."""
    return _compound_covers(general, specific, _NO_ANCESTORS)


def _compound_covers(
    general: CompoundSelector, specific: CompoundSelector, ancestors: list[CompoundSelector]
) -> bool:
    flags = general.flags | specific.flags
    if flags & HAS_ELEMENT:
        return _element_covers(general, specific, ancestors)
    if not flags & HAS_SELECTOR and len(general.simples) > len(specific.simples):
        return False
    for simple in general.simples:
        if isinstance(simple, Pseudo) and simple.selector is not None:
            if not _argument_covers(simple, simple.selector, specific, ancestors):
                return False
        elif not _covers_one_of(simple, specific):
            return False
    return True


def _element_covers(
    general: CompoundSelector, specific: CompoundSelector, ancestors: list[CompoundSelector]
) -> bool:
    """A pseudo-element changes the subject, so what is before and after it compare apart."""
    if not general.flags & specific.flags & HAS_ELEMENT:
        return False
    ours, theirs = general.simples, specific.simples
    at_ours, at_theirs = _element_index(ours), _element_index(theirs)
    return (
        _same_element(ours[at_ours], theirs[at_theirs])
        and _part_covers(ours[:at_ours], theirs[:at_theirs], ancestors)
        and _part_covers(ours[at_ours + 1 :], theirs[at_theirs + 1 :], ancestors)
    )


def _element_index(simples: list[SimpleSelector]) -> int:
    index = 0
    while simples[index].kind != PSEUDO_ELEMENT:
        index += 1
    return index


def _same_element(general: SimpleSelector, specific: SimpleSelector) -> bool:
    if general.key == specific.key:
        return True
    if general.name == specific.name and isinstance(general, Pseudo):
        if general.selector is not None and isinstance(specific, Pseudo):
            return specific.selector is not None and list_covers(
                general.selector, specific.selector
            )
    return False


def _part_covers(
    general: list[SimpleSelector], specific: list[SimpleSelector], ancestors: list[CompoundSelector]
) -> bool:
    if not general:
        return True
    compound = compound_of(specific) if specific else _ANY_ELEMENT
    return _compound_covers(compound_of(general), compound, ancestors)


def _covers_one_of(general: SimpleSelector, compound: CompoundSelector) -> bool:
    """For a simple selector with no selector in it."""
    for specific in compound.simples:
        if general.key == specific.key:
            return True
        if general.kind == UNIVERSAL:
            namespace = general.namespace()
            if namespace == "*|":
                return True
            if specific.kind == TYPE or specific.kind == UNIVERSAL:
                if namespace == specific.namespace():
                    return True
            elif not namespace:
                return True
        elif general.kind == TYPE and specific.kind == TYPE:
            if general.name == specific.name and general.namespace() == "*|":
                return True
        if specific.flags & HAS_SELECTOR and _covers_alternatives(general, specific):
            return True
    return False


def _covers_alternatives(general: SimpleSelector, specific: SimpleSelector) -> bool:
    """`.a` covers `:is(.a.b, c .a)`."""
    if not isinstance(specific, Pseudo) or specific.selector is None:
        return False
    if specific.kind != PSEUDO_CLASS or specific.base_name not in _FILTERS:
        return False
    for complex in specific.selector.complexes:
        if not complex.compounds or not _covers_one_of(general, complex.compounds[-1]):
            return False
    return True


def _argument_covers(
    pseudo: Pseudo,
    argument: SelectorList,
    specific: CompoundSelector,
    ancestors: list[CompoundSelector],
) -> bool:
    """Whether a pseudo-class with a selector for its argument covers a compound."""
    if pseudo.depth <= _SHALLOW:
        return _compare_argument(pseudo, argument, specific, ancestors)
    question = (pseudo.key, specific.key, complex_of("", ancestors).key)
    answer = _answers.get(question)
    if answer is None:
        answer = _compare_argument(pseudo, argument, specific, ancestors)
        if len(_answers) >= _MOST_ANSWERS:
            _answers.clear()
        _answers[question] = answer
    return answer


def _compare_argument(
    pseudo: Pseudo,
    argument: SelectorList,
    specific: CompoundSelector,
    ancestors: list[CompoundSelector],
) -> bool:
    if pseudo.base_name == "not":
        for complex in argument.complexes:
            if complex.flags & BOGUS or not _rules_out(specific, complex, pseudo.name):
                return False
        return True
    for other in specific.simples:
        if isinstance(other, Pseudo) and other.name == pseudo.name and other.selector is not None:
            if pseudo.base_name == "current":
                if other.key == pseudo.key:
                    return True
            elif other.argument == pseudo.argument and list_covers(argument, other.selector):
                return True
    if pseudo.base_name in _ALIASES:
        chain = ancestors + [specific.with_combinators("")]
        for complex in argument.complexes:
            if not complex.leading and _chain_covers(complex.compounds, chain):
                return True
    return False


def _rules_out(compound: CompoundSelector, complex: ComplexSelector, not_name: str) -> bool:
    """Whether no element that matches `compound` can match `complex`."""
    for simple in compound.simples:
        if simple.kind == TYPE or simple.kind == ID:
            for other in complex.compounds[-1].simples:
                if other.kind == simple.kind and other.key != simple.key:
                    return True
        elif isinstance(simple, Pseudo) and simple.name == not_name:
            if simple.selector is not None and _any_covers(simple.selector, complex):
                return True
    return False
