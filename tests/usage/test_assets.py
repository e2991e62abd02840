"""Several outputs, hashed names, the manifest and copies, through the command."""

import json
import os
import re
import shutil

import pytest

HEAD = '[tool.pysass]\nstyle = "compressed"\n'
HASHED = (
    HEAD + 'manifest = "out/m.json"\n[tool.pysass.targets]\n"a.scss" = "out/css/a.[hash].css"\n'
)
COPY = HEAD + "[tool.pysass.copy]\n"


@pytest.fixture(autouse=True)
def project(write, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("user")))
    write(
        {"a.scss": "a {b: c}", "js/a.js": "a", "js/sub/b.js": "b", "js/c.txt": "c", "js/.env": ""}
    )


@pytest.fixture
def out(folder):
    def out():
        files = [path for path in folder.glob("out/**/*") if path.is_file()]
        return {at.relative_to(folder / "out").as_posix(): at.read_text("utf-8") for at in files}

    return out


def test_each_output_of_a_source_has_its_own_options(pysass, write, out):
    outputs = '["out/a.css", { output = "out/a.[hash].css", style = "expanded" }]'
    write({"pyproject.toml": f'{HEAD}targets = {{ "a.scss" = {outputs} }}'})
    for _ in range(2):
        pysass()
        files = out()
        assert files.pop("a.css") == "a{b:c}\n"
        assert list(files.values()) == ["a {\n  b: c;\n}\n"]


@pytest.mark.parametrize("cache", ["kept", "lost"])
def test_a_new_hash_replaces_the_old_and_the_map_follows(pysass, write, out, cache):
    write({"pyproject.toml": HASHED.replace("\n", "\nsource-map = true\n", 1)})
    others = {"css/a.0123456789.css": "theirs", "css/a.print.css": "mine"}
    write({f"out/{name}": text for name, text in others.items()})
    write({"out/m.json": '{"app.js": {"file": "app.1.js"}}'})
    names = []
    for value in "cdc":
        write({"a.scss": f"a {{b: {value}}}"})
        for folder in (".pysass_cache", os.environ["XDG_CACHE_HOME"]) if cache == "lost" else ():
            shutil.rmtree(folder, ignore_errors=True)
        pysass("--check", status=1)
        said, files = pysass().stdout, out()
        manifest = json.loads(files.pop("m.json"))
        name = manifest.pop("css/a.css")
        assert manifest == {"app.js": {"file": "app.1.js"}}
        assert re.fullmatch(r"css/a\.[0-9a-f]{10}\.css", name) and name[4:] in said
        assert files.pop(name) == f"a{{b:{value}}}/*# sourceMappingURL={name[4:]}.map */\n"
        assert json.loads(files.pop(name + ".map"))["file"] == name[4:]
        assert files == others
        pysass("--check")
        names.append(name)
    assert names[0] == names[2] != names[1]


def test_an_error_keeps_the_last_good_file_and_its_key(pysass, write, out):
    write({"pyproject.toml": HASHED})
    pysass()
    before = out()
    write({"a.scss": "a {"})
    pysass(status=65)
    assert out() == before


def test_a_hashed_file_and_its_key_go_with_their_row(pysass, write, out):
    write({"pyproject.toml": HASHED})
    pysass()
    write({"pyproject.toml": HASHED.replace(".[hash]", "")})
    pysass()
    assert out() == {"css/a.css": "a{b:c}\n", "m.json": "{}\n"}


@pytest.mark.parametrize("text", ["{", "[]"])
def test_a_manifest_that_cannot_be_added_to_is_kept(pysass, write, out, text):
    write({"pyproject.toml": HASHED, "out/m.json": text})
    assert "pyproject.toml:3: tool.pysass.manifest: " in pysass(status=65).stderr
    assert out()["m.json"] == text


def test_a_named_output_keeps_its_brackets(pysass, out):
    pysass("--no-source-map", "a.scss", "out/[hash].css")
    assert list(out()) == ["[hash].css"]


