"""Reads the arguments that many colour functions share: channels, weights and spaces."""

from __future__ import annotations

from pysass_core.library.builtin import Call
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import ARGUMENT, Fix
from pysass_core.values.color.model import Color, expect_color
from pysass_core.values.color.spaces import HSL, HWB, SPACES, Channel, Space, space_named
from pysass_core.values.number import Number
from pysass_core.values.precision import format_float, fuzzy_equals
from pysass_core.values.string import String, expect_string
from pysass_core.values.style import EXPANDED
from pysass_core.values.units import DEGREES, PERCENT, UNITLESS
from pysass_core.values.value import Value


def css_function(name: str, arguments: list[Value]) -> Value:
    """A call that is left for the browser to evaluate."""
    texts = [argument.to_css(EXPANDED) for argument in arguments]
    return String(name + "(" + ", ".join(texts) + ")", False)


def is_keyword(value: Value, keyword: str) -> bool:
    return isinstance(value, String) and not value.quoted and value.text.lower() == keyword


def unquoted_text(value: Value, argument: str) -> str:
    string = expect_string(value, argument)
    if string.quoted:
        raise ScriptError(f"Write {value.describe()} without quotes.", argument)
    return string.text


def read_space(value: Value, argument: str = "space") -> Space:
    if isinstance(value, String) and not value.quoted and value.text in SPACES:
        return SPACES[value.text]
    return space_named(unquoted_text(value, argument), argument)


def legacy_color(value: Value, function: str, instead: str) -> Color:
    """The `$color` of a function that is older than the colour spaces."""
    color = expect_color(value, "color")
    if not color.space.is_legacy:
        raise ScriptError(
            f"{function}() works only on rgb, hsl and hwb colors, and {color.describe()} is in "
            f"{color.space.name}. Use {instead} instead.",
            "color",
        )
    return color


def in_range(number: Number, low: float, high: float, argument: str) -> float:
    """The value of a number, whatever its units, if it is from `low` to `high`."""
    value = number.value
    if low + 1e-10 < value < high - 1e-10:
        return value
    if fuzzy_equals(value, low):
        return low
    if fuzzy_equals(value, high):
        return high
    if low < value < high:
        return value
    suffix = "%" if number.units is PERCENT and high == 100.0 else ""
    limits = f"{format_float(low, EXPANDED)}{suffix} to {format_float(high, EXPANDED)}{suffix}"
    raise ScriptError(f"{number.describe()} is outside the range {limits}.", argument)


def require_percent(number: Number, argument: str) -> None:
    if number.units is not PERCENT:
        raise ScriptError(f"Write a percentage, such as 50%, not {number.describe()}.", argument)


def prefer_percent(number: Number, argument: str, call: Call) -> None:
    """For an argument whose units are ignored today, and will have to be `%`."""
    if number.units is not PERCENT and call.wants("function-units"):
        same = Number(number.value, PERCENT)
        deprecate_units(number, argument, "a percentage", same, call)


def deprecate_units(number: Number, argument: str, wanted: str, same: Number, call: Call) -> None:
    code = "$value" if number.units is UNITLESS else f"math.div($value, 1{number.units.text})"
    if same.units is not UNITLESS:  # a sum also suits the calls that pass the right unit
        code = f"0{same.units.text} + {code}"
    call.deprecate(
        "function-units",
        f"${argument} should be {wanted}, and {number.describe()} is not. "
        f"For the same result, pass {same.describe()}.",
        Fix(ARGUMENT, argument, if_proven=[code]),
    )


def lenient_degrees(number: Number, argument: str, call: Call) -> float:
    """The hue of a legacy colour, where a unit that is not an angle is still ignored."""
    if number.units is DEGREES or number.units is UNITLESS:
        return number.value
    if number.converts_to(DEGREES):
        return number.value_in(DEGREES)
    deprecate_units(number, argument, "an angle", Number(number.value, DEGREES), call)
    return number.value


def scaled_value(number: Number, high: float, argument: str) -> float:
    """A plain number, or a percentage of `high`."""
    if number.units is UNITLESS:
        return number.value
    if number.units is PERCENT:
        return high * number.value / 100.0
    raise ScriptError(f"Write a percentage or a plain number, not {number.describe()}.", argument)


def channel_value(space: Space, channel: Channel, number: Number, call: Call) -> float:
    """What a number means for a channel, not yet clamped."""
    name = channel.name
    if channel.is_hue:
        if space.is_legacy:
            return lenient_degrees(number, name, call) % 360.0
        return number.value_in(DEGREES, name) % 360.0
    if space is not HSL and space is not HWB:
        return scaled_value(number, channel.high, name)
    check_percent_channel(space, number, name, call)
    return 100.0 * number.value / 100.0


def check_percent_channel(space: Space, number: Number, name: str, call: Call) -> None:
    """For the channels of HSL and HWB after the hue. Sass 2, like CSS, needs no `%` there."""
    if number.units is UNITLESS and call.has_ended("function-units"):
        return
    if space is HSL:
        prefer_percent(number, name, call)
    else:
        require_percent(number, name)


def missing_channel_error(color: Color, channel: Channel) -> ScriptError:
    return ScriptError(
        f"The {channel.name} of {color.describe()} is missing, so there is nothing to compute "
        "from. Give it a value with color.change() first.",
        channel.name,
    )


def unknown_channel_error(space: Space, name: str, argument: str) -> ScriptError:
    known = ", ".join([channel.name for channel in space.channels])
    return ScriptError(
        f'The {space.name} space has no channel "{name[:200]}": it has {known} and alpha.', argument
    )


def deprecate_global(name: str, replacement: str, call: Call, fix: Fix | None) -> None:
    """For a global function that is deprecated only when it is not being used as plain CSS."""
    if call.wants("global-builtin"):
        call.deprecate(
            "global-builtin",
            f'The global {name}() is deprecated for colors. Add @use "sass:color" and call '
            f"{replacement}() instead.",
            fix,
        )
