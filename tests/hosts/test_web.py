"""The WSGI and ASGI middleware, around Flask and FastAPI, with the manual's own examples."""

import asyncio
import itertools
import json
import os
import re
import runpy
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pysass_web
import pytest
from manual import files_in
from servers import Server

COMMANDS = {
    "flask": ["-m", "flask", "--app", "flask_app", "run", "--port", "{port}"],
    "fastapi": ["-m", "uvicorn", "fastapi_app:app", "--port", "{port}", "--no-access-log"],
}


@pytest.fixture(params=COMMANDS)
def framework(request, write):
    write({name: text for name, text in files_in("web.md").items() if name.endswith("_app.py")})
    write(
        {
            "static/site.scss": "@use 'colors'; a { color: colors.$brand }",
            "static/_colors.scss": "$brand: red;",
            "static/plain.css": "p{}",
        }
    )
    return request.param


@pytest.fixture
def get(framework):
    """Gives the status, the headers and the text."""
    from starlette.testclient import TestClient

    app = runpy.run_path(os.path.abspath(f"{framework}_app.py"))["app"]

    def request(url, method="GET", **given):
        headers = {name.replace("_", "-"): value for name, value in given.items()}
        if framework == "flask":
            response = app.test_client().open(url, method=method, headers=headers, buffered=True)
        else:
            response = TestClient(app).request(method, url, headers=headers)
        return response.status_code, response.headers, response.text

    return request


def test_sass_is_compiled_on_request_and_nothing_is_written_beside_it(get):
    status, headers, text = get("/static/site.css")
    assert (status, text) == (200, "a {\n  color: red;\n}\n")
    assert headers["content-type"] == "text/css; charset=utf-8"
    assert headers["cache-control"] == "no-cache"
    assert sorted(os.listdir("static")) == ["_colors.scss", "plain.css", "site.scss"]
    status, headers, text = get("/static/site.css", "HEAD")
    assert (status, headers["content-length"], text) == (200, "20", "")


def test_an_etag_holds_until_an_edit(get, write):
    tag = get("/static/site.css")[1]["etag"]
    assert get("/static/site.css", If_None_Match=f'"other", W/{tag}')[::2] == (304, "")
    write({"static/_colors.scss": "$brand: tan;"})
    status, headers, text = get("/static/site.css", If_None_Match=tag)
    assert status == 200 and "tan" in text and headers["etag"] != tag


def test_every_other_request_is_the_applications(get):
    assert get("/")[0] == 200
    assert get("/static/plain.css")[::2] == (200, "p{}")
    assert get("/static/site.css", "POST")[0] == 405
    for url in ("/static/none.css", "/static/_colors.css", "/site.css", "/staticsite.css"):
        assert get(url)[0] == 404


def test_an_error_shows_over_the_last_good_styles_and_is_logged_once(get, write, caplog):
    get("/static/site.css")
    write({"static/_colors.scss": "$brand: $nothing;"})
    for _ in range(2):
        status, _, text = get("/static/site.css")
        assert status == 200 and "color: red" in text and "_colors.scss:1:9" in text
    assert len([each for each in caplog.records if each.name == "pysass"]) == 1
    write({"static/_colors.scss": "$brand: blue;"})
    assert get("/static/site.css")[2] == "a {\n  color: blue;\n}\n"


def test_the_table_is_followed_as_it_changes(get, write):
    write({"pyproject.toml": "[tool.pysass]\nstyle = 'compressed'"})
    assert get("/static/site.css")[2] == "a{color:red}\n"
    write({"pyproject.toml": "[tool.pysass.web]\nstlye = 1"})
    text = get("/static/site.css")[2]
    assert text.startswith("a{color:red}") and "pyproject.toml:2" in text
    assert get("/static/plain.css")[2] == "p{}"
    write({"pyproject.toml": "[tool.pysass.web]\nsource-map = true\nexclude = ['skip.scss']"})
    write({"static/skip.scss": ""})
    assert "sourceMappingURL=site.css.map" in get("/static/site.css")[2]
    assert '"sourcesContent"' in get("/static/site.css.map")[2]
    assert get("/static/skip.css")[0] == 404


