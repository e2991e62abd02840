"""`sass:string`"""

from __future__ import annotations

from pysass_core.library.builtin import Builtin, Call
from pysass_core.source.errors import ScriptError
from pysass_core.values.containers import List, checked_size
from pysass_core.values.number import expect_number, unitless
from pysass_core.values.string import String, expect_string
from pysass_core.values.value import COMMA, NULL, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Sass changes the case of ASCII letters only.
_TO_UPPER: Final = {code: code - 32 for code in range(ord("a"), ord("z") + 1)}
_TO_LOWER: Final = {upper: lower for lower, upper in _TO_UPPER.items()}


def _whole(value: Value, argument: str) -> int:
    number = expect_number(value, argument)
    number.unitless_value(argument)
    return number.to_int(argument)


def _unquote(args: list[Value], call: Call) -> Value:
    string = expect_string(args[0], "string")
    return String(string.text, False) if string.quoted else string


def _quote(args: list[Value], call: Call) -> Value:
    string = expect_string(args[0], "string")
    return string if string.quoted else String(string.text, True)


def _to_upper_case(args: list[Value], call: Call) -> Value:
    string = expect_string(args[0], "string")
    return String(string.text.translate(_TO_UPPER), string.quoted)


def _to_lower_case(args: list[Value], call: Call) -> Value:
    string = expect_string(args[0], "string")
    return String(string.text.translate(_TO_LOWER), string.quoted)


def _length(args: list[Value], call: Call) -> Value:
    return unitless(float(len(expect_string(args[0], "string").text)))


def _insert(args: list[Value], call: Call) -> Value:
    string, insert = expect_string(args[0], "string"), expect_string(args[1], "insert")
    text, index = string.text, _whole(args[2], "index")
    # The insert ends up at the index, so a negative one inserts after the character it names.
    at = max(len(text) + index + 1, 0) if index < 0 else min(max(index - 1, 0), len(text))
    return String(text[:at] + insert.text + text[at:], string.quoted)


def _index(args: list[Value], call: Call) -> Value:
    index = expect_string(args[0], "string").text.find(expect_string(args[1], "substring").text)
    return NULL if index < 0 else unitless(float(index + 1))


def _slice(args: list[Value], call: Call) -> Value:
    string = expect_string(args[0], "string")
    expect_number(args[1], "start-at").unitless_value("start-at")
    last, length = _whole(args[2], "end-at"), len(string.text)
    first = _whole(args[1], "start-at") if last else 0
    start = max(length + first, 0) if first < 0 else min(max(first - 1, 0), length)
    end = max(length + last + 1, 0) if last < 0 else min(last, length)
    return String(string.text[start:end], string.quoted)


def _unique_id(args: list[Value], call: Call) -> Value:
    return String("u" + call.chance().randbytes(6).hex(), False)


def _split(args: list[Value], call: Call) -> Value:
    string, separator = expect_string(args[0], "string"), expect_string(args[1], "separator")
    limit = len(string.text)
    if args[2] is not NULL:
        given = expect_number(args[2], "limit").to_int("limit")
        if given < 1:
            message = f"Allow one split or more, not {given}; or pass null to split everywhere."
            raise ScriptError(message, "limit")
        limit = min(given, limit)
    if separator.text and string.text:
        checked_size(min(string.text.count(separator.text), limit))
        pieces = string.text.split(separator.text, limit)
    else:
        checked_size(len(string.text))
        pieces = list(string.text)
    return List([String(piece, string.quoted) for piece in pieces], COMMA, True)


MEMBERS: Final = [
    Builtin("unquote", "$string", _unquote),
    Builtin("quote", "$string", _quote),
    Builtin("to-upper-case", "$string", _to_upper_case),
    Builtin("to-lower-case", "$string", _to_lower_case),
    Builtin("length", "$string", _length),
    Builtin("insert", "$string, $insert, $index", _insert),
    Builtin("index", "$string, $substring", _index),
    Builtin("slice", "$string, $start-at, $end-at: -1", _slice),
    Builtin("unique-id", "", _unique_id),
    Builtin("split", "$string, $separator, $limit: null", _split),
]
