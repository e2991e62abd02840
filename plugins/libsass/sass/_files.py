"""Finds the stylesheets in a folder, and writes CSS."""

from __future__ import annotations

import os

from pysass_core.plugin import write_file


def entries_in(folder: str) -> list[str]:
    """The paths from `folder` of the Sass files that are not partials."""

    def fail(error: OSError) -> None:
        raise error

    return sorted(
        os.path.relpath(os.path.join(parent, name), folder)
        for parent, _, names in os.walk(folder, onerror=fail)
        for name in names
        if name.endswith((".scss", ".sass")) and not name.startswith("_")
    )


def write_text(path: str, text: str) -> None:
    """Makes the folders too, and leaves no half of a file."""
    write_file(path, text.encode("utf-8"))
