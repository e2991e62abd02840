"""Simple selectors, and the flags that they pass on to the selectors of `model.py`."""

from __future__ import annotations

from pysass_core.process.stack import require_large_stack
from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_NESTING, SHALLOW_DEPTH
from pysass_core.syntax.identifiers import is_identifier, unvendor
from pysass_core.values.string import quoted_css
from pysass_core.values.style import STYLES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.selector.model import SelectorList

# Kinds of simple selector.
CLASS: Final = 0
ID: Final = 1
PLACEHOLDER: Final = 2
ATTRIBUTE: Final = 3
TYPE: Final = 4
UNIVERSAL: Final = 5
PARENT: Final = 6
PSEUDO_CLASS: Final = 7
PSEUDO_ELEMENT: Final = 8

# Flags. Each passes from a selector to those that contain it.
HAS_PARENT: Final = 1  # there is a `&` at some depth
UNMATCHABLE: Final = 2  # only an element that matches a placeholder could match
USELESS: Final = 4  # has stray combinators that no nesting can mend
STYLED: Final = 8  # may print as something other than its key
HAS_SELECTOR: Final = 16  # has a pseudo selector whose argument is a selector
HAS_ELEMENT: Final = 32  # has a pseudo-element
# These two describe the ends of a complex selector.
LEADING: Final = 64
TRAILING: Final = 128

BOGUS: Final = USELESS | LEADING | TRAILING
INVISIBLE: Final = UNMATCHABLE | USELESS | TRAILING

# Ways to print. Only INSPECTED, the spelling of values and messages, keeps what is invisible.
EXPANDED: Final = 0
COMPRESSED: Final = 1
INSPECTED: Final = 2

_ONE_COLON_ELEMENTS: Final = frozenset(["before", "after", "first-line", "first-letter"])


class SimpleSelector:
    """A class, id, type or other single selector. `name` has no sigil; for `&` it is the suffix."""

    __slots__ = ("kind", "name", "key", "flags")

    def __init__(self, kind: int, name: str, key: str, flags: int) -> None:
        self.kind = kind
        self.name = name
        self.key = key
        self.flags = flags

    def write(self, style: int, indent: str) -> str:
        return self.key

    def copy(self) -> SimpleSelector:
        """An equal selector that shares no part with this one."""
        return SimpleSelector(self.kind, self.name, self.key, self.flags)

    def namespace(self) -> str:
        """What precedes the name of a type or universal selector: "", "|", "*|" or "svg|"."""
        return self.key[: len(self.key) - len(self.name)]


def named(kind: int, prefix: str, name: str) -> SimpleSelector:
    """A simple selector that is just a name, after a sigil or a namespace."""
    key = prefix + name
    flags = STYLED if " " in key else 0
    if kind == PLACEHOLDER:
        flags |= UNMATCHABLE
    elif kind == PARENT:
        flags |= HAS_PARENT
    return SimpleSelector(kind, name, key, flags)


class Attribute(SimpleSelector):
    """An attribute selector.

    `name` includes the operator, if there is a value. `value` holds no escapes.
    """

    __slots__ = ("value", "modifier")

    def __init__(self, name: str, value: str | None, modifier: str, key: str = "") -> None:
        self.name = name
        self.value = value
        self.modifier = modifier
        key = key or self.write(EXPANDED, "")
        super().__init__(ATTRIBUTE, name, key, STYLED if " " in key or "\\" in key else 0)

    def write(self, style: int, indent: str) -> str:
        value = self.value
        if value is None:
            return f"[{self.name}]"
        gap = " " if self.modifier else ""
        if _needs_quotes(value):
            value = (
                quoted_css(value, STYLES["compressed"])
                if style == COMPRESSED
                else quoted_css(value)
            )
            if style == COMPRESSED:
                gap = ""
        return f"[{self.name}{value}{gap}{self.modifier}]"

    def copy(self) -> SimpleSelector:
        return Attribute(self.name, self.value, self.modifier, self.key)


