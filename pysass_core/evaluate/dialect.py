"""The points at which a level may give code a meaning of its own. Only LibSass's does."""

from __future__ import annotations

from pysass_core.source.levels import LIBSASS, Level

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.evaluate.lowering.state import Lowering
    from pysass_core.evaluate.nodes.expressions import Text
    from pysass_core.evaluate.nodes.operations import Binary
    from pysass_core.evaluate.runtime import Node, Site, Step
    from pysass_core.selector.model import SelectorList
    from pysass_core.syntax.tree.expressions import Expression
    from pysass_core.syntax.tree.statements import ExtendRule
    from pysass_core.values.value import Value


class Dialect:
    """A method that returns None leaves the matter to the usual rules."""

    def expression(self, lowering: Lowering, source: Expression) -> Node | None:
        """Lowers an expression that is more than a literal or a variable."""
        raise NotImplementedError

    def extend(self, source: ExtendRule, selector: Text) -> Step:
        raise NotImplementedError

    def selector(self, text: str, site: Site) -> SelectorList | None:
        """A selector that Sass cannot parse."""
        raise NotImplementedError

    def operate(self, operation: Binary, left: Value, right: Value) -> Value | None:
        """The result of an operation that Sass refuses."""
        raise NotImplementedError

    def drops_surplus(self, site: Site) -> bool:
        """Whether a call may spread more values with `...` than there are parameters."""
        raise NotImplementedError

    def interpolate(self, value: Value, site: Site) -> str | None:
        """The text in `#{}` of a value that CSS cannot hold."""
        raise NotImplementedError


def dialect_of(level: Level) -> Dialect | None:
    if level is not LIBSASS:
        return None
    from pysass_core.libsass.dialect import DIALECT

    return DIALECT
