"""What LibSass computes differently: `#111 + #222`, `1px == 1` and `calc(1px + 2px)`."""

from __future__ import annotations

import math

from pysass_core.evaluate.nodes.operations import Binary, Equals
from pysass_core.evaluate.nodes.variables import Constant
from pysass_core.evaluate.runtime import Node
from pysass_core.library.builtin import Call
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.source.fixes import TEXT, Fix
from pysass_core.values.color.model import Color, clamp, convert_for_output
from pysass_core.values.color.names import NAME_BY_RGB
from pysass_core.values.color.spaces import HSL, RGB
from pysass_core.values.containers import ArgumentList
from pysass_core.values.number import Number
from pysass_core.values.precision import fuzzy_equals
from pysass_core.values.string import String
from pysass_core.values.style import Style
from pysass_core.values.units import UNITLESS
from pysass_core.values.value import NULL, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.library.builtin import Body


# Colours as LibSass computes and spells them: `mix(red, blue)` is `purple`.


_NAMES: Final = NAME_BY_RGB | {0x00FFFF: "cyan", 0xFF00FF: "magenta"}
# A channel this close below a half is a half that floating point has missed.
_NEAR_HALF: Final = 1e-6
_RGB_CHANNELS: Final = {"red": 0, "green": 1, "blue": 2}


class ComputedColor(Color):
    """A colour that LibSass has computed.

    Prints as a name, six hex digits or `rgba()`, wherever it ends up. Only the text is rounded.

    `hsl` is the colour that it was computed as, if it was: black then still has its hue.
    """

    __slots__ = ("hsl",)

    def __init__(self, color: Color, hsl: Color | None = None) -> None:
        super().__init__(color.space, color.c0, color.c1, color.c2, color.alpha)
        self.hsl = hsl

    def format(self, style: Style, inspecting: bool) -> str:
        rgb = convert_for_output(self, RGB)
        red, green, blue = _byte(rgb.c0), _byte(rgb.c1), _byte(rgb.c2)
        if self.alpha < 1.0:
            alpha = f"{self.alpha:.6g}"
            return "rgba(" + style.comma.join([str(red), str(green), str(blue), alpha]) + ")"
        packed = red << 16 | green << 8 | blue
        text = f"#{packed:06x}"
        name = _NAMES.get(packed, text)
        if not style.compressed:
            return name
        if text[1::2] == text[2::2]:
            text = "#" + text[1::2]
        return name if len(name) <= len(text) else text

    def exact_key(self) -> object:
        hsl = self.hsl
        return (super().exact_key(), None if hsl is None else hsl.exact_key())


def _byte(channel: float) -> int:
    return math.floor(clamp(channel, 255.0) + 0.5 + _NEAR_HALF)


def _known_to_libsass(value: Value) -> Color | None:
    is_known = isinstance(value, Color) and value.space.is_legacy and not value.missing
    return value if is_known and isinstance(value, Color) else None


def _as_hsl(color: Color) -> Color:
    if isinstance(color, ComputedColor) and color.hsl is not None:
        return color.hsl
    return convert_for_output(color, HSL)


def _clamped(hsl: Color) -> Color:
    return Color(HSL, hsl.c0, clamp(hsl.c1, 100.0), clamp(hsl.c2, 100.0), hsl.alpha)


def spelled(body: Body, args: list[Value], call: Call) -> Value:
    """For a function that gives a colour."""
    result = body(args, call)
    color = _known_to_libsass(result)
    if color is None:
        return result
    return ComputedColor(_clamped(color) if color.space is HSL else color)


def in_hsl(body: Body, args: list[Value], call: Call) -> Value:
    """For a function that reads or changes its first argument as HSL."""
    color = _known_to_libsass(args[0])
    if color is None:
        return body(args, call)
    result = body([_as_hsl(color), *args[1:]], call)
    moved = _known_to_libsass(result)
    if moved is None:
        return result
    hsl = _clamped(moved)
    return ComputedColor(convert_for_output(hsl, color.space), hsl)


def edited(body: Body, args: list[Value], call: Call) -> Value:
    """For `adjust`, `scale` and `change`. LibSass had no `$space`, so with one they are Sass's."""
    keywords = args[1].keywords() if isinstance(args[1], ArgumentList) else {}
    if "space" in keywords:
        return body(args, call)
    if "hue" in keywords or "saturation" in keywords or "lightness" in keywords:
        return in_hsl(body, args, call)
    return spelled(body, args, call)


def mixed(body: Body, args: list[Value], call: Call) -> Value:
    """`mix()` alone rounds its channels, which shows in whatever is computed from the result."""
    result = body(args, call)
    if args[3] is not NULL or not isinstance(result, Color):
        return result
    red, green, blue = float(_byte(result.c0)), float(_byte(result.c1)), float(_byte(result.c2))
    return ComputedColor(Color(RGB, red, green, blue, result.alpha))


def unrounded(channel: str, body: Body, args: list[Value], call: Call) -> Value:
    """For `red()`, `green()` and `blue()`."""
    result, color = body(args, call), args[0]
    assert isinstance(result, Number) and isinstance(color, Color)
    return Number(convert_for_output(color, RGB).channel(_RGB_CHANNELS[channel]), result.units)


_CHANNELS: Final = ("red", "green", "blue")


