"""What the evaluator tells about style rules and `@extend`.

Until the first `@extend`, a store only keeps a list, and the machinery is not even imported.
"""

from __future__ import annotations

from pysass_core.selector.box import SelectorBox
from pysass_core.selector.rule import RuleSelector
from pysass_core.source.file import Span
from pysass_core.source.levels import SASS_1, Level

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.selector.extend.index import ExtensionIndex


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
        if self._index is not None:
            self._index.add_box(box)
        return box

    def add_extension(
        self, extender: SelectorBox, target: str, span: Span, optional: bool, media: str
    ) -> None:
        """`extender` is the box of the enclosing rule. `target` is a key."""
        self.index().add_extension(extender, target, span, optional, media)

    def index(self) -> ExtensionIndex:
        if self._index is None:
            from pysass_core.selector.extend import index

            self._index = index.ExtensionIndex(self._boxes, self._level)
        return self._index

    def clone(self) -> tuple[ExtensionStore, dict[SelectorBox, SelectorBox]]:
        """A store that can be extended apart from this one, and its box for each of ours."""
        copies = {box: box.copy() for box in self._boxes}
        clone = ExtensionStore(self._level)
        clone._boxes = list(copies.values())
        if self._index is not None:
            clone._index = self._index.clone(copies)
        return clone, copies
