"""The conditions of `@media` and `@supports`, in forms that older browsers can test."""

from __future__ import annotations

import re
from typing import Final

from pysass_core.css.media import MediaQueries, MediaQuery
from pysass_core.css.tree import CssMedia, CssSupports
from pysass_core.passes.browsers.declarations import Declarations
from pysass_core.passes.browsers.lightning import PREFIX, Browsers
from pysass_core.passes.tokens import closing_parenthesis, masked
from pysass_core.values.style import Style

_RANGE_FEATURE: Final = re.compile(
    r"(?i)(?:device-)?(?:width|height|aspect-ratio)|resolution|color|color-index|monochrome"
)
_MIRRORED: Final = {"<": ">", "<=": ">=", "=": "=", ">=": "<=", ">": "<"}
_BOUNDS: Final = {">=": "min-", "<=": "max-", "=": ""}
_OPPOSITE_BOUNDS: Final = {"<": "min-", ">": "max-"}


def media_for(browsers: Browsers, rule: CssMedia) -> CssMedia:
    """A rule with no children yet, whose queries match where those of `rule` do."""
    queries = rule.queries.queries
    if re.search("[<>=]", rule.queries.key) and browsers.lack("@media (width >= 1px) {a{b:c}}"):
        queries = [_without_ranges(query) for query in queries]
        if any(re.search("[<>=]", query.key) for query in queries):
            browsers.unsupported.setdefault("ranges with < or > in @media", rule.span)
    if "resolution" in rule.queries.key and not PREFIX.search(rule.queries.key):
        queries = [new for query in queries for new in [*_by_pixel_ratio(browsers, query), query]]
    return CssMedia(MediaQueries(queries), rule.span)


def _without_ranges(query: MediaQuery) -> MediaQuery:
    if query.operator == "or":  # a browser that can read `or` can read ranges too
        return query
    conditions: list[str] = []
    for condition in query.conditions:
        comparisons = _comparisons(condition)
        if comparisons and all(sign in _BOUNDS for _, sign, _ in comparisons):
            conditions += [f"({_BOUNDS[sign]}{name}: {value})" for name, sign, value in comparisons]
        elif len(comparisons) == len(query.conditions) == 1 and query.type.lower() in ("", "all"):
            # `not` denies a whole query, so it can stand for `<` only where that is alone.
            [(name, sign, value)] = comparisons
            opposite = f"({_OPPOSITE_BOUNDS[sign]}{name}: {value})"
            return MediaQuery("" if query.is_negated() else "not", "all", [opposite])
        else:
            conditions.append(condition)
    return MediaQuery(query.modifier, query.type, conditions)


def _comparisons(condition: str) -> list[tuple[str, str, str]]:
    """`(1px < width <= 2px)` gives `width > 1px` and `width <= 2px`. Empty if it is no range."""
    parts = [part.strip() for part in re.split(r"([<>]=?|=)", condition[1:-1])]
    if not all(re.match(r"(?i)(?!not\b)[\w.+-]", part) for part in parts[::2]):
        return []
    if len(parts) == 3 and _RANGE_FEATURE.fullmatch(parts[0]):
        return [(parts[0], parts[1], parts[2])]
    if len(parts) == 3 and _RANGE_FEATURE.fullmatch(parts[2]):
        return [(parts[2], _MIRRORED[parts[1]], parts[0])]
    if len(parts) == 5 and _RANGE_FEATURE.fullmatch(parts[2]) and parts[1][0] == parts[3][0] != "=":
        return [(parts[2], _MIRRORED[parts[1]], parts[0]), (parts[2], parts[3], parts[4])]
    return []


def _by_pixel_ratio(browsers: Browsers, query: MediaQuery) -> list[MediaQuery]:
    """The query again for each vendor that has its own name for `resolution`."""
    if query.is_negated() or query.operator == "or":
        return []
    by_vendor: dict[str, list[str]] = {}
    for index, condition in enumerate(query.conditions):
        if re.fullmatch(r"\((?:min-|max-)?resolution:[^()]*\)", condition):
            answer = browsers.version_of(f"@media {condition} {{a{{b:c}}}}")
            for ratio in re.finditer(r"\([\w-]*(webkit|moz|o)-[\w-]*pixel-ratio: [^()]*\)", answer):
                by_vendor.setdefault(ratio[1], list(query.conditions))[index] = ratio.group()
    return [MediaQuery(query.modifier, query.type, each) for each in by_vendor.values()]


def supports_for(declarations: Declarations, rule: CssSupports, style: Style) -> CssSupports:
    """A rule with no children yet, which also accepts the prefixed form of each declaration."""
    condition, colon = rule.condition, ":" if style.compressed else ": "
    syntax = masked(condition)
    pieces, done = [], 0
    # A `(` straight after a name opens a function, such as `selector(a:hover)`.
    for opening in re.finditer(r"[\w-]+\(|\(\s*([a-zA-Z][\w-]*)\s*:", syntax):
        if opening.start() < done:
            continue
        end = closing_parenthesis(condition, opening.start())
        tests = [condition[opening.start() : end]]
        name, value = (opening[1] or "").lower(), condition[opening.end() : end - 1].strip()
        for new_name, new_value in declarations.prefixed(name, value) if name else []:
            prefixed = new_name if new_name != name else new_value
            if PREFIX.sub("", new_name) == name and prefixed not in condition:
                tests.insert(-1, f"({new_name}{colon}{new_value})")
        pieces.append(condition[done : opening.start()])
        pieces.append(f"({' or '.join(tests)})" if len(tests) > 1 else tests[0])
        done = end
    return CssSupports("".join(pieces) + condition[done:], rule.span)
