"""Simple, compound and complex selectors and lists of them, and how they print.

A selector carries a `key`, which is its text in one canonical spelling, and `flags`, which sum up
what is inside it. Two selectors are equal in Sass when their keys are. Python's `==` stays
identity, which `@extend` needs too.
"""

from __future__ import annotations

from pysass_core.selector.size import check_size
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span
from pysass_core.source.fixes import Fix
from pysass_core.source.limits import MAX_NESTING, MAX_VALUE_SIZE
from pysass_core.syntax.identifiers import is_identifier, unvendor
from pysass_core.values.containers import List
from pysass_core.values.string import String, quoted_css
from pysass_core.values.style import STYLES, Style
from pysass_core.values.value import COMMA, SPACE, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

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
_NO_WARNINGS: Final[list[tuple[str, str, int, Fix]]] = []


class SimpleSelector:
    """`name` has no sigil; for `&` it is the suffix.

    `source_specificity` belongs to `@extend`, which sets it only on copies of its own.
    """

    __slots__ = ("kind", "name", "key", "flags", "source_specificity")

    def __init__(self, kind: int, name: str, key: str, flags: int) -> None:
        self.kind = kind
        self.name = name
        self.key = key
        self.flags = flags
        self.source_specificity = -1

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
    """`name` includes the operator, if there is a value. `value` holds no escapes."""

    __slots__ = ("value", "modifier")

    def __init__(self, name: str, value: str | None, modifier: str) -> None:
        self.name = name
        self.value = value
        self.modifier = modifier
        key = self.write(EXPANDED, "")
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
        return Attribute(self.name, self.value, self.modifier)


def _needs_quotes(value: str) -> bool:
    # Internet Explorer does not take `--a` for an identifier.
    if value.startswith("--") or "\\" in value or not is_identifier(value):
        return True
    return not value.isascii() and "\\" in quoted_css(value)


class Pseudo(SimpleSelector):
    """A pseudo-class or pseudo-element. `:nth-child(2n of a)` has both kinds of argument.

    `base_name` is the name without a vendor prefix.
    """

    __slots__ = ("colons", "base_name", "argument", "selector", "depth")

    def __init__(
        self, colons: str, name: str, argument: str | None, selector: SelectorList | None
    ) -> None:
        self.colons = colons
        self.base_name = unvendor(name)
        self.argument = argument
        self.selector = selector
        self.depth = 0
        is_element = colons == "::" or name.lower() in _ONE_COLON_ELEMENTS
        key = "::" + name if is_element else ":" + name
        flags = HAS_ELEMENT if is_element else 0
        if selector is not None:
            self.depth = _depth(selector) + 1
            flags |= _argument_flags(name, selector)
            key += f"({selector.key()})" if argument is None else f"({argument} {selector.key()})"
        elif argument is not None:
            key += f"({argument})"
        if " " in key or (is_element and colons == ":"):
            flags |= STYLED
        super().__init__(PSEUDO_ELEMENT if is_element else PSEUDO_CLASS, name, key, flags)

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
        selector = None if self.selector is None else self.selector.copy()
        return Pseudo(self.colons, self.name, self.argument, selector)

    def with_selector(self, selector: SelectorList) -> Pseudo:
        return Pseudo(self.colons, self.name, self.argument, selector)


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
    return depth


class CompoundSelector:
    """Simple selectors with no space between them, and the combinators that follow.

    `combinators` has one character for each; `key` leaves them out.
    """

    __slots__ = ("simples", "combinators", "key", "flags")

    def __init__(
        self, simples: list[SimpleSelector], combinators: str, key: str, flags: int
    ) -> None:
        self.simples = simples
        self.combinators = combinators
        self.key = key
        self.flags = flags

    def write(self, style: int, indent: str) -> str:
        if not self.flags & STYLED:
            return self.key
        return "".join([simple.write(style, indent) for simple in self.simples]) or "*"

    def every_simple(self) -> list[SimpleSelector]:
        """The simple selectors at every depth. Callers must not change the result."""
        if not self.flags & HAS_SELECTOR:
            return self.simples
        simples = self.simples[:]
        for simple in self.simples:
            if isinstance(simple, Pseudo) and simple.selector is not None:
                for inner in simple.selector.complexes:
                    simples += simples_in(inner)
        return simples

    def with_combinators(self, combinators: str) -> CompoundSelector:
        if combinators == self.combinators:
            return self
        return CompoundSelector(self.simples, combinators, self.key, self.flags)

    def copy(self) -> CompoundSelector:
        simples = [simple.copy() for simple in self.simples]
        return CompoundSelector(simples, self.combinators, self.key, self.flags)


