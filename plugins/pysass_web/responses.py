"""The middleware's own responses, whichever protocol carries them."""

from __future__ import annotations

import mimetypes
import os
from hashlib import sha256
from http import HTTPStatus
from typing import NamedTuple

_TYPES = {".css": "text/css; charset=utf-8", ".map": "application/json"}


class Response(NamedTuple):
    """A whole HTTP response."""

    status: HTTPStatus
    headers: list[tuple[str, str]]
    body: bytes


def file_response(method: str, path: str, data: bytes, if_none_match: str) -> Response:
    tag = f'"{sha256(data).hexdigest()[:32]}"'
    # With `no-cache`, a browser asks each time whether its copy is still right.
    headers = [("ETag", tag), ("Cache-Control", "no-cache")]
    if {tag, "*"} & {each.strip().removeprefix("W/") for each in if_none_match.split(",")}:
        return Response(HTTPStatus.NOT_MODIFIED, headers, b"")
    kind = _TYPES.get(os.path.splitext(path)[1]) or mimetypes.guess_type(path)[0]
    headers.append(("Content-Type", kind or "application/octet-stream"))
    headers.append(("Content-Length", str(len(data))))
    return Response(HTTPStatus.OK, headers, b"" if method == "HEAD" else data)


def uncached(kind: str, body: bytes) -> Response:
    headers = [("Content-Type", kind), ("Content-Length", str(len(body)))]
    return Response(HTTPStatus.OK, [*headers, ("Cache-Control", "no-store")], body)
