"""`[tool.pysass.copy]`: files of the project or of npm packages that go into the result as is.

A watcher plans the copies on every save, and a set of icons has thousands of files. So whatever is
the same for all the files of a folder is worked out once for that folder.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import cache, partial
from pathlib import Path

from pysass_core.project.building.entries import SASS_SUFFIXES, BuildEntry, Copy, Plan, shown
from pysass_core.project.building.hashed import hash_in
from pysass_core.project.building.rows import RowSource
from pysass_core.project.building.targets import plan_build
from pysass_core.project.config.table import PLACEHOLDER, Config, Row
from pysass_core.project.locations import package_folder


def add_copies(plan: Plan, config: Config) -> None:
    """Adds the copies to a plan that has its entries. This may fetch npm packages."""
    searched = list(plan.folders)
    sources: list[RowSource] = []
    for row in config.copies:
        try:
            sources.append(RowSource(row, config.settings, plan))
            for copy in _copies_of(row, sources[-1], config):
                first = plan.copies.setdefault(copy.output, copy)
                if first.source != copy.source:
                    raise ValueError(
                        f"{shown(first.name)} and {shown(copy.name)} would both be copied to "
                        f"{shown(copy.output)}. Give one of them another folder."
                    )
        except ValueError as error:
            plan.problems.append(row.place.problem(str(error)))
    reported: list[object] = []
    parents = {output.parent for output in plan.copies}
    folders = parents | {folder for parent in parents for folder in parent.parents}
    written_into = [each for each in sources if each.path in folders or each.path in plan.copies]
    outputs = _Outputs(plan.entries, config)
    for copy in list(plan.copies.values()):
        fault = outputs.clash(copy) or _feeds_the_build(copy, written_into, searched, config)
        if copy.output in folders:
            fault = f"{shown(copy.output)} would be both a file and a folder. End its path with /."
        if fault:
            del plan.copies[copy.output]
            if copy.place not in reported:
                reported.append(copy.place)
                plan.problems.append(copy.place.problem(fault))
    set_published_files(plan.entries, plan.copies)


def set_published_files(entries: Iterable[BuildEntry], copies: Mapping[Path, Copy]) -> None:
    """Tells each entry with `bundle` which files will be published around its CSS."""
    addresses_from = cache(partial(_addresses, copies))
    for entry in entries:
        if entry.options.get("bundle"):
            entry.published_files = addresses_from(entry.output.parent)


def plan_copies(config: Config) -> Plan:
    """A plan with nothing but the copies, for a host that finds its entries itself."""
    plan = Plan()
    if config.copies:
        plan.entries = plan_build(config).entries if config.targets else []
        add_copies(plan, config)
        plan.entries = []
    return plan


def _addresses(copies: Mapping[Path, Copy], start: Path) -> dict[str, str]:
    """The source of each copy, by the copy's relative URL from a folder."""

    @cache
    def way_to(folder: str) -> str:
        way = Path(os.path.relpath(folder or ".", start)).as_posix()
        return "" if way == "." else way + "/"

    return {
        way_to(os.path.dirname(output)) + output.name: str(copies[output].source)
        for output in sorted(copies)
    }


