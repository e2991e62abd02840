"""A style rule's selector: as it is written, as nesting resolves it, and as `@extend` leaves it.

Each has a `text` if it is plain (see `plain.py`), or else "". A plain one is parsed only if someone
asks, so most stylesheets parse few selectors, and a small one does not even import the parser.
"""

from __future__ import annotations

from pysass_core.selector.plain import compressed, is_relative, nest_text, plain_text, text_to_value
from pysass_core.source.errors import SassError
from pysass_core.source.file import Span
from pysass_core.values.style import Style
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.selector.extend.long_list import LongList
    from pysass_core.selector.model import SelectorList
    from pysass_core.source.fixes import Fix


class WrittenSelector:
    """A style rule's selector as it is written, before nesting.

    Rules with the same `source` may share one. `is_relative` is true of `a, > b`.
    """

    __slots__ = ("source", "text", "has_parent", "is_relative", "warnings", "_list")

    def __init__(self, source: str, text: str) -> None:
        self.source = source
        self.text = text
        self.has_parent = "&" in text
        self.is_relative = " " in text and is_relative(text)
        self.warnings: tuple[tuple[str, str, int, Fix], ...] = ()
        self._list: SelectorList | None = None

    def parsed(self) -> SelectorList:
        selector = self._list
        if selector is None:
            selector = self._list = _parse(self.source, plain_css=False)
        return selector


def read_selector(source: str, plain_css: bool = False) -> WrittenSelector:
    text = plain_text(source)
    if text and not (plain_css and "&" in text):
        return WrittenSelector(source, text)
    return written_as(_parse(source, plain_css))


def written_as(selector: SelectorList) -> WrittenSelector:
    written = WrittenSelector("", "")
    written.has_parent = selector.has_parent()
    written.is_relative = selector.is_relative()
    written.warnings = selector.warnings
    written._list = selector
    return written


def _parse(source: str, plain_css: bool) -> SelectorList:
    from pysass_core.selector.parser import parse_selector

    return parse_selector(source, plain_css=plain_css)


class RuleSelector:
    """A style rule's selector after nesting.

    What `written` means inside `parent`, in one run of the rule at `span`.

    The last two arguments are those of `nesting.nest`. `own_copy` is the selector with the
    identities that `@extend` needs (see `extend/index.py`).
    """

    __slots__ = (
        "written",
        "parent",
        "span",
        "implicit_parent",
        "text",
        "is_bogus",
        "own_copy",
        "_list",
        "_value",
    )

    def __init__(
        self,
        written: WrittenSelector,
        parent: RuleSelector | None,
        span: Span,
        implicit_parent: bool,
        preserve_parent: bool,
    ) -> None:
        self.written = written
        self.parent = parent
        self.span = span
        self.implicit_parent = implicit_parent
        self.is_bogus = False
        self.own_copy: SelectorList | None = None
        self._list: SelectorList | None = None
        self._value: Value | None = None
        text = written.text
        if parent is None:
            text = "" if written.has_parent or written.is_relative else text
        elif text and parent.text and not (written.has_parent and written.is_relative):
            text = nest_text(text, parent.text, implicit_parent)
        else:
            text = ""
        self.text: str = text
        if not text:
            self._nest(preserve_parent)

    def _nest(self, preserve_parent: bool) -> None:
        from pysass_core.selector.nesting import nest

        parent = None if self.parent is None else self.parent.parsed()
        nested = nest(self.written.parsed(), parent, self.implicit_parent, preserve_parent)
        nested.span = self.span
        self._list = nested
        self.is_bogus = nested.is_bogus()
        if preserve_parent and self.written.has_parent:  # its `&` does not stand for the parent
            self.written, self.parent = written_as(nested), None

    def parsed(self) -> SelectorList:
        selector = self._list
        if selector is None:
            selector = self._list = _parse(self.text, plain_css=False)
            selector.span = self.span
        return selector

    def to_value(self) -> Value:
        value = self._value
        if value is None:
            is_simple = self.text != "" and "(" not in self.text
            value = text_to_value(self.text) if is_simple else self.parsed().to_value()
            self._value = value
        return value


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
