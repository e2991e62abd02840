"""The CSS functions that make a colour: `rgb()`, `hsl()`, `hwb()`, `lab()`, `color()`, ...

A call whose arguments only a browser can work out, such as `var()`, is left as CSS.
"""

from __future__ import annotations

import math

from pysass_core.library.builtin import Builtin, Call
from pysass_core.library.color.arguments import (
    channel_value,
    check_percent_channel,
    css_function,
    is_keyword,
    legacy_color,
    lenient_degrees,
    prefer_percent,
    read_space,
    scaled_value,
)
from pysass_core.source.errors import ScriptError
from pysass_core.source.patterns import regex
from pysass_core.values.color.model import (
    RGB_FUNCTION,
    Color,
    clamp,
    color_in,
    convert,
    normal_alpha,
)
from pysass_core.values.color.spaces import CLAMPED, HSL, HWB, MISSING_ALPHA, RGB, UNCLAMPED, Space
from pysass_core.values.containers import List
from pysass_core.values.number import Number, SlashNumber, expect_number, unitless
from pysass_core.values.string import String
from pysass_core.values.units import PERCENT, unit
from pysass_core.values.value import COMMA, NULL, SLASH, SPACE, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_NUMBER_TEXT: Final = r"([+-]?(?:[0-9]*\.)?[0-9]+(?:[eE][+-]?[0-9]+)?)(%|-?[^\W\d][\w-]*)?"


class ColorFunction:
    """The bodies of one such function. `space` is None for `color()`, which is told it."""

    __slots__ = ("name", "space", "argument")

    def __init__(self, name: str, space: Space | None) -> None:
        self.name = name
        self.space = space
        self.argument = "description" if space is None else "channels"

    def builtin(self) -> Builtin:
        name = self.name
        last = Builtin(name, "$" + self.argument, self.from_list)
        if self.space is RGB:
            channels = "$red, $green, $blue"
            two = Builtin(name, "$color, $alpha", self.from_color, last)
        elif self.space is HSL:
            channels = "$hue, $saturation, $lightness"
            two = Builtin(name, "$hue, $saturation", self.from_two, last)
        else:
            return last
        three = Builtin(name, channels, self.from_commas, two)
        return Builtin(name, channels + ", $alpha", self.from_commas, three)

    def from_commas(self, args: list[Value], call: Call) -> Value:
        for value in args:
            if not isinstance(value, Number) and value.is_special_number():
                return css_function(self.name, args)
        alpha = _alpha(args[3], "alpha") if len(args) == 4 else 1.0
        if self.space is RGB:
            red, green = _byte(args[0], "red"), _byte(args[1], "green")
            return Color(RGB, red, green, _byte(args[2], "blue"), alpha, 0, RGB_FUNCTION)
        hue, saturation = expect_number(args[0], "hue"), expect_number(args[1], "saturation")
        lightness = expect_number(args[2], "lightness")
        if saturation.units is not PERCENT or lightness.units is not PERCENT:
            if call.has_ended("function-units"):  # with commas, CSS needs the `%` too
                prefer_percent(saturation, "saturation", call)
                prefer_percent(lightness, "lightness", call)
            return color_from_values(HSL, args, alpha, 0, clamped=True, call=call)
        # The usual form, which palettes call by the thousand, skips the table of channels.
        c0 = lenient_degrees(hue, "hue", call)
        c1, c2 = 100.0 * saturation.value / 100.0, 100.0 * lightness.value / 100.0
        return color_in(HSL, c0, c1 if c1 > 0.0 else 0.0, c2, alpha, 0)

    def from_color(self, args: list[Value], call: Call) -> Value:
        """`rgba($color, $alpha)`."""
        first, alpha = args[0], args[1]
        if not isinstance(first, Color):
            if first.is_special_variable() or alpha.is_special_variable():
                return css_function(self.name, args)
        rgb = convert(legacy_color(first, self.name, "color.change($color, $alpha: ...)"), RGB)
        if alpha.is_special_number():
            channels: list[Value] = [unitless(rgb.c0), unitless(rgb.c1), unitless(rgb.c2)]
            return css_function(self.name, channels + [alpha])
        return color_in(RGB, rgb.c0, rgb.c1, rgb.c2, _alpha(alpha, "alpha"), 0)

    def from_two(self, args: list[Value], call: Call) -> Value:
        """`hsl(var(--hue-and-saturation), 50%)`."""
        if args[0].is_special_variable() or args[1].is_special_variable():
            return css_function(self.name, args)
        raise ScriptError(f"{self.name}() also needs the argument $lightness.")

    def from_list(self, args: list[Value], call: Call) -> Value:
        """The space-separated syntax, with an alpha after a slash."""
        argument, space = self.argument, self.space
        parts = _split_alpha(args[0], argument, call)
        if parts is None:
            return css_function(self.name, args)
        channels, alpha = parts
        if not channels:
            raise ScriptError(f"{self.name}() needs three channels, and got none.", argument)
        if is_keyword(channels[0], "from"):
            return css_function(self.name, args)
        if space is None:
            space, channels = _predefined_space(channels[0]), channels[1:]
        is_css = self._check_channels(channels)
        opacity, missing = 1.0, 0
        if alpha is None:
            pass
        elif alpha.is_special_number():
            is_css = True
        elif isinstance(alpha, String) and not alpha.quoted and alpha.text == "none":
            opacity, missing = 0.0, MISSING_ALPHA
        else:
            opacity = _alpha(alpha, argument)
        if is_css and len(channels) == 3 and (space is RGB or space is HSL):
            return css_function(self.name, channels if alpha is None else channels + [alpha])
        if is_css or space is None:
            return css_function(self.name, args)
        if len(channels) != 3:
            raise ScriptError(
                f"Give three channels for {space.name}, and any alpha after a slash: "
                f"{args[0].describe()} has {len(channels)}.",
                argument,
            )
        color = color_from_values(space, channels, opacity, missing, clamped=True, call=call)
        if space is RGB:
            color.spelling = RGB_FUNCTION
        return color

    def _check_channels(self, channels: list[Value]) -> bool:
        """Refuses what cannot be a channel, and says whether any is left to the browser."""
        is_css = False
        for channel in channels:
            if channel.is_special_number():
                is_css = True
            elif not isinstance(channel, Number) and not is_keyword(channel, "none"):
                raise ScriptError(
                    f"A channel must be a number or none, and {channel.describe()} is neither.",
                    self.argument,
                )
        return is_css


