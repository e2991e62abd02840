"""One module's selectors and extensions, each indexed by simple selector and kept up to date."""

from __future__ import annotations

from pysass_core.selector.box import Chain, SelectorBox
from pysass_core.selector.extend import ANY_TARGET, Extender, Extension, Extensions
from pysass_core.selector.identity import mark_owned, own_copy
from pysass_core.selector.model import (
    HAS_SELECTOR,
    USELESS,
    ComplexSelector,
    SelectorList,
    is_private_target,
    simples_in,
)
from pysass_core.selector.size import check_size
from pysass_core.selector.trim import LONGEST_TRIMMED, specificity
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.source.file import Span
from pysass_core.source.limits import MAX_SELECTORS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# The limit on what one `@extend` makes grows by this much for each rule that it changes.
_ALLOWANCE: Final = 10


class ExtensionIndex:
    """`boxes` has the rules that have, or once had, each simple selector. `required` has the
    first `@extend` without `!optional` for each target."""

    __slots__ = ("boxes", "extensions", "required", "_by_extender", "_extender")

    def __init__(self, boxes: list[SelectorBox]) -> None:
        self.boxes: dict[str, dict[SelectorBox, None]] = {}
        self.extensions: Extensions = {}
        self.required: dict[str, Span] = {}
        self._by_extender: dict[str, list[Extension]] = {}
        self._extender = Extender(ANY_TARGET)
        for box in boxes:
            self._register(box, box.selector.complexes)

    def add_box(self, box: SelectorBox) -> None:
        complexes = box.selector.complexes
        if self._has_target(complexes):
            self._extender.begin(self.extensions)
            self._extend_box(box, None)
            complexes = box.selector.complexes
        self._register(box, complexes)

    def _has_target(self, complexes: list[ComplexSelector]) -> bool:
        extensions = self.extensions
        for complex in complexes:
            for compound in complex.compounds:
                for simple in compound.simples:
                    if simple.key in extensions:
                        return True
            if complex.flags & HAS_SELECTOR:
                for simple in simples_in(complex):
                    if simple.key in extensions:
                        return True
        return False

    def _register(self, box: SelectorBox, complexes: list[ComplexSelector]) -> None:
        index = self.boxes
        for complex in complexes:
            for simple in simples_in(complex):
                boxes = index.get(simple.key)
                if boxes is None:
                    index[simple.key] = {box: None}
                else:
                    boxes[box] = None

    def _own(self, selector: SelectorList) -> SelectorList:
        """A rule's selector with its own identity, and known as the author's work."""
        copy = own_copy(selector)
        if copy is not selector and not copy.is_invisible():
            self._extender.originals.update(copy.complexes)
        return copy

    def add_extension(
        self, extender: SelectorList, target: str, span: Span, optional: bool, media: str
    ) -> None:
        known = self.extensions.setdefault(target, {})
        extends_extenders = target in self._by_extender
        added: dict[str, Extension] = {}
        for complex in self._own(extender).complexes:
            if complex.flags & USELESS:
                continue
            if not optional:
                self.required.setdefault(target, span)
            extension = Extension(complex, target, span, media, optional)
            if complex.key in known:
                known[complex.key] = _merge(known[complex.key], extension)
                continue
            known[complex.key] = added[complex.key] = extension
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
                    for key, extension in extensions.items():
                        known[key] = _merge(known[key], extension) if key in known else extension
                if target in self.boxes or target in self._by_extender:
                    extenders.extend(self._by_extender.get(target, []))
                    boxes.update(self.boxes.get(target, {}))
                    news.setdefault(target, {}).update({key: known[key] for key in extensions})
        self._extend_extenders(extenders, news)
        self._extend_boxes(list(boxes), news, min(len(boxes), _ALLOWANCE) * MAX_SELECTORS)

    def _extend_extenders(self, extensions: list[Extension], news: Extensions) -> list[Extension]:
        """If `.a` extends `.b`, whatever now extends `.a` extends `.b` too."""
        derived: list[Extension] = []
        self._extender.begin(news)
        for extension in extensions:
            self._extender.enter(extension.media)
            try:
                complexes = self._extender.extend_complex(extension.extender)
                if complexes:
                    derived.extend(self._derive(extension, complexes))
            except ScriptError as error:
                assert extension.span is not None
                raise _explosion(error, extension.span) from None
        return derived

    def _derive(self, source: Extension, complexes: list[ComplexSelector]) -> list[Extension]:
        known = self.extensions[source.target]
        derived: list[Extension] = []
        for complex in complexes[1:] if complexes[0].key == source.extender.key else complexes:
            extension = Extension(
                complex, source.target, source.span, source.media, source.optional
            )
            if complex.key in known:
                known[complex.key] = _merge(known[complex.key], extension)
                continue
            known[complex.key] = extension
            derived.append(extension)
            for compound in complex.compounds:
                for simple in compound.simples:
                    self._by_extender.setdefault(simple.key, []).append(extension)
        check_size(len(known), 0)
        return derived

    def _extend_boxes(self, boxes: list[SelectorBox], news: Extensions, allowance: int) -> None:
        self._extender.begin(news, allowance + _ALLOWANCE * len(boxes))
        targets = list(news)
        for box in boxes:
            self._extend_box(box, targets)

    def _extend_box(self, box: SelectorBox, targets: list[str] | None) -> None:
        """A box that is not in the index yet has no `targets`."""
        self._extender.enter(box.media)
        try:
            if box.chain is not None and targets is not None:
                self._extend_chain(box, box.chain, targets)
                return
            before = self._own(box.selector)
            after = self._extender.extend_list(before, box.is_extended)
            if after is None:
                return
            box.replace(mark_owned(after))
            if targets is not None:
                old = set(before.complexes)
                self._register(box, [complex for complex in after.complexes if complex not in old])
                if len(after.complexes) > LONGEST_TRIMMED:
                    box.chain = Chain(after.complexes)
        except ScriptError as error:
            raise _explosion(error, box.span) from None

    def _extend_chain(self, box: SelectorBox, chain: Chain, targets: list[str]) -> None:
        for link in chain.links_with(targets):
            if link.complex is not None:
                complexes = self._extender.extend_complex(link.complex)
                if complexes is not None:
                    chain.replace(link, complexes)
                    self._register(box, complexes)
        if chain.size <= LONGEST_TRIMMED:
            box.replace(mark_owned(SelectorList(self._extender.trim(chain.to_list().complexes))))

    def clone(self, copies: dict[SelectorBox, SelectorBox]) -> ExtensionIndex:
        clone = ExtensionIndex([])
        for key, boxes in self.boxes.items():
            clone.boxes[key] = {copies[box]: None for box in boxes}
        clone.extensions = {key: known.copy() for key, known in self.extensions.items()}
        clone.required = self.required.copy()
        clone._by_extender = {key: known[:] for key, known in self._by_extender.items()}
        clone._extender.originals.update(self._extender.originals)
        return clone


def _merge(first: Extension, second: Extension) -> Extension:
    """One extension for two with the same extender and target."""
    if first.media and second.media and first.media != second.media:
        assert second.span is not None
        raise second.span.error(
            f'"{second.extender.describe()}" already extends "{second.target}" under other media '
            "queries. Move the @extend out of @media."
        )
    if second.optional and not second.media:
        return first
    if first.optional and not first.media:
        return second
    return Extension(first.extender, first.target, first.span, first.media or second.media, True)


def _explosion(error: ScriptError, span: Span) -> SassError:
    return span.error(f"@extend has run away here. {error.message} Use a mixin instead.")
