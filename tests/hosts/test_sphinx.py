"""The extension in real Sphinx builds."""

import io
import json
import os
import re
import subprocess
import sys
import zlib
from pathlib import Path

import jinja2
import pytest
import sphinx
from manual import files_in
from servers import Server
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

STATIC = Path("out/_static")
BASE = files_in("sphinx.md")["docs/conf.py"]


@pytest.fixture(autouse=True)
def site(write):
    write(
        {
            "docs/conf.py": BASE,
            "docs/index.rst": "Home\n====\n\n.. toctree::\n\n   other\n",
            "docs/other.rst": "Other\n=====\n",
            "docs/_static/site.scss": "@use 'parts/gap'; a { color: $brand; margin: gap.$gap }",
            "docs/_static/parts/_gap.scss": "$gap: 1px;",
        }
    )


class KeptTemplates(jinja2.BytecodeCache):
    """Half of a build is compiling the theme. Jinja drops what is kept if the source changes."""

    def __init__(self):
        self.kept = {}

    def load_bytecode(self, bucket):
        bucket.bytecode_from_string(self.kept.get(bucket.key, b""))

    def dump_bytecode(self, bucket):
        self.kept[bucket.key] = bucket.bytecode_to_string()


TEMPLATES = KeptTemplates()


def build(status=0, builder="html"):
    """Builds in this process, and gives what was logged as information and as warnings."""
    said, warned = io.StringIO(), io.StringIO()
    with docutils_namespace():
        app = Sphinx("docs", "docs", "out", "doctrees", builder, status=said, warning=warned)
        if app.builder.format == "html":
            app.builder.templates.environment.bytecode_cache = TEMPLATES
        app.build()
    assert app.statuscode == status, warned.getvalue()
    texts = (re.sub(r"\x1b\[[\d;]*m", "", each.getvalue()) for each in (said, warned))
    return [text.replace(os.sep, "/") for text in texts]


def command(*words):
    run = [sys.executable, "-m", "sphinx", *words, "docs", "out"]
    return subprocess.run(run, capture_output=True, encoding="utf-8", errors="replace")


def css(name="site.css"):
    return (STATIC / name).read_text(encoding="utf-8")