@pytest.mark.parametrize(
    ("row", "names"),
    [
        ('"js/a.js" = "out"', "a.js"),
        ('"js/a.js" = ["out/v1.2/", "out/z.js"]', "v1.2/a.js z.js"),
        ('"js" = "out/lib"', "lib/a.js lib/c.txt lib/sub/b.js"),
        ('"js/*.js" = "out"', "a.js"),
        ('"js/**/*.js" = "out"', "a.js sub/b.js"),
    ],
)
def test_copies_keep_their_names(pysass, write, out, row, names):
    write({"pyproject.toml": COPY + row})
    pysass("--check", status=1)
    assert "Copied " in pysass().stdout
    assert sorted(out()) == names.split()
    assert pysass("--check").stderr + pysass().stdout == ""


@pytest.mark.parametrize("lost", [".pysass_cache", "user"])
def test_a_copy_follows_its_source_and_goes_with_its_row(pysass, write, out, lost):
    def build(files):
        shutil.rmtree(os.environ["XDG_CACHE_HOME"] if lost == "user" else lost, ignore_errors=True)
        write(files)
        pysass()

    build({"pyproject.toml": COPY + 'js = "out"', "out/mine.js": "mine"})
    build({"js/a.js": "new"})
    assert out()["a.js"] == "new"
    write({"pyproject.toml": COPY + 'sj = "out"'})
    pysass(status=65)
    assert len(out()) == 4
    write({"pyproject.toml": COPY + '"js/a.js" = "out"'})
    assert "b.js is left from an earlier build" in pysass("--check", status=1).stderr
    build({"out/c.txt": "edited"})
    assert out() == {"a.js": "new", "c.txt": "edited", "mine.js": "mine"}
    assert not os.path.exists("out/sub")


def test_the_command_keeps_what_a_plugins_table_copies(pysass, write, out):
    write({"pyproject.toml": COPY + '"js/a.js" = "out"'})
    pysass()
    write(
        {"pyproject.toml": COPY + '"js/c.txt" = "x"\n[tool.pysass.hatch.copy]\n"js/a.js" = "out"'}
    )
    pysass()
    assert out() == {"a.js": "a"}


@pytest.mark.parametrize("row", ['copy = { "out/b.css" = "x" }', 'targets = { "use.scss" = "x" }'])
def test_an_old_copy_stays_once_it_is_a_source(pysass, write, out, row):
    write({"pyproject.toml": COPY + '"b.css" = "out"', "b.css": "b{c:d}"})
    pysass()
    write({"pyproject.toml": HEAD + row, "use.scss": '@use "out/b";'})
    pysass()
    assert out() == {"b.css": "b{c:d}"}


def test_a_copy_never_replaces_a_file_of_the_users(pysass, write, out):
    write({"pyproject.toml": COPY + '"js/a.js" = "out"', "out/a.js": "mine"})
    for _ in range(2):
        assert "which pysass did not put there" in pysass(status=65).stderr
    assert out() == {"a.js": "mine"}


def test_a_copy_never_replaces_what_a_stylesheet_loads(pysass, write, out):
    table = COPY + '"b.css" = "out"\n[tool.pysass.targets]\n"a.scss" = "a.css"'
    write({"pyproject.toml": table, "b.css": "b{c:d}"})
    pysass()
    write({"a.scss": '@use "out/b";', "b.css": "b{c:e}"})
    assert "which a stylesheet loads" in pysass(status=65).stderr
    assert out() == {"b.css": "b{c:d}"}


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links")
@pytest.mark.parametrize(
    ("link", "target", "row"),
    [
        ("out", "", '"js/a.js" = "out"'),
        ("out/sub", "", 'js = "out"'),
        ("out/c.txt", "private.txt", 'js = "out"'),  # not the first file of its folder
        ("js/x", "", 'js = "out"'),
        ("js/z.txt", "private.txt", 'js = "out"'),
    ],
)
def test_no_link_leads_a_copy_out_of_the_project(
    pysass, write, out, tmp_path_factory, link, target, row
):
    outside = tmp_path_factory.mktemp("outside")
    (outside / "private.txt").write_text("x", encoding="utf-8")
    os.makedirs(os.path.dirname(link) or ".", exist_ok=True)
    os.symlink(outside / target, link)
    write({"pyproject.toml": COPY + row})
    assert "the project." in pysass(status=65).stderr
    assert {at.name: at.read_text("utf-8") for at in outside.iterdir()} == {"private.txt": "x"}
    assert not out().keys() & {"x/private.txt", "z.txt"}


