"""Hashed names, copies and data folders in wheels, editable installs and sdists."""

import json
import shutil
from importlib.metadata import version

import pytest

TABLE = """
[tool.pysass]
style = "compressed"
manifest = "src/app/static/m.json"
npm = { kit = "1.0.0" }
[tool.pysass.targets]
"scss/*.scss" = "src/app/static/plain"
"scss/a.scss" = "src/app/static/a.[hash].css"
[tool.pysass.copy]
"node_modules/kit/dist/*.js" = "src/app/static/js"
"""
LOGO = '"art/logo.svg" = "src/app/static"\n'
SHIP_ALL = '[tool.setuptools.package-data]\napp = ["static/**"]\n'


@pytest.fixture(autouse=True)
def user_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))


@pytest.fixture
def site(project, registry):
    registry.publish("kit", "1.0.0", {"dist/kit.js": "js", "dist/x.ts": "", "LICENSE": "terms"})
    project.write({"scss/a.scss": "a {b: c}", "art/logo.svg": "logo"})
    return project.configure(TABLE + LOGO + SHIP_ALL)


def static(wheel):
    """The static files, with the hashed one under the key that the manifest has for it."""
    files = {name[11:]: text for name, text in wheel.items() if name.startswith("app/static/")}
    manifest = json.loads(files.pop("m.json"))
    files["a.css"] = files.pop(manifest.pop("a.css"))
    return files, manifest


def test_the_sdist_builds_the_same_wheel_offline(site, registry, npm_store):
    site.write({"src/app/static/m.json": '{"app.js": "app.1.js"}'})
    wheel, sdist = site.build(), site.build("sdist")
    css = dict.fromkeys(["a.css", "plain/a.css"], "a{b:c}\n")
    expected = css | {"js/kit.js": "js", "logo.svg": "logo"}, {"app.js": "app.1.js"}
    assert static(wheel) == expected and not site.css_in_tree()
    assert ".pysass-npm/kit/LICENSE" in sdist and ".pysass-npm/kit/dist/x.ts" not in sdist
    shutil.rmtree(npm_store)
    registry.requests.clear()
    assert static(site.wheel_from(sdist)) == expected and registry.requests == []


def test_what_an_editable_install_left_never_ships_and_is_then_removed(site):
    site.build("editable")
    site.build()
    assert (site.root / "src/app/static/logo.svg").exists()
    site.configure(TABLE + SHIP_ALL).write({"scss/a.scss": "a {b: d}"})
    wheel = site.build()
    css = dict.fromkeys(["a.css", "plain/a.css"], "a{b:d}\n")
    assert static(wheel) == (css | {"js/kit.js": "js"}, {}) and "earlier build" not in wheel.log
    site.build("editable")
    assert len(site.css_in_tree()) == 2 and not (site.root / "src/app/static/logo.svg").exists()


def test_steps_run_afresh_in_every_build_and_the_sdist_has_what_they_read(site):
    step = """
        from pathlib import Path
        def STEP(css):
            css.declarations()[0].value = Path(__file__).with_name("word.txt").read_text()
        """
    site.write({"tools/step.py": step, "tools/word.txt": "old"})
    site.configure(TABLE.replace("npm =", 'postprocess = "tools/step.py:STEP"\nnpm =') + SHIP_ALL)
    site.build("editable")
    site.write({"tools/word.txt": "new"})
    css = dict.fromkeys(["a.css", "plain/a.css"], "a{b:new}\n")
    for wheel in (site.build(), site.wheel_from(site.build("sdist"))):
        assert static(wheel) == (css | {"js/kit.js": "js"}, {})


def test_a_copy_must_land_in_a_package_and_on_no_file_of_the_users(project):
    project.write({"a.js": "new", "src/app/a.js": "mine"})
    log = project.configure('[tool.pysass.copy]\n"a.js" = "web"').fail()
    assert 'tool.pysass.copy."a.js": web/a.js is in no package' in log
    assert "did not put there" in project.configure('[tool.pysass.copy]\n"a.js" = "src/app"').fail(
        "editable"
    )
    assert (project.root / "src/app/a.js").read_bytes() == b"mine"


def test_no_sdist_is_made_without_the_package_of_a_copy(project):
    table = '[tool.pysass]\nnpm = { kit = "1.0.0" }\ncopy = { "node_modules/kit/a" = "src/app" }'
    assert "Can't fetch kit" in project.configure(table).fail("sdist")


