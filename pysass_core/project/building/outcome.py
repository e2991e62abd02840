"""What came of compiling one entry, and the files that it makes."""

from __future__ import annotations

import os
from pathlib import Path

from pysass_core.loading.trail import Trail
from pysass_core.project.building.entries import Entry
from pysass_core.project.building.output import attach_source_map, relative_url
from pysass_core.project.config.table import Config
from pysass_core.source.errors import Diagnostic, SassError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.loading.loader import SheetCache


class Outcome:
    """`css` is as the API gives it, with no link to its map. `cached` says nothing was compiled.

    `warnings` and `trail` are filled also when there is an `error`.
    """

    def __init__(self, entry: Entry) -> None:
        self.entry = entry
        self.css = ""
        self.source_map: dict[str, object] | None = None
        self.warnings: list[Diagnostic] = []
        self.error: SassError | None = None
        self.seconds = 0.0
        self.cached = False
        self.trail = Trail()

    def files(self, config: Config) -> dict[Path, str]:
        """Path and text of the source map, if any, and then of the CSS, which is `entry.output`."""
        output = self.entry.output
        if self.source_map is None:
            return {output: self.css}
        home = config.root / output
        css, source_map = attach_source_map(
            self.css,
            self.source_map,
            home,
            compressed=self.entry.settings.options.get("style") == "compressed",
            rename=_PortableNames(config.root, home.parent, self.trail).url
            if config.host
            else None,
        )
        return {output.with_name(output.name + ".map"): source_map or "", output: css}


def compile_entry(entry: Entry, sheets: SheetCache) -> Outcome:
    import time

    from pysass_core.compiler import run_compilation
    from pysass_core.options import Options, idle_settings

    start = time.perf_counter()
    outcome = Outcome(entry)
    try:
        try:
            options = Options(**entry.settings.options, on_warning=outcome.warnings.append)
        except (TypeError, ValueError) as error:  # only the compiler can judge `variables`
            raise SassError(f"In the options for {entry.source.name}: {error}") from error
        options.overlays = entry.overlays
        if not options.warnings.quiet:
            for remark in idle_settings(options.warnings):
                outcome.warnings.append(Diagnostic("warning", remark, None))
        css, outcome.source_map = run_compilation(str(entry.source), options, sheets, outcome.trail)
        outcome.css = css + "\n" if css else ""
    except SassError as error:
        outcome.error = error
    outcome.seconds = time.perf_counter() - start
    return outcome


def installed_path(path: Path) -> Path | None:
    """The path of a file from the folder that pip installed it into; None if pip did not."""
    for parent in path.parents:
        if parent.name in ("site-packages", "dist-packages"):
            return path.relative_to(parent)
    return None


class _PortableNames:
    """URLs for the sources in a map that is shipped, which tell nothing of the build machine."""

    def __init__(self, root: Path, folder: Path, trail: Trail) -> None:
        self._root = root
        self._folder = folder
        self._package_folders = [
            (name, Path(home)) for name, homes in trail.packages.items() for home in homes
        ]
        self._outside: list[Path] = []

    def url(self, source: str) -> str:
        from urllib.parse import quote

        path = Path(source)
        installed = installed_path(path)
        if installed is not None:
            return "pkg:" + quote(os.fsencode(installed.as_posix()))
        if path.is_relative_to(self._root):
            return relative_url(path, self._folder) or ""
        for name, home in self._package_folders:
            if path.is_relative_to(home):
                return f"pkg:{name}/{relative_url(path, home)}"
        # Any name of a folder out there may be the user's or a temporary one, so they get numbers.
        if path.parent not in self._outside:
            self._outside.append(path.parent)
        return f"external:{self._outside.index(path.parent) + 1}/{quote(os.fsencode(path.name))}"
