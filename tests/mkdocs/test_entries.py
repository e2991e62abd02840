"""Which files become stylesheets, and what is published."""

import pytest


def test_sass_in_docs_and_custom_dir_becomes_css_at_the_same_place(site):
    site.configure("theme: {name: mkdocs, custom_dir: overrides}")
    sources = {
        "docs/style/a.scss": '@use "part"; a { b: part.$size * 2 }',
        "docs/style/_part.scss": "$size: 2px;",
        "docs/style/café au lait.sass": "c\n  d: 1 + 1\n",
        "overrides/style/deep/e.scss": "e { f { g: h } }",
        "overrides/style/_unused.sass": "",
    }
    site.write(sources)
    site.build()

    assert site.read("style/a.css") == "a {\n  b: 4px;\n}\n"
    assert site.read("style/café au lait.css") == "c {\n  d: 2;\n}\n"
    assert site.read("style/deep/e.css") == "e f {\n  g: h;\n}\n"
    assert site.published("*.scss", "*.sass", "_*.css", "pysass*") == []
    kept = [path for name in ("docs", "overrides") for path in (site.root / name).rglob("*.*")]
    assert {path.relative_to(site.root).as_posix() for path in kept} == {*sources, "docs/index.md"}
    assert list(site.temporary.iterdir()) == []


def test_namesakes_follow_the_precedence_of_mkdocs(site):
    site.configure("theme: {name: mkdocs, custom_dir: overrides}")
    site.write(
        {
            "docs/stale.scss": "a { from: sass }",
            "docs/stale.css": "a { from: css }",
            "docs/stale.css.map": "{}",
            "docs/both.sass": "a\n  from: docs\n",
            "overrides/both.scss": "a { from: overrides }",
            "docs/plain.css": "a { from: docs }",
            "overrides/plain.scss": "a { from: overrides }",
            "overrides/css/base.scss": "a { from: overrides }",
        }
    )
    site.build()

    assert "from: sass" in site.read("stale.css")
    assert site.published("stale.*") == ["stale.css"]
    assert "from: docs" in site.read("both.css")
    assert "from: docs" in site.read("plain.css")
    assert site.read("css/base.css") == "a {\n  from: overrides;\n}\n"


def test_excluded_sources_are_compiled_only_if_extra_css_names_them(site):
    site.configure(
        """
        exclude_docs: '/x/*.scss'
        draft_docs: /x/draft.sass
        extra_css: [x/by-source.scss, x/by-output.css]
        """
    )
    names = ("by-source.scss", "by-output.scss", "unnamed.scss")
    site.write({f"docs/x/{name}": "a { b: c }" for name in names})
    site.write({"docs/x/draft.sass": "a\n  b: c\n"})
    site.build()

    assert site.published("x/*") == ["x/by-output.css", "x/by-source.css"]


def test_exclude_keeps_a_library_from_being_compiled_or_published(site):
    site.configure(plugins="[pysass: {exclude: [docs/x/vendor]}]")
    site.write(
        {
            "docs/x/a.scss": '$c: red; @import "vendor/button";',
            "docs/x/vendor/button.scss": "a { b: $c }",
        }
    )
    site.build()

    assert site.published("x/**/*.*") == ["x/a.css"]
    assert "b: red" in site.read("x/a.css")


def test_targets_bring_in_sources_from_elsewhere(site):
    site.configure("extra_css: [styles/print.scss, x/moved.scss]")
    site.write(
        {
            "pyproject.toml": """
                [tool.pysass.targets]
                "styles/package.scss" = "x/package.css"

                [tool.pysass.mkdocs.targets]
                "styles/print.scss" = { output = "x/paper.css", style = "compressed" }
                "styles/many" = "x/many"
                "docs/x/moved.scss" = "x/here.css"
            """,
            "styles/package.scss": "a { b: c }",
            "styles/print.scss": "a { b: c }",
            "styles/many/one.scss": "a { b: c }",
            "docs/x/moved.scss": "a { b: c }",
        }
    )
    site.build()

    assert site.published("x/**/*.*") == ["x/here.css", "x/many/one.css", "x/paper.css"]
    assert site.read("x/paper.css") == "a{b:c}\n"
    links = [link.partition("?")[0] for link in site.links("index.html", "?v=")]
    assert links == ["x/paper.css", "x/here.css"]


def test_every_mistake_is_reported_in_one_run(site):
    site.configure(
        """\
        extra_css:
          - css/mian.scss
          - css/_part.scss
          - css/main.sass
          - css/skipped.scss
        """,
        plugins="[pysass: {exclude: [skipped.scss], targets: {gone.scss: a.css, b.scss: b.css}}]",
    )
    site.write(
        {
            "docs/css/main.scss": "a {\n  b: $nothing;\n}",
            "docs/css/_part.scss": "",
            "docs/css/skipped.scss": "",
            "docs/css/twin.scss": "",
            "docs/css/twin.sass": "",
            "docs/b.scss": "",
            "b.scss": "",
        }
    )
    log = site.fail()

    assert 'mkdocs.yml:4: extra_css."css/mian.scss": There is no such file in docs.' in log
    assert 'Did you mean "css/main.scss"?' in log
    assert 'mkdocs.yml:5: extra_css."css/_part.scss": This is a partial' in log
    assert 'mkdocs.yml:6: extra_css."css/main.sass": There is no such file' in log
    assert 'mkdocs.yml:7: extra_css."css/skipped.scss": This file is not compiled' in log
    assert "The source gone.scss does not exist" in log
    assert "docs/css/twin.sass and docs/css/twin.scss would both be compiled" in log
    assert "b.scss and docs/b.scss would both be compiled" in log
    assert "b: $nothing;" in log
    assert "docs/css/main.scss:2:6" in log


@pytest.mark.parametrize("how", ["relative", "piped"])
def test_the_configuration_may_be_given_with_f(site, how):
    site.configure("theme: {name: mkdocs, custom_dir: overrides}")
    site.write(
        {
            "pyproject.toml": '[tool.pysass]\nvariables = { c = "red" }',
            "overrides/x/a.scss": "a { b: $c }",
        }
    )
    if how == "relative":
        site.build("-f", "project/mkdocs.yml", cwd=site.root.parent)
    else:
        site.build("-f", "-", stdin=(site.root / "mkdocs.yml").read_text(encoding="utf-8"))

    assert site.published("x/*") == ["x/a.css"]
    assert "b: red" in site.read("x/a.css")


def test_a_dirty_build_has_the_new_css(site):
    site.write({"docs/a.scss": '@use "part";', "docs/_part.scss": "a { b: old }"})
    site.build()
    site.write({"docs/_part.scss": "a { b: new }"})

    assert site.run("--dirty")[0] == 0
    assert "b: new" in site.read("a.css")
