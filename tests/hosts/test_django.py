"""The finder in real Django projects, each command in a process of its own."""

import json
import os
import re
import time
from email.utils import parsedate_to_datetime
from pathlib import Path

import pytest
from browser import BANNER
from manual import files_in
from servers import Server
from warm import run_python

EXAMPLE = files_in("django.md")
SETTINGS = f"""\
from pathlib import Path
BASE_DIR = Path(__file__).parent
SECRET_KEY, DEBUG, ALLOWED_HOSTS, ROOT_URLCONF = "x", True, ["*"], "urls"
INSTALLED_APPS = ["django.contrib.staticfiles", "shop", "brand"]
TEMPLATES = [{{"BACKEND": "django.template.backends.django.DjangoTemplates"}}]
STATIC_URL, STATIC_ROOT = "/static/", BASE_DIR / "public"
{EXAMPLE["settings.py"]}
"""
URLS = """\
from django.http import HttpResponse
from django.template import engines
from django.urls import path

PAGE = '''{% load static %}<!doctype html>
<link rel="stylesheet" href="{% static 'shop/site.css' %}"><body><h1>The shop</h1></body>'''
urlpatterns = [path("", lambda request: HttpResponse(engines["django"].from_string(PAGE).render()))]
"""
AHEAD = "django.contrib.staticfiles.storage django.core.management django.template.defaulttags"
COLORS = "brand/static/brand/_colors.scss"
SITE = "static/shop/site.css"
MANIFESTS = [
    "django.contrib.staticfiles.storage.ManifestStaticFilesStorage",
    "whitenoise.storage.CompressedManifestStaticFilesStorage",
]


@pytest.fixture(autouse=True)
def configure(write, monkeypatch, tmp_path):
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "settings")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user-cache"))
    write({"__pycache__": "in the way of bytecode, which would hide an edit within a second"})
    write(EXAMPLE)
    write({"settings.py": SETTINGS, "urls.py": URLS, COLORS: "$text: red;"})
    write({"shop/__init__.py": "", "brand/__init__.py": "", "brand/static/brand/paper.png": "png"})
    return lambda *lines: write({"settings.py": SETTINGS + "\n".join(lines)})


def manage(*words, status=0):
    done = run_python("-m", "django", *words, ahead=AHEAD)
    said = done.stdout.replace(os.sep, "/")
    assert done.returncode == status and "Traceback" not in said, said
    return said


def collect(*words, status=0):
    return manage("collectstatic", "--noinput", *words, status=status)


def public(name="shop/site.css"):
    return Path("public", name).read_text(encoding="utf-8")


def published():
    return sorted(path.as_posix()[7:] for path in Path("public").rglob("*") if path.is_file())


def runserver(*words):
    return Server(["-m", "django", "runserver", *words, "127.0.0.1:{port}"], Path.cwd())


def test_collectstatic_publishes_css_and_no_sass_and_sees_a_quick_edit(write):
    write({"shop/static/shop/site.css": "left over"})
    collect("--ignore", "*.scss")
    assert published() == ["brand/paper.png", "shop/site.css"]
    assert public() == 'body {\n  color: red;\n  background: url("../brand/paper.png");\n}\n'
    write({COLORS: "$text: tan;"})
    os.utime("public/shop/site.css")  # as if collected within the second of the next compilation
    collect()
    assert "tan" in public() and published() == ["brand/paper.png", "shop/site.css"]


@pytest.mark.parametrize("storage", MANIFESTS)
def test_a_first_collection_hashes_urls_maps_and_imports(write, configure, storage):
    write({"shop/static/shop/all.css": '@import "site.css";'})
    style = "compressed" if "whitenoise" in storage else "expanded"
    configure(
        f"DEBUG, STORAGES = False, {{'staticfiles': {{'BACKEND': {storage!r}}}}}",
        f"PYSASS = {{'source_map': True, 'style': {style!r}}}",
    )
    collect()
    hashed = json.loads(public("staticfiles.json"))["paths"]
    css = public(hashed["shop/site.css"])
    assert f'url("../{hashed["brand/paper.png"]}")' in css
    assert f"sourceMappingURL={hashed['shop/site.css.map'].removeprefix('shop/')}" in css
    assert hashed["shop/site.css"].removeprefix("shop/") in public(hashed["shop/all.css"])
    assert os.getcwd() not in public(hashed["shop/site.css.map"])


