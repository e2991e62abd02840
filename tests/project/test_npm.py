"""`[tool.pysass.npm]`: how its packages load, and which copy of one is used."""

import json
import shutil
import subprocess
import sys

import pytest
from registries import Registry, integrity

from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.config.problems import ProjectError

TABLE = """
[tool.pysass]
style = "compressed"
targets = {"styles/main.scss" = "main.css"}
%s
[tool.pysass.npm]
%s
"""
KIT = {"scss/_kit.scss": "a {from: registry}"}


@pytest.fixture
def build(tree):
    """The outcome of one entry."""

    def build(
        source='@use "pkg:kit/scss/kit";', packages='kit = "1.0.0"', options="", builder=None
    ):
        tree.write({"pyproject.toml": TABLE % (options, packages), "styles/main.scss": source})
        return tree.build(builder)[0]

    return build


def installed(version, folder="node_modules"):
    return {
        f"{folder}/kit/package.json": json.dumps({"name": "kit", "version": version}),
        f"{folder}/kit/scss/_kit.scss": "a {from: project}",
        f"{folder}/kit/scss/_old.scss": "",
    }


@pytest.mark.parametrize(
    "url",
    [
        "pkg:@scope/kit/scss/kit",
        "pkg:@scope/kit",
        "~@scope/kit/scss/kit",
        "@scope/kit/scss/kit",
        "@scope/kit",
        "../node_modules/@scope/kit/scss/kit",
        "kit",
    ],
)
def test_a_package_loads_as_a_dependency_by_every_route(build, registry, tree, url):
    files = {"scss/_kit.scss": "$n: 4; a {b: $n / 2}"}
    registry.publish("@scope/kit", "1.0.0", files, sass="scss/_kit.scss")
    options = 'load-paths = ["node_modules/@scope/kit/scss"]\nlanguage = "2"\n'
    options += 'dependency-language = "1"'
    source = f'@use "{url}" as one; @use "pkg:@scope/kit" as again;'
    outcome = build(source, '"@scope/kit" = "1.0.0"', options)
    assert (outcome.error, outcome.css, outcome.warnings) == (None, "a{b:2}\n", [])
    assert not (tree.root / "node_modules").exists()


def test_packages_reach_each_other_as_neighbours(build, registry):
    source = '@use "../../base/a"; @use "pkg:base/b"; @use "~base/c"; @use "base/d";'
    registry.publish("kit", "1.0.0", {"scss/_kit.scss": source})
    registry.publish("base", "2.0.0", {f"{name}.scss": f"{name} {{e: f}}" for name in "abcd"})
    outcome = build(packages='kit = "1.0.0"\nbase = "2.0.0"')
    assert outcome.css == "a{e:f}b{e:f}c{e:f}d{e:f}\n"


def test_the_projects_own_files_come_before_a_plain_name(build, registry, tree):
    registry.publish("kit", "1.0.0", KIT)
    tree.write({"lib/kit/scss/_kit.scss": "a {from: project}"})
    outcome = build('@use "kit/scss/kit";', options='load-paths = ["lib"]')
    assert outcome.css == "a{from:project}\n"


def test_a_file_outside_the_project_gets_the_tables_package(build, registry, tree):
    registry.publish("kit", "1.0.0", KIT)
    tree.write(
        {"../theme/_a.scss": '@use "pkg:kit/scss/kit";', **installed("9.0.0", "../node_modules")}
    )
    assert build('@use "a";', options='load-paths = ["../theme"]').css == "a{from:registry}\n"


def test_a_file_of_a_package_can_be_a_target(registry, tree):
    registry.publish("kit", "1.0.0", {"scss/_kit.scss": "$n: 4; a {b: $n / 2}"})
    table = TABLE.replace("styles/main.scss", "node_modules/kit/scss/_kit.scss")
    tree.write({"pyproject.toml": table % ("", 'kit = "1.0.0"')})
    (outcome,) = tree.build()
    assert (outcome.css, outcome.warnings) == ("a{b:2}\n", [])


def test_a_named_file_gets_the_packages_and_no_other_key(registry, tree):
    def pysass(*words):
        command = [sys.executable, "-m", "pysass_core", *words]
        return subprocess.run(command, capture_output=True, text=True)

    for version in ("1.0.0", "2.0.0"):
        registry.publish("kit", version, {"index.scss": f'a {{b: "{version}"}}'})
    tree.write({"deep/er/a.scss": '@use "kit";'})
    for version in ("1.0.0", "2.0.0", "1.0.0"):
        tree.write({"pyproject.toml": TABLE % ("", f'kit = "{version}"')})
        assert pysass("--update", "--no-source-map", "deep/er/a.scss:a.css").returncode == 0
        assert (tree.root / "a.css").read_text() == f'a {{\n  b: "{version}";\n}}\n'
    tree.write({"pyproject.toml": TABLE % ("", 'kit = "^1"')})
    assert "not an exact version" in pysass("deep/er/a.scss").stderr
    tree.write({"pyproject.toml": TABLE % ("", 'kit = "3.0.0"'), "deep/b.scss": ""})
    told = pysass("deep:out").stderr
    assert (told.count("Fetching kit"), told.count("no such version")) == (1, 1)


