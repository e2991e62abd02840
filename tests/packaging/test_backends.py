"""What the six backends do alike. Each test runs with all of them."""

import json
import posixpath
import shutil

import pytest
from trees import CSS, RULE


def test_the_bare_table_compiles_each_entry_beside_itself(project):
    project.write(
        {
            "src/app/main.scss": '@use "colors"; a { b: colors.$n }',
            "src/app/_colors.scss": "$n: 2;",
            "src/app/static/café menu/print.sass": "a\n  b: 2\n",
            "src/app/.#main.scss": "an editor's lock {",
            "docs/other.scss": RULE,
        }
    )
    assert project.build().css == {"app/main.css": CSS, "app/static/café menu/print.css": CSS}
    assert project.css_in_tree() == []


def test_targets_take_options_from_the_nearest_table(project):
    other = "hatch" if project.backend == "setuptools" else "setuptools"
    rule = "$x: 0 !default; $y: 0 !default; a { b: $x $y }"
    project.write(
        {
            "styles/site/one.scss": rule,
            "styles/site/deep/two.scss": rule,
            "styles/site/vendor/skipped.scss": "broken {",
            "styles/admin.scss": rule,
            "src/app/not_a_target.scss": RULE,
        }
    ).configure(f"""
        [tool.pysass]
        exclude = ["**/vendor/**"]
        variables = {{ x = "#0a7", y = 1 }}
        [tool.pysass.{project.host}]
        style = "compressed"
        variables = {{ y = 2 }}
        [tool.pysass.{other}]
        variables = {{ y = 9 }}
        [tool.pysass.targets]
        "styles/site" = "src/app/css"
        "styles/admin.scss" = {{ output = "src/app/a.css", style = "expanded", variables.y = 3 }}
        """)
    assert project.build().css == {
        "app/css/one.css": "a{b:#0a7 2}\n",
        "app/css/deep/two.css": "a{b:#0a7 2}\n",
        "app/a.css": "a {\n  b: #0a7 3;\n}\n",
    }


def test_source_maps_work_when_installed_and_tell_nothing_of_the_machine(project, tmp_path):
    project.write(
        {
            "src/app/css/main.scss": '@use "part"; @use "far"; @use "pkg:kit/base";',
            "src/app/css/_part.scss": "part { b: c }",
            "../elsewhere/_far.scss": "far { b: c }",
            "../env/site-packages/kit/__init__.py": "raise SystemExit('never run')",
            "../env/site-packages/kit/_base.scss": "base { b: c }",
        }
    ).configure("[tool.pysass]\nsource-map = true\nload-paths = ['../elsewhere']")
    wheel = project.build(PYTHONPATH=tmp_path / "env/site-packages")
    assert wheel["app/css/main.css"].endswith("\n/*# sourceMappingURL=main.css.map */\n")
    text = wheel["app/css/main.css.map"]
    source_map = json.loads(text)
    assert dict(zip(source_map["sources"], source_map["sourcesContent"], strict=True)) == {
        "_part.scss": "part { b: c }",
        "external:1/_far.scss": "far { b: c }",
        "pkg:kit/_base.scss": "base { b: c }",
    }
    assert posixpath.join("app/css", source_map["sources"][0]) in wheel
    assert tmp_path.name not in text


def test_a_load_path_may_be_in_a_build_requirement(project, tmp_path):
    project.write(
        {
            "src/app/main.scss": '@use "base";',
            "../env/kit/__init__.py": "raise SystemExit('never run')",
            "../env/kit/scss/_base.scss": RULE,
        }
    ).configure("[tool.pysass]\nload-paths = ['pkg:kit/scss']")
    assert project.build(PYTHONPATH=tmp_path / "env").css == {"app/main.css": CSS}
    assert '"kit" is not an installed Python package' in project.fail()


