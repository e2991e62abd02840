"""Where options come from, and what warnings do to a build."""

import json


def test_mkdocs_yml_beats_the_plugins_table_which_beats_the_common_one(site):
    site.configure(plugins="[pysass: {variables: {c: yml}, load_paths: [near]}]")
    site.write(
        {
            "../pyproject.toml": """
                [tool.pysass]
                style = "compressed"
                variables = { a = "common", b = "common", c = "common" }

                [tool.pysass.mkdocs]
                variables = { b = "plugin", c = "plugin" }

                [tool.pysass.setuptools]
                style = "expanded"
            """,
            "near/_library.scss": "$d: near;",
            "docs/a.scss": '@use "library"; a { b: $a $b $c library.$d }',
        }
    )
    site.build()

    assert site.read("a.css") == "a{b:common plugin yml near}\n"


def test_only_the_nearest_table_counts(site):
    site.write(
        {
            "../pyproject.toml": '[tool.pysass]\nstyle = "compressed"',
            "pyproject.toml": "[tool.pysass]",
            "docs/a.scss": "a { b: c }",
        }
    )
    site.build()

    assert site.read("a.css") == "a {\n  b: c;\n}\n"


def test_mistakes_in_mkdocs_yml_name_their_line(site):
    site.configure(plugins="\n  - search\n  - pysass:\n      load-paths: [a]\n      style: 3")
    log = site.fail()

    assert 'mkdocs.yml:5: plugins.pysass.load-paths: There is no key "load-paths"' in log
    assert '"load_paths"' in log
    assert "mkdocs.yml:6: plugins.pysass.style: This must be" in log


def test_a_mistake_in_pyproject_toml_fails_the_build(site):
    site.write({"pyproject.toml": '[tool.pysass.mkdocs]\nstlye = "compressed"'})

    assert "pyproject.toml:2: tool.pysass.mkdocs.stlye" in site.fail()


def test_a_source_map_carries_its_sources_and_no_path_of_this_machine(site):
    site.configure(plugins="[pysass: {source_map: true}]")
    site.write({"docs/css/a.scss": "a { b: c }"})
    site.build()

    assert site.read("css/a.css").endswith("/*# sourceMappingURL=a.css.map */\n")
    source_map = json.loads(site.read("css/a.css.map"))
    assert source_map["sources"] == ["../docs/css/a.scss"]
    assert source_map["sourcesContent"] == ["a { b: c }"]


def test_the_sites_own_warn_fails_a_strict_build_even_from_the_cache(site):
    site.write({"docs/a.scss": '@warn "100% too pale";'})
    code, first = site.run()
    second = site.fail("--strict")

    assert code == 0
    assert "Compiled a.css" in first
    assert "Compiled a.css" not in second
    for log in (first, second):
        assert "WARNING -  pysass: 100% too pale" in log
        assert "docs/a.scss:1:1" in log


def test_deprecations_debug_and_a_librarys_warn_are_information(site):
    site.configure(plugins="[pysass: {load_paths: [vendor]}]")
    site.write(
        {
            "docs/a.scss": '@import "library";\n@debug "looking";',
            "vendor/_library.scss": '@warn "from afar";\na { b: lighten(red, 1%) }',
        }
    )
    log = site.build()

    assert "INFO    -  pysass: DEPRECATION WARNING [import]" in log
    assert "INFO    -  pysass: from afar" in log
    assert "DEBUG: looking" in log
    assert "lighten" not in log


def test_a_fatal_deprecation_fails_the_build(site):
    site.configure(plugins="[pysass: {fatal_deprecations: [import]}]")
    site.write({"docs/a.scss": '@import "part";', "docs/_part.scss": ""})

    assert "the deprecation import was made fatal" in site.fail()


def test_an_unset_env_leaves_an_option_as_it_was(site):
    options = "{style: !ENV NOT_SET, source_map: !ENV NOT_SET, variables: {gap: !ENV NOT_SET}}"
    site.configure(plugins=f"[pysass: {options}]")
    site.write({"pyproject.toml": '[tool.pysass]\nstyle = "compressed"'})
    site.write({"docs/a.scss": "$gap: 1px !default; a { top: $gap }"})
    site.build()
    assert site.read("a.css") == "a{top:1px}\n"
