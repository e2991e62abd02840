"""Unifies complex selectors, by weaving their ancestors together in each order that matters.

An element that matches both `.a .x` and `.b .y` matches `.a .b .x.y` or `.b .a .x.y`. Sass leaves
out `.a.b .x.y`, and orders that interleave two runs of ancestors, to keep the output small.
"""

from __future__ import annotations

from pysass_core.selector.model import (
    ID,
    PSEUDO_CLASS,
    PSEUDO_ELEMENT,
    USELESS,
    ComplexSelector,
    CompoundSelector,
    Pseudo,
    complex_of,
)
from pysass_core.selector.size import check_size
from pysass_core.selector.superselector import ancestors_cover, compound_covers
from pysass_core.selector.unify import unify_compounds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Compounds in a row, and the alternatives for one stretch of a selector.
Run = list[CompoundSelector]
Choice = list[Run]

# These match only at the top of a tree, so they can have no ancestors.
_ROOTS: Final = frozenset(["root", "scope", "host", "host-context"])


def unify_complexes(complexes: list[ComplexSelector]) -> list[ComplexSelector]:
    """Selectors that together match the elements that all of `complexes` match."""
    if len(complexes) == 1:
        return complexes
    subject: CompoundSelector | None = None
    leading = trailing = ""
    line_break = False
    ancestors: list[ComplexSelector] = []
    for complex in complexes:
        if complex.flags & USELESS or not complex.compounds:
            return []
        line_break = line_break or complex.line_break
        if len(complex.compounds) > 1:
            ancestors.append(complex_of(complex.leading, complex.compounds[:-1]))
        elif _clash(leading, complex.leading):
            return []
        else:
            leading = leading or complex.leading
        last = complex.compounds[-1]
        if _clash(trailing, last.combinators):
            return []
        trailing = trailing or last.combinators
        subject = last if subject is None else unify_compounds(subject, last, trailing)
        if subject is None:
            return []
    assert subject is not None
    end = complex_of(leading, [subject], line_break)
    if not ancestors:
        return [end]
    ancestors[-1] = ancestors[-1].join(end)
    woven = ancestors[:1]
    for complex in ancestors[1:]:
        woven = weave(woven, complex, False)
    return woven


def _clash(first: str, second: str) -> bool:
    return first != second and first != "" and second != ""


def weave(
    prefixes: list[ComplexSelector], complex: ComplexSelector, line_break: bool
) -> list[ComplexSelector]:
    """Puts the subject of `complex` after each prefix, and its ancestors among the prefix's."""
    if len(complex.compounds) <= 1:
        return [prefix.join(complex, line_break) for prefix in prefixes]
    woven: list[ComplexSelector] = []
    length = 0
    subject = complex.compounds[-1:]
    for prefix in prefixes:
        leading = prefix.leading or complex.leading
        if len(prefix.leading) > 1 or len(complex.leading) > 1:
            continue
        if _clash(prefix.leading, complex.leading):
            continue
        on_new_line = line_break or prefix.line_break or complex.line_break
        for run in _merge(prefix.compounds[:], complex.compounds[:-1]):
            woven.append(complex_of(leading, run + subject, on_new_line))
            length += len(woven[-1].key)
            check_size(0, length)
        check_size(len(woven), 0)
    return woven


def _merge(first: Run, second: Run) -> Choice:
    """The ways to order two runs of ancestors as one. Uses up both lists."""
    endings = _take_endings(first, second)
    if endings is None or not _share_root(first, second):
        return []
    ours, theirs = _tie(first), _tie(second)
    choices: list[Choice] = []
    for shared in _common_runs(theirs, ours):
        choices.append(_both_orders(_take_until(ours, shared), _take_until(theirs, shared)))
        choices.append([shared])
        del ours[:1], theirs[:1]
    choices.append(_both_orders(_flatten(ours), _flatten(theirs)))
    runs: Choice = [[]]
    for choice in choices + endings:
        check_size(len(runs) * len(choice), 0)
        runs = [run + option for option in choice for run in runs]
        check_size(0, len(runs) * len(runs[0]))
    return runs


