"""From the evaluated tree to the finished CSS. This is the one place where passes run.

A pass takes the top-level nodes and returns others, as `css/rewrite.py` describes. Each is
imported only by the option that asks for it.
"""

from __future__ import annotations

from pysass_core.css.tree import CssImport, CssNode, CssParent
from pysass_core.css.writer import PrintCache, write_css
from pysass_core.source.file import Span

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.evaluate.runtime import EvaluatorSettings
    from pysass_core.loading.loader import Loaded, Loader
    from pysass_core.options import Options
    from pysass_core.source.reporter import Reporter


class Finisher:
    """The steps after evaluation, for one compilation."""

    def __init__(
        self, options: Options, loader: Loader, reporter: Reporter, settings: EvaluatorSettings
    ) -> None:
        self._options = options
        self._loader = loader
        self._reporter = reporter
        self._settings = settings

    def finish(
        self, tree: list[CssNode], entry: Loaded, printed: PrintCache | None = None
    ) -> tuple[str, dict[str, object] | None]:
        """The CSS, and its source map if there is to be one."""
        options = self._options
        if self._settings.url_sites is not None:
            tree = self._bundle(tree, entry, self._settings.url_sites)
        else:
            self._warn_of_package_imports(tree)
        with_map = options.source_map
        if options.postprocess:
            from pysass_core.passes.postprocess import run_steps

            tree, unmapped_by = run_steps(tree, options.postprocess, options.style)
            if unmapped_by and with_map:
                with_map = False
                self._reporter.warn(
                    f"There is no source map, since the step {unmapped_by} of postprocess returned "
                    "new text. Turn off source-map for this output.",
                    Span(entry.stylesheet.file, 0, 0),
                )
        if options.functions:
            from pysass_core.passes.uncalled import warn_of_uncalled_functions

            warn_of_uncalled_functions(tree, options.functions, self._reporter)
        if options.browsers:
            from pysass_core.passes.browsers.rules import for_browsers

            tree = for_browsers(tree, options.browsers, options.style, self._reporter)
        css, runs = write_css(
            tree, options.style, charset=options.charset, with_marks=with_map, cache=printed
        )
        if not with_map:
            return css, None
        from pysass_core.css.source_map import build_source_map

        listed = list(self._loader.sources) if options.list_all_sources else []
        return css, build_source_map(css, runs, options.embed_sources, listed)

    def _bundle(self, tree: list[CssNode], entry: Loaded, sites: dict[str, Span]) -> list[CssNode]:
        from pysass_core.passes.bundle.finder import AssetFinder
        from pysass_core.passes.bundle.imports import Inliner
        from pysass_core.passes.bundle.urls import Copier

        finder = AssetFinder(self._loader, entry.folder, self._options)
        tree = Inliner(finder, self._reporter, self._options.style).inline(tree)
        return Copier(finder, self._reporter, sites).relink(tree)

    def _warn_of_package_imports(self, tree: list[CssNode]) -> None:
        for node in tree:
            if isinstance(node, CssParent):  # the imports all come before any block
                return
            if isinstance(node, CssImport):
                url = node.url[4:] if node.url[:4].lower() == "url(" else node.url
                if url.lstrip("\"' ").lower().startswith(("~", "pkg:")):
                    self._reporter.warn(
                        f"This stays a CSS @import, and no browser can follow {node.url}. Turn on "
                        "bundle to inline it, or have Sass load it: a string that has no .css.",
                        node.span,
                    )
