"""What one `@extend` says, and how much a set of them may make."""

from __future__ import annotations

from pysass_core.selector.model import ComplexSelector, total_length
from pysass_core.selector.size import check_size
from pysass_core.source.errors import RUNAWAY, SassError, ScriptError
from pysass_core.source.file import Span
from pysass_core.source.limits import MAX_EXTEND_STEPS, MAX_SELECTOR_LENGTH, MAX_SELECTORS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# What one selector's share of an allowance is worth under the other two limits.
_CHARACTERS_EACH: Final = MAX_SELECTOR_LENGTH // MAX_SELECTORS
_STEPS_EACH: Final = 20

# A step is the work of unifying one simple selector. These take about as long as so many.
_STEPS_TO_REWRITE: Final = 6
STEPS_TO_REFILL: Final = 20
STEPS_TO_SIMPLIFY: Final = 15  # for each pseudo selector with a selector in it
# A selector's compounds count beyond the first few, which the count of selectors pays for.
_FIRST_FEW: Final = 3
# Work that only grows with rules times extenders is no runaway, so this much for each is free.
_STEPS_PER_EXTENDER: Final = 50


class Extension:
    """Says that `extender` is to be styled like the simple selector whose key is `target`.

    `media` is the key of the queries around the `@extend`, or "". A selector function's extensions
    have no `span`.
    """

    __slots__ = ("extender", "target", "span", "media", "optional")

    def __init__(
        self, extender: ComplexSelector, target: str, span: Span | None, media: str, optional: bool
    ) -> None:
        self.extender = extender
        self.target = target
        self.span = span
        self.media = media
        self.optional = optional

    def with_extender(self, extender: ComplexSelector) -> Extension:
        return Extension(extender, self.target, self.span, self.media, self.optional)

    def merged_with(self, other: Extension) -> Extension:
        """One extension for two with the same extender and target."""
        if self.media and other.media and self.media != other.media:
            assert other.span is not None
            raise other.span.error(
                f'"{other.extender.describe()}" already extends "{other.target}" under '
                "other media queries. Move the @extend out of @media."
            )
        if other.optional and not other.media:
            return self
        if self.optional and not self.media:
            return other
        return Extension(
            self.extender, self.target, self.span, self.media or other.media, optional=True
        )

    def check_reach(self, media: str) -> None:
        """Refuses to change a selector that is under other queries."""
        if self.media and self.media != media and self.span is not None:
            raise self.span.error(
                f'This @extend is inside @media, but "{self.target}" is also used outside '
                "those queries. An @extend can only reach selectors under the same queries."
            )


# Extensions by the key of their target, then by the key of their extender.
Extensions = dict[str, dict[str, Extension]]
# The extensions that apply to a compound, by the place of their target in it.
Offers = dict[int, list[Extension]]
# The extensions chosen for a compound, and a bit for each place in it that they take.
Choice = tuple[list[Extension], int]


class Budget:
    """Holds one job to the limits on selectors, their length and the steps that they take.

    Steps count too since a selector can be costly to make, or be made and dropped again. A job
    that changes many rules may make `allowance` more selectors in all, but none more of one rule.
    """

    __slots__ = ("_allowance", "_free_steps", "_count", "_length", "_steps")

    def __init__(self, allowance: int = 0, extenders: int = 0) -> None:
        self._allowance = allowance
        self._free_steps = extenders * _STEPS_PER_EXTENDER
        self._count = self._length = self._steps = 0

    def next_rule(self) -> None:
        """Pays for the rules so far out of the allowance."""
        self._steps = max(self._steps - self._free_steps, 0)
        owed = max(self._count, self._length // _CHARACTERS_EACH, self._steps // _STEPS_EACH)
        paid = min(owed, self._allowance)
        self._allowance -= paid
        self._count = max(self._count - paid, 0)
        self._length = max(self._length - paid * _CHARACTERS_EACH, 0)
        self._steps = max(self._steps - paid * _STEPS_EACH, 0)

    def check(self, count: int, length: int, steps: int = 0) -> None:
        """Refuses a job that is bound to make this much more."""
        check_size(self._count + count, self._length + length)
        if self._steps + steps > MAX_EXTEND_STEPS:
            raise _too_much_work()

    def spend(self, source: ComplexSelector, made: list[ComplexSelector]) -> None:
        self._count += len(made)
        self._length += total_length(made)
        check_size(self._count, self._length)
        # The source is read once. Copying a compound into a result takes half as long.
        self.work(_STEPS_TO_REWRITE + _height_of([source]) + _height_of(made) // 2)

    def weave(self, stems: list[ComplexSelector], branch: ComplexSelector) -> None:
        """Finding the orders of two runs of ancestors takes a step for each compound."""
        if len(branch.compounds) > 1:
            self.work(_height_of(stems) + len(stems) * len(branch.compounds))

    def work(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_EXTEND_STEPS:
            raise _too_much_work()


def _height_of(complexes: list[ComplexSelector]) -> int:
    height = 0
    for complex in complexes:
        if len(complex.compounds) > _FIRST_FEW:
            height += len(complex.compounds) - _FIRST_FEW
    return height


def runaway(error: ScriptError, span: Span) -> SassError:
    return span.error(f"{RUNAWAY} {error.message} Use a mixin instead.")


def _too_much_work() -> ScriptError:
    return ScriptError(f"Its selectors take more than {MAX_EXTEND_STEPS:,} steps to work out.")
