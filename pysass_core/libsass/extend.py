"""Where `@extend` in LibSass decides whether a rule applies at all, and Sass's does not."""

from __future__ import annotations

from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.model import ComplexSelector, CompoundSelector
from pysass_core.selector.traits import traits_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


class _CautiousRewriter(Rewriter):
    """Leaves a compound alone if two of its targets have extenders that no element can both be.

    After `a {@extend %x}` and `b {@extend :hover}`, the rule `%x:hover {...}` is dead in LibSass.
    Sass gives `a:hover`, which would bring in styles that the project's users have never seen.
    """

    __slots__ = ()

    def variants(
        self, compound: CompoundSelector, is_original: bool
    ) -> list[ComplexSelector] | None:
        targets = [simple.key for simple in compound.simples if simple.key in self.extensions]
        if len(targets) > 1 and _clash([self._element_types(target) for target in targets]):
            return None
        return super().variants(compound, is_original)

    def _element_types(self, target: str) -> set[str]:
        extenders = [each.extender.compounds for each in self.extensions[target].values()]
        return {traits_of(compounds[-1]).type_name for compounds in extenders if compounds} - {""}


def _clash(types_by_target: list[set[str]]) -> bool:
    typed = [types for types in types_by_target if types]
    return len(typed) > 1 and len({name for types in typed for name in types}) > 1


REWRITER: Final[type[Rewriter]] = _CautiousRewriter
