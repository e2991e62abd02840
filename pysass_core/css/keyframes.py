"""The selectors of a block in `@keyframes`: `from`, `to` and percentages."""

from __future__ import annotations

from pysass_core.syntax.identifiers import DIGITS
from pysass_core.syntax.parsing.scanner import Scanner


def parse_keyframe_selectors(text: str) -> list[str]:
    scanner = Scanner(text)
    selectors: list[str] = []
    while not selectors or scanner.scan(","):
        scanner.skip_whitespace()
        if scanner.scan_word("from"):
            selectors.append("from")
        elif scanner.scan_word("to"):
            selectors.append("to")
        else:
            selectors.append(_read_percentage(scanner))
        scanner.skip_whitespace()
    if not scanner.at_end():
        raise scanner.expected('"," or the end of the keyframe selector')
    return selectors


def _read_percentage(scanner: Scanner) -> str:
    start = scanner.pos
    scanner.scan("+")
    if not _skip_digits(scanner) and not scanner.at("."):
        raise scanner.expected('"from", "to" or a percentage')
    if scanner.scan("."):
        _skip_digits(scanner)
    if scanner.scan("e") or scanner.scan("E"):
        if not scanner.scan("+"):
            scanner.scan("-")
        if not _skip_digits(scanner):
            raise scanner.expected("a digit")
    scanner.expect("%")
    return scanner.text[start : scanner.pos].lower()


def _skip_digits(scanner: Scanner) -> bool:
    start = scanner.pos
    while scanner.peek() in DIGITS:
        scanner.pos += 1
    return scanner.pos > start