def hwb_from_commas(args: list[Value], call: Call) -> Value:
    """`color.hwb($hue, $whiteness, $blackness, $alpha)`, a form that CSS does not have."""
    channels = List([List(args[:3], SPACE), args[3]], SLASH)
    return ColorFunction("hwb", HWB).from_list([channels], call)


def color_from_values(
    space: Space, values: list[Value], alpha: float, missing: int, clamped: bool, call: Call
) -> Color:
    """A colour from three values. One that is not a number is a missing channel."""
    if space is HWB:
        values = _fit_hwb(values[0], values[1], values[2], call)
    numbers = [0.0, 0.0, 0.0]
    for index, channel in enumerate(space.channels):
        value = values[index]
        if not isinstance(value, Number):
            missing |= 1 << index
            continue
        if space is HWB and not channel.is_hue:
            check_percent_channel(HWB, value, channel.name, call)
            number = value.value
        else:
            number = channel_value(space, channel, value, call)
        if clamped and channel.clamping != UNCLAMPED:
            number = clamp(number, channel.high if channel.clamping == CLAMPED else math.inf)
        numbers[index] = number
    if space is RGB:
        return Color(RGB, numbers[0], numbers[1], numbers[2], alpha, missing)
    return color_in(space, numbers[0], numbers[1], numbers[2], alpha, missing)


def _fit_hwb(hue: Value, white: Value, black: Value, call: Call) -> list[Value]:
    """Scales down a whiteness and a blackness that add up to more than 100%."""
    if isinstance(white, Number) and isinstance(black, Number):
        check_percent_channel(HWB, white, "whiteness", call)
        check_percent_channel(HWB, black, "blackness", call)
        total = white.value + black.value
        if total > 100.0:
            white = Number(white.value / total * 100.0, PERCENT)
            black = Number(black.value / total * 100.0, PERCENT)
    return [hue, white, black]


def _byte(value: Value, argument: str) -> float:
    return clamp(scaled_value(expect_number(value, argument), 255.0, argument), 255.0)


def _alpha(value: Value, argument: str) -> float:
    return normal_alpha(scaled_value(expect_number(value, argument), 1.0, "alpha"))


def _predefined_space(name: Value) -> Space | None:
    """The first word in `color()`; None if it is a variable."""
    if name.is_special_variable():
        return None
    space = read_space(name, "description")
    if not space.is_predefined:
        raise ScriptError(
            f"color() does not take the {space.name} space. Use {space.name}() instead.",
            "description",
        )
    return space


def plain_list(value: Value, argument: str, allow_slash: bool = False) -> list[Value]:
    """The elements of a list that CSS would read as words in a row."""
    separator = value.list_separator()
    if value.has_brackets():
        raise ScriptError(f"Write {value.describe()} without brackets.", argument)
    if separator == COMMA or (separator == SLASH and not allow_slash):
        raise ScriptError(f"The parts of {value.describe()} must be separated by spaces.", argument)
    return value.as_list()


def _split_alpha(
    value: Value, argument: str, call: Call
) -> tuple[list[Value], Value | None] | None:
    """What comes before the slash, and what after. None if there is no telling."""
    if value.is_special_variable():
        return None
    items = plain_list(value, argument, allow_slash=True)
    if value.list_separator() == SLASH:
        if len(items) != 2:
            raise ScriptError(
                f"{value.describe()} must have one slash, between the channels and the alpha.",
                argument,
            )
        return plain_list(items[0], argument), items[1]
    last = items[-1] if items else NULL
    if isinstance(last, SlashNumber):
        return items[:-1] + [last.numerator], last.denominator
    # In Sass 1, a slash beside anything but two numbers has joined its operands into a string.
    if isinstance(last, String) and not last.quoted and "/" in last.text:
        if call.has_ended("slash-div"):
            return items, None
        texts = last.text.split("/")
        if len(texts) != 2:
            return None
        return items[:-1] + [_number_or_string(texts[0])], _number_or_string(texts[1])
    return items, None


def _number_or_string(text: str) -> Value:
    match = regex(_NUMBER_TEXT).fullmatch(text)
    if match is None:
        return String(text, False)
    return Number(float(match.group(1)), unit(match.group(2) or ""))
