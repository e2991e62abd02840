"""The query of `@at-root`, which says which enclosing rules to leave."""

from __future__ import annotations

from pysass_core.syntax.parsing.scanner import Scanner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


class AtRootQuery:
    """A parsed query: `(with: names)` if it `keeps`, and otherwise `(without: names)`."""

    __slots__ = ("keeps", "names", "excludes_style_rules")

    def __init__(self, keeps: bool, names: frozenset[str]) -> None:
        self.keeps = keeps
        self.names = names
        self.excludes_style_rules = ("all" in names or "rule" in names) != keeps

    def excludes_name(self, lowercase_name: str) -> bool:
        """Whether the at-rule of this name is left."""
        return ("all" in self.names or lowercase_name in self.names) != self.keeps


DEFAULT_QUERY: Final = AtRootQuery(keeps=False, names=frozenset(["rule"]))


def parse_at_root_query(text: str) -> AtRootQuery:
    scanner = Scanner(text)
    scanner.expect("(")
    scanner.skip_whitespace()
    keeps = scanner.scan_word("with")
    if not keeps and not scanner.scan_word("without"):
        raise scanner.expected('"with" or "without"')
    scanner.skip_whitespace()
    scanner.expect(":")
    scanner.skip_whitespace()
    names: list[str] = []
    while not names or scanner.at_identifier():
        names.append(scanner.identifier('an at-rule\'s name, "rule" or "all"').lower())
        scanner.skip_whitespace()
    scanner.expect(")")
    if not scanner.at_end():
        raise scanner.expected("the end of the query")
    return AtRootQuery(keeps, frozenset(names))