def test_a_bundle_serves_its_copies_and_leaves_static_files_to_the_application(get, write):
    write({"pyproject.toml": "[tool.pysass]\nbundle = true", "art/far.svg": "far"})
    write(
        {"static/b.scss": "a { b: url(near.svg) url(../art/far.svg) }", "static/near.svg": "near"}
    )
    near, far = (part.partition(")")[0] for part in get("/static/b.css")[2].split("url(")[1:])
    assert (near, get(f"/static/{far}")[::2]) == ("near.svg", (200, "far"))


def test_a_target_is_served_where_the_command_would_write_it(get, write):
    write(
        {
            "pyproject.toml": "[tool.pysass.targets]\nscss = 'static/css'\n'x.scss' = 'x.css'",
            "scss/thème.sass": "a\n  b: c",
            "static/css/thème.css": "left over",
            "x.scss": "secret { a: b }",
        }
    )
    assert get("/static/css/th%C3%A8me.css")[2] == "a {\n  b: c;\n}\n"
    assert "secret" not in get("/static/%2e%2e/x.css")[2]


def test_the_keys_that_replace_node_work(get, write, every_key):
    source, check = every_key
    write({"static/css/all.scss": source})
    check(get("/static/css/all.css")[2], lambda name: get(f"/static/css/{name}")[2])


def test_a_route_under_a_served_url_compiles_nothing(get, write, caplog):
    write({"pyproject.toml": "[tool.pysass]\nbundle = true\ntargets = { 'x.scss' = 'x.css' }"})
    write({"x.scss": "@error 'x';", "static/_colors.scss": "@error 'y';"})
    assert get("/static/users/7")[0] == 404
    assert not [each for each in caplog.records if each.name == "pysass"]


def test_a_flask_blueprint_has_a_folder_of_its_own(write):
    from flask import Blueprint, Flask

    write({"shop/static/s.scss": "a { b: c }", "shop/static/p.css": "plain"})
    app = Flask("app", root_path=os.getcwd())
    shop = Blueprint("shop", "shop", "static", root_path=os.path.abspath("shop"))
    app.register_blueprint(shop, url_prefix="/shop")
    app.wsgi_app = pysass_web.WSGIMiddleware(app.wsgi_app, {"/shop/static": shop.static_folder})
    client = app.test_client()
    first = client.get("/shop/static/s.css")
    assert "b: c" in first.text and client.get("/shop/static/p.css", buffered=True).text == "plain"
    again = client.get("/shop/static/s.css", headers={"If-None-Match": first.headers["ETag"]})
    assert again.status_code == 304


def test_it_works_in_a_mounted_application_whose_lifespan_never_runs(write):
    from fastapi import FastAPI
    from fastapi.staticfiles import StaticFiles
    from starlette.testclient import TestClient

    write({"static/s.scss": "a { b: c }", "static/p.css": "plain"})
    app, inner = FastAPI(), FastAPI()
    inner.add_middleware(pysass_web.ASGIMiddleware, folders={"/static": "static"})
    app.mount("/inner", inner)
    files = StaticFiles(directory="static")
    app.mount("/files", pysass_web.ASGIMiddleware(files, {"/": "static"}))
    with TestClient(app) as client:
        assert "b: c" in client.get("/inner/static/s.css").text
        assert "b: c" in client.get("/files/s.css").text
        assert client.get("/files/p.css").text == "plain"


