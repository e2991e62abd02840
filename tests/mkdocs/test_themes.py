"""Installed themes that ship Sass, and the ways a site restyles them."""

import pytest

THEME = {
    "mkdocs_theme.yml": "pysass: [css/theme.scss]\n",
    "main.html": """<link href="{{ 'css/theme.css' | url }}">""",
    "css/theme.scss": '@forward "settings";\n@use "parts/header";',
    "css/theme.css": "/* from the wheel */",
    "css/_settings.scss": "$brand: blue !default;",
    "css/parts/_header.scss": '@use "../settings"; header { color: settings.$brand }',
    "css/not-an-entry.scss": "a { b: $undefined }",
}
OVERRIDDEN = "theme: {name: plain, custom_dir: overrides}"


@pytest.fixture(autouse=True)
def theme(site):
    site.install_theme("plain", THEME)


def test_only_the_named_entries_are_compiled_with_the_sites_variables(site):
    site.configure("theme: plain", plugins="[pysass: {variables: {brand: red}}]")
    site.build()

    assert site.published("css/**/*.*") == ["css/theme.css"]
    assert site.read("css/theme.css") == "header {\n  color: red;\n}\n"
    assert site.links("index.html", "theme")[0].startswith("css/theme.css?v=")


def test_a_partial_in_custom_dir_replaces_the_themes_and_can_load_its_neighbours(site):
    site.configure(OVERRIDDEN)
    site.write({"overrides/css/parts/_header.scss": '@use "../settings" as s; a { b: s.$brand }'})
    site.build()

    assert site.read("css/theme.css") == "a {\n  b: blue;\n}\n"
    assert site.published("css/**/*.*") == ["css/theme.css"]


def test_an_override_that_loads_its_own_name_extends_the_original(site):
    site.configure(OVERRIDDEN, plugins="[pysass: {style: compressed}]")
    site.write(
        {
            "overrides/css/theme.scss": '@use "theme" with ($brand: red); b { c: d }',
            "overrides/css/parts/_header.scss": '@use "header"; a { b: c }',
        }
    )
    site.build()

    assert site.read("css/theme.css") == "header{color:red}a{b:c}b{c:d}\n"


def test_plain_css_in_the_site_replaces_an_entry(site):
    site.configure(OVERRIDDEN)
    site.write({"overrides/css/theme.css": "/* mine */"})
    site.build()

    assert site.read("css/theme.css") == "/* mine */"


def test_a_child_theme_inherits_the_entries_and_overrides_partials(site):
    child = {"mkdocs_theme.yml": "extends: plain\n", "css/_settings.scss": "$brand: green;"}
    site.install_theme("child", child)
    site.configure("theme: child")
    site.build()

    assert "color: green" in site.read("css/theme.css")


@pytest.mark.parametrize("theme_line", ["theme: silent", "theme: {name: plain, pysass: []}"])
def test_sass_that_nobody_asks_for_is_left_alone(site, theme_line):
    site.install_theme("silent", {**THEME, "mkdocs_theme.yml": ""})
    site.configure(theme_line)
    site.build()

    assert site.read("css/theme.css") == "/* from the wheel */"
    assert site.read("css/not-an-entry.scss") == THEME["css/not-an-entry.scss"]


def test_a_themes_warn_is_information_and_an_overrides_fails_a_strict_build(site):
    noisy = '@warn "from the theme"; $brand: lighten(red, 1%);'
    site.install_theme("plain", {"css/_settings.scss": noisy})
    site.configure(OVERRIDDEN)
    site.write({"overrides/css/parts/_header.scss": '@warn "from the site";'})
    log = site.fail("--strict")

    assert "INFO    -  pysass: from the theme" in log
    assert "WARNING -  pysass: from the site" in log
    assert "DEPRECATION" not in log


def test_wrong_entries_are_laid_to_their_line_in_the_theme(site):
    declaration = "pysass:\n  - css/gone.scss\n  - ../outside.scss\n  - css/theme.css\n"
    site.install_theme("plain", {"mkdocs_theme.yml": declaration})
    site.configure("theme: plain")
    log = site.fail()

    assert 'mkdocs_theme.yml:2: pysass."css/gone.scss": There is no such file' in log
    assert 'mkdocs_theme.yml:3: pysass."../outside.scss": An entry must be' in log
    assert 'mkdocs_theme.yml:4: pysass."css/theme.css": An entry must be' in log


def test_entries_must_be_a_list(site):
    site.configure("theme:\n  name: plain\n  pysass: true")

    assert "mkdocs.yml:5: theme.pysass: This must be a list" in site.fail()
