"""Compound and complex selectors and lists of them, and how they print.

A selector carries a `key`, which is its text in one canonical spelling, and `flags`, which sum up
what is inside it. Two selectors are equal in Sass when their keys are. Python's `==` stays
identity, which `@extend` needs too.
"""

from __future__ import annotations

from pysass_core.selector.simple import (
    BOGUS,
    COMPRESSED,
    EXPANDED,
    HAS_PARENT,
    HAS_SELECTOR,
    INSPECTED,
    INVISIBLE,
    LEADING,
    STYLED,
    TRAILING,
    USELESS,
    Pseudo,
    SimpleSelector,
)
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span
from pysass_core.source.limits import MAX_SELECTOR_LENGTH, MAX_SELECTORS
from pysass_core.values.containers import List
from pysass_core.values.string import String
from pysass_core.values.style import Style
from pysass_core.values.value import COMMA, SPACE, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.source.fixes import Fix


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
    if len(key) > MAX_SELECTOR_LENGTH:
        check_size(1, len(key))
    return CompoundSelector(simples, combinators, key, flags)


class ComplexSelector:
    """Compound selectors with combinators between them.

    `leading` has the combinators before the first compound. `line_break` says that the selector
    starts a new line of its list. `offset` is where it began in the text it was written in.
    """

    __slots__ = ("leading", "compounds", "line_break", "key", "flags", "offset", "_ancestors")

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
        self._ancestors: ComplexSelector | None = None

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
        """All but the last compound, of two or more. An extender is asked over and over."""
        ancestors = self._ancestors
        if ancestors is None:
            last, compounds = self.compounds[-1], self.compounds[:-1]
            if last.flags or last.combinators:
                ancestors = complex_of(self.leading, compounds)
            else:
                flags = self.flags | TRAILING if compounds[-1].combinators else self.flags
                key = self.key[: -len(last.key) - 1]
                ancestors = ComplexSelector(self.leading, compounds, False, key, flags, 0)
            self._ancestors = ancestors
        return ancestors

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
    words: list[str] = []
    flags = 0
    if leading:
        words.extend(leading)
        flags = LEADING if len(leading) == 1 else LEADING | USELESS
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
        self.warnings: tuple[tuple[str, str, int, Fix], ...] = ()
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
            words: list[Value] = [
                String(word, quoted=False) for word in complex.words(INSPECTED, "")
            ]
            items.append(List(words, SPACE))
        return List(items, COMMA)

    def copy(self) -> SelectorList:
        return SelectorList([complex.copy() for complex in self.complexes])


def total_length(complexes: list[ComplexSelector]) -> int:
    length = 0
    for complex in complexes:
        length += len(complex.key)
    return length


def check_size(count: int, length: int) -> None:
    """Stops nesting and the selector functions from multiplying selectors without end.

    `count` is of complex selectors, and `length` is of all their text.
    """
    if count > MAX_SELECTORS:
        raise ScriptError(f"This makes more than {MAX_SELECTORS:,} selectors out of one.")
    if length > MAX_SELECTOR_LENGTH:
        raise ScriptError(f"This makes a selector longer than {MAX_SELECTOR_LENGTH:,} characters.")