def test_wheels_built_in_two_folders_are_identical(project, make_project):
    project.write({"src/app/main.scss": '@use "../../styles/x";', "styles/_x.scss": RULE})
    project.configure("[tool.pysass]\nsource-map = true")
    twin = make_project(project.backend, "another/place")
    shutil.copytree(project.root, twin.root, dirs_exist_ok=True)
    first = project.build(SOURCE_DATE_EPOCH=1700000000)
    second = twin.build(SOURCE_DATE_EPOCH=1700000000, is_forked=False)  # with another hash seed
    assert "app/main.css.map" in first
    assert first.path.read_bytes() == second.path.read_bytes()
    assert first.path.name.endswith("py3-none-any.whl")
    assert "Root-Is-Purelib: true" in first["app-1.0.dist-info/WHEEL"]


def test_an_sdist_holds_all_that_its_wheel_needs(project):
    project.write(
        {
            "src/app/main.scss": '@use "../../shared/near"; @use "lib/far"; @use "pkg:npm";',
            "shared/_near.scss": "near { b: c }",
            "vendor/lib/far.css": "far { b: c }",
            "node_modules/npm/package.json": '{"sass": "x.scss"}',
            "node_modules/npm/x.scss": "npm { b: c }",
            "node_modules/npm/unused.scss": "",
            ".gitignore": "node_modules\nvendor\n",
        }
    ).configure("[tool.pysass]\nload-paths = ['vendor']\nstyle = 'compressed'")
    sdist = project.build("sdist")
    assert "node_modules/npm/unused.scss" not in sdist
    assert list(sdist.css) == ["vendor/lib/far.css"]
    assert project.wheel_from(sdist).css == {"app/main.css": "near{b:c}far{b:c}npm{b:c}\n"}


def test_an_sdist_warns_of_sources_outside_the_project(project, tmp_path):
    project.write({"src/app/main.scss": '@use "far";', "../elsewhere/_far.scss": RULE})
    project.configure("[tool.pysass]\nload-paths = ['../elsewhere']")
    sdist = project.build("sdist")
    assert "outside the project" in sdist.log and "_far.scss" in sdist.log
    assert list(tmp_path.rglob("_far.scss")) == [tmp_path / "elsewhere/_far.scss"]
    assert not any("_far" in name for name in sdist)


@pytest.mark.parametrize("folder", [".pysass_cache", "var/sass"])
def test_the_cache_is_never_packaged(project, folder):
    project.write({"src/app/main.scss": RULE, "MANIFEST.in": "graft .\nglobal-include *\n"})
    project.configure(f"""
        [tool.pysass]
        cache-dir = '{folder}'
        [tool]
        flit.sdist.include = ['{folder}']
        poetry.include = ['{folder}/**/*']
        uv.build-backend.source-include = ['{folder}/**']
        pdm.build.source-includes = ['{folder}']
        """).command()
    sdist = project.build("sdist")
    assert list((project.root / folder).rglob("*.pysass"))
    assert "src/app/main.scss" in sdist
    assert [name for name in sdist if name.startswith(folder)] == []


def test_an_editable_install_writes_css_into_the_package(project):
    project.write({"src/app/main.scss": RULE})
    assert project.build("editable").css == {}
    assert (project.root / "src/app/main.css").read_text(encoding="utf-8") == CSS


def test_css_left_in_the_package_does_not_ship_in_place_of_fresh_css(project):
    project.write({"src/app/main.scss": RULE, "src/app/main.css": "old", "src/app/own.css": "own"})
    project.configure("[tool.pysass]\n[tool.setuptools.package-data]\napp = ['*.css']")
    assert project.build().css == {"app/main.css": CSS, "app/own.css": "own"}
    assert (project.root / "src/app/main.css").read_text(encoding="utf-8") == "old"


def test_a_second_build_follows_edits_and_renames(project):
    project.write({"src/app/old.scss": RULE, "src/app/b.scss": '@use "p";', "src/app/_p.scss": ""})
    assert set(project.build().css) == {"app/old.css", "app/b.css"}
    (project.root / "src/app/old.scss").rename(project.root / "src/app/new.scss")
    project.write({"src/app/_p.scss": RULE})
    assert project.build().css == {"app/new.css": CSS, "app/b.css": CSS}


