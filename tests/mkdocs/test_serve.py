"""`mkdocs serve` through edits, errors and recovery."""

import json
import re
import shutil
import time

import pytest

ERRORS = "__pysass__/errors.css"


def test_an_edit_anywhere_recompiles_only_what_loaded_it(site):
    site.configure("theme: {name: mkdocs, custom_dir: overrides}\nextra_css: [a.scss]")
    table = '[tool.pysass]\ncache-dir = false\nload-paths = ["../library"]\n'
    site.write(
        {
            "pyproject.toml": table,
            "docs/a.scss": '@use "near"; @use "far";',
            "docs/_near.scss": "a { near: 1 }",
            "../library/_far.scss": "a { far: 1 }",
            "docs/untouched.scss": "a { b: c }",
            "overrides/b.scss": "a { custom: 1 }",
        }
    )
    server = site.serve()

    site.write({"docs/_near.scss": "a { near: 2 }"})
    server.wait_for("near: 2", "a.css")
    site.write({"../library/_far.scss": "a { far: 2 }"})
    server.wait_for("far: 2", "a.css")
    site.write({"overrides/b.scss": "a { custom: 2 }"})
    server.wait_for("custom: 2", "b.css")
    assert "Detected file changes" not in server.log()
    site.write({"overrides/new/c.scss": "a { fresh: 1 }"})
    server.wait_for("fresh: 1", "new/c.css")
    assert server.log().count("Compiled untouched.css") == 1

    site.write({"pyproject.toml": table + 'style = "compressed"'})
    server.wait_for("a{b:c}", "untouched.css")


@pytest.mark.parametrize(
    "flag",
    ["--strict", *(pytest.param(flag, marks=pytest.mark.slow) for flag in ("--dirty", "--clean"))],
)
def test_an_error_shows_over_the_last_good_styles_until_it_is_mended(site, flag):
    site.configure("extra_css: [a.scss]")
    site.write({"docs/a.scss": '@use "../styles/part";', "styles/_part.scss": "a { b: first }"})
    server = site.serve(flag)

    site.write({"styles/_part.scss": "a {\n  b: $nothing;\n}"})
    server.wait_for("$nothing", "a.css")
    assert "b: first" in server.get("a.css")
    assert "styles/_part.scss:2:6" in server.log()
    assert "Home" in server.get()

    site.write({"styles/_part.scss": "a { b: second }"})
    server.wait(lambda: server.get("a.css") == "a {\n  b: second;\n}\n", "the recovery")
    assert server.get(ERRORS) == ""
    assert "Traceback" not in server.log()


def test_a_server_that_starts_broken_recovers_when_the_partial_appears(site):
    site.configure(plugins="[pysass: {load_paths: [not/there/yet]}]")
    site.write({"docs/a.scss": '@use "part";', "docs/guide/page.md": "# Page"})
    server = site.serve()
    assert "ERROR   -  pysass:" in server.log()
    assert f'href="/{ERRORS}"' in server.get("guide/page/")
    assert "a.scss:1:1" in server.get(ERRORS)

    site.write({"not/there/yet/_part.scss": "a { b: first }"})
    server.wait_for("b: first", "a.css")

    # As when switching branches.
    shutil.rmtree(site.root / "not")
    server.wait_for("a.scss:1:1", ERRORS)
    site.write({"not/there/yet/_part.scss": "a { b: second }"})
    server.wait_for("b: second", "a.css")
    assert server.get(ERRORS) == ""


def test_a_pyproject_toml_may_appear_broken_and_be_mended(site):
    site.configure("draft_docs: a.scss")
    site.write({"docs/a.scss": "a { b: c }"})
    server = site.serve()

    site.write({"pyproject.toml": '[tool.pysass]\nstyle = "compresed"'})
    server.wait_for("compresed", ERRORS)
    assert "b: c" in server.get("a.css")

    site.write({"pyproject.toml": '[tool.pysass]\nstyle = "compressed"'})
    server.wait_for("a{b:c}", "a.css")
    assert server.get(ERRORS) == ""


@pytest.mark.slow
def test_sass_in_docs_dir_is_followed_after_mkdocs_has_lost_that_folder(site):
    site.write({"docs/a.scss": "a { b: first }"})
    server = site.serve()
    (site.root / "docs").rename(site.root / "away")
    server.wait(lambda: "error happened during the rebuild" in server.log(), "a failed build")
    (site.root / "away").rename(site.root / "docs")
    server.wait(lambda: "Reloading browsers" in server.log(), "the recovery")

    site.write({"docs/a.scss": "a { b: second }"})
    server.wait_for("b: second", "a.css")
    site.write({"docs/new.scss": "a { b: fresh }"})
    server.wait_for("b: fresh", "new.css")


