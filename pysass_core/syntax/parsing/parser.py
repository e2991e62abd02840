"""The state of one parse, and the steps that the whole grammar comes back to.

The grammar itself is in the other modules of this folder, as functions that take the parser.
"""

from __future__ import annotations

from pysass_core.process.stack import require_large_stack
from pysass_core.source.fixes import TEXT, Fix
from pysass_core.source.levels import LIBSASS, SASS_1, Level
from pysass_core.source.limits import MAX_NESTING, SHALLOW_DEPTH
from pysass_core.source.patterns import regex
from pysass_core.syntax.parsing.literals import literal_cache
from pysass_core.syntax.parsing.operands import operand
from pysass_core.syntax.parsing.operations import finish_expression
from pysass_core.syntax.parsing.rules import known_values, read_statement
from pysass_core.syntax.parsing.scanner import (
    IN_BLOCK,
    MULTILINE,
    UNTIL_COMMA,
    Fault,
    Scanner,
    missing_at,
    run_end,
)
from pysass_core.syntax.tree.expressions import BinaryOperation, Expression
from pysass_core.syntax.tree.statements import Block, ParseWarning, Statement

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.syntax.tree.expressions import Expression
    from pysass_core.syntax.tree.statements import Statement


_BLANK_RUN: Final = regex(r"[ \t]*").match
_GAPS: Final = frozenset(" \t\n\r\f/")
_CLOSERS: Final = frozenset(";)}]:{\0")
# How a block or a flag usually starts. No operand or operator does so.
_LAST_WORDS: Final = frozenset(["{\n", "{ ", "!d", "!g"])


class Parser(Scanner):
    """The parser of SCSS, or of plain CSS when `plain` is set."""

    def __init__(self, text: str, plain: bool = False, level: Level = SASS_1) -> None:
        super().__init__(text)
        # Busy code looks ahead in this copy, where no index is out of range.
        self.padded = text + "\0\0\0"
        self.plain = plain
        self.level = level
        self.slash_separates = level.has_ended("slash-div")
        self.quirks = None if plain else quirks_of(level)
        self.indented = False
        self.literals = literal_cache(plain)
        self.known_values = known_values(None if plain else level)
        self.warnings: list[ParseWarning] = []
        self.implied_globals: dict[str, Statement] = {}
        self.context = 0
        self.depth = 0
        # Where the latest of each was read: see `Block`.
        self.last_definition = -1
        self.last_assignment = -1
        self.saw_content = False
        self.modules_allowed = True
        self.in_calculation = False
        # `(1/2)` divides but `(1/2 3)` does not: these slashes wait for the closing parenthesis.
        self.in_parentheses = False
        self.doubtful_slashes: list[BinaryOperation] = []
        # (start, terms) of the long operations that no finished operation holds yet.
        self.long_operations: list[tuple[int, int]] = []
        # What starts at an offset, for the constructs that may be read twice. Without it,
        # nesting them would double the time at each level.
        self.already_read: dict[int, Expression | Fault] = {}
        self.already_read_ends: dict[int, int] = {}

    def error(self, message: str, start: int, end: int) -> Exception:
        return Fault(message, start, end)

    def expected(self, what: str) -> Exception:
        fault = super().expected(what)
        assert isinstance(fault, Fault)
        if self.plain and self.at("//"):
            fault.message = "Plain CSS has no // comments. Write /* */ instead."
        at = missing_at(self.text, self.pos)
        if at != self.pos:
            fault.start = fault.end = at
        return fault

    def warn(self, kind: str, message: str, start: int, end: int, fix: Fix | None = None) -> None:
        if kind in self.level.errors:
            raise Fault(self.level.rejection(message), start, end)
        self.warnings.append(ParseWarning(kind, message, start, end, fix))

    def descend(self) -> None:
        """Counts one more level of nesting. The caller lowers `depth` again."""
        self.depth += 1
        if self.depth > SHALLOW_DEPTH:
            self.check_depth()

    def check_depth(self) -> None:
        if self.depth > MAX_NESTING:
            raise self.too_deep()
        require_large_stack()

    def too_deep(self) -> Exception:
        return self.past_limit(f"This is nested more than {MAX_NESTING} levels deep.", self.pos)

    def past_limit(self, message: str, pos: int) -> Exception:
        fault = Fault(message, pos, pos + 1)
        fault.is_final = True
        return fault

    def checkpoint(self) -> tuple[int, int, bool, bool]:
        """What it takes to go back and try another reading of an expression."""
        return self.pos, self.depth, self.in_parentheses, self.in_calculation

    def rewind(self, checkpoint: tuple[int, int, bool, bool]) -> None:
        self.pos, self.depth, self.in_parentheses, self.in_calculation = checkpoint
        if self.quirks is not None:
            self.quirks.take_back(self)

    def recover(self, fault: Fault, checkpoint: tuple[int, int, bool, bool]) -> None:
        if fault.is_final:
            raise fault
        self.rewind(checkpoint)

    def escape(self, at_start: bool) -> str:
        return ("" if self.quirks is None else self.quirks.escape(self)) or super().escape(at_start)

    def skip_comment(self) -> bool:
        return not (self.plain and self.at("//")) and super().skip_comment()

    def skip_whitespace(self) -> None:
        padded, pos = self.padded, self.pos
        if padded[pos] == " ":
            self.pos = pos = pos + 1
        if padded[pos] in _GAPS:
            self.skip_spaces()
            while padded[self.pos] == "/" and self.skip_comment():
                self.skip_spaces()

    def skip_inline(self) -> None:
        """Steps over whitespace and comments, at a point where the statement may end."""
        padded, pos = self.padded, self.pos
        if padded[pos] == " ":
            self.pos = pos = pos + 1
        if padded[pos] not in _GAPS:
            return
        if not self.indented:
            self.skip_whitespace()
            return
        self.pos = run_end(_BLANK_RUN(padded, pos))
        while padded[self.pos] == "/" and self.skip_comment():
            self.pos = run_end(_BLANK_RUN(padded, self.pos))

    def skip_gap(self, multiline: bool) -> None:
        if multiline:
            self.skip_whitespace()
        else:
            self.skip_inline()

    def expression(self, mode: int = 0) -> Expression:
        """Reads an expression, with the whitespace on both sides of it."""
        first = operand(self)
        if first is None:
            raise self.expected("a value")
        char = self.padded[self.pos]
        if char in _CLOSERS or (char == "," and mode & UNTIL_COMMA):
            return first
        if char == " " and self.padded[self.pos + 1 : self.pos + 3] in _LAST_WORDS:
            self.pos += 1
            return first
        return finish_expression(self, first, mode)

    def optional_expression(self, mode: int) -> Expression | None:
        first = operand(self)
        if first is None:
            return None
        char = self.padded[self.pos]
        if char in _CLOSERS or (char == "," and mode & UNTIL_COMMA):
            return first
        if char == "\n" and self.indented and not mode & MULTILINE:
            return first
        return finish_expression(self, first, mode)

    def stylesheet(self) -> list[Statement]:
        children: list[Statement] = []
        while read_statement(self, children):
            pass
        if not self.at_end():
            raise self.error('This "}" closes no block.', self.pos, self.pos + 1)
        return children

    def block(self, inside: int) -> Block:
        """Reads the block of a statement. `inside` is the `context` of its children."""
        start, outer = self.pos, self.context
        if self.padded[start] != "{":
            raise self.expected('"{"')
        self.descend()
        self.pos = start + 1
        self.context = inside | IN_BLOCK
        children: list[Statement] = []
        while read_statement(self, children):
            pass
        if self.padded[self.pos] != "}":
            raise self.expected('"}" to end the block')
        self.pos += 1
        self.context = outer
        self.depth -= 1
        return self.block_since(start, children)

    def block_since(self, start: int, children: list[Statement]) -> Block:
        defines, assigns = self.last_definition >= start, self.last_assignment >= start
        return Block(children, start, self.pos, defines, assigns)

    def at_block(self) -> bool:
        return self.padded[self.pos] == "{"

    def at_statement_end(self) -> bool:
        char = self.padded[self.pos]
        return char == ";" or char == "}" or char == "{" or self.at_end()

    def end_statement(self, what: str) -> None:
        """Checks that a statement with no block ends here. `what` names it for the error."""
        char = self.padded[self.pos]
        if char == ";":
            return
        self.skip_spaces()
        char = self.padded[self.pos]
        if char != ";" and char != "}" and not self.at_end():
            raise self.expected(f'";" to end {what}')

    def end_closed_statement(self, what: str, end: int) -> None:
        """The same for one that cannot go on past `end`, for which LibSass needs no `;`."""
        if self.quirks is None or self.indented or self.at_statement_end():
            self.end_statement(what)
        else:
            self.quirks.missing(self, ";", end)

    def indentation(self) -> int:
        """That of the current statement, which only the indented syntax has."""
        return 0

    def scan_else(self, indentation: int) -> bool:
        """Steps over the `@else` that continues an `@if`, if one comes next."""
        start = self.pos
        self.skip_whitespace()
        if self.scan_else_keyword():
            return True
        self.pos = start
        return False

    def scan_else_keyword(self) -> bool:
        start = self.pos
        if self.padded[start] != "@" or not self.at_identifier(1):
            return False
        self.pos += 1
        name = self.identifier()
        if name != "elseif" or self.indented:
            return name == "else"
        advice = "Write @else if instead."
        if self.level.has_ended("elseif"):
            message = f"@elseif is no longer part of @if: it goes into the CSS. {advice}"
            self.warn("warning", message, start, self.pos)
            return False
        fix = Fix(TEXT, always=["@else if"])
        self.warn("elseif", f"@elseif is deprecated. {advice}", start, self.pos, fix)
        self.pos -= 2
        return True


