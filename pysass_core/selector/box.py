"""The selector of a style rule, as `@extend` has left it so far."""

from __future__ import annotations

from pysass_core.selector.plain import compressed
from pysass_core.selector.rule import RuleSelector, WrittenSelector, written_as
from pysass_core.values.style import Style

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.selector.extend.long.drafts import Draft
    from pysass_core.selector.extend.put_off import PutOff
    from pysass_core.selector.model import SelectorList


class SelectorBox:
    """The selector of a style rule, which later `@extend`s may change.

    `media` is the key of the queries around the rule, or "". `text` is that of the `original` for
    as long as that is plain and unchanged. What `@extend` makes is `extended`, or a `draft` once
    it has grown long. `is_trimmed` says that this box's own store made it. With `put_off`, it is
    good only for printing.
    """

    __slots__ = ("original", "media", "text", "extended", "draft", "is_trimmed", "put_off")

    def __init__(self, original: RuleSelector, media: str) -> None:
        self.original = original
        self.media = media
        self.text = original.text
        self.extended: SelectorList | None = None
        self.draft: Draft | None = None
        self.is_trimmed = False
        self.put_off: PutOff | None = None

    def parsed(self) -> SelectorList:
        if self.draft is not None:
            return self.draft.to_list()
        return self.original.parsed() if self.extended is None else self.extended

    def replace(self, selector: SelectorList, is_trimmed: bool) -> None:
        self.text = ""
        self.extended = selector
        self.draft = None
        self.put_off = None
        self.is_trimmed = is_trimmed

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
        if self.put_off is not None:
            return written_as(self.put_off.whole())
        return WrittenSelector(self.text, self.text) if self.text else written_as(self.parsed())

    def copy(self) -> SelectorBox:
        copy = SelectorBox(self.original, self.media)
        if self.extended is not None:
            copy.replace(self.parsed(), is_trimmed=False)
            copy.put_off = self.put_off
        return copy
