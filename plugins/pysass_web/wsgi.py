"""The middleware for WSGI applications, such as Flask's."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from pysass_web.live import LiveStyles, with_script
from pysass_web.responses import Response
from pysass_web.stylesheets import Folders, Stylesheets

Application = Callable[..., Iterable[bytes]]
Environ = dict[str, Any]
StartResponse = Callable[..., object]


class WSGIMiddleware:
    """Middleware that serves `URL/x.css` from `folder/x.scss`, for each `{URL: folder}`.

    With `live`, it also adds a script to the application's pages, which swaps in each new version.
    """

    def __init__(self, app: Application, folders: Folders, *, live: bool = False) -> None:
        self.app = app
        self._stylesheets = sheets = Stylesheets(folders, is_live=live)
        self._live = LiveStyles(sheets.find, sheets.folders) if live else None

    def __call__(self, environ: Environ, start_response: StartResponse) -> Iterable[bytes]:
        method, url = environ.get("REQUEST_METHOD", ""), decoded(environ, "PATH_INFO")
        answer = None
        if self._live is not None and method == "GET":
            query, peer = environ.get("QUERY_STRING", ""), environ.get("REMOTE_ADDR") or ""
            answer = self._live.answer(url, query, peer=peer)
        if answer is None and self._stylesheets.covers(method, url):
            answer = self._stylesheets.answer(method, url, environ.get("HTTP_IF_NONE_MATCH", ""))
        if answer is not None:
            return send(answer, start_response)
        if self._live is None:
            return self.app(environ, start_response)
        page = LivePage(self._live, environ, start_response, decoded(environ, "SCRIPT_NAME"))
        return page.run(self.app)


def decoded(environ: Environ, key: str) -> str:
    """A part of the URL. WSGI gives its bytes as Latin-1."""
    return str(environ.get(key, "")).encode("latin-1", "replace").decode("utf-8", "replace")


def send(response: Response, start_response: StartResponse) -> list[bytes]:
    start_response(f"{response.status.value} {response.status.phrase}", response.headers)
    return [response.body]


class LivePage:
    """One response of an application, which gets the script of live styles if it is a page.

    A page's headers are held back until its body is known. Any other response passes through as
    it comes, and so does HTML that is streamed: it has no stated length, and is no list.
    """

    def __init__(
        self,
        live: LiveStyles,
        environ: Environ,
        start_response: StartResponse,
        root: str,
        markup: str = "",
    ) -> None:
        self._live = live
        self._environ = environ
        self._start_response = start_response
        self._root = root
        self._markup = markup
        self._has_started = False
        self._held: tuple[str, list[tuple[str, str]]] | None = None
        self._write: Any = None

    def run(self, app: Application) -> Iterable[bytes]:
        body = app(self._environ, self._start)
        if self._has_started and not self._is_whole_page(body):
            self._release()
            return body  # the server may know a faster way to send it
        return _Closing(self._chunks(body), body)

    def _start(self, status: str, headers: list[tuple[str, str]], exc_info: Any = None) -> object:
        self._has_started, self._held = True, (status, headers)
        if exc_info is not None:
            self._held = None
            return self._start_response(status, headers, exc_info)
        return self._write_now

    def _write_now(self, data: bytes) -> None:
        self._release()
        self._write(data)

    def _release(self) -> None:
        if self._held is not None:
            held, self._held = self._held, None
            self._write = self._start_response(*held)

    def _chunks(self, body: Iterable[bytes]) -> Iterator[bytes]:
        chunks = iter(body)
        first = next(chunks, b"")  # a generator calls `start_response` only now
        if not self._is_whole_page(body):
            self._release()
            yield first
            yield from chunks
            return
        html = first + b"".join(chunks)
        if self._held is not None:
            html = with_script(html, self._root, self._header, self._markup)
            status, headers = self._held
            others = [header for header in headers if header[0].lower() != "content-length"]
            self._held = status, [*others, ("Content-Length", str(len(html)))]
        self._release()
        yield html

    def _is_whole_page(self, body: Iterable[bytes]) -> bool:
        def request(name: str) -> str:
            return str(self._environ.get("HTTP_" + name.upper().replace("-", "_"), ""))

        if self._held is None or not (self._header("content-length") or isinstance(body, list)):
            return False
        method, status = self._environ.get("REQUEST_METHOD", ""), int(self._held[0][:3])
        return self._live.is_page(method, request, status, self._header)

    def _header(self, name: str) -> str:
        headers = self._held[1] if self._held else []
        return next((value for key, value in headers if key.lower() == name), "")


class _Closing:
    """A response's chunks, which close the application's body even if they are never read."""

    def __init__(self, chunks: Iterator[bytes], body: Iterable[bytes]) -> None:
        self._chunks = chunks
        self.close = getattr(body, "close", lambda: None)

    def __iter__(self) -> Iterator[bytes]:
        return self._chunks