@pytest.mark.parametrize("url", ["pkg:base/a", "~base/a", "base/a", "../../base/a"])
def test_a_load_that_needs_a_dependency_gives_the_line_to_add(build, registry, url):
    needs = {"peerDependencies": {"base": "^1.2 || ^2.11"}}
    registry.publish("kit", "1.0.0", {"scss/_kit.scss": f'@use "{url}";'}, **needs)
    assert '[tool.pysass.npm]:\n  "base" = "2.11.0"' in build().error.message


def test_node_modules_serves_the_right_version_and_no_other(build, registry, tree):
    registry.publish("kit", "1.0.0", KIT)
    builder = ProjectBuilder()
    tree.write(installed("1.0.0"))
    assert build(builder=builder).css == "a{from:project}\n"
    assert registry.requests == []
    tree.write(installed("1.0.1"))
    for url in ("pkg:kit", "~kit", "kit", "../node_modules/kit"):
        assert build(f'@use "{url}/scss/kit";', builder=builder).css == "a{from:registry}\n"
        assert "Can't find" in build(f'@use "{url}/scss/old";').error.message
    now = {path: path.read_text() for path in tree.root.glob("node_modules/**/*.*")}
    assert now == {tree.root / name: text for name, text in installed("1.0.1").items()}
    assert build(builder=builder).css == "a{from:registry}\n"
    tree.write(installed("1.0.0"))
    assert build(builder=builder).css == "a{from:project}\n"


def test_another_package_under_the_same_name_is_not_used(build, registry, tree):
    registry.publish("kit", "1.0.0", KIT)
    alias = {"node_modules/kit/package.json": '{"name": "other", "version": "1.0.0"}'}
    tree.write(installed("1.0.0") | alias)
    assert build().css == "a{from:registry}\n"


def test_one_download_serves_later_builds_and_projects(build, registry, tree, capsys):
    registry.publish("kit", "1.0.0", KIT)
    assert not build().cached
    assert capsys.readouterr().err == f"Fetching kit 1.0.0 from 127.0.0.1:{registry.server_port}\n"
    assert build().cached
    tree.root = tree.root.with_name("second")
    assert build().css == "a{from:registry}\n"
    assert len(registry.requests) == 2
    assert capsys.readouterr().err == ""


def test_a_new_version_or_a_cleaned_store_is_fetched(build, registry, npm_store, capsys):
    registry.publish("kit", "1.0.0", KIT)
    registry.publish("kit", "2.0.0", {"scss/_kit.scss": "a {from: two}"})
    builder = ProjectBuilder()
    build(options="quiet = true", builder=builder)
    assert build(packages='kit = "2.0.0"', options="quiet = true").css == "a{from:two}\n"
    assert capsys.readouterr().err == ""
    for manifest in list(npm_store.rglob("package.json")):
        shutil.rmtree(manifest.parent)
    assert build(options="quiet = true", builder=builder).css == "a{from:registry}\n"
    assert len(registry.downloads()) == 3


def test_offline_never_connects(build, registry, monkeypatch):
    registry.publish("kit", "1.0.0", KIT)
    monkeypatch.setenv("PYSASS_OFFLINE", "1")
    assert "kit 1.0.0" in build().error.message
    assert "PYSASS_OFFLINE" in build().error.message
    assert registry.requests == []
    monkeypatch.setenv("PYSASS_OFFLINE", "0")
    build()
    monkeypatch.setenv("PYSASS_OFFLINE", "1")
    assert build('@use "~kit/scss/kit";').css == "a{from:registry}\n"
    assert len(registry.requests) == 2


def test_registries_share_a_download_only_if_it_is_the_same(build, registry, monkeypatch):
    registry.publish("kit", "1.0.0", KIT)
    build(options="cache-dir = false")
    with Registry() as mirror, Registry() as private:
        mirror.publish("kit", "1.0.0", {}, data=registry.pages["/kit-1.0.0.tgz"])
        private.publish("kit", "1.0.0", {"scss/_kit.scss": "a {from: private}"})
        for each, origin in ((mirror, "registry"), (private, "private"), (registry, "registry")):
            monkeypatch.setenv("npm_config_registry", each.url)
            assert build(options="cache-dir = false").css == f"a{{from:{origin}}}\n"
        assert (len(mirror.requests), mirror.downloads()) == (1, [])


def test_a_stored_copy_serves_when_the_registry_is_out_of_reach(
    build, registry, npm_guard, monkeypatch, capsys
):
    registry.publish("kit", "1.0.0", KIT)
    build()
    monkeypatch.setenv("npm_config_registry", npm_guard)
    assert build('@use "~kit/scss/kit";').css == "a{from:registry}\n"
    assert capsys.readouterr().err.count("came from another registry") == 1


def test_the_tables_integrity_is_checked_also_for_a_stored_copy(build, registry):
    right = registry.publish("kit", "1.0.0", KIT)["integrity"]
    row = 'kit = {version = "1.0.0", integrity = "%s"}'
    for _ in ("before the download", "after it"):
        message = build(packages=row % integrity(b"other")).error.message
        assert f"not have the integrity in the table: it has {right}" in message
        weaker = integrity(registry.pages["/kit-1.0.0.tgz"], "sha256")
        assert build(packages=row % weaker).css == "a{from:registry}\n"


