"""Answers the events of a Sphinx build with calls to `pysass_core.plugin`."""

from __future__ import annotations

import posixpath
from collections.abc import Mapping
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from pysass_core import Diagnostic, Location
from pysass_core.plugin import Builder, Entry, Outcome, Place, Project, ProjectError
from pysass_sphinx import HOST
from pysass_sphinx.sources import SASS_SUFFIXES, Sources
from pysass_sphinx.static import StaticFolder

_log = logging.getLogger("pysass")


def start(app: Sphinx) -> None:
    if isinstance(app.builder, StandaloneHTMLBuilder):
        Stylesheets(app, app.builder)


class Stylesheets:
    """Compiles before the pages are written, since their links carry a checksum of the CSS."""

    def __init__(self, app: Sphinx, html: StandaloneHTMLBuilder) -> None:
        self._app = app
        self._conf = Path(app.confdir, "conf.py")
        self._sources = Sources(html, self._conf)
        self._static = StaticFolder(Path(app.outdir, "_static"), Path(app.doctreedir))
        self._builder = Builder(workers=True)
        self._files: dict[str, bytes] = {}
        # Path in `_static` -> the item of `html_css_files` that asks for it.
        self._linked: dict[str, str] = {}
        self._point_at_css(html)
        # Sphinx has no event between copying the static files and writing the pages.
        self._copy_static_files = html.copy_static_files
        html.copy_static_files = self._publish  # type: ignore[method-assign]
        app.connect("env-updated", self._compile)
        app.connect("build-finished", self._finish)

    def _project(self) -> Project:
        options, place = self._app.config.pysass, Place(self._conf, ("pysass",))
        if not isinstance(options, Mapping):
            raise ProjectError([place.problem("This must be a dict of options.")])
        project = Project(HOST, self._conf.parent)
        usual = project.root / ".pysass_cache"
        if project.option("cache-dir") == usual and usual.is_relative_to(self._app.srcdir):
            # Among the sources, each new record would start sphinx-autobuild again.
            options = {"cache_dir": Path(self._app.doctreedir, "pysass"), **options}
        return project.with_options(options, place)

    def _point_at_css(self, html: StandaloneHTMLBuilder) -> None:
        links = html.config.html_css_files
        for index, (link, attributes) in enumerate(links):
            css = link
            if link.endswith(SASS_SUFFIXES) and "://" not in link:
                css = self._output_for(link)
                links[index] = (css, attributes)
            self._linked[posixpath.normpath(css)] = link
        if any(link.endswith(SASS_SUFFIXES) for link in self._linked.values()):
            html.init_css_files()

    def _output_for(self, link: str) -> str:
        try:
            project = self._project()
        except ProjectError:  # `_compile` reports it
            return link
        named = {base / link for base in (*self._sources.own, self._conf.parent, project.root)}
        outputs = [each.output for each in project.targets(problems=[]) if each.source in named]
        return outputs[0] if outputs else posixpath.splitext(link)[0] + ".css"

    def _compile(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Gives the pages to write again."""
        problems: list[str] = []
        outcomes: list[Outcome] = []
        try:
            project = self._project()
            entries = self._sources.entries(project, self._linked, problems)
            problems += self._check_links(entries)
            layers = self._sources.layers
            outcomes = self._builder.build(entries, layers=layers, published=layers)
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
            for warning in outcome.warnings:
                if str(warning) not in said:
                    said.add(str(warning))
                    self._warn(warning, bool(project.option("quiet-deps")))
            if outcome.error is not None:
                self._fail(str(outcome.error), outcome.error.location)
        return [] if self._static.is_current(self._files) else sorted(env.found_docs)

    def _check_links(self, entries: list[Entry]) -> list[str]:
        outputs = {entry.output for entry in entries}
        problems: list[str] = []
        for output, link in self._linked.items():
            if not link.endswith(SASS_SUFFIXES) or "://" in link or output in outputs:
                continue
            if not self._sources.has(link):
                fault = "There is no such file in html_static_path."
            elif posixpath.basename(link).startswith("_"):
                fault = "This is a partial, which makes no CSS file. Name the file that loads it."
            elif self._sources.has(output):
                continue  # a plain CSS file overrides it
            else:
                fault = "This file is not compiled: it is hidden, excluded, or no theme's entry."
            problems.append(Place(self._conf, ("html_css_files", link)).problem(fault))
        return problems

    def _warn(self, warning: Diagnostic, quiet_deps: bool) -> None:
        """Only what the site's author can mend, and must, fails `-W`."""
        path = warning.location.path if warning.location else None
        in_theme = path is not None and any(map(path.is_relative_to, self._sources.themes))
        is_own = not (in_theme or warning.from_dependency)
        if is_own and warning.id in ("@warn", "warning"):
            text = str(warning).removeprefix("WARNING: ")
            _log.warning("%s", text, location=_where(warning.location), type="pysass")
        elif is_own or warning.id.startswith("@") or not quiet_deps:
            _log.info("%s", warning)

    def _fail(self, text: str, location: Location | None) -> None:
        _log.error("%s", text, location=_where(location))
        self._app.statuscode = 1  # without -W, a logged error would still exit with 0

    def _publish(self) -> None:
        try:
            self._static.remove_unused(self._files)
            self._copy_static_files()
            for path in list(self._sources.sass_in(self._static.path)):
                self._static.remove(path)
            self._static.write(self._files)
        except OSError as error:
            self._fail(f"Can't write {error.filename}: {error.strerror}.", None)

    def _finish(self, app: Sphinx, exception: Exception | None) -> None:
        if exception is None:
            self._static.record(self._files)


def _where(location: Location | None) -> str | None:
    return f"{location.path}:{location.line}" if location and location.path else None
