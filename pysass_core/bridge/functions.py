"""Makes a Python callable into a function that stylesheets can call."""

from __future__ import annotations

from collections.abc import Callable

from pysass_core.bridge.convert import to_python, to_sass
from pysass_core.library.builtin import Builtin, Call
from pysass_core.process.stack import call_host_once
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.source.file import SourceFile
from pysass_core.syntax.parse import parse_stylesheet
from pysass_core.syntax.tree.statements import CallableRule
from pysass_core.values.containers import ArgumentList
from pysass_core.values.value import Value


def wrap_function(signature: str, function: Callable[..., object]) -> Builtin:
    """`signature` is as after `@function`. A rest parameter becomes `*args` and `**kwargs`."""
    rule = _parse_signature(signature)
    name, has_rest = rule.name, bool(rule.parameters.rest)
    if not callable(function):
        raise TypeError(f"functions: {name}() must be a callable, not {repr(function)[:80]}.")

    def body(arguments: list[Value], call: Call) -> Value:
        call.has_effect()
        named: dict[str, Value] = {}
        rest = arguments[-1] if has_rest else None
        if isinstance(rest, ArgumentList):
            arguments, named = arguments[:-1] + rest.as_list(), rest.keywords()
        for value in (*arguments, *named.values()):
            value.weigh(0)
        positional = [to_python(value) for value in arguments]
        keywords = {key.replace("-", "_"): to_python(value) for key, value in named.items()}
        try:
            result = call_host_once(function, *positional, **keywords)
        except Exception as error:
            raise ScriptError(f"{name}() raised {type(error).__name__}: {error}") from error
        try:
            return to_sass(result)
        except ScriptError as error:
            reason = error.message.removesuffix(".")
            raise ScriptError(f"The result of {name}() cannot be used: {reason}.") from None

    return Builtin(name, signature.partition("(")[2].rstrip().removesuffix(")"), body)


def _parse_signature(signature: str) -> CallableRule:
    if not isinstance(signature, str):
        raise TypeError(f"functions: a signature must be a string, not {signature!r}.")
    reason = ""
    try:
        rules = parse_stylesheet(SourceFile(f"@function {signature} {{}}")).children
        if len(rules) == 1 and isinstance(rules[0], CallableRule) and signature.rstrip()[-1] == ")":
            return rules[0]
    except SassError as error:
        reason = " " + error.message
    raise ValueError(
        f'functions: "{signature}" is not a signature such as "name($first, $second: 1)".{reason}'
    )