def test_bundle_brings_files_along_and_leaves_static_urls_alone(write, configure):
    configure(
        f"STORAGES = {{'staticfiles': {{'BACKEND': {MANIFESTS[0]!r}}}}}",
        "PYSASS = {'bundle': True, 'load_paths': ['lib']}",
    )
    write({COLORS: "@use 'icons'; $text: red;", "lib/i.woff2": "font"})
    write({"lib/_icons.scss": "i { src: url(i.woff2) }"})
    assert "WARNING" not in collect()
    font, paper = re.findall(r'url\("?(.*?)"?\)', public())
    assert (public(f"shop/{font}"), paper) == ("font", "../brand/paper.png")
    assert "No matching" not in manage("findstatic", f"shop/{font}")


def test_the_keys_that_replace_node_work(write, every_key):
    source, check = every_key
    write({"shop/static/shop/site.scss": source})
    with runserver("--noreload") as server:
        check(server.get(SITE), lambda name: server.get(f"static/shop/{name}"))
    collect()
    check(public(), lambda name: public(f"shop/{name}"))


def test_a_dry_run_publishes_nothing_and_clear_leaves_only_what_is_current(write):
    write({"public/shop/old.css": ""})
    assert "Pretending to copy" in collect("--dry-run", "-v2") and published() == ["shop/old.css"]
    collect("--clear")
    assert published() == ["brand/paper.png", "shop/site.css"]


def test_a_project_whose_cache_cannot_be_written_uses_the_users(write):
    write({".pysass_cache": "a file in the way"})
    assert "user-cache" in manage("findstatic", "shop/site.css")


def test_a_live_server_test_case_gets_the_css_also_of_overridden_folders(write):
    tests = """\
        from urllib.request import ProxyHandler, build_opener
        from django.contrib.staticfiles.testing import StaticLiveServerTestCase

        class Styles(StaticLiveServerTestCase):
            databases, host = set(), "127.0.0.1"
            def _fixture_teardown(self):
                pass
            def css(self):
                url = self.live_server_url + "/static/shop/site.css"
                with build_opener(ProxyHandler({})).open(url) as response:
                    return response.read()
            def test_it(self):
                self.assertIn(b"red", self.css())
                with self.settings(STATICFILES_DIRS=["other"]):
                    self.assertIn(b"tan", self.css())
        """
    write({"tests.py": tests, "other/brand/_colors.scss": "$text: tan;"})
    assert "Ran 1 test" in manage("test", "tests")


def test_a_mistake_is_laid_to_the_file_of_split_settings_that_has_it(write, monkeypatch):
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "conf.dev")
    write({"conf/__init__.py": "", "conf/dev.py": "from .base import *"})
    write({"conf/base.py": "from settings import *\nPYSASS = {'stlye': 1}"})
    assert "conf/base.py:2: PYSASS.stlye" in manage("check", status=1)


def test_apps_win_if_their_finder_comes_first(write, configure):
    configure(
        "STATICFILES_DIRS = ['assets']", "STATICFILES_FINDERS.append(STATICFILES_FINDERS.pop(1))"
    )
    write({"assets/brand/_colors.scss": "$text: tan;"})
    collect()
    assert "red" in public()


def test_a_load_leaves_a_prefix_when_no_app_has_static_files(write, configure):
    configure("INSTALLED_APPS[1:] = []", "STATICFILES_DIRS = ['assets', ('lib/ui', 'ui')]")
    write({"assets/_ink.scss": "i { j: k }", "ui/demo.scss": "@use '../../ink';"})
    collect()
    assert "j: k" in public("lib/ui/demo.css")


