"""Answers the events of a Sphinx build with calls to `pysass_core.plugin`."""

from __future__ import annotations

import posixpath
from logging import WARNING
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from pysass_core import Location
from pysass_core.plugin import Builder, Entry, Outcome, Place, Project, ProjectError
from pysass_sphinx import HOST
from pysass_sphinx.sources import SASS_SUFFIXES, Sources
from pysass_sphinx.static import StaticFolder

_log = logging.getLogger("pysass")


def start(app: Sphinx) -> None:
    if isinstance(app.builder, StandaloneHTMLBuilder):
        Stylesheets(app, app.builder)


class _Options(dict[str, object]):
    """Sphinx pickles its configuration, which fails on an importer whose class is in conf.py."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return dict, ()


class Stylesheets:
    """Compiles before the pages are written, since their links carry a checksum of the CSS."""

    def __init__(self, app: Sphinx, html: StandaloneHTMLBuilder) -> None:
        self._app = app
        self._html = html
        self._conf = Path(app.confdir, "conf.py")
        self._static = StaticFolder(Path(app.outdir, "_static"), Path(app.doctreedir))
        self._builder = Builder(workers=True)
        self._files: dict[str, bytes] = {}
        if isinstance(app.config.pysass, dict):
            app.config.pysass = _Options(app.config.pysass)
        # Path in `_static` -> the name under which the pages were asked to link it.
        self._linked: dict[str, str] = {}
        # Links that extensions add from now on pass through this method too.
        self._add_css_file = html.add_css_file
        html.add_css_file = self._link  # type: ignore[method-assign]
        self._take_over_links()
        # Sphinx has no event between copying the static files and writing the pages.
        self._copy_static_files = html.copy_static_files
        html.copy_static_files = self._publish  # type: ignore[method-assign]
        app.connect("env-updated", self._compile)
        app.connect("build-finished", self._finish)

    def _project(self) -> Project:
        options, place = self._app.config.pysass, Place(self._conf, ("pysass",))
        project = Project(HOST, self._conf.parent).with_options(options, place)
        if self._html.name == "epub":  # which has no place for maps, and would warn of each
            project = project.with_options({"source_map": False}, place)
        usual = project.root / ".pysass_cache"
        if project.option("cache-dir") == usual and usual.is_relative_to(self._app.srcdir):
            # Among the sources, each new record would start sphinx-autobuild again.
            return project.with_options({"cache_dir": Path(self._app.doctreedir, "pysass")}, place)
        return project

    def _sources(self) -> Sources:
        """As they are now, since other extensions add folders as the builder starts."""
        return Sources(self._app, self._html, self._conf)

    def _take_over_links(self) -> None:
        html = self._html
        links = [*self._app.registry.css_files, *html.get_builder_config("css_files", "html")]
        if any(name.endswith(SASS_SUFFIXES) for name, _ in links):
            html.init_css_files()  # only then, since a theme may have altered the builder's list
        else:
            self._linked = {posixpath.normpath(name): name for name, _ in links}

    def _link(self, filename: str, **kwargs: Any) -> None:
        css = filename
        if "://" not in filename:
            css = self._output_for(filename) if filename.endswith(SASS_SUFFIXES) else filename
            self._linked[posixpath.normpath(css)] = filename
        self._add_css_file(css, **kwargs)

    def _output_for(self, link: str) -> str:
        try:
            project = self._project()
        except ProjectError:  # `_compile` reports it
            return link
        bases = [*self._sources().own, self._conf.parent, project.root]
        named = {base / link for base in bases}
        outputs = [each.output for each in project.targets(problems=[]) if each.source in named]
        return outputs[0] if outputs else posixpath.splitext(link)[0] + ".css"

    def _compile(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Gives the pages to write again."""
        problems: list[str] = []
        outcomes: list[Outcome] = []
        sources = self._sources()
        try:
            entries = sources.entries(self._project(), self._linked, problems)
            problems += self._check_links(sources, entries)
            outcomes = self._builder.build(entries, layers=sources.layers, published=sources.layers)
        except ProjectError as error:
            problems += error.problems
        for problem in problems:
            self._fail(problem, None)
        # After a mistake, the site keeps its last good styles.
        is_broken = problems or any(outcome.error for outcome in outcomes)
        self._files = self._static.read(self._static.recorded()) if is_broken else {}
        said: set[str] = set()
        for outcome in outcomes:
            self._files |= outcome.files
            for level, warning in outcome.to_log(sources.foreign):
                text = str(warning).removeprefix("WARNING: ")
                if text not in said and level == WARNING:
                    _log.warning("%s", text, location=_where(warning.location), type="pysass")
                elif text not in said:
                    _log.info("%s", text)
                said.add(text)
            if outcome.error is not None and str(outcome.error) not in said:
                said.add(str(outcome.error))
                self._fail(str(outcome.error), outcome.error.location)
        return [] if self._static.is_current(self._files) else sorted(env.found_docs)

    def _check_links(self, sources: Sources, entries: list[Entry]) -> list[str]:
        outputs = {entry.output for entry in entries}
        problems: list[str] = []
        for output, link in self._linked.items():
            if not link.endswith(SASS_SUFFIXES) or output in outputs:
                continue
            if not sources.has(link):
                fault = "There is no such file in html_static_path."
            elif posixpath.basename(link).startswith("_"):
                fault = "This is a partial, which makes no CSS file. Name the file that loads it."
            elif sources.has(output):
                continue  # a plain CSS file overrides it
            else:
                fault = "This file is not compiled: it is hidden, excluded, or no theme's entry."
            is_listed = any(link == name for name, _ in self._app.config.html_css_files)
            key = "html_css_files" if is_listed else "add_css_file"
            problems.append(Place(self._conf, (key, link)).problem(fault))
        return problems

    def _fail(self, text: str, location: Location | None) -> None:
        _log.error("%s", text, location=_where(location))
        self._app.statuscode = 1  # without -W, a logged error would still exit with 0

    def _publish(self) -> None:
        try:
            self._static.remove_unused(self._files)
            self._copy_static_files()
            for path in list(self._sources().sass_in(self._static.path)):
                self._static.remove(path)
            self._static.write(self._files)
        except OSError as error:
            self._fail(f"Can't write {error.filename}: {error.strerror}.", None)

    def _finish(self, app: Sphinx, exception: Exception | None) -> None:
        if exception is None:
            self._static.record(self._files)


def _where(location: Location | None) -> str | None:
    return f"{location.path}:{location.line}" if location and location.path else None
