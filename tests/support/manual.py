"""The examples in the manual."""

import re
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def text_of(page):
    return (DOCS / page).read_text(encoding="utf-8")


def files_in(page):
    """Each block of a page that has a file's name as its title."""
    return dict(re.findall(r'^```\w+ title="(.*?)"\n(.*?)^```', text_of(page), re.S | re.M))
