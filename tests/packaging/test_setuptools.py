"""Layouts and customisations of setuptools."""

import os
import shutil
import sys

import pytest
from trees import CSS, RULE


@pytest.fixture
def project(make_project):
    return make_project("setuptools")


@pytest.mark.parametrize(
    ("files", "table", "outputs"),
    [
        pytest.param(["app/__init__.py", "app/a.scss"], "", ["app/a.css"], id="flat"),
        pytest.param(
            ["src/ns/app/__init__.py", "src/ns/app/css/a.scss"],
            "",
            ["ns/app/css/a.css"],
            id="namespace",
        ),
        pytest.param(
            ["lib/__init__.py", "lib/a.scss", "look/__init__.py", "look/css/b.scss"],
            "packages = ['app', 'app.theme']\npackage-dir = { app = 'lib', 'app.theme' = 'look' }",
            ["app/a.css", "app/theme/css/b.css"],
            id="mapped",
        ),
        pytest.param(
            ["app/__init__.py", "app/css/a.scss", "app/tests/__init__.py", "app/tests/b.scss"],
            "packages = ['app']",
            ["app/css/a.css"],
            id="subpackage left out",
        ),
        pytest.param(
            ["__init__.py", "a.scss", "build/lib.old/app/a.scss"],
            "packages = ['app']\npackage-dir = { app = '.' }",
            ["app/a.css"],
            id="package at the root",
        ),
    ],
)
def test_layouts(project, files, table, outputs):
    project.write({name: RULE if name.endswith(".scss") else "" for name in files})
    project.configure(f"[tool.pysass]\n[tool.setuptools]\n{table}")
    assert project.build().css == dict.fromkeys(outputs, CSS)


def test_a_project_described_by_setup_py(project):
    project.write(
        {
            "setup.py": "import setuptools; setuptools.setup(name='app', packages=['app'])",
            "pyproject.toml": "[tool.pysass]",
            "app/__init__.py": "",
            "app/a.scss": RULE,
        }
    )
    assert project.build().css == {"app/a.css": CSS}


def test_the_projects_own_commands_run_first_and_may_generate_sass(project):
    project.write(
        {
            "src/app/__init__.py": "",
            "src/app/a.scss": '@use "generated";',
            "src/app/steps.py": f"""
                from pathlib import Path
                from setuptools.command.build import build
                from setuptools.command.build_py import build_py

                class Build(build):
                    sub_commands = list(build.sub_commands)

                class BuildPy(build_py):
                    def run(self):
                        Path("src/app/_generated.scss").write_text({RULE!r})
                        super().run()
                """,
        }
    ).configure("""
        [tool.pysass]
        [tool.setuptools]
        package-dir = { "" = "src" }
        cmdclass = { build = "app.steps.Build", build_py = "app.steps.BuildPy" }
        """)
    sdist = project.build("sdist")
    assert "The sdist may lack stylesheets" in sdist.log
    assert project.wheel_from(sdist).css == {"app/a.css": CSS}


def test_beside_setuptools_scm(project, tools):
    pytest.importorskip("setuptools_scm")
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    project.write({"src/app/__init__.py": "", "src/app/a.scss": RULE})
    project.write({".gitignore": "build\n*.egg-info\n"})
    project.python = sys.executable  # which has that plugin
    project.configure("[tool.pysass]\n[tool.setuptools_scm]", version='dynamic = ["version"]')
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in ("init", "add .", "commit --no-gpg-sign -m start", "tag --no-sign v2.5"):
        tools.succeed(*git, *command.split(), cwd=project.root)
    wheel = project.build()
    assert wheel.path.name.startswith("app-2.5-")
    assert wheel.css == {"app/a.css": CSS}
    assert tools.succeed("git", "status", "--porcelain", cwd=project.root) == ""


def test_a_strict_editable_install_links_to_the_css(project):
    project.write({"src/app/__init__.py": "", "styles/a.scss": RULE})
    project.configure("[tool.pysass.targets]\n'styles' = 'src/app/css'")
    old = int(pytest.importorskip("setuptools").__version__.partition(".")[0]) < 69
    project.build("editable", settings={"editable-mode" if old else "editable_mode": "strict"})
    (link,) = project.root.glob("build/__editable__*/app/css/a.css")
    assert link.read_text(encoding="utf-8") == CSS
    assert link.samefile(project.root / "src/app/css/a.css")


def test_only_our_own_files_are_removed_from_build_lib(project):
    project.write({"src/app/__init__.py": "", "src/app/a.scss": RULE, "src/app/b.scss": RULE})
    # Written before the first build, so build_py will think that its copy is up to date.
    project.write({"plain.css": "plain"})
    project.configure("[tool.pysass]\n[tool.setuptools.package-data]\napp = ['*.css']").build()
    (project.root / "src/app/a.scss").unlink()
    (project.root / "src/app/b.scss").unlink()
    (project.root / "plain.css").rename(project.root / "src/app/a.css")
    project.write({"build/lib/app/b.css": "from another tool"})
    assert project.build().css == {"app/a.css": "plain", "app/b.css": "from another tool"}