def rebuilds(server):
    return server.log().count("Detected file changes")


def test_an_editors_own_files_rebuild_nothing_but_a_page_does(site):
    site.write({"docs/a.scss": "a { b: 1 }"})
    server = site.serve()
    litter = ("a.scss~", ".a.scss.swp", "a.scss___jb_tmp___", "a.scss.tmp.17")
    site.write({f"docs/{name}": "" for name in litter} | {"docs/a.scss": "a { b: 2 }"})
    server.wait_for("b: 2", "a.css")
    time.sleep(1.5)  # MkDocs looks twice a second
    assert rebuilds(server) == 0
    site.write({"docs/about.scss.md": "# About"})
    server.wait_for("About", "about.scss/")
    assert "b: 2" in server.get("a.css")


def test_a_hashed_or_minified_stylesheet_is_updated_under_the_name_that_pages_link(site):
    targets = "pysass: {targets: {b.scss: 'b.[hash].css'}}"
    minify = "minify: {minify_css: true, css_files: [a.css]}"
    site.configure(
        "site_url: https://example.org/sub/\nextra_css: [a.scss, b.scss]", f"[{targets}, {minify}]"
    )
    site.write({"docs/a.scss": "a { b: 1 }", "b.scss": "b { c: 1 }"})
    server = site.serve()
    hashed = re.search(r"b\.\w{10}\.css", server.get("sub/"))[0]
    site.write({"docs/a.scss": "a { b: 2 }", "b.scss": "b { c: 2 }"})
    server.wait_for("b: 2", "sub/a.min.css")
    server.wait_for("c: 2", f"sub/{hashed}")
    assert rebuilds(server) == 0


def test_css_that_another_plugin_rewrites_is_rebuilt(site):
    hook = """\
        from pathlib import Path
        def on_post_build(config):
            css = Path(config.site_dir, "a.css")
            css.write_text(css.read_text().upper())
        """
    site.configure("hooks: [hook.py]")
    site.write({"hook.py": hook, "docs/a.scss": "a { b: one }"})
    server = site.serve()
    site.write({"docs/a.scss": "a { b: two }"})
    server.wait_for("B: TWO", "a.css")


def test_a_strict_server_that_a_warning_stopped_goes_on_once_it_is_gone(site):
    site.write({"docs/a.scss": "a { b: 1 }"})
    server = site.serve("--strict")
    site.write({"docs/a.scss": "@warn 'mind';", "docs/index.md": "# Again"})
    server.wait(lambda: "error happened during the rebuild" in server.log(), "a failed build")
    site.write({"docs/a.scss": "a { b: 2 }"})
    server.wait_for("b: 2", "a.css")


def test_the_fonts_of_the_last_good_styles_outlast_a_rebuild(site):
    site.configure(plugins="[pysass: {bundle: true}]")
    site.write({"docs/a.scss": "a { src: url(../i.woff2) }", "i.woff2": "font"})
    server = site.serve()
    font = re.search(r"i-\w+\.woff2", server.get("a.css"))[0]
    site.write({"docs/a.scss": "a { b: $nothing }", "docs/index.md": "# Again"})
    server.wait_for("Again", "")
    assert font in server.get("a.css") and server.get(font) == "font"


@pytest.mark.slow
def test_an_error_in_an_entry_that_came_with_a_rebuild_reaches_the_page(site):
    site.write({"docs/a.scss": "a { b: 1 }"})
    server = site.serve()
    question = f"__pysass__/styles?path=/{ERRORS}"
    before = json.loads(server.get(question))["state"]
    site.write({"docs/new.scss": "a { b: 1 }"})
    server.wait_for("b: 1", "new.css")
    site.write({"docs/new.scss": "a { b: $nothing }"})
    server.wait_for("$nothing", ERRORS)
    assert json.loads(server.get(question))["state"] != before


@pytest.mark.slow
def test_a_save_rebuilds_nothing_when_the_cache_lies_in_a_watched_folder(site):
    site.configure("watch: [styles]", "[pysass: {cache_dir: styles/cache}]")
    site.write({"docs/a.scss": "@use '../styles/part';", "styles/_part.scss": "a { b: 1 }"})
    server = site.serve()
    site.write({"styles/_part.scss": "a { b: 2 }"})
    server.wait_for("b: 2", "a.css")
    time.sleep(1.5)
    assert rebuilds(server) == 0
