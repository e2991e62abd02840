"""Resolves a nested rule's selector against its parent's."""

from __future__ import annotations

from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    check_size,
    complex_of,
    compound_of,
    total_length,
)
from pysass_core.selector.simple import (
    ATTRIBUTE,
    HAS_PARENT,
    HAS_SELECTOR,
    PARENT,
    PSEUDO_ELEMENT,
    TRAILING,
    UNIVERSAL,
    Pseudo,
    SimpleSelector,
    named,
    pseudo_of,
)
from pysass_core.source.errors import ScriptError


def nest(
    child: SelectorList,
    parent: SelectorList | None,
    implicit_parent: bool = True,
    preserve_parent: bool = False,
) -> SelectorList:
    """The selector that `child` means inside `parent`.

    With `implicit_parent`, a complex selector that has no `&` is a descendant of the parent. With
    `preserve_parent`, `&` is plain CSS's own and stays.
    """
    if parent is not None:
        return SelectorList(_nest_list(child, parent, implicit_parent, preserve_parent))
    if child.has_parent() and not preserve_parent:
        _refuse_suffixes(child)
    return SelectorList(child.complexes)


def _refuse_suffixes(selector: SelectorList) -> None:
    for complex in selector.complexes:
        for compound in complex.compounds:
            for simple in compound.simples:
                if simple.kind == PARENT and simple.name:
                    raise ScriptError(
                        f'"{simple.key}" adds a suffix to the parent selector, but there is none.'
                    )
                if isinstance(simple, Pseudo) and simple.selector is not None:
                    _refuse_suffixes(simple.selector)


def _nest_list(
    child: SelectorList, parent: SelectorList, implicit_parent: bool, preserve_parent: bool
) -> list[ComplexSelector]:
    parents = parent.complexes
    columns: list[list[ComplexSelector]] = []
    count = length = 0
    for complex in child.complexes:
        if complex.flags & HAS_PARENT and not preserve_parent:
            column = _substitute(complex, parent)
        elif implicit_parent:
            column = _product(parents, [complex])
        else:
            column = [complex]
        if len(child.complexes) == 1:
            return column
        columns.append(column)
        count += len(column)
        length += total_length(column)
        check_size(count, length)
    # The lists are dealt out in turn, so that the result is in the order of the parents.
    complexes: list[ComplexSelector] = []
    row = 0
    while columns:
        for column in columns:
            complexes.append(column[row])
        row += 1
        columns = [column for column in columns if len(column) > row]
    return complexes


def _product(starts: list[ComplexSelector], ends: list[ComplexSelector]) -> list[ComplexSelector]:
    if len(starts) == 1 and len(ends) == 1:
        joined = starts[0].join(ends[0])
        check_size(0, len(joined.key))
        return [joined]
    _check_product(starts, ends)
    return [start.join(end) for start in starts for end in ends]


def _check_product(starts: list[ComplexSelector], ends: list[ComplexSelector]) -> None:
    check_size(
        len(starts) * len(ends), total_length(starts) * len(ends) + total_length(ends) * len(starts)
    )


def _substitute(complex: ComplexSelector, parent: SelectorList) -> list[ComplexSelector]:
    """Every way to put one of the parent's selectors in the place of each `&`."""
    results: list[ComplexSelector] = []
    if complex.leading:
        results.append(complex_of(complex.leading, []))
    compounds = complex.compounds
    index = 0
    while index < len(compounds):
        start = index
        index += 1
        compound = compounds[start]
        if not compound.flags & HAS_PARENT:
            while index < len(compounds) and not compounds[index].flags & HAS_PARENT:
                index += 1
            options = [complex_of("", compounds[start:index])]
        else:
            options = _substitute_compound(compound, parent)
        if len(results) > 1 and compound.simples[0].kind == PARENT:
            results = _product_apart(results, options, compound, parent)
        else:
            results = _product(results, options) if results else options
    if results is not parent.complexes:
        for result in results:
            result.offset = complex.offset
    return results


def _product_apart(
    starts: list[ComplexSelector],
    ends: list[ComplexSelector],
    compound: CompoundSelector,
    parent: SelectorList,
) -> list[ComplexSelector]:
    """Makes the ends anew for each start: to `@extend`, each `&-a` is a selector of its own."""
    _check_product(starts, ends)
    return [start.join(end) for start in starts for end in _substitute_compound(compound, parent)]


def _substitute_compound(compound: CompoundSelector, parent: SelectorList) -> list[ComplexSelector]:
    simples = compound.simples
    first = simples[0]
    if first.kind != PARENT:
        simples = [_substitute_argument(simple, parent) for simple in simples]
        return [complex_of("", [compound_of(simples, compound.combinators)])]
    if len(simples) == 1 and not first.name:
        if not compound.combinators:
            return parent.complexes
        return [complex.followed_by(compound.combinators) for complex in parent.complexes]
    results: list[ComplexSelector] = []
    length = 0
    for complex in parent.complexes:
        rest = simples[1:]
        if compound.flags & HAS_SELECTOR:
            rest = [_substitute_argument(simple, parent) for simple in rest]
        try:
            result = _attach(complex, first.name, rest, compound.combinators)
        except ScriptError as fault:
            if parent.span is None:
                raise
            raise parent.span.error(fault.message) from None
        results.append(result)
        length += len(result.key)
        check_size(0, length)
    return results


def _substitute_argument(simple: SimpleSelector, parent: SelectorList) -> SimpleSelector:
    if simple.flags & HAS_PARENT and isinstance(simple, Pseudo) and simple.selector is not None:
        return simple.with_selector(
            SelectorList(
                _nest_list(simple.selector, parent, implicit_parent=False, preserve_parent=False)
            )
        )
    return simple


def _attach(
    complex: ComplexSelector, suffix: str, rest: list[SimpleSelector], combinators: str
) -> ComplexSelector:
    """`complex` with a suffix on its last name, and then more simple selectors."""
    if complex.flags & TRAILING:
        raise ScriptError(
            f'The parent selector "{complex.describe()}" ends in a combinator, so nothing can be '
            'attached to it. Put a space after the "&" in the nested rule.'
        )
    last = complex.compounds[-1]
    simples = last.simples
    if suffix:
        simples = simples[:-1] + [_with_suffix(simples[-1], suffix)]
    subject = compound_of(simples + rest, combinators)
    if not last.flags & ~subject.flags:
        return complex.with_subject(subject, complex.line_break)
    return complex_of(complex.leading, complex.compounds[:-1] + [subject], complex.line_break)


def _with_suffix(simple: SimpleSelector, suffix: str) -> SimpleSelector:
    if isinstance(simple, Pseudo):
        if simple.argument is None and simple.selector is None:
            colons = "::" if simple.kind == PSEUDO_ELEMENT else ":"
            return pseudo_of(colons, simple.name + suffix)
    elif simple.kind != ATTRIBUTE and simple.kind != UNIVERSAL and simple.kind != PARENT:
        return named(simple.kind, simple.namespace(), simple.name + suffix)
    raise ScriptError(
        f'"{simple.key[:200]}" does not end in a name, so it cannot be the "&" of "&{suffix}".'
    )
