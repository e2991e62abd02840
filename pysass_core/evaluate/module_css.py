"""Joins the CSS of a module and of those it loads, with `@extend` applied across them."""

from __future__ import annotations

from pysass_core.css.tree import CssComment, CssImport, CssNode
from pysass_core.evaluate.scope import Module
from pysass_core.selector.rule import SelectorBox
from pysass_core.selector.store import extend_across_modules


def summarize_css(module: Module) -> None:
    module.has_css = bool(module.css)
    module.has_extensions = not module.store.is_empty()
    for upstream in module.uses.upstream:
        module.has_css = module.has_css or upstream.has_css
        module.has_extensions = module.has_extensions or upstream.has_extensions


class CombinedCss:
    """The CSS of a module and of all that it loads, in order.

    `nodes` is the CSS. Unless `in_place`, the extended selectors are copies, in `boxes`.
    """

    def __init__(self, root: Module, in_place: bool) -> None:
        self._imports: list[CssNode] = []
        self._rest: list[CssNode] = []
        self._seen: set[Module] = set()
        self._upstream_first: list[Module] = []
        self.boxes: dict[SelectorBox, SelectorBox] = {}
        self._visit(root)
        self.nodes = self._imports + self._rest
        if root.has_extensions:
            self._extend(self._upstream_first[::-1], in_place)

    def _visit(self, module: Module) -> None:
        self._seen.add(module)
        for upstream, comments in module.uses.upstream.items():
            # Comments stay ahead of the imports for as long as nothing else has been written.
            (self._rest if self._rest else self._imports).extend(comments)
            if upstream.has_css and upstream not in self._seen:
                self._visit(upstream)
        self._upstream_first.append(module)
        end = 0
        for index, node in enumerate(module.css):
            if isinstance(node, CssImport):
                end = index + 1
            elif not isinstance(node, CssComment):
                break
        self._imports += module.css[:end]
        self._rest += module.css[end:]

    def _extend(self, modules: list[Module], in_place: bool) -> None:
        stores = [module.store for module in modules]
        if not in_place:
            for index, store in enumerate(stores):
                stores[index], boxes = store.clone()
                self.boxes.update(boxes)
        indices = {module: index for index, module in enumerate(modules)}
        upstream = [
            [indices[used] for used in module.uses.upstream if used in indices]
            for module in modules
        ]
        extend_across_modules(stores, upstream)
