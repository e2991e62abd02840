"""Parses a selector list from text whose interpolation has been resolved.

Most are cut into words, each of which is read once. The rest are left to `grammar.py`.
"""

from __future__ import annotations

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
    SimpleSelector,
    named,
    pseudo_of,
)
from pysass_core.source.cache import BoundedCache
from pysass_core.source.errors import TextError
from pysass_core.source.patterns import regex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_COMBINATORS: Final = frozenset(">+~")
_KINDS: Final = {"": TYPE, ".": CLASS, "#": ID, "%": PLACEHOLDER, "&": PARENT}
# The sigils and names in `a.b:hover` or `&-c`.
_NAMES: Final = regex(r"(?a)(^&|^|[.#%]|::?)((?<=&)[-\w]*|[a-zA-Z_][-\w]*)").findall

# Compound selectors by their text. They are immutable, so threads may share them.
_known: Final[BoundedCache[str, CompoundSelector]] = BoundedCache(20_000)


def parse_selector(text: str, allow_parent: bool = True, plain_css: bool = False) -> SelectorList:
    selector = None if plain_css else _split(text)
    if selector is not None and (allow_parent or not selector.has_parent()):
        return selector
    from pysass_core.selector.grammar import SelectorParser

    return SelectorParser(text, allow_parent, plain_css).whole_list()


def parse_compound(text: str) -> CompoundSelector:
    from pysass_core.selector.grammar import SelectorParser

    parser = SelectorParser(text, allow_parent=False)
    compound = parser.compound()
    if not parser.at_end():
        raise parser.expected("the end of the compound selector")
    return compound


def _split(text: str) -> SelectorList | None:
    """The quick way, for text that commas and spaces cut into compounds and lone combinators."""
    complexes: list[ComplexSelector] = []
    offset = 0
    line_break = False
    for piece in text.split(","):
        body = piece.lstrip(" \n")
        indent = len(piece) - len(body)
        line_break = line_break or "\n" in piece[:indent]
        leading = ""
        compounds: list[CompoundSelector] = []
        for word in body.replace("\n", " ").split(" "):
            if word in _COMBINATORS:
                if not compounds:
                    leading += word
                elif compounds[-1].combinators:
                    return None
                else:
                    compounds[-1] = compounds[-1].with_combinators(word)
            elif word:
                compound = _known.get(word) or _learn(word)
                if compound is None:
                    return None
                compounds.append(compound)
        if not compounds:
            return None
        complex = complex_of(leading, compounds, line_break and offset > 0)
        complex.offset = offset + indent
        complexes.append(complex)
        line_break = "\n" in (body if offset else piece)
        offset += len(piece) + 1
    return SelectorList(complexes)


def _learn(word: str) -> CompoundSelector | None:
    compound = _read_names(word) or _read_compound(word)
    if compound is not None:
        _known.put(word, compound, len(word) * 10)
    return compound


def _read_names(word: str) -> CompoundSelector | None:
    """For a word with no brackets or escapes."""
    simples: list[SimpleSelector] = []
    length = 0
    for sigil, name in [] if "(" in word else _NAMES(word):
        length += len(sigil) + len(name)
        kind = _KINDS.get(sigil)
        simples.append(pseudo_of(sigil, name) if kind is None else named(kind, sigil, name))
    return compound_of(simples) if length == len(word) else None


def _read_compound(word: str) -> CompoundSelector | None:
    from pysass_core.selector.grammar import SelectorParser

    # An escape may take in the next space or comma.
    if "\\" in word.replace("\\:", "") or word.count("(") != word.count(")"):
        return None
    parser = SelectorParser(word)
    try:
        compound = parser.compound()
    except TextError:
        return None
    return compound if parser.at_end() and not parser.warnings else None
