"""Live styles in Chromium, behind each host's real server."""

import os
import re
import socket
from pathlib import Path

import pytest
from browser import BANNER
from servers import Server

BODY = '<h1>Hello</h1><input><div style="height: 4000px"></div>'
PAGE = f'<!doctype html><link rel="stylesheet" href="/static/site.css"><body>{BODY}</body>'
PROJECT = {
    "__pycache__": "in the way of bytecode, which would hide an edit within a second",
    "static/site.scss": "@use 'colors'; h1 { color: colors.$brand !important }",
    "static/_colors.scss": "$brand: red;",
    "static/index.md": BODY,
    "mkdocs.yml": """\
        site_name: Live
        docs_dir: static
        theme: {name: mkdocs, highlightjs: false}
        plugins: [pysass]
        extra_css: [site.scss]
        """,
    "flask_app.py": f"""\
        import os, flask, pysass_web
        app = flask.Flask(__name__)
        app.wsgi_app = pysass_web.WSGIMiddleware(app.wsgi_app, {{"/static": "static"}}, live=True)
        app.get("/")(lambda: ({PAGE!r}, {{"Content-Security-Policy": os.environ.get("CSP", "")}}))
        """,
    "fastapi_app.py": f"""\
        import fastapi, pysass_web
        app = fastapi.FastAPI()
        app.add_middleware(pysass_web.ASGIMiddleware, folders={{"/static": "static"}}, live=True)
        app.get("/")(lambda: fastapi.responses.HTMLResponse({PAGE!r}))
        """,
    "settings.py": """\
        import os
        SECRET_KEY, DEBUG, ROOT_URLCONF, STATIC_URL = "x", True, "urls", "static/"
        INSTALLED_APPS = ["django.contrib.staticfiles"]
        STATICFILES_DIRS = [os.path.abspath("static")]
        STATICFILES_FINDERS = [
            "pysass_django.SassFinder", "django.contrib.staticfiles.finders.FileSystemFinder"
        ]
        MIDDLEWARE = ["pysass_django.LiveMiddleware", "django.middleware.common.CommonMiddleware"]
        """,
    "urls.py": f"""\
        from django.http import HttpResponse
        from django.urls import include, path
        urlpatterns = [path("", lambda request: HttpResponse({PAGE!r}))]
        """,
    "asgi.py": """\
        from django.contrib.staticfiles.handlers import ASGIStaticFilesHandler
        from django.core.asgi import get_asgi_application
        app = ASGIStaticFilesHandler(get_asgi_application())
        """,
}
FLASK = "-m flask --app flask_app run --port {port}"
DJANGO = "-m django runserver 127.0.0.1:{port}"
COMMANDS = {
    "mkdocs": "-m mkdocs serve --livereload -a 127.0.0.1:{port}",
    "django": f"{DJANGO} --noreload",
    "django, one thread": f"{DJANGO} --noreload --nothreading",
    "django, asgi": "-m uvicorn asgi:app --port {port}",
    "flask": FLASK,
    "flask, one thread": f"{FLASK} --without-threads",
    "fastapi": "-m uvicorn fastapi_app:app --port {port}",
}
COLOR = "getComputedStyle(document.querySelector('h1')).color"
RED, BLUE, GREEN = "rgb(255, 0, 0)", "rgb(0, 0, 255)", "rgb(0, 128, 0)"
# Notes each colour that the heading has, in any frame and after any change to the page.
RECORDER = f"""() => {{
    window.colors = [];
    const note = () => colors.at(-1) == {COLOR} || colors.push({COLOR});
    new MutationObserver(note).observe(document, {{childList: true, subtree: true}});
    (function frame() {{ note(); requestAnimationFrame(frame); }})();
}}"""


@pytest.fixture(autouse=True)
def project(write, monkeypatch):
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "settings")
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    write(PROJECT)


@pytest.fixture
def save(write):
    return lambda value: write({"static/_colors.scss": f"$brand: {value};"})


def serve(command):
    return Server(command.split(), Path.cwd())


def open_page(page, server):
    server.wait(lambda: server.get(), "the page")
    page.goto(server.url)
    page.evaluate(RECORDER)  # a reload would lose it


def wait_for(page, condition):
    """Unlike `wait_for_function`, this needs no `eval` in the page."""
    for _ in range(300):
        if page.evaluate(condition):
            return
        page.wait_for_timeout(50)
    pytest.fail(f"Waited in vain for {condition}")


def wait_for_color(page, color):
    wait_for(page, f"colors.at(-1) == '{color}'")


@pytest.mark.parametrize("host", COMMANDS)
def test_a_partial_is_edited_broken_and_mended_with_no_reload(page, save, host):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    with serve(COMMANDS[host]) as server:
        open_page(page, server)
        page.fill("input:visible", "typed")
        page.evaluate("scrollTo({top: 500, behavior: 'instant'})")
        save("blue")
        wait_for_color(page, BLUE)
        save("$nothing")
        wait_for(page, f"{BANNER}.includes('_colors.scss:1:9')")
        save("green")
        wait_for_color(page, GREEN)
        wait_for(page, f"{BANNER} == 'none'")

        page.wait_for_timeout(500)
        before = len(requests)
        assert "Hello" in server.get()  # the waiting page blocks nothing
        page.wait_for_timeout(1500)
        assert len(requests) - before <= 1
        assert page.evaluate("colors") == [RED, BLUE, GREEN]  # never unstyled
        assert (page.input_value("input:visible"), page.evaluate("scrollY")) == ("typed", 500)
        assert page.locator("link[href*='site.css']").count() == 1
        log = server.log()
        assert not re.search("__pysass__|Traceback|Detected file changes", log), log


