"""Warnings about mistakes that let a build succeed, with other CSS than was meant."""

from __future__ import annotations

import re
from pathlib import Path

from pysass_core.project.building.assets import still_as_written
from pysass_core.project.building.entries import shown
from pysass_core.source.messages import did_you_mean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from pysass_core.project.building.outcome import BuildOutcome
    from pysass_core.project.config.table import Config


def find_config_warnings(
    config: Config, outcomes: list[BuildOutcome], *, is_whole: bool
) -> Iterator[tuple[BuildOutcome, str]]:
    """Each warning, with an outcome that it is about. `is_whole` says that no entry is left out."""
    if any(outcome.error for outcome in outcomes):
        return  # a failed entry has loaded only a part of its files
    if is_whole:
        yield from _misspelt_variables(outcomes)
    if not config.is_for_site:  # a site may well load the CSS that its package builds
        yield from _leftovers(config, outcomes)


def _leftovers(config: Config, outcomes: list[BuildOutcome]) -> Iterator[tuple[BuildOutcome, str]]:
    """Once old.scss is renamed, `@use "old"` finds the old.css that was built from it."""
    for outcome in outcomes:
        source, sheets = outcome.entry.source_name, _sheets(outcome)
        loaded = {Path(path) for path in sheets if path.endswith(".css") and path != source}
        for path in sorted(loaded and loaded & still_as_written(config)):
            yield (
                outcome,
                f"{shown(source)} loads {shown(path)}, which an earlier build "
                "wrote. If its Sass was renamed, load the new name and delete this file. To keep "
                "it as a source, edit it.",
            )


def _misspelt_variables(outcomes: list[BuildOutcome]) -> Iterator[tuple[BuildOutcome, str]]:
    """A variable that no stylesheet names may be meant for other entries, unless one is near."""
    given = {
        name.removeprefix("$").replace("_", "-"): outcome
        for outcome in reversed(outcomes)
        if isinstance(variables := outcome.entry.options.get("variables"), dict)
        for name in variables
    }
    if not given:
        return
    sheets = {path: data for outcome in outcomes for path, data in _sheets(outcome).items()}
    text = b"\n".join(sheets.values()).decode(errors="replace").replace("_", "-")
    # A server compiles only what a request needs, and knows nothing of the other entries.
    unused = (
        "none of the stylesheets just compiled uses"
        if len(outcomes) > 1
        else f"{shown(outcomes[0].entry.source_name)} does not use"
    )
    prefixes = {"", *re.findall(r"\bas\s+([\w-]+)\*", text)}  # of `@forward`
    for name, outcome in given.items():
        spellings = "|".join({re.escape(name.removeprefix(prefix)) for prefix in prefixes})
        # With no `$`, since `meta.variable-exists()` takes the bare name.
        if not re.search(rf"(?:{spellings})(?![\w-])", text):
            declared = set(re.findall(r"\$([\w-]+)\s*:", text)) - set(given)
            if hint := did_you_mean(name, declared, "${}", cutoff=0.8):
                yield outcome, f"The option variables sets ${name}, which {unused}.{hint}"


def _sheets(outcome: BuildOutcome) -> dict[str, bytes]:
    """A file that the project's Python went on to write has no recorded content."""
    read = outcome.dependencies.read
    return {path: read[path] for path in outcome.dependencies.stylesheets if path in read}