# The points at which a level may read text in a way of its own. Only LibSass's does.


class Quirks:
    """A method that returns None, "" or False has read nothing, and the grammar goes on."""

    def declared_value(self, p: Parser) -> Expression | None:
        """The whole value of a declaration, after its colon."""
        raise NotImplementedError

    def operand(self, p: Parser) -> Expression | None:
        """An operand that is no common token, or a call of `calc()`."""
        raise NotImplementedError

    def escape(self, p: Parser) -> str:
        """An escape in an identifier."""
        raise NotImplementedError

    def colon_statement(self, p: Parser) -> Statement | None:
        """A line of the indented syntax that starts with a colon."""
        raise NotImplementedError

    def ends_selector(self, p: Parser) -> bool:
        """Whether this line break, after a comma in the indented syntax, ends the selector."""
        raise NotImplementedError

    def css_import(self, p: Parser, url: str, written: str) -> str:
        """How the CSS spells the quoted URL of an `@import` that has no modifiers."""
        raise NotImplementedError

    def lone_equals(self, p: Parser) -> str:
        """The operator for a `=` that has been read outside the arguments of a function."""
        raise NotImplementedError

    def take_back(self, p: Parser) -> None:
        """Drops its warnings about the text ahead, which is to be read in another way."""
        raise NotImplementedError

    def missing(self, p: Parser, text: str, at: int) -> None:
        """Lets the stylesheet go without a semicolon or a space."""
        raise NotImplementedError


def quirks_of(level: Level) -> Quirks | None:
    if level is not LIBSASS:
        return None
    from pysass_core.libsass.syntax import QUIRKS

    return QUIRKS
