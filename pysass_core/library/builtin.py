"""What a built-in function is, and what it may ask of the call that runs it."""

from __future__ import annotations

from pysass_core.source.fixes import NAME, Fix
from pysass_core.source.levels import Level
from pysass_core.values.references import Member
from pysass_core.values.style import Style
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from random import Random

    Body = Callable[[list[Value], "Call"], Value]


class Call:
    """The place in a stylesheet that is calling a built-in."""

    __slots__ = ()

    def wants(self, deprecation: str) -> bool:
        """Whether anyone would see this deprecation, and so whether to compose its message."""
        raise NotImplementedError

    def deprecate(self, deprecation: str, message: str, fix: Fix | None = None) -> None:
        raise NotImplementedError

    def level(self) -> Level:
        """That of the file that makes the call."""
        raise NotImplementedError

    def text_style(self) -> Style:
        """How to print a value that becomes part of a string."""
        raise NotImplementedError

    def has_ended(self, deprecation: str) -> bool:
        """Whether the caller's level has made the change that this deprecation announces."""
        return self.level().has_ended(deprecation)

    def deprecate_global(self, name: str, replacement: str) -> None:
        self.deprecate(
            "global-builtin",
            f"The global function {name}() is deprecated. Write {replacement}() instead, "
            f'with @use "sass:{replacement.partition(".")[0]}".',
            renaming(name, replacement),
        )

    def warn(self, message: str) -> None:
        raise NotImplementedError

    def has_effect(self) -> None:
        """Says that the same arguments may give another result, so no caller's result is cached."""
        raise NotImplementedError

    def chance(self) -> Random:
        """The source of random numbers. Asking for it is an effect."""
        raise NotImplementedError


def renaming(name: str, replacement: str) -> Fix:
    """The fix for a function that is another under a different name."""
    return Fix(NAME, name, always=[replacement])


class Builtin(Member):
    """A function or mixin written in Python.

    `signature` is a Sass parameter list without its parentheses. `body` gets one value for each
    parameter, with defaults filled in and an `ArgumentList` for a rest parameter, and raises
    `ScriptError`. If the arguments do not fit the signature, `overload` is tried next.
    `replacement` names the module member that supersedes a deprecated global function.
    """

    __slots__ = ("signature", "body", "overload", "replacement")

    def __init__(
        self,
        name: str,
        signature: str,
        body: Body,
        overload: Builtin | None = None,
        replacement: str = "",
    ) -> None:
        self.name = name
        self.signature = signature
        self.body = body
        self.overload = overload
        self.replacement = replacement

    def as_global(self, name: str, replacement: str) -> Builtin:
        return Builtin(name, self.signature, self.body, self.overload, replacement)

    def wrapped(self, wrapper: Callable[[Body, list[Value], Call], Value]) -> Builtin:
        """This function, with `wrapper` run in place of each overload's body and given it."""
        from functools import partial

        overload = None if self.overload is None else self.overload.wrapped(wrapper)
        body = partial(wrapper, self.body)
        return Builtin(self.name, self.signature, body, overload, self.replacement)
