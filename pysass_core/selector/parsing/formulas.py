"""Reads the `An+B` of `:nth-child()`."""

from __future__ import annotations

from pysass_core.syntax.identifiers import DIGITS
from pysass_core.syntax.parsing.scanner import Scanner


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
