"""Sass that reaches a site through hooks and other plugins."""

import pytest


def hook(site, event, body, *, priority=0, config="", plugins="[pysass]"):
    """Configures the site with a hook whose `event` runs the one line `body`."""
    arguments = {
        "config": "config",
        "pre_build": "config",
        "files": "files, config",
        "nav": "nav, config, files",
        "page_markdown": "markdown, page, config, files",
        "post_build": "config",
    }[event]
    code = f"""\
        import shutil, tempfile
        from pathlib import Path
        from mkdocs.plugins import event_priority
        from mkdocs.structure.files import File
        @event_priority({priority})
        def on_{event}({arguments}):
            {body}
        """
    site.write({"hook.py": code})
    site.configure(f"hooks: [hook.py]\n{config}", plugins)


def adding(path, text):
    return f"files.append(File.generated(config, {path!r}, content={text!r}))"


@pytest.mark.parametrize(
    "event, priority, link",
    [("files", 0, "css/made.css"), ("files", -90, "css/made.css"), ("nav", 0, "css/made.scss")],
)
def test_added_sass_is_compiled_and_loads_its_neighbours(site, event, priority, link):
    body = adding("css/made.scss", "@use 'gap'; a { top: gap.$gap }")
    hook(site, event, body, priority=priority, config=f"extra_css: [{link}]")
    site.write({"docs/css/_gap.scss": "$gap: 1px;"})
    site.build()
    assert "top: 1px" in site.read("css/made.css") and site.published("*.scss") == []
    assert site.links("index.html", "made")[0].startswith("css/made.css?v=")


@pytest.mark.parametrize("priority", [0, -90])
def test_the_sites_sass_loads_an_added_partial(site, priority):
    hook(site, "files", adding("_tokens.scss", "$gap: 2px;"), priority=priority)
    site.write({"docs/a.scss": "@use 'tokens'; a { top: tokens.$gap }"})
    site.build()
    assert "top: 2px" in site.read("a.css") and site.published("*.scss") == []


def test_a_partial_that_is_added_late_leaves_one_hashed_file(site):
    plugins = "[pysass: {targets: {docs/a.scss: 'a.[hash].css'}}]"
    hook(site, "nav", adding("_tokens.scss", "$gap: 2px;"), plugins=plugins)
    site.write({"docs/a.scss": "@use 'tokens'; a { top: tokens.$gap }"})
    site.build()
    (name,) = site.published("a.*")
    assert "top: 2px" in site.read(name)


def test_an_error_in_added_sass_fails_the_build(site):
    hook(site, "page_markdown", adding("made.scss", "a { b: $nothing }"))
    assert "made.scss:1:8" in site.fail()


def test_a_hooks_change_to_a_source_counts_for_as_long_as_it_is_made(site):
    hook(site, "files", "files.get_file_from_path('_gap.scss').content_string = '$gap: 2px;'")
    site.write({"docs/a.scss": "@use 'gap'; a { top: gap.$gap }", "docs/_gap.scss": "$gap: 1px;"})
    site.build()
    assert "2px" in site.read("a.css")
    site.configure()
    site.build()
    assert "1px" in site.read("a.css")


def test_a_source_that_a_hook_takes_out_makes_no_css(site):
    hook(site, "files", "files.remove(files.get_file_from_path('a.scss'))")
    site.write({"docs/a.scss": "a { b: c }"})
    site.build()
    assert site.published("a.*") == []


def test_the_css_goes_where_a_hook_has_sent_its_source(site):
    body = "files.get_file_from_path('a.scss').dest_uri = 'assets/a.scss'"
    hook(site, "files", body, config="extra_css: [assets/a.css]")
    site.write({"docs/a.scss": "a { b: c }"})
    site.build()
    assert site.published("a.*") == ["assets/a.css"]


def test_sass_that_is_listed_as_a_template_gets_a_warning(site):
    site.configure("theme: {name: mkdocs, custom_dir: overrides, static_templates: [a.scss]}")
    site.write({"overrides/a.scss": 'a { content: "{{ config.site_name }}" }'})
    assert "a.scss is compiled as it is written, not as a template" in site.fail("--strict")


def test_added_css_beats_the_sass_of_custom_dir(site):
    theme = "theme: {name: mkdocs, custom_dir: overrides}"
    hook(site, "files", adding("a.css", "added"), config=theme)
    site.write({"overrides/a.scss": "a { b: c }"})
    site.build()
    assert site.read("a.css") == "added"


def test_exclude_docs_applies_to_added_sass(site):
    hook(site, "files", adding("drafts/a.scss", "a { b: c }"), config="exclude_docs: drafts/")
    site.build()
    assert site.published("a.*") == []


def test_sass_that_is_written_into_docs_dir_before_the_build_is_compiled(site):
    body = "Path(config.docs_dir, 'a.scss').write_text('a { b: c }')"
    hook(site, "pre_build", body, config="extra_css: [a.scss]")
    site.build()
    assert "b: c" in site.read("a.css")


def test_sass_that_is_written_into_the_built_site_gets_a_warning(site):
    hook(site, "post_build", "Path(config.site_dir, 'a.scss').write_text('a { b: c }')")
    assert "a.scss is published as Sass" in site.fail("--strict")


def test_a_folder_that_a_hook_adds_to_the_theme_gets_a_warning(site):
    hook(site, "config", "config.theme.dirs.insert(0, 'more')", config="extra_css: [a.css]")
    site.write({"more/a.scss": "a { b: c }"})
    assert "a.scss is published as Sass" in site.fail("--strict")


@pytest.mark.parametrize("event", ["config", "pre_build"])
def test_loads_and_exclude_work_when_docs_dir_is_swapped_for_a_copy(site, event):
    body = (
        "config.docs_dir = shutil.copytree(config.docs_dir, tempfile.mkdtemp() + '/docs'); "
        "shutil.copytree('included', config.docs_dir + '/included')"
    )
    plugins = "[pysass: {exclude: [docs/vendor]}]"
    hook(site, event, body, config="extra_css: [a.scss, included/b.scss]", plugins=plugins)
    site.write(
        {
            "docs/a.scss": "@use '../styles/gap'; a { top: gap.$gap }",
            "styles/_gap.scss": "$gap: 1px;",
            "docs/vendor/library.scss": "a { b: $given }",
            "included/b.scss": "@use 'part';",
            "included/_part.scss": "b { c: d }",
        }
    )
    site.build()
    assert "1px" in site.read("a.css") and "c: d" in site.read("included/b.css")
    assert site.published("*.scss", "library.*") == []


def test_a_template_that_links_sass_gets_the_css_or_a_warning(site):
    site.configure("theme: {name: null, custom_dir: overrides}")
    page = '<link rel="stylesheet" href="{{ base_url }}/%s">'
    site.write({"overrides/main.html": page % "a.scss", "docs/a.scss": "a { b: c }"})
    site.build()
    assert site.links("index.html", "a.") == ["a.css"]
    site.write({"overrides/main.html": page % "_part.scss", "docs/_part.scss": ""})
    assert "A page links _part.scss" in site.fail("--strict")
