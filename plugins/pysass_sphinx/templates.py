"""Renders static templates of Sass, such as `_colors.scss.jinja`, so that they can be compiled."""

from __future__ import annotations

from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from sphinx.builders.html import StandaloneHTMLBuilder

from pysass_core.plugin import write_file

TEMPLATE_ENDINGS = ("_t", ".jinja")


class Templates:
    """The rendered Sass templates of one build, which lie under `folder`."""

    def __init__(self, html: StandaloneHTMLBuilder, folder: Path) -> None:
        self._html = html
        self._folder = folder
        self._is_prepared = False

    def render(self, place: Path) -> Path | None:
        """A folder with the rendered Sass of an item of `html_static_path`, if that has any."""
        files = [place] if place.is_file() else sorted(place.rglob("*.s[ac]ss?*"))
        base = place.parent if place.is_file() else place
        folder = self._folder / sha256(bytes(place)).hexdigest()[:8]
        texts = {
            folder / file.relative_to(base).as_posix().removesuffix(ending): self._text(file)
            for file in files
            for ending in TEMPLATE_ENDINGS
            if file.name.endswith((".scss" + ending, ".sass" + ending))
        }
        rendered = {path: text for path, text in texts.items() if text is not None}
        for path in set(folder.rglob("*.s[ac]ss")) - rendered.keys():
            path.unlink()
        for path, text in rendered.items():
            write_file(path, text.encode("utf-8"))
        return folder if rendered else None

    def _text(self, file: Path) -> str | None:
        html = self._html
        if not self._is_prepared:
            # This makes the templates' context, which Sphinx would do only after we have compiled.
            html.prepare_writing(set(html.env.found_docs))
            self._is_prepared = True
        with suppress(Exception):  # Sphinx renders it too, and warns of any failure
            source = file.read_text(encoding="utf-8")
            return str(html.templates.render_string(source, dict(html.globalcontext)))
        return None
