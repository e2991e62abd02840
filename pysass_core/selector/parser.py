"""Parses selectors from text whose interpolation has been resolved."""

from __future__ import annotations

from pysass_core.process.stack import require_large_stack
from pysass_core.selector.model import (
    ComplexSelector,
    CompoundSelector,
    SelectorList,
    complex_of,
    compound_of,
)
from pysass_core.selector.simple import (
    CLASS,
    ID,
    PARENT,
    PLACEHOLDER,
    TYPE,
    UNIVERSAL,
    Attribute,
    SimpleSelector,
    named,
    pseudo_of,
)
from pysass_core.source.fixes import SPELLING, Fix
from pysass_core.source.limits import MAX_NESTING, SHALLOW_DEPTH
from pysass_core.syntax.identifiers import DIGITS, SPACES, escape_at, escaped_character, unvendor
from pysass_core.syntax.parsing.scanner import Scanner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


_SELECTOR_CLASSES: Final = frozenset(
    ["not", "is", "matches", "where", "current", "any", "has", "host", "host-context"]
)
_COMBINATORS: Final = frozenset(">+~")
_CONTINUES_COMPOUND: Final = frozenset(".#%:[*")
_STARTS_COMPOUND: Final = frozenset(".#%:[*&|")
_GAPS: Final = frozenset(" \t\n\r\f/")


def parse_selector(text: str, allow_parent: bool = True, plain_css: bool = False) -> SelectorList:
    return SelectorParser(text, allow_parent, plain_css).whole_list()


def parse_compound(text: str) -> CompoundSelector:
    parser = SelectorParser(text, allow_parent=False)
    compound = parser.compound()
    if not parser.at_end():
        raise parser.expected("the end of the compound selector")
    return compound


def _escape_private_use(name: str) -> str:
    return "".join(
        [f"\\{ord(c):x} " if "\ue000" <= c <= "\uf8ff" or c >= "\U000f0000" else c for c in name]
    )


