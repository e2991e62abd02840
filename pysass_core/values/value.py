"""What every value can do, and the three constants `true`, `false` and `null`."""

from __future__ import annotations

from pysass_core.source.errors import ScriptError
from pysass_core.values.style import EXPANDED, Style

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# List separators. A value that is not a list, or an empty list, is undecided.
UNDECIDED: Final = 0
SPACE: Final = 1
COMMA: Final = 2
SLASH: Final = 3


class Value:
    """A SassScript value.

    Python's `==` and `hash` stay those of identity; Sass equality is `equals` and `hash_key`.
    """

    __slots__ = ()

    def type_name(self) -> str:
        """The answer of `meta.type-of()`."""
        raise NotImplementedError

    def to_css(self, style: Style, quote: bool = True) -> str:
        """The value as CSS. Without `quote`, strings lose their quotes, as in `#{}`."""
        raise ScriptError(
            f"CSS cannot hold the {self.type_name()} {self.describe()}. "
            "To print it as text, use meta.inspect()."
        )

    def inspect(self) -> str:
        """The answer of `meta.inspect()`."""
        return self.to_css(EXPANDED)

    def describe(self) -> str:
        """The value as an error message shows it."""
        text = self.inspect()
        return text if len(text) <= 200 else text[:200] + "..."

    def equals(self, other: Value) -> bool:
        """Sass's `==`."""
        return self is other

    def hash_key(self) -> object:
        """A hashable that is equal for two values exactly when they are `==` in Sass."""
        return self

    def exact_key(self) -> object:
        """A hashable that is equal for two values only when no stylesheet can tell them apart.

        The call cache finds results by it. Identity is always a right answer.
        """
        return self

    def as_list(self) -> list[Value]:
        """The elements of the value seen as a list. Callers neither change nor keep the result."""
        return [self]

    def list_separator(self) -> int:
        return UNDECIDED

    def has_brackets(self) -> bool:
        return False

    def is_blank(self) -> bool:
        """Whether the value prints as nothing, so that a declaration of it is left out."""
        return False

    def is_special_number(self) -> bool:
        """Whether CSS may read the value as a number, as it may `calc()` or `var()`."""
        return False

    def is_special_variable(self) -> bool:
        """Whether CSS may replace the value by several arguments, as it may `var()`."""
        return False

    def weigh(self, depth: int) -> int:
        """Counts the values in this one, and refuses one too deep or too large to walk."""
        return 1


class Boolean(Value):
    """The type of `true` and `false`."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def type_name(self) -> str:
        return "bool"

    def to_css(self, style: Style, quote: bool = True) -> str:
        return self.text


class Null(Value):
    """The type of `null`."""

    __slots__ = ()

    def type_name(self) -> str:
        return "null"

    def to_css(self, style: Style, quote: bool = True) -> str:
        return ""

    def inspect(self) -> str:
        return "null"

    def is_blank(self) -> bool:
        return True


TRUE: Final[Value] = Boolean("true")
FALSE: Final[Value] = Boolean("false")
NULL: Final[Value] = Null()


def is_truthy(value: Value) -> bool:
    return value is not FALSE and value is not NULL


def boolean(condition: bool) -> Value:
    return TRUE if condition else FALSE


def wrong_type(value: Value, expected: str, argument: str = "") -> ScriptError:
    kind = "" if isinstance(value, (Boolean, Null)) else f"the {value.type_name()} "
    return ScriptError(f"Use {expected} here, not {kind}{value.describe()}.", argument)
