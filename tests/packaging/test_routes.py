"""The less usual ways by which a backend takes files, and builds that hold two backends."""

from importlib.metadata import version

import pytest

RULE, CSS = "a {b: c}", "a {\n  b: c;\n}\n"
OWN_BUILD = """
from pathlib import Path
from setuptools import setup
from setuptools.command.build import build
class Build(build):
    {}
setup(cmdclass={{"build": Build}})
"""
OWN_COMMAND = """
import shutil
from setuptools import Distribution, setup
class Own(Distribution().get_command_class("{name}")):
    def run(self): {body}
setup(cmdclass={{"{name}": Own}}, {keywords})
"""
HATCH_BUILDER = """
from hatchling.builders.plugin.interface import BuilderInterface
from hatchling.builders.wheel import WheelBuilder
def get_builder(): return {}
class Wheel(WheelBuilder): pass
class NoArchive(BuilderInterface):
    def get_version_api(self): return {{"standard": lambda folder, **data: folder}}
"""
HATCH_HOOK = """
from pathlib import Path
from hatchling.builders.hooks.plugin.interface import BuildHookInterface
class Hook(BuildHookInterface):
    def initialize(self, version, build_data):
        Path("src/app/made.scss").write_text("a {b: c}")
        build_data["artifacts"].append("made.scss")
"""


@pytest.fixture
def app(make_project):
    files = {"src/app/__init__.py": "", "src/app/static/a.scss": RULE}
    return lambda backend: make_project(backend).write(files).configure()


@pytest.mark.parametrize(
    "body",
    [
        "def run(self): self.run_command('build_py')",
        "def get_sub_commands(self): return ['build_py']",
        "def run(self): self.sub_commands = [('build_py', None)]; super().run()",
    ],
)
def test_a_build_command_that_names_its_own_steps_gets_css(app, body):
    project = app("setuptools").write({"setup.py": OWN_BUILD.format(body)})
    assert project.build().css == {"app/static/a.css": CSS}
    project.build("editable")
    assert project.css_in_tree() == ["src/app/static/a.css"]


def test_sass_that_a_step_writes_into_build_lib_gets_a_warning(app):
    body = "def run(self): super().run(); Path(self.build_lib, 'app/made.scss').write_text('')"
    log = app("setuptools").write({"setup.py": OWN_BUILD.format(body)}).build().log
    assert "not compiled:\n  app/made.scss\npysass" in log


@pytest.mark.parametrize(
    ("command", "body", "place"),
    [
        ("install_lib", "super().run(); shutil.copy('x.scss', self.install_dir)", "x.scss"),
        (
            "build_scripts",
            "self.scripts = ['x.scss']; super().run()",
            "app-1.0.data/scripts/x.scss",
        ),
    ],
)
def test_sass_that_any_other_command_adds_gets_a_warning(app, command, body, place):
    script = OWN_COMMAND.format(name=command, body=body, keywords="scripts=['run']")
    project = app("setuptools").write({"setup.py": script, "x.scss": RULE, "run": "#"})
    assert f"not compiled:\n  {place}\npysass" in project.build().log


def test_a_wheel_command_that_skips_build_gets_css(app):
    body = "self.run_command('build_py'); self.skip_build = True; super().run()"
    script = OWN_COMMAND.format(name="bdist_wheel", body=body, keywords="")
    assert app("setuptools").write({"setup.py": script}).build().css == {"app/static/a.css": CSS}


def test_sass_in_a_static_folder_ships_with_no_warning_from_setuptools(app):
    project = app("setuptools").configure(
        '[tool.pysass]\n[tool.setuptools]\npackages = ["app"]\npackage-dir = { "" = "src" }'
    )
    sdist = project.build("sdist")
    for wheel in (project.build(), project.wheel_from(sdist)):
        assert wheel.warnings + sdist.warnings == []
        assert wheel["app/static/a.scss"] == RULE and wheel["app/static/a.css"] == CSS


