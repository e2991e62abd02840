"""The sample site builds cleanly, and what its pages say is true."""

import re

import pytest


def samples(page, languages):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```(?:{languages})\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def unindented(text):
    return re.sub(r"(?m)^ +", "", text)


def test_it_builds_with_no_warning_and_publishes_no_sass(built_sample):
    said = re.findall(r"pysass: (\S+ \S+)", built_sample.log)

    assert sorted(said) == ["Compiled css/showcase.css", "Compiled css/theme.css"]
    assert built_sample.published("css/*") == ["css/showcase.css", "css/theme.css"]
    assert "--brand: #d9376e" in built_sample.read("css/theme.css")


@pytest.mark.parametrize("page", ["index.md", "sass.md"])
def test_its_code_samples_are_taken_from_its_sources(built_sample, page):
    root = built_sample.root
    paths = [*root.glob("*/css/*.s?ss"), root / "pyproject.toml", root / "mkdocs.yml"]
    sources = [unindented(path.read_text(encoding="utf-8")) for path in paths]
    quoted = samples(root / "docs" / page, "sass|scss|toml|yaml")

    assert quoted
    for text in quoted:
        assert any(unindented(text) in source for source in sources), text


def test_another_site_restyles_the_theme_as_its_page_says(site, built_sample):
    theme = built_sample.root / "pigment_theme"
    files = [path for path in theme.rglob("*.*") if path.suffix != ".pyc"]
    site.install_theme(
        "pigment", {path.relative_to(theme): path.read_text(encoding="utf-8") for path in files}
    )
    page = built_sample.root / "docs" / "restyle.md"
    _, with_variables, with_overrides = samples(page, "yaml")
    site.write({"overrides/css/_custom.scss": samples(page, "scss")[0]})

    site.write({"mkdocs.yml": "site_name: Test\n" + with_variables})
    site.build()
    assert "--brand: #0a7" in site.read("css/theme.css")
    assert "border-radius: 4px" in site.read("css/theme.css")

    site.write({"mkdocs.yml": "site_name: Test\n" + with_overrides})
    site.build()
    assert re.search(r"\.masthead {\s+border-top: 4px solid \S.*;\s+}$", site.read("css/theme.css"))


def test_its_navigation_fits_one_row_on_a_phone(built_sample, page):
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto((built_sample.built / "index.html").as_uri())
    boxes = [tab.bounding_box() for tab in page.locator(".tabs a").all()]

    assert len(boxes) == 4 and len({box["y"] for box in boxes}) == 1
    assert boxes[-1]["x"] + boxes[-1]["width"] <= 360