def _take_endings(first: Run, second: Run) -> list[Choice] | None:
    """Merges the compounds that combinators tie to the subject. None if they conflict."""
    endings: list[Choice] = []
    while True:
        ours = first[-1].combinators if first else ""
        theirs = second[-1].combinators if second else ""
        if not ours and not theirs:
            endings.reverse()
            return endings
        if len(ours) > 1 or len(theirs) > 1:
            return None
        if not ours or not theirs:
            tied, free = (first, second) if ours else (second, first)
            if tied[-1].combinators == ">" and free and compound_covers(free[-1], tied[-1]):
                free.pop()
            endings.append([[tied.pop()]])
        elif ours == theirs and ours != "~":
            unified = unify_compounds(first.pop(), second.pop(), ours)
            if unified is None:
                return None
            endings.append([[unified]])
        elif ours == ">" or theirs == ">":
            # A sibling has the same parent, so the parent's turn comes after it.
            endings.append([[second.pop() if ours == ">" else first.pop()]])
        elif ours == "~":
            endings.append(_merge_siblings(first.pop(), second.pop()))
        else:
            endings.append(_merge_siblings(second.pop(), first.pop()))


def _merge_siblings(loose: CompoundSelector, other: CompoundSelector) -> Choice:
    """`loose` is followed by `~`, and `other` by `~` or `+`."""
    if compound_covers(loose, other):
        return [[other]]
    choice = [[loose, other]]
    if other.combinators == "~":
        if compound_covers(other, loose):
            return [[loose]]
        choice.append([other, loose])
    unified = unify_compounds(loose, other, other.combinators)
    if unified is not None:
        choice.append([unified])
    return choice


def _share_root(first: Run, second: Run) -> bool:
    """Starts both runs with the root that either has. False if their roots conflict."""
    if _starts_at_root(first) and _starts_at_root(second):
        root = unify_compounds(first[0], second[0], first[0].combinators)
        if root is None:
            return False
        first[0] = root
        second[0] = root.with_combinators(second[0].combinators)
    elif _starts_at_root(first):
        second.insert(0, first[0])
    elif _starts_at_root(second):
        first.insert(0, second[0])
    return True


def _starts_at_root(run: Run) -> bool:
    if run:
        for simple in run[0].simples:
            if simple.kind == PSEUDO_CLASS and isinstance(simple, Pseudo):
                if simple.base_name in _ROOTS:
                    return True
    return False


def _tie(compounds: Run) -> list[Run]:
    """Splits at descendant combinators, the only places where something can be put between."""
    runs: list[Run] = []
    tied = False
    for compound in compounds:
        if tied:
            runs[-1].append(compound)
        else:
            runs.append([compound])
        tied = compound.combinators != ""
    return runs


def _flatten(runs: list[Run]) -> Run:
    return [compound for run in runs for compound in run]


def _take_until(runs: list[Run], shared: Run) -> Run:
    count = 0
    while count < len(runs) and not ancestors_cover(runs[count], shared):
        count += 1
    taken = _flatten(runs[:count])
    del runs[:count]
    return taken


def _both_orders(first: Run, second: Run) -> Choice:
    return [first + second, second + first] if first and second else [first + second]


def _common_runs(rows: list[Run], columns: list[Run]) -> list[Run]:
    """The longest common subsequence, where two runs are alike if one run can stand for both."""
    if not rows or not columns:
        return []
    check_size(len(rows) * len(columns), 0)
    shared = [[_stand_in(row, column) for column in columns] for row in rows]
    lengths = [[0] * (len(columns) + 1) for _ in range(len(rows) + 1)]
    for i in range(len(rows)):
        for j in range(len(columns)):
            if shared[i][j]:
                lengths[i + 1][j + 1] = lengths[i][j] + 1
            else:
                lengths[i + 1][j + 1] = max(lengths[i + 1][j], lengths[i][j + 1])
    common: list[Run] = []
    i, j = len(rows), len(columns)
    while i and j:
        if shared[i - 1][j - 1]:
            i -= 1
            j -= 1
            common.append(shared[i][j])
        elif lengths[i][j - 1] > lengths[i - 1][j]:
            j -= 1
        else:
            i -= 1
    common.reverse()
    return common


def _stand_in(first: Run, second: Run) -> Run:
    """One run that does the work of both, or an empty one."""
    if _same_run(first, second):
        return first
    if ancestors_cover(first, second):
        return second
    if ancestors_cover(second, first):
        return first
    if _unique_keys(first).isdisjoint(_unique_keys(second)):
        return []
    unified = unify_complexes([complex_of("", first), complex_of("", second)])
    return unified[0].compounds if len(unified) == 1 else []


def _same_run(first: Run, second: Run) -> bool:
    if len(first) != len(second):
        return False
    for index, compound in enumerate(first):
        if compound.key != second[index].key or compound.combinators != second[index].combinators:
            return False
    return True


def _unique_keys(run: Run) -> set[str]:
    """The simple selectors that only one element on a path from the root can match."""
    return {
        simple.key
        for compound in run
        for simple in compound.simples
        if simple.kind == ID or simple.kind == PSEUDO_ELEMENT
    }
