"""The declarations that older browsers need beside the ones that were written."""

from __future__ import annotations

import re
from typing import Final, NamedTuple

from pysass_core.css.tree import CssDeclaration, CssNode
from pysass_core.passes.browsers.lightning import PREFIX, Browsers, vendor_of
from pysass_core.passes.tokens import masked, split_commas, split_priority
from pysass_core.values.style import Style

_LOGICAL: Final = re.compile(r"\b(?:inline|block)\b|-(?:start|end)-(?:start|end)-|^text-align")
# Shorthands that came later than their longhands, and mean just the same.
_LATE_SHORTHANDS: Final = re.compile(r"inset|overflow|place-\w+|text-decoration")
_TIMING: Final = re.compile(r"transition-(?:duration|delay|timing-function|behavior)")
# Newer syntax in values: its name, a declaration that tests for it, and how to find it. A row with
# no name goes by the function that was found. Lightning CSS rewrites `hwb()` and colours without
# commas for any browser, so `#1234` stands in as their test.
_NEW_SYNTAX: Final = [
    (name, sample, re.compile(pattern, re.IGNORECASE))
    for name, sample, pattern in [
        ("light-dark()", "color: light-dark(red, blue)", r"\blight-dark\("),
        ("", "color: oklch(50% 0.1 0)", r"(?<![\w-])(?:(?:ok)?(?:lab|lch)|color-mix)\("),
        ("color()", "color: color(display-p3 1 0 0)", r"(?<![\w-])color\("),
        ("hwb()", "color: #1234", r"\bhwb\("),
        ("colours such as #0008", "color: #1234", r"#(?:[0-9a-f]{4}){1,2}\b"),
        ("colours without commas", "color: #1234", r"\b(?:rgb|hsl)a?\([^,()]*[^,\s(]\s+[^,\s)]"),
        ("clamp()", "top: clamp(1px, 2vw, 3em)", r"\bclamp\("),
        (
            "gradient stops with two positions",
            "background: linear-gradient(red 0 1%, blue)",
            r"gradient\(.*,\s*[^,\s]+(?:\s+-?[\d.]+[a-z%]*){2}\s*[,)]",
        ),
    ]
]
_ANY_NEW_SYNTAX: Final = re.compile("|".join(row[2].pattern for row in _NEW_SYNTAX), re.IGNORECASE)


class _Needs(NamedTuple):
    """What one declaration needs: names and values, and features that have no older form."""

    prefixed: list[tuple[str, str]]
    fallbacks: list[tuple[str, str]]
    unsupported: list[str]


