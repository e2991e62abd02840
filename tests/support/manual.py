"""The examples in the manual."""

import re
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def text_of(page):
    return (DOCS / page).read_text(encoding="utf-8")


def files_in(page, *sections):
    """Each block that has a file's name as its title: in a whole page, or in some `##` sections."""
    text = text_of(page)
    if sections:
        parts = {part.partition("\n")[0]: part for part in text.split("\n## ")}
        text = "\n".join(parts[section] for section in sections)
    return dict(re.findall(r'^```\w+ title="(.*?)"\n(.*?)^```', text, re.S | re.M))
