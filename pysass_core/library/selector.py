"""The `sass:selector` module."""

from __future__ import annotations

from pysass_core.library.builtin import Builtin, Call
from pysass_core.selector.model import (
    ComplexSelector,
    SelectorList,
    check_size,
    complex_of,
    compound_of,
    total_length,
)
from pysass_core.selector.nesting import nest
from pysass_core.selector.parser import parse_compound, parse_selector
from pysass_core.selector.simple import BOGUS, INSPECTED, LEADING, PARENT, TYPE, UNIVERSAL, named
from pysass_core.selector.stray import invalid_part
from pysass_core.source.errors import ScriptError, TextError
from pysass_core.values.containers import List
from pysass_core.values.string import String, checked_length
from pysass_core.values.value import COMMA, NULL, SLASH, SPACE, Value, boolean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


def _text(value: Value, argument: str) -> str:
    text = _joined(value)
    if text is None:
        raise ScriptError(
            f"{value.describe()} is not a selector. Give a string, a list of strings, or a "
            "comma-separated list of those.",
            argument,
        )
    return text


def _joined(value: Value) -> str | None:
    if isinstance(value, String):
        return value.text
    if not isinstance(value, List) or not value.as_list() or value.separator == SLASH:
        return None
    value.weigh(0)
    texts: list[str] = []
    for item in value.as_list():
        text = None
        if isinstance(item, String) or (
            value.separator == COMMA and item.list_separator() == SPACE
        ):
            text = _joined(item)
        if text is None:
            return None
        texts.append(text)
    return checked_length((", " if value.separator == COMMA else " ").join(texts))


def _syntax_error(error: TextError, text: str, argument: str) -> ScriptError:
    shown = String(text, True).describe()
    return ScriptError(f"{shown} is not a valid selector. {error.message}", argument)


def _selector(value: Value, argument: str, call: Call, allow_parent: bool = False) -> SelectorList:
    text = _text(value, argument)
    try:
        selector = parse_selector(text, allow_parent)
    except TextError as error:
        raise _syntax_error(error, text, argument) from None
    for deprecation, message, _, _ in selector.warnings:
        call.deprecate(deprecation, message)
    return _checked(selector, call)


def _checked(selector: SelectorList, call: Call) -> SelectorList:
    """Sass 1 lets any combinators pass through the functions that only join text."""
    if selector.is_bogus() and call.has_ended("bogus-combinators"):
        fault = invalid_part(selector)
        if fault is not None:
            call.deprecate("bogus-combinators", fault[0])
    return selector


def _complete_selector(
    value: Value, argument: str, call: Call, may_be_relative: bool = False
) -> SelectorList:
    """A selector that nothing will be nested in, so that it has no use for a loose combinator.

    Sass 2 takes a leading one where the selector `may_be_relative`, though Sass 1 warns of it.
    """
    selector = _selector(value, argument, call)
    allowed = LEADING if may_be_relative and call.has_ended("bogus-combinators") else 0
    if selector.flags & BOGUS & ~allowed:
        call.deprecate(
            "bogus-combinators",
            f'${argument}: "{selector.write(INSPECTED, "")}" is not valid CSS. Remove the stray '
            "combinator.",
        )
    return selector


def _at_least_one(selectors: Value) -> list[Value]:
    if not selectors.as_list():
        raise ScriptError("Give at least one selector.", "selectors")
    return selectors.as_list()


def _nest(arguments: list[Value], call: Call) -> Value:
    values = _at_least_one(arguments[0])
    nested = nest(_selector(values[0], "", call, allow_parent=True), None)
    for value in values[1:]:
        nested = _checked(nest(_selector(value, "", call, allow_parent=True), nested), call)
    return nested.to_value()


def _append(arguments: list[Value], call: Call) -> Value:
    values = _at_least_one(arguments[0])
    joined = _selector(values[0], "", call)
    for value in values[1:]:
        endings = [_after_parent(complex) for complex in _selector(value, "", call).complexes]
        joined = nest(SelectorList(endings), joined)
    return joined.to_value()


def _after_parent(complex: ComplexSelector) -> ComplexSelector:
    """The selector with `&` put right before it."""
    if not complex.leading:
        compound = complex.compounds[0]
        first = compound.simples[0]
        if first.kind != UNIVERSAL and (first.kind != TYPE or not first.namespace()):
            if first.kind == TYPE:
                simples = [named(PARENT, "&", first.name)] + compound.simples[1:]
            else:
                simples = [named(PARENT, "&", "")] + compound.simples
            start = compound_of(simples, compound.combinators)
            return complex_of("", [start] + complex.compounds[1:])
    raise ScriptError(
        f'"{complex.describe()}" cannot be appended to another selector, because it starts with '
        'a combinator, a namespace or "*".'
    )


def _extend(arguments: list[Value], call: Call) -> Value:
    from pysass_core.selector.extend.functions import rewrite

    selector = _complete_selector(arguments[0], "selector", call, may_be_relative=True)
    targets = _complete_selector(arguments[1], "extendee", call)
    extender = _complete_selector(arguments[2], "extender", call)
    return rewrite(selector, targets, extender, call.level(), keeps_targets=True).to_value()


def _replace(arguments: list[Value], call: Call) -> Value:
    from pysass_core.selector.extend.functions import rewrite

    selector = _complete_selector(arguments[0], "selector", call, may_be_relative=True)
    targets = _complete_selector(arguments[1], "original", call)
    replacement = _complete_selector(arguments[2], "replacement", call)
    return rewrite(selector, targets, replacement, call.level(), keeps_targets=False).to_value()


def _unify(arguments: list[Value], call: Call) -> Value:
    from pysass_core.selector.weave import unify_complexes

    firsts = _complete_selector(arguments[0], "selector1", call, may_be_relative=True).complexes
    seconds = _complete_selector(arguments[1], "selector2", call, may_be_relative=True).complexes
    unified: list[ComplexSelector] = []
    length = 0
    for first in firsts:
        for second in seconds:
            complexes = unify_complexes([first, second])
            unified.extend(complexes)
            length += total_length(complexes)
            check_size(len(unified), length)
    return SelectorList(unified).to_value() if unified else NULL


def _is_superselector(arguments: list[Value], call: Call) -> Value:
    from pysass_core.selector.superselector import list_covers

    general = _complete_selector(arguments[0], "super", call)
    return boolean(list_covers(general, _complete_selector(arguments[1], "sub", call)))


def _simple_selectors(arguments: list[Value], call: Call) -> Value:
    text = _text(arguments[0], "selector")
    try:
        compound = parse_compound(text)
    except TextError as error:
        raise _syntax_error(error, text, "selector") from None
    _checked(SelectorList([complex_of("", [compound])]), call)
    return List([String(simple.write(INSPECTED, ""), False) for simple in compound.simples], COMMA)


def _parse(arguments: list[Value], call: Call) -> Value:
    return _selector(arguments[0], "selector", call).to_value()


# In the order that `meta.module-functions()` shows.
MEMBERS: Final[list[Builtin]] = [
    Builtin("is-superselector", "$super, $sub", _is_superselector),
    Builtin("simple-selectors", "$selector", _simple_selectors),
    Builtin("parse", "$selector", _parse),
    Builtin("nest", "$selectors...", _nest),
    Builtin("append", "$selectors...", _append),
    Builtin("extend", "$selector, $extendee, $extender", _extend),
    Builtin("replace", "$selector, $original, $replacement", _replace),
    Builtin("unify", "$selector1, $selector2", _unify),
]
