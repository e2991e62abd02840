"""Real npm packages from a real registry, built into wheels with no Node on the PATH.

npm itself downloads them and Verdaccio, once, into pytest's cache. Our client sees only Verdaccio,
which runs on loopback with no uplink.
"""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import sysconfig
import tarfile
import time
import zipfile
from pathlib import Path

import pytest
from manual import files_in, text_of
from registries import USERS_ENVIRONMENT
from servers import Server

pytestmark = pytest.mark.slow

PACKAGES = [
    "bootstrap@4.6.2",
    "bootstrap@5.3.3",
    "bootstrap@5.3.8",
    "@fortawesome/fontawesome-free@7.2.0",
    "jquery@3.7.1",
    "normalize.css@8.0.1",
]
NO_NODE = {"PATH": sysconfig.get_path("scripts")}
PYDATA = """
[tool.pysass]
style = "compressed"
bundle = true
browsers = ["defaults"]

[tool.pysass.npm]
bootstrap = "5.3.3"
"@fortawesome/fontawesome-free" = "7.2.0"

[tool.pysass.targets]
"styles/pydata-sphinx-theme.scss" = "src/app/static/theme.css"
"""
FURO = """
[tool.pysass]
style = "compressed"
bundle = true
browsers = ["defaults"]
npm = { "normalize.css" = "8.0.1" }
targets = { styles = "src/app/static" }
"""
OSCAR = """
[tool.pysass]
bundle = true
npm = { bootstrap = "4.6.2", jquery = "3.7.1", "@fortawesome/fontawesome-free" = "7.2.0" }

[tool.pysass.targets]
"src/app/static/oscar/scss/*.scss" = "src/app/static/oscar/css"

[tool.pysass.copy]
"node_modules/bootstrap/dist/js" = "src/app/static/oscar/js/bootstrap4"
"node_modules/jquery/dist/jquery.min.js" = "src/app/static/oscar/js/jquery"
"node_modules/@fortawesome/fontawesome-free/webfonts" = "src/app/static/oscar/webfonts"
"""


def npm(*words, folder, environment):
    program = shutil.which("npm")
    assert program, "There is no npm on the PATH."
    flags = [
        "--ignore-scripts",
        "--no-update-notifier",
        "--no-audit",
        f"--cache={folder / 'cache'}",
    ]
    done = subprocess.run(
        [program, *words, *flags], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def downloads(request):
    folder = request.config.cache.mkdir("real-packages")
    done = folder / "done.json"
    if not done.exists() or json.loads(done.read_text()) != PACKAGES:
        (folder / "package.json").write_text("{}")
        npm("install", "verdaccio@5", folder=folder, environment=USERS_ENVIRONMENT)
        npm("pack", *PACKAGES, folder=folder, environment=USERS_ENVIRONMENT)
        done.write_text(json.dumps(PACKAGES))
    return folder


@pytest.fixture(scope="module")
def verdaccio(downloads, tmp_path_factory, npm_guard):
    """Its URL, once it has `PACKAGES`."""
    home = tmp_path_factory.mktemp("verdaccio")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}/"
    settings = {
        "storage": "storage",
        "listen": f"127.0.0.1:{port}",
        "uplinks": {},
        "packages": {"**": {"access": "$all", "publish": "$all"}},
        "auth": {"htpasswd": {"file": "htpasswd"}},
        "max_body_size": "50mb",
        "web": {"enable": False},
    }
    (home / "config.yaml").write_text(json.dumps(settings))
    # Whatever registry a package names for itself, npm gets no further than the guard's port.
    lines = [f"//127.0.0.1:{port}/:_authToken=any", f"https-proxy={npm_guard}", "noproxy=127.0.0.1"]
    (home / ".npmrc").write_text("\n".join(lines))
    (home / "package.json").write_text("{}")
    command = ["node", downloads / "node_modules/verdaccio/bin/verdaccio", "-c", "config.yaml"]
    with subprocess.Popen(command, cwd=home, stdout=subprocess.DEVNULL) as server:
        try:
            while not is_listening(port):
                assert server.poll() is None, "Verdaccio did not start."
                time.sleep(0.1)
            for archive in sorted(downloads.glob("*.tgz")):
                words = ["publish", archive, f"--registry={url}", "--provenance=false"]
                npm(*words, folder=home, environment=os.environ)
            yield url
        finally:
            server.kill()


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def theme(downloads, verdaccio, npm_store, make_project):
    """The files of the wheel made from a theme's own Sass, which its sdist gives offline too."""

    def theme(requirement, backend, table, folders=None):
        name, version = requirement.replace("-", "_").split("==")
        original = downloads / f"{name}-{version}-py3-none-any.whl"
        if not original.exists():
            command = ["-m", "pip", "download", "--no-deps", "-d", downloads, requirement]
            subprocess.run([sys.executable, *command], env=USERS_ENVIRONMENT, check=True)
        project = make_project(backend).configure(table).write({"src/app/__init__.py": ""})
        with zipfile.ZipFile(original) as wheel:
            wheel.extractall(project.root.parent / "original")
        for source, place in (folders or {f"{name}/assets/styles": "styles"}).items():
            shutil.copytree(project.root.parent / "original" / source, project.root / place)
        wheel = project.build(npm_config_registry=verdaccio, **NO_NODE)
        sdist = project.build("sdist", npm_config_registry=verdaccio, **NO_NODE)
        shutil.rmtree(npm_store)
        unpacked = make_project(backend, "unpacked")
        with tarfile.open(sdist.path) as tar:
            for member in filter(tarfile.TarInfo.isfile, tar):
                path = unpacked.root / member.name.partition("/")[2]
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(tar.extractfile(member).read())
        assert unpacked.build(PYSASS_OFFLINE=1, **NO_NODE) == wheel
        assert [name for name in sdist if re.search(r"\.pysass-npm/.*/LICENSE", name)]
        return wheel

    return theme


