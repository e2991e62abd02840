"""`sassutils` and `pysassc` of the stand-in."""

import io
import json
import os
from pathlib import Path

import pysassc
import pytest
from sassutils.builder import Manifest
from sassutils.distutils import build_sass, validate_manifests
from sassutils.wsgi import SassMiddleware
from setuptools import Distribution
from setuptools.errors import SetupError

MANIFEST = {"sass_path": "sass", "css_path": "css", "wsgi_path": "/static", "strip_extension": True}


@pytest.fixture(autouse=True)
def files(write):
    write(
        {
            "src/app/__init__.py": "",
            "src/app/sass/_v.scss": "$v: 1;",
            "src/app/sass/sub/a.scss": '@import "v"; a {b: $v}',
            "src/app/sass/b.sass": "b\n  c: d",
            "src/app/secret.scss": "secret {a: b}",
        }
    )


def request(path, **keywords):
    def app(environ, start_response):
        start_response("404 Not Found", [])
        return [b""]

    statuses = []
    middleware = SassMiddleware(app, {"app": MANIFEST}, {"app": "src/app"}, **keywords)
    body = middleware({"PATH_INFO": path}, lambda status, headers: statuses.append(status))
    return statuses[0][:3], b"".join(body).decode()


def test_a_manifest_builds_with_its_root_as_a_load_path():
    with pytest.warns(FutureWarning, match="strip_extension"):
        (manifest,) = Manifest.normalize_manifests({"app": ("sass", "css")}).values()
    built = manifest.build("src/app", "compressed")
    assert {name.replace(os.sep, "/") for name in built} == {"css/sub/a.scss.css", "css/b.sass.css"}
    assert Path("src/app/css/sub/a.scss.css").read_text() == "a{b:1}\n"


def test_build_sass_makes_the_css_package_data():
    distribution = Distribution({"packages": ["app"], "package_dir": {"": "src"}})
    distribution.script_name, distribution.sass_manifests = "setup.py", {"app": MANIFEST}
    distribution.cmdclass["build_sass"] = build_sass
    distribution.run_command("build_sass")
    distribution.run_command("build_py")
    assert Path("build/lib/app/css/sub/a.css").read_text() == "a {\n  b: 1; }\n"
    with pytest.raises(SetupError, match="sass_manifests"):
        validate_manifests(distribution, "sass_manifests", {"app": 1})


def test_the_middleware_compiles_on_each_request(write):
    assert request("/static/b.css")[1].startswith("b {\n  c: d; }")
    write({"src/app/sass/_v.scss": "$v: 2;"})
    css = "a {\n  b: 2; }\n\n/*# sourceMappingURL=a.css.map */"
    assert request("/static/sub/a.css") == ("200", css)
    sources = json.loads(Path("src/app/css/sub/a.css.map").read_text())["sources"]
    assert sources == ["../../sass/sub/a.scss", "../../sass/_v.scss"]


@pytest.mark.parametrize("name", ["nope.css", "b.js", "../secret.css", "..\\secret.css", "\0.css"])
def test_the_middleware_passes_on_what_is_no_stylesheet_in_its_folder(name):
    assert request("/static/" + name)[0] == "404"
    assert request("/static/" + Path("src/app/secret.css").resolve().as_posix())[0] == "404"


def test_the_middleware_shows_and_logs_an_error(write, caplog):
    write({"src/app/sass/b.sass": '@error "*/ oops"'})
    status, css = request("/static/b.css", error_status="500 Error")
    comment, banner = css.split("html::before")
    assert status == "500" and comment.count("*/") == 1
    assert 'content: "Error: ' in banner and "oops" in banner and "Error: Error" not in banner
    assert caplog.records[0].name == "sassutils.wsgi.SassMiddleware"


def test_the_middleware_finds_a_package_without_pkg_resources(monkeypatch):
    monkeypatch.syspath_prepend("src")
    assert Path(SassMiddleware(print, {"app": MANIFEST}).package_dir["app"]).samefile("src/app")


def command(*words):
    out, errors = io.StringIO(), io.StringIO()
    return pysassc.main(["pysassc", *words], out, errors), out.getvalue() + errors.getvalue()


def test_the_command_prints_or_writes():
    entry = "src/app/sass/sub/a.scss"
    assert command("-I", "src/app/sass", "-t", "compressed", entry) == (0, "a{b:1}\n\n")
    assert command("-m", "--include-path=src/app/sass", entry, "out/a.css") == (0, "")
    assert Path("out/a.css").read_text().endswith("sourceMappingURL=a.css.map */")
    assert json.loads(Path("out/a.css.map").read_text())["file"] == "a.css"


@pytest.mark.parametrize(
    "words", ["a.scss b.scss", "c.css c.css", "--sourcemap-file=b.scss a.scss"]
)
def test_the_command_overwrites_no_source(write, words):
    sources = dict.fromkeys(["a.scss", "b.scss", "c.css"], "a { b: c }")
    write(sources)
    status, text = command(*words.split())
    assert status == 2 and "is a source" in text
    assert {name: Path(name).read_text() for name in sources} == sources


@pytest.mark.parametrize(
    ("words", "status"),
    [("", 2), ("a b c", 2), ("-m a", 2), ("nope.scss", 3), ("src/app/sass/sub/a.scss", 1)],
)
def test_the_command_s_exit_status_tells_the_kind_of_error(words, status):
    code, text = command(*words.split())
    assert code == status and "pysassc: error: " in text
