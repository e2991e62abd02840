"""Answers the events of a Sphinx build with calls to `pysass_core.plugin`."""

from __future__ import annotations

import posixpath
from logging import WARNING
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from pysass_core import Location
from pysass_core.plugin import Builder, Entry, Outcome, Place, Project, ProjectError, shown_path
from pysass_sphinx import HOST
from pysass_sphinx.links import Links
from pysass_sphinx.sources import SASS_SUFFIXES, Sources, style_names
from pysass_sphinx.static import StaticFolder
from pysass_sphinx.templates import Templates

_log = logging.getLogger("pysass")


def start(app: Sphinx) -> None:
    if isinstance(app.builder, StandaloneHTMLBuilder):
        Stylesheets(app, app.builder)


class _UnpickledOptions(dict[str, object]):
    """Options that are not pickled, since that fails on an importer whose class is in conf.py."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return dict, ()


class Stylesheets:
    """The Sass of an HTML build. It is compiled before the pages, whose links have its checksum."""

    def __init__(self, app: Sphinx, html: StandaloneHTMLBuilder) -> None:
        self._app = app
        self._html = html
        self._conf = Path(app.confdir, "conf.py")
        self._static = StaticFolder(Path(app.outdir, "_static"), Path(app.doctreedir))
        self._builder = Builder(workers=True)
        self._files: dict[str, bytes] = {}
        self._entries: list[Entry] = []
        self._reported: set[str] = set()
        if isinstance(app.config.pysass, dict):
            app.config.pysass = _UnpickledOptions(app.config.pysass)
        self._links = Links(app, html, self._output_for)
        # Sphinx has no event between copying the static files and writing the pages.
        self._copy_static_files = html.copy_static_files
        html.copy_static_files = self._publish  # type: ignore[method-assign]
        # After extensions that write Sass, or add folders, as the sources are read.
        app.connect("env-updated", self._compile, priority=900)
        app.connect("build-finished", self._finish, priority=900)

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

    def _sources(self, templates: Templates | None = None) -> Sources:
        """As they are now, since other extensions add folders as the builder starts."""
        return Sources(self._app, self._html, self._conf, templates)

    def _targets_named(self, link: str) -> list[str]:
        """The outputs of the targets whose source a link names."""
        try:
            project = self._project()
        except ProjectError:  # `_compile` reports it
            return []
        named = {base / link for base in [*self._sources().own, self._conf.parent, project.root]}
        return [each.output for each in project.targets(problems=[]) if each.source in named]

    def _output_for(self, link: str) -> str:
        return next(iter(self._targets_named(link)), posixpath.splitext(link)[0] + ".css")

    def _compile(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Gives the pages to write again."""
        problems: list[str] = []
        outcomes: list[Outcome] = []
        files: dict[str, bytes] = {}
        self._reported = set()
        try:
            sources = self._sources(Templates(self._html, Path(app.doctreedir, "pysass-templates")))
            project = self._project()
            self._entries = sources.entries(project, self._links.wanted, problems)
            problems += self._check_links(sources)
            layers = sources.layers
            outcomes = self._builder.build(self._entries, layers=layers, published=layers)
            self._log_warnings(outcomes, sources)
            files = sources.copies(project, self._entries, problems)
            if manifest := project.option("manifest"):
                files |= project.manifest(outcomes, sources.read(str(manifest)))
        except ProjectError as error:
            problems += error.problems
        except OSError as error:
            problems.append(f"Can't use {error.filename}: {error.strerror}.")
        for problem in problems:
            self._fail(problem, None)
        for outcome in outcomes:
            files |= outcome.files
            if outcome.error is not None:
                self._fail(str(outcome.error), outcome.error.location)
        written = self._static.ledger.unchanged()
        if self._reported:  # after a mistake, the site keeps its last good styles
            good = [outcome.entry for outcome in outcomes if outcome.error is None]
            for name, data in written.items():
                if not any(entry.makes(name.removesuffix(".map")) for entry in good):
                    files.setdefault(name, data)
        self._files = files
        self._links.moved = self._moved_paths()
        self._links.is_withheld = self._sources().has
        return [] if written == files else sorted(env.found_docs)

    def _moved_paths(self) -> dict[str, str]:
        moved: dict[str, str] = {}
        sources = self._sources()
        for entry in self._entries:
            path = next(filter(entry.makes, self._files), entry.output)
            names = [posixpath.splitext(entry.output)[0] + entry.source.suffix, entry.output]
            homes = filter(entry.source.is_relative_to, sources.layers)
            names += [entry.source.relative_to(home).as_posix() for home in homes]
            moved |= {name: path for name in names if name != path}
        return moved

    def _log_warnings(self, outcomes: list[Outcome], sources: Sources) -> None:
        said: set[str] = set()
        for outcome in outcomes:
            for level, warning in outcome.to_log(sources.foreign):
                text = str(warning).removeprefix("WARNING: ")
                if text not in said and level == WARNING:
                    _log.warning("%s", text, location=_where(warning.location), type="pysass")
                elif text not in said:
                    _log.info("%s", text)
                said.add(text)

    def _check_links(self, sources: Sources) -> list[str]:
        outputs = {entry.output for entry in self._entries}
        problems: list[str] = []
        for output, link in self._links.wanted.items():
            if not link.endswith(SASS_SUFFIXES):
                continue
            if len(named := self._targets_named(link)) > 1:
                fault = f"This has several outputs. Name the one to link: {' or '.join(named)}."
            elif output in outputs:
                continue
            elif not sources.has(link):
                fault = "There is no such file in html_static_path."
            elif posixpath.basename(link).startswith("_"):
                fault = "This is a partial, which makes no CSS file. Name the file that loads it."
            elif sources.has(output):
                continue  # a plain CSS file overrides it
            else:
                fault = "This file is not compiled: it is hidden, excluded, or no theme's entry."
            is_listed = any(link == name for name, _ in self._app.config.html_css_files)
            key = "html_style" if link in style_names(self._html) else "add_css_file"
            keys = ("html_css_files" if is_listed else key, link)
            problems.append(Place(self._conf, keys).problem(fault))
        return problems

    def _fail(self, text: str, location: Location | None) -> None:
        if text not in self._reported:
            self._reported.add(text)
            _log.error("%s", text, location=_where(location))
        self._app.statuscode = 1  # without -W, a logged error would still exit with 0

    def _publish(self) -> None:
        try:
            self._static.ledger.remove_unused(self._files)
            self._copy_static_files()
            self._static.remove(self._sources().copies_of_sass(self._static.path))
            self._static.write(self._files)
        except OSError as error:
            self._fail(f"Can't write {error.filename}: {error.strerror}.", None)

    def _finish(self, app: Sphinx, exception: Exception | None) -> None:
        if exception is not None:
            return
        self._static.ledger.add(self._files)
        if not self._reported:
            for problem in self._check_links(self._sources()):  # single pages may have added some
                self._fail(problem, None)
            self._report_late_sass()
            self._report_uncompiled_sass()

    def _report_late_sass(self) -> None:
        """Entries that an extension wrote, or whose folder it added, as the pages were written."""
        compiled = {entry.output for entry in self._entries}
        for entry in self._sources().entries(self._project(), self._links.wanted, []):
            if entry.output not in compiled:
                text = "%s appeared after the Sass was compiled. Make it before env-updated."
                _log.warning(text, shown_path(entry.source), type="pysass", subtype="raw")

    def _report_uncompiled_sass(self) -> None:
        """Sass that reached the site by another route than the folders that we compile."""
        site, sources, project = Path(self._app.outdir), self._sources(), self._project()
        for path in sorted(site.rglob("[!_]*.s[ac]ss")):
            inner = path.relative_to(site)
            name = inner.as_posix().removeprefix("_static/")
            is_offered = inner.parts[0] in ("_downloads", "_sources") or name in self._files
            is_hidden = any(part.startswith(".") for part in inner.parts)
            is_record = path.is_relative_to(self._app.doctreedir)
            if is_offered or is_hidden or is_record or path.with_suffix(".css").exists():
                continue
            text = f"{shown_path(inner)} is published as Sass"
            extra = sources.extra_file(inner.as_posix())
            is_linked = posixpath.splitext(name)[0] + ".css" in self._links.wanted
            if sources.is_themes(name):
                text += ", since its theme's pysass option does not list it."
                if is_linked:
                    text += " The pages link its CSS, which is missing."
                    _log.warning("%s", text, type="pysass", subtype="raw")
                else:
                    _log.info("%s", text)
            elif extra is None or not project.excludes(extra):
                route = "html_extra_path copies it" if extra else "it is not in html_static_path"
                advice = "Move it to html_static_path, or name its source under targets"
                _log.warning("%s, since %s. %s.", text, route, advice, type="pysass", subtype="raw")


def _where(location: Location | None) -> str | None:
    return f"{location.path}:{location.line}" if location and location.path else None
