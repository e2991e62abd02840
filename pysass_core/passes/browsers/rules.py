"""Walks the tree for `browsers`, and copies the rules whose selector or name needs a prefix."""

from __future__ import annotations

import re
from typing import Final

from pysass_core.css.layout import head_text
from pysass_core.css.rewrite import with_children
from pysass_core.css.tree import (
    CssAtRule,
    CssDeclaration,
    CssMedia,
    CssNode,
    CssParent,
    CssPlainRule,
    CssStyleRule,
    CssSupports,
)
from pysass_core.passes.browsers.conditions import media_for, supports_for
from pysass_core.passes.browsers.declarations import Declarations
from pysass_core.passes.browsers.lightning import PREFIX, Browsers, vendor_of
from pysass_core.passes.tokens import masked
from pysass_core.source.reporter import Reporter
from pysass_core.values.style import Style

# A pseudo selector with no arguments. `:is()` gets no copy, because `:-webkit-any()` has another
# specificity.
_PSEUDO: Final = re.compile(r"::?[a-zA-Z][\w-]*(?![\w(-])")
# Selectors that have no exact older form: their name, a sample, and how to find them.
_NEW_SELECTORS: Final = [
    (":dir()", "a:dir(rtl)", re.compile(r"(?i):dir\(")),
    (":is()", "a:is(b, c)", re.compile(r"(?i):is\(")),
    (":not() with a list", "a:not(b, c)", re.compile(r"(?i):not\([^()]*,")),
    (":lang() with a list", "a:lang(b, c)", re.compile(r"(?i):lang\([^()]*,")),
]
# Their declarations describe something, and are not properties.
_DESCRIPTIONS: Final = re.compile(r"font-.*|property|counter-style|view-transition|color-profile")
# The properties of the author's own prefixed rules, by the heads that lead to each.
_Written = dict[tuple[str, ...], set[str]]


def for_browsers(
    nodes: list[CssNode], queries: list[str], style: Style, reporter: Reporter
) -> list[CssNode]:
    browsers = Browsers(queries)
    nodes = _Prefixer(browsers, style, nodes).block(nodes, vendor="", in_rule=False)
    if browsers.unsupported:
        uses = [(name, span.location()) for name, span in browsers.unsupported.items()]
        reporter.warn(
            "Some of the chosen browsers lack these features. They have no older form with the "
            "same meaning, so they stay as they are written:\n"
            + "".join(f"  {name}, first at {at}\n" for name, at in uses)
            + "Avoid them, or choose newer browsers.",
            next(iter(browsers.unsupported.values())),
        )
    return nodes


class _Prefixer:
    """One walk over a stylesheet. In it, `vendor` is the only prefix to add in a block, or ""."""

    def __init__(self, browsers: Browsers, style: Style, sheet: list[CssNode]) -> None:
        self._browsers = browsers
        self._style = style
        self._sheet = sheet
        self._declarations = Declarations(browsers, style)
        self._around: list[str] = []  # the heads of the blocks around the present node
        self._written: _Written | None = None

    def block(self, nodes: list[CssNode], vendor: str, in_rule: bool) -> list[CssNode]:
        result: list[CssNode] = []
        for node in nodes:
            if isinstance(node, CssDeclaration):
                result += self._declarations.with_additions(node, nodes, vendor)
            elif not isinstance(node, CssParent) or not node.is_visible(self._style):
                result.append(node)
            elif isinstance(node, CssStyleRule | CssPlainRule):
                if in_rule and self._browsers.lack("a{b{c:d}}"):
                    self._browsers.unsupported.setdefault("nested rules", node.span)
                result += self._style_rule(node, vendor)
            else:
                result += self._at_rule(node, vendor, in_rule)
        return result

    def _children(self, rule: CssParent, head: str, vendor: str, in_rule: bool) -> list[CssNode]:
        self._around.append(head)
        children = self.block(rule.children, vendor, in_rule)
        self._around.pop()
        return children

    def _style_rule(self, rule: CssStyleRule | CssPlainRule, vendor: str) -> list[CssNode]:
        selector = self._head(rule)
        children = self._children(rule, selector, vendor, in_rule=True)
        if ":" not in selector:
            return [with_children(rule, children)]
        syntax = masked(selector)
        for name, sample, pattern in _NEW_SELECTORS if "(" in syntax else []:
            if pattern.search(syntax) and self._browsers.lack(sample + "{b:c}"):
                self._browsers.unsupported.setdefault(name, rule.span)
        # Each copy has the whole list, so that a browser that skips the original for some other
        # selector in it skips the copy too.
        selectors: dict[str, str] = {}
        for pseudo in reversed(list(_PSEUDO.finditer(syntax))):
            answer = self._browsers.version_of(f"a{pseudo.group()}{{b:c}}")
            for prefixed in re.findall(r"(?m)^a(::?-[\w-]+) \{", answer):
                text = selectors.get(vendor_of(prefixed), selector)
                text = text[: pseudo.start()] + prefixed + text[pseudo.end() :]
                selectors[vendor_of(prefixed)] = text
        copies: list[CssNode] = []
        for text in selectors.values():
            copy = CssPlainRule(text, rule.span)
            copy.children, copy.level, copy.ends_group = children, rule.level, rule.ends_group
            if not self._is_written(copy, rule):
                copies.append(copy)
        return [*copies, with_children(rule, children)]

    def _at_rule(self, rule: CssParent, vendor: str, in_rule: bool) -> list[CssNode]:
        name = rule.at_rule_name()
        if _DESCRIPTIONS.fullmatch(name):
            return [rule]
        heads = [rule.empty_copy()]
        if isinstance(rule, CssMedia):
            heads = [media_for(self._browsers, rule)]
        elif isinstance(rule, CssSupports):
            heads = [supports_for(self._declarations, rule, self._style)]
        elif isinstance(rule, CssAtRule) and name == "keyframes":
            answer = self._browsers.version_of("@keyframes a{to{b:c}}")
            for prefix in PREFIX.findall(answer):
                copy = CssAtRule(prefix + name, rule.value, rule.span)
                if not self._is_written(copy, rule):
                    heads.insert(-1, copy)
        for head in heads:
            head.level, head.ends_group = rule.level, rule.ends_group
            only = vendor_of(head.at_rule_name()) if name.endswith("keyframes") else vendor
            head.children = self._children(rule, self._head(rule), only, in_rule)
        return list(heads)

    def _is_written(self, copy: CssParent, original: CssParent) -> bool:
        """Whether the author has a rule like this copy, which sets all that it would set.

        One inside other blocks does not count, since it may apply at other times.
        """
        if self._written is None:
            self._written = {}
            self._note_prefixed(self._sheet, (), self._written)
        names = self._written.get((*self._around, self._head(copy)))
        return names is not None and names >= _properties(original)

    def _note_prefixed(
        self, nodes: list[CssNode], around: tuple[str, ...], written: _Written
    ) -> None:
        for node in nodes:
            if isinstance(node, CssParent) and node.is_visible(self._style):
                heads = (*around, self._head(node))
                if PREFIX.search(heads[-1]):
                    written.setdefault(heads, set()).update(_properties(node))
                self._note_prefixed(node.children, heads, written)

    def _head(self, rule: CssParent) -> str:
        if isinstance(rule, CssStyleRule):  # without any comment on its source
            return rule.box.to_css(self._style)
        return head_text(rule, self._style, "")


def _properties(rule: CssParent) -> set[str]:
    return {child.name for child in rule.children if isinstance(child, CssDeclaration)}
