"""The ways into the parser: a stylesheet, an expression, parameters or an interactive line."""

from __future__ import annotations

from pysass_core.source.file import SourceFile
from pysass_core.source.levels import LIBSASS
from pysass_core.syntax.parsing.calls import parameters, variable_name
from pysass_core.syntax.parsing.parser import Parser
from pysass_core.syntax.parsing.rules import read_statement
from pysass_core.syntax.parsing.scanner import Fault
from pysass_core.syntax.tree.expressions import Expression, Parameters
from pysass_core.syntax.tree.statements import Statement, Stylesheet


def parse_stylesheet(file: SourceFile, free_interpolation: bool = False) -> Stylesheet:
    """`free_interpolation` adds what that deprecation needs: its warnings and marked lists."""
    parser = _parser_for(file, file.syntax)
    try:
        children = parser.stylesheet()
    except Fault as fault:
        raise file.error(fault.message + _syntax_hint(file), fault.start, fault.end) from None
    sheet = Stylesheet(file, children, parser.warnings, list(parser.implied_globals.values()))
    is_libsass = file.level is LIBSASS  # it follows the old interpolation, and warns as it runs
    if free_interpolation and file.syntax != "css" and not is_libsass and "#{" in file.text:
        from pysass_core.syntax.free_interpolation import review_stylesheet

        review_stylesheet(sheet)
    return sheet


def _parser_for(file: SourceFile, syntax: str) -> Parser:
    if syntax != "indented":
        return Parser(file.text, syntax == "css", file.level)
    from pysass_core.syntax.parsing.indented import IndentedParser

    return IndentedParser(file.text, file.level)


def _syntax_hint(file: SourceFile) -> str:
    """A remark for a file that is not valid SCSS because it is in the indented syntax."""
    text = file.text
    has_braces = text.count("{") > text.count("#{")
    if file.syntax != "scss" or has_braces or ";\n" in text or "\n" not in text.strip():
        return ""
    try:
        _parser_for(file, "indented").stylesheet()
    except Fault:
        return ""
    remedy = "rename the file to end in .sass" if file.path else 'choose the syntax "indented"'
    return f"\n\nThis looks like the indented syntax. If it is, {remedy}."


def parse_expression(file: SourceFile) -> Expression:
    """The whole text must be one expression."""
    parser = _parser_for(file, "scss")
    try:
        result = parser.expression()
        _expect_end(parser)
    except Fault as fault:
        raise file.error(fault.message, fault.start, fault.end) from None
    return result


def parse_parameters(text: str) -> Parameters:
    """The parameters of a function written in Python, without their parentheses."""
    parser = Parser(f"({text})")
    try:
        result = parameters(parser)
        _expect_end(parser)
    except Fault as fault:
        raise SourceFile(parser.text).error(fault.message, fault.start, fault.end) from None
    return result


def parse_interactive(file: SourceFile) -> Statement | Expression:
    """One line typed at the prompt: `@use`, an assignment or an expression."""
    parser = _parser_for(file, "scss")
    result: Statement | Expression
    try:
        parser.skip_whitespace()
        if _at_interactive_statement(parser):
            statements: list[Statement] = []
            read_statement(parser, statements)
            result = statements[0]
        else:
            result = parser.expression()
        parser.scan(";")
        parser.skip_whitespace()
        _expect_end(parser)
    except Fault as fault:
        raise file.error(fault.message, fault.start, fault.end) from None
    return result


def _at_interactive_statement(parser: Parser) -> bool:
    start = parser.pos
    found = False
    if parser.scan("@"):
        found = parser.name() == "use"
    else:
        if parser.at_identifier():
            parser.identifier()
        if (parser.pos == start or parser.scan(".")) and parser.at("$"):
            variable_name(parser)
            parser.skip_whitespace()
            found = parser.at(":")
    parser.pos = start
    return found


def _expect_end(parser: Parser) -> None:
    if not parser.at_end():
        raise parser.expected("nothing more")