def test_a_shipped_source_map_does_not_tell_where_a_package_lay(build, registry, tree):
    registry.publish("kit", "1.0.0", KIT)
    build(options="source-map = true")
    config = tree.config(host="hatch")
    source_map = tree.build(host="hatch")[0].contents(config)[str(tree.root / "main.css.map")]
    assert json.loads(source_map)["sources"] == ["pkg:kit/scss/_kit.scss"]


def test_heavy_entries_share_one_download_with_their_workers(registry, tree):
    registry.publish("kit", "1.0.0", {"index.scss": "// filler\n" * 20_000 + "a {b: c}"})
    tree.write({f"styles/{number}.scss": '@use "kit";' for number in range(6)})
    table = TABLE.replace('"styles/main.scss" = "main.css"', 'styles = "css"')
    tree.write({"pyproject.toml": table % ("", 'kit = "1.0.0"')})
    outcomes = tree.build()
    assert [(each.css, list(each.dependencies.fetched)) for each in outcomes] == [
        ("a{b:c}\n", ["kit"])
    ] * 6
    assert len(registry.requests) == 2


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ('kit = "^5.3"', 'not an exact version.*such as "5.3.0"'),
        ('kit = "latest"', "not an exact version"),
        ('kit = "1.0.0/../.."', "not an exact version"),
        ("kit = 5.3", "version in quotes"),
        ('kit = {integrity = "sha512-"}', "version in quotes"),
        ('kit = {version = "1.0.0", integrity = "sha512-abcd"}', "must be a hash"),
        ('normalize.css = "8.0.1"', '"normalize.css", put its name in quotes'),
        ('"../kit" = "1.0.0"', "not the name of an npm package"),
        ('"@scope/.." = "1.0.0"', "not the name of an npm package"),
    ],
)
def test_a_mistake_in_the_table_gives_its_line_and_the_remedy(tree, row, words):
    with pytest.raises(ProjectError, match=rf"pyproject.toml:3: tool.pysass.npm\..*{words}"):
        tree.config(f'[tool.pysass.npm]\nfine = "1.0.0-rc.1"\n{row}')


def test_a_path_through_a_deeper_node_modules_finds_the_tables_package(tree, build, registry):
    registry.publish("kit", "1.0.0", KIT)
    source = '@use "node_modules/kit/scss/kit";'
    assert build(source).css == "a{from:registry}\n"
    tree.write(installed("2.0.0", "styles/node_modules"))
    assert build(source).css == "a{from:project}\n"


def test_a_malformed_manifest_is_named_when_its_package_cannot_be_fetched(tree, build, registry):
    tree.write(installed("1.0.0") | {"node_modules/kit/package.json": "{"})
    assert "package.json is not valid JSON" in build().error.message


def test_the_cache_does_not_outlast_a_change_of_registry(tree, build, registry):
    registry.publish("@us/kit", "1.0.0", KIT)
    row = '@use "pkg:@us/kit/scss/kit";', '"@us/kit" = "1.0.0"'
    assert build(*row).css == "a{from:registry}\n" and build(*row).cached
    with Registry() as private:
        private.publish("@us/kit", "1.0.0", {"scss/_kit.scss": "a {from: private}"})
        tree.write({".npmrc": f"@us:registry={private.url}"})
        assert build(*row).css == "a{from:private}\n"


@pytest.mark.parametrize(
    ("files", "origin"),
    [
        ({"../package.json": "{}"}, "private"),
        ({"../package.json": '{"workspaces": ["*"]}', "package.json": "{}"}, "private"),
        ({"../package.json": '{"workspaces": {"packages": ["./{a,project}/"]}}'}, "private"),
        ({"../pnpm-workspace.yaml": "", "package.json": "{}"}, "private"),
        ({"../package.json": '{"workspaces": ["*", "!pro*"]}', "package.json": "{}"}, "registry"),
        ({"../package.json": "{}", "package.json": "{}"}, "registry"),
        ({}, "registry"),
    ],
)
def test_settings_and_hoisted_packages_come_from_npms_root(tree, build, registry, files, origin):
    registry.publish("@us/kit", "1.0.0", KIT)
    with Registry() as private:
        private.publish("@us/kit", "1.0.0", {"scss/_kit.scss": "a {from: private}"})
        tree.write(files | {"../.npmrc": f"@us:registry={private.url}"})
        outcome = build('@use "pkg:@us/kit/scss/kit";', '"@us/kit" = "1.0.0"')
    assert outcome.css == f"a{{from:{origin}}}\n"
    if origin == "private":
        tree.write(installed("1.0.0", "../node_modules"))
        assert build().css == "a{from:project}\n"


def test_a_malformed_workspace_stops_the_build_before_any_request(tree, build, registry):
    tree.write({"../package.json": "{", "../.npmrc": "", "package.json": "{}"})
    assert "package.json is not valid JSON" in build().error.message
    assert registry.requests == []