class SelectorParser(Scanner):
    """The parser of one selector list."""

    __slots__ = ("allow_parent", "plain_css", "depth", "warnings")

    def __init__(self, text: str, allow_parent: bool = True, plain_css: bool = False) -> None:
        self.text = text
        self.pos = 0
        self.allow_parent = allow_parent
        self.plain_css = plain_css
        self.depth = 0
        self.warnings: list[tuple[str, str, int, Fix]] = []

    def gap(self) -> str:
        """Steps over whitespace and comments, and gives the next character."""
        text, pos = self.text, self.pos
        char = text[pos : pos + 1]
        if char == " ":
            pos += 1
            self.pos = pos
            char = text[pos : pos + 1]
        if char in _GAPS:
            self.skip_whitespace()
            return self.peek()
        return char

    def identifier(self, what: str = "a name") -> str:
        """In a selector, Dart Sass escapes a leading dash only where it must."""
        name = Scanner.identifier(self, what)
        if "\\-" not in name[:3]:
            return name
        name = name.replace("\\-", "-", 1)
        if name == "-":
            return "\\2d "
        return f"-\\3{name[1]} {name[2:]}" if name[1] in DIGITS else name

    def name(self) -> str:
        name = Scanner.name(self)
        return name if name.isascii() else _escape_private_use(name)

    def escape(self, at_start: bool) -> str:
        return _escape_private_use(super().escape(at_start))

    def whole_list(self) -> SelectorList:
        self.gap()
        selector = self.selector_list()
        if not self.at_end():
            raise self.expected("a selector")
        selector.warnings = tuple(self.warnings)
        return selector

    def selector_list(self) -> SelectorList:
        start = self.pos if self.depth else 0  # a line break before the whole list counts too
        complexes = [self.complex(line_break=False)]
        while self.text.startswith(",", self.pos):
            self.pos += 1
            char = self.gap()
            if char and char != ",":
                line_break = self.text.find("\n", start, self.pos) >= 0
                start = self.pos
                complexes.append(self.complex(line_break))
        return SelectorList(complexes)

    def complex(self, line_break: bool) -> ComplexSelector:
        start = self.pos
        leading = ""
        compounds: list[CompoundSelector] = []
        last_start = last_end = -1
        while True:
            char = self.gap()
            if not char or char == ",":
                break
            if char in _COMBINATORS:
                self.pos += 1
                if compounds:
                    last = compounds[-1]
                    compounds[-1] = last.with_combinators(last.combinators + char)
                else:
                    leading += char
            elif char in _STARTS_COMPOUND or char.isalpha() or self.at_identifier():
                touching = self.pos == last_end
                previous, last_start = last_start, self.pos
                compounds.append(self.compound())
                last_end = self.pos
                if touching:
                    self.warn_adjacent(compounds[-2], compounds[-1], previous, last_start)
            else:
                break
        if compounds:
            if self.plain_css and compounds[-1].combinators:
                raise self.expected("a selector after the combinator")
        elif self.plain_css or not leading:
            raise self.expected("a selector")
        complex = complex_of(leading, compounds, line_break)
        complex.offset = start
        return complex

    def warn_adjacent(
        self, first: CompoundSelector, second: CompoundSelector, start: int, middle: int
    ) -> None:
        apart = f"{first.key} {second.key}"
        message = f"Two compound selectors need a space between them.\n\nWrite: {apart}"
        written = self.text[start:middle]
        fix = Fix(
            SPELLING, self.text[start : middle + 1], if_proven=[f"{written} {self.text[middle]}"]
        )
        self.warnings.append(("adjacent-compounds", message, start, fix))

    def compound(self) -> CompoundSelector:
        simples: list[SimpleSelector] = []
        while True:
            simples.append(self.simple())
            char = self.text[self.pos : self.pos + 1]
            if char not in _CONTINUES_COMPOUND:
                if char != "&":
                    return compound_of(simples)
                if not self.plain_css:
                    message = '"&" may only start a compound selector.'
                    raise self.error(message, self.pos, self.pos + 1)

    def simple(self) -> SimpleSelector:
        start, char = self.pos, self.peek()
        if char == ".":
            self.pos += 1
            return named(CLASS, char, self.identifier("a class name"))
        if char == ":":
            return self.pseudo()
        if char == "&":
            return self.parent()
        if char == "[":
            return self.attribute()
        if char == "#":
            self.pos += 1
            return named(ID, char, self.identifier("an id"))
        if char == "%":
            self.pos += 1
            name = self.identifier("a placeholder's name")
            if self.plain_css:
                raise self.error("Plain CSS has no placeholder selectors.", start, self.pos)
            return named(PLACEHOLDER, char, name)
        namespace = ""
        name = "" if char == "|" else self.name_or_star()
        if self.scan("|"):
            namespace, name = name + "|", self.name_or_star()
        return named(UNIVERSAL if name == "*" else TYPE, namespace, name)

    def name_or_star(self) -> str:
        return "*" if self.scan("*") else self.identifier("a selector")

    def parent(self) -> SimpleSelector:
        start = self.pos
        self.pos += 1
        suffix = self.name()
        if self.plain_css and suffix:
            raise self.error('In plain CSS, "&" cannot take a suffix.', start, self.pos)
        if not self.allow_parent:
            raise self.error('The parent selector "&" cannot be used here.', start, self.pos)
        return named(PARENT, "&", suffix)

    def attribute(self) -> SimpleSelector:
        self.pos += 1
        self.gap()
        name = self.attribute_name()
        char = self.gap()
        if self.scan("]"):
            return Attribute(name, None, "")
        if char and char in "~|^$*":
            self.pos += 1
            self.expect("=")
            name += char
        elif not self.scan("="):
            raise self.expected('"]" or an operator')
        char = self.gap()
        if char == '"' or char == "'":
            value = self.string()
        else:
            value = _unescaped(self.identifier("a name or a quoted string"))
        modifier = self.gap()
        if modifier.isascii() and modifier.isalpha():
            self.pos += 1
        else:
            modifier = ""
        self.expect("]")
        return Attribute(name + "=", value, modifier)

    def attribute_name(self) -> str:
        if self.scan("*"):
            self.expect("|")
            return "*|" + self.identifier()
        name = "" if self.at("|") else self.identifier("an attribute's name")
        if (not name or not self.at("|=")) and self.scan("|"):
            return name + "|" + self.identifier()
        return name

    def pseudo(self) -> SimpleSelector:
        colons = "::" if self.at("::") else ":"
        self.pos += len(colons)
        name = self.identifier("the name of a pseudo selector")
        if not self.scan("("):
            return pseudo_of(colons, name)
        self.gap()
        base_name = unvendor(name)
        argument: str | None = None
        selector: SelectorList | None = None
        if base_name in _SELECTOR_CLASSES if colons == ":" else base_name == "slotted":
            selector = self.selector_argument()
        elif colons == ":" and base_name in ("nth-child", "nth-last-child"):
            argument = read_formula(self)
            if self.gap() != ")" and self.text[self.pos - 1] in SPACES:
                self.expect_word("of")
                argument += " of"
                self.gap()
                selector = self.selector_argument()
        else:
            from pysass_core.selector.arguments import read_argument

            argument = read_argument(self).rstrip()
        self.expect(")")
        return pseudo_of(colons, name, argument, selector)

    def selector_argument(self) -> SelectorList:
        if self.depth >= MAX_NESTING:
            message = f"This selector is nested more than {MAX_NESTING} levels deep."
            raise self.error(message, self.pos, self.pos)
        if self.depth > SHALLOW_DEPTH:
            require_large_stack()
        self.depth += 1
        selector = self.selector_list()
        self.depth -= 1
        return selector


def _unescaped(identifier: str) -> str:
    parts: list[str] = []
    position = 0
    while (backslash := identifier.find("\\", position)) >= 0:
        parts.append(identifier[position:backslash])
        code, position = escape_at(identifier, backslash)
        parts.append(escaped_character(code))
    return "".join(parts) + identifier[position:]


# Reads the `An+B` of `:nth-child()`.


def read_formula(scanner: Scanner) -> str:
    """Reads a formula such as `2n + 1`, and gives it with no spaces."""
    for word in ("even", "odd"):
        if scanner.scan_word(word):
            return word
    formula = "+" if scanner.scan("+") else "-" if scanner.scan("-") else ""
    step = _digits(scanner)
    if step:
        scanner.skip_whitespace()
    if not _scan_letter_n(scanner):
        if not step:
            raise scanner.expected('a formula such as "2n + 1"')
        return formula + step
    formula += step + "n"
    scanner.skip_whitespace()
    sign = scanner.peek()
    if sign != "+" and sign != "-":
        return formula
    scanner.pos += 1
    scanner.skip_whitespace()
    offset = _digits(scanner)
    if not offset:
        raise scanner.expected("a number")
    return formula + sign + offset


def _scan_letter_n(scanner: Scanner) -> bool:
    start = scanner.pos
    if scanner.scan("n") or scanner.scan("N"):
        return True
    if scanner.at("\\") and scanner.escape(at_start=True) in ("n", "N"):
        return True
    scanner.pos = start
    return False


def _digits(scanner: Scanner) -> str:
    start = scanner.pos
    while scanner.peek() in DIGITS:
        scanner.pos += 1
    return scanner.text[start : scanner.pos]