def test_a_slip_in_a_static_path_gets_a_hint_and_no_list_of_every_app(write):
    write({"shop/static/shop/site.scss": "@use 'brand/colours';"})
    said = collect(status=1)
    assert 'Did you mean "brand/colors"?' in said and "brand/static/shop" not in said


def test_static_stays_relative_under_a_cdn_and_leaves_a_whole_url_alone(write, configure):
    configure(
        f"STORAGES = {{'staticfiles': {{'BACKEND': {MANIFESTS[0]!r}}}}}",
        "DEBUG, STATIC_URL = False, 'https://cdn.example/s/'",
    )
    write({COLORS: "$text: static('https://x.example/a.png');"})
    collect()
    css = public(json.loads(public("staticfiles.json"))["paths"]["shop/site.css"])
    assert '"https://x.example/a.png"' in css and re.search(r'"\.\./brand/paper\.\w{12}\.png', css)


def test_collectstatic_fails_on_an_error_with_nothing_written(write):
    write({COLORS: "\n$text: $nothing;"})
    assert "_colors.scss:2:8" in collect(status=1)
    assert published() == []


def test_settings_beat_the_table_and_sources_are_published_if_asked(write, configure):
    write(
        {
            "pyproject.toml": """\
                [tool.pysass]
                variables = { a = "1", b = "1", c = "1" }
                [tool.pysass.django]
                variables = { b = "2", c = "2" }
                targets = { "styles/x.scss" = "css/x.css" }
                publish-sources = true
                """,
            "styles/x.scss": "@use 'lib'; x { y: $a $b $c }",
            "vendor/_lib.scss": "",
        }
    )
    options = "'variables': {'c': 3}, 'style': 'compressed', 'load_paths': (BASE_DIR / 'vendor',)"
    configure(f"PYSASS = {{{options}}}")
    collect()
    assert public("css/x.css") == "x{y:1 2 3}\n" and "shop/site.scss" in published()


def test_static_folders_are_one_tree_with_prefixes_and_overrides(write, configure):
    configure("STATICFILES_DIRS = ['assets', ('lib/ui', 'ui'), 'node_modules']")
    write(
        {
            "assets/brand/_colors.scss": "@forward 'colors' with ($text: blue);",
            COLORS: "$text: red !default;",
            "ui/_kit.scss": "kit { a: b }",
            "ui/demo.sass": "@use '../../brand/colors'\nd\n  e: colors.$text static('x y.png#z')",
            "node_modules/grid/grid.scss": "grid { a: b }",
            "node_modules/grid/test.scss": "@error 'no entry';",
            "shop/static/shop/all.scss": "@use 'lib/ui/kit'; @use 'grid/grid';",
        }
    )
    collect()
    assert "blue" in public() and 'blue "../../x%20y.png#z"' in public("lib/ui/demo.css")
    assert re.findall(r"\w+(?= \{)", public("shop/all.css")) == ["kit", "grid"]
    assert "grid/grid.css" not in published()


def test_the_sass_of_an_installed_app_does_not_stop_a_site(write, configure):
    configure("import sys; sys.path.append('site-packages'); INSTALLED_APPS += ['theirs']")
    files = {"shipped.scss": "a { b: c }", "shipped.css": "shipped", "mixins.scss": "a { b: $c }"}
    write({f"site-packages/theirs/static/{name}": text for name, text in files.items()})
    write(
        {"site-packages/theirs/__init__.py": "", "site-packages/theirs/static/ok.sass": "a\n b: c"}
    )
    assert "mixins.scss is left out" in collect()
    assert public("shipped.css") == "shipped" and "b: c" in public("ok.css")


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
@pytest.mark.parametrize("options", ["{}", "{'cache_dir': False}"])
def test_links_outlast_the_command(configure, options):
    configure(f"PYSASS = {options}")
    collect("--link")
    assert Path("public/shop/site.css").is_symlink() and "red" in public()


