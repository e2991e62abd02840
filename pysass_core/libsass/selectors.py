"""The selectors that only LibSass accepts, and where its `@extend` means something else."""

from __future__ import annotations

from pysass_core.evaluate.nodes.rules import Extend
from pysass_core.evaluate.runtime import Site
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.model import ComplexSelector, CompoundSelector, SelectorList
from pysass_core.selector.parser import SelectorParser, parse_selector
from pysass_core.selector.simple import INSPECTED
from pysass_core.selector.superselector import traits_of
from pysass_core.source.errors import TextError
from pysass_core.source.fixes import TEXT, Fix
from pysass_core.source.patterns import regex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


_INVALID_NAME: Final = regex(r"/deep/|(?<=[.#])-?[0-9][-\w]*").match


class _LenientParser(SelectorParser):
    """A parser that takes `.1a`, the `5` of `.mt-0.5`, and `/deep/` for names."""

    __slots__ = ()

    def at_identifier(self, ahead: int = 0) -> bool:
        return self.at("/deep/") or super().at_identifier(ahead)

    def identifier(self, what: str = "a name") -> str:
        match = _INVALID_NAME(self.text, self.pos)
        if match is None:
            return super().identifier(what)
        self.pos = match.end()
        return match.group()


def parse_invalid(text: str, site: Site) -> SelectorList | None:
    parser = _LenientParser(text)
    try:
        parser.gap()
        selector = parser.selector_list()
    except TextError:
        return None
    if not parser.at_end():
        return None
    message = (
        "Sass refuses this selector, and browsers skip its rule. Remove any /deep/, and escape a "
        "digit that starts a name, or the dot before it: .mt-0\\.5"
    )
    site.deprecate("libsass-syntax", message)
    return selector


class ExtendEach(Extend):
    """LibSass's `@extend`, in which `@extend .a.b` means `@extend .a, .b`."""

    __slots__ = ()

    def targets(self, selector: SelectorList) -> SelectorList:
        names: list[str] = []
        for complex in selector.complexes:
            compound = complex.only_compound()
            if compound is None:
                return selector
            names += [simple.write(INSPECTED, "") for simple in compound.simples]
        if len(names) == len(selector.complexes):
            return selector
        each = ", ".join(names)
        message = f"Sass cannot extend a compound selector. To keep the CSS, write @extend {each}"
        written = self.selector
        fix = Fix(
            TEXT,
            if_proven=[each],
            stretch=(written.start, written.start + len(written.head.rstrip())),
        )
        self.deprecate("libsass-extend", message, None if written.parts else fix)
        return parse_selector(each, allow_parent=False)


class _CautiousRewriter(Rewriter):
    """LibSass's way to extend a selector.

    Leaves a compound alone if two of its targets have extenders that no element can both be.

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
