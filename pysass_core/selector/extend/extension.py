"""What one `@extend` says, and the keys by which it finds its target."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, SelectorList
from pysass_core.selector.simple import INSPECTED
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span
from pysass_core.source.patterns import regex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_KEYS: Final = regex(r"(?a)[.#:]*[-\w]+|\[[^]]*\]|\*").findall
# Also knows escapes and arguments. It takes a `:not(.a)` whole, and then goes on inside it.
_ALL_KEYS: Final = regex(
    r"""(?ax)
    (?=( [.#:]*[-\w]+ (?:\\.[-\w]*)* (?:\([^)]*\))? | \[[^]]*\] | \* ))
    (?: :(?:not|is|where|has)\( | \1 )
    """
).findall
_LONE_COLON_OF_ELEMENT: Final = regex(
    r"(?i):(?<![:\\]:)(?=(?:before|after|first-line|first-letter)(?![-\w]))"
)


class Extension:
    """A request that `extender` be styled like the simple selector whose key is `target`.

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
        return Extension(
            self.extender, self.target, self.span, self.media or other.media, optional=True
        )

    def check_reach(self, media: str) -> None:
        """Refuses to change a selector that is under other queries."""
        if self.media and self.media != media and self.span is not None:
            raise self.span.error(
                f'This @extend is inside @media, but "{self.target}" is also used outside '
                "those queries. An @extend can only reach selectors under the same queries."
            )


# Extensions by the key of their target, then by the key of their extender.
Extensions = dict[str, dict[str, Extension]]
# The extensions that apply to a compound, by the place of their target in it.
Offers = dict[int, list[Extension]]


def extend_targets(selector: SelectorList) -> list[str]:
    """The keys of the simple selectors that `@extend selector` names."""
    targets: list[str] = []
    for complex in selector.complexes:
        compound = complex.only_compound()
        if compound is None:
            raise ScriptError(
                f'"{complex.describe()}" has a combinator, and only a simple selector can be '
                "extended. Give its rule a placeholder selector, and extend that."
            )
        if len(compound.simples) > 1:
            each = ", ".join([simple.write(INSPECTED, "") for simple in compound.simples])
            raise ScriptError(
                f'"{complex.describe()}" is a compound selector, and only a simple one can be '
                f"extended. Write `@extend {each}`."
            )
        targets.append(compound.key)
    return targets


def keys_in_text(text: str) -> list[str]:
    """The keys of the simple selectors, at every depth, in the text of a plain selector."""
    if ":" in text:
        text = _LONE_COLON_OF_ELEMENT.sub("::", text)
    keys: list[str] = _ALL_KEYS(text) if "(" in text or "\\" in text else _KEYS(text)
    return keys


def keys_in(complexes: list[ComplexSelector]) -> list[str]:
    """As `keys_in_text`, for parsed selectors."""
    # What `@extend` makes has the same few compounds over and over.
    compounds = {each.key: each for complex in complexes for each in complex.compounds}
    return [simple.key for compound in compounds.values() for simple in compound.every_simple()]


def is_private_target(key: str) -> bool:
    """Whether only its own module can extend the simple selector with this key."""
    return key.startswith(("%-", "%_"))
