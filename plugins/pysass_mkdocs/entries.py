"""Chooses the stylesheets of a site, by MkDocs's rules of precedence and exclusion."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

from mkdocs.structure.files import Files, InclusionLevel

from pysass_core.plugin import Entry, Project
from pysass_mkdocs.folders import Folders


class Candidates:
    """The project's `targets`, the entries of each folder, and the `problems` in finding them."""

    def __init__(self, project: Project, folders: Folders) -> None:
        self._folders = folders
        self.problems: list[str] = []
        self.targets = project.targets(problems=self.problems)
        self._by_folder: dict[Path, list[Entry]] = {folder: [] for folder in folders.themes}
        for folder in folders.own:
            self._by_folder[folder] = project.entries_in(folder, problems=self.problems)
        for folder, path in folders.theme_entries(self.problems):
            output = path.with_suffix(".css").as_posix()
            self._by_folder[folder].append(project.entry(folder / path, output))

    def summary(self) -> object:
        """Differs when an entry appears or vanishes."""
        groups = [self.targets, *self._by_folder.values()]
        return self.problems, [[entry.source for entry in group] for group in groups]

    def choose(self, files: Files, linked: Collection[str], with_drafts: bool) -> list[Entry]:
        """Those that make the site's stylesheets. `linked` are the outputs in `extra_css`."""
        folders, chosen = self._folders, list(self.targets)
        targeted = {entry.source for entry in self.targets}
        # Empty at first, so that a target and a source in docs_dir with one output are a mistake.
        taken: set[str] = set()
        for rank, folder in enumerate(folders.all):
            for entry in {each.source: each for each in self._by_folder[folder]}.values():
                is_overridden = (
                    entry.output in taken
                    or folders.origin(files.get_file_from_path(entry.output)) in folders.all[:rank]
                )
                is_withheld = (
                    folder == folders.docs
                    and entry.output not in linked
                    and _is_excluded(entry.source.relative_to(folder), files, with_drafts)
                )
                if not (is_overridden or is_withheld or entry.source in targeted):
                    chosen.append(entry)
            taken.update(entry.output for entry in chosen)
        return chosen


def _is_excluded(source: Path, files: Files, with_drafts: bool) -> bool:
    """Whether `exclude_docs`, `draft_docs` or another plugin keeps this file out of the site."""
    file = files.get_file_from_path(source.as_posix())
    if file is None:
        return True
    if file.inclusion == InclusionLevel.DRAFT:
        return not with_drafts
    return file.inclusion == InclusionLevel.EXCLUDED
