"""What a new rule, a new `@extend` and the joining of modules do to an `ExtensionIndex`.

Each comes down to a `Job`: some extensions, and the selectors that have yet to meet them. The
order of the steps shows in the order of the output's selectors, and so is that of Dart Sass.
"""

from __future__ import annotations

from pysass_core.selector.extend.budget import Budget, check_extended_size
from pysass_core.selector.extend.extension import Extension, Extensions, is_private_target, keys_in
from pysass_core.selector.extend.index import ExtensionIndex, keys_of
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.extend.trim import LONGEST_TRIMMED
from pysass_core.selector.model import ComplexSelector, SelectorList
from pysass_core.selector.rule import SelectorBox
from pysass_core.selector.simple import UNMATCHABLE, USELESS
from pysass_core.source.errors import RUNAWAY, SassError, ScriptError
from pysass_core.source.file import Span
from pysass_core.source.levels import LIBSASS
from pysass_core.source.limits import MAX_EXTEND_STEPS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Work that only grows with rules times extenders is no runaway. So a job may take more steps than
# the limit: so many for each rule that it reaches, and so many again for each extender.
_EXTRA_PER_RULE: Final = 40
_EXTRA_PER_PAIR: Final = 10
# The most for such pairs. A job that brings in all the extensions of other modules gets as many.
_MOST_EXTRA: Final = 2 * MAX_EXTEND_STEPS


def extend_new_rule(index: ExtensionIndex, box: SelectorBox) -> None:
    """A new rule meets all the extensions so far."""
    Job(index, index.extensions, None).extend_rule(box, Budget(), Budget())
    index.add_rule(box, keys_of(box))


def add_extend(
    index: ExtensionIndex, rule: SelectorBox, target: str, span: Span, optional: bool, media: str
) -> None:
    """A new `@extend`, which stands in `rule`, meets all the extenders and rules so far."""
    index.extensions.setdefault(target, {})
    reaches_extenders = target in index.mentions
    added: dict[str, Extension] = {}
    for complex in index.selector_of(rule).complexes:
        if complex.flags & USELESS:
            continue
        if not optional:
            index.required.setdefault(target, span)
        extension = Extension(complex, target, span, media, optional)
        if index.add_extension(extension):
            added[complex.key] = extension
            index.add_mentions(extension, in_arguments=True)
            index.trimmer.add_extender(complex)
    if not added:
        return
    job = Job(index, {target: added}, span)
    if reaches_extenders:
        for derived in job.extend_extenders(index.mentions[target][:]):
            if derived.target == target:  # extensions that form a loop
                added[derived.extender.key] = derived
    boxes = list(index.rules.get(target, ()))
    job.extend_rules(boxes, min(_EXTRA_PER_PAIR * len(boxes) * len(added), _MOST_EXTRA))


def inherit(index: ExtensionIndex, downstream: list[ExtensionIndex]) -> None:
    """A module meets the extensions of the modules that use it."""
    inherited: Extensions = {}
    extenders: list[Extension] = []
    boxes: dict[SelectorBox, None] = {}
    for other in downstream:
        index.trimmer.weights.update(other.trimmer.weights)
        for target, extensions in other.extensions.items():
            if is_private_target(target):
                continue
            if target in index.extensions:
                for extension in extensions.values():
                    index.add_extension(extension)
            else:
                index.extensions[target] = extensions.copy()
            if target in index.rules or target in index.mentions:
                known = index.extensions[target]
                inherited.setdefault(target, {}).update({key: known[key] for key in extensions})
                extenders += index.mentions.get(target, [])
                boxes.update(index.rules.get(target, {}))
    job = Job(index, inherited, None)
    job.extend_extenders(extenders)
    job.extend_rules(list(boxes), _MOST_EXTRA if len(boxes) > 1 else 0)


