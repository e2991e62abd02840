"""The functions that share a name with a CSS filter: `invert(50%)` is CSS, `invert(red)` Sass.

As globals they may be either. As members of `sass:color`, the CSS use is deprecated.
"""

from __future__ import annotations

from pysass_core.library.builtin import Builtin, Call, renaming
from pysass_core.library.color import blending
from pysass_core.library.color.arguments import css_function, deprecate_global, legacy_color
from pysass_core.library.color.legacy import Mover
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import CALL, Fix
from pysass_core.source.patterns import regex
from pysass_core.values.color.model import expect_color
from pysass_core.values.number import Number, expect_number, unitless
from pysass_core.values.string import String
from pysass_core.values.units import PERCENT
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

FILTERS: Final = ("alpha", "grayscale", "invert", "opacity")
_READ_ALPHA: Final = 'color.channel($color, "alpha")'
_SATURATE: Final = Mover("saturate")


class Filters:
    """The bodies of these functions, either as globals or as members."""

    __slots__ = ("is_global", "prefix")

    def __init__(self, is_global: bool) -> None:
        self.is_global = is_global
        self.prefix = "" if is_global else "color."

    def invert(self, args: list[Value], call: Call) -> Value:
        if not self._is_css("invert", args[0], call):
            return blending.invert(args, call)
        weight = expect_number(args[1], "weight")
        if weight.value != 100.0 or weight.units is not PERCENT:
            raise ScriptError("The CSS filter invert() takes one argument.")
        return self._as_css("invert", args[0], call)

    def grayscale(self, args: list[Value], call: Call) -> Value:
        if self._is_css("grayscale", args[0], call):
            return self._as_css("grayscale", args[0], call)
        return blending.grayscale(args, call)

    def opacity(self, args: list[Value], call: Call) -> Value:
        if self._is_css("opacity", args[0], call):
            return self._as_css("opacity", args[0], call)
        if not self.is_global:
            deprecate_alpha("color.opacity", call)
        return unitless(expect_color(args[0], "color").alpha)

    def alpha_builtin(self) -> Builtin:
        options = Builtin("alpha", "$args...", self.alpha_with_options)
        return Builtin("alpha", "$color", self.alpha, options)

    def alpha(self, args: list[Value], call: Call) -> Value:
        if _is_microsoft_option(args[0]):
            return self._as_css("alpha", args[0], call)
        color = legacy_color(args[0], self.prefix + "alpha", _READ_ALPHA)
        deprecate_alpha(self.prefix + "alpha", call)
        return unitless(color.alpha)

    def alpha_with_options(self, args: list[Value], call: Call) -> Value:
        """Internet Explorer's `alpha(opacity=50, style=1)`."""
        options = args[0].as_list()
        if not options or not all(_is_microsoft_option(option) for option in options):
            raise ScriptError(f"alpha() takes one color, and got {len(options)} arguments.")
        return self._as_css("alpha", args[0], call)

    def _is_css(self, name: str, argument: Value, call: Call) -> bool:
        if isinstance(argument, Number) or (self.is_global and argument.is_special_number()):
            return True
        if self.is_global:
            deprecate_global(name, "color." + name, call, fix_for_color(name))
        return False

    def _as_css(self, name: str, argument: Value, call: Call) -> Value:
        result = css_function(name, [argument])
        if not self.is_global:
            call.deprecate(
                "color-module-compat",
                f"color.{name}() is for colors. Write the CSS filter as {result.describe()}.",
                renaming(name, name),
            )
        return result


def deprecate_alpha(name: str, call: Call) -> None:
    if call.wants("color-opacity"):
        fix = fix_for_color(name.removeprefix("color."))
        call.deprecate("color-opacity", f"{name}() is deprecated. Use {_READ_ALPHA}.", fix)


def fix_for_color(name: str) -> Fix:
    """For a call of one of `FILTERS` that is given a colour."""
    if name in ("alpha", "opacity"):
        return Fix(CALL, name, always=[_READ_ALPHA], parameters=["color"])
    return renaming(name, "color." + name)


def _is_microsoft_option(value: Value) -> bool:
    if not isinstance(value, String) or value.quoted:
        return False
    return regex(r"[a-zA-Z]+\s*=").match(value.text) is not None


def saturate_filter(args: list[Value], call: Call) -> Value:
    if not args[0].is_special_number():
        expect_number(args[0], "amount")
    return css_function("saturate", args)


def saturate_color(args: list[Value], call: Call) -> Value:
    deprecate_global("saturate", "color.adjust", call, None)  # the next warning has the fix
    return _SATURATE.move(args, call)
