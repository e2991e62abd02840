"""The real Bootstrap through the passes, judged by Chromium. npm downloads it once."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from manual import files_in
from registries import USERS_ENVIRONMENT

pytestmark = pytest.mark.slow

PACKAGES = {"bootstrap": "5.3.8", "rtlcss": "4.3.0", "normalize.css": "8.0.1"}
SASS = '@import "normalize.css/normalize.css"; @import "~bootstrap/scss/bootstrap";'
BODY = """
<nav class="navbar navbar-expand bg-primary sticky-top"><a class="navbar-brand">Name</a></nav>
<div class="container"><div class="row"><div class="col-md-6 ms-2 user-select-none">
<pre><code>code</code></pre><button class="btn btn-success">Go</button><button class="btn-close">
</button></div><div class="col card"><div class="form-floating">
<input class="form-control" placeholder="Hint"><label>Label</label></div>
<input type="file" class="form-control"><input type="range" class="form-range">
<input type="checkbox" class="form-check-input" checked><select class="form-select"></select>
<p class="placeholder placeholder-wave col-6"></p><table class="table table-striped"><tr><td>1
</table><ol class="breadcrumb"><li class="breadcrumb-item">a<li class="breadcrumb-item">b</ol>
</div></div></div>"""
# Each element's computed style, and that of its pseudo-elements, at the start of any animation.
LOOKS = """() => {
  document.getAnimations().forEach(animation => { animation.pause(); animation.currentTime = 0 });
  return [...document.querySelectorAll("html, body, body *")].flatMap(element =>
    [null, "::before", "::after", "::placeholder", "::file-selector-button"].map(pseudo => {
      const style = getComputedStyle(element, pseudo);
      return [...style].filter(name => !name.startsWith("transition"))
        .map(name => name + ":" + style.getPropertyValue(name)).sort();
    }));
}"""


@pytest.fixture(scope="module")
def node_modules(request):
    folder = request.config.cache.mkdir("real-bootstrap")
    (folder / "package.json").write_text(json.dumps({"dependencies": PACKAGES}))
    command = [shutil.which("npm"), "install", "--ignore-scripts", "--no-audit", "--prefer-offline"]
    subprocess.run(command, cwd=folder, env=USERS_ENVIRONMENT, check=True, capture_output=True)
    return folder / "node_modules"


@pytest.fixture
def project(node_modules, write, folder):
    shutil.copytree(node_modules, folder / "node_modules", symlinks=True)
    write({"package.json": "{}"})
    return folder


def looks(page, css, direction="ltr"):
    page.set_content(f'<!doctype html><html dir="{direction}"><style>{css}</style>{BODY}')
    return page.evaluate(LOOKS)


def pip_install(write, table, target):
    project = """
        [build-system]
        requires = ["setuptools", "pysass-core[browsers]"]
        build-backend = "setuptools.build_meta"
        [project]
        name = "app"
        version = "1"
    """
    write({"pyproject.toml": project + table, "src/app/__init__.py": "", "src/app/a.scss": SASS})
    words = ["pip", "install", "--no-build-isolation", "--no-deps", "--target", target, "."]
    subprocess.run([sys.executable, "-m", *words], check=True, capture_output=True)
    return target / "app/a.css"


def mkdocs_build(write, table, target):
    settings = "site_name: Site\nplugins: [pysass]\nextra_css: [a.scss]"
    write(
        {"pyproject.toml": table, "mkdocs.yml": settings, "docs/index.md": "", "docs/a.scss": SASS}
    )
    words = ["mkdocs", "build", "--strict", "--site-dir", target]
    subprocess.run([sys.executable, "-m", *words], check=True, capture_output=True)
    return target / "a.css"


@pytest.mark.parametrize("build", [pip_install, mkdocs_build])
def test_browsers_changes_no_look(project, write, page, build):
    table = '[tool.pysass]\nbundle = true\nsource-map = true\nsilence-deprecations = ["import"]\n'
    plain = build(write, table, project / "plain").read_text(encoding="utf-8")
    output = build(write, table + 'browsers = ["defaults", "safari 13"]', project / "prefixed")
    prefixed = output.read_text(encoding="utf-8")
    assert prefixed.count("-webkit-") > plain.count("-webkit-") + 10
    sources = json.loads(output.with_suffix(".css.map").read_text(encoding="utf-8"))["sources"]
    assert {"normalize.css", "_buttons.scss"} <= {url.rpartition("/")[2] for url in sources}
    assert looks(page, prefixed) == looks(page, plain) != looks(page, "")


def test_rtlcss_obeys_its_directives_in_compressed_css(project, write, read, pysass, page):
    table = '[tool.pysass]\nstyle = "compressed"\ntargets = { "a.scss" = "a.css" }\n'
    write({**files_in("postprocess.md"), "a.scss": '@use "~bootstrap/scss/bootstrap";'})
    write({"pyproject.toml": table + 'postprocess = "tools/rtl.py:STEPS"'})
    pysass(env={"PATH": f"{project / 'node_modules/.bin'}{os.pathsep}{os.environ['PATH']}"})
    css = read("a.css").removeprefix("\ufeff")
    assert css.count("\n") < 10 and ".ms-2{margin-right:.5rem!important}" in css
    assert "[type=tel],[type=url],[type=email],[type=number]{direction:ltr}" in css.replace('"', "")
    assert re.search(r"\.carousel-control-prev\{right:0\}", css)
    assert re.search(r"\.carousel-item-next:not\([^{]*\{transform:translateX\(-100%\)", css)
    assert re.search(r"spinner-border\{to\{transform:rotate\(360deg\)", css)  # rtl:ignore
    assert "float:right" in "".join(map("".join, looks(page, css, "rtl")))