DATA = {
    "setuptools": '[tool.setuptools.data-files]\n"web" = ["share/web/*"]',
    "hatch": '[tool.hatch.build.targets.wheel.shared-data]\n"share/web" = "web"',
    "flit": '[tool.flit.external-data]\ndirectory = "share"',
    "uv": '[tool.uv.build-backend.data]\ndata = "share"',
    "pdm": '[tool.pdm.build]\nsource-includes = ["share"]\n'
    'wheel-data.data = [{ path = "share/**/*", relative-to = "share" }]',
}
OLD_PDM = pytest.mark.skipif(version("pdm-backend") == "2.1.0", reason="its relative-to is broken")
WITH_DATA = [pytest.param(name, marks=[OLD_PDM] if name == "pdm" else []) for name in DATA]


@pytest.mark.parametrize("backend", WITH_DATA)
def test_outputs_may_lie_in_a_data_folder(project, backend):
    def data(wheel):
        files = {name.partition(".data/data/")[2]: text for name, text in wheel.items()}
        return {name: text for name, text in files.items() if name}

    def build(kind, value, output):
        row = f'"scss/a.scss" = "share/web/{output}"'
        table = f'[tool.pysass]\nstyle = "compressed"\n[tool.pysass.targets]\n{row}\n'
        project.write({"scss/a.scss": f"a {{b: {value}}}"}).configure(table + DATA[backend])
        return project.build(kind)

    project.write({"share/web/page.html": "page"})
    page = {"web/page.html": "page"}
    assert data(build("wheel", 1, "css/a.css")) == page | {"web/css/a.css": "a{b:1}\n"}
    editable = {} if backend == "setuptools" else page | {"web/a.css": "a{b:2}\n"}
    if backend == "uv" and version("uv_build") == "0.8.0":  # it ships no data of its own there
        del editable["web/page.html"]
    assert data(build("editable", 2, "a.css")) == editable
    assert project.css_in_tree() == ["share/web/a.css"]
    assert data(build("wheel", 3, "a.css")) == page | {"web/a.css": "a{b:3}\n"}
    renamed = page | {"web/b.css": "a{b:4}\n"}
    assert data(build("wheel", 4, "b.css")) == renamed
    assert data(project.wheel_from(project.build("sdist"))) == renamed


@pytest.mark.parametrize("backend", ["setuptools", "hatch"])
def test_a_data_folder_need_not_exist(project, backend):
    table = f'[tool.pysass.targets]\n"a.scss" = "share/web/css"\n{DATA[backend]}'
    project.write({"a.scss": ""}).configure(table)
    for _ in range(2):
        assert list(project.build().css) == ["app-1.0.data/data/web/css/a.css"]
        project.command()


@pytest.mark.parametrize("backend", WITH_DATA)
def test_sass_in_a_data_folder_gets_a_warning_unless_it_is_excluded(project, backend):
    project.write({"share/web/x.scss": "", "share/web/_p.scss": "", "src/app/a.scss": ""})
    log = project.configure(f"[tool.pysass]\n{DATA[backend]}").build().log
    assert (
        "not compiled:\n  " in log
        and log.partition("not compiled:")[2].partition("pysass looks")[0].count(".scss") == 1
    )
    table = f'[tool.pysass]\nexclude = ["share/web"]\n{DATA[backend]}'
    assert "not compiled" not in project.configure(table).build().log


@pytest.mark.parametrize("backend", ["setuptools"])
def test_data_files_of_setup_py_take_outputs_but_not_from_a_package(project):
    rows = [("icons", ["src/app/icon.png"]), ("web", ["share/x.txt"]), ("one", ["share/c/b.css"])]
    project.write({"setup.py": f"import setuptools; setuptools.setup(data_files={rows})"})
    project.write({"src/app/icon.png": "", "share/x.txt": "", "a.scss": ""})
    outputs = '["src/app", "share/css", "share/c/b.css"]'
    wheel = project.configure(f'[tool.pysass.targets]\n"a.scss" = {outputs}').build()
    names = sorted(name.removeprefix("app-1.0.data/") for name in wheel.css)
    assert names == ["app/a.css", "data/one/b.css", "data/web/css/a.css"]