class Declarations:
    """The part of the pass that adds declarations. It asks Lightning CSS about each only once."""

    def __init__(self, browsers: Browsers, style: Style) -> None:
        self._browsers = browsers
        self._comma = "," if style.compressed else ", "
        self._needs: dict[tuple[str, str], _Needs | None] = {}

    def with_additions(
        self, node: CssDeclaration, siblings: list[CssNode], vendor: str
    ) -> list[CssDeclaration]:
        """A declaration, with what must stand before and after it.

        `vendor` is the only prefix to add, if the block is for one vendor's browsers.
        """
        written = (node.name, node.value)
        if written not in self._needs:
            self._needs[written] = self._find_needs(
                node.name.lower(), split_priority(node.value)[0]
            )
        needs = self._needs[written]
        if needs is None:
            return [node]
        for feature in needs.unsupported:
            self._browsers.unsupported.setdefault(feature, node.span)
        name, (value, priority) = node.name.lower(), split_priority(node.value)
        if not (needs.prefixed or needs.fallbacks or _is_transition(name)):
            return [node]
        others = [
            each for each in siblings if isinstance(each, CssDeclaration) and each is not node
        ]
        names = {other.name.lower() for other in others}
        values = [other.value for other in others if other.name.lower() == name]
        # What the author wrote for older browsers is never repeated or overruled.
        before = [
            (new_name, new_value)
            for new_name, new_value in needs.prefixed
            if vendor in ("", vendor_of(f"{new_name} {new_value}"))
            and (new_name not in names if new_name != name else not _has(values, new_value))
        ]
        present = {(other.name, other.value) for other in others}
        if not values and not present.issuperset(needs.fallbacks):
            before += needs.fallbacks
        after = []
        if _is_transition(name) and not any(map(PREFIX.search, values)):
            longer = self._longer_transition(value) if _lists_line_up(value, others) else value
            before = [(new_name, longer) for new_name, _ in before]
            after = [(node.name, longer)] if longer != value else []
        added = [CssDeclaration(key, text + priority, False, node.span) for key, text in before]
        later = [CssDeclaration(key, text + priority, False, node.span) for key, text in after]
        return [*added, node, *later]

    def prefixed(self, name: str, value: str) -> list[tuple[str, str]]:
        """The prefixed forms of a declaration, in the author's spelling where they allow it."""
        answer = self._browsers.declarations_for(name, value)
        plain = [pair for pair in answer if not PREFIX.match(pair[0])]
        same = plain[0][1] if len(plain) == 1 and not self._lacking(masked(value)) else None
        found = [
            (new_name, value if new_value == same else self._spaced(new_value))
            for new_name, new_value in answer
            if PREFIX.match(new_name)
        ]
        if not _is_transition(name) and not name.startswith("font"):
            found += [
                (name, self._spaced(new_value))
                for new_name, new_value in answer
                if new_name == name and _count_prefixes(new_value) > _count_prefixes(value)
            ]
        return list(dict.fromkeys(found))

    def _find_needs(self, name: str, value: str) -> _Needs | None:
        """None if the declaration needs nothing, whatever stands beside it."""
        syntax = masked(value)
        if PREFIX.match(name) or "progid:" in syntax.lower():
            return None
        lacking = self._lacking(syntax)
        if name.startswith("--") or re.search("[;{}]", syntax):
            return _Needs([], [], lacking) if lacking else None
        answer = self._browsers.declarations_for(name, value)
        if _LOGICAL.search(name) and self._is_lowered(name, value):
            return _Needs([], [], [*lacking, "logical properties"])
        fallbacks: list[tuple[str, str]] = []
        # With var(), every browser accepts the original, so it would never use a fallback.
        if "var(" not in syntax.lower() and "light-dark()" not in lacking:
            plain = [pair for pair in answer if not PREFIX.search(masked(" ".join(pair)))]
            if _LATE_SHORTHANDS.fullmatch(name) and any(new != name for new, _ in plain):
                # The first value of each longhand.
                fallbacks = list(dict(reversed(plain)).items())[::-1]
            elif lacking and plain and plain[0][0] == name:
                fallbacks = [] if self._lacking(masked(plain[0][1])) else plain[:1]
        needs = _Needs(
            self.prefixed(name, value) if len(answer) > 1 else [],
            [(new_name, self._spaced(new_value)) for new_name, new_value in fallbacks],
            [] if fallbacks else lacking,
        )
        return needs if any(needs) or _is_transition(name) else None

    def _lacking(self, syntax: str) -> list[str]:
        """The names of the newer syntax in a value that the browsers cannot read."""
        if not ("(" in syntax or "#" in syntax) or not _ANY_NEW_SYNTAX.search(syntax):
            return []
        return [
            name or found.group().lower() + ")"
            for name, sample, pattern in _NEW_SYNTAX
            if (found := pattern.search(syntax)) and self._browsers.lack(f"a{{{sample}}}")
        ]

    def _is_lowered(self, name: str, value: str) -> bool:
        """Whether Lightning CSS would replace a logical property, and so a browser lacks it."""
        answer = self._browsers.version_of(f"a{{{name}:{value}}}")
        return ":lang(" in answer or bool(answer and f" {name}: " not in answer)

    def _longer_transition(self, value: str) -> str:
        """A list of transitions, and after it the same list with each vendor's names.

        It must follow the original, since an old browser accepts a name that it does not know. All
        of it is repeated, so that each item keeps its own duration from a list in another rule.
        """
        syntax = masked(value)
        if PREFIX.search(syntax):
            return value
        by_vendor: dict[str, list[tuple[re.Match[str], str]]] = {}
        for word in re.finditer(r"(?i)(?<![\w.-])[a-z][a-z-]*(?![\w(-])", syntax):
            answer = self._browsers.declarations_for("transition-property", word.group())
            for name in split_commas(answer[-1][1]) if answer else []:
                if PREFIX.match(name):
                    by_vendor.setdefault(vendor_of(name), []).append((word, name))
        lists = [value]
        for words in by_vendor.values():
            lists.append(value)
            for word, name in reversed(words):
                lists[-1] = lists[-1][: word.start()] + name + lists[-1][word.end() :]
        return self._comma.join(lists)

    def _spaced(self, value: str) -> str:
        """Lightning CSS's value, with the commas of our output style."""
        for comma in reversed(list(re.finditer(", ", masked(value)))):
            value = value[: comma.start()] + self._comma + value[comma.end() :]
        return value


def _is_transition(name: str) -> bool:
    return name in ("transition", "transition-property")


def _lists_line_up(transitions: str, others: list[CssDeclaration]) -> bool:
    """Whether a second round of the transitions would get the same timings as the first."""
    count = len(split_commas(transitions))
    timings = [other.value for other in others if _TIMING.fullmatch(other.name.lower())]
    return all(count % len(split_commas(timing)) == 0 for timing in timings)


def _has(values: list[str], wanted: str) -> bool:
    """Whether one of the values has the prefixed keyword or function of `wanted`."""
    word = re.search(PREFIX.pattern + r"[\w-]+", masked(wanted))
    return word is not None and any(word.group() in value for value in values)


def _count_prefixes(value: str) -> int:
    return len(PREFIX.findall(masked(value)))
