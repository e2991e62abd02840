"""Only the right files ship: nothing that the project excludes, and nothing stale."""

import shutil

import pytest
from trees import CSS, RULE

SHIP_CSS = "[tool.pysass]\n[tool.setuptools.package-data]\napp = ['*.css', '*.map']"


def exclude(project, patterns, table="[tool.pysass]"):
    """Says in the backend's own way that the files of these patterns are not the project's."""
    anchored = [f"/{pattern}" for pattern in patterns]
    project.write({"MANIFEST.in": "".join(f"exclude {each}\nprune {each}\n" for each in patterns)})
    return project.configure(f"""
        {table}
        [tool.hatch.build]
        exclude = {anchored}
        [tool.flit.sdist]
        exclude = {patterns}
        [tool.poetry]
        exclude = {patterns}
        [tool.uv.build-backend]
        source-exclude = {anchored}
        [tool.pdm.build]
        excludes = {patterns}
        """)


def sass_in(archive):
    return sorted(name for name in archive if name.endswith((".scss", ".sass")))


def test_excluded_sass_is_neither_compiled_nor_published_unless_it_is_loaded(project):
    unwanted = ["main.sass", "_local.scss", "private/draft.scss", "old/_b.scss", "old/b.scss"]
    project.write({f"src/app/{name}": "broken {" for name in unwanted})
    project.write({"src/app/main.scss": '@use "private/used";', "src/app/private/_used.scss": RULE})
    patterns = ["main.sass", "_local.scss", "private", "old/*.scss"]
    exclude(project, [f"src/app/{pattern}" for pattern in patterns])
    sdist = project.build("sdist")
    assert sass_in(sdist) == ["src/app/main.scss", "src/app/private/_used.scss"]
    assert project.build().css == project.wheel_from(sdist).css == {"app/main.css": CSS}


def test_excluding_all_the_sass_only_keeps_sources_from_being_installed(project):
    project.write({"src/app/scss/main.scss": RULE, "src/app/scss/private/draft.scss": "broken {"})
    exclude(project, ["src/app/scss/**/*.scss", "src/app/scss/private"])
    assert project.build().css == {"app/scss/main.css": CSS}
    assert sass_in(project.build("sdist")) == ["src/app/scss/main.scss"]


def test_a_target_overrules_the_exclusion_of_what_it_names_and_no_other(project):
    project.write({"all/a.scss": RULE, "one/b.scss": RULE, "one/_no.scss": ""})
    project.write({"some/c.scss": RULE, "some/draft.scss": "broken {"})
    table = (
        "[tool.pysass]\ntargets = { all = 'src/app', some = 'src/app', 'one/b.scss' = 'src/app' }"
    )
    sdist = exclude(project, ["all", "one", "some/draft.scss"], table).build("sdist")
    assert sass_in(sdist) == ["all/a.scss", "one/b.scss", "some/c.scss"]
    assert set(project.build().css) == {"app/a.css", "app/b.css", "app/c.css"}


@pytest.mark.parametrize(
    ("backend", "key"),
    [
        ("setuptools", "[tool.setuptools.exclude-package-data]\n'*'"),
        ("hatch", "[tool.hatch.build.targets.wheel]\nexclude"),
        ("uv", "[tool.uv.build-backend]\nwheel-exclude"),
    ],
)
def test_the_wheels_own_patterns_apply_to_compiled_css_unless_they_take_all_of_it(project, key):
    project.write({"src/app/main.scss": RULE, "src/app/debug.scss": RULE})
    wheel = project.configure(f"[tool.pysass]\n{key} = ['debug.*']").build()
    assert wheel.css == {"app/main.css": CSS} and wheel.warnings == []
    assert len(project.configure(f"[tool.pysass]\n{key} = ['*.css']").build().css) == 2


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
@pytest.mark.parametrize("backend", ["hatch", "poetry"])
def test_what_git_ignores_is_excluded_where_the_backend_heeds_git(project, tools):
    project.write({"src/app/main.scss": RULE, ".gitignore": "scratch.scss\n_local.scss\n*.css\n"})
    project.write({"src/app/scratch.scss": "broken {", "src/app/_local.scss": ""})
    tools.succeed("git", "init", cwd=exclude(project, ["**/*.scss"]).root)
    assert project.build().css == {"app/main.css": CSS}
    assert sass_in(project.build("sdist")) == ["src/app/main.scss"]


@pytest.mark.parametrize("backend", ["setuptools"])
def test_later_lines_of_the_manifest_win(project):
    project.write({f"src/app/x/{name}.scss": RULE for name in ("a", "b", "c")})
    manifest = (
        "prune src/app/x/ # all\nrecursive-include src a.scss \\\n  b.scss\nglobal-exclude b.*"
    )
    assert project.write({"MANIFEST.in": manifest}).build().css == {"app/x/a.css": CSS}


@pytest.mark.parametrize("backend", ["setuptools"])
@pytest.mark.parametrize("file", ["pyproject.toml", "setup.cfg"])
def test_folders_that_packages_find_excludes_are_left_out(project, file):
    project.write({"src/app/main.scss": RULE, "src/app/lab/deep/draft.scss": "broken {"})
    project.write({"src/internal/_secret.scss": ""})
    table = "[tool.pysass]\nload-paths = ['src']\n"
    if file == "setup.cfg":
        options = "[options]\npackage_dir =\n  =src\npackages = find_namespace:\n"
        find = "[options.packages.find]\nwhere = src\nexclude =\n  app.lab*\n  internal\n"
        project.write({file: options + find}).configure(table)
    else:
        find = "where = ['src']\nexclude = ['app.lab*', 'internal']"
        project.configure(f"{table}[tool.setuptools.packages.find]\n{find}")
    assert project.build().css == {"app/main.css": CSS}
    assert sass_in(project.build("sdist")) == ["src/app/main.scss"]


@pytest.mark.parametrize("writer", ["editable", "command"])
def test_css_left_in_the_tree_before_a_rename_does_not_ship(project, writer):
    project.write({f"src/app/{name}.scss": RULE for name in ("old", "edited", "kept")})
    project.configure(SHIP_CSS.replace("\n", "\nsource-map = true\n", 1))
    if writer == "editable":
        project.build("editable")
    else:
        project.command()
    project.rename("src/app/old.scss", "src/app/new.scss")
    project.rename("src/app/edited.scss", "src/app/_edited.scss")
    project.write({"src/app/edited.css": "by hand", "src/app/kept.scss": "x { y: z }"})
    wheel, sdist = project.configure(SHIP_CSS).build(), project.build("sdist")
    fresh = "x {\n  y: z;\n}\n"
    assert wheel.css == {"app/new.css": CSS, "app/kept.css": fresh, "app/edited.css": "by hand"}
    assert sdist.css == {"src/app/kept.css": fresh, "src/app/edited.css": "by hand"}
    assert [name for name in [*wheel, *sdist] if name.endswith(".map")] == []
    assert "Delete them" in wheel.log and "old.css" in wheel.log
    assert "src/app/old.css" in project.css_in_tree()
