"""Hatchling's ways of choosing files."""

import sys

import pytest
from trees import CSS, RULE


@pytest.fixture
def project(make_project):
    return make_project("hatch")


@pytest.mark.parametrize(
    ("files", "table", "outputs"),
    [
        pytest.param(["app/__init__.py", "app/a.scss"], "", ["app/a.css"], id="flat"),
        pytest.param(
            ["src/ns/app/__init__.py", "src/ns/app/a.scss", "src/ns/other/b.scss"],
            "only-include = ['src/ns/app']\nsources = ['src']",
            ["ns/app/a.css"],
            id="namespace",
        ),
        pytest.param(
            ["lib/__init__.py", "lib/css/a.scss"],
            "only-include = ['lib']\nsources = { lib = 'app' }",
            ["app/css/a.css"],
            id="mapped",
        ),
        pytest.param(
            ["src/app/__init__.py", "src/app/css/a.scss", "src/b.scss"],
            "include = ['src/**/*.py']\nsources = ['src']",
            ["app/css/a.css"],
            id="patterns",
        ),
        pytest.param(
            ["app/__init__.py", "app/css/a.scss", "app/tests/__init__.py", "app/tests/b.scss"],
            "packages = ['app']\nexclude = ['tests', '*.scss']",
            ["app/css/a.css"],
            id="sources and a subpackage left out",
        ),
    ],
)
def test_layouts(project, files, table, outputs):
    project.write({name: RULE if name.endswith(".scss") else "" for name in files})
    project.write({".gitignore": "*.css\n"})
    project.configure(f"[tool.pysass]\n[tool.hatch.build.targets.wheel]\n{table}")
    assert project.build().css == dict.fromkeys(outputs, CSS)


def test_the_hook_alone_means_the_defaults(project):
    project.write({"app/__init__.py": "", "app/a.scss": RULE}).configure("")
    assert project.build().css == {"app/a.css": CSS}


def test_options_in_the_hooks_table_are_not_ignored(project):
    project.write({"app/__init__.py": ""}).configure("style = 'compressed'")
    assert "hooks.pysass.style: Options belong in [tool.pysass.hatch]." in project.fail()


def test_no_temporary_files_are_left(project, tmp_path):
    scratch = project.root / "scratch"
    scratch.mkdir()
    project.write({"app/__init__.py": "", "app/a.scss": RULE, "app/a.css": "old"}).configure()
    assert project.build(TMPDIR=scratch).css == {"app/a.css": CSS}
    assert list(scratch.iterdir()) == []


def test_an_excluded_or_ignored_folder_is_not_compiled(project):
    broken = dict.fromkeys(["app/scratch/b.scss", "app/examples/c.scss"], "{")
    project.write({"app/__init__.py": "", "app/a.scss": RULE, ".gitignore": "scratch/", **broken})
    project.configure("[tool.pysass]\n[tool.hatch.build]\nexclude = ['app/examples']")
    assert project.build().css == {"app/a.css": CSS}


def test_an_old_source_map_is_not_shipped(project):
    project.write({"app/__init__.py": "", "app/a.scss": RULE, "app/a.css.map": "{}"}).configure()
    assert "app/a.css.map" not in project.build()


def test_force_included_sass_gets_a_warning(project):
    project.write({"app/__init__.py": "", "app/a.scss": RULE, "assets/b.scss": RULE})
    project.configure("[tool.pysass]\n[tool.hatch.build.targets.wheel.force-include]\nassets = 'x'")
    assert "which was not compiled:\n  x/b.scss\n" in project.build().log


@pytest.mark.parametrize(
    ("row", "files", "outputs"),
    [
        ("'src/app/css/a.css' = 'app/css/a.css'", ["src/app/css/a.css"], ["app/css/a.css"]),
        ("'src/app/css/a.css' = 'app/moved.css'", [], ["app/moved.css"]),
        ("'src/app/css' = 'app/css'", ["src/app/css/a.css"], ["app/css/a.css"]),
        ("'src/app/css' = 'app/css'", [], ["app/css/a.css"]),
        ("'dist/old.css' = 'app/css/a.css'", ["dist/old.css"], ["app/css/a.css"]),
        ("'built' = 'app/css'", ["built/a.css"], ["app/css/a.css"]),
    ],
    ids=[
        "stale",
        "absent and moved",
        "stale folder",
        "absent folder",
        "other file",
        "other folder",
    ],
)
def test_a_force_included_output_ships_once_and_fresh(project, row, files, outputs):
    project.write({"src/app/__init__.py": "", "styles/a.scss": RULE, **dict.fromkeys(files, "old")})
    project.write({".gitignore": "*.css"}).configure(f"""
        [tool.pysass.targets]
        styles = "src/app/css"
        [tool.hatch.build.targets.wheel.force-include]
        {row}
        """)
    assert project.build().css == dict.fromkeys(outputs, CSS)


def test_a_target_may_write_to_a_force_included_folder(project):
    project.write({"app/__init__.py": "", "styles/a.scss": RULE, "assets/a.css": "old"})
    project.configure("""
        [tool.pysass.targets]
        styles = "assets"
        [tool.hatch.build.targets]
        wheel.force-include = { assets = "app/assets" }
        sdist.force-include = { "assets/a.css" = "assets/a.css" }
        """)
    assert project.build().css == {"app/assets/a.css": CSS}
    assert project.build("sdist").css == {"assets/a.css": CSS}


def test_artifacts_bring_no_stale_css_along(project):
    project.write({"src/app/__init__.py": "", "src/app/a.scss": RULE, "src/app/old.scss": RULE})
    project.write({".gitignore": "*.css"})
    project.configure("[tool.pysass]\n[tool.hatch.build]\nartifacts = ['*.css']").command()
    project.rename("src/app/old.scss", "src/app/a.scss")
    assert project.build().css == {"app/a.css": CSS}


def test_the_hook_loads_whatever_type_parameters_its_base_class_has(tools):
    code = """if True:
        import sys, typing, hatchling.builders.hooks.plugin.interface as interface
        class AsIn1_32_3(typing.Generic[typing.TypeVar("A"), typing.TypeVar("B")]): pass
        interface.BuildHookInterface = AsIn1_32_3
        import pysass_hatch.hook as hook
        print(issubclass(hook.PysassBuildHook, AsIn1_32_3), "pysass_core" in sys.modules)
        """
    assert tools.succeed(sys.executable, "-I", "-c", code).split() == ["True", "False"]


def test_an_ignored_entry_is_compiled_if_it_is_an_artifact(project):
    project.write({"app/__init__.py": "", "app/made.scss": RULE, ".gitignore": "made.scss"})
    project.configure("[tool.hatch.build.targets.wheel]\nartifacts = ['made.scss']")
    assert project.build().css == {"app/made.css": CSS}


def test_the_cache_is_in_no_sdist_when_only_the_wheel_has_the_hook(project):
    project.write({"app/__init__.py": "", "app/a.scss": RULE})
    project.configure("[tool.hatch.build.targets.wheel.hooks.pysass]", hook=False)
    assert project.build().css == {"app/a.css": CSS}
    assert (project.root / ".pysass_cache").is_dir()
    assert set(project.build("sdist")) == {
        "PKG-INFO",
        "pyproject.toml",
        "app/__init__.py",
        "app/a.scss",
    }
