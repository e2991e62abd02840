"""Media queries: parsing them once interpolation is resolved, merging nested ones, printing."""

from __future__ import annotations

from pysass_core.selector.arguments import read_argument
from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_QUERIES
from pysass_core.syntax.parsing.scanner import Scanner
from pysass_core.values.style import Style


class MediaQuery:
    """One query of a `@media` rule.

    `modifier` ("not", "only") and `type` ("screen") may be "".

    `conditions` keep their parentheses, and are joined by `operator`: "and" or "or". Two queries
    are equal when their keys are.
    """

    __slots__ = ("modifier", "type", "conditions", "operator", "key")

    def __init__(
        self, modifier: str, type: str, conditions: list[str], operator: str = "and"
    ) -> None:
        self.modifier = modifier
        self.type = type
        self.conditions = conditions
        self.operator = operator
        self.key = "\0".join([modifier, type] + conditions)

    def to_css(self, style: Style) -> str:
        conditions = self.conditions
        if len(conditions) == 1 and conditions[0].startswith("(not "):
            tail = conditions[0][1:-1]
        else:
            before = "" if style.compressed else " "
            tail = f"{before}{self.operator} ".join(conditions)
        head = f"{self.modifier} {self.type}" if self.modifier else self.type
        if not self.type:
            return head + tail
        return f"{head} and {tail}" if conditions else head

    def is_negated(self) -> bool:
        return self.modifier.lower() == "not"

    def matches_all_types(self) -> bool:
        return not self.type or self.type.lower() == "all"


class MediaQueries:
    """The queries of one `@media` rule, of which any may match."""

    __slots__ = ("queries", "key", "_expanded", "_compressed")

    def __init__(self, queries: list[MediaQuery]) -> None:
        self.queries = queries
        self.key = "\0,".join([query.key for query in queries])
        self._expanded = ""
        self._compressed = ""

    def to_css(self, style: Style) -> str:
        """Everything between `@media` and the block."""
        if not style.compressed:
            if not self._expanded:
                self._expanded = " " + ", ".join([query.to_css(style) for query in self.queries])
            return self._expanded
        if not self._compressed:
            text = ",".join([query.to_css(style) for query in self.queries])
            self._compressed = text if text.startswith("(") else " " + text
        return self._compressed


def parse_media_queries(text: str) -> MediaQueries:
    scanner = Scanner(text)
    queries: list[MediaQuery] = []
    while not queries or scanner.scan(","):
        scanner.skip_whitespace()
        queries.append(_read_query(scanner))
        scanner.skip_whitespace()
    if not scanner.at_end():
        raise scanner.expected('"," or the end of the media query')
    return MediaQueries(queries)


def _read_query(scanner: Scanner) -> MediaQuery:
    if scanner.at("("):
        first = _read_condition(scanner)
        operator = "and"
        if not scanner.scan_word("and"):
            if not scanner.scan_word("or"):
                return MediaQuery("", "", [first])
            operator = "or"
        scanner.expect_whitespace()
        return MediaQuery("", "", [first] + _read_conditions(scanner, operator), operator)
    modifier, type = "", scanner.identifier("a media query")
    if type.lower() == "not":
        scanner.expect_whitespace()
        if not scanner.at_identifier():
            return MediaQuery("", "", [f"(not {_read_condition(scanner)})"])
    scanner.skip_whitespace()
    if not scanner.at_identifier():
        return MediaQuery("", type, [])
    if not scanner.scan_word("and"):
        modifier, type = type, scanner.identifier()
        scanner.skip_whitespace()
        if not scanner.scan_word("and"):
            return MediaQuery(modifier, type, [])
    scanner.expect_whitespace()
    if scanner.scan_word("not"):
        scanner.expect_whitespace()
        return MediaQuery(modifier, type, [f"(not {_read_condition(scanner)})"])
    return MediaQuery(modifier, type, _read_conditions(scanner, "and"))


def _read_conditions(scanner: Scanner, operator: str) -> list[str]:
    conditions = [_read_condition(scanner)]
    while scanner.scan_word(operator):
        scanner.expect_whitespace()
        conditions.append(_read_condition(scanner))
    return conditions


def _read_condition(scanner: Scanner) -> str:
    if not scanner.scan("("):
        raise scanner.expected("a media condition in parentheses")
    condition = read_argument(scanner)
    if not condition:
        raise scanner.expected("a media condition")
    scanner.expect(")")
    scanner.skip_whitespace()
    return f"({condition})"


def merge_media(outer: MediaQueries, inner: MediaQueries) -> MediaQueries | None:
    """Queries that match where both do, or None if CSS has no way to write them."""
    if len(outer.queries) * len(inner.queries) > MAX_QUERIES:
        raise ScriptError(f"Nesting this @media makes more than {MAX_QUERIES:,} queries.")
    queries: list[MediaQuery] = []
    for first in outer.queries:
        for second in inner.queries:
            merged = _intersect(first, second)
            if merged is None:
                return None
            queries.extend(merged)
    return MediaQueries(queries)


def _intersect(first: MediaQuery, second: MediaQuery) -> list[MediaQuery] | None:
    """One query, no query if the two never match together, or None if CSS cannot say it."""
    if first.operator == "or" or second.operator == "or":
        return None
    if first.is_negated() != second.is_negated():
        return _subtract(second, first) if first.is_negated() else _subtract(first, second)
    same_type = first.type.lower() == second.type.lower()
    conditions = first.conditions + second.conditions
    if first.is_negated():
        longer, shorter = first.conditions, second.conditions
        if len(longer) <= len(shorter):
            longer, shorter = shorter, longer
        if not same_type or not set(shorter).issubset(longer):
            return None
        modifier, type, conditions = first.modifier, first.type, longer
    elif first.matches_all_types():
        # `all and` is dropped if the outer query did without it.
        modifier = second.modifier
        type = "" if not first.type and second.matches_all_types() else second.type
    elif second.matches_all_types():
        modifier, type = first.modifier, first.type
    elif same_type:
        modifier, type = first.modifier or second.modifier, first.type
    else:
        return []
    # A word that both queries have is spelled as the outer one spells it.
    if modifier.lower() == first.modifier.lower():
        modifier = first.modifier
    if type.lower() == first.type.lower():
        type = first.type
    return [MediaQuery(modifier, type, conditions)]


def _subtract(positive: MediaQuery, negated: MediaQuery) -> list[MediaQuery] | None:
    if positive.type.lower() == negated.type.lower():
        return [] if set(negated.conditions).issubset(positive.conditions) else None
    if positive.matches_all_types() or negated.matches_all_types():
        return None
    return [positive]
