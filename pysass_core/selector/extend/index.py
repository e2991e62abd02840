"""All that one module knows about `@extend`."""

from __future__ import annotations

from pysass_core.selector.extend.extension import Extension, Extensions, keys_in, keys_in_text
from pysass_core.selector.extend.trim import Trimmer
from pysass_core.selector.model import SelectorList
from pysass_core.selector.rule import RuleSelector, SelectorBox
from pysass_core.source.file import Span
from pysass_core.source.levels import Level


class ExtensionIndex:
    """The tables of a module's rules and extensions, each by the key of a simple selector.

    rules       the rules that have, or once had, the simple selector
    extensions  the extensions whose target it is, by the key of their extender
    mentions    the extensions whose extender has it
    required    the first `@extend` of it without `!optional`
    """

    __slots__ = ("level", "rules", "extensions", "mentions", "required", "trimmer")

    def __init__(self, level: Level) -> None:
        self.level = level
        self.rules: dict[str, dict[SelectorBox, None]] = {}
        self.extensions: Extensions = {}
        self.mentions: dict[str, list[Extension]] = {}
        self.required: dict[str, Span] = {}
        self.trimmer = Trimmer(looks_inside=level.extends_with_is)

    def copy(self) -> ExtensionIndex:
        copy = ExtensionIndex(self.level)
        copy.rules = {key: boxes.copy() for key, boxes in self.rules.items()}
        copy.extensions = {key: known.copy() for key, known in self.extensions.items()}
        copy.mentions = {key: known.copy() for key, known in self.mentions.items()}
        copy.required = self.required.copy()
        copy.trimmer = self.trimmer.copy()
        return copy

    def add_rule(self, box: SelectorBox, keys: list[str]) -> None:
        rules = self.rules
        for key in keys:
            boxes = rules.get(key)
            if boxes is None:
                rules[key] = {box: None}
            else:
                boxes[box] = None

    def add_if_untouched(self, box: SelectorBox) -> bool:
        """Adds a new rule, unless it has the target of an extension."""
        keys = keys_of(box)
        for key in keys:
            if key in self.extensions:
                return False
        self.add_rule(box, keys)
        return True

    def add_extension(self, extension: Extension) -> bool:
        """True if it is new. Otherwise it is merged with the one that says the same."""
        known = self.extensions.setdefault(extension.target, {})
        key = extension.extender.key
        earlier = known.get(key)
        known[key] = extension if earlier is None else earlier.merged_with(extension)
        return earlier is None

    def add_mentions(self, extension: Extension, in_arguments: bool) -> None:
        for compound in extension.extender.compounds:
            for simple in compound.every_simple() if in_arguments else compound.simples:
                self.mentions.setdefault(simple.key, []).append(extension)

    def selector_of(self, box: SelectorBox) -> SelectorList:
        """A rule's selector with its own identity, and known as the author's work if it is."""
        if box.extended is not None:
            return box.complete()
        copy = _own_copy(box.original)
        if not copy.is_invisible():
            self.trimmer.originals.update(copy.complexes)
        return copy


def keys_of(box: SelectorBox) -> list[str]:
    return keys_in_text(box.text) if box.text else keys_in(box.parsed().complexes)


def _own_copy(selector: RuleSelector) -> SelectorList:
    """The selector built from parts that no other rule has, and the same object each time.

    Which selectors are redundant depends on where each part came from: the `.a` of one rule is
    not the `.a` of another, but it is the `.a` that rules nested in it inherit. Parsed selectors
    are shared between rules, for speed, so the few that `@extend` touches are built again.
    """
    lineage: list[RuleSelector] = []
    ancestor: RuleSelector | None = selector
    while ancestor is not None and ancestor.own_copy is None:
        lineage.append(ancestor)
        ancestor = ancestor.parent
    copy = None if ancestor is None else ancestor.own_copy
    for rule in reversed(lineage):
        written = rule.written.parsed().copy()
        if copy is not None:
            from pysass_core.selector.nesting import nest

            written = nest(written, copy, rule.implicit_parent)
        copy = rule.own_copy = written
    assert copy is not None
    return copy
