"""The whole job on a rule that went through a `Sieve`, kept for the few cases that need it.

Those are a later `@extend` that reaches the rule or stands in it, and a copy of its module's CSS.
"""

from __future__ import annotations

from pysass_core.selector.extend.extension import Budget, Extensions, runaway
from pysass_core.selector.extend.rewrite import Rewriter
from pysass_core.selector.extend.targets import keys_in
from pysass_core.selector.model import ComplexSelector, SelectorList, simples_in
from pysass_core.selector.simple import Pseudo, SimpleSelector
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import Span


class PutOff:
    """Holds all that the result depends on as it is now, since later `@extend`s change it.

    `keys` has those of every simple selector that the sieve may have left out.
    """

    __slots__ = ("rewriter", "keys", "_selector", "_is_trimmed", "_span", "_unweighed")

    def __init__(
        self, rewriter: Rewriter, selector: SelectorList, is_trimmed: bool, span: Span
    ) -> None:
        extensions: Extensions = {}
        inputs = selector.complexes[:]
        keys = set(keys_in(inputs))
        for target, known in rewriter.extensions.items():
            if target in keys or "(" in target:  # extending an argument makes a new key
                extensions[target] = known.copy()
                inputs += [extension.extender for extension in known.values()]
        simples = [simple for complex in inputs for simple in simples_in(complex)]
        trimmer = rewriter.trimmer.only_for(inputs + _arguments_among(simples))
        self.rewriter = type(rewriter)(extensions, trimmer, Budget(), rewriter.media)
        self.keys = keys_in(inputs)
        self._selector = selector
        self._is_trimmed = is_trimmed
        self._span = span
        self._unweighed = [simple for simple in simples if simple.source_specificity < 0]

    def whole(self) -> SelectorList:
        weights = [simple.source_specificity for simple in self._unweighed]
        for simple in self._unweighed:
            simple.source_specificity = -1
        self.rewriter.budget = Budget()
        try:
            return self.rewriter.rewrite_rule(self._selector, self._is_trimmed) or self._selector
        except ScriptError as error:
            raise runaway(error, self._span) from None
        finally:
            for simple, weight in zip(self._unweighed, weights, strict=True):
                simple.source_specificity = weight


def _arguments_among(simples: list[SimpleSelector]) -> list[ComplexSelector]:
    """In `:not(&)`, they are the very selectors of another rule."""
    arguments: list[ComplexSelector] = []
    for simple in simples:
        if isinstance(simple, Pseudo) and simple.selector is not None:
            arguments += simple.selector.complexes
    return arguments
