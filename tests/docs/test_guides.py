"""The files that a guide shows give the result that it describes."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from manual import DOCS, files_in, text_of


def run(*arguments, cwd=".", **variables):
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=cwd,
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


def read(path):
    return Path(path).read_text(encoding="utf-8")


def install(project):
    """Unpacks the project's wheel into the folder `installed`."""
    run("-c", "import setuptools.build_meta as backend; backend.build_wheel('dist')", cwd=project)
    with zipfile.ZipFile(next(Path(project, "dist").iterdir())) as wheel:
        wheel.extractall("installed")
    return str(Path("installed").resolve())


def test_a_package(write):
    write(files_in("packaging.md"))
    install(".")
    assert read("installed/app/static/main.css") == "a{color:#0a7}\n"


def test_an_mkdocs_site(write):
    write(files_in("mkdocs.md", "Style a site", "Set options"))
    run("-m", "mkdocs", "build", "--strict")
    assert read("site/css/site.css") == "h1{color:#c30}\n"


def test_an_mkdocs_theme_that_a_site_restyles(write):
    write(files_in("mkdocs.md", "Write a theme") | {"docs/index.md": "Hello"})
    run("-m", "mkdocs", "build", "--strict", PYTHONPATH=install("theme"))
    assert read("installed/my_theme/css/theme.css") == "header {\n  color: #3b6fe0;\n}\n"
    css = read("site/css/theme.css")
    assert "color: #3b6fe0" in css and "border-top: 4px solid #3b6fe0" in css


def test_a_sphinx_site(write):
    write(files_in("sphinx.md", "Style a site"))
    run("-m", "sphinx", "-W", "docs", "build")
    assert "color: #0a7" in read("build/_static/site.css")
    assert "_static/site.css" in read("build/index.html")


def test_a_sphinx_theme_that_a_site_restyles(write):
    files = files_in("sphinx.md", "Style a site", "Write a theme")
    files["docs/conf.py"] += re.search(r"```python\n(html_theme =[^`]*)", text_of("sphinx.md"))[1]
    write(files)
    run("-m", "sphinx", "-W", "docs", "build")
    assert read("build/_static/plum.css") == "h1 {\n  border-bottom: 2px solid #0a7;\n}\n"


def test_a_django_site(write):
    files = files_in("django.md", "Set it up")
    files["settings.py"] += """
INSTALLED_APPS = ["django.contrib.staticfiles", "shop"]
STATIC_URL, STATIC_ROOT = "/static/", "public"
"""
    write(files)
    run("-m", "django", "collectstatic", "--noinput", DJANGO_SETTINGS_MODULE="settings")
    assert os.listdir("public/shop") == ["site.css"]
    assert read("public/shop/site.css") == "body {\n  color: #223;\n}\n"


def test_moving_from_libsass(write):
    write(files_in("libsass.md"))
    assert "libsass-color-math" in run("-m", "pysass_core")
    assert read("static/main.css") == ".card {\n  margin: 4px;\n  color: #11bb88; }\n"
    run("-m", "pysass_core", "--fix")
    write({"pyproject.toml": read("pyproject.toml").replace('language = "libsass"', "")})
    assert "eprecat" not in run("-m", "pysass_core")
    assert read("static/main.css") == ".card {\n  margin: 4px;\n  color: #11bb88; }\n"


def test_the_keys_of_a_production_build(write):
    write(files_in("assets.md") | {"scss/site.scss": "a { b: c }", "scripts/menu.js": "menu()"})
    run("-m", "pysass_core")
    hashed = json.loads(read("static/manifest.json"))["css/site.css"]
    assert read(f"static/{hashed}") == "a{b:c}\n"
    assert read("static/css/site.debug.css") == "a {\n  b: c;\n}\n"
    assert read("static/js/menu.js") == "menu()"


@pytest.mark.slow
def test_the_manual_builds_with_its_own_stylesheet(tmp_path):
    run("-m", "mkdocs", "build", "--strict", "-d", tmp_path, cwd=DOCS.parent)
    assert "--md-primary-fg-color: #b82a5b" in read(tmp_path / "styles/manual.css")
