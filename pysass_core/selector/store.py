"""The selectors of a module's style rules, and the evaluator's way to `@extend`.

Until the first `@extend`, a store only keeps a list, and `extend/` is not even imported.
"""

from __future__ import annotations

from pysass_core.selector.rule import RuleSelector, SelectorBox
from pysass_core.source.file import Span
from pysass_core.source.levels import SASS_1, Level

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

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


def extend_across_modules(stores: list[ExtensionStore], upstream: list[list[int]]) -> None:
    """Applies each module's extensions to the modules it uses, directly or not.

    A store comes before those of the modules it uses, whose indices are its row of `upstream`.
    """
    from pysass_core.selector.extend.jobs import inherit

    downstream: list[list[int]] = [[] for _ in stores]
    # The modules whose extensions reach each one, as a bit for each.
    reached_by = [1 << place for place in range(len(stores))]
    unmet: list[tuple[int, str, Span]] = []
    for place, store in enumerate(stores):
        if store.is_empty() and not downstream[place]:
            continue
        index = store.index()
        unmet.extend([(place, target, span) for target, span in index.required.items()])
        unmet = [
            (owner, target, span)
            for owner, target, span in unmet
            if not (target in index.rules and _reaches(owner, target, place, reached_by[place]))
        ]
        if downstream[place]:
            inherit(index, [stores[user].index() for user in downstream[place]])
        if not store.is_empty():
            for used in upstream[place]:
                downstream[used].append(place)
                reached_by[used] |= reached_by[place]
    if unmet:
        _, target, span = unmet[0]
        raise span.error(
            f'No style rule that this @extend can reach has the selector "{target}". '
            f"Write `@extend {target} !optional` if that is expected."
        )


def _reaches(owner: int, target: str, place: int, reached_by: int) -> bool:
    from pysass_core.selector.extend.extension import is_private_target

    if is_private_target(target):
        return owner == place
    return reached_by >> owner & 1 == 1