@pytest.mark.parametrize("host", ["flask", "fastapi", "django"])
def test_the_page_catches_up_after_a_restart(page, save, host):
    with serve(COMMANDS[host]) as first:
        open_page(page, first)
        save("blue")
        wait_for_color(page, BLUE)
    save("green")
    with Server(COMMANDS[host].split(), Path.cwd(), port=first.port):
        wait_for_color(page, GREEN)
        save("red")
        wait_for_color(page, RED)
    assert page.evaluate("colors") == [RED, BLUE, GREEN, RED]


def test_a_page_that_may_not_reach_the_second_port_polls_quietly(page, save, write, monkeypatch):
    monkeypatch.setenv("CSP", "default-src 'nonce-abc'; connect-src 'self'")
    write({"flask_app.py": PROJECT["flask_app.py"].replace("<link", '<link nonce="abc"')})
    with serve(COMMANDS["flask, one thread"]) as server:
        open_page(page, server)
        page.wait_for_timeout(1000)
        save("blue")
        wait_for_color(page, BLUE)
        assert "__pysass__" not in server.log()


def test_a_save_between_the_stylesheet_and_the_script_is_not_missed(page, save):
    def late(route):
        page.wait_for_function(f"document.querySelector('h1') && {COLOR} == '{RED}'")
        save("blue")
        route.continue_()

    page.route("**/live.js", late)
    with serve(FLASK) as server:
        open_page(page, server)
        wait_for_color(page, BLUE)


def test_django_browser_reload_reloads_for_other_files_and_not_for_sass(page, save, write):
    settings = """
INSTALLED_APPS += ["django_browser_reload"]
STATICFILES_FINDERS += ["django.contrib.staticfiles.finders.AppDirectoriesFinder"]
MIDDLEWARE += ["django_browser_reload.middleware.BrowserReloadMiddleware"]
"""
    route = "\nurlpatterns += [path('__reload__/', include('django_browser_reload.urls'))]"
    for name, text in ("settings.py", settings), ("urls.py", route):
        write({name: Path(name).read_text(encoding="utf-8") + text})
    with serve(DJANGO) as server:
        open_page(page, server)

        def has_reloaded():
            os.utime("static/index.md")  # again, in case Django's watcher had not yet begun
            page.wait_for_timeout(2500)
            return page.evaluate("!window.colors")

        server.wait(has_reloaded, "the page to reload")
        page.wait_for_timeout(1500)
        page.evaluate(RECORDER)
        save("blue")
        wait_for_color(page, BLUE)
        page.wait_for_timeout(3000)
        assert page.evaluate("window.colors") == [RED, BLUE]
        assert "changed, reloading" not in server.log()


def test_materials_instant_navigation_keeps_the_new_styles(page, save, write):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    config = f"""\
        site_name: Live
        site_url: http://127.0.0.1:{port}/
        docs_dir: static
        theme: {{name: material, font: false, features: [navigation.instant]}}
        plugins: [pysass]
        extra_css: [site.scss]
        """
    write({"mkdocs.yml": config, "static/index.md": "# Home\n[Onward](other.md)"})
    write({"static/other.md": "# Other\n[Back](index.md)"})
    with Server(COMMANDS["mkdocs"].split(), Path.cwd(), port=port) as server:
        open_page(page, server)
        page.wait_for_load_state("load")
        save("blue")
        wait_for_color(page, BLUE)
        page.click("text=Onward")
        wait_for(page, "document.querySelector('h1').textContent == 'Other'")
        save("$nothing")
        wait_for(page, f"{BANNER}.includes('_colors.scss:1:9')")
        page.evaluate("document.querySelector('article a').click()")  # it is under the banner
        wait_for(page, "document.querySelector('h1').textContent == 'Home'")
        save("green")
        wait_for_color(page, GREEN)
        wait_for(page, f"{BANNER} == 'none'")
        assert page.evaluate("colors") == [RED, BLUE, GREEN]
        assert page.locator("link[href*='site.css']").count() == 1
        assert page.evaluate("document.adoptedStyleSheets.length") == 0


def test_a_hashed_and_relative_link_is_followed_after_the_page_has_changed_its_url(
    page, save, write
):
    table = '[tool.pysass.targets]\n"static/site.scss" = "static/site.[hash].css"'
    app = PROJECT["flask_app.py"].replace("/static/site.css", "static/site.0123456789.css")
    write({"pyproject.toml": table, "flask_app.py": app})
    with serve(FLASK) as server:
        open_page(page, server)
        page.evaluate("history.pushState(null, '', '/deep/er/')")
        page.evaluate("document.head.append(document.createElement('meta'))")
        for name, color in ("blue", BLUE), ("green", GREEN):
            save(name)
            wait_for_color(page, color)
