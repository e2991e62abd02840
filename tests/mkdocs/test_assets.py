"""Steps, several outputs, patterns, hashed names, the manifest and copies in a site."""

import json

import pytest


@pytest.fixture(autouse=True)
def project(site):
    table = """\
        [tool.pysass.mkdocs]
        postprocess = "steps.py:STEPS"
        manifest = "manifest.json"
        source-map = true
        [tool.pysass.mkdocs.targets]
        "scss/a.scss" = ["css/a.debug.css", { output = "css/a.[hash].css", style = "compressed" }]
        "pages/*.scss" = "pages"
        [tool.pysass.mkdocs.copy]
        "vendor/*" = "vendor/"
        """
    steps = """\
        from pathlib import Path
        def with_unit(css):
            for declaration in css.declarations():
                declaration.value += Path(__file__).with_name("unit").read_text()
        STEPS = [with_unit]
        """
    site.write(
        {
            "pyproject.toml": table,
            "steps.py": steps,
            "unit": "px",
            "scss/a.scss": "a { top: 1 }",
            "pages/p.scss": "p { top: 2 }",
            "pages/inner/q.scss": "q { top: 3 }",
            "vendor/lib.js": "script",
            "vendor/NOTES.md": "# Not a page",
            "docs/manifest.json": '{"app.js": "app.123.js"}',
            "docs/guide/page.md": "# Page",
        }
    )
    site.configure("extra_css: [css/a.css]")


def hashed(site):
    return json.loads(site.read("manifest.json"))["css/a.css"]


def test_each_key_gives_its_files_and_pages_link_the_hashed_name(site):
    site.build()
    assert site.read(hashed(site)).startswith("a{top:1px}")
    assert json.loads(site.read(hashed(site) + ".map"))["file"] == hashed(site)[4:]
    assert json.loads(site.read("manifest.json"))["app.js"] == "app.123.js"
    assert "top: 1px" in site.read("css/a.debug.css") and "2px" in site.read("pages/p.css")
    assert site.published("q.*", "a.css") == []
    assert (site.read("vendor/lib.js"), site.read("vendor/NOTES.md")) == ("script", "# Not a page")
    assert site.links("guide/page/index.html", "css/a.") == ["../../" + hashed(site)]
    assert site.links("404.html", "css/a.") == ["/" + hashed(site)]


def test_a_dirty_build_runs_the_steps_again_and_leaves_no_old_hash(site):
    site.build()
    old = hashed(site)
    site.write({"unit": "em", "site/css/a.theirs.css": "theirs"})
    assert site.run("--dirty")[0] == 0
    assert site.read(hashed(site)).startswith("a{top:1em}")
    assert site.published(old[4:] + "*") == [] and site.read("css/a.theirs.css") == "theirs"
    assert site.links("guide/page/index.html", "css/a.") == ["../../" + hashed(site)]


def test_a_source_with_several_outputs_cannot_be_linked_by_its_own_name(site):
    site.configure("extra_css: [scss/a.scss]")
    log = site.fail()
    assert "mkdocs.yml:3" in log and "css/a.css or css/a.debug.css" in log


def test_a_copy_replaces_no_file_of_the_site(site):
    site.write({"docs/vendor/lib.js": "mine"})
    assert "would replace vendor/lib.js, which comes from docs/vendor/lib.js" in site.fail()


def test_a_copy_replaces_no_built_page(site):
    site.write({"vendor/index.html": "theirs", "docs/vendor/index.md": "# Mine"})
    assert "would replace vendor/index.html, which comes from docs/vendor/index.md" in site.fail()
