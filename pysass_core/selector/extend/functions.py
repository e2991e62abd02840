"""`selector.extend()` and `selector.replace()`, whose targets may be compound selectors."""

from __future__ import annotations

from pysass_core.selector.extend.budget import Budget
from pysass_core.selector.extend.extension import Extension, Extensions
from pysass_core.selector.extend.rewrite import ALL_TARGETS, REPLACE, Rewriter
from pysass_core.selector.extend.sass2 import NestingRewriter, simplify
from pysass_core.selector.extend.trim import Trimmer
from pysass_core.selector.model import ComplexSelector, SelectorList
from pysass_core.source.errors import ScriptError
from pysass_core.source.levels import Level


def rewrite(
    selector: SelectorList,
    targets: SelectorList,
    extenders: SelectorList,
    level: Level,
    keeps_targets: bool,
) -> SelectorList:
    trimmer = Trimmer(looks_inside=level.extends_with_is)
    if not selector.is_invisible():
        trimmer.originals.update(selector.complexes)
    rewriter_class = NestingRewriter if level.extends_with_is else Rewriter
    mode = ALL_TARGETS if keeps_targets else REPLACE
    for target in targets.complexes:
        rewriter = rewriter_class(_extensions(target, extenders), trimmer, Budget(), "", mode)
        selector = rewriter.rewrite_list(selector) or selector
    if level.extends_with_is:
        return simplify(selector, trimmer, keeps_specificity=False)
    return selector


def _extensions(target: ComplexSelector, extenders: SelectorList) -> Extensions:
    compound = target.only_compound()
    if compound is None:
        raise ScriptError(
            f'"{target.describe()}" has a combinator, and only a compound selector can be '
            "extended or replaced."
        )
    extensions: Extensions = {}
    for simple in compound.simples:
        extensions[simple.key] = {
            complex.key: Extension(complex, simple.key, None, "", optional=True)
            for complex in extenders.complexes
        }
    return extensions