def _copies_of(row: Row, source: RowSource, config: Config) -> list[Copy]:
    output = config.output_path(row.output, row.place)
    if PLACEHOLDER in row.output:
        raise ValueError(f"A copy keeps its name, so {PLACEHOLDER} cannot be used here. Remove it.")
    source.check_exists()
    depth, home = len(source.path.parts), source.on_disk(source.path)
    if source.has_many():
        names = {name: output.joinpath(*name.parts[depth:]) for name in source.search(("",))}
        if output.suffix and not row.names_folder():
            if any(name.suffix == output.suffix for name in names):
                raise ValueError(
                    f'"{source.written}" may be many files, so they need a folder. End its path '
                    "with /."
                )
    else:
        names = {source.path: _file_output(row, source.path, output)}
    copies: list[Copy] = []
    is_fetched = home != source.path
    for name, destination in names.items():
        file = home.joinpath(*name.parts[depth:]) if is_fetched else name
        if os.path.isfile(file):
            copies.append(Copy(name, file, destination, row.place, source.dependencies.fetched))
    if not copies:
        raise ValueError(
            f'"{source.written}" matches no file. Correct it, or remove the row. A pattern or a '
            f"folder takes no file whose name starts with a dot.{source.braces_hint()}"
        )
    checked: set[str] = set()
    for copy in copies:
        folder = os.path.dirname(copy.source)
        if os.path.islink(copy.source) or os.path.islink(copy.output):
            _check_bounds(copy, config)
        elif folder not in checked:  # a file that is no link is wherever its folder is
            _check_bounds(copy, config)
            checked.add(folder)
    return copies


def _file_output(row: Row, source: Path, output: Path) -> Path:
    if row.names_folder() or (not output.suffix and output.name != source.name):
        return output / source.name
    if source.suffix not in ("", output.suffix):
        raise ValueError(
            f'"{row.output}" must end in {source.suffix} for a file, or in / for a folder.'
        )
    return output


def _check_bounds(copy: Copy, config: Config) -> None:
    """Neither end may lie outside the project, even through a symbolic link."""
    root = config.root.resolve()
    homes = [root, copy.place.folder, *map(Path, copy.fetched.values())]
    if copy.name.is_relative_to(config.root):  # pnpm and `npm link` make a package a link
        package = package_folder(copy.name.relative_to(config.root))
        homes += [config.root / package] if package else []
    real = Path(os.path.realpath(copy.source))
    if not any(real.is_relative_to(os.path.realpath(home)) for home in homes):
        raise ValueError(
            f"{shown(real)} is outside the project. Move it in, or name its package in "
            '[tool.pysass.npm] and write "node_modules/NAME/...".'
        )
    if not config.is_for_site and not Path(os.path.realpath(copy.output)).is_relative_to(root):
        raise ValueError(
            f"A link leads {shown(copy.output)} out of the project. Choose another folder."
        )


class _Outputs:
    """The paths that the stylesheets of a build and its manifest take."""

    def __init__(self, entries: list[BuildEntry], config: Config) -> None:
        self._hashed = [entry for entry in entries if entry.is_hashed]
        self._makers = {entry.output_name: entry for entry in entries}
        self._maps = {entry.output_name for entry in entries if entry.options.get("source_map")}
        self._manifest = config.manifest[0] if config.manifest else None

    def clash(self, copy: Copy) -> str:
        for path in (copy.output, copy.output.parent):
            if what := self._describe(path):
                return f"The copy would replace {shown(path)}, {what}. Choose another folder."
        if what := self._describe(copy.source):
            return (
                f"{shown(copy.source)} is {what}, and cannot be copied. Name only your own files, "
                "and give a stylesheet a list of outputs."
            )
        return ""

    def _describe(self, path: Path) -> str:
        name = str(path)
        css = name.removesuffix(".map")
        entry = self._makers.get(css if css in self._maps else name)
        entry = entry or next((at for at in self._hashed if hash_in(css, at.output_name)), None)
        if entry is not None:
            return f"an output of {shown(entry.source)}"
        return "the manifest" if path == self._manifest else ""


def _feeds_the_build(
    copy: Copy, sources: list[RowSource], searched: list[Path], config: Config
) -> str:
    """A copy that the next build took for a source would make that build differ from this one."""
    output = copy.output
    if any(source.takes(output) for source in sources):
        return f"The copy {shown(output)} would also be a source of copies. Choose another folder."
    is_entry = output.suffix in SASS_SUFFIXES and not output.name.startswith("_")
    if is_entry and any(map(output.is_relative_to, searched)):
        if not config.settings.excludes(output):
            return (
                f"The copy {shown(output)} would also be a source of CSS. Choose another folder, "
                "or name this one in exclude."
            )
    return ""