def test_findstatic_finds_the_compiled_file_and_survives_a_miss():
    said = manage("findstatic", "shop/site.css", "brand/_colors.css", "none.css", "none.png")
    assert said.count("No matching file") == 3 and "served/shop/site.css" in said


def test_checks_report_the_finders_place_css_that_hides_ours_and_bad_options(write, configure):
    write({"shop/static/shop/site.css": "left over"})
    assert "no issues" in manage("check")
    configure("STATICFILES_FINDERS.reverse()")
    said = manage("check")
    assert "pysass.W001" in said and "(pysass.W002) shop/static/shop/site.css hides" in said
    write({"assets/shop/site.css": "plain"})
    configure("STATICFILES_DIRS = ['assets']")
    assert "(pysass.W002) assets/shop/site.css hides" in collect() and public() == "plain"
    configure("PYSASS = {", "'stlye': 1}")
    line = SETTINGS.count("\n") + 2
    assert f"(pysass.E001) settings.py:{line}: PYSASS.stlye" in manage("check", status=1)


@pytest.mark.parametrize("server_of_files", ["django", "whitenoise"])
def test_runserver_shows_every_edit_and_compiles_nothing_twice(write, configure, server_of_files):
    words = ["--noreload"]
    if server_of_files == "whitenoise":
        configure("MIDDLEWARE = ['whitenoise.middleware.WhiteNoiseMiddleware']")
        words.append("--nostatic")
    with runserver(*words) as server:
        since = server.request(SITE)[1]["Last-Modified"]
        for color in ("tan", "red", "tan"):
            write({COLORS: f"$text: {color}; :root {{ id: unique-id() }}"})
            status, headers, text = server.request(SITE, If_Modified_Since=since)
            assert status == 200 and color in text
            since = headers["Last-Modified"]
        assert server.request(SITE, If_Modified_Since=since)[0] == 304
        # With no age, so that a browser asks again; but soon another file may have the URL.
        assert 0 < parsedate_to_datetime(since).timestamp() - time.time() < 300
        assert server.get(SITE) == text
        write({COLORS: "$text: $nothing;"})
        text = server.get(SITE)
        assert "tan" in text and "_colors.scss:1:8" in text and "$nothing" in server.log()
        write({"pyproject.toml": "[tool.pysass]\nstlye = 1"})
        assert "pyproject.toml:2" in server.get(SITE)


def test_runserver_follows_new_folders_and_shows_two_sources_for_one_file(write, configure):
    configure("INSTALLED_APPS.insert(1, 'late')")
    write({"late/__init__.py": ""})
    with runserver("--noreload") as server:
        assert "red" in server.get(SITE)
        write({"late/static/late/a.scss": "a { b: c }"})
        assert "b: c" in server.get("static/late/a.css") and "red" in server.get(SITE)
        write({"late/static/brand/_colors.scss": "$text: tan;"})
        assert "tan" in server.get(SITE)
        write({"late/static/b.scss": "", "late/static/b.sass": ""})
        assert "would both be compiled" in server.get("static/b.css")
        assert server.request("static/none.css")[0] == 404


def test_whitenoise_lists_the_files_as_it_starts(configure):
    configure(
        "MIDDLEWARE = ['whitenoise.middleware.WhiteNoiseMiddleware']",
        "DEBUG, WHITENOISE_USE_FINDERS = False, True",
    )
    with runserver("--noreload", "--nostatic") as server:
        assert "red" in server.get(SITE)


def test_a_browser_sees_an_edit_an_error_and_its_mending(write, page):
    def reload(text, name):
        write({COLORS: text})
        page.reload()
        page.screenshot(path=f"{name}.png")
        return page.evaluate("getComputedStyle(document.body).color"), page.evaluate(BANNER)

    with runserver("--noreload") as server:
        page.goto(server.url)
        assert reload("$text: blue;", "edited") == ("rgb(0, 0, 255)", "none")
        color, banner = reload("$text: $nothing;", "broken")
        assert color == "rgb(0, 0, 255)" and "_colors.scss:1:8" in banner
        assert reload("$text: green;", "mended") == ("rgb(0, 128, 0)", "none")


