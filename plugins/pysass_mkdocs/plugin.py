"""Answers the events of an MkDocs build with calls to `pysass_core.plugin`."""

from __future__ import annotations

import logging
from typing import Any

from jinja2 import Environment
from mkdocs.config.base import ConfigErrors, ConfigWarnings, LegacyConfig
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure.files import Files
from mkdocs.structure.pages import Page
from mkdocs.utils import get_relative_url

from pysass_core.plugin import Builder, Project, ProjectError, error_css
from pysass_mkdocs import HOST
from pysass_mkdocs.entries import Candidates
from pysass_mkdocs.folders import Folders
from pysass_mkdocs.links import Links, minify_problems
from pysass_mkdocs.messages import Messages
from pysass_mkdocs.outputs import Scratch, withhold_sources
from pysass_mkdocs.watcher import Inputs, Watcher
from pysass_mkdocs.yaml_lines import place_in

# Shows errors on pages that link no broken stylesheet. Only `mkdocs serve` has it.
_ERROR_SHEET = "pysass-errors.css"


class PysassPlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    """One instance lives through every rebuild of `mkdocs serve`."""

    def __init__(self) -> None:
        self._options: dict[str, object] = {}
        self._is_serving = False
        self._builder = Builder(workers=True)
        self._watcher = Watcher()
        self._scratch: Scratch | None = None
        # The files that each output came with when it last compiled.
        self._last_good: dict[str, dict[str, bytes]] = {}
        # The rest belongs to the build under way.
        self._links: Links | None = None
        self._inputs: Inputs
        self._messages = Messages()
        self._project: Project | None = None
        self._problems: list[str] = []
        self._published: dict[str, bytes] = {}

    def load_config(
        self, options: dict[str, Any], config_file_path: str | None = None
    ) -> tuple[ConfigErrors, ConfigWarnings]:
        """Keeps the options as they are, for the reader of `[tool.pysass]` to check."""
        self._options = dict(options)
        return [], []

    def on_startup(self, *, command: str, dirty: bool) -> None:
        self._is_serving = command == "serve"

    def on_config(self, config: MkDocsConfig) -> None:
        if self._links is None or self._links.site is not config:
            self._links, self._messages = Links(config), Messages()
        folders = Folders(config)
        home = folders.config_file.parent
        self._inputs = Inputs(folders.docs)
        self._inputs.add_file(folders.config_file)
        for folder in (home, *home.parents):
            self._inputs.add_file(folder / "pyproject.toml")
        self._project, self._problems = None, []
        try:
            place = place_in(folders.config_file, "plugins", "pysass")
            self._project = Project(HOST, home).with_options(self._options, place)
        except ProjectError as error:
            self._problems = list(error.problems)
        # `on_files` reports their problems, with the errors of the stylesheets.
        targets = self._project.targets(problems=[]) if self._project else []
        self._links.point_at_css(folders, targets, self._project.root if self._project else home)
        self._problems += minify_problems(config, folders)
        self._stop_if_broken()

    # After plugins that add files, and before the blog, privacy and i18n plugins take them over.
    @event_priority(-25)
    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        folders = Folders(config)
        broken = self._compile(self._project, folders, files) if self._project else []
        self._stop_if_broken()
        self._published = {
            path: data for made in self._last_good.values() for path, data in made.items()
        }
        if self._is_serving:
            self._watcher.inputs = self._inputs
            self._show_problems(broken, config.strict)
        withhold_sources(files, folders)
        self._scratch = self._scratch or Scratch()
        self._scratch.publish(self._published, files, config)
        return files

    # After plugins that replace the `url` filter.
    @event_priority(-50)
    def on_env(self, env: Environment, /, *, config: MkDocsConfig, files: Files) -> Environment:
        if self._links and self._project and self._project.option("cache-busting"):
            sheets = {path: css for path, css in self._published.items() if path.endswith(".css")}
            self._links.add_hashes(env, sheets, files)
        return env

    def on_post_page(self, output: str, /, *, page: Page, config: MkDocsConfig) -> str:
        if not self._problems:
            return output
        link = f'<link rel="stylesheet" href="{get_relative_url(_ERROR_SHEET, page.url)}">'
        head, end, body = output.partition("</head>")
        return head + link + end + body

    # After plugins that write or rename files of their own in the site.
    @event_priority(-110)
    def on_post_build(self, *, config: MkDocsConfig) -> None:
        for link in self._links.dead() if self._links and not self._problems else []:
            # Only a remark, since the file may be added when the site is deployed.
            self._messages.say(logging.INFO, f"extra_css links {link!r}, which was not built.")

    def on_serve(
        self, server: LiveReloadServer, /, *, config: MkDocsConfig, builder: object
    ) -> LiveReloadServer:
        self._is_serving = True  # `serve --clean` starts up as "build"
        self._scratch = self._scratch or Scratch()
        self._watcher.inputs = self._inputs
        self._watcher.start(server, self._scratch.folder / "changes")
        return server

    def on_shutdown(self) -> None:
        self._watcher.stop()
        if self._scratch is not None:
            self._scratch.remove()
            self._scratch = None

    def _compile(self, project: Project, folders: Folders, files: Files) -> list[str]:
        """Brings `_last_good` up to date, and gives the outputs that failed."""
        assert self._links is not None
        found = Candidates(project, folders)
        self._inputs.add_survey(lambda: Candidates(project, folders).summary(), found.summary())
        entries = found.choose(files, self._links.wanted, self._is_serving)
        self._problems += found.problems + self._links.check(folders, entries, files)
        self._inputs.outcomes = self._builder.build(
            entries, layers=folders.all[1:], published=folders.all
        )
        before, self._last_good = self._last_good, {}
        broken: list[str] = []
        for outcome in self._inputs.outcomes:
            output = outcome.entry.output
            self._messages.report(outcome, folders)
            self._last_good[output] = outcome.files or before.get(output, {output: b""})
            if outcome.error is not None:
                self._problems.append(str(outcome.error))
                broken.append(output)
        return broken

    def _stop_if_broken(self) -> None:
        # A logged error would still exit with 0. But a server would hang until the next good build.
        if self._problems and not self._is_serving:
            raise PluginError(f"pysass: {self._report()}")

    def _show_problems(self, broken: list[str], is_strict: bool) -> None:
        """The page keeps its last good styles, under a banner."""
        banner = error_css(self._report()).encode() if self._problems else b""
        # Present even when empty, for the pages that `--dirty` does not build again.
        for path in (*broken, _ERROR_SHEET):
            self._published[path] = self._published.get(path, b"") + banner
        if self._problems:
            # In strict mode a logged error aborts the build too.
            level, label = (logging.INFO, "Error: ") if is_strict else (logging.ERROR, "")
            self._messages.say(level, label + self._report())

    def _report(self) -> str:
        return "\n\n".join(dict.fromkeys(self._problems))
