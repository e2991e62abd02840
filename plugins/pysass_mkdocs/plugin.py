"""Answers the events of an MkDocs build with calls to `pysass_core.plugin`."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment
from mkdocs.config.base import ConfigErrors, ConfigWarnings, LegacyConfig
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin, CombinedEvent, event_priority
from mkdocs.structure.files import Files
from mkdocs.structure.pages import Page

from pysass_core.plugin import Builder, Preview, ScratchFolder
from pysass_mkdocs import publishing
from pysass_mkdocs.folders import SASS_SUFFIXES, Folders
from pysass_mkdocs.links import Links
from pysass_mkdocs.stylesheets import Messages, Stylesheets
from pysass_mkdocs.yaml_lines import without_unset

if TYPE_CHECKING:
    from mkdocs.livereload import LiveReloadServer

    from pysass_mkdocs.serving import LiveServer


class PysassPlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    """The plugin. One instance lives through every rebuild of `mkdocs serve`."""

    def __init__(self) -> None:
        self._options: dict[str, object] = {}
        self._is_serving = False
        self._builder = Builder(workers=True)
        self._preview = Preview()
        self._scratch: ScratchFolder | None = None
        self._server: LiveServer | None = None
        # The rest belongs to the build under way.
        self._links: Links | None = None
        self._docs_dir = ""
        self._messages = Messages()
        self._sheets: Stylesheets | None = None
        self._published: set[str] = set()

    def load_config(
        self, options: dict[str, Any], config_file_path: str | None = None
    ) -> tuple[ConfigErrors, ConfigWarnings]:
        """Keeps the options for the reader of `[tool.pysass]` to check."""
        self._options = without_unset(options, Path(config_file_path or "mkdocs.yml"))
        return [], []

    def on_startup(self, *, command: str, dirty: bool) -> None:
        self._is_serving = command == "serve"
        if self._is_serving:
            self._builder.expect_edits()

    # Before plugins that swap docs_dir for a copy.
    @event_priority(200)
    def _start(self, config: MkDocsConfig) -> None:
        if self._server is not None:
            self._server.build_started()
        if self._links is None or self._links.site is not config:
            self._links, self._messages, self._docs_dir = Links(config), Messages(), config.docs_dir

    # After plugins that add to extra_css.
    @event_priority(-25)
    def _configure(self, config: MkDocsConfig) -> None:
        assert self._links is not None
        before, folders = self._sheets, Folders(config, self._docs_dir)
        self._sheets = Stylesheets(
            self._links, folders, self._options, self._builder, self._preview
        )
        if before is not None and self._sheets.project is None:
            self._sheets.made = before.made
        self._stop_if_broken(self._sheets)
        for name in sorted({*config.extra_templates, *config.theme.static_templates}):
            if name.endswith(SASS_SUFFIXES):
                text = f"{name} is compiled as it is written, not as a template. Use variables."
                self._messages.say(logging.WARNING, text)

    on_config = CombinedEvent(_start, _configure)

    # After plugins that add files, and before the blog, privacy and i18n plugins take them over.
    @event_priority(-25)
    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        assert self._sheets is not None
        self._sheets.point_links_at_css()
        self._sheets.take_added_sass(files)
        self._compile(self._sheets, files)
        publishing.drop_old_hashes(files, self._sheets)
        return files

    # After plugins that replace the `url` filter. MkDocs copies static files only after this.
    @event_priority(-50)
    def on_env(self, env: Environment, /, *, config: MkDocsConfig, files: Files) -> Environment:
        sheets = self._sheets
        assert sheets is not None and self._links is not None
        sheets.point_links_at_css()
        if sheets.take_added_sass(files) or self._links.has_unchecked():
            self._compile(sheets, files)
        # Not earlier: what was missing in `on_files` may have been added by a later plugin.
        self._stop_if_broken(sheets)
        sheets.log_errors(self._messages)
        self._published = {file.dest_uri for file in files}
        made = {output: sheets.css_of(output) for output in sheets.made}
        is_busted = sheets.project is not None and bool(sheets.project.option("cache-busting"))
        self._links.finish(env, made, files, is_busted)
        return env

    # Before plugins that minify the HTML.
    @event_priority(50)
    def on_post_page(self, output: str, /, *, page: Page, config: MkDocsConfig) -> str:
        return self._mend_links(output, page.file.dest_uri)

    @event_priority(50)
    def on_post_template(self, output: str, /, *, template_name: str, config: MkDocsConfig) -> str:
        return self._mend_links(output, template_name)

    # After plugins that write or rename files of their own in the site.
    @event_priority(-110)
    def on_post_build(self, *, config: MkDocsConfig) -> None:
        assert self._sheets is not None and self._links is not None
        if not self._sheets.errors():
            linked = self._links.wanted
            for level, text in publishing.uncompiled_sass(self._sheets, self._published, linked):
                self._messages.say(level, text)
            for link in self._links.dead():
                # Only a remark, since the file may be added when the site is deployed.
                self._messages.say(logging.INFO, f"extra_css links {link!r}, which was not built.")
        self._end_build(has_failed=False)

    def on_build_error(self, *, error: Exception) -> None:
        self._end_build(has_failed=True)

    def on_serve(
        self, server: LiveReloadServer, /, *, config: MkDocsConfig, builder: object
    ) -> LiveReloadServer:
        from pysass_mkdocs.serving import BuiltSite, LiveServer

        assert self._sheets is not None
        self._is_serving = True  # `serve --clean` starts up as "build"
        built = BuiltSite(self._sheets, has_failed=False)
        self._server = LiveServer(server, self._scratch_folder() / "changes", built)
        return server

    def on_shutdown(self) -> None:
        if self._server is not None:
            self._server.stop()
        if self._scratch is not None:
            self._scratch.remove()
        self._server = self._scratch = None

    def _compile(self, sheets: Stylesheets, files: Files) -> None:
        assert self._links is not None
        scratch = self._scratch_folder() / "site"
        publishing.withdraw(files, scratch)
        sheets.plan(files, with_drafts=self._is_serving)
        sheets.accept(sheets.compile())
        sheets.log(sheets.outcomes, self._messages)
        made = sheets.manifest()
        for output in sheets.made:
            made |= sheets.files_of(output)
        self._links.note_withheld(publishing.withhold_sources(files, sheets))
        publishing.publish(made, files, sheets, scratch)

    def _mend_links(self, html: str, path: str) -> str:
        assert self._links is not None
        html, dead = self._links.mend(html, path)
        for source in dead:
            text = f"A page links {source}, which is Sass that makes no CSS, and is not published."
            self._messages.say(logging.WARNING, text)
        return html

    def _stop_if_broken(self, sheets: Stylesheets) -> None:
        # A logged error would still exit with 0. But a server would hang until the next good build.
        if sheets.errors() and not self._is_serving:
            raise PluginError(f"pysass: {sheets.errors()}")

    def _end_build(self, *, has_failed: bool) -> None:
        if self._server is not None and self._sheets is not None:
            from pysass_mkdocs.serving import BuiltSite

            self._server.build_ended(BuiltSite(self._sheets, has_failed))

    def _scratch_folder(self) -> Path:
        self._scratch = self._scratch or ScratchFolder()
        return self._scratch.path
