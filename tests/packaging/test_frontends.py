"""pip, build and uv, each making an isolated build environment from the wheelhouse."""

import os
import shutil
import sys
import venv

import pytest
import uv
from trees import CSS

READ = (
    "import sys, importlib.resources as r; print((r.files(sys.argv[1]) / sys.argv[2]).read_text())"
)
pytestmark = pytest.mark.slow


@pytest.fixture
def project(make_project, backend):
    files = {
        "src/app/__init__.py": "",
        "src/app/main.scss": '@use "../../shared/numbers"; a { b: numbers.$two }',
        "shared/_numbers.scss": "$two: 2;",
    }
    return make_project(backend).write(files).configure()


@pytest.fixture
def python(tmp_path):
    """The interpreter of an empty virtual environment."""
    venv.create(tmp_path / "venv", symlinks=os.name != "nt")
    return tmp_path / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


@pytest.fixture
def offline(wheelhouse):
    return ["--no-index", "--no-cache-dir", "--find-links", wheelhouse]


@pytest.fixture
def uv_build(wheelhouse):
    options = ["--no-index", "--no-cache", "--no-config", "--offline", "--find-links", wheelhouse]
    return [uv.find_uv_bin(), "build", "--python", sys.executable, *options]


def test_pip_installs_the_sample_site(tools, python, offline, tmp_path):
    ignore = shutil.ignore_patterns("build", "site", "*.egg-info", ".*", "*.css")
    site = shutil.copytree(tools.CHECKOUT / "sample_site", tmp_path / "site", ignore=ignore)
    log = tools.succeed(sys.executable, "-m", "pip", "--python", python, "install", *offline, site)
    # Old setuptools warns of its own table.
    assert [line for line in log.splitlines() if "Warning" in line and "*beta*" not in line] == []
    css = tools.succeed(python, "-I", "-c", READ, "pigment_theme", "css/theme.css")
    assert ":root{" in css and "@use" not in css


def test_pip_installs_in_editable_mode(tools, project, python, offline):
    pip = [sys.executable, "-m", "pip", "--python", python]
    tools.succeed(*pip, "install", *offline, "-e", project.root)
    assert tools.succeed(python, "-I", "-c", READ, "app", "main.css") == CSS + "\n"


@pytest.mark.parametrize("backend", ["setuptools", "flit"])
def test_pip_wheel_shows_a_sass_error_and_no_traceback(tools, project, tmp_path):
    project.write({"shared/_numbers.scss": "$two: 1px + 1s;"})
    options = ["--no-build-isolation", "--no-index", "--wheel-dir", tmp_path / "out"]
    result = tools.run(sys.executable, "-m", "pip", "wheel", *options, project.root)
    assert result.returncode != 0
    assert "_numbers.scss:1:7" in result.stdout and "Traceback" not in result.stdout


def test_build_makes_the_wheel_from_the_sdist(tools, project):
    tools.succeed(sys.executable, "-m", "build", "--no-isolation", project.root)
    (wheel,) = project.root.glob("dist/*.whl")
    assert tools.Archive(wheel).css == {"app/main.css": CSS}


def test_uv_builds_the_wheel_from_the_sdist(tools, project, uv_build):
    tools.succeed(*uv_build, project.root)
    (wheel,) = project.root.glob("dist/*.whl")
    assert tools.Archive(wheel).css == {"app/main.css": CSS}


@pytest.mark.parametrize("backend", ["setuptools"])
def test_uv_builds_heavy_targets_in_isolation(tools, project, uv_build):
    loop = "$n: 0; @while $n < 40000 { $n: $n + 1 } a { b: $n }"
    project.write({f"src/app/heavy{n}.scss": loop for n in range(8)})
    tools.succeed(*uv_build, project.root)
    (wheel,) = project.root.glob("dist/*.whl")
    heavy = {f"app/heavy{n}.css": "a {\n  b: 40000;\n}\n" for n in range(8)}
    assert tools.Archive(wheel).css == {"app/main.css": CSS, **heavy}
