"""The middleware for ASGI applications, such as Starlette's and FastAPI's."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, MutableMapping
from functools import partial
from typing import Any

from pysass_web.stylesheets import Folders, Response, Stylesheets

Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]


class ASGIMiddleware:
    """Serves `URL/x.css` from `folder/x.scss` for each `{URL: folder}`, and passes on the rest."""

    def __init__(self, app: Callable[..., Awaitable[None]], folders: Folders) -> None:
        from concurrent.futures import ThreadPoolExecutor

        self.app = app
        self._stylesheets = Stylesheets(folders)
        # Requests that wait for one compilation must not use up the application's threads.
        self._threads = ThreadPoolExecutor(16, thread_name_prefix="pysass")

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        answer = await self._answer(scope) if scope["type"] == "http" else None
        if answer is None:
            await self.app(scope, receive, send)
            return
        headers = [(name.lower().encode(), value.encode()) for name, value in answer.headers]
        start = {"type": "http.response.start", "status": answer.status.value, "headers": headers}
        await send(start)
        await send({"type": "http.response.body", "body": answer.body})

    async def _answer(self, scope: Message) -> Response | None:
        import asyncio

        method, url, root = scope["method"], scope["path"], scope.get("root_path", "").rstrip("/")
        if url.startswith(root + "/"):  # older servers leave the root out of the path
            url = url.removeprefix(root)
        if not self._stylesheets.covers(method, url):
            return None
        tags = [value for name, value in scope["headers"] if name == b"if-none-match"]
        work = partial(self._stylesheets.answer, method, url, b",".join(tags).decode("latin-1"))
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:  # Trio, under which Starlette and its like run through AnyIO
            from anyio import to_thread

            return await to_thread.run_sync(work)
        return await loop.run_in_executor(self._threads, work)
