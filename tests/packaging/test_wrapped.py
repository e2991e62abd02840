"""pysass_backend: the tables of the four backends that it wraps, and what it passes through."""

import importlib
import shutil
import sys
import tarfile
import zipfile

import pysass_backend
import pytest
from trees import CSS, RULE

MODULES = {
    "flit": "flit_core.buildapi",
    "poetry": "poetry.core.masonry.api",
    "uv": "uv_build",
    "pdm": "pdm.backend",
}
ALL = pytest.mark.parametrize("backend", MODULES)


@pytest.mark.parametrize(
    ("backend", "table", "packages"),
    [
        ("flit", "", {"app": "app"}),
        ("flit", "flit.module.name = 'ns.look'", {"src/ns/look": "ns/look"}),
        ("poetry", "", {"app": "app"}),
        (
            "poetry",
            "poetry.packages = [{include = 'one/**/*.py'}, {include = '*', from = 'lib'}, "
            "{include = 'other', format = 'sdist'}]",
            {"one": "one", "lib/two": "two"},
        ),
        ("poetry", "poetry.packages = [{include = 'a', from = 'x', to = 'ns'}]", {"x/a": "ns/a"}),
        ("uv", "uv.build-backend.module-root = ''", {"app": "app"}),
        ("uv", "uv.build-backend.module-name = ['a', 'ns.b']", {"src/a": "a", "src/ns/b": "ns/b"}),
        ("uv", "uv.build-backend.namespace = true", {"src/app/a": "app/a", "src/app/b": "app/b"}),
        ("pdm", "pdm.build.source-includes = ['other']", {"one": "one", "two": "two"}),
        ("pdm", "pdm.build.package-dir = 'lib'", {"lib/one": "one"}),
        ("pdm", "pdm.build.includes = ['src/ns/look/']", {"src/ns/look": "ns/look"}),
    ],
)
def test_css_goes_where_the_backend_puts_the_package(make_project, backend, table, packages):
    project = make_project(backend).write({"other/__init__.py": "", "other/x.scss": "broken {"})
    for folder in packages:
        project.write({f"{folder}/__init__.py": "", f"{folder}/css/a.scss": RULE})
    wheel = project.configure(f"[tool]\n{table}\n[tool.pysass]").build()
    assert wheel.css == {f"{name}/css/a.css": CSS for name in packages.values()}
    assert all(f"{name}/__init__.py" in wheel for name in packages.values())


@pytest.mark.parametrize(
    ("backend", "table", "package"),
    [
        ("poetry", "poetry.packages = [{include = 'app', from = 'lib'}]", "lib/app"),
        ("uv", "uv.build-backend.module-root = 'python'", "python/app"),
        ("pdm", "pdm.build.package-dir = 'lib'", "lib/app"),
    ],
)
def test_the_command_finds_the_packages_too(make_project, backend, table, package):
    project = make_project(backend).write({f"{package}/__init__.py": "", f"{package}/a.scss": RULE})
    project.configure(f"[tool]\n{table}\n[tool.pysass]").command()
    assert project.css_in_tree() == [f"{package}/a.css"]


@pytest.mark.parametrize("backend", ["poetry"])
def test_poetrys_own_table_may_name_the_project_and_no_table_of_ours_is_needed(project):
    head = (project.root / "pyproject.toml").read_text(encoding="utf-8").partition("[project]")[0]
    table = "[tool.poetry]\nname = 'App'\nversion = '1'\ndescription = ''\nauthors = []\n"
    project.write({"pyproject.toml": head + table, "src/app/a.scss": RULE})
    assert project.build().css == {"app/a.css": CSS}


@pytest.mark.parametrize("backend", ["uv"])
def test_wheel_exclude_leaves_out_a_folder_but_only_the_source_of_a_file(project):
    project.write({"src/app/a.scss": RULE, "src/app/demo/b.scss": "broken {"})
    wheel = project.configure("[tool.uv.build-backend]\nwheel-exclude = ['demo', 'a.scss']").build()
    assert [name for name in wheel if name.endswith("css")] == ["app/a.css"]


