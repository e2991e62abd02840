"""Packages that depend on libsass, over the stand-in; and installing it in the original's place."""

import os
import shutil
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

DEPENDENTS = """django-libsass django-compressor django-appconf rcssmin rjsmin django-sass-processor
Flask-Assets webassets zope.dottedname"""
STYLES = {
    "static/_colors.scss": "$brand: #010203;",
    "static/main.scss": '@use "colors"; a { color: colors.$brand; }',
}
DJANGO = """
import django
from django.conf import settings
from django.template import Context, Template
settings.configure(
    DEBUG=True, STATIC_URL="/out/", STATIC_ROOT="out", STATICFILES_DIRS=["static"],
    INSTALLED_APPS=["django.contrib.staticfiles", "compressor", "sass_processor"],
    STATICFILES_FINDERS=["django.contrib.staticfiles.finders.FileSystemFinder",
                         "compressor.finders.CompressorFinder", "sass_processor.finders.CssFinder"],
    COMPRESS_PRECOMPILERS=[("text/x-scss", "django_libsass.SassCompiler")],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
)
django.setup()
"""
# Each prints the path of the CSS that a page would link to.
PAGES = {
    "django-libsass": DJANGO
    + """
link = '<link rel="stylesheet" type="text/x-scss" href="/out/main.scss">'
page = Template("{% load compress %}{% compress css %}" + link + "{% endcompress %}")
print(page.render(Context()).split('href="')[1].split('"')[0])
""",
    "django-sass-processor": DJANGO
    + """
print(Template('{% load sass_tags %}{% sass_src "main.scss" %}').render(Context()))
""",
    "Flask-Assets": """
import flask, flask_assets
app = flask.Flask("site", root_path=__import__("os").getcwd())
bundle = flask_assets.Bundle("main.scss", filters="libsass", depends="*.scss",
    output="../out/a.css")
flask_assets.Environment(app).register("css", bundle)
with app.test_request_context():
    flask.render_template_string('{% assets "css" %}{{ ASSET_URL }}{% endassets %}')
print("out/a.css")
""",
}


@pytest.fixture(scope="module")
def environment(download, stand_in):
    folders = [stand_in, download(*DEPENDENTS.split())]
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))}


@pytest.mark.parametrize("dependent", PAGES)
def test_a_dependent_compiles_use_and_sees_an_edit_to_variables(dependent, environment, write, run):
    def css():
        url = run(sys.executable, "-c", PAGES[dependent], env=environment).strip()
        return Path(url.lstrip("/")).read_text(encoding="utf-8")

    write(STYLES)
    assert "#010203" in css()
    write({"static/_colors.scss": "$brand: #040506;"})
    later = Path("static/_colors.scss").stat().st_mtime + 5  # some compare whole seconds
    os.utime("static/_colors.scss", (later, later))
    assert "#040506" in css()


@pytest.fixture(scope="module")
def checkout(stand_in, run, tmp_path_factory):
    """A git repository of both distributions, since pip builds in the folder that it is given."""
    root, folder = stand_in.parents[1], tmp_path_factory.mktemp("checkout")
    junk = shutil.ignore_patterns("__pycache__", "build", "*.egg-info", "*.so", "*.pyd")
    for name in ("pysass_core", "plugins"):
        shutil.copytree(root / name, folder / name, ignore=junk)
    for name in ("pyproject.toml", "setup.py", "README.md", "LICENSE"):
        shutil.copy(root / name, folder)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run("git", "-c", "user.name=a", "-c", "user.email=a@b.invalid", "commit", "-m.", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def core_wheel(checkout, run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheels")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", folder, checkout)
    return next(folder.glob("*.whl"))


def test_the_main_wheel_has_none_of_libsass_s_modules(core_wheel):
    with zipfile.ZipFile(core_wheel) as wheel:
        assert all(name.startswith("pysass_") for name in wheel.namelist())


@pytest.mark.parametrize(("tool", "source"), [("pip", "folder"), ("uv", "git")])
def test_it_replaces_the_original_and_one_command_goes_back(
    tool, source, checkout, core_wheel, run, tmp_path
):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path)
    scripts = tmp_path / ("Scripts" if os.name == "nt" else "bin")
    python = shutil.which("python", path=scripts)

    def installer(command, *words):
        if tool == "pip":
            return run(sys.executable, "-m", "pip", "--python", python, command, *words)
        uv = shutil.which("uv", path=sysconfig.get_path("scripts"))
        return run(uv, "pip", command, "--python", python, *words)

    def version():
        return run(shutil.which("pysassc", path=scripts), "--version")

    installer("install", "libsass==0.23.0")
    url = f"libsass @ git+{checkout.as_uri()}#subdirectory=plugins/libsass"
    installer("install", core_wheel, url if source == "git" else checkout / "plugins" / "libsass")
    installer("install", "libsass==0.23.0")
    installer("check")
    assert "stand-in" in version()
    assert {path.suffix for path in tmp_path.rglob("_sass*")} - {".pyc"} == {".py"}
    installer("install", "--force-reinstall", "libsass==0.23.0")
    assert "sass/libsass 3.6" in version()