@pytest.mark.parametrize("is_first", [True, False])
def test_sass_from_another_hatchling_hook_is_compiled_or_named(app, is_first):
    hooks = [f"[tool.hatch.build.hooks.{name}]" for name in ("custom", "pysass")]
    project = app("hatch").write({"hatch_build.py": HATCH_HOOK, ".gitignore": "made.scss\n"})
    project.configure("\n".join(hooks if is_first else reversed(hooks)), hook=False)
    for _ in range(2):
        wheel = project.build()
        assert ("app/made.css" in wheel) == is_first
        assert ("not compiled:\n  app/made.scss" in wheel.log) != is_first


@pytest.mark.skipif(version("hatchling") == "1.19.0", reason="its hooks cannot add shared data")
def test_compiled_sass_that_a_later_hook_ships_elsewhere_gets_a_warning(app):
    hook = HATCH_HOOK.partition('Path("src')[0] + 'build_data["shared_data"]["src/app"] = "web"'
    project = app("hatch").configure("[tool.hatch.build.targets.wheel.hooks.custom]")
    log = project.write({"hatch_build.py": hook}).build().log
    assert "not compiled:\n  app-1.0.data/data/web/static/a.scss\npysass" in log


def test_a_custom_hatchling_target_gets_css_if_it_is_a_wheel_and_else_a_warning(app, tools):
    project = app("hatch").configure('[tool.hatch.build.targets.custom]\npackages = ["src/app"]')

    def build(builder):
        project.write({"hatch_build.py": HATCH_BUILDER.format(builder)})
        command = [project.python, "-m", "hatchling", "build", "--target", "custom"]
        return tools.succeed(*command, cwd=project.root)

    assert "pysass" not in build("Wheel")
    assert tools.Archive(next(project.root.glob("dist/*.whl"))).css == {"app/static/a.css": CSS}
    assert 'compiles nothing for the target "custom"' in build("NoArchive")


def test_css_is_shared_data_wherever_its_sass_is(app):
    table = '[tool.hatch.build.targets.wheel.shared-data]\n"src/app/static" = "web"'
    wheel = app("hatch").configure(table).build()
    assert wheel.css == {"app/static/a.css": CSS, "app-1.0.data/data/web/a.css": CSS}


def test_sass_in_the_build_folder_of_a_pdm_hook_gets_a_warning(app):
    hook = """
        def pdm_build_initialize(context):
            context.ensure_build_dir()
            (context.build_dir / "app").mkdir()
            (context.build_dir / "app/made.scss").write_text("")
        """
    log = app("pdm").write({"pdm_build.py": hook}).build().log
    assert "not compiled:\n  app/made.scss\npysass" in log


@pytest.mark.parametrize(
    ("backend", "table"),
    [
        ("poetry", '[tool.poetry.build]\nscript = "script.py"\ngenerate-setup-file = true'),
        ("pdm", "[tool.pdm.build]\nrun-setuptools = true"),
    ],
)
def test_setuptools_as_a_step_of_another_backend_compiles_nothing(app, backend, table):
    project = app(backend).configure(f"{table}\n[tool.pysass.backend]\nvariables = {{ x = 'c' }}")
    project.write({"src/app/static/a.scss": "a {b: $x}", "script.py": "def build(keywords): pass"})
    if backend == "poetry":  # the setup.py that it writes does not go with a [project] table
        file = project.root / "pyproject.toml"
        file.write_bytes(
            file.read_bytes().replace(b"[project]", b"[tool.poetry]\nauthors = ['A <a@b>']")
        )
    project.write({"pdm_build.py": "def pdm_build_update_setup_kwargs(context, keywords): pass"})
    assert project.build().css == {"app/static/a.css": CSS}


@pytest.mark.parametrize(
    ("module", "words"),
    [
        ("pysass_backend:maturin", '"maturin", which pysass does not wrap. Choose one of'),
        ("pysass_backend:hatchling", 'write "hatchling.build"'),
        ("pysass_backend", "names no backend to wrap"),
    ],
)
def test_a_backend_that_is_not_wrapped_is_named(app, module, words):
    project = app("flit")
    project.module = module
    assert words in project.fail()


def test_built_css_that_an_entry_now_loads_stays_in_both_archives(app):
    project = app("flit")
    project.command()
    project.rename("src/app/static/a.scss", "src/app/static/b.scss")
    project.write({"src/app/static/b.scss": '@use "a";'})
    assert project.build()["app/static/a.css"] == CSS
    assert project.wheel_from(project.build("sdist"))["app/static/b.css"] == CSS