def color_arithmetic(operation: Binary, left: Value, right: Value) -> Value | None:
    """Works on red, green and blue one by one. They are clamped only when they are printed."""
    operator, color = operation.operator, left if isinstance(left, Color) else right
    firsts, seconds = _channels(left), _channels(right)
    if not isinstance(color, Color) or not firsts or not seconds or operator not in "+-*/%":
        return None
    if isinstance(left, Color) and isinstance(right, Color):
        if not fuzzy_equals(left.alpha, right.alpha):
            raise operation.error(f"Colors need the same alpha for {operator} to apply to them.")
    if _stays_text(operation, left, right):
        style = operation.text_style()
        sides = [f"#{{{side.source_text()}}}" for side in (operation.left, operation.right)]
        _deprecate(operation, f'string.unquote("{operator.join(sides)}")')
        return String(left.to_css(style) + operator + right.to_css(style), False)
    if operator in "/%" and 0.0 in seconds:
        raise operation.error("A color cannot be divided by zero.")
    red, green, blue = [_apply(firsts[index], operator, seconds[index]) for index in range(3)]
    if operation.wants("libsass-color-math"):
        _deprecate(operation, _with_functions(operation, left, right))
    return ComputedColor(Color(RGB, red, green, blue, color.alpha))


def _channels(value: Value) -> list[float]:
    if isinstance(value, Color) and value.space.is_legacy:
        rgb = convert_for_output(value, RGB)
        return [rgb.c0, rgb.c1, rgb.c2]
    return [value.value] * 3 if isinstance(value, Number) else []


def _stays_text(operation: Binary, left: Value, right: Value) -> bool:
    """`1 - #111` and `red/blue`."""
    if operation.operator == "/" and isinstance(right, Color):
        return isinstance(operation.left, Constant) and isinstance(operation.right, Constant)
    return operation.operator == "-" and isinstance(left, Number)


def _apply(first: float, operator: str, second: float) -> float:
    if operator == "+":
        return first + second
    if operator == "-":
        return first - second
    if operator == "*":
        return first * second
    return first / second if operator == "/" else first % second


def _with_functions(operation: Binary, left: Value, right: Value) -> str:
    """The same operation in Sass, for operands of these types."""
    operator = operation.operator
    color, other = operation.left, operation.right
    if not isinstance(left, Color):
        color, other, right = other, color, left
    arguments = [color.source_text()]
    for name in _CHANNELS:
        amount = _channel_text(other, right, name)
        if operator in "+-":
            if operator == "-":
                amount = ("-" if amount[0].isdigit() else "-1 * ") + amount
        elif operator == "/":
            amount = f"math.div({_channel_text(color, None, name)}, {amount})"
        else:
            amount = f"{_channel_text(color, None, name)} {operator} {amount}"
        arguments.append(f"${name}: {amount}")
    return f"color.{'adjust' if operator in '+-' else 'change'}({', '.join(arguments)})"


def _channel_text(node: Node, value: Value | None, name: str) -> str:
    """An operand's part in one channel. `value` is None for a colour that is not yet known."""
    text = node.source_text()
    if isinstance(node, Constant):
        return f"{_channels(node.value)[_CHANNELS.index(name)]:.10g}"
    if not isinstance(value, Number):
        return f'color.channel({text}, "{name}", $space: rgb)'
    text = f"({text})" if isinstance(node, Binary) else text
    return text if value.units is UNITLESS else f"math.div({text}, 1{value.units.suffix})"


def _deprecate(operation: Binary, replacement: str) -> None:
    message = f"Sass does no arithmetic with colors. Write {replacement}"
    operation.deprecate("libsass-color-math", message, Fix(TEXT, if_proven=[replacement]))


def equal_but_for_units(left: Value, right: Value) -> bool:
    if not isinstance(left, Number) or not isinstance(right, Number):
        return False
    has_one_unit = (left.units is UNITLESS) != (right.units is UNITLESS)
    return has_one_unit and fuzzy_equals(left.value, right.value)


def warn_of_units(left: Value, right: Value, call: Call) -> None:
    call.deprecate(
        "libsass-value",
        f"In Sass, {left.describe()} does not equal {right.describe()}. "
        "Give both the same unit, or compare them with <= and >=.",
    )


class EqualsWithoutUnits(Equals):
    """A number without units equals the same number with any."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        left = self.left.run(frame)
        right = self.right.run(frame)
        try:
            if left.equals(right):
                return self.if_equal
        except ScriptError as fault:
            raise self.fail(fault)
        if not equal_but_for_units(left, right):
            return self.if_different
        warn_of_units(left, right, self)
        return self.if_equal


class _WrittenNumber(Number):
    """A number that prints as it was written."""

    __slots__ = ("text",)

    def __init__(self, number: Number, text: str) -> None:
        super().__init__(number.value, number.units)
        self.text = text

    def to_css(self, style: Style, quote: bool = True) -> str:
        return self.text

    def exact_key(self) -> object:
        return self


def as_written(calculation: Node) -> Node:
    """A `calc()` of plain numbers prints as written. If it is one number, it computes too."""
    text = " ".join(calculation.source_text().split())
    value: Value = String(text, False)
    try:
        result = calculation.run([])
    except SassError:  # such as `calc(1px+2px)`, which LibSass left for the browser to refuse
        result = value
    if isinstance(result, Number):
        value = _WrittenNumber(result, text)
    return Constant(calculation.unit, calculation.start, calculation.end, value)