@ALL
def test_all_else_in_the_archives_is_as_the_backend_made_it(project):
    def members(wheel, sdist):
        with zipfile.ZipFile(wheel.path) as zipped, tarfile.open(sdist.path) as tarred:
            return (
                {
                    info.filename: (info.date_time, info.external_attr, info.CRC)
                    for info in zipped.infolist()
                    if not info.filename.endswith("RECORD")
                },
                {info.name: (info.mtime, info.mode, info.type, info.size) for info in tarred},
            )

    project.write({"src/app/a.scss": '@use "../../x";', "_x.scss": RULE, "src/app/run.sh": ""})
    (project.root / "src/app/run.sh").chmod(0o755)
    epoch = {"SOURCE_DATE_EPOCH": 1700000000}
    wheel, sdist = members(project.build(**epoch), project.build("sdist", **epoch))
    project.module = MODULES[project.backend]
    plain_wheel, plain_sdist = members(project.build(**epoch), project.build("sdist", **epoch))
    assert wheel.pop("app/a.css")[0] == wheel["app-1.0.dist-info/WHEEL"][0]
    assert sdist.pop("app-1.0/_x.scss")[1] == 0o644
    assert (wheel, sdist) == (plain_wheel, plain_sdist)


@pytest.mark.parametrize("backend", ["flit"])
def test_sdists_built_in_two_folders_are_identical(project, make_project):
    project.write({"src/app/a.scss": '@use "../../x";', "_x.scss": RULE})
    twin = make_project("flit", "twin")
    shutil.copytree(project.root, twin.root, dirs_exist_ok=True, copy_function=shutil.copy)
    first, second = (each.build("sdist", SOURCE_DATE_EPOCH=1700000000) for each in (project, twin))
    assert "_x.scss" in first and first.path.read_bytes() == second.path.read_bytes()


@ALL
def test_every_other_hook_is_the_backends_own(backend):
    ours, theirs = getattr(pysass_backend, backend), importlib.import_module(MODULES[backend])
    hooks = [name for name in dir(theirs) if name.startswith(("get_requires", "prepare_metadata"))]
    assert len(hooks) >= 5
    assert all(getattr(ours, name) is getattr(theirs, name) for name in hooks)
    assert not hasattr(ours, "a_hook_of_the_future")


@pytest.mark.parametrize("backend", ["pdm"])
@pytest.mark.parametrize("kind", ["wheel", "editable", "sdist"])
def test_config_settings_reach_the_backend_whose_hooks_may_generate_sass(project, kind):
    hook = """
        def pdm_build_initialize(context):
            (context.root / "src/app/_made.scss").write_text(context.config_settings["rule"])
        """
    project.write({"pdm_build.py": hook, "src/app/a.scss": '@use "made";'})
    archive = project.build(kind, settings={"rule": RULE})
    assert archive.css == ({"app/a.css": CSS} if kind == "wheel" else {})
    assert project.css_in_tree() == (["src/app/a.css"] if kind == "editable" else [])
    assert "<pysass>" not in archive.log


@pytest.mark.parametrize("backend", ["poetry"])
def test_metadata_prepared_earlier_reaches_the_backend(project, tools, tmp_path):
    project.write({"src/app/a.scss": RULE})
    code = (
        "import pathlib, sys; from pysass_backend import poetry; out = pathlib.Path(sys.argv[1]); "
        "info = out / poetry.prepare_metadata_for_build_wheel(str(out)); "
        "(info / 'extra.txt').write_text('kept'); poetry.build_wheel(str(out), None, str(info))"
    )
    tools.succeed(sys.executable, "-I", "-c", code, tmp_path, cwd=project.root)
    wheel = tools.Archive(*tmp_path.glob("*.whl"))
    assert wheel["app-1.0.dist-info/extra.txt"] == "kept" and wheel.css == {"app/a.css": CSS}


def test_a_backend_that_is_not_required_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "uv_build", None)
    with pytest.raises(SystemExit, match='Add "uv_build" to requires'):
        pysass_backend.uv.get_requires_for_build_wheel()
