"""What one `@extend` says, and how much a set of them may make."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, total_length
from pysass_core.selector.size import check_size
from pysass_core.source.file import Span
from pysass_core.source.limits import MAX_SELECTORS, MAX_VALUE_SIZE


class Extension:
    """Says that `extender` is to be styled like the simple selector whose key is `target`.

    `media` is the key of the queries around the `@extend`, or "". A selector function's extensions
    have no `span`.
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

    def with_extender(self, extender: ComplexSelector) -> Extension:
        return Extension(extender, self.target, self.span, self.media, self.optional)

    def merged_with(self, other: Extension) -> Extension:
        """One extension for two with the same extender and target."""
        if self.media and other.media and self.media != other.media:
            assert other.span is not None
            raise other.span.error(
                f'"{other.extender.describe()}" already extends "{other.target}" under '
                "other media queries. Move the @extend out of @media."
            )
        if other.optional and not other.media:
            return self
        if self.optional and not self.media:
            return other
        return Extension(self.extender, self.target, self.span, self.media or other.media, True)

    def check_reach(self, media: str) -> None:
        """Refuses to change a selector that is under other queries."""
        if self.media and self.media != media and self.span is not None:
            raise self.span.error(
                f'This @extend is inside @media, but "{self.target}" is also used outside '
                "those queries. An @extend can only reach selectors under the same queries."
            )


# Extensions by the key of their target, then by the key of their extender.
Extensions = dict[str, dict[str, Extension]]


class Budget:
    """Counts the selectors that one job makes, which may be `allowance` more than the limit."""

    __slots__ = ("_count", "_length")

    def __init__(self, allowance: int = 0) -> None:
        self._count = -allowance
        self._length = -allowance * (MAX_VALUE_SIZE // MAX_SELECTORS)

    def check(self, count: int, length: int) -> None:
        """Refuses a job that is bound to make this much more."""
        check_size(self._count + count, self._length + length)

    def spend(self, made: list[ComplexSelector]) -> None:
        self._count += len(made)
        self._length += total_length(made)
        check_size(self._count, self._length)
