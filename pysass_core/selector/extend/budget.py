"""The limit on what one job may make, which turns a runaway `@extend` into an error."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, total_length
from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_EXTEND_LENGTH, MAX_EXTEND_STEPS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# Reading a selector takes about as long as making three, and one more for each so many characters.
_STEPS_TO_READ: Final = 3
_READ_PER_STEP: Final = 16
_CHARACTERS_PER_STEP: Final = MAX_EXTEND_LENGTH // MAX_EXTEND_STEPS


class Budget:
    """A count of one job's steps, and of the characters in the selectors that it has made.

    A step is the making of one selector, even if that is dropped again. The job may take `extra`
    more steps than the limit, with characters in proportion.
    """

    __slots__ = ("_steps", "_length")

    def __init__(self, extra: int = 0) -> None:
        self._steps = -extra
        self._length = -extra * _CHARACTERS_PER_STEP

    def check(self, count: int, length: int) -> None:
        """Refuses a job that is bound to make this much more."""
        check_extended_size(self._steps + count, self._length + length)

    def spend(self, source: ComplexSelector, made: list[ComplexSelector]) -> None:
        self._steps += _STEPS_TO_READ + len(source.key) // _READ_PER_STEP + len(made)
        self._length += total_length(made)
        check_extended_size(self._steps, self._length)


def check_extended_size(count: int, length: int) -> None:
    if count > MAX_EXTEND_STEPS:
        raise ScriptError(f"Its selectors take more than {MAX_EXTEND_STEPS:,} steps to work out.")
    if length > MAX_EXTEND_LENGTH:
        raise ScriptError(f"Its selectors have more than {MAX_EXTEND_LENGTH:,} characters.")
