"""Makes the pages link the CSS, wherever a site names Sass or a stylesheet's plain name."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable
from typing import Any
from urllib.parse import quote, unquote

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.util import logging

from pysass_sphinx.sources import SASS_SUFFIXES, style_names

_STATIC = "_static/"
# A `<link>` tag up to the end of `_static/` in a URL with no host, and the path in that folder.
_STATIC_LINK = re.compile(
    r"""(?i)(<link\b[^>]*?\bhref\s*=\s*["']?(?!//)(?:[^"'\s>:]*?/)?_static/)([^"'\s>?#]+)"""
)


class Links:
    """The stylesheets that the pages link. `output_for` gives the CSS path for a Sass name."""

    def __init__(
        self, app: Sphinx, html: StandaloneHTMLBuilder, output_for: Callable[[str], str]
    ) -> None:
        self._output_for = output_for
        # Path in `_static` -> the name under which the pages were asked to link it.
        self.wanted: dict[str, str] = {}
        # A path that the built `_static` lacks, of Sass or a plain name -> where its CSS is.
        self.moved: dict[str, str] = {}
        # Whether Sass at a path is taken out of the built `_static`.
        self.is_withheld: Callable[[str], bool] = lambda path: False
        self._dead: set[str] = set()
        # Links that extensions add from now on pass through this method too.
        self._add_css_file = html.add_css_file
        html.add_css_file = self._add  # type: ignore[method-assign]
        listed = [*app.registry.css_files, *html.get_builder_config("css_files", "html")]
        names = [*style_names(html), *(name for name, _ in listed)]
        if any(name.endswith(SASS_SUFFIXES) for name in names):
            html.init_css_files()  # only then, since a theme may have altered the builder's list
        else:
            self.wanted = {posixpath.normpath(name): name for name in names}
        # Before themes, some of which read the files that are linked.
        app.connect("html-page-context", self._redirect, priority=100)
        # Sphinx has no event for a finished page, in which a link may be written by hand.
        self._render = html.templates.render
        html.templates.render = self._render_and_mend

    def _add(self, filename: str, **kwargs: Any) -> None:
        css = filename
        if "://" not in filename:
            css = self._output_for(filename) if filename.endswith(SASS_SUFFIXES) else filename
            self.wanted[posixpath.normpath(css)] = filename
        self._add_css_file(self.moved.get(posixpath.normpath(css), css), **kwargs)

    def _redirect(self, app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
        plain_pathto = context.get("pathto")

        def pathto(uri: str, *args: Any, **kwargs: Any) -> Any:
            return plain_pathto(self._final(uri) if isinstance(uri, str) else uri, *args, **kwargs)

        if plain_pathto is not None:
            context["pathto"] = pathto
        if isinstance(context.get("css_files"), list):
            context["css_files"][:] = dict.fromkeys(map(self._final_link, context["css_files"]))

    def _render_and_mend(self, template: str, context: dict[str, Any]) -> str:
        return _STATIC_LINK.sub(self._mended, self._render(template, context))

    def _mended(self, tag: re.Match[str]) -> str:
        path = unquote(tag[2])
        if path in self.moved:
            return tag[1] + quote(self.moved[path])
        if path.endswith(SASS_SUFFIXES) and path not in self._dead and self.is_withheld(path):
            self._dead.add(path)
            text = "A page links _static/%s, which is Sass that makes no CSS, and is not published."
            logging.getLogger("pysass").warning(text, path, type="pysass")
        return tag[0]

    def _final(self, uri: str) -> str:
        path = posixpath.normpath(uri)
        moved = self.moved.get(path.removeprefix(_STATIC)) if path.startswith(_STATIC) else None
        return uri if moved is None else _STATIC + moved

    def _final_link(self, link: Any) -> Any:
        """An item of `css_files` is an object of Sphinx's, or a string from `html_context`."""
        if not hasattr(link, "filename"):
            return self._final(link) if isinstance(link, str) else link
        final = self._final(str(link.filename))
        if final == str(link.filename):
            return link
        return type(link)(final, priority=link.priority, **link.attributes)
