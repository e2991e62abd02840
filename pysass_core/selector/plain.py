"""Nests and prints the most common selectors as text, without parsing them.

A selector list is *plain* if it is valid, has nothing that is left out of the output, and tidying
its spaces and quotes is all it takes to print it. Its *text* is what the expanded style prints:

    .a > p:not(.b, [c=d]),\\n&-e::after, ~ #f

All else goes to `parser.py` and `nesting.py`, which would give the same results for these too.
"""

from __future__ import annotations

from pysass_core.source.patterns import regex
from pysass_core.values.containers import List
from pysass_core.values.string import String
from pysass_core.values.value import COMMA, SPACE, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_NAME: Final = r"-?[a-zA-Z_][-\w]*"
_SIMPLE: Final = rf"""
    \.{_NAME} (?:\\[:!][-\w]+)*
  | (?:::?|\#) {_NAME}
  | \[ {_NAME} (?:[~^$*]?= (?:{_NAME}|"{_NAME}"|'{_NAME}'))? \]
"""
_WITH_ARGUMENT: Final = rf"""
    :(?:not|is|where|has) \( (?:
        (?![ ,)]) (?:{_NAME}|\*)? (?:{_SIMPLE})* (?: (?=\)) | (?:,[ ]|[ ][>+~][ ]|[ ]) (?!\)) )
    )+ \)
  | :nth-(?:last-)?(?:child|of-type) \( (?:even|odd|\d+|-?\d*n(?:\+\d+)?) \)
  | :(?:dir|lang) \( {_NAME} \)
"""
_PLAIN: Final = regex(
    rf"""(?ax)
    \.{_NAME}  # half of a framework's rules
  | (?:[>+~][ ])? (?:
        (?=[^ ,]) (?:&(?:[-_][-\w]*)?|{_NAME}|\*)? (?:{_WITH_ARGUMENT}|{_SIMPLE})*
        (?: \Z | ,[ \n](?:[>+~][ ])? | [ ][>+~][ ] | [ ] )
    )+
    """
).fullmatch
_ITEMS: Final = regex(r"(?:[^,(]+|\([^)]*\))+").findall
_LATER_COMBINATOR: Final = regex(r",[ \n][>+~]").search

_NAME_CHARACTERS: Final = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"
# Far below the limits on selectors, so that only `nesting.py` has to check them.
_LONGEST: Final = 50_000


def plain_text(source: str) -> str:
    """The text of a selector list, or "" if it is not plain."""
    text = source.lstrip(" ").rstrip(" \n,")
    if "\n" in text:
        text = "\n".join([line.strip(" ") for line in text.split("\n")])
    if len(text) > _LONGEST or _PLAIN(text) is None:
        return ""
    return text.replace('"', "").replace("'", "") if "=" in text else text


def is_relative(text: str) -> bool:
    """Whether a complex selector starts with a combinator."""
    return text[0] in ">+~" or ("," in text and _LATER_COMBINATOR(text) is not None)


def nest_text(child: str, parent: str, implicit_parent: bool) -> str:
    """The text of `child` inside `parent`, or "" if that takes more than joining the two."""
    if not implicit_parent and "&" not in child:
        return "" if is_relative(child) else child
    if "," not in child and "," not in parent:
        if "&" not in child:
            return f"{parent} {child}" if len(parent) < _LONGEST else ""
        if len(parent) * child.count("&") > _LONGEST or not _fits(child, parent):
            return ""
        return child.replace("&", parent)
    inners, outers = _items(child), _items(parent)
    if len(parent) * len(inners) + len(child) * len(outers) > _LONGEST:
        return ""
    nested: list[str] = []
    for outer in outers:
        for inner in inners:
            if "&" not in inner and implicit_parent:
                gap = "\n" if inner[0] == "\n" else outer[0]
                nested.append(f"{gap}{outer[1:]} {inner[1:]}")
            elif inner.count("&") == 1 and _fits(inner, outer):
                nested.append(outer[0] + inner[1:].replace("&", outer[1:]))
            else:
                return ""
    return ",".join(nested)[1:]


def _items(text: str) -> list[str]:
    """The complex selectors, each after the space or line break that precedes it."""
    items: list[str] = _ITEMS(" " + text) if "(" in text else (" " + text).split(",")
    return items


def _fits(child: str, parent: str) -> bool:
    """A suffix, as in `&-a`, needs a parent that ends in a type, a class or an id."""
    if "&-" not in child and "&_" not in child:
        return True
    return parent.rstrip(_NAME_CHARACTERS)[-1:] in " \n.#"


def compressed(text: str) -> str:
    if " " in text:
        text = text.replace(" > ", ">").replace(" + ", "+").replace(" ~ ", "~").replace(", ", ",")
    return text.replace("\n", "")


def text_to_value(text: str) -> Value:
    """What `&` gives, for a text with no parentheses."""
    items: list[Value] = []
    for item in text.split(","):
        words: list[Value] = [String(word, quoted=False) for word in item.split()]
        items.append(List(words, SPACE))
    return List(items, COMMA)
