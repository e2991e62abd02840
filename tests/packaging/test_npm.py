"""npm packages in sdists and wheels."""

import os
import shutil

import pytest

FILES = {
    "scss/_kit.scss": "a {b: c}",
    "scss/_unused.scss": "",
    "scss/OFL.txt": "font terms",
    "LICENSE.md": "terms",
    "README.md": "",
    "dist/kit.js": "",
    "license-checker.js": "",
}
TABLE = '[tool.pysass]\nstyle = "compressed"\n[tool.pysass.npm]\n"@us/kit" = "1.0.0"\n'
MAIN = {"src/app/main.scss": '@use "../../node_modules/@us/kit/scss/kit";'}


def test_an_sdist_carries_packages_with_their_licences_and_builds_offline(
    project, registry, npm_store
):
    registry.publish("@us/kit", "1.0.0", FILES)
    other_version = {"node_modules/@us/kit/package.json": '{"version": "2.0.0"}'}
    project.configure(TABLE).write(MAIN | other_version | {".gitignore": "node_modules\n"})
    sdist = project.build("sdist")
    assert "outside the project" not in sdist.log
    assert sorted(name.partition("@us/kit/")[::2] for name in sdist if "@us/kit/" in name) == [
        (".pysass-npm/", name)
        for name in sorted(
            {*FILES, "package.json"} - {"README.md", "dist/kit.js", "license-checker.js"}
        )
    ]
    shutil.rmtree(npm_store)
    registry.requests.clear()
    wheel = project.wheel_from(sdist)
    assert wheel.css == {"app/main.css": "a{b:c}\n"}
    assert [name for name in wheel if "kit" in name] == []
    assert registry.requests == []


def test_sass_from_node_modules_takes_its_licence_or_readme_along(make_project):
    project = make_project("setuptools").configure().write({"src/app/__init__.py": "", **MAIN})
    project.write({f"node_modules/@us/kit/{name}": text for name, text in FILES.items()})
    project.write({"node_modules/bare/a.scss": "", "node_modules/bare/Readme.md": "terms"})
    project.write({"src/app/other.scss": '@use "../../node_modules/bare/a";'})
    assert sorted(name for name in project.build("sdist") if "node_modules" in name) == [
        "node_modules/@us/kit/LICENSE.md",
        "node_modules/@us/kit/scss/OFL.txt",
        "node_modules/@us/kit/scss/_kit.scss",
        "node_modules/bare/Readme.md",
        "node_modules/bare/a.scss",
    ]


def test_no_sdist_is_made_without_its_packages(make_project, registry):
    project = make_project("setuptools").configure(TABLE).write({"src/app/__init__.py": "", **MAIN})
    assert "Can't fetch @us/kit 1.0.0" in project.fail("sdist")


def test_a_target_in_a_package_is_carried_in_the_tables_version_alone(make_project, registry):
    registry.publish("@us/kit", "1.0.0", FILES)
    source = "node_modules/@us/kit/scss/_kit.scss"
    project = make_project("setuptools").write({"src/app/__init__.py": "", source: "old {a: b}"})
    project.configure(f'{TABLE}[tool.pysass.targets]\n"{source}" = "src/app/kit.css"')
    sdist = project.build("sdist")
    assert source not in sdist
    assert project.wheel_from(sdist).css == {"app/kit.css": "a{b:c}\n"}


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links")
@pytest.mark.parametrize("is_shared", [False, True])
def test_a_package_of_pnpms_finds_its_dependency_also_from_the_sdist(make_project, is_shared):
    project = make_project("setuptools").configure().write({"src/app/__init__.py": ""})
    modules = project.root / "node_modules"
    for name, text in {"ui": '@use "~tok"; a {b: tok.$c}', "tok": "$c: d; t {u: v}"}.items():
        home = f"node_modules/.pnpm/{name}@1/node_modules/{name}"
        project.write({f"{home}/package.json": "{}", f"{home}/_index.scss": text})
    (modules / ".pnpm/ui@1/node_modules/tok").symlink_to("../../tok@1/node_modules/tok")
    for name in ["ui", "tok"][: 1 + is_shared]:
        (modules / name).symlink_to(f".pnpm/{name}@1/node_modules/{name}")
    project.write({"src/app/a.scss": '@use "~tok";' * is_shared + '@use "~ui";'})
    for wheel in (project.build(), project.wheel_from(project.build("sdist"))):
        assert wheel.css == {"app/a.css": "t {\n  u: v;\n}\n\na {\n  b: d;\n}\n"}


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links")
@pytest.mark.parametrize("url", ["pkg:tok", "../tok"])
def test_a_tables_package_in_a_pnpm_workspace_finds_its_dependency(make_project, tmp_path, url):
    project = make_project("flit", "repo/app").configure('[tool.pysass.npm]\nui = "1.0.0"')
    project.write({"src/app/__init__.py": "", "src/app/a.scss": '@use "pkg:ui";'})
    project.write({"../pnpm-workspace.yaml": ""})
    for name, text in {"ui": f'@use "{url}";', "tok": "a {b: c}"}.items():
        home = f"../node_modules/.pnpm/{name}@1/node_modules/{name}"
        project.write({f"{home}/package.json": '{"version": "1.0.0"}', f"{home}/_index.scss": text})
    modules = tmp_path / "repo/node_modules"
    (modules / ".pnpm/ui@1/node_modules/tok").symlink_to("../../tok@1/node_modules/tok")
    (modules / "ui").symlink_to(".pnpm/ui@1/node_modules/ui")
    for wheel in (project.build(), project.wheel_from(project.build("sdist"))):
        assert wheel.css == {"app/a.css": "a {\n  b: c;\n}\n"}
