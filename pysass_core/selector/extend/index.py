"""One module's selectors and extensions, each indexed by simple selector and kept up to date."""

from __future__ import annotations

from pysass_core.selector.box import SelectorBox
from pysass_core.selector.extend.extension import Budget, Extension, Extensions, runaway
from pysass_core.selector.extend.identity import own_copy
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.extend.sieve import Sieve
from pysass_core.selector.extend.specificity import specificity
from pysass_core.selector.extend.targets import is_private_target, keys_in, keys_in_text
from pysass_core.selector.extend.trim import LONGEST_TRIMMED, Trimmer
from pysass_core.selector.model import ComplexSelector, SelectorList, simples_in
from pysass_core.selector.simple import HAS_SELECTOR, USELESS
from pysass_core.selector.size import check_size
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span
from pysass_core.source.levels import LIBSASS, Level
from pysass_core.source.limits import MAX_SELECTORS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# The limit on what one `@extend` makes grows by this much for each rule that it changes.
_ALLOWANCE: Final = 10


class ExtensionIndex:
    """`boxes` has the rules that have, or once had, each simple selector. `required` has the
    first `@extend` without `!optional` for each target."""

    __slots__ = (
        "boxes",
        "extensions",
        "required",
        "_by_extender",
        "_trimmer",
        "_level",
        "_rewriter_class",
    )

    def __init__(self, boxes: list[SelectorBox], level: Level) -> None:
        self._level = level
        self._rewriter_class = _rewriter_class(level)
        self.boxes: dict[str, dict[SelectorBox, None]] = {}
        self.extensions: Extensions = {}
        self.required: dict[str, Span] = {}
        self._by_extender: dict[str, list[Extension]] = {}
        self._trimmer = Trimmer(looks_inside=level.extends_with_is)
        for box in boxes:
            self._register(box, _keys_of(box))

    def add_box(self, box: SelectorBox) -> None:
        keys = _keys_of(box)
        for key in keys:
            if key in self.extensions:
                self._extend_box(box, self.extensions, Budget(), is_indexed=False)
                keys = _keys_of(box)
                break
        self._register(box, keys)

    def _register(self, box: SelectorBox, keys: list[str]) -> None:
        index = self.boxes
        for key in keys:
            boxes = index.get(key)
            if boxes is None:
                index[key] = {box: None}
            else:
                boxes[box] = None

    def _own(self, box: SelectorBox) -> SelectorList:
        """A rule's selector with its own identity, and known as the author's work if it is."""
        put_off = box.put_off
        if put_off is not None:
            box.replace(put_off.whole(), box.is_trimmed)
            self._trimmer.originals.update(put_off.rewriter.trimmer.originals)
        if box.extended is not None:
            return box.parsed()
        copy = own_copy(box.original)
        if not copy.is_invisible():
            self._trimmer.originals.update(copy.complexes)
        return copy

    def add_extension(
        self, extender: SelectorBox, target: str, span: Span, optional: bool, media: str
    ) -> None:
        known = self.extensions.setdefault(target, {})
        extends_extenders = target in self._by_extender
        added: dict[str, Extension] = {}
        for complex in self._own(extender).complexes:
            if complex.flags & USELESS:
                continue
            extension = Extension(complex, target, span, media, optional)
            if not optional:
                self.required.setdefault(target, span)
            if _file(extension, known):
                added[extension.extender.key] = extension
                weight = specificity(complex)
                for simple in simples_in(complex):
                    self._by_extender.setdefault(simple.key, []).append(extension)
                    if simple.source_specificity < 0:
                        simple.source_specificity = weight
        if added:
            news = {target: added}
            if extends_extenders:
                for derived in self._extend_extenders(self._by_extender[target][:], news):
                    if derived.target == target:
                        added[derived.extender.key] = derived
            self._extend_boxes(list(self.boxes.get(target, ())), news, 0)

    def adopt(self, downstream: list[ExtensionIndex]) -> None:
        """Takes on the extensions of the modules that use this one."""
        news: Extensions = {}
        extenders: list[Extension] = []
        boxes: dict[SelectorBox, None] = {}
        for other in downstream:
            for target, extensions in other.extensions.items():
                if is_private_target(target):
                    continue
                known = self.extensions.get(target)
                if known is None:
                    known = self.extensions[target] = extensions.copy()
                else:
                    for extension in extensions.values():
                        _file(extension, known)
                if target in self.boxes or target in self._by_extender:
                    extenders.extend(self._by_extender.get(target, []))
                    boxes.update(self.boxes.get(target, {}))
                    news.setdefault(target, {}).update({key: known[key] for key in extensions})
        self._extend_extenders(extenders, news)
        self._extend_boxes(list(boxes), news, min(len(boxes), _ALLOWANCE) * MAX_SELECTORS)

    def _extend_extenders(self, extensions: list[Extension], news: Extensions) -> list[Extension]:
        """If `.a` extends `.b`, whatever now extends `.a` extends `.b` too."""
        derived: list[Extension] = []
        budget = Budget()
        extenders = [extension.extender for extension in extensions]
        for place, extension in enumerate(extensions):
            rewriter = self._rewriter(news, budget, extension.media)
            try:
                if place == 0:
                    rewriter.look_ahead(extenders)
                complexes = rewriter.rewrite(extension.extender)
                if complexes:
                    derived.extend(self._derive(extension, complexes))
            except ScriptError as error:
                assert extension.span is not None
                raise runaway(error, extension.span) from None
        return derived

    def _derive(self, source: Extension, complexes: list[ComplexSelector]) -> list[Extension]:
        known = self.extensions[source.target]
        derived: list[Extension] = []
        for complex in complexes[1:] if complexes[0].key == source.extender.key else complexes:
            extension = source.with_extender(complex)
            if _file(extension, known):
                derived.append(extension)
                for compound in complex.compounds:
                    for simple in compound.simples:
                        self._by_extender.setdefault(simple.key, []).append(extension)
        check_size(len(known), 0)
        return derived

    def _extend_boxes(self, boxes: list[SelectorBox], news: Extensions, allowance: int) -> None:
        extenders = sum([len(known) for known in news.values()])
        budget = Budget(allowance + _ALLOWANCE * len(boxes), extenders)
        for box in boxes:
            self._extend_box(box, news, budget, is_indexed=True)
            budget.next_rule()

    def _extend_box(
        self, box: SelectorBox, extensions: Extensions, budget: Budget, is_indexed: bool
    ) -> None:
        rewriter = self._rewriter(extensions, budget, box.media)
        try:
            made = None if box.draft is None else box.draft.extend(rewriter)
            if made is None:
                made = self._rewrite_box(box, rewriter, is_indexed)
        except ScriptError as error:
            raise runaway(error, box.original.span) from None
        if made:
            self._register(box, keys_in(made))

    def _rewrite_box(
        self, box: SelectorBox, rewriter: Rewriter, is_indexed: bool
    ) -> list[ComplexSelector]:
        """Gives the complex selectors that the index has yet to see, if it has the rule."""
        before = self._own(box)
        sieve = rewriter.sieve = Sieve()
        after = rewriter.rewrite_rule(before, box.is_trimmed)
        rewriter.sieve = None
        if after is None:
            return []
        put_off = None
        if sieve.drops:
            from pysass_core.selector.extend.put_off import PutOff

            put_off = PutOff(rewriter, before, box.is_trimmed, box.original.span)
            sieve.check(after.complexes, 0)
            # Namespaces can unify into a key that is in none of the inputs.
            if sieve.is_misleading or "|" in "".join(put_off.keys):
                after, put_off = rewriter.rewrite_rule(before, box.is_trimmed) or before, None
        box.replace(after, is_trimmed=True)
        if put_off is not None:
            box.put_off = put_off
            self._register(box, put_off.keys)
        elif is_indexed and _has_long_part(after):
            from pysass_core.selector.extend.long.drafts import draft_of

            box.draft = draft_of(after, rewriter)
        old = set(before.complexes)
        return [complex for complex in after.complexes if complex not in old] if is_indexed else []

    def _rewriter(self, extensions: Extensions, budget: Budget, media: str) -> Rewriter:
        return self._rewriter_class(extensions, self._trimmer, budget, media)

    def clone(self, copies: dict[SelectorBox, SelectorBox]) -> ExtensionIndex:
        clone = ExtensionIndex([], self._level)
        for key, boxes in self.boxes.items():
            clone.boxes[key] = {copies[box]: None for box in boxes}
        clone.extensions = {key: known.copy() for key, known in self.extensions.items()}
        clone.required = self.required.copy()
        clone._by_extender = {key: known[:] for key, known in self._by_extender.items()}
        clone._trimmer.originals.update(self._trimmer.originals)
        return clone


def _keys_of(box: SelectorBox) -> list[str]:
    return keys_in_text(box.text) if box.text else keys_in(box.parsed().complexes)


def _rewriter_class(level: Level) -> type[Rewriter]:
    if level is LIBSASS:
        from pysass_core.libsass.selectors import REWRITER

        return REWRITER
    if level.extends_with_is:
        from pysass_core.selector.extend.sass2.nested import NestingRewriter

        return NestingRewriter
    return Rewriter


def _file(extension: Extension, known: dict[str, Extension]) -> bool:
    """Adds it to the extensions of its target, and says whether it is new among them."""
    key = extension.extender.key
    earlier = known.get(key)
    known[key] = extension if earlier is None else earlier.merged_with(extension)
    return earlier is None


def _has_long_part(selector: SelectorList) -> bool:
    if len(selector.complexes) > LONGEST_TRIMMED:
        return True
    for complex in selector.complexes if selector.flags & HAS_SELECTOR else []:
        if len(complex.key) > 3 * LONGEST_TRIMMED and len(simples_in(complex)) > LONGEST_TRIMMED:
            return True
    return False
