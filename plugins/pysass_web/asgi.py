"""The middleware for ASGI applications, such as Starlette's and FastAPI's."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, MutableMapping
from functools import partial
from typing import Any

from pysass_web.live import PREFIX, LiveStyles, with_script
from pysass_web.responses import Response
from pysass_web.stylesheets import Folders, Stylesheets

Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]


class ASGIMiddleware:
    """Middleware that serves `URL/x.css` from `folder/x.scss`, for each `{URL: folder}`.

    With `live`, it also adds a script to the application's pages, which swaps in each new version.
    """

    def __init__(
        self, app: Callable[..., Awaitable[None]], folders: Folders, *, live: bool = False
    ) -> None:
        from concurrent.futures import ThreadPoolExecutor

        self.app = app
        self._stylesheets = sheets = Stylesheets(folders, is_live=live)
        self._live = LiveStyles(sheets.find, sheets.folders) if live else None
        # Requests that wait for one compilation must not use up the application's threads.
        self._threads = ThreadPoolExecutor(16, thread_name_prefix="pysass")

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        is_http = scope["type"] == "http"
        answer = await self._answer(scope) if is_http else None
        if answer is None:
            if is_http and self._live is not None:
                send = _LivePage(self._live, scope, send).send
            await self.app(scope, receive, send)
            return
        headers = [(name.lower().encode(), value.encode()) for name, value in answer.headers]
        start = {"type": "http.response.start", "status": answer.status.value, "headers": headers}
        await send(start)
        await send({"type": "http.response.body", "body": answer.body})

    async def _answer(self, scope: Message) -> Response | None:
        method, url, root = scope["method"], scope["path"], scope.get("root_path", "").rstrip("/")
        if url.startswith(root + "/"):  # older servers leave the root out of the path
            url = url.removeprefix(root)
        if self._live is not None and method == "GET" and url.startswith(PREFIX):
            query = scope.get("query_string", b"").decode("latin-1")
            peer = next(iter(scope.get("client") or [""]))
            return await self._in_thread(partial(self._live.answer, url, query, peer=peer))
        if not self._stylesheets.covers(method, url):
            return None
        tags = _header(scope, "if-none-match")
        return await self._in_thread(partial(self._stylesheets.answer, method, url, tags))

    async def _in_thread(self, work: Callable[[], Response | None]) -> Response | None:
        import asyncio

        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:  # Trio, under which Starlette and its like run through AnyIO
            from anyio import to_thread

            return await to_thread.run_sync(work)
        return await loop.run_in_executor(self._threads, work)


class _LivePage:
    """One response of an application, which gets the script of live styles if it is a page.

    A page's headers are held back until its body is known. Any other response passes through as
    it comes, and so does HTML that is streamed: it comes in pieces, and has no stated length.
    """

    def __init__(self, live: LiveStyles, scope: Message, send: Send) -> None:
        self._live = live
        # Read now, since a router changes the scope on the way to a mounted application.
        self._root = scope.get("root_path", "")
        self._scope = scope
        self._send = send
        self._held: Message | None = None
        self._chunks: list[bytes] = []

    async def send(self, message: Message) -> None:
        held = self._held
        if message["type"] == "http.response.start":
            message = {**message, "headers": list(message.get("headers", []))}
            request, response = partial(_header, self._scope), partial(_header, message)
            if self._live.is_page(self._scope["method"], request, message["status"], response):
                self._held = message
                return
        elif held is not None:
            has_more = message.get("more_body", False)
            is_body = message["type"] == "http.response.body"
            if is_body and (_header(held, "content-length") or not has_more):
                self._chunks.append(message.get("body", b""))
                if has_more:
                    return
                html = with_script(b"".join(self._chunks), self._root, partial(_header, held))
                others = [each for each in held["headers"] if each[0].lower() != b"content-length"]
                held["headers"] = [*others, (b"content-length", b"%d" % len(html))]
                message = {**message, "body": html}
            self._held = None
            await self._send(held)
        await self._send(message)


def _header(message: Message, name: str) -> str:
    values = [value for key, value in message["headers"] if key.lower() == name.encode()]
    return b",".join(values).decode("latin-1")