def test_django_browser_reload_follows_a_partial_with_no_restart(write, configure, page):
    configure(
        "INSTALLED_APPS += ['django_browser_reload']",
        "MIDDLEWARE = ['django_browser_reload.middleware.BrowserReloadMiddleware']",
    )
    route = "urlpatterns += [path('__reload__/', include('django_browser_reload.urls'))]"
    write({"urls.py": URLS.replace("import path", "import include, path") + route})
    with runserver() as server:
        page.goto(server.url)

        def is_blue():
            write({COLORS: "$text: blue;"})  # again, in case the watcher had not yet begun
            page.wait_for_timeout(1500)
            return page.locator("h1").evaluate("h => getComputedStyle(h).color") == "rgb(0, 0, 255)"

        server.wait(is_blue, "the page to reload")
        assert "changed, reloading" not in server.log()


def test_an_error_stops_a_site_that_pip_installed(write, monkeypatch):
    settings = SETTINGS + "INSTALLED_APPS = ['django.contrib.staticfiles', 'blog']"
    write(
        {
            "site-packages/portal/__init__.py": "",
            "site-packages/portal/settings.py": settings,
            "site-packages/blog/__init__.py": "",
            "site-packages/blog/static/blog.scss": "a { b: $nothing }",
            "site-packages/portal-1.dist-info/METADATA": "Name: portal\nVersion: 1\n",
            "site-packages/portal-1.dist-info/RECORD": "portal/settings.py,,\nblog/__init__.py,,\n",
        }
    )
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "portal.settings")
    assert "blog.scss:1:8" in collect("--pythonpath", "site-packages", status=1)


def test_ignore_patterns_apply_to_the_css_and_its_map(write, configure):
    configure("PYSASS = {'source_map': True}")
    write({"shop/static/drafts/broken.scss": "a { b: $nothing }", "shop/static/print.scss": ""})
    collect("--ignore", "drafts", "--ignore", "print.css", "--ignore", "*.map")
    assert published() == ["brand/paper.png", "shop/site.css"]
    assert "sourceMappingURL" not in public()


def test_a_template_that_links_sass_which_is_not_collected_gets_a_warning(write):
    write({"shop/templates/base.html": "<link href=\"{% static 'shop/site.scss' %}\">"})
    said = collect()
    assert "A template names shop/site.scss" in said and "shop/site.css" in said


def test_sass_in_the_folder_of_another_finder_gets_a_warning(write, configure):
    finder = """\
        from django.contrib.staticfiles.finders import BaseFinder
        from django.core.files.storage import FileSystemStorage
        class Finder(BaseFinder):
            def list(self, patterns):
                yield "card.scss", FileSystemStorage("components")
        """
    write({"other.py": finder, "components/card.scss": "a { b: c }"})
    configure("STATICFILES_FINDERS += ['other.Finder']")
    assert "components/card.scss is not compiled, since Finder finds it" in collect()


def test_django_compressor_gets_the_sources_that_it_compiles(write, configure):
    configure(
        "INSTALLED_APPS += ['compressor']",
        "COMPRESS_PRECOMPILERS = [('text/x-scss', 'django_libsass.SassCompiler')]",
    )
    write({"compressor/__init__.py": "", "shop/static/theirs.scss": "a { b: $given }"})
    write({"shop/templates/base.html": "{% static 'theirs.scss' %}"})
    assert "theirs.scss is left out" in collect()
    assert {"theirs.scss", "brand/_colors.scss", "shop/site.css"} <= set(published())