def test_warnings_are_shown_also_from_the_cache(project):
    project.write({"src/app/main.scss": '@warn "mind the gap"; a { b: c }'})
    assert "UserWarning: WARNING: mind the gap" in project.build().log
    again = project.build(then="assert 'pysass_core.compiler' not in sys.modules")
    assert "UserWarning: WARNING: mind the gap" in again.log


def test_a_table_that_finds_no_sass_says_so(project):
    assert "no CSS was built" in project.build().log


@pytest.mark.parametrize("backend", ["setuptools", "hatch"])
def test_a_project_without_the_table_is_untouched(project):
    project.write({"src/app/main.scss": "broken {", "../pyproject.toml": "[tool.pysass]"})
    project.configure("# no [tool.pysass] here", hook=False)
    assert project.build(then="assert 'pysass_core' not in sys.modules").css == {}
    assert not (project.root / ".pysass_cache").exists()


def test_what_only_the_docs_need_may_be_absent_from_a_build(project):
    project.write({"src/app/main.scss": RULE}).configure("""
        [tool.pysass.mkdocs]
        load-paths = ["pkg:absent/scss"]
        functions = "docs/absent.py:FUNCTIONS"
        npm = { absent = "1.0.0" }
        targets = { "docs/absent.scss" = "site.css" }
        [tool.pysass.sphinx]
        importers = "absent:IMPORTERS"
        """)
    assert project.build().css == {"app/main.css": CSS}


def test_every_mistake_is_reported_in_one_run(project):
    project.write(
        {
            "styles/one.scss": "a {\n  b: $nope;\n}",
            "styles/two.sass": '@error "second fault"',
            "styles/twin.scss": RULE,
            "styles/twin.sass": "",
            "extra/stray.scss": RULE,
            "extra/away.scss": RULE,
            "extra/loop.scss": '@use "../src/app/loop.css";',
            "src/app/loop.css": "a { b: c }",
        }
    ).configure("""
        [tool.pysass.targets]
        "styles" = "src/app/css"
        "extra/strey.scss" = "src/app/x.css"
        "extra/stray.scss" = "static/stray.css"
        "extra/away.scss" = "../away.css"
        "extra/loop.scss" = "src/app/loop.css"
        """)
    log = project.fail()
    assert "styles/one.scss:2:6" in log and "b: $nope;" in log
    assert "second fault" in log
    assert "styles/twin.sass and styles/twin.scss would both be compiled to" in log
    assert 'extra/strey.scss does not exist. Did you mean "stray.scss"?' in log
    assert "static/stray.css of extra/stray.scss is in no package" in log
    assert '"../away.css" is outside the project' in log
    assert "src/app/loop.css is the output of extra/loop.scss, and also a source" in log


def test_a_sass_error_stops_an_editable_install(project):
    project.write({"src/app/main.scss": "a { b: $nope }", "src/app/good.scss": RULE})
    assert "src/app/main.scss:1:8" in project.fail("editable")
    assert project.css_in_tree() == []


def test_a_mistyped_key_stops_the_build(project):
    log = project.configure("[tool.pysass]\nload_paths = []").fail()
    assert "pyproject.toml:" in log and 'Did you mean "load-paths"?' in log


def test_a_project_with_no_packages_is_an_error(make_project, project):
    if project.backend == "uv":
        pytest.skip("uv_build itself builds only packages")
    lone = make_project(project.backend, "lone").write({"app.py": "", "main.scss": RULE})
    assert "the project has no packages" in lone.configure().fail()


def test_a_cache_inside_a_package_is_an_error(project):
    project.write({"src/app/main.scss": RULE}).configure("[tool.pysass]\ncache-dir = 'src/app/c'")
    assert "The cache-dir src/app/c is inside a package" in project.fail()
    assert not (project.root / "src/app/c").exists()


def test_sass_under_node_modules_is_no_entry(project):
    project.write({"src/app/a.scss": "a { b: c }", "src/app/node_modules/lib/b.scss": "{"})
    assert list(project.build().css) == ["app/a.css"]
