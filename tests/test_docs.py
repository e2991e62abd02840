"""In the manual, a block of Sass that a block of CSS follows directly must compile to it."""

import re
from pathlib import Path

import pytest

from pysass_core import compile_string

ROOT = Path(__file__).parent.parent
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?![a-z]+:|#)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
