"""Strings, and how they are quoted and escaped in CSS."""

from __future__ import annotations

from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_STRING_LENGTH
from pysass_core.source.patterns import regex
from pysass_core.values.style import EXPANDED, Style
from pysass_core.values.value import Value, wrong_type

TYPE_CHECKING = False
if TYPE_CHECKING:
    import re
    from typing import Final

_VARIABLE_FUNCTIONS: Final = ("var(", "attr(", "if(")
_NUMBER_FUNCTIONS: Final = ("calc(", "clamp(", "env(", "max(", "min(", *_VARIABLE_FUNCTIONS)
_CONTROL: Final = "\x00-\x08\x0a-\x1f\x7f"
# Icon fonts live here, and an editor or a wrong encoding would easily mangle the bare characters.
_PRIVATE_USE: Final = "\ue000-\uf8ff\U000f0000-\U0010ffff"
_NEXT_DIGIT: Final = "(?=([0-9a-fA-F \t])?)"


class String(Value):
    """A Sass string.

    Unquoted text is written to CSS as it is, so it holds its escapes; quoted text does not.
    """

    __slots__ = ("text", "quoted")

    def __init__(self, text: str, quoted: bool) -> None:
        if len(text) > MAX_STRING_LENGTH:
            raise too_long()
        self.text = text
        self.quoted = quoted

    def type_name(self) -> str:
        return "string"

    def to_css(self, style: Style, quote: bool = True) -> str:
        text = self.text
        if quote and self.quoted:
            return quoted_css(text, style)
        if "\n" in text:
            text = regex("\n *").sub(" ", text)
        return text if style.compressed or text.isascii() else escape_private_use(text)

    def equals(self, other: Value) -> bool:
        return isinstance(other, String) and self.text == other.text

    def hash_key(self) -> object:
        return self.text

    def exact_key(self) -> object:
        return (self.text,) if self.quoted else self.text

    def is_blank(self) -> bool:
        return not self.quoted and not self.text

    def is_special_number(self) -> bool:
        return self._starts_with_call(_NUMBER_FUNCTIONS)

    def is_special_variable(self) -> bool:
        return self._starts_with_call(_VARIABLE_FUNCTIONS)

    def _starts_with_call(self, names: tuple[str, ...]) -> bool:
        return not self.quoted and len(self.text) >= 6 and self.text[:6].lower().startswith(names)


def quoted_css(text: str, style: Style = EXPANDED) -> str:
    """Text as a CSS string, in whichever quotes need no escape."""
    if "\\" in text:
        text = text.replace("\\", "\\\\")
    if not text.isprintable():
        if style.compressed:
            text = regex(f"[{_CONTROL}]{_NEXT_DIGIT}").sub(_hex_escape, text)
        else:
            text = regex(f"[{_CONTROL}{_PRIVATE_USE}]{_NEXT_DIGIT}").sub(_hex_escape, text)
    if '"' not in text:
        return '"' + text + '"'
    if "'" not in text:
        return "'" + text + "'"
    return '"' + text.replace('"', '\\"') + '"'


def escape_private_use(css: str) -> str:
    return regex(f"[{_PRIVATE_USE}]{_NEXT_DIGIT}").sub(_hex_escape, css)


def _hex_escape(match: re.Match[str]) -> str:
    # A space ends the escape where the next character would be read as part of it.
    return f"\\{ord(match.group()):x}" + (" " if match.group(1) else "")


def too_long() -> ScriptError:
    return ScriptError(f"This string is longer than {MAX_STRING_LENGTH:,} characters.")


def checked_length(text: str) -> str:
    """For text that is joined from other text without becoming a `String`."""
    if len(text) > MAX_STRING_LENGTH:
        raise too_long()
    return text


def expect_string(value: Value, argument: str = "") -> String:
    if isinstance(value, String):
        return value
    raise wrong_type(value, "a string", argument)
