"""The members of `sass:meta` that look at values.

Those that look at the running stylesheet are in `evaluate/reflection.py`.
"""

from __future__ import annotations

from pysass_core.library.builtin import Builtin, Call
from pysass_core.source.fixes import CALL, Fix
from pysass_core.values.calculation import Calculation, Operation
from pysass_core.values.containers import ArgumentList, List, map_of
from pysass_core.values.string import String, expect_string
from pysass_core.values.value import COMMA, Value, boolean, is_truthy, wrong_type

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_FEATURES: Final = (
    "global-variable-shadowing",
    "extend-selector-pseudoclass",
    "units-level-3",
    "at-error",
    "custom-property",
)
FEATURE_ADVICE: Final = "Every feature that it knows is supported: drop the check."


def _feature_exists(args: list[Value], call: Call) -> Value:
    feature = args[0]
    fix = feature_fix(feature.text) if isinstance(feature, String) else None
    call.deprecate("feature-exists", f"feature-exists() is deprecated. {FEATURE_ADVICE}", fix)
    return boolean(expect_string(feature, "feature").text in _FEATURES)


def feature_fix(feature: str) -> Fix:
    answer = "true" if feature in _FEATURES else "false"
    return Fix(CALL, "feature-exists", always=[answer], parameters=["feature"])


def _inspect(args: list[Value], call: Call) -> Value:
    return String(args[0].inspect(), False)


def _type_of(args: list[Value], call: Call) -> Value:
    return String(args[0].type_name(), False)


def _keywords(args: list[Value], call: Call) -> Value:
    arguments = args[0]
    if not isinstance(arguments, ArgumentList):
        raise wrong_type(arguments, "an argument list", "args")
    return map_of([(String(name, False), value) for name, value in arguments.keywords().items()])


def _calculation(value: Value) -> Calculation:
    if isinstance(value, Calculation):
        return value
    raise wrong_type(value, "a calculation", "calc")


def _calc_name(args: list[Value], call: Call) -> Value:
    return String(_calculation(args[0]).name, True)


def _calc_args(args: list[Value], call: Call) -> Value:
    terms = _calculation(args[0]).arguments
    return List(
        [String(t.inspect(), False) if isinstance(t, Operation) else t for t in terms], COMMA
    )


def _if(args: list[Value], call: Call) -> Value:
    return args[1] if is_truthy(args[0]) else args[2]


# A call of `if()` is syntax; this is what `meta.get-function("if")` finds.
GLOBAL_IF: Final = Builtin("if", "$condition, $if-true, $if-false", _if)

MEMBERS: Final = [
    Builtin("feature-exists", "$feature", _feature_exists),
    Builtin("inspect", "$value", _inspect),
    Builtin("type-of", "$value", _type_of),
    Builtin("keywords", "$args", _keywords),
    Builtin("calc-name", "$calc", _calc_name),
    Builtin("calc-args", "$calc", _calc_args),
]
