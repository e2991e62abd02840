"""The selectors of a module's style rules, and the evaluator's way to `@extend`.

Until the first `@extend`, a store only keeps a list, and `extend/` is not even imported.
"""

from __future__ import annotations

from pysass_core.selector.plain import compressed
from pysass_core.selector.rule import RuleSelector, WrittenSelector, written_as
from pysass_core.source.errors import SassError
from pysass_core.source.file import Span
from pysass_core.source.levels import SASS_1, Level
from pysass_core.values.style import Style

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from pysass_core.selector.extend.index import ExtensionIndex
    from pysass_core.selector.extend.long_list import LongList
    from pysass_core.selector.model import SelectorList


class SelectorBox:
    """The selector of a style rule, which later `@extend`s may change.

    `media` is the key of the queries around the rule, or "". `text` is that of the `original` for
    as long as that is plain and unchanged. What `@extend` makes is `extended`, and grows on in
    `long_list` once it is long. With an `error`, it is good only for printing: there were too many
    selectors with a placeholder to make them all.
    """

    __slots__ = ("original", "media", "text", "extended", "long_list", "error")

    def __init__(self, original: RuleSelector, media: str) -> None:
        self.original = original
        self.media = media
        self.text = original.text
        self.extended: SelectorList | None = None
        self.long_list: LongList | None = None
        self.error: SassError | None = None

    def parsed(self) -> SelectorList:
        if self.long_list is not None:
            return self.long_list.to_list()
        return self.original.parsed() if self.extended is None else self.extended

    def complete(self) -> SelectorList:
        """As `parsed`, for any use but printing."""
        error = self.error
        if error is not None:
            raise SassError(error.message, error.location)
        return self.parsed()

    def replace(self, selector: SelectorList | None, error: SassError | None = None) -> None:
        """None stands for the original."""
        self.text = self.original.text if selector is None else ""
        self.extended = selector
        self.long_list = None
        self.error = error

    def is_invisible(self) -> bool:
        return not self.text and self.parsed().is_invisible()

    def to_css(self, style: Style, indent: str = "") -> str:
        text = self.text
        if not text:
            return self.parsed().to_css(style, indent)
        if style.compressed:
            return compressed(text)
        return text.replace("\n", "\n" + indent) if indent else text

    def as_written(self) -> WrittenSelector:
        """For another rule with the selector that this one has now."""
        return WrittenSelector(self.text, self.text) if self.text else written_as(self.complete())

    def copy(self) -> SelectorBox:
        copy = SelectorBox(self.original, self.media)
        if self.extended is not None:
            copy.replace(self.parsed(), self.error)
        return copy


class ExtensionStore:
    """The selectors and extensions of one module. `media` is `MediaQueries.key`, or "".

    `level` is that of the option `language`: how `@extend` resolves belongs to the whole output.
    """

    __slots__ = ("_level", "_boxes", "_index")

    def __init__(self, level: Level = SASS_1) -> None:
        self._level = level
        self._boxes: list[SelectorBox] = []
        self._index: ExtensionIndex | None = None

    def is_empty(self) -> bool:
        """Whether there are no extensions."""
        return self._index is None or not self._index.extensions

    def add_selector(self, selector: RuleSelector, media: str) -> SelectorBox:
        box = SelectorBox(selector, media)
        self._boxes.append(box)
        if self._index is not None and not self._index.add_if_untouched(box):
            from pysass_core.selector.extend.jobs import extend_new_rule

            extend_new_rule(self._index, box)
        return box

    def add_extension(
        self, extender: SelectorBox, target: str, span: Span, optional: bool, media: str
    ) -> None:
        """`extender` is the box of the enclosing rule. `target` is a key."""
        from pysass_core.selector.extend.jobs import add_extend

        add_extend(self.index(), extender, target, span, optional, media)

    def index(self) -> ExtensionIndex:
        if self._index is None:
            from pysass_core.selector.extend import index

            self._index = index.ExtensionIndex(self._level)
            for box in self._boxes:
                self._index.add_rule(box, index.keys_of(box))
        return self._index

    def save(self) -> Callable[[], None]:
        """Gives a function that puts the store and its boxes back as now. `_level` is fixed."""
        boxes = self._boxes.copy()
        index = None if self._index is None else self._index.copy()
        extended = [(box, box.parsed(), box.error) for box in boxes if box.extended is not None]

        def restore() -> None:
            self._boxes = boxes.copy()
            self._index = None if index is None else index.copy()
            for box in boxes:
                if box.extended is not None:
                    box.replace(None)
            for box, selector, error in extended:
                box.replace(selector, error)

        return restore

    def clone(self) -> tuple[ExtensionStore, dict[SelectorBox, SelectorBox]]:
        """A store that can be extended apart from this one, and its box for each of ours."""
        copies = {box: box.copy() for box in self._boxes}
        clone = ExtensionStore(self._level)
        clone._boxes = list(copies.values())
        if self._index is not None:
            index = clone._index = self._index.copy()
            for key, boxes in index.rules.items():
                index.rules[key] = {copies[box]: None for box in boxes}
        return clone, copies
