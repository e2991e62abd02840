"""What an `@extend` may name as its target, and the keys by which it finds one."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, SelectorList
from pysass_core.selector.simple import INSPECTED
from pysass_core.source.errors import ScriptError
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
