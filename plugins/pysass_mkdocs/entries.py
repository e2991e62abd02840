"""Chooses the stylesheets of a site, by MkDocs's rules of precedence and exclusion."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

from mkdocs.structure.files import Files, InclusionLevel

from pysass_core.project.building.entries import Entry, Plan, plan_build
from pysass_core.project.config.table import Config
from pysass_mkdocs.folders import Folders


def plan_site(
    config: Config, folders: Folders, files: Files, linked: Collection[str], with_drafts: bool
) -> Plan:
    """The targets, and the entries of each folder. `linked` are the outputs in `extra_css`."""
    plan = plan_build(config)
    targeted = {entry.source for entry in plan.entries}
    # Empty at first, so that a target and a source in docs_dir with one output are a mistake.
    taken: set[Path] = set()
    theme_entries = folders.theme_entries(plan.problems)
    for rank, folder in enumerate(folders.all):
        found = Plan()
        if folder in folders.own:
            found.add_folder(folder, Path(), config.settings)
        for home, path in theme_entries:
            if home == folder:
                found.add(Entry(home / path, path.with_suffix(".css"), config.settings))
        plan.problems += found.problems
        plan.folders += found.folders
        for entry in found.entries:
            output = entry.output.as_posix()
            is_overridden = (
                entry.output in taken
                or folders.origin(files.get_file_from_path(output)) in folders.all[:rank]
            )
            is_withheld = (
                folder == folders.docs
                and output not in linked
                and _is_excluded(entry.source.relative_to(folder), files, with_drafts)
            )
            if not (is_overridden or is_withheld or entry.source in targeted):
                plan.add(entry)
        taken.update(entry.output for entry in plan.entries)
    for entry in plan.entries:
        entry.overlays = folders.overlays
    return plan


def _is_excluded(source: Path, files: Files, with_drafts: bool) -> bool:
    """Whether `exclude_docs`, `draft_docs` or another plugin keeps this file out of the site."""
    file = files.get_file_from_path(source.as_posix())
    if file is None:
        return True
    if file.inclusion == InclusionLevel.DRAFT:
        return not with_drafts
    return file.inclusion == InclusionLevel.EXCLUDED