def assert_linked(name="site.css"):
    checksum = f"?v={zlib.crc32((STATIC / name).read_bytes()):08x}"
    link = f'"_static/{name}{checksum if sphinx.version_info >= (7, 1) else ""}"'
    for page in ("index", "other", "search"):
        assert link in Path(f"out/{page}.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["site.scss", "site.css"])
def test_sass_is_compiled_and_linked_by_either_name_and_not_published(write, name):
    write({"docs/conf.py": BASE.replace("site.scss", name), "docs/_static/site.css": "left over"})
    assert build()[1] == ""
    assert css() == "a {\n  color: #0a7;\n  margin: 1px;\n}\n"
    assert_linked()
    assert not list(STATIC.rglob("*.scss")) and not (STATIC / "parts").exists()
    assert sorted(os.listdir("docs")) == ["_static", "conf.py", "index.rst", "other.rst"]


def test_an_incremental_build_writes_the_pages_only_when_the_css_changes(write):
    build()
    written = Path("out/other.html").stat().st_mtime_ns
    build()
    assert Path("out/other.html").stat().st_mtime_ns == written
    write({"docs/_static/parts/_gap.scss": "$gap: 2px;"})
    assert "reading sources..." not in build()[0].replace("reading sources... \n", "")
    assert "2px" in css()
    assert_linked()
    (STATIC / "site.css").unlink()
    build()
    assert "2px" in css()


def test_the_css_of_a_renamed_source_is_removed(write):
    write({"docs/_static/old/print.sass": "a\n  b: c"})
    build()
    assert (STATIC / "old/print.css").exists()
    os.rename("docs/_static/old", "docs/_static/new")
    build()
    assert (STATIC / "new/print.css").exists() and not (STATIC / "old").exists()


def test_bundled_files_come_and_go(write):
    write({"docs/conf.py": BASE + "pysass = {'bundle': True, 'load_paths': ['../lib']}"})
    write({"lib/_icons.scss": "i { src: url(i.woff2) }", "lib/i.woff2": "font"})
    write({"docs/_static/site.scss": "@use 'icons';"})
    assert build()[1] == ""
    (font,) = re.findall(r'url\("?(.*?)"?\)', css())
    assert css(font) == "font"
    write({"docs/_static/site.scss": "a { b: c }"})
    build()
    assert not (STATIC / font).exists()


def test_the_keys_that_replace_node_work(write, every_key):
    source, check = every_key
    write({"docs/_static/site.scss": source})
    assert build()[1] == ""
    check(css(), css)


def test_conf_py_may_hold_functions_and_importers(write):
    python = """\
from pysass_core import Importer
class Tokens(Importer):
    def resolve(self, url): return url
    def load(self, url): return "$gap: 3px;"
pysass = {"functions": {"f()": lambda: 7}, "importers": [Tokens()]}
"""
    write(
        {"docs/conf.py": BASE + python, "docs/_static/site.scss": "@use 'my:t'; a{b: f() t.$gap}"}
    )
    assert [build()[1] for _ in range(2)] == ["", ""] and "7 3px" in css()


@pytest.mark.parametrize("builder", ["dirhtml", "singlehtml", "epub"])
def test_the_other_html_builders_link_the_css(write, builder):
    write({"docs/conf.py": BASE + "version = copyright = '1'\npysass['source_map'] = True"})
    assert build(builder=builder)[1] == ""
    assert "_static/site.css" in next(Path("out").glob("index.*html")).read_text(encoding="utf-8")
    assert "#0a7" in css() and not list(Path("out").rglob("*.scss"))


@pytest.mark.parametrize("event", ["config-inited", "builder-inited"])
def test_add_css_file_may_name_sass(write, event):
    setup = f"""
html_css_files = []
def add(app, *_):
    app.config.html_static_path.append('more')
    app.add_css_file('more.scss')
def setup(app): app.connect({event!r}, add, 900)
"""
    write({"docs/conf.py": BASE + setup, "docs/more/more.scss": "a { b: c }"})
    assert build()[1] == ""
    assert_linked("more.css")


@pytest.mark.parametrize("call", ["config.html_static_path.append", "add_static_dir"])
def test_an_extensions_sass_is_compiled_only_if_its_css_is_wanted(write, call):
    if call == "add_static_dir" and not hasattr(Sphinx, call):
        pytest.skip("add_static_dir came with Sphinx 9.1")
    folder = Path("site-packages/theirs").absolute()
    setup = f"""
html_css_files = ['a.css', 'b.css']
def setup(app): app.connect('config-inited', lambda *_: app.{call}({str(folder)!r}))
"""
    write({"docs/conf.py": BASE + setup})
    files = {"a.scss": "@warn 'x'; a { b: c }", "b.scss": "{", "b.css": "shipped", "c.scss": "{"}
    write({folder / name: text for name, text in files.items()})
    assert build()[1] == ""
    assert "b: c" in css("a.css") and css("b.css") == "shipped"


def test_a_source_folder_that_is_the_projects_root_gets_no_cache(write):
    write({"docs/pyproject.toml": "[tool.pysass]\nstyle = 'compressed'"})
    build()
    assert css() == "a{color:#0a7;margin:1px}\n" and not Path("docs/.pysass_cache").exists()


def test_broken_css_is_a_warning_also_from_the_cache_and_many_deprecations_are_none(write):
    write({"docs/_static/site.scss": "@import 'parts/gap';\n" * 9})
    said, warned = build()
    assert "left out" in said and warned == ""
    write({"docs/conf.py": BASE + "pysass = {'bundle': True}"})
    write({"docs/_static/site.scss": "\na { b: url(gone.png) }"})
    for _ in range(2):
        assert re.search(r"site\.scss:2: WARNING: .*gone\.png", build()[1])


def test_an_error_fails_the_build_and_leaves_the_last_good_css(write):
    build()
    write({"docs/_static/parts/_gap.scss": "\n$gap: $nothing;"})
    assert re.search(r"_gap\.scss:2: ERROR: .*\$nothing", build(status=1)[1])
    assert "1px" in css()
    assert_linked()


def test_only_a_warning_in_the_sites_own_sass_is_one_of_sphinxs(write):
    write(
        {
            "docs/conf.py": BASE + "pysass = {'load_paths': ['../lib']}",
            "docs/_static/site.scss": "@import 'theirs';\n@warn 'ours 100%s';\n@debug 7;",
            "lib/_theirs.scss": "@warn 'not ours';",
        }
    )
    said, warned = build()
    assert re.search(r"site\.scss:2: WARNING: ours 100%s", warned) and "not ours" not in warned
    assert "not ours" in said and "[import]" in said and "7" in said


def test_every_mistake_names_its_line(write):
    links = "html_css_files = [\n'gone.scss',\n'parts/_gap.scss',\n'https://x.example/a.scss']"
    write({"docs/conf.py": BASE + links})
    warned = build(status=1)[1]
    assert 'conf.py:7: html_css_files."gone.scss": There is no such file' in warned
    assert 'conf.py:8: html_css_files."parts/_gap.scss": This is a partial' in warned
    assert "x.example" not in warned
    write({"docs/conf.py": BASE + "pysass = {\n'stlye': 1}"})
    assert 'conf.py:7: pysass.stlye: There is no key "stlye"' in build(status=1)[1]


def test_conf_py_beats_the_tables_and_targets_go_to_static(write):
    write(
        {
            "pyproject.toml": """\
                [tool.pysass]
                style = "compressed"
                variables = { brand = "red", ink = "red" }
                [tool.pysass.sphinx]
                variables = { ink = "blue" }
                targets = { "styles/print.scss" = "css/print.css" }
                """,
            "styles/print.scss": "a { b: $brand $ink }",
            "docs/conf.py": BASE + "html_css_files = [('styles/print.scss', {'media': 'print'})]",
        }
    )
    build()
    assert css("css/print.css") == "a{b:#0a7 blue}\n"
    assert_linked("css/print.css")


def test_later_places_win_and_excluded_sass_is_compiled_only_if_linked(write):
    places = "html_static_path = ['_static', 'more', 'lone.scss']\n"
    write(
        {
            "docs/conf.py": BASE + places + "exclude_patterns = ['site.scss', 'vendor']",
            "docs/_static/a.scss": "@error 'overridden';",
            "docs/_static/vendor/b.scss": "@error 'excluded';",
            "docs/more/a.css": "plain{}",
            "docs/more/parts/_gap.scss": "$gap: 3px;",
            "docs/lone.scss": "lone { a: b }",
        }
    )
    build()
    assert "3px" in css() and css("a.css") == "plain{}" and "lone" in css("lone.css")
    assert not list(STATIC.rglob("*.scss"))


@pytest.fixture(params=["theme.toml", "theme.conf"])
def theme(request, write):
    if request.param == "theme.conf":
        conf = "[theme]\ninherit = basic\nstylesheet = plum.css\n[options]\npysass = plum.scss"
        write({"themes/plum/theme.conf": conf})
    elif sphinx.version_info >= (7, 3):
        write({"themes/plum/theme.toml": files_in("sphinx.md")["themes/plum/theme.toml"]})
    else:
        pytest.skip("theme.toml came with Sphinx 7.3")
    write(
        {
            "themes/plum/static/plum.scss": "$brand: plum !default; @use 'head'; b { c: $brand }",
            "themes/plum/static/_head.scss": "@warn 'theirs'; head { of: theme }",
            "themes/plum/static/unlisted.scss": "@error 'no entry';",
            "themes/plum/static/plum.css": "from the wheel",
        }
    )
    return BASE + "html_theme = 'plum'\nhtml_theme_path = ['../themes']\n"


def test_a_site_restyles_a_theme_by_variables_and_partials(write, theme):
    write({"docs/conf.py": theme, "docs/_static/_head.scss": "@use 'head'; head { of: site }"})
    assert build()[1] == ""
    assert re.findall(r"\w+: (\S+);", css("plum.css")) == ["theme", "site", "#0a7"]
    assert_linked("plum.css")
    assert not list(STATIC.rglob("*.scss"))


def test_a_theme_may_set_the_extension_up_itself(write, theme, monkeypatch):
    setup = """\
        import os
        def setup(app):
            app.add_html_theme("plum", os.path.abspath("themes/plum"))
            app.setup_extension("pysass_sphinx")
        """
    write({"lib/plum_theme.py": setup, "lib/plum-1.dist-info/METADATA": "Name: plum\nVersion: 1"})
    write({"lib/plum-1.dist-info/entry_points.txt": "[sphinx.html_themes]\nplum = plum_theme"})
    write({"docs/conf.py": BASE + "extensions = []\nhtml_theme = 'plum'"})
    monkeypatch.syspath_prepend("lib")
    assert build()[1] == ""
    assert "#0a7" in css("plum.css")
    assert_linked()


def test_a_site_may_keep_the_themes_own_css(write, theme):
    write({"docs/conf.py": theme + "html_theme_options = {'pysass': []}"})
    build()
    assert css("plum.css") == "from the wheel"
    write({"docs/conf.py": theme + "html_theme_options = {'pysass': ['../x.scss']}"})
    assert 'conf.py:8: html_theme_options.pysass."../x.scss": An entry' in build(status=1)[1]


def test_a_theme_with_no_css_of_its_own_needs_its_list(write, theme):
    write({"docs/conf.py": theme + "html_theme_options = {'pysass': []}"})
    Path("themes/plum/static/plum.css").unlink()
    assert "plum.scss is published as Sass, since its theme's pysass option" in build()[1]


def test_other_builders_compile_nothing(write):
    write({"docs/_static/site.scss": "@error 'no';"})
    assert build(builder="text")[1] == ""


@pytest.mark.slow
def test_a_strict_parallel_build_passes_until_there_is_a_warning(write):
    write({f"docs/page{n}.rst": ":orphan:\n\nPage\n====\n" for n in range(8)})
    done = command("-W", "-j2")
    assert done.returncode == 0, done.stderr
    assert_linked()
    write({"docs/_static/parts/_gap.scss": "@warn 'mind'; $gap: 1px;"})
    done = command("-W", "-j2")
    assert done.returncode != 0 and "_gap.scss:1" in done.stderr


@pytest.mark.slow
def test_sphinx_autobuild_follows_a_partial(write):
    arguments = ["-m", "sphinx_autobuild", "--port", "{port}", "docs", "out"]
    with Server(arguments, Path.cwd()) as server:
        server.wait_for("1px", "_static/site.css")
        write({"docs/_static/parts/_gap.scss": "$gap: 2px;"})
        server.wait_for("2px", "_static/site.css")


def configure(write, *lines):
    write({"docs/conf.py": BASE + "\n" + "\n".join(lines)})


def page(name="index"):
    return Path(f"out/{name}.html").read_text(encoding="utf-8")


def test_a_file_that_someone_has_put_in_the_place_of_old_css_is_kept(write):
    write({"docs/_static/old.scss": "a { b: c }"})
    build()
    os.remove("docs/_static/old.scss")
    write({"out/_static/old.css": "theirs", "out/_static/_theirs.scss": "theirs"})
    build()
    assert css("old.css") == css("_theirs.scss") == "theirs"


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_sources_survive_a_built_folder_that_is_a_link_to_them():
    STATIC.parent.mkdir()
    STATIC.symlink_to(os.path.abspath("docs/_static"))
    build()
    assert Path("docs/_static/parts/_gap.scss").exists()


def test_html_style_may_name_sass(write):
    configure(write, "html_css_files, html_style = [], 'site.scss'")
    assert build()[1] == ""
    assert_linked()
    assert "site.scss" not in page()


@pytest.mark.parametrize("ending", ["_t", ".jinja"])
def test_static_templates_are_rendered_and_then_compiled(write, ending):
    if ending == ".jinja" and sphinx.version_info < (7, 4):
        pytest.skip("this Sphinx knows only _t")
    configure(write, "html_context = {'gap': '5px'}")
    os.remove("docs/_static/parts/_gap.scss")
    write({f"docs/_static/parts/_gap.scss{ending}": "$gap: {{ gap }};"})
    write({f"docs/_static/print.scss{ending}": "@use 'parts/gap'; b { top: {{ gap }} }"})
    assert build()[1] == ""
    assert "margin: 5px" in css() and "top: 5px" in css("print.css")
    assert not list(STATIC.rglob("*.scss*"))


def test_a_link_that_is_written_by_hand_leads_to_the_css_or_gets_a_warning(write):
    configure(write, "templates_path = ['_templates']")
    layout = '{% extends "!layout.html" %}{% block extrahead %}LINK{% endblock %}'
    by_pathto = """<link href="{{ pathto('_static/print.scss', 1) }}">"""
    write({"docs/_static/print.scss": "", "docs/_static/wide.scss": ""})
    by_hand = '<link rel="stylesheet" href="/docs/_static/wide.scss?1">'
    write({"docs/_templates/layout.html": layout.replace("LINK", by_pathto + by_hand)})
    assert build()[1] == ""
    assert '"_static/print.css"' in page() and '"/docs/_static/wide.css?1"' in page()
    write({"docs/other.rst": 'O\n=\n.. raw:: html\n\n <link href="_static/parts/_gap.scss">'})
    assert "links _static/parts/_gap.scss" in build()[1]


@pytest.mark.parametrize(
    "line, cause",
    [
        ("html_extra_path = ['extra']", "html_extra_path copies it"),
        ("event, folder = 'build-finished', 'out'", "it is not in html_static_path"),
        ("event, folder = 'doctree-resolved', 'docs/_static'", "after the Sass was compiled"),
    ],
)
def test_sass_that_comes_by_another_route_gets_a_warning(write, line, cause):
    setup = """\
from pathlib import Path
def setup(app):
    file = Path(app.confdir).parent / folder / 'late.scss'
    app.connect(event, lambda *_: file.write_text('a { b: c }') and None)
"""
    configure(write, line, setup if "event" in line else "")
    write({"docs/extra/late.scss": "a { b: c }"})
    warned = build()[1]
    assert "late.scss" in warned and cause in warned


def test_sass_that_an_extension_writes_as_the_sources_are_read_is_compiled(write):
    setup = """\
from pathlib import Path
def setup(app):
    file = Path(app.confdir, '_static/made.scss')
    app.connect('source-read', lambda *_: file.write_text('a { b: c }') and None)
"""
    configure(write, setup)
    assert build()[1] == "" and "b: c" in css("made.css")


@pytest.fixture
def assets(write):
    table = """\
        [tool.pysass.sphinx]
        postprocess = "steps.py:STEPS"
        manifest = "manifest.json"
        source-map = true
        [tool.pysass.sphinx.targets]
        "scss/a.scss" = ["a.debug.css", { output = "a.[hash].css", style = "compressed" }]
        "pages/*.scss" = "pages"
        [tool.pysass.sphinx.copy]
        "vendor/*.js" = "js/"
        """
    steps = """\
        from pathlib import Path
        def with_unit(css):
            for declaration in css.declarations():
                declaration.value += Path(__file__).with_name("unit").read_text()
        STEPS = [with_unit]
        """
    write({"pyproject.toml": table, "steps.py": steps, "unit": "px", "vendor/lib.js": "script"})
    write({"scss/a.scss": "a { top: 1 }", "pages/p.scss": "p { top: 2 }"})
    write({"docs/_static/manifest.json": '{"app.js": "app.123.js"}'})
    configure(write, "html_css_files = ['a.css']")


def test_steps_outputs_patterns_hashes_and_copies_come_and_go(write, assets):
    assert build()[1] == ""
    manifest = json.loads(css("manifest.json"))
    old = manifest["a.css"]
    assert css(old).startswith("a{top:1px}") and manifest["app.js"] == "app.123.js"
    assert "top: 1px" in css("a.debug.css") and "2px" in css("pages/p.css")
    assert css("js/lib.js") == "script"
    assert_linked(old)

    os.rename("vendor/lib.js", "vendor/new.js")
    write({"unit": "em"})
    assert build()[1] == ""
    new = json.loads(css("manifest.json"))["a.css"]
    assert css(new).startswith("a{top:1em}") and not list(STATIC.glob(old + "*"))
    assert os.listdir(STATIC / "js") == ["new.js"]
    assert_linked(new)


def test_a_copy_replaces_no_file_of_the_site(write, assets):
    write({"docs/_static/js/lib.js": "mine"})
    assert "would replace js/lib.js" in build(status=1)[1]
    assert css("js/lib.js") == "mine"