def compound_of(simples: list[SimpleSelector], combinators: str = "") -> CompoundSelector:
    key = ""
    flags = 0
    for simple in simples:
        key += simple.key
        flags |= simple.flags
    if len(key) > MAX_VALUE_SIZE:
        check_size(1, len(key))
    return CompoundSelector(simples, combinators, key, flags)


class ComplexSelector:
    """Compound selectors with combinators between them.

    `leading` has the combinators before the first compound. `line_break` says that the selector
    starts a new line of its list. `offset` is where it began in the text it was written in.
    """

    __slots__ = ("leading", "compounds", "line_break", "key", "flags", "offset")

    def __init__(
        self,
        leading: str,
        compounds: list[CompoundSelector],
        line_break: bool,
        key: str,
        flags: int,
        offset: int,
    ) -> None:
        self.leading = leading
        self.compounds = compounds
        self.line_break = line_break
        self.key = key
        self.flags = flags
        self.offset = offset

    def write(self, style: int, indent: str) -> str:
        if not self.flags & (STYLED | BOGUS):
            key = self.key
            if style == COMPRESSED and len(self.compounds) > 1:
                return key.replace(" > ", ">").replace(" + ", "+").replace(" ~ ", "~")
            return key
        if style != COMPRESSED:
            return " ".join(self.words(style, indent))
        parts = [self.leading]
        for compound in self.compounds:
            parts.append(compound.write(style, indent))
            parts.append(compound.combinators or " ")
        if self.compounds and parts[-1] == " ":
            parts.pop()
        return "".join(parts)

    def words(self, style: int, indent: str) -> list[str]:
        """The text of each compound and combinator."""
        words = list(self.leading)
        for compound in self.compounds:
            words.append(compound.write(style, indent))
            if compound.combinators:
                words.extend(compound.combinators)
        return words

    def describe(self) -> str:
        """The selector as a message shows it."""
        text = self.write(INSPECTED, "")
        return text if len(text) <= 200 else text[:200] + "..."

    def join(self, child: ComplexSelector, line_break: bool = False) -> ComplexSelector:
        """This selector followed by `child`."""
        line_break = line_break or self.line_break or child.line_break
        if not child.leading:
            flags = self.flags & ~TRAILING | child.flags
            key = self.key + " " + child.key
            compounds = self.compounds + child.compounds
            return ComplexSelector(self.leading, compounds, line_break, key, flags, child.offset)
        start = self.followed_by(child.leading)
        joined = complex_of(start.leading, start.compounds + child.compounds, line_break)
        joined.offset = child.offset
        return joined

    def followed_by(self, combinators: str) -> ComplexSelector:
        if not combinators:
            return self
        if not self.compounds:
            return complex_of(self.leading + combinators, [], self.line_break)
        last = self.compounds[-1]
        last = last.with_combinators(last.combinators + combinators)
        return complex_of(self.leading, self.compounds[:-1] + [last], self.line_break)

    def ancestors(self) -> ComplexSelector:
        """All but the last compound, of two or more."""
        last, compounds = self.compounds[-1], self.compounds[:-1]
        if last.flags or last.combinators:
            return complex_of(self.leading, compounds)
        flags = self.flags | TRAILING if compounds[-1].combinators else self.flags
        key = self.key[: -len(last.key) - 1]
        return ComplexSelector(self.leading, compounds, False, key, flags, 0)

    def with_subject(self, subject: CompoundSelector, line_break: bool) -> ComplexSelector:
        """`subject` has all that the last compound has, and takes its place."""
        compounds = self.compounds[:]
        last, compounds[-1] = compounds[-1], subject
        if last.combinators or subject.combinators:
            return complex_of(self.leading, compounds, line_break)
        key = self.key[: -len(last.key)] + subject.key
        return ComplexSelector(
            self.leading, compounds, line_break, key, self.flags | subject.flags, 0
        )

    def only_compound(self) -> CompoundSelector | None:
        """The compound selector, if that is all there is."""
        if len(self.compounds) != 1 or self.flags & (LEADING | TRAILING):
            return None
        return self.compounds[0]

    def copy(self) -> ComplexSelector:
        compounds = [compound.copy() for compound in self.compounds]
        return ComplexSelector(
            self.leading, compounds, self.line_break, self.key, self.flags, self.offset
        )


