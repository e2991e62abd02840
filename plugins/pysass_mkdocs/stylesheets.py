"""The stylesheets of one build of a site: which there are, and what comes of compiling them."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import get_plugin_logger
from mkdocs.structure.files import Files

from pysass_core.plugin import (
    Builder,
    ConfigFiles,
    Entry,
    Outcome,
    Preview,
    Project,
    ProjectError,
    error_css,
    shown_path,
)
from pysass_mkdocs import HOST
from pysass_mkdocs.added import AddedSass
from pysass_mkdocs.entries import Candidates, SiteFiles
from pysass_mkdocs.folders import Folders
from pysass_mkdocs.links import Links, minify_problems
from pysass_mkdocs.yaml_lines import place_in

_log = get_plugin_logger("pysass")


class Messages:
    """A log that says each thing once, however many entries or languages it comes up in."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def say(self, level: int, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            _log.log(level, text)


class Stylesheets:
    """The Sass of one build. `builder` and `preview` outlast it, in `mkdocs serve`."""

    def __init__(
        self,
        links: Links,
        folders: Folders,
        options: Mapping[str, object],
        builder: Builder,
        preview: Preview,
    ) -> None:
        self.site: MkDocsConfig = links.site
        self.folders = folders
        self._links = links
        self._builder = builder
        self._preview = preview
        home = folders.config_file.parent
        self.config_files = ConfigFiles(home)
        self.project: Project | None = None
        self._setup_problems: list[str] = []
        try:
            place = place_in(folders.config_file, "plugins", "pysass")
            self.project = Project(HOST, home).with_options(options, place)
        except ProjectError as error:
            self._setup_problems += error.problems
        self.added = AddedSass(self.project, folders) if self.project else None
        self._files: SiteFiles | None = None
        self._problems: list[str] = []
        self._entries: list[Entry] = []
        self._summary: object = None
        self.copies: dict[str, Path] = {}
        self.outcomes: list[Outcome] = []
        # By output, its last good files. One that has never compiled has an empty stylesheet.
        self.made: dict[str, dict[str, bytes]] = {}
        # `plan` reports the problems of the targets, with the errors of the stylesheets.
        self._targets = self.project.targets(problems=[]) if self.project else []
        self.point_links_at_css()
        self._setup_problems += minify_problems(self.site, folders, self._targets)

    def point_links_at_css(self) -> None:
        root = self.project.root if self.project else self.folders.config_file.parent
        self._links.point_at_css(self.folders, self._targets, root)

    def take_added_sass(self, files: Files) -> bool:
        """True if other plugins have added Sass to the files since the last call."""
        try:
            return self.added is not None and self.added.collect(files, self._links.wanted)
        except OSError as error:
            fault = f"Can't take Sass that a plugin added: {error.filename}: {error.strerror}."
            self._setup_problems.append(fault)
            return True

    def plan(self, files: Files, with_drafts: bool) -> None:
        """Chooses the entries and the copies."""
        if self.project is None or self.added is None:
            return
        self._files = self._files or SiteFiles(self.site, self._links.wanted, with_drafts)
        self._files.add(files)
        found, added = Candidates(self.project, self.folders), self.added.entries()
        self._summary = found.summary()
        self._entries = found.choose(self._files, added)
        dead_links = self._links.check(self.folders, self._entries, self._files, self.added.files)
        self._problems = found.problems + dead_links
        self._take_copies(found.copies, self._files)

    def compile(self) -> list[Outcome]:
        """New outcomes, which count once they are given to `accept`."""
        folders, added = self.folders, self.added.folder if self.added else None
        if added is None:
            return self._builder.build(self._entries, layers=folders.all[1:], published=folders.all)
        # docs_dir and the theme are two trees, and the added files lie over each.
        in_docs = {
            entry.output
            for entry in self._entries
            if entry.source.is_relative_to(folders.docs) or entry.source.is_relative_to(added)
        }
        outcomes: list[Outcome] = []
        for is_in_docs, tree in (True, [folders.docs]), (False, folders.all[1:]):
            entries = [each for each in self._entries if (each.output in in_docs) == is_in_docs]
            outcomes += self._builder.build(entries, layers=[added, *tree], published=folders.all)
        return outcomes

    def accept(self, outcomes: list[Outcome]) -> None:
        if self.project is None:  # `made` has the styles from before the mistake
            return
        self.made = {
            each.entry.output: self._preview.last_good(each) or {each.entry.output: b""}
            for each in outcomes
        }
        self.outcomes = outcomes

    def log(self, outcomes: list[Outcome], messages: Messages) -> None:
        for outcome in outcomes:
            for level, warning in outcome.to_log(self.folders.themes):
                messages.say(level, str(warning).removeprefix("WARNING: "))
            if outcome.error is None and not outcome.cached:
                name, took = shown_path(outcome.entry.output), f"{outcome.seconds:.2f} seconds"
                messages.say(logging.INFO, f"Compiled {name} in {took}")

    def log_errors(self, messages: Messages) -> None:
        """For a server, which goes on. In strict mode a logged error would abort the build."""
        if errors := self.errors():
            level, label = (logging.INFO, "Error: ") if self.site.strict else (logging.ERROR, "")
            messages.say(level, label + errors)

    def errors(self) -> str:
        """Every mistake in the configuration and the stylesheets, or "" if there is none."""
        in_sass = [str(outcome.error) for outcome in self.outcomes if outcome.error]
        return "\n\n".join(dict.fromkeys(self._setup_problems + self._problems + in_sass))

    def banner(self) -> bytes:
        return error_css(errors).encode() if (errors := self.errors()) else b""

    def files_of(self, output: str) -> dict[str, bytes]:
        """What to publish for an output, with the CSS last. Broken CSS has the banner."""
        files = dict(self.made[output])
        if any(each.error and each.entry.output == output for each in self.outcomes):
            files[next(reversed(files))] += self.banner()
        return files

    def css_of(self, output: str) -> tuple[str, bytes]:
        """The path of an output's CSS in the site, which may have a hash, and its content."""
        return next(reversed(self.files_of(output).items()))

    def manifest(self) -> dict[str, bytes]:
        """The manifest, with the keys of the site's own file at its path."""
        if self.project is None or self._files is None or not self.project.option("manifest"):
            return {}
        own = self._files.get(str(self.project.option("manifest")))
        try:
            return self.project.manifest(self.outcomes, own.content_bytes if own else b"")
        except ProjectError as error:
            self._problems += error.problems
            return {}

    def needs_rebuild(self) -> bool:
        """True once after each change that takes more than compiling the same entries again."""
        was_current = self.config_files.is_current()
        if not was_current:
            self.config_files = ConfigFiles(self.folders.config_file.parent)
        before = self._summary
        if self.project is not None and self._files is not None:
            self._summary = Candidates(self.project, self.folders).summary()
        return not was_current or self._summary != before

    def _take_copies(self, copies: Mapping[str, Path], files: SiteFiles) -> None:
        """A copy may replace a theme's file, but no stylesheet, page or file of the site's own."""
        self.copies = {}
        built = files.by_destination()
        for name, source in copies.items():
            owners = [
                each.source for each in self._entries if each.makes(name.removesuffix(".map"))
            ]
            rival = built.get(name)
            if rival is not None and self.folders.precedence(rival) < len(self.folders.own):
                path = (self.folders.origin(rival) or Path()) / rival.src_uri
                owners += [path] if path != source else []
            if owners:
                self._problems.append(
                    f"The copy of {shown_path(source)} would replace {shown_path(name)}, which "
                    f"comes from {shown_path(owners[0])}. Choose another folder for it in copy."
                )
            else:
                self.copies[name] = source
