"""The middleware for WSGI applications, such as Flask's."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from pysass_web.stylesheets import Folders, Stylesheets

Application = Callable[..., Iterable[bytes]]


class WSGIMiddleware:
    """Serves `URL/x.css` from `folder/x.scss` for each `{URL: folder}`, and passes on the rest."""

    def __init__(self, app: Application, folders: Folders) -> None:
        self.app = app
        self._stylesheets = Stylesheets(folders)

    def __call__(
        self, environ: dict[str, Any], start_response: Callable[..., object]
    ) -> Iterable[bytes]:
        method = environ.get("REQUEST_METHOD", "")
        # WSGI gives the bytes of the path as Latin-1.
        url = environ.get("PATH_INFO", "").encode("latin-1", "replace").decode("utf-8", "replace")
        if self._stylesheets.covers(method, url):
            answer = self._stylesheets.answer(method, url, environ.get("HTTP_IF_NONE_MATCH", ""))
            if answer is not None:
                start_response(f"{answer.status.value} {answer.status.phrase}", answer.headers)
                return [answer.body]
        return self.app(environ, start_response)