def complex_of(
    leading: str, compounds: list[CompoundSelector], line_break: bool = False
) -> ComplexSelector:
    if len(compounds) == 1 and not leading:
        only = compounds[0]
        if not only.combinators:
            return ComplexSelector("", compounds, line_break, only.key, only.flags, 0)
    words = list(leading)
    flags = 0 if not leading else LEADING if len(leading) == 1 else LEADING | USELESS
    for compound in compounds:
        words.append(compound.key)
        flags |= compound.flags
        if compound.combinators:
            words.extend(compound.combinators)
            if len(compound.combinators) > 1:
                flags |= USELESS
    if not compounds or compounds[-1].combinators:
        flags |= TRAILING
    return ComplexSelector(leading, compounds, line_break, " ".join(words), flags, 0)


def simples_in(complex: ComplexSelector) -> list[SimpleSelector]:
    """The simple selectors at every depth. Callers must not change the result."""
    if len(complex.compounds) == 1:
        return complex.compounds[0].every_simple()
    simples: list[SimpleSelector] = []
    for compound in complex.compounds:
        simples += compound.every_simple()
    return simples


class SelectorList:
    """Complex selectors with commas between them.

    `warnings` holds a deprecation's id, a message and an offset for each remark of the parser.
    `span` is that of the style rule that has the list, if one does.
    """

    __slots__ = ("complexes", "flags", "warnings", "span")

    def __init__(self, complexes: list[ComplexSelector]) -> None:
        flags = 0
        for complex in complexes:
            flags |= complex.flags
        self.complexes = complexes
        self.flags = flags
        self.warnings = _NO_WARNINGS
        self.span: Span | None = None

    def has_parent(self) -> bool:
        return self.flags & HAS_PARENT != 0

    def is_relative(self) -> bool:
        return self.flags & LEADING != 0

    def is_bogus(self) -> bool:
        return self.flags & BOGUS != 0

    def key(self) -> str:
        return ", ".join([complex.key for complex in self.complexes])

    def all_have(self, flags: int) -> bool:
        """Whether each complex selector has at least one of the flags."""
        for complex in self.complexes:
            if not complex.flags & flags:
                return False
        return True

    def is_invisible(self) -> bool:
        """Whether no complex selector is printed, and so neither is the rule."""
        return (self.flags & INVISIBLE != 0 or not self.complexes) and self.all_have(INVISIBLE)

    def to_css(self, style: Style, indent: str = "") -> str:
        compressed = style.compressed
        if not compressed and len(self.complexes) == 1 and not self.flags & (STYLED | INVISIBLE):
            return self.complexes[0].key
        return self.write(COMPRESSED if compressed else EXPANDED, indent)

    def write(self, style: int, indent: str) -> str:
        parts: list[str] = []
        for complex in self.complexes:
            if complex.flags & INVISIBLE and style != INSPECTED:
                continue
            if parts:
                if style == COMPRESSED:
                    parts.append(",")
                else:
                    parts.append(",\n" + indent if complex.line_break else ", ")
            is_key = style != COMPRESSED and not complex.flags & (STYLED | BOGUS)
            parts.append(complex.key if is_key else complex.write(style, indent))
        return "".join(parts)

    def to_value(self) -> Value:
        """The list as `&` and the selector functions give it."""
        items: list[Value] = []
        for complex in self.complexes:
            words: list[Value] = [String(word, False) for word in complex.words(INSPECTED, "")]
            items.append(List(words, SPACE))
        return List(items, COMMA)

    def copy(self) -> SelectorList:
        return SelectorList([complex.copy() for complex in self.complexes])


def total_length(complexes: list[ComplexSelector]) -> int:
    length = 0
    for complex in complexes:
        length += len(complex.key)
    return length
