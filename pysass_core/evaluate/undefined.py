"""The errors for names that mean nothing, with a guess at what was meant."""

from __future__ import annotations

from pysass_core.library.sass2 import replacement_of
from pysass_core.source.errors import ScriptError
from pysass_core.source.levels import FIX_HINT, SASS_1, Level, dependency_hint
from pysass_core.source.messages import did_you_mean

_BUILT_IN_MODULES = ("color", "list", "map", "math", "meta", "selector", "string")


def no_such_namespace(name: str, known: list[str]) -> ScriptError:
    hint = did_you_mean(name, known)
    if name in _BUILT_IN_MODULES:
        hint = f' Add @use "sass:{name}" at the top of the file.'
    return ScriptError(f'No module is used under the namespace "{name}".{hint}')


def no_such_module(url: str) -> ScriptError:
    hint = did_you_mean(url, ["sass:" + name for name in _BUILT_IN_MODULES])
    return ScriptError(f"There is no built-in module {url}.{hint}")


def removed_function(name: str, level: Level) -> ScriptError:
    return ScriptError(f"Sass {level.name} has no {name}(). {replacement_of(name)}\n\n{FIX_HINT}")


def left_in_css(name: str, level: Level, is_own: bool) -> str:
    hint = FIX_HINT if is_own else dependency_hint(SASS_1)
    return (
        f"Sass {level.name} has no {name}(), so this call goes into the CSS, where no browser "
        f"knows it. {replacement_of(name)}\n\n{hint}"
    )


def no_such_member(description: str, key: str, namespace: str, known: list[str]) -> ScriptError:
    """`key` and `known` are the keys of `scope.py`: a mark for the kind, and a name."""
    template = (namespace + "." if namespace else "") + ("${}" if key[0] == "$" else "{}")
    hint = did_you_mean(key[1:], [other[1:] for other in known if other[0] == key[0]], template)
    if not namespace:
        return ScriptError(f"Undefined {description}.{hint}")
    return ScriptError(f"Undefined {description} in the module {namespace}.{hint}")
