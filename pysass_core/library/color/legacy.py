"""The deprecated functions that read or move one channel: `red()`, `lighten()`, ..."""

from __future__ import annotations

from pysass_core.library.builtin import Call
from pysass_core.library.color.arguments import in_range, legacy_color, lenient_degrees
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import CALL, Fix
from pysass_core.values.color.model import Color, clamp, color_in, convert, normal_alpha
from pysass_core.values.color.spaces import HSL, HWB, RGB, Space
from pysass_core.values.number import Number, expect_number
from pysass_core.values.precision import divide, round_half_away
from pysass_core.values.style import EXPANDED
from pysass_core.values.units import DEGREES, PERCENT, UNITLESS
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# channel -> the space in which the function of that name reads it
READERS: Final = {
    "red": RGB,
    "green": RGB,
    "blue": RGB,
    "hue": HSL,
    "saturation": HSL,
    "lightness": HSL,
    "whiteness": HWB,
    "blackness": HWB,
}
# function -> the channel that it moves, and which way
MOVERS: Final = {
    "adjust-hue": ("hue", 1.0),
    "lighten": ("lightness", 1.0),
    "darken": ("lightness", -1.0),
    "saturate": ("saturation", 1.0),
    "desaturate": ("saturation", -1.0),
    "opacify": ("alpha", 1.0),
    "fade-in": ("alpha", 1.0),
    "transparentize": ("alpha", -1.0),
    "fade-out": ("alpha", -1.0),
}


class ChannelReader:
    """A deprecated function that reads one channel, such as `red()`.

    `prefix` is how the stylesheet reaches it: `color.`, or nothing.
    """

    __slots__ = ("name", "space", "index", "units", "instead")

    def __init__(self, channel: str, prefix: str) -> None:
        space: Space = READERS[channel]
        self.name = prefix + channel
        self.space = space
        self.index = space.indexes[channel]
        self.units = space.channels[self.index].units
        self.instead = f'color.channel($color, "{channel}", $space: {space.name})'

    def read(self, args: list[Value], call: Call) -> Value:
        color = legacy_color(args[0], self.name, self.instead)
        value = convert(color, self.space).channel(self.index)
        if call.wants("color-functions"):
            message = f"{self.name}() is deprecated. Use {self.instead}."
            call.deprecate("color-functions", message, self.fix())
        return Number(round_half_away(value) if self.space is RGB else value, self.units)

    def fix(self) -> Fix:
        codes = [self.instead]
        if self.space is RGB:  # these round, but for LibSass's: there the proof takes the second
            codes.insert(0, f"math.round({self.instead})")
        return Fix(CALL, self.name.removeprefix("color."), always=codes, parameters=["color"])


class Mover:
    """A deprecated function that moves one channel, such as `lighten()`."""

    __slots__ = ("name", "channel", "direction", "index")

    def __init__(self, name: str) -> None:
        channel, direction = MOVERS[name]
        self.name = name
        self.channel = channel
        self.direction = direction
        self.index = HSL.indexes.get(channel, -1)

    def move(self, args: list[Value], call: Call) -> Value:
        color = legacy_color(args[0], self.name, "color.adjust() with a $space")
        if self.index == 0:
            return self._turn(color, expect_number(args[1], "degrees"), call)
        high = 100.0 if self.index > 0 else 1.0
        amount = expect_number(args[1], "amount")
        step = self.direction * in_range(amount, 0.0, high, "amount")
        if self.index < 0:
            old = color.alpha
            alpha = normal_alpha(old + step)
            result = color_in(color.space, color.c0, color.c1, color.c2, alpha, 0)
        else:
            hsl = convert(color, HSL)
            saturation, lightness = hsl.c1, hsl.c2
            if self.index == 1:
                old, saturation = saturation, clamp(saturation + step, high)
            else:
                old, lightness = lightness, clamp(lightness + step, high)
            moved = color_in(HSL, hsl.c0, saturation, lightness, color.alpha, 0)
            result = convert(moved, color.space)
        if call.wants("color-functions"):
            fix = self.fix(0.0 <= old + step <= high, amount.units is PERCENT)
            call.deprecate("color-functions", self._advice(old, step, high), fix)
        return result

    def fix(self, is_in_range: bool = False, is_percent: bool = False) -> Fix:
        """`color.adjust()` wants a percentage, and lets a channel of HSL leave its range."""
        sign, name = "-" if self.direction < 0.0 else "+", "amount" if self.index else "degrees"
        plain = self.call_text("adjust", f"{sign}${name}".lstrip("+"))
        if self.index <= 0:
            return Fix(CALL, self.name, always=[plain], parameters=["color", name])
        as_percent = self.call_text("adjust", f"0% {sign} $amount")
        short = [plain, as_percent] if is_percent else [as_percent]
        moved = f"{ChannelReader(self.channel, '').instead} {sign} $amount"
        clamped = [
            self.call_text("change", f"math.clamp(0%, {moved}, 100%)"),
            f"color.to-gamut({as_percent}, $space: hsl, $method: clip)",  # names the colour once
        ]
        if_proven = short if is_in_range else []
        return Fix(CALL, self.name, if_proven=if_proven, always=clamped, parameters=["color", name])

    def _turn(self, color: Color, amount: Number, call: Call) -> Value:
        degrees = lenient_degrees(amount, "degrees", call)
        if call.wants("color-functions"):
            instead = self.call_text("adjust", Number(degrees, DEGREES).to_css(EXPANDED))
            call.deprecate(
                "color-functions", f"{self.name}() is deprecated. Use {instead}.", self.fix()
            )
        hsl = convert(color, HSL)
        return convert(color_in(HSL, hsl.c0 + degrees, hsl.c1, hsl.c2, color.alpha, 0), color.space)

    def _advice(self, old: float, step: float, high: float) -> str:
        amount = Number(step + 0.0, PERCENT if self.index > 0 else UNITLESS)
        adjust = self.call_text("adjust", amount.to_css(EXPANDED))
        if step == 0.0:
            return f"{self.name}() is deprecated. Use {adjust}."
        share = clamp(divide(abs(step), high - old if step > 0.0 else old), 1.0)
        factor = Number(self.direction * share * 100.0 + 0.0, PERCENT)
        scale = self.call_text("scale", factor.to_css(EXPANDED))
        return f"{self.name}() is deprecated. Use {adjust}, or for this color {scale}."

    def call_text(self, function: str, amount: str) -> str:
        return f"color.{function}($color, ${self.channel}: {amount})"

    def refuse(self, args: list[Value], call: Call) -> Value:
        """The member of `sass:color` with this name exists only to point at `color.adjust()`."""
        amount = ("-" if self.direction < 0.0 else "") + args[1].describe()
        raise ScriptError(
            f"sass:color has no {self.name}(). "
            f"Use color.adjust({args[0].describe()}, ${self.channel}: {amount})."
        )


def replacement(name: str) -> str:
    """The call that does the work of one of `READERS` or `MOVERS`."""
    if name in READERS:
        return ChannelReader(name, "").instead
    mover = Mover(name)
    return mover.call_text("adjust", "-$amount" if mover.direction < 0.0 else "$amount")
