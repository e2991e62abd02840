"""In the manual, a block of Sass that a block of CSS follows directly must compile to it."""

import re
from pathlib import Path

import pytest

from pysass_core import compile_string

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAIR = re.compile(r"^```(scss|sass)\n((?:(?!```).*\n)*)```\n\s*```css\n((?:(?!```).*\n)*)```", re.M)
EXAMPLES = [
    pytest.param(*match.groups(), id=f"{page.name}-{number}")
    for page in PAGES
    for number, match in enumerate(PAIR.finditer(page.read_text(encoding="utf-8")), 1)
]


def test_the_manual_has_examples():
    assert EXAMPLES


@pytest.mark.parametrize(("language", "source", "css"), EXAMPLES)
def test_example_compiles_to_the_css_shown(language, source, css):
    syntax = "indented" if language == "sass" else "scss"
    assert compile_string(source, syntax=syntax, quiet=True).css == css


def prose_of(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def anchors_of(page):
    """As GitHub makes them of headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?![a-z]+:)([^)#\s]*)#?([^)\s]*)", prose_of(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors_of(target), f"{name}#{anchor}"
