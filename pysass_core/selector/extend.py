"""Applies a set of extensions to one selector."""

from __future__ import annotations

from pysass_core.selector.model import (
    HAS_SELECTOR,
    USELESS,
    ComplexSelector,
    CompoundSelector,
    Pseudo,
    SelectorList,
    SimpleSelector,
    complex_of,
    compound_of,
    total_length,
)
from pysass_core.selector.size import check_size
from pysass_core.selector.trim import LONGEST_TRIMMED, Trimmer
from pysass_core.selector.weave import unify_complexes, weave
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span
from pysass_core.source.limits import MAX_SELECTORS, MAX_VALUE_SIZE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# `@extend` adds to a selector wherever any target is. `selector.extend()` does so only where a
# compound has all the targets, and `selector.replace()` also takes the targets away.
ANY_TARGET: Final = 0
ALL_TARGETS: Final = 1
REPLACE: Final = 2

# A pseudo-class of these kinds means the same when it is put inside itself; those of the second
# set mean something more.
_IDEMPOTENT: Final = frozenset(
    ["is", "matches", "where", "any", "current", "nth-child", "nth-last-child"]
)
_LAYERED: Final = frozenset(["has", "host", "host-context", "slotted"])


class Extension:
    """Says that `extender` is to be styled like the simple selector whose key is `target`.

    `media` is the key of the queries around the `@extend`, or "". A selector function's extensions
    have no `span`. With no `target`, this is a part of the selector being extended, which stands
    for itself.
    """

    __slots__ = ("extender", "target", "span", "media", "optional")

    def __init__(
        self, extender: ComplexSelector, target: str, span: Span | None, media: str, optional: bool
    ) -> None:
        self.extender = extender
        self.target = target
        self.span = span
        self.media = media
        self.optional = optional


# Extensions by the key of their target, then by the key of their extender.
Extensions = dict[str, dict[str, Extension]]


def _unchanged(simples: list[SimpleSelector]) -> Extension:
    return Extension(complex_of("", [compound_of(simples)]), "", None, "", True)