def test_the_manuals_bootstrap(verdaccio, npm_store, make_project):
    (table,) = re.findall(r"(?s)```toml\n(.*?)```", text_of("npm.md"))
    project = make_project("setuptools").configure(table).write({"src/app/__init__.py": ""})
    wheel = project.build(npm_config_registry=verdaccio, **NO_NODE)
    (css,) = wheel.css.values()
    assert "--bs-primary: #0a7;" in css
    assert "--bs-border-radius: 0;" in css
    assert "eprecat" not in wheel.log


def test_the_example_in_moving_from_node(verdaccio, npm_store, make_project):
    source, table = files_in("node.md").values()
    project = make_project("setuptools").configure(table[table.index("[tool.pysass]") :])
    project.write({"src/app/__init__.py": "", "styles/site.scss": source})
    wheel = project.build(npm_config_registry=verdaccio, **NO_NODE)
    (font,) = re.findall(r"url\(\W?(fa-[^)]*woff2)", wheel.css["app/static/site.css"])
    assert wheel[f"app/static/{font}"].startswith("wOF2")
    assert "eprecat" not in wheel.log


def test_verdaccio_tells_the_versions_that_it_has(verdaccio, npm_store, make_project, monkeypatch):
    monkeypatch.setenv("npm_config_registry", verdaccio)
    project = make_project("setuptools").write({"src/app/__init__.py": "", "src/app/a.scss": ""})
    assert (
        "has these: 4.6.2, 5.3.3, 5.3.8."
        in project.configure('[tool.pysass.npm]\nbootstrap="5.3.4"').fail()
    )
    assert (
        "no package of this name" in project.configure('[tool.pysass.npm]\n"@a/b"="1.0.0"').fail()
    )


def test_furo(theme):
    css = theme("furo==2025.12.19", "flit", FURO).css
    assert sorted(css) == ["app/static/furo-extensions.css", "app/static/furo.css"]
    assert "@import" not in css["app/static/furo.css"]
    assert "-webkit-text-size-adjust:100%" in css["app/static/furo.css"]  # from normalize.css


def test_pydata_sphinx_theme_shows_its_icons(theme, page, tmp_path):
    with zipfile.ZipFile(theme("pydata-sphinx-theme==0.24.0", "setuptools", PYDATA).path) as wheel:
        wheel.extractall(tmp_path / "site")
    icons = ["fa-solid fa-house", "fa-regular fa-moon", "fa-brands fa-github"]
    html = '<!doctype html><link rel="stylesheet" href="app/static/theme.css">'
    index = Path(tmp_path, "site/index.html")
    index.write_text(html + "".join(f'<i class="{icon}"></i>' for icon in icons))
    failed = []
    page.on("requestfailed", lambda request: failed.append(request.url))
    page.goto(index.as_uri())
    fonts = "document.fonts.ready.then(all => [...all].filter(it => it.status == 'loaded').length)"
    assert (page.evaluate(fonts), failed) == (len(icons), [])


