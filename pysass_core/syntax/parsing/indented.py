"""The indented syntax: indentation makes blocks, and a line break ends what can end there."""

from __future__ import annotations

from pysass_core.source.levels import Level
from pysass_core.source.patterns import regex
from pysass_core.syntax.parsing.at_rules import at_rule
from pysass_core.syntax.parsing.interpolation import TextBuilder, interpolation
from pysass_core.syntax.parsing.parser import Parser
from pysass_core.syntax.parsing.rules import read_statement
from pysass_core.syntax.parsing.scanner import IN_BLOCK, IN_FUNCTION, IN_PROPERTY, run_end
from pysass_core.syntax.tree.statements import Block, Comment, Statement

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_LINE_BREAK: Final = regex(r"\n[ \t\n]*|\Z").match
_COMMENT_RUN: Final = regex(r"(?:[^\n#*]+|#(?!\{)|\*(?!/))*").match
# The width of the " * " that starts each further line of a loud comment.
_COMMENT_MARGIN: Final = 3


class IndentedParser(Parser):
    """The parser of the indented syntax.

    `indented` is off between braces, where this reads SCSS.
    """

    def __init__(self, text: str, level: Level) -> None:
        super().__init__(text.replace("\f", "\n"), False, level)
        self.indented = True
        self.current = 0  # the indentation of the line on which the current statement starts
        self.indent_character = ""
        self.has_tabs = "\t" in text
        # The line that follows offset `peeked_from`: its indentation and first character.
        self.peeked_from = -1
        self.next_indentation = 0
        self.next_start = 0

    def peek_indentation(self) -> int:
        """That of the next line that is not blank, or 0 at the end. The line must end here."""
        pos = self.pos
        if pos == self.peeked_from:
            return self.next_indentation
        match = _LINE_BREAK(self.text, pos)
        if match is None:
            raise self.expected("the end of the line")
        start = match.end()
        line_start = start if start == len(self.text) else self.text.rfind("\n", pos, start) + 1
        if start > line_start and (self.has_tabs or not self.indent_character):
            self._check_indentation(line_start, start)
        self.peeked_from, self.next_start, self.next_indentation = pos, start, start - line_start
        return start - line_start

    def _check_indentation(self, start: int, end: int) -> None:
        if not self.indent_character:
            self.indent_character = self.text[start]
        if self.text.count(self.indent_character, start, end) != end - start:
            message = "This file is indented with both tabs and spaces. Keep to one of them."
            raise self.error(message, start, end)

    def next_line(self) -> None:
        self.current = self.peek_indentation()
        self.pos = self.next_start

    def stylesheet(self) -> list[Statement]:
        children: list[Statement] = []
        while self.padded[self.pos] in " \t":
            self.pos += 1
        if self.pos and self.padded[self.pos] != "\n" and not self.at_end():
            raise self.error("The first line must not be indented.", 0, self.pos)
        while not self.at_end():
            if self.padded[self.pos] != "\n":
                self._statement(children)
            self.next_line()
            if self.current:
                message = "This line is indented, but no statement above it takes a block."
                raise self.error(message, self.pos - self.current, self.pos)
        return children

    def block(self, inside: int) -> Block:
        if not self.indented:
            return super().block(inside)
        if self.padded[self.pos] == "{":
            return self._scss_block(inside)
        start, outer, parent = self.pos, self.context, self.current
        self.descend()
        self.context = inside | IN_BLOCK
        children: list[Statement] = []
        indentation = self.peek_indentation()
        while self.peek_indentation() > parent:
            self.current, self.pos = self.next_indentation, self.next_start
            if self.current != indentation:
                unit = "tabs" if self.indent_character == "\t" else "spaces"
                message = f"This line is indented by {self.current} {unit}, but the lines "
                message += f"above it in the same block by {indentation}."
                raise self.error(message, self.pos - self.current, self.pos)
            self._statement(children)
        self.context = outer
        self.current = parent
        self.depth -= 1
        return self.block_since(start, children)

    def _scss_block(self, inside: int) -> Block:
        self.indented = False
        block = super().block(inside)
        self.indented = True
        self.skip_inline()
        if not self.at("@else"):
            self.end_statement('the block that "}" has closed')
        return block

    def _statement(self, into: list[Statement]) -> None:
        start = self.pos
        char = self.padded[start]
        if char not in "/+=;}":
            read_statement(self, into)
            return
        takes_shorthand = not self.context & (IN_FUNCTION | IN_PROPERTY)
        if char == "/" and self.at("//"):
            self._skip_silent_comment()
        elif char == "/" and self.at("/*"):
            comment = self._loud_comment()
            if not self.context & IN_FUNCTION:
                into.append(comment)
        elif char == "+" and takes_shorthand and self.at_identifier(1):
            self.pos += 1
            at_rule(self, "include", start, into)
        elif char == "=" and takes_shorthand:
            self.pos += 1
            at_rule(self, "mixin", start, into)
        elif char == ";" or not read_statement(self, into):
            raise self.error(f'A statement cannot start with "{char}".', start, start + 1)

    def at_block(self) -> bool:
        char = self.padded[self.pos]
        if char == "\n" and self.indented:
            return self.peek_indentation() > self.current
        return char == "{"

    def at_statement_end(self) -> bool:
        return (self.indented and self.padded[self.pos] == "\n") or super().at_statement_end()

    def end_statement(self, what: str) -> None:
        if not self.indented:
            super().end_statement(what)
            return
        if self.padded[self.pos] != "\n":
            has_semicolon = self.scan(";")
            self.skip_inline()
            if self.padded[self.pos] != "\n" and not self.at_end():
                if not has_semicolon and not what.startswith("the block"):
                    raise self.expected(f"a line break to end {what}")
                message = (
                    "Two statements cannot share a line in the indented syntax, except inside "
                    "braces. Start a new line here."
                )
                raise self.error(message, self.pos, self.pos + 1)
        if self.peek_indentation() > self.current:
            start = self.next_start
            message = f"Indent this line less: {what} takes no block."
            raise self.error(message, start, start + 1)

    def indentation(self) -> int:
        return self.current

    def scan_else(self, indentation: int) -> bool:
        if not self.indented:
            return super().scan_else(indentation)
        start = self.pos
        if self.padded[start] != "@":  # otherwise it follows a `}` on the same line
            if self.peek_indentation() != indentation:
                return False
            self.pos = self.next_start
        if self.scan_else_keyword():
            return True
        self.pos = start
        return False

    def _skip_silent_comment(self) -> None:
        """A comment takes in the lines that are indented under it."""
        self.skip_line()
        while self.peek_indentation() > self.current:
            self.pos = self.next_start
            self.skip_line()

    def _loud_comment(self) -> Statement:
        start, parent = self.pos, self.current
        out = TextBuilder()
        out.write("/*")
        self.pos += 2
        while self.padded[self.pos] in " \t":
            self.pos += 1
        if self.padded[self.pos] == "\n":
            self.next_line()
            out.write(" " * max(self.current - parent - _COMMENT_MARGIN + 1, 1))
        else:
            self.pos = start + 2
        while not self._comment_line(out):
            if self.peek_indentation() <= parent:
                out.write(" */")
                break
            gap = self.text[self.pos : self.next_start]
            out.write("\n *" * (len(gap) - len(gap.lstrip("\n"))))
            self.next_line()
            out.write(" " * max(self.current - parent - _COMMENT_MARGIN + 1, 1))
        end = self.pos
        self.current = parent
        self._end_comment()
        return Comment(out.finish(start, end), start, end)

    def _comment_line(self, out: TextBuilder) -> bool:
        """Copies the rest of the line. True if a `*/` ends the comment on it."""
        while True:
            start = self.pos
            self.pos = run_end(_COMMENT_RUN(self.text, start))
            is_closed = self.scan("*/")
            out.write(self.text[start : self.pos])
            if is_closed or not self.at("#{"):
                return is_closed
            out.add(interpolation(self))

    def _end_comment(self) -> None:
        """Only more comments may follow the `*/`, on its line or indented under it."""
        self.skip_inline()
        while self.padded[self.pos] == "\n" and self.peek_indentation() > self.current:
            self.pos = self.next_start
            self.skip_inline()
        if self.padded[self.pos] != "\n" and not self.at_end():
            message = 'This text follows the "*/" that ends a comment. Give it a line of its own.'
            raise self.error(message, self.pos, self.pos + 1)