def _needs_quotes(value: str) -> bool:
    # Internet Explorer does not take `--a` for an identifier.
    if value.startswith("--") or "\\" in value or not is_identifier(value):
        return True
    return not value.isascii() and "\\" in quoted_css(value)


class Pseudo(SimpleSelector):
    """A pseudo-class or pseudo-element. `:nth-child(2n of a)` has both kinds of argument.

    `base_name` is the name without a vendor prefix. `specificity` is that of `selector`, or -1
    until `@extend` has asked for it.
    """

    __slots__ = ("colons", "base_name", "argument", "selector", "depth", "specificity")

    def __init__(self, kind: int, name: str, key: str, flags: int, colons: str) -> None:
        SimpleSelector.__init__(self, kind, name, key, flags)
        self.colons = colons
        self.base_name = unvendor(name) if name[0] == "-" else name
        self.argument: str | None = None
        self.selector: SelectorList | None = None
        self.depth = 0
        self.specificity = -1

    def write(self, style: int, indent: str) -> str:
        if not self.flags & STYLED:
            return self.key
        start = self.colons + self.name
        selector = self.selector
        if selector is None:
            return start if self.argument is None else f"{start}({self.argument})"
        if self.name == "not" and selector.is_invisible():
            return ""  # every element fails to match a placeholder
        inner = selector.write(style, indent)
        return f"{start}({inner})" if self.argument is None else f"{start}({self.argument} {inner})"

    def copy(self) -> SimpleSelector:
        copy = Pseudo(self.kind, self.name, self.key, self.flags, self.colons)
        copy.argument = self.argument
        if self.selector is not None:
            copy.selector = self.selector.copy()
            copy.depth = self.depth
        return copy

    def with_selector(self, selector: SelectorList) -> Pseudo:
        return pseudo_of(self.colons, self.name, self.argument, selector)


def pseudo_of(
    colons: str, name: str, argument: str | None = None, selector: SelectorList | None = None
) -> Pseudo:
    is_element = colons == "::" or name.lower() in _ONE_COLON_ELEMENTS
    key = "::" + name if is_element else ":" + name
    flags = HAS_ELEMENT if is_element else 0
    depth = 0
    if selector is not None:
        depth = _depth(selector) + 1
        flags |= _argument_flags(name, selector)
        key += f"({selector.key()})" if argument is None else f"({argument} {selector.key()})"
    elif argument is not None:
        key += f"({argument})"
    if " " in key or (is_element and colons == ":"):
        flags |= STYLED
    pseudo = Pseudo(PSEUDO_ELEMENT if is_element else PSEUDO_CLASS, name, key, flags, colons)
    pseudo.argument = argument
    pseudo.selector = selector
    pseudo.depth = depth
    return pseudo


def _argument_flags(name: str, selector: SelectorList) -> int:
    """The flags that a pseudo selector takes from its argument."""
    inner = selector.flags
    flags = HAS_SELECTOR | (inner & (HAS_PARENT | STYLED))
    if inner & (UNMATCHABLE | BOGUS):
        flags |= STYLED
    if inner & (USELESS | TRAILING) or (inner & LEADING and name != "has"):
        flags |= USELESS
    if name != "not" and selector.all_have(UNMATCHABLE):
        flags |= UNMATCHABLE
    return flags


def _depth(selector: SelectorList) -> int:
    depth = 0
    if selector.flags & HAS_SELECTOR:
        for complex in selector.complexes:
            for compound in complex.compounds:
                for simple in compound.simples:
                    if isinstance(simple, Pseudo) and simple.depth > depth:
                        depth = simple.depth
    if depth >= MAX_NESTING:
        raise ScriptError(f"This selector is nested more than {MAX_NESTING} levels deep.")
    if depth > SHALLOW_DEPTH:
        require_large_stack()
    return depth
