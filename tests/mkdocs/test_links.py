"""Links to the stylesheets, with the common themes and plugins."""

import hashlib

import pytest

PAGES = {"docs/guide/deep/page.md": "# Deep\n", "docs/css/site.scss": "a { b: 1 + 1 }"}
CSS = "a {\n  b: 2;\n}\n"
HASH = "?v=" + hashlib.sha256(CSS.encode()).hexdigest()[:10]


@pytest.mark.parametrize(
    ("tool", "theme"),
    [
        ("mkdocs", "mkdocs"),
        ("mkdocs", "readthedocs"),
        ("mkdocs", "material"),
        ("properdocs", "material"),
    ],
)
def test_links_are_right_on_nested_pages_and_in_404(site, tool, theme):
    site.configure(
        f"theme: {theme}\nsite_url: https://example.org/sub/\nextra_css: [css/site.scss]"
    )
    site.write(PAGES)
    site.build(tool=tool)

    assert site.read("css/site.css") == CSS
    assert site.links("index.html", "site.") == ["css/site.css" + HASH]
    assert site.links("guide/deep/page/index.html", "site.") == ["../../../css/site.css" + HASH]
    assert site.links("404.html", "site.") == ["/sub/css/site.css" + HASH]


TEMPLATE = """
    <link href="{{ 'css/site.css' | url }}">
    <link href="{{ base_url }}/css/site.css">
    <link href="{{ 'css/site-plain.css' | url }}">
    <link href="{{ base_url }}/{{ config.extra_css[0] }}">
"""


@pytest.mark.parametrize(("option", "suffix"), [("true", HASH), ("false", "")])
def test_templates_get_the_hash_unless_it_is_turned_off(site, option, suffix):
    site.configure(
        "theme: {name: null, custom_dir: theme}\nextra_css: [css/site.css]",
        plugins=f"[pysass: {{cache_busting: {option}}}]",
    )
    site.write({**PAGES, "theme/main.html": TEMPLATE, "docs/css/site-plain.css": ""})
    site.build()

    assert site.links("guide/deep/page/index.html", "site") == [
        "../../../css/site.css" + suffix,
        "../../../css/site.css",
        "../../../css/site-plain.css",
        "../../../css/site.css" + suffix,
    ]


def test_every_way_to_write_a_link_is_understood(site):
    site.configure(
        """
        site_url: https://example.org/sub/
        extra_css:
          - ./css/site.scss
          - /sub/css/site.scss
          - css/site.scss?print=1#top
          - css/site.css?v=mine
          - css/site%202.scss
          - https://example.org/css/site.scss
          - css/site-absent.css
          - !ENV PYSASS_NO_SUCH_VARIABLE
        """
    )
    site.write({**PAGES, "docs/css/site 2.scss": CSS})
    log = site.build()

    assert site.links("index.html", "css/site") == [
        "css/site.css" + HASH,
        "/sub/css/site.css" + HASH,
        f"css/site.css?print=1&{HASH[1:]}#top",
        "css/site.css?v=mine",
        "css/site%202.css" + HASH,
        "https://example.org/css/site.scss",
        "css/site-absent.css",
    ]
    assert log.count("which was not built") == 1
    assert "extra_css links 'css/site-absent.css'" in log


MINIFY = "minify: {minify_html: true, minify_css: true, css_files: [css/site.css]}"
I18N = "i18n: {languages: [{locale: en, name: en, default: true}, {locale: fr, name: fr}]}"


@pytest.mark.parametrize("plugins", [f"[pysass, {MINIFY}]", f"[{MINIFY}, pysass]"])
def test_minify_renames_the_compiled_file(site, plugins):
    site.configure("extra_css: [css/site.scss]", plugins)
    site.write(PAGES)
    log = site.build()

    assert site.published("site.*") == ["css/site.min.css"]
    assert site.read("css/site.min.css") == "a{b:2}"
    assert site.links("index.html", "site.") == ["css/site.min.css" + HASH]
    assert "was not built" not in log


def test_the_one_setting_of_minify_that_cannot_work_is_explained(site):
    plugins = "[pysass, minify: {cache_safe: true, css_files: css/site.css}]"
    site.configure("extra_css: [css/site.scss]", plugins)
    site.write(PAGES)

    assert "plugins.minify.cache_safe: This cannot read css/site.css" in site.fail()


@pytest.mark.parametrize(
    ("plugins", "name"),
    [(f"[{I18N}, pysass]", "site.css"), (f"[pysass, {MINIFY}, {I18N}]", "site.min.css")],
)
def test_every_language_links_the_one_stylesheet(site, plugins, name):
    site.configure("theme: material\nexclude_docs: '*.scss'\nextra_css: [css/site.scss]", plugins)
    site.write({**PAGES, "docs/index.fr.md": "# Accueil\n"})
    log = site.build()

    assert site.published("site.*") == [f"css/{name}"]
    assert site.links("index.html", "site.") == [f"css/{name}{HASH}"]
    assert site.links("fr/index.html", "site.") == [f"../css/{name}{HASH}"]
    assert log.count("Compiled css/site.css") == 1


def test_materials_privacy_plugin_reads_the_compiled_css(site):
    plugins = "[privacy: {assets_fetch: false}, pysass]"
    site.configure("theme: {name: material, font: false}\nextra_css: [a.scss]", plugins)
    site.write({"docs/a.scss": 'a { b: url("https://example.org/#{1 + 1}.png") }'})
    code, log = site.run()

    assert code == 0
    assert "https://example.org/2.png" in log


def test_a_built_site_has_no_trace_of_live_styles(site):
    site.configure("extra_css: [a.scss]")
    site.write({"docs/a.scss": "a { b: c }"})
    site.build()
    files = [path for path in site.built.rglob("*") if path.is_file()]
    assert [path for path in files if b"pysass" in path.read_bytes() + path.name.encode()] == []