class Job:
    """The applying of some extensions. `span` is that of their `@extend`, if they have just one."""

    __slots__ = ("_index", "_extensions", "_span")

    def __init__(self, index: ExtensionIndex, extensions: Extensions, span: Span | None) -> None:
        self._index = index
        self._extensions = extensions
        self._span = span

    def extend_extenders(self, sources: list[Extension]) -> list[Extension]:
        """If `.a` extends `.b`, whatever now extends `.a` extends `.b` too. Gives what is new."""
        index, budget = self._index, Budget()
        extenders = [source.extender for source in sources]
        derived: list[Extension] = []
        try:
            if len(extenders) > LONGEST_TRIMMED:
                self._rewriter(budget, "").look_ahead(extenders)
            for source in sources:
                complexes = self._rewriter(budget, source.media).rewrite(source.extender) or []
                if complexes and complexes[0].key == source.extender.key:
                    complexes = complexes[1:]
                for complex in complexes:
                    extension = source.with_extender(complex)
                    if index.add_extension(extension):
                        index.add_mentions(extension, in_arguments=False)
                        derived.append(extension)
                check_extended_size(len(index.extensions[source.target]), 0)
        except ScriptError as fault:
            raise self._runaway(fault, extenders) from None
        return derived

    def extend_rules(self, boxes: list[SelectorBox], extra: int) -> None:
        """For rules that are in the index, which then learns their new simple selectors."""
        extra += _EXTRA_PER_RULE * len(boxes)
        budget, reserve = Budget(extra), Budget(extra)
        for box in boxes:
            made = self._extend_long_list(box, budget)
            if made is None:
                made = self.extend_rule(box, budget, reserve)
            if made:
                self._index.add_rule(box, keys_in(made))

    def _extend_long_list(self, box: SelectorBox, budget: Budget) -> list[ComplexSelector] | None:
        """Gives the new complex selectors, or None if the rule must be extended as a whole."""
        if box.long_list is None:
            if box.extended is None or len(box.complete().complexes) <= LONGEST_TRIMMED:
                return None
            from pysass_core.selector.extend.long_list import LongList

            box.long_list = LongList(box.extended)
        try:
            return box.long_list.extend(self._rewriter(budget, box.media))
        except ScriptError as fault:
            raise self._runaway(fault, box.parsed().complexes) from None

    def extend_rule(
        self, box: SelectorBox, budget: Budget, reserve: Budget
    ) -> list[ComplexSelector]:
        """Gives the new complex selectors. `reserve` is for a second try, past the `budget`."""
        before = self._index.selector_of(box)
        try:
            after = self._rewriter(budget, box.media).rewrite_rule(before, box.extended is not None)
        except ScriptError as fault:
            return self._extend_for_printing(box, before, reserve, fault)
        if after is None:
            return []
        box.replace(after)
        old = set(before.complexes)
        return [complex for complex in after.complexes if complex not in old]

    def _extend_for_printing(
        self, box: SelectorBox, before: SelectorList, budget: Budget, fault: ScriptError
    ) -> list[ComplexSelector]:
        """Tries a runaway again without the selectors that have a placeholder.

        Those are never printed, so the error is put off until something else needs them.
        """
        error = self._runaway(fault, before.complexes)
        inputs = before.complexes[:]
        for extensions in self._reaching(before.complexes):
            inputs += [extension.extender for extension in extensions.values()]
        if not SelectorList(inputs).flags & UNMATCHABLE:
            raise error from None
        rewriter = self._rewriter(budget, box.media)
        rewriter.skips_hidden = True
        try:
            after = rewriter.rewrite_rule(before, box.extended is not None)
        except ScriptError:
            raise error from None
        if after is None:
            return []
        box.replace(after, error if rewriter.has_skipped else None)
        if rewriter.has_skipped:  # an `@extend` of any of these must find the rule, and its error
            self._index.add_rule(box, keys_in(inputs))
        return after.complexes

    def _reaching(self, complexes: list[ComplexSelector]) -> list[dict[str, Extension]]:
        """The job's extensions for each target that is in these selectors."""
        keys = set(keys_in(complexes))
        return [known for target, known in self._extensions.items() if known and target in keys]

    def _runaway(self, fault: ScriptError, complexes: list[ComplexSelector]) -> SassError:
        """Blames the job's `@extend`, or else the last one of the target with most extenders."""
        span, most = self._span, 0
        if span is None:
            for known in self._reaching(complexes) or list(self._extensions.values()):
                if known and len(known) >= most:
                    span, most = list(known.values())[-1].span, len(known)
        assert span is not None
        return span.error(f"{RUNAWAY} {fault.message} Use a mixin instead.")

    def _rewriter(self, budget: Budget, media: str) -> Rewriter:
        level = self._index.level
        rewriter_class: type[Rewriter] = Rewriter
        if level is LIBSASS:
            from pysass_core.libsass.selectors import REWRITER

            rewriter_class = REWRITER
        elif level.extends_with_is:
            from pysass_core.selector.extend.sass2 import NestingRewriter

            rewriter_class = NestingRewriter
        return rewriter_class(self._extensions, self._index.trimmer, budget, media)
