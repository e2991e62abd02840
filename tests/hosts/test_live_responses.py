"""Which responses get the script of live styles, and what its requests cost. No browser."""

import asyncio
import gzip
import json
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit
from wsgiref.util import setup_testing_defaults
from wsgiref.validate import validator

import pysass_web
import pytest

PAGE = b"<body>Hello</body>"
LIVE_PAGE = b'<body>Hello<script src="/__pysass__/live.js" defer></script></body>'
HTML = {"Content-Type": "text/html"}


@pytest.fixture(autouse=True)
def project(write):
    write({"static/site.scss": "a { top: 1px }"})


def through_wsgi(headers, chunks, sent):
    """The headers that the client gets. Each piece of the body is added to `sent` as it comes."""

    def app(environ, start_response):
        start_response("200 OK", list(headers.items()))
        yield from chunks

    given = {}
    environ = {"SCRIPT_NAME": "", "PATH_INFO": "/", "QUERY_STRING": ""}
    setup_testing_defaults(environ)
    live = validator(pysass_web.WSGIMiddleware(app, {"/static": "static"}, live=True))
    body = live(environ, lambda status, headers: given.update(headers))
    for chunk in body:
        sent.append(chunk)
    body.close()
    return {name.lower(): value for name, value in given.items()}


def through_asgi(headers, chunks, sent):
    async def app(scope, receive, send):
        pairs = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
        await send({"type": "http.response.start", "status": 200, "headers": pairs})
        for chunk in chunks:
            await send({"type": "http.response.body", "body": chunk, "more_body": True})
        await send({"type": "http.response.body"})

    async def send(message):
        given.update(message.get("headers", []))
        sent.extend(filter(None, [message.get("body")]))

    given = {}
    scope = {"type": "http", "method": "GET", "path": "/", "headers": []}
    live = pysass_web.ASGIMiddleware(app, {"/static": "static"}, live=True)
    asyncio.run(live(scope, None, send))
    return {name.decode(): value.decode() for name, value in given.items()}


@pytest.fixture(params=[through_wsgi, through_asgi])
def through(request):
    return request.param


def test_a_page_gets_the_script_and_its_new_length(through):
    sent = []
    headers = through(HTML | {"Content-Length": str(len(PAGE))}, [PAGE[:13], PAGE[13:]], sent)
    assert sent == [LIVE_PAGE] and headers["content-length"] == str(len(LIVE_PAGE))


@pytest.mark.parametrize(
    "headers, body",
    [
        ({"Content-Type": "application/json"}, PAGE),
        (HTML | {"Content-Encoding": "gzip"}, gzip.compress(PAGE, 0, mtime=0)),
        (HTML | {"Content-Disposition": "attachment"}, PAGE),
        (HTML, b"<li>A piece of a page</li>"),
        (HTML, PAGE.decode().encode("utf-16")),
    ],
    ids=["json", "compressed", "download", "fragment", "utf-16"],
)
def test_any_other_response_is_left_as_it_is(through, headers, body):
    sent, headers = [], headers | {"Content-Length": str(len(body))}
    assert through(headers, [body], sent) == {name.lower(): headers[name] for name in headers}
    assert sent == [body]


@pytest.mark.parametrize("kind", ["text/html", "text/event-stream"])
def test_each_piece_of_a_stream_is_sent_before_the_next_is_made(through, kind):
    def chunks():
        yield PAGE
        assert sent == [PAGE]
        yield PAGE

    sent = []
    assert "content-length" not in through({"Content-Type": kind}, chunks(), sent)
    assert sent == [PAGE, PAGE]


@pytest.mark.parametrize(
    "policy, nonce",
    [
        ("style-src 'nonce-no'; script-src 'self' 'nonce-yes'", "yes"),
        ("default-src 'nonce-yes'", "yes"),
        ("default-src 'nonce-no'; script-src 'nonce-no'; script-src-elem 'nonce-yes'", "yes"),
        ("script-src 'nonce-\"><b>'", "&quot;&gt;&lt;b&gt;"),
    ],
)
def test_the_script_takes_the_nonce_that_governs_it(through, policy, nonce):
    sent = []
    headers = {"Content-Length": str(len(PAGE)), "Content-Security-Policy": policy}
    through(HTML | headers, [PAGE], sent)
    assert f' nonce="{nonce}" '.encode() in sent[0]


def ask(app, **environ):
    """The answer to the script's question."""
    environ |= {"PATH_INFO": "/__pysass__/styles", "QUERY_STRING": "path=/static/site.css"}
    setup_testing_defaults(environ)
    return json.loads(b"".join(app(environ, lambda *_: None)))


def test_asking_runs_no_step_again_until_a_save(write):
    steps = """\
        def count(css):
            with open("runs", "a") as file:
                file.write(".")
        STEPS = [count]
        """
    write({"pyproject.toml": '[tool.pysass]\npostprocess = "steps.py:STEPS"', "steps.py": steps})
    app = pysass_web.WSGIMiddleware(None, {"/static": "static"}, live=True)

    first = ask(app)["state"]
    assert [ask(app)["state"] for _ in range(5)] == [first] * 5
    assert Path("runs").read_text(encoding="utf-8") == "."
    write({"static/site.scss": "a { top: 2px }"})
    assert ask(app)["state"] != first


def test_the_second_port_is_told_only_to_this_machine_and_answers_only_its_own_path():
    app = pysass_web.WSGIMiddleware(None, {"/static": "static"}, live=True)
    assert ask(app, REMOTE_ADDR="192.0.2.1")["waitAt"] is None
    url = urlsplit(ask(app, REMOTE_ADDR="127.0.0.1")["waitAt"])
    for path, status in (url.path, 200), ("/", 404), (url.path[:-1], 404):
        with closing(HTTPConnection(url.netloc)) as connection:
            connection.request("GET", f"{path}?path=/static/site.css")
            assert connection.getresponse().status == status