def test_no_plugin_imports_its_host_until_it_is_used():
    hosts = ["django", "sphinx", "flask", "starlette", "anyio", "asyncio"]
    program = (
        f"import sys; sys.modules.update(dict.fromkeys({hosts})); "
        "import pysass_django, pysass_sphinx; "
        "from pysass_web import ASGIMiddleware, WSGIMiddleware; WSGIMiddleware(None, {})"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_missing_folder_is_reported_unless_targets_fill_it(write, caplog):
    write({"pyproject.toml": "[tool.pysass.targets]\nscss = 'built'", "scss/a.scss": "a { b: c }"})
    app = pysass_web.WSGIMiddleware(lambda *_: [b"passed on"], {"/a": "built", "/b": "statc"})
    (record,) = caplog.records
    assert "/b" in record.message and "statc" in record.message
    assert b"b: c" in call_wsgi(app, "/a/a.css") and call_wsgi(app, "/b/a.css") == b"passed on"
    with pytest.raises(TypeError, match='"/shop" must be a path, not None'):
        pysass_web.WSGIMiddleware(None, {"/shop": None})


def call_wsgi(app, path):
    return b"".join(app({"REQUEST_METHOD": "GET", "PATH_INFO": path}, lambda *head: None))


async def call_asgi(app, path, **scope):
    sent = []

    async def send(message):
        sent.append(message)

    await app({"type": "http", "method": "GET", "path": path, "headers": [], **scope}, None, send)
    return sent[-1]["body"]


async def passed_on(scope, receive, send):
    await send({"body": b"passed on"})


@pytest.mark.parametrize(
    "path",
    [
        *("../secret.css", "a/../../secret.css", "..\\secret.css", "{root}/secret.css"),
        *(".hidden/a.css", "a\0.css", "a\0", "C:secret.css", "link.css", "away/secret.css", ""),
        "a" * 5000 + ".css",
    ],
    ids=lambda path: ascii(path[:20]),
)
def test_nothing_outside_the_folders_is_served(write, path):
    write({"secret.scss": "a { b: c }", "static/.hidden/a.scss": "a { b: c }", "static/a/b": ""})
    write({"pyproject.toml": "[tool.pysass.targets]\n'secret.scss' = 'secret.css'"})
    if os.name != "nt":
        Path("static/link.scss").symlink_to("../secret.scss")
        Path("static/away").symlink_to("..")
    url = "/static/" + path.replace("{root}", os.getcwd())
    wsgi = pysass_web.WSGIMiddleware(lambda *_: [b"passed on"], {"/static": "static"})
    asgi = pysass_web.ASGIMiddleware(passed_on, {"/static": "static"})
    assert call_wsgi(wsgi, url) == asyncio.run(call_asgi(asgi, url)) == b"passed on"


def test_the_longest_url_is_tried_first_and_a_root_path_is_left_out(write):
    write({"a/x/s.scss": "a { b: c }", "b/s.scss": "b { c: d }"})
    app = pysass_web.ASGIMiddleware(passed_on, {"/": "a", "/x/": Path("b")})
    assert asyncio.run(call_asgi(app, "/api/x/s.css", root_path="/api")).startswith(b"b {")
    assert asyncio.run(call_asgi(app, "/x/s.css", type="lifespan")) == b"passed on"


def test_a_url_and_a_folder_in_the_wrong_order_are_refused():
    with pytest.raises(ValueError, match=r"\{URL: folder\}"):
        pysass_web.WSGIMiddleware(None, {"static": "/static"})


def test_simultaneous_requests_compile_once_while_the_event_loop_runs(write):
    write(
        {
            "pyproject.toml": "[tool.pysass]\nfunctions = 'gate.py:FUNCTIONS'",
            "gate.py": """\
                import os, time
                def gate():
                    open("entered", "w").close()
                    while not os.path.exists("open"):
                        time.sleep(0.01)
                FUNCTIONS = {"gate()": gate}
                """,
            "static/s.scss": "a { b: gate() unique-id() }",
        }
    )
    app = pysass_web.ASGIMiddleware(passed_on, {"/": "static"})

    async def open_the_gate():
        while not os.path.exists("entered"):
            await asyncio.sleep(0.01)
        write({"open": ""})

    async def ask():
        return await asyncio.gather(open_the_gate(), *(call_asgi(app, "/s.css") for _ in range(20)))

    (only,) = set(asyncio.run(ask())[1:])
    assert re.fullmatch(rb"a \{\n  b: u\w+;\n\}\n", only)


def test_those_who_wait_for_a_broken_stylesheet_share_its_error(write):
    gate = """\
        import time
        def slow():
            with open("calls", "a") as calls:
                calls.write("x")
            time.sleep(0.2)
            raise ValueError("no luck")
        FUNCTIONS = {"slow()": slow}
        """
    write({"pyproject.toml": "[tool.pysass]\nfunctions = 'slow.py:FUNCTIONS'", "slow.py": gate})
    write({"static/s.scss": "a { b: slow() }"})
    app = pysass_web.WSGIMiddleware(None, {"/": "static"})
    with ThreadPoolExecutor(16) as threads:
        assert all(b"no luck" in css for css in threads.map(call_wsgi, [app] * 16, ["/s.css"] * 16))
    compiled = len(Path("calls").read_bytes())
    assert compiled < 16  # once, unless a thread was slow to start
    call_wsgi(app, "/s.css")  # its cause may have passed
    assert len(Path("calls").read_bytes()) == compiled + 1


@pytest.mark.slow
def test_many_requests_with_edits_in_between_get_only_right_css(framework, write):
    """Each answer is whole, and at least as new as the last edit made before it was asked for."""
    saved, lock, counter = [0], threading.Lock(), itertools.count(1)
    write({"static/_colors.scss": "$brand: 0;"})

    def ask(number):
        if number % 25 == 0:
            with lock:
                edit = next(counter)
                write({"draft": f"$brand: {edit};"})
                os.replace("draft", "static/_colors.scss")
                saved[0] = edit
        least = saved[0]
        text = server.get("static/site.css")
        return int(re.fullmatch(r"a \{\n  color: (\d+);\n\}\n", text)[1]) >= least

    with Server(COMMANDS[framework], Path.cwd()) as server, ThreadPoolExecutor(16) as threads:
        assert all(threads.map(ask, range(2000)))


def test_the_last_good_styles_keep_their_fonts(get, write):
    write({"pyproject.toml": "[tool.pysass]\nbundle = true", "i.woff2": "font"})
    write({"static/site.scss": "i { src: url(../i.woff2) }"})
    font = re.search(r"i-\w+\.woff2", get("/static/site.css")[2])[0]
    write({"static/site.scss": "i { src: $nothing }"})
    assert font in get("/static/site.css")[2] and get(f"/static/{font}")[2] == "font"


def test_a_request_compiles_only_the_entry_that_makes_its_file(get, write, caplog):
    write({"pyproject.toml": '[tool.pysass.targets]\n"scss" = "static/css"'})
    write({f"scss/{name}.scss": f"@warn 'compiled {name}';" for name in "abc"})
    assert get("/static/favicon.ico")[0] == get("/static/css/none.css")[0] == 404
    assert get("/static/css/b.css")[0] == 200
    assert re.findall(r"compiled (\w)", caplog.text) == ["b"]


def test_the_command_builds_what_was_served_with_every_key(get, write):
    table = """\
        [tool.pysass]
        variables = { gap = "1px" }
        bundle = true
        postprocess = "steps.py:STEPS"
        manifest = "static/manifest.json"
        [tool.pysass.targets]
        "static" = "static"
        "scss/a.scss" = ["static/a.css", { output = "static/m.[hash].css", style = "compressed" }]
        "pages/*.scss" = "static/pages"
        [tool.pysass.copy]
        "vendor/fonts" = "static/fonts"
        """
    urls = "url(../static/logo.png), url(../vendor/fonts/i.woff2), url(near.png)"
    write({"pyproject.toml": table, "steps.py": "STEPS = [lambda css: css.text() + 'z { y: x }']"})
    write({"scss/a.scss": f"a {{ top: $gap; src: {urls} }}", "scss/near.png": "near"})
    write({"static/logo.png": "logo", "vendor/fonts/i.woff2": "font"})
    write({"pages/p.scss": "p { src: url(../static/logo.png) }"})
    write({"static/inner/b.scss": "b { src: url(../logo.png) }"})
    names = ["site.css", "a.css", "inner/b.css", "pages/p.css", "fonts/i.woff2"]
    served = {name: get(f"/static/{name}")[2] for name in [*names, "m.css"]}
    subprocess.run([sys.executable, "-m", "pysass_core"], check=True)
    hashed = json.loads(Path("static/manifest.json").read_bytes())["m.css"]
    for name, built in [*zip(names, names, strict=True), ("m.css", hashed)]:
        assert Path("static", built).read_text(encoding="utf-8") == served[name], name

    write({"scss/a.scss": "a { top: 2px }"})
    for name in (hashed, "m.css", "m.0123456789.css"):
        assert get(f"/static/{name}")[2] == "a{top:2px}z{y:x}\n"