@pytest.mark.parametrize(
    ("table", "row", "words"),
    [
        ("copy", '"js/*.png" = "out"', "matches no file"),
        ("copy", '"js/a.jss" = "out"', 'Did you mean "a.js"?'),
        ("copy", '"js/a.js" = "../out"', "outside the project"),
        ("copy", '"js/a.js" = "out/v1.2"', "must end in .js"),
        ("copy", '"js/*.js" = "out/all.js"', "need a folder"),
        ("copy", '"js/a.js" = "out/a.[hash].js"', "keeps its name"),
        ("copy", '"js/a.js" = "js"', "also be a source of copies"),
        ("copy", '"js" = "js/again"', "also be a source of copies"),
        ("copy", '"b.css" = "out/site.css"', "an output of a.scss"),
        ("copy", '"js/c.txt" = "out/x/"\n"js/sub/b.js" = "out/a.js"\n"js/a.js" = "out"', "both"),
        ("copy", '"b.css" = "out/site.css/"', "an output of a.scss"),
        ("copy", '"js/*.js" = "out/*"', "with no *"),
        ("copy", '"js/*.{js,txt}" = "out"', "a row for each choice"),
        ("targets", '"{a,b}.scss" = "out"', "a row for each choice"),
        ("targets", '"b.css" = ["out/b.css", { output = "out", quiet = true }]', "named twice"),
        ("copy", 'a.js = "out"', "both paths in quotes"),
        ("copy", '"js" = true', "a path in quotes"),
        ("copy", '"node_modules/kit/a.js" = "out"', "[tool.pysass.npm]"),
        ("hatch.targets", '"a.scss" = []', "This list is empty"),
        ("hatch.targets", '"a.scss" = ["a.css", "./a.css"]', "named twice"),
        ("hatch.targets", '"a.scss" = [{ output = "a.css", stile = 1 }]', 'mean "style"'),
        ("targets", '"b.css" = "out/[hash]/b.css"', "once into the name"),
        ("targets", '"b.css" = "out/b.[contenthash].css"', "The only one is [hash]"),
        ("targets", '"b.css" = ["b.[hash].css", "b-[hash].css"]', "has the same name"),
        ("targets", '"*.scss" = "out/[hash].css"', "a row of its own"),
        ("targets", '"js/*.scss" = "out"', "nothing to compile"),
        ("targets", '"*.css" = "out"', "its own outputs"),
        ("hatch", 'manifest = "out/"', "Name a .json file"),
        ("hatch", "manifest = true", "a path in quotes"),
        ("hatch", 'manifest = "../m.json"', "outside the project"),
    ],
)
def test_a_mistake_is_named_with_its_line(pysass, write, table, row, words):
    text = '[tool.pysass.targets]\n"a.scss" = "out/site.css"\n'
    text += ("" if table == "targets" else f"[tool.pysass.{table}]\n") + row
    write({"pyproject.toml": text, "b.css": ""})
    said = pysass(status=65).stderr
    assert f"pyproject.toml:{len(text.splitlines())}: tool.pysass.{table}" in said
    assert words in said


def test_a_bundle_links_to_copies_from_npm(pysass, write, out, registry):
    font = "@font-face {src: url(../fonts/a.woff2?v=1)}"
    registry.publish("kit", "1.0.0", {"css/kit.css": font, "fonts/a.woff2": "font"})
    table = f'{HEAD}bundle = true\nnpm = {{ kit = "1.0.0" }}\n[tool.pysass.targets]\n'
    table += '"a.scss" = "out/css"\n"node_modules/kit/css/*.css" = "out/css"\n[tool.pysass.copy]\n'
    write({"a.scss": "a {b: url(../type/a.woff2)}"})
    for name in ("type", "type", "fonts"):
        write({"pyproject.toml": f'{table}"node_modules/kit/fonts" = "out/{name}"'})
        assert "WARNING" not in pysass().stderr
        files = out()
        assert files["css/a.css"] == "a{b:url(../type/a.woff2)}\n"
        assert files.keys() == {"css/a.css", "css/kit.css", f"{name}/a.woff2"}
        assert files["css/kit.css"] == f"@font-face{{src:url(../{name}/a.woff2?v=1)}}\n"
    assert "Can't find" in pysass().stderr
