"""Warns when a list that the old rules of interpolation made a string reaches a built-in that
treats the two differently. Nothing here is imported unless that deprecation is on."""

from __future__ import annotations

from pysass_core.evaluate.runtime import Node
from pysass_core.library.builtin import Builtin, Call
from pysass_core.source.fixes import TEXT, Fix
from pysass_core.syntax.tree.expressions import OldInterpolatedList
from pysass_core.values.containers import ArgumentList, List
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# function -> the positions of the parameters that can tell
_SENSITIVE: Final = {
    "list.append": [0, 2],
    "list.index": [0],
    "list.join": [0, 1, 2],
    "list.length": [0],
    "list.nth": [0],
    "list.separator": [0],
    "list.set-nth": [0],
    "list.zip": [0],
    "meta.call": [0],
    "meta.feature-exists": [0],
    "meta.function-exists": [0],
    "meta.global-variable-exists": [0],
    "meta.inspect": [0],
    "meta.mixin-exists": [0],
    "meta.type-of": [0],
    "meta.variable-exists": [0],
    "string.index": [0, 1],
    "string.insert": [0, 1],
    "string.length": [0],
    "string.quote": [0],
    "string.slice": [0],
    "string.to-lower-case": [0],
    "string.to-upper-case": [0],
    "string.unquote": [0],
}


class OldList(List):
    """A list that the old rules of interpolation made a string."""

    __slots__ = ("origin",)

    origin: MarkOldList

    def exact_key(self) -> object:
        return self


class MarkOldList(Node):
    """A node that turns the list of its `inner` node into an `OldList`."""

    __slots__ = ("inner", "replacement", "fix")

    def __init__(self, inner: Node, source: OldInterpolatedList) -> None:
        super().__init__(inner.unit, inner.start, inner.end)
        self.inner = inner
        self.replacement = source.replacement
        self.fix = Fix(TEXT, if_proven=[source.replacement], always=[source.explicit])

    def run(self, frame: list[Value]) -> Value:
        value = self.inner.run(frame)
        if not isinstance(value, List):
            return value
        marked = OldList(value.as_list().copy(), value.separator, value.bracketed)
        marked.origin = self
        return marked


def with_check(module: str, function: Builtin) -> Builtin:
    name = module + "." + function.name
    if name not in _SENSITIVE:
        return function

    def checked(args: list[Value], call: Call) -> Value:
        for position in _SENSITIVE[name]:
            argument = args[position]
            is_rest = name == "list.zip" and isinstance(argument, ArgumentList)
            for value in argument.as_list() if is_rest else [argument]:
                if isinstance(value, OldList):
                    value.origin.deprecate(
                        "free-interpolation",
                        f"This is a list, but was one string under the old rules of "
                        f"interpolation, and {name}() can tell them apart. "
                        f"To keep the string, write {value.origin.replacement}",
                        value.origin.fix,
                    )
        return function.body(args, call)

    return Builtin(function.name, function.signature, checked)
