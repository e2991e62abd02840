"""`sass:list`"""

from __future__ import annotations

from itertools import islice

from pysass_core.library.builtin import Builtin, Call
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import ARGUMENT, Fix
from pysass_core.values.containers import List, Map
from pysass_core.values.growth import extended, replaced
from pysass_core.values.number import Number, expect_number
from pysass_core.values.string import String, expect_string
from pysass_core.values.units import UNITLESS
from pysass_core.values.value import COMMA, NULL, SLASH, SPACE, UNDECIDED, Value, boolean, is_truthy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_SEPARATORS: Final = {"auto": UNDECIDED, "space": SPACE, "comma": COMMA, "slash": SLASH}
_SEPARATOR_NAMES: Final = [String(name, False) for name in ("space", "space", "comma", "slash")]


def _position(value: Value, length: int, call: Call) -> int:
    """A Sass index, counted from 1 or back from -1, as a Python one."""
    number = expect_number(value, "n")
    if number.units is not UNITLESS:
        call.deprecate(
            "function-units",
            f"$n: An index with units, such as {number.describe()}, is deprecated. "
            f"Write calc($n / 1{number.units.text}) instead.",
            Fix(ARGUMENT, "n", if_proven=[f"math.div($value, 1{number.units.text})"]),
        )
    index = number.to_int("n")
    if 0 < index <= length:
        return index - 1
    if -length <= index < 0:
        return length + index
    if index == 0:
        raise ScriptError("A list has no element 0: the first is 1.", "n")
    raise ScriptError(f"There is no element {index} in a list of length {length}.", "n")


def _separator(value: Value) -> int:
    separator = _SEPARATORS.get(expect_string(value, "separator").text)
    if separator is None:
        message = f"Replace {value.describe()} by a separator's name: {', '.join(_SEPARATORS)}."
        raise ScriptError(message, "separator")
    return separator


def _length(args: list[Value], call: Call) -> Value:
    value = args[0]
    length = len(value.entries()) if isinstance(value, Map) else len(value.as_list())
    return Number(float(length), UNITLESS)


def _nth(args: list[Value], call: Call) -> Value:
    value = args[0]
    if isinstance(value, Map):
        entries = value.entries()
        position = _position(args[1], len(entries), call)
        key, item = next(islice(entries.values(), position, None))
        return List([key, item], SPACE)
    items = value.as_list()
    return items[_position(args[1], len(items), call)]


def _set_nth(args: list[Value], call: Call) -> Value:
    return replaced(args[0], _position(args[1], len(args[0].as_list()), call), args[2])


def _join(args: list[Value], call: Call) -> Value:
    first, second, brackets = args[0], args[1], args[3]
    separator = _separator(args[2]) or first.list_separator() or second.list_separator() or SPACE
    is_auto = isinstance(brackets, String) and brackets.text == "auto"
    bracketed = first.has_brackets() if is_auto else is_truthy(brackets)
    return extended(first, second.as_list(), separator, bracketed)


def _append(args: list[Value], call: Call) -> Value:
    first = args[0]
    separator = _separator(args[2]) or first.list_separator() or SPACE
    return extended(first, [args[1]], separator, first.has_brackets())


def _zip(args: list[Value], call: Call) -> Value:
    lists = [value.as_list() for value in args[0].as_list()]
    length = min([len(items) for items in lists]) if lists else 0
    return List([List([items[index] for items in lists], SPACE) for index in range(length)], COMMA)


def _index(args: list[Value], call: Call) -> Value:
    wanted, position = args[1], 0.0
    if isinstance(wanted, String):  # by far the most common search, and one that needs no calls
        text = wanted.text
        for item in args[0].as_list():
            position += 1.0
            if isinstance(item, String) and item.text == text:
                return Number(position, UNITLESS)
        return NULL
    for item in args[0].as_list():
        position += 1.0
        if item.equals(wanted):
            return Number(position, UNITLESS)
    return NULL


def _is_bracketed(args: list[Value], call: Call) -> Value:
    return boolean(args[0].has_brackets())


def _separator_of(args: list[Value], call: Call) -> Value:
    return _SEPARATOR_NAMES[args[0].list_separator()]


def _slash(args: list[Value], call: Call) -> Value:
    items = args[0].as_list()
    if len(items) < 2:
        raise ScriptError("A slash goes between values. Pass two or more, as in list.slash(1, 2).")
    return List(items.copy(), SLASH)


MEMBERS: Final = [
    Builtin("length", "$list", _length),
    Builtin("nth", "$list, $n", _nth),
    Builtin("set-nth", "$list, $n, $value", _set_nth),
    Builtin("join", "$list1, $list2, $separator: auto, $bracketed: auto", _join),
    Builtin("append", "$list, $val, $separator: auto", _append),
    Builtin("zip", "$lists...", _zip),
    Builtin("index", "$list, $value", _index),
    Builtin("is-bracketed", "$list", _is_bracketed),
    Builtin("separator", "$list", _separator_of),
    Builtin("slash", "$elements...", _slash),
]