def test_django_sass_processor_keeps_its_stylesheets_and_a_check_asks_about_the_rest(
    write, configure
):
    configure("INSTALLED_APPS += ['sass_processor']")
    write({"sass_processor/__init__.py": "", "shop/static/theirs.scss": "a { b: c }"})
    write({"shop/templates/base.html": "{% sass_src 'theirs.scss' %}"})
    assert "No matching file" in manage("findstatic", "theirs.css")
    write({"shop/templates/a.html": "{% static 'shop/site.css' %}", "shop/static/print.scss": ""})
    said = manage("check")
    assert "pysass.W003" in said and "print.scss" in said
    write({"shop/templates/b.html": "{% static 'print.css' %}"})
    assert "pysass.W003" not in collect() and "theirs.css" not in published()


@pytest.mark.slow
def test_steps_outputs_patterns_and_copies_are_the_same_served_and_collected(write):
    table = """\
        [tool.pysass.django]
        postprocess = "steps.py:STEPS"
        [tool.pysass.django.targets]
        "scss/a.scss" = ["a.css", { output = "a.min.css", style = "compressed" }]
        "pages/*.scss" = "pages"
        [tool.pysass.django.copy]
        "vendor/*.js" = "js/"
        """
    write({"pyproject.toml": table, "steps.py": "STEPS = [lambda css: css.text() + 'z { y: x }']"})
    write({"scss/a.scss": "a { b: c }", "pages/p.scss": "p { q: r }", "vendor/lib.js": "script"})
    collect()
    assert public("a.min.css") == "a{b:c}z{y:x}\n" and public("js/lib.js") == "script"
    with runserver("--noreload") as server:
        for name in ("a.css", "a.min.css", "pages/p.css", "js/lib.js", "shop/site.css"):
            assert server.get(f"static/{name}") == public(name)
    write({"shop/static/js/lib.js": "mine"})
    assert "would replace js/lib.js" in collect(status=1)


@pytest.mark.parametrize(
    "line", ['manifest = "manifest.json"', 'targets = { "a.scss" = "a.[hash].css" }']
)
def test_hashed_names_are_left_to_the_manifest_storage(write, line):
    write({"pyproject.toml": f"[tool.pysass.django]\n{line}", "a.scss": ""})
    said = collect(status=1)
    assert "pyproject.toml:2" in said and "ManifestStaticFilesStorage" in said


@pytest.mark.slow
def test_the_last_good_styles_keep_their_fonts(write, configure):
    configure("PYSASS = {'bundle': True, 'load_paths': ['lib']}")
    write({"lib/_icons.scss": "i { src: url(i.woff2) }", "lib/i.woff2": "font"})
    write({COLORS: "@use 'icons'; $text: red;"})
    with runserver("--noreload") as server:
        font = re.search(r"i-\w+\.woff2", server.get(SITE))[0]
        write({COLORS: "$text: $nothing;"})
        assert font in server.get(SITE) and server.get(f"static/shop/{font}") == "font"


def test_css_from_the_cache_replaces_a_later_file_in_static_root(write):
    collect()
    os.utime(next(Path(".pysass_cache").rglob("site.css")), (1e9, 1e9))
    write({"public/shop/site.css": "from another branch"})
    collect()
    assert "color: red" in public()


@pytest.mark.slow
@pytest.mark.parametrize("debug", [True, False])
def test_styles_are_live_only_under_debug_and_streams_are_left_alone(write, configure, debug):
    configure(f"DEBUG, MIDDLEWARE = {debug}, ['pysass_django.LiveMiddleware']")
    stream = "lambda request: StreamingHttpResponse(['<body>', '</body>'])"
    more = f"from django.http import StreamingHttpResponse\nurlpatterns += [path('s', {stream})]"
    write({"urls.py": URLS + more})
    with runserver("--noreload") as server:
        assert ("live.js" in server.get()) == bool(server.get("__pysass__/live.js")) == debug
        assert server.get("s") == "<body></body>"


def test_no_path_leads_out_of_the_static_folders(write, configure):
    configure("del STATICFILES_FINDERS[1:]")  # Django's own raise an exception
    write({"shop/secret.scss": "a { b: c }"})
    assert "No matching file" in manage("findstatic", "../secret.css")
