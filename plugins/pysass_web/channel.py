"""A port on loopback at which the script of live styles waits for a change.

It answers one path, which only the application's own pages are told, and gives nothing but hashes.
Its threads are daemons, so a waiting page never keeps the process from ending.
"""

from __future__ import annotations

import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer

from pysass_web.responses import Response


def open_channel(answer: Callable[[str], Response]) -> str:
    """Starts to serve `answer`, which takes a query string, and gives the URL."""
    secret = "/" + secrets.token_urlsafe(16)

    class Handler(BaseHTTPRequestHandler):
        timeout = 60

        def handle(self) -> None:
            with suppress(ConnectionError):  # the page was closed while it waited
                super().handle()

        def do_GET(self) -> None:
            path, _, query = self.path.partition("?")
            if not secrets.compare_digest(path.encode(), secret.encode()):
                self.send_error(HTTPStatus.NOT_FOUND)
                return
            response = answer(query)
            self.send_response(response.status)
            for name, value in [*response.headers, ("Access-Control-Allow-Origin", "*")]:
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(response.body)

        def log_message(self, format: str, *args: object) -> None:
            pass

    server = ThreadingTCPServer(("127.0.0.1", 0), Handler)
    server.daemon_threads = True
    threading.Thread(target=server.serve_forever, name="pysass-live", daemon=True).start()
    return f"http://127.0.0.1:{server.server_address[1]}{secret}"