class Extender:
    """Each `extend_` method gives None where no extension applies.

    `originals` are the complex selectors that the author wrote, which trimming must keep.
    """

    __slots__ = (
        "mode",
        "originals",
        "_trimmer",
        "_extensions",
        "_hint",
        "_media",
        "_count",
        "_length",
    )

    def __init__(self, mode: int) -> None:
        self.mode = mode
        self.originals: set[ComplexSelector] = set()
        self._trimmer = Trimmer()
        self._extensions: Extensions = {}
        self._hint = ""
        self._media = ""
        self._count = 0
        self._length = 0

    def begin(self, extensions: Extensions, allowance: int = 0) -> None:
        """Starts a job, which may make `allowance` more selectors than the limit."""
        self._extensions = extensions
        # Text that must be in the key of any selector that the job changes.
        self._hint = next(iter(extensions)) if len(extensions) == 1 else ""
        self._count = -allowance
        self._length = -allowance * (MAX_VALUE_SIZE // MAX_SELECTORS)

    def enter(self, media: str) -> None:
        """Says which media queries the next selectors are in."""
        self._media = media

    def trim(self, complexes: list[ComplexSelector]) -> list[ComplexSelector]:
        return self._trimmer.trim(complexes, self.originals)

    def extend_list(self, selector: SelectorList, trimmed: bool = False) -> SelectorList | None:
        """`trimmed` says that the list came out of this method."""
        complexes: list[ComplexSelector] = []
        fresh: list[int] = []
        changed = False
        hint = self._hint
        for complex in selector.complexes:
            extended = self.extend_complex(complex) if hint in complex.key else None
            if extended is None:
                complexes.append(complex)
                continue
            changed = True
            survives = len(extended) > 0 and extended[0] is complex
            first_fresh = len(complexes) + 1 if survives else len(complexes)
            complexes.extend(extended)
            fresh.extend(range(first_fresh, len(complexes)))
        if not changed:
            return None
        if not complexes:
            raise ScriptError("No selector is left: the replacement conflicts with each of them.")
        trimmed = trimmed and len(selector.complexes) <= LONGEST_TRIMMED
        return SelectorList(
            self._trimmer.trim(complexes, self.originals, fresh if trimmed else None)
        )

    def extend_complex(self, complex: ComplexSelector) -> list[ComplexSelector] | None:
        if len(complex.leading) > 1 or not self._may_apply(complex):
            return None
        is_original = complex in self.originals
        # Each element is one way to go through the compounds so far, in all its woven orders.
        paths: list[list[ComplexSelector]] | None = None
        for index, compound in enumerate(complex.compounds):
            options = self._extend_compound(compound, is_original)
            if paths is None:
                if options is None:
                    continue
                if index == 0:
                    paths = [[start] for start in _starts(complex, options)]
                    continue
                paths = [[complex_of(complex.leading, complex.compounds[:index])]]
            if options is None:
                options = [complex_of("", [compound])]
            paths = self._advance(paths, options, complex.line_break)
        if paths is None:
            return None
        results = [result for path in paths for result in path]
        self._spend(results)
        if results:
            if _is_rebuilt(results[0], complex):
                results[0] = complex  # so that it need not be indexed or trimmed again
            if is_original:
                self.originals.add(results[0])
        return results

    def _may_apply(self, complex: ComplexSelector) -> bool:
        if complex.flags & HAS_SELECTOR:
            return True
        extensions = self._extensions
        for compound in complex.compounds:
            for simple in compound.simples:
                if simple.key in extensions:
                    return True
        return False

    def _advance(
        self, paths: list[list[ComplexSelector]], options: list[ComplexSelector], line_break: bool
    ) -> list[list[ComplexSelector]]:
        check_size(len(paths) * len(options), 0)
        longer: list[list[ComplexSelector]] = []
        count, length = self._count, self._length
        for option in options:
            for path in paths:
                woven = weave(path, option, line_break)
                self._spend(woven)
                longer.append(woven)
        self._count, self._length = count, length
        return longer

    def _spend(self, made: list[ComplexSelector]) -> None:
        self._count += len(made)
        self._length += total_length(made)
        check_size(self._count, self._length)

    def _extend_compound(
        self, compound: CompoundSelector, in_original: bool
    ) -> list[ComplexSelector] | None:
        choices = self._choices(compound)
        if choices is None:
            return None
        combinators = compound.combinators
        if len(choices) == 1:
            results: list[ComplexSelector] = []
            for extension in choices[0]:
                self._check_media(extension)
                complex = extension.extender.followed_by(combinators)
                if not complex.flags & USELESS:
                    results.append(complex)
            return results or None
        results = self._combine(choices, combinators)
        originals: set[ComplexSelector] = set()
        if in_original and self.mode != REPLACE:
            originals = {complex for complex in results if complex.key == results[0].key}
        return self._trimmer.trim(results, originals)

    def _choices(self, compound: CompoundSelector) -> list[list[Extension]] | None:
        """For each part of the compound, what can stand in its place."""
        choices: list[list[Extension]] = []
        targets_found: set[str] = set()
        simples = compound.simples
        done = 0
        for index, simple in enumerate(simples):
            if self._hint not in simple.key:
                continue
            rewritten = self._extend_pseudo(simple) if simple.flags & HAS_SELECTOR else None
            if rewritten is None and simple.key not in self._extensions:
                continue
            if done < index:
                choices.append([_unchanged(simples[done:index])])
            done = index + 1
            for part in rewritten or [simple]:
                extensions = self._extensions.get(part.key)
                choice = [_unchanged([part])] if extensions is None or self.mode != REPLACE else []
                if extensions is not None:
                    targets_found.add(part.key)
                    choice.extend(extensions.values())
                choices.append(choice)
        if not choices:
            return None
        if done < len(simples):
            choices.append([_unchanged(simples[done:])])
        if self.mode != ANY_TARGET and len(self._extensions) > max(len(targets_found), 1):
            return None
        return choices

    def _combine(self, choices: list[list[Extension]], combinators: str) -> list[ComplexSelector]:
        """Unifies each way to pick one of every choice. The first choice changes fastest."""
        total = 1
        for choice in choices:
            total *= len(choice)
            check_size(total, 0)
        results: list[ComplexSelector] = []
        count, length = self._count, self._length
        for number in range(total):
            picks: list[Extension] = []
            rest = number
            for choice in choices:
                picks.append(choice[rest % len(choice)])
                rest //= len(choice)
            unified = self._unify(picks)
            self._spend(unified)
            for complex in unified:
                complex = complex.followed_by(combinators)
                if not complex.flags & USELESS or (number == 0 and self.mode != REPLACE):
                    results.append(complex)
        self._count, self._length = count, length
        return results

    def _unify(self, picks: list[Extension]) -> list[ComplexSelector]:
        kept: list[SimpleSelector] = []
        extenders: list[ComplexSelector] = []
        for pick in picks:
            if not pick.target:
                kept.extend(pick.extender.compounds[0].simples)
            elif pick.extender.flags & USELESS:
                return []
            else:
                extenders.append(pick.extender)
        if kept:
            extenders.insert(0, complex_of("", [compound_of(kept)]))
        unified = unify_complexes(extenders)
        if unified:
            for pick in picks:
                self._check_media(pick)
        return unified

    def _check_media(self, extension: Extension) -> None:
        if extension.media and extension.media != self._media and extension.span is not None:
            raise extension.span.error(
                f'This @extend is inside @media, but "{extension.target}" is also used outside '
                "those queries. An @extend can only reach selectors under the same queries."
            )

    def _extend_pseudo(self, pseudo: SimpleSelector) -> list[SimpleSelector] | None:
        """The simple selectors that take the place of one whose argument is extended."""
        if not isinstance(pseudo, Pseudo) or pseudo.selector is None:
            return None
        extended = self.extend_list(pseudo.selector)
        if extended is None:
            return None
        written, complexes = pseudo.selector.complexes, extended.complexes
        negated = pseudo.base_name == "not"
        # Older browsers take only one compound selector in `:not()`. If the author kept to
        # that, so does the result.
        if negated and len(_compounds_only(written)) == len(written):
            complexes = _compounds_only(complexes) or complexes
        complexes = [inner for complex in complexes for inner in _unwrap(complex, pseudo)]
        if negated and len(written) == 1:
            return [pseudo.with_selector(SelectorList([one])) for one in complexes] or None
        return [pseudo.with_selector(SelectorList(complexes))] if complexes else None


def _is_rebuilt(result: ComplexSelector, source: ComplexSelector) -> bool:
    """Whether the two are made of the very same simple selectors."""
    if result.key != source.key or result.line_break != source.line_break:
        return False
    for index, compound in enumerate(result.compounds):
        if compound.simples != source.compounds[index].simples:
            return False
    return True


def _compounds_only(complexes: list[ComplexSelector]) -> list[ComplexSelector]:
    return [complex for complex in complexes if len(complex.compounds) <= 1]


def _starts(complex: ComplexSelector, options: list[ComplexSelector]) -> list[ComplexSelector]:
    """The options for the first compound, with what comes before it in `complex`."""
    leading = complex.leading
    starts: list[ComplexSelector] = []
    for option in options:
        if leading and option.leading and option.leading != leading:
            continue
        if leading or (complex.line_break and not option.line_break):
            line_break = complex.line_break or option.line_break
            option = complex_of(leading or option.leading, option.compounds, line_break)
        starts.append(option)
    return starts


def _unwrap(complex: ComplexSelector, outer: Pseudo) -> list[ComplexSelector]:
    """What `complex` becomes as an argument of `outer`, if it is a pseudo selector itself."""
    compound = complex.only_compound()
    if compound is None or len(compound.simples) > 1:
        return [complex]
    inner = compound.simples[0]
    if not isinstance(inner, Pseudo) or inner.selector is None or outer.base_name in _LAYERED:
        return [complex]
    if outer.base_name in _IDEMPOTENT:
        same = inner.name == outer.name and inner.argument == outer.argument
    else:
        same = inner.base_name in ("is", "matches", "where")
    return inner.selector.complexes if same else []