@pytest.mark.parametrize("backend", ["setuptools", "hatch"])
def test_django_oscar_gets_its_stylesheets_scripts_and_fonts(theme, backend, downloads):
    folders = {f"oscar/static/oscar/{at}": f"src/app/static/oscar/{at}" for at in ("scss", "img")}
    wheel, home = theme("django-oscar==4.2.1", backend, OSCAR, folders), "app/static/oscar/"
    assert sorted(wheel.css) == [f"{home}css/dashboard.css", f"{home}css/styles.css"]
    for css in wheel.css.values():
        urls = re.findall(r'url\("(?!data:)(.*?)"\)', css)
        assert "../webfonts/fa-solid-900.woff2" in urls
        assert all(home + url.removeprefix("../") in wheel for url in urls)
    with zipfile.ZipFile(downloads / "django_oscar-4.2.1-py3-none-any.whl") as original:
        for name in ("js/bootstrap4/bootstrap.bundle.min.js", "js/jquery/jquery.min.js"):
            assert wheel[home + name] == original.read(f"oscar/static/oscar/{name}").decode()
    assert "not compiled" not in wheel.log and "Can't find" not in wheel.log


FLASK = "-m flask --app app.with_flask run --port {port}".split()
FASTAPI = "-m uvicorn app.with_fastapi:app --port {port}".split()
BUTTON = "getComputedStyle(document.querySelector('button')).backgroundColor"
ITEM = "getComputedStyle(document.querySelector('li')).color"


@pytest.fixture
def manuals_app(verdaccio, npm_store, make_project):
    files = files_in("web.md", "A complete example")
    table = files.pop("pyproject.toml")
    return make_project("setuptools").configure(table[table.index("[tool.pysass]") :]).write(files)


def use_the_menu(page, server):
    """The addresses that the page asked for."""
    statuses = {}
    page.on("response", lambda response: statuses.update({response.url: response.status}))
    page.on("requestfailed", lambda request: statuses.update({request.url: None}))
    page.goto(server.url)
    assert page.evaluate(BUTTON) == "rgb(0, 170, 119)" and not page.is_visible("li")
    page.click("button")
    page.wait_for_selector("li")
    assert set(statuses.values()) == {200}
    return " ".join(statuses)


def install(app, registry, folder):
    """Unpacks the app's wheel into a folder from which pysass cannot be imported."""
    with zipfile.ZipFile(app.build(npm_config_registry=registry, **NO_NODE).path) as archive:
        archive.extractall(folder)
    for name in ("pysass_core", "pysass_web"):
        (folder / f"{name}.py").write_text("raise ImportError", encoding="utf-8")
    return folder


@pytest.mark.parametrize("command", [FLASK, FASTAPI], ids=["Flask", "FastAPI"])
def test_the_manuals_app_runs_from_its_wheel(manuals_app, verdaccio, page, tmp_path, command):
    site = install(manuals_app, verdaccio, tmp_path / "site")
    with Server(command, site) as server:
        (name,) = re.findall(r"static/css/site\.[0-9a-f]{10}\.css", use_the_menu(page, server))
    assert "-webkit-" in (site / "app" / name).read_text(encoding="utf-8")


def test_the_manuals_flask_app_is_edited_live_with_no_build_and_then_shipped(
    manuals_app, verdaccio, page, tmp_path
):
    variables = {"FLASK_DEBUG": "1", "PYTHONPATH": "src", "npm_config_registry": verdaccio}
    source = (manuals_app.root / "scss/site.scss").read_text(encoding="utf-8")
    with Server([*FLASK, "--no-reload"], manuals_app.root, os.environ | variables) as server:
        assert "static/css/site.css" in use_the_menu(page, server)
        manuals_app.write({"scss/site.scss": source + "li.dropdown-item { color: #c30 }"})
        page.wait_for_function(f"{ITEM} == 'rgb(204, 51, 0)'")
        assert page.is_visible("li")  # a reload would have closed the menu
        page.goto("about:blank")
    with Server(FLASK, install(manuals_app, verdaccio, tmp_path / "site")) as server:
        use_the_menu(page, server)
        assert page.evaluate(ITEM) == "rgb(204, 51, 0)"
