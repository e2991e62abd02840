"""`--update`: tells by modification times, without compiling, whether an output is up to date."""

from __future__ import annotations

import contextlib
import os

from pysass_core.loading.loader import SheetCache
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.building.loads import scan_loads


def skip_up_to_date(
    entries: list[BuildEntry], sheets: SheetCache
) -> tuple[list[BuildEntry], dict[str, list[str]]]:
    """The entries to compile, and by source the files of the others."""
    outdated: list[BuildEntry] = []
    skipped: dict[str, list[str]] = {}
    for entry in entries:
        files = _files_if_up_to_date(entry, sheets)
        if files:
            skipped[entry.source_name] = files
        else:
            outdated.append(entry)
    return outdated, skipped


def mark_up_to_date(output: str) -> None:
    """An output whose text is still right was not written, and would stay older than its source."""
    with contextlib.suppress(OSError):
        os.utime(output)


def _files_if_up_to_date(entry: BuildEntry, sheets: SheetCache) -> list[str]:
    """An entry's files, if its output shows no error and is no older than any of them."""
    # What a bundle takes in shows only when it is compiled, and times tell no package's version.
    if (
        entry.options.get("bundle")
        or "npm" in entry.options
        or not os.path.isfile(entry.output_name)
    ):
        return []
    try:
        made = os.stat(entry.output_name).st_mtime_ns
        with open(entry.output_name, "rb") as file:
            if file.read(10) == b"/* Error: ":
                return []
        files = list(scan_loads(entry, sheets))
        return files if all(os.stat(path).st_mtime_ns <= made for path in files) else []
    except OSError:  # compiling will say what is wrong
        return []
