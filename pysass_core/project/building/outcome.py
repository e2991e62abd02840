"""What came of compiling one entry, and the files that it makes."""

from __future__ import annotations

import os
import time

from pysass_core.loading.dependencies import Dependencies
from pysass_core.source.errors import Diagnostic, SassError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from pysass_core.loading.loader import SheetCache
    from pysass_core.project.building.entries import BuildEntry
    from pysass_core.project.building.freshness import Freshness
    from pysass_core.project.config.table import Config
    from pysass_core.resuming import KeptCompilations


class BuildOutcome:
    """The result of compiling one entry, and what that result depends on.

    `css` is as the API gives it, with no link to its map. `cached` says nothing was compiled.

    `warnings` and `dependencies` are filled also when there is an `error`.
    """

    def __init__(self, entry: BuildEntry) -> None:
        self.entry = entry
        self.css = ""
        self.source_map: dict[str, object] | None = None
        self.warnings: list[Diagnostic] = []
        # On the options. The builder makes each a warning of the first entry that has it.
        self.config_warnings: list[str] = []
        self.error: SassError | None = None
        # False if the output is a source, which not even CSS that shows the error may replace.
        self.may_write = True
        self.seconds = 0.0
        self.cached = False
        self.dependencies = Dependencies()
        self._freshness: Freshness | None = None

    def reused_for(self, entry: BuildEntry) -> BuildOutcome:
        """A copy, for an entry with the same description."""
        outcome = BuildOutcome(entry)
        vars(outcome).update(
            vars(self), entry=entry, warnings=list(self.warnings), seconds=0.0, cached=True
        )
        return outcome

    def is_current(self) -> bool:
        """Whether the files behind it are the same. Cheap enough to ask at every request."""
        if self._freshness is None:
            from pysass_core.project.building.freshness import Freshness

            self._freshness = Freshness(self.dependencies)
        return self._freshness.holds()

    def is_confirmed_for(self, entry: BuildEntry) -> bool:
        """Whether an entry's functions and importers still answer as they did for this."""
        if not self.dependencies.calls:
            return True
        from pysass_core.project.python.calls import answers_again

        return answers_again(entry.options, self.dependencies.calls)

    def paths(self) -> list[str]:
        """Every file that this may change. A copy changes none: its name tells its content."""
        output = self.entry.output_name
        return [output] if self.source_map is None else [output, output + ".map"]

    def contents(
        self, config: Config | None, *, absolute_urls: bool = False, inline_map: bool = False
    ) -> dict[str, bytes]:
        """The files to write, in order. The CSS is last, so that it links to nothing absent."""

        def texts(output: str) -> dict[str, bytes]:
            return self._css_and_map(output, config, absolute_urls, inline_map)

        folder, read = os.path.dirname(self.entry.output_name), self.dependencies.read
        copies = {
            os.path.join(folder, name): read[at] for name, at in self.dependencies.copies.items()
        }
        return copies | self.under_final_name(texts)

    def under_final_name(self, texts: Callable[[str], dict[str, bytes]]) -> dict[str, bytes]:
        """What `texts` gives for the output's path, once any hash in that is filled in."""
        output = self.entry.output_name
        if self.entry.is_hashed:
            from pysass_core.project.building.hashed import content_hash, with_hash

            unhashed = with_hash(output, "")
            output = with_hash(output, content_hash(texts(unhashed)[unhashed]))
        return texts(output)

    def _css_and_map(
        self, output: str, config: Config | None, absolute_urls: bool, inline_map: bool
    ) -> dict[str, bytes]:
        # As in Dart Sass, an empty result prints nothing, and is one empty line in a file.
        css, map_text = self.css or ("\n" if output else ""), None
        if self.source_map is not None:
            from pysass_core.project.building.output import attach_source_map

            home = os.path.join(config.root, output) if config else output
            css, map_text = attach_source_map(
                css,
                self.source_map,
                home or None,
                compressed=self.entry.options.get("style") == "compressed",
                absolute=absolute_urls,
                inline=inline_map,
                rename=self._portable_url(config, home),
            )
        texts = {output + ".map": map_text, output: css} if map_text else {output: css}
        return {path: text.encode("utf-8", "replace") for path, text in texts.items()}

    def _portable_url(self, config: Config | None, home: str) -> Callable[[str], str] | None:
        if config is None or config.host is None:  # the map stays on this machine
            return None
        from pysass_core.project.building.output import PortableNames

        return PortableNames(config.root, (config.root / home).parent, self.dependencies).url


def compile_entry(
    entry: BuildEntry,
    sheets: SheetCache,
    on_warning: Callable[[Diagnostic], object] | None = None,
    kept: KeptCompilations | None = None,
) -> BuildOutcome:
    from pysass_core.compiler import run_compilation
    from pysass_core.options import idle_settings

    start = time.perf_counter()
    outcome = BuildOutcome(entry)

    def note(warning: Diagnostic) -> None:
        outcome.warnings.append(warning)
        if on_warning is not None:
            on_warning(warning)

    try:
        options = entry.checked_options(note, outcome.dependencies)
        outcome.config_warnings = [] if options.warnings.quiet else idle_settings(options)
        source = entry.input(outcome.dependencies)
        css, outcome.source_map = run_compilation(
            source, options, sheets, outcome.dependencies, kept
        )
        outcome.css = css + "\n" if css else ""
        if outcome.dependencies.copies:
            from pysass_core.project.building.bundles import check_place_for_copies

            check_place_for_copies(entry, outcome.dependencies.copies)
    except SassError as error:
        outcome.error = error
    outcome.seconds = time.perf_counter() - start
    return outcome