def test_sass_in_build_lib_follows_renames_also_after_a_failed_build(project):
    project.write({"src/app/__init__.py": "", "src/app/a.scss": "broken {"})
    project.write({"src/app/_older.scss": "older", "src/app/_kept.scss": "newer"})
    project.write({"src/app/_gone.scss": "", "src/app/plain.css": ""})
    os.utime(project.root / "src/app/_older.scss", (1e9, 1e9))
    project.configure("[tool.pysass]\n[tool.setuptools.package-data]\napp = ['*.css']").fail()
    project.write({"src/app/a.scss": RULE})
    project.rename("src/app/_older.scss", "src/app/_kept.scss")
    project.rename("src/app/_gone.scss", "src/app/gone/_index.scss")
    project.rename("src/app/plain.css", "src/app/other.css")
    assert {name: text for name, text in project.build().items() if name.endswith("css")} == {
        "app/_kept.scss": "older",
        "app/a.css": CSS,
        "app/a.scss": RULE,
        "app/gone/_index.scss": "",
        "app/other.css": "",
    }


def test_without_a_readable_ledger_no_old_css_ships(project):
    project.write({"src/app/__init__.py": "", "src/app/a.scss": RULE, "build/lib/app/b.css": ""})
    project.write({"build/pysass-lib.json": "[2"}).configure()
    assert project.build().css == {"app/a.css": CSS}


def test_a_build_lib_outside_build_loses_no_files(project, tools):
    project.write({"src/app/__init__.py": "", "src/app/a.scss": RULE, "site/x.scss": ""})
    code = "import setuptools; setuptools.setup()"
    options = ["build", "--build-lib", "site"]
    tools.succeed(sys.executable, "-I", "-c", code, *options, cwd=project.configure().root)
    assert (project.root / "site/app/a.css").exists() and (project.root / "site/x.scss").exists()


def test_a_build_into_the_sources_keeps_the_files_that_a_bundle_uses(project, tools):
    project.write({"src/app/__init__.py": "", "src/app/a.scss": "a { b: url(c.png) }"})
    root = project.write({"src/app/c.png": ""}).configure("[tool.pysass]\nbundle = true").root
    project.write({"src/app/a.css.map": "kept out of wheels, but not ours to delete"})
    command = ["-c", "import setuptools; setuptools.setup()", "build", "--build-lib", "src"]
    for _ in range(2):
        tools.succeed(sys.executable, "-I", *command, cwd=root)
        assert (root / "src/app/c.png").exists() and (root / "src/app/a.css").exists()
        assert (root / "src/app/a.css.map").exists()


NOT_REQUIRED = """\
[build-system]
requires = ["setuptools"]
[project]
name = "app"
version = "1.0"
"""


@pytest.mark.parametrize(
    ("table", "files"),
    [
        ("[tool.pysass.mkdocs]\nstyle = 'compressed'", ["app.py"]),
        ("[tool.pysass.sphinx]\n[tool.pysass.pelican]", ["app/__init__.py", "app/broken.scss"]),
        ("[tool.pysass]\nstyle = 'compressed'", ["app.py"]),
        ("[tool.pysass]\nload-paths = ['pkg:absent']\n[tool.pysass.mkdocs]", ["app/__init__.py"]),
        ("[tool.pysass.targets]\n'docs/a.scss' = 'docs/a.css'", ["app/__init__.py", "docs/a.scss"]),
    ],
)
def test_a_table_for_another_tool_leaves_the_wheel_alone(project, table, files):
    project.write({name: "{" if name.endswith(".scss") else "" for name in files})
    wheel = project.write({"pyproject.toml": NOT_REQUIRED + table}).build()
    assert wheel.css == {} and "<pysass>" not in wheel.log


@pytest.mark.parametrize(
    "table", ["[tool.pysass]", "[tool.pysass.setuptools]\n[tool.pysass.mkdocs]"]
)
def test_without_isolation_the_requirement_may_be_missing(project, table):
    project.write({"app/__init__.py": "", "app/a.scss": RULE})
    assert project.write({"pyproject.toml": NOT_REQUIRED + table}).build().css == {"app/a.css": CSS}


def test_a_project_that_requires_us_is_compiled_beside_a_table_for_its_docs(project):
    project.write({"app/__init__.py": "", "app/a.scss": RULE})
    project.configure("[tool.pysass]\n[tool.pysass.mkdocs]")
    assert project.build().css == {"app/a.css": CSS}


def test_exclude_package_data_keeps_sources_out_of_the_wheel(project):
    project.write({"src/app/__init__.py": "", "src/app/a.scss": RULE})
    project.configure("[tool.pysass]\n[tool.setuptools.exclude-package-data]\n'*' = ['*.scss']")
    assert {name for name in project.build() if name.startswith("app/")} == {
        "app/__init__.py",
        "app/a.css",
    }


def test_metadata_lists_the_sources_and_compiles_nothing(project, tools, tmp_path):
    project.write({"src/app/__init__.py": "", "src/app/a.scss": "broken {", "vendor/_v.scss": ""})
    project.configure("[tool.pysass]\nload-paths = ['vendor', '..']")
    code = (
        "import sys, setuptools.build_meta as backend; backend.get_requires_for_build_wheel(); "
        "assert 'pysass_core.compiler' not in sys.modules"
    )
    tools.succeed(sys.executable, "-I", "-c", code, cwd=project.root)
    listed = (project.root / "src/app.egg-info/SOURCES.txt").read_text(encoding="utf-8").split()
    assert [name for name in listed if name.endswith(".scss")] == [
        "src/app/a.scss",
        "vendor/_v.scss",
    ]
