"""Chooses the stylesheets of a site, by MkDocs's rules of precedence and exclusion."""

from __future__ import annotations

import posixpath
from collections.abc import Collection, Mapping
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel, set_exclusions

from pysass_core.plugin import Entry, Project
from pysass_mkdocs.folders import Folders


class Candidates:
    """The project's `targets`, the entries of each folder, and the `problems` in finding them."""

    def __init__(self, project: Project, folders: Folders) -> None:
        self._project = project
        self._folders = folders
        self.problems: list[str] = []
        self.targets = project.targets(problems=self.problems)
        self.copies = project.copies(problems=self.problems)
        self._by_folder: dict[Path, list[Entry]] = {folder: [] for folder in folders.themes}
        for folder in folders.own:
            self._by_folder[folder] = project.entries_in(folder, problems=self.problems)
        for folder, path in folders.theme_entries(self.problems):
            output = path.with_suffix(".css").as_posix()
            self._by_folder[folder].append(project.entry(folder / path, output))

    def summary(self) -> object:
        """A value that differs when an entry appears or vanishes, or a copied file changes."""
        groups = [self.targets, *self._by_folder.values()]
        copies = {
            name: path.exists() and path.stat().st_mtime for name, path in self.copies.items()
        }
        return self.problems, [[entry.source for entry in group] for group in groups], copies

    def choose(self, site: SiteFiles, added: Mapping[str, Entry]) -> list[Entry]:
        """Those that make the site's stylesheets. What plugins `added` comes before docs_dir."""
        folders, chosen = self._folders, list(self.targets)
        targeted = {entry.source for entry in self.targets}
        chosen += [
            self._at_destination(entry, site.get(path))
            for path, entry in added.items()
            if entry.source not in targeted
            and folders.docs / path not in targeted
            and not site.withholds(entry.output, path)
        ]
        # Not the targets', so that a target and a source in docs_dir with one output are a mistake.
        taken = {entry.output for entry in added.values()}
        for rank, folder in enumerate(folders.all):
            for entry in {each.source: each for each in self._by_folder[folder]}.values():
                css = site.get(entry.output)
                is_overridden = entry.output in taken or folders.precedence(css) < rank
                source = entry.source.relative_to(folder).as_posix()
                is_withheld = site.withholds(entry.output, source if folder == folders.docs else "")
                if not (is_overridden or is_withheld or entry.source in targeted):
                    file = site.get(source) if folders.origin(site.get(source)) == folder else None
                    chosen.append(self._at_destination(entry, file))
            taken.update(entry.output for entry in chosen)
        return chosen

    def _at_destination(self, entry: Entry, source: File | None) -> Entry:
        """Where a plugin has sent a source to another place in the site, its CSS goes there."""
        if source is None or source.dest_uri == source.src_uri:
            return entry
        return self._project.entry(entry.source, posixpath.splitext(source.dest_uri)[0] + ".css")


class SiteFiles:
    """A site's files as they came to us. `linked` are the outputs that `extra_css` names."""

    def __init__(self, site: MkDocsConfig, linked: Collection[str], with_drafts: bool) -> None:
        self._site = site
        self._linked = linked
        self._with_drafts = with_drafts
        self._files: dict[str, File] = {}

    def add(self, files: Files) -> None:
        self._files = {**files.src_uris, **self._files}

    def get(self, path: str) -> File | None:
        return self._files.get(path)

    def by_destination(self) -> dict[str, File]:
        return {file.dest_uri: file for file in self._files.values()}

    def withholds(self, output: str, source: str) -> bool:
        """True if MkDocs would leave out CSS at `output`, or leaves out the `source`, if given."""
        if output in self._linked:
            return False
        if source and (source not in self._files or self._is_excluded(source)):
            return True
        return self._is_excluded(output, InclusionLevel.UNDEFINED)

    def _is_excluded(self, path: str, level: InclusionLevel | None = None) -> bool:
        level = level or self._files[path].inclusion
        probe = File(path, None, self._site.site_dir, False, inclusion=level)
        set_exclusions([probe], self._site)  # applies `exclude_docs` and `draft_docs`
        if probe.inclusion == InclusionLevel.DRAFT:
            return not self._with_drafts
        return probe.inclusion == InclusionLevel.EXCLUDED
