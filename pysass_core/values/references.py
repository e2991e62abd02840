"""Functions, mixins and modules as values."""

from __future__ import annotations

from pysass_core.values.string import quoted_css
from pysass_core.values.value import Value


class Member:
    """A function or a mixin, whoever defined it."""

    __slots__ = ("name",)

    name: str


class CallableValue(Value):
    """A function or a mixin as a value. `kind` says which."""

    __slots__ = ("kind", "member")

    def __init__(self, kind: str, member: Member) -> None:
        self.kind = kind
        self.member = member

    def type_name(self) -> str:
        return self.kind

    def inspect(self) -> str:
        return f"get-{self.kind}({quoted_css(self.member.name)})"

    def equals(self, other: Value) -> bool:
        return isinstance(other, CallableValue) and self.member is other.member

    def hash_key(self) -> object:
        return self.member

    def exact_key(self) -> object:
        return self.member


class ModuleValue(Value):
    """A loaded module. `namespace` is what `@use` would call it, or "" if it has no such name."""

    __slots__ = ("namespace",)

    namespace: str

    def type_name(self) -> str:
        return "module"

    def inspect(self) -> str:
        return f"get-module({quoted_css(self.namespace) if self.namespace else ''})"
