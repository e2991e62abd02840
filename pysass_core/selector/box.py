"""The selector of a style rule, which later `@extend`s may change."""

from __future__ import annotations

from pysass_core.selector.model import SelectorList
from pysass_core.source.file import Span

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.selector.extend.long.drafts import Draft


class SelectorBox:
    """`media` is the key of the queries around the rule, or "". `span` is the selector's.

    A selector that has grown long is held as a `draft`.
    """

    __slots__ = ("_selector", "is_extended", "draft", "media", "span")

    def __init__(self, selector: SelectorList, media: str, span: Span) -> None:
        self._selector = selector
        self.is_extended = False
        self.draft: Draft | None = None
        self.media = media
        self.span = span

    @property
    def selector(self) -> SelectorList:
        draft = self.draft
        return self._selector if draft is None else draft.to_list()

    def replace(self, selector: SelectorList) -> None:
        self._selector = selector
        self.is_extended = True
        self.draft = None
