"""Custom functions, in the three forms that `compile()` takes them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class SassFunction:
    """Any callable as a Sass function. An argument is as in `@function`, with or without `$`."""

    __slots__ = ("name", "arguments", "callable_")

    def __init__(self, name: str, arguments: Sequence[str], callable_: Callable[..., Any]) -> None:
        if not isinstance(name, str):
            raise TypeError(f"A SassFunction is named by a str. Its name is {name!r}.")
        if not isinstance(arguments, Sequence):
            raise TypeError(f"List the parameters of {name}(), as in ['$a']. Got {arguments!r}.")
        if not callable(callable_):
            raise TypeError(f"{name}() needs a Python function to run. Got {callable_!r}.")
        self.name = name
        self.arguments = tuple("$" + argument.removeprefix("$") for argument in arguments)
        self.callable_ = callable_

    @classmethod
    def from_lambda(cls, name: str, lambda_: Callable[..., Any]) -> SassFunction:
        """Takes the names of the arguments from the function, which has only plain ones."""
        import inspect

        parameters = inspect.signature(lambda_).parameters
        for each in parameters.values():
            is_plain = each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)
            if not is_plain or each.default is not each.empty:
                raise TypeError(
                    f"{name}() cannot have *args, **kwargs or defaults, and has {each}. "
                    "For defaults, make a SassFunction with arguments such as '$size: 1px'."
                )
        return cls(name, list(parameters), lambda_)

    @classmethod
    def from_named_function(cls, function: Callable[..., Any]) -> SassFunction:
        name = getattr(function, "__name__", "")
        if not name:
            raise TypeError(f"{function!r} has no name. Make a SassFunction of it.")
        return cls.from_lambda(name, function)

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(self.arguments)})"

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.callable_(*args, **kwargs)

    def __str__(self) -> str:
        return self.signature


def collect_functions(given: object) -> list[SassFunction]:
    if isinstance(given, Mapping):
        return [SassFunction.from_lambda(name, function) for name, function in given.items()]
    if not isinstance(given, Set | Sequence):
        raise TypeError(
            "Give custom_functions as {name: function}, or as a list or set of functions and "
            f"SassFunction objects. Got {given!r}."
        )
    return [
        each if isinstance(each, SassFunction) else SassFunction.from_named_function(each)
        for each in given
    ]
