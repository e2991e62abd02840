"""`sass:map`"""

from __future__ import annotations

from pysass_core.library.builtin import Builtin, Call
from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_VALUE_DEPTH
from pysass_core.values.containers import EMPTY_MAP, List, Map, expect_map, try_map
from pysass_core.values.growth import updated, without
from pysass_core.values.value import COMMA, FALSE, NULL, TRUE, Value, boolean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


def _with_entry(map: Map, key: Value, value: Value) -> Map:
    return updated(map, {key.hash_key(): (key, value)})


def _merged(first: Map, second: Map) -> Map:
    return updated(first, second.entries()) if first.entries() else second


def _maps_along(map: Map, keys: list[Value]) -> list[Map]:
    """The map and those that the keys lead to, with an empty one wherever there is none."""
    if len(keys) > MAX_VALUE_DEPTH:
        raise ScriptError(f"A path of keys may have at most {MAX_VALUE_DEPTH:,} steps.")
    maps = [map]
    for key in keys:
        maps.append(try_map(maps[-1].get(key)) or EMPTY_MAP)
    return maps


def _replace_at(maps: list[Map], keys: list[Value], value: Value) -> Value:
    for index in range(len(keys) - 1, -1, -1):
        value = _with_entry(maps[index], keys[index], value)
    return value


def _find_nested(args: list[Value]) -> Value | None:
    value: Value = expect_map(args[0], "map")
    for key in [args[1]] + args[2].as_list():
        entry = value.entries().get(key.hash_key()) if isinstance(value, Map) else None
        if entry is None:
            return None
        value = entry[1]
    return value


def _get(args: list[Value], call: Call) -> Value:
    return expect_map(args[0], "map").get(args[1])


def _get_nested(args: list[Value], call: Call) -> Value:
    value = _find_nested(args)
    return NULL if value is None else value


def _has_key(args: list[Value], call: Call) -> Value:
    return TRUE if args[1].hash_key() in expect_map(args[0], "map").entries() else FALSE


def _has_nested_key(args: list[Value], call: Call) -> Value:
    return boolean(_find_nested(args) is not None)


def _set(args: list[Value], call: Call) -> Value:
    return _with_entry(expect_map(args[0], "map"), args[1], args[2])


def _set_nested(args: list[Value], call: Call) -> Value:
    map, rest = expect_map(args[0], "map"), args[1].as_list()
    if len(rest) < 2:
        raise ScriptError("A key and a value must follow the map.")
    return _replace_at(_maps_along(map, rest[:-2]), rest[:-1], rest[-1])


def _merge(args: list[Value], call: Call) -> Value:
    return _merged(expect_map(args[0], "map1"), expect_map(args[1], "map2"))


def _merge_nested(args: list[Value], call: Call) -> Value:
    map, rest = expect_map(args[0], "map1"), args[1].as_list()
    if len(rest) < 2:
        raise ScriptError("A second map, or keys and then a map, must follow the first.")
    maps = _maps_along(map, rest[:-1])
    return _replace_at(maps, rest[:-1], _merged(maps[-1], expect_map(rest[-1], "map2")))


def _deep_merged(first: Map, second: Map, depth: int) -> Map:
    if not first.entries() or not second.entries():
        return first if first.entries() else second
    if depth == 2:  # deeper than the maps that frameworks merge in loops
        second.weigh(0)
    entries = first.entries().copy()
    for hashed, entry in second.entries().items():
        old = entries.get(hashed)
        if old is None:
            entries[hashed] = entry
            continue
        ours, theirs = try_map(old[1]), try_map(entry[1])
        if ours is None or theirs is None:
            entries[hashed] = (old[0], entry[1])
        elif theirs.entries():
            entries[hashed] = (old[0], _deep_merged(ours, theirs, depth + 1))
    return Map(entries)


def _deep_merge(args: list[Value], call: Call) -> Value:
    return _deep_merged(expect_map(args[0], "map1"), expect_map(args[1], "map2"), 0)


def _remove_nothing(args: list[Value], call: Call) -> Value:
    return expect_map(args[0], "map")


def _remove(args: list[Value], call: Call) -> Value:
    return without(expect_map(args[0], "map"), [args[1]] + args[2].as_list())


def _deep_remove(args: list[Value], call: Call) -> Value:
    map, keys = expect_map(args[0], "map"), [args[1]] + args[2].as_list()
    path = keys[:-1]
    maps = _maps_along(map, path)
    if keys[-1].hash_key() in maps[-1].entries():
        return _replace_at(maps, path, without(maps[-1], keys[-1:]))
    # Dart Sass sets the last key of the path to null if only that one is missing.
    if path and all(try_map(maps[i].get(key)) is not None for i, key in enumerate(path[:-1])):
        return _replace_at(maps, path, maps[-2].get(path[-1]))
    return map


def _keys(args: list[Value], call: Call) -> Value:
    return List([entry[0] for entry in expect_map(args[0], "map").entries().values()], COMMA)


def _values(args: list[Value], call: Call) -> Value:
    return List([entry[1] for entry in expect_map(args[0], "map").entries().values()], COMMA)


_PATH: Final = "$map, $key, $keys..."

MEMBERS: Final = [
    Builtin("get", "$map, $key", _get, Builtin("get", _PATH, _get_nested)),
    Builtin("set", "$map, $key, $value", _set, Builtin("set", "$map, $args...", _set_nested)),
    Builtin("merge", "$map1, $map2", _merge, Builtin("merge", "$map1, $args...", _merge_nested)),
    Builtin("remove", "$map", _remove_nothing, Builtin("remove", _PATH, _remove)),
    Builtin("keys", "$map", _keys),
    Builtin("values", "$map", _values),
    Builtin("has-key", "$map, $key", _has_key, Builtin("has-key", _PATH, _has_nested_key)),
    Builtin("deep-merge", "$map1, $map2", _deep_merge),
    Builtin("deep-remove", _PATH, _deep_remove),
]
