"""The points at which a level may read text in a way of its own. Only LibSass's does."""

from __future__ import annotations

from pysass_core.source.levels import LIBSASS, Level

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.syntax.parsing.parser import Parser
    from pysass_core.syntax.tree.expressions import Expression
    from pysass_core.syntax.tree.statements import Statement


class Quirks:
    """A method that returns None, "" or False has read nothing, and the grammar goes on."""

    def declared_value(self, p: Parser) -> Expression | None:
        """The whole value of a declaration, after its colon."""
        raise NotImplementedError

    def operand(self, p: Parser) -> Expression | None:
        """An operand that is no common token, or a call of `calc()`."""
        raise NotImplementedError

    def escape(self, p: Parser) -> str:
        """An escape in an identifier."""
        raise NotImplementedError

    def colon_statement(self, p: Parser) -> Statement | None:
        """A line of the indented syntax that starts with a colon."""
        raise NotImplementedError

    def ends_selector(self, p: Parser) -> bool:
        """Whether this line break, after a comma in the indented syntax, ends the selector."""
        raise NotImplementedError

    def css_import(self, p: Parser, url: str, written: str) -> str:
        """How the CSS spells the quoted URL of an `@import` that has no modifiers."""
        raise NotImplementedError

    def lone_equals(self, p: Parser) -> str:
        """The operator for a `=` that has been read outside the arguments of a function."""
        raise NotImplementedError

    def take_back(self, p: Parser) -> None:
        """Drops its warnings about the text ahead, which is to be read in another way."""
        raise NotImplementedError

    def missing(self, p: Parser, text: str, at: int) -> None:
        """Lets the stylesheet go without a semicolon or a space."""
        raise NotImplementedError


def quirks_of(level: Level) -> Quirks | None:
    if level is not LIBSASS:
        return None
    from pysass_core.libsass.syntax import QUIRKS

    return QUIRKS
