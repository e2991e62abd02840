"""Live styles: tells the script in an open page which of its stylesheets have changed.

The MkDocs and Django plugins use this too. live.js asks `/__pysass__/styles` for the version of
each stylesheet that its page links, and is told where it may wait for the next change. To wait in
the application's own server could block it, and would delay a restart. So a browser on this machine
waits at a port of ours (channel.py), and any other asks again a few times a second.
"""

from __future__ import annotations

import json
import logging
import os
import re
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from hashlib import sha256
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qs, quote, unquote

from pysass_core.plugin import ConfigFiles, Outcome, Watcher
from pysass_web.responses import Response, uncached

PREFIX = "/__pysass__/"
# Short enough for any proxy, and a page that was closed is forgotten as soon.
_WAIT_SECONDS = 15
_REQUEST_LOGS = (
    "django.channels.server",
    "django.server",
    "granian.access",
    "gunicorn.access",
    "hypercorn.access",
    "uvicorn.access",
    "werkzeug",
)

# Gives the value of a header, by its name in lower case, or "".
Headers = Callable[[str], str]


class Served(NamedTuple):
    """What a URL gets, and the outcomes that it came from. A broken configuration has none."""

    data: bytes
    outcomes: Sequence[Outcome]


class _Sheet:
    """The latest version of a stylesheet, and what could change it."""

    def __init__(self, served: Served, config: ConfigFiles) -> None:
        self.version = _version(served)
        self.outcomes = served.outcomes
        self.config = config
        inputs = [path for outcome in served.outcomes for path in outcome.inputs()]
        self.paths = {*config.paths, *inputs}
        self.saved_at = max(map(_saved_at, self.paths), default=0.0)


class LiveStyles:
    """The server's side of live styles. Threads may share it.

    `find` takes the path of a URL, and gives None unless Sass makes it. `folders` are those from
    which the host looks for its pyproject.toml.
    """

    def __init__(self, find: Callable[[str], Served | None], folders: Iterable[Path]) -> None:
        self._find = find
        self._folders = list(folders)
        self._sheets: dict[str, _Sheet] = {}
        self._channel: str | None = None
        self._channel_lock = threading.Lock()
        self._has_warned = False
        for name in _REQUEST_LOGS:
            logging.getLogger(name).addFilter(_is_not_ours)

    def answer(
        self, url: str, query: str, *, peer: str = "", may_wait: bool = False
    ) -> Response | None:
        """The response to a request from the script, which came from the address `peer`."""
        if url == PREFIX + "live.js":
            script = Path(__file__).with_name("live.js").read_bytes()
            return uncached("text/javascript; charset=utf-8", script)
        if url != PREFIX + "styles":
            return None
        if may_wait:
            return self._report(query, "styles", _WAIT_SECONDS)
        is_local = peer == "::1" or peer.removeprefix("::ffff:").startswith("127.")
        return self._report(query, self._open_channel() if is_local else None, 0)

    def follows(self, path: Path) -> bool:
        """True if a change to a file reaches the open pages through the script."""
        return any(path in sheet.paths for sheet in list(self._sheets.values()))

    def is_page(self, method: str, request: Headers, status: int, response: Headers) -> bool:
        """True if a response is a whole page of HTML, to which the script can be added."""
        is_html = response("content-type").partition(";")[0].strip().lower() == "text/html"
        is_download = response("content-disposition").startswith("attachment")
        is_fetched = request("sec-fetch-dest") == "empty"  # by a script, as a piece of a page
        if not is_html or is_download or is_fetched or method == "HEAD" or status in (206, 304):
            return False
        is_compressed = response("content-encoding") not in ("", "identity")
        if is_compressed and not self._has_warned:
            self._has_warned = True
            logging.getLogger("pysass").warning(
                "Styles are not live in compressed pages. Put pysass's middleware between the "
                "application and the middleware that compresses."
            )
        return not is_compressed

    def _report(self, query: str, wait_at: str | None, seconds: float) -> Response:
        fields = parse_qs(query)
        root, seen = unquote(fields.get("root", ["/"])[0]), fields.get("seen", [""])[0]
        # From the application's root, which need not be the server's.
        urls = {
            path: "/" + unquote(path).removeprefix(root).lstrip("/")
            for path in fields.get("path", [])
        }
        self._update(list(urls.values()), seen, seconds)
        sheets = {path: self._sheets.get(url) for path, url in urls.items()}
        reply = {
            "sheets": {path: _description(sheet) for path, sheet in sheets.items()},
            "state": _state(sheets.values()),
            "waitAt": wait_at,
        }
        return uncached("application/json", json.dumps(reply).encode())

    def _update(self, urls: list[str], seen: str, seconds: float) -> None:
        """Brings the sheets up to date, and waits for them to differ from the state `seen`."""

        def differs() -> bool:
            return _state(map(self._sheets.get, urls)) != seen

        def paths() -> set[Path]:
            sheets = filter(None, map(self._sheets.get, urls))
            return {path for sheet in sheets for path in sheet.paths}

        def compile_stale() -> dict[str, _Sheet | None]:
            return {url: self._read(url) for url in urls if self._is_stale(url)}

        def keep(sheets: dict[str, _Sheet | None]) -> None:
            for url, sheet in sheets.items():
                if sheet is None:
                    self._sheets.pop(url, None)
                else:
                    self._sheets[url] = sheet

        keep({url: self._read(url) for url in urls if url not in self._sheets})
        watcher = Watcher(lambda: differs() or any(map(self._is_stale, urls)), paths)
        deadline = time.monotonic() + seconds
        while watcher.wait(deadline - time.monotonic()):
            keep(watcher.settled(compile_stale))
            if differs() or time.monotonic() >= deadline:
                return

    def _is_stale(self, url: str) -> bool:
        sheet = self._sheets.get(url)
        if sheet is None or not sheet.outcomes:  # nothing compiles for it, so asking is cheap
            served = self._find(url)
            return (served and _version(served)) != (sheet and sheet.version)
        has_edit = any(outcome.changed_inputs() for outcome in sheet.outcomes)
        return has_edit or not sheet.config.is_current()

    def _read(self, url: str) -> _Sheet | None:
        config = ConfigFiles(*self._folders)
        served = self._find(url)
        return None if served is None else _Sheet(served, config)

    def _open_channel(self) -> str | None:
        from pysass_web.channel import open_channel

        with self._channel_lock, suppress(OSError):  # with no port, the script polls
            self._channel = self._channel or open_channel(
                lambda query: self._report(query, self._channel, _WAIT_SECONDS)
            )
        return self._channel


def with_script(html: bytes, root: str, response: Headers, before: str = "") -> bytes:
    """A page with the script's tag, after the markup `before`. `root` is the application's URL."""
    lower = html.lower()
    if b"</body" not in lower and b"<link" not in lower:  # a fragment, or not in an ASCII encoding
        return html
    source = quote(root.rstrip("/") + PREFIX + "live.js")
    nonce = _nonce_attribute(response("content-security-policy"))
    tag = f'{before}<script src="{source}"{nonce} defer></script>'
    end = lower.rfind(b"</body") if b"</body" in lower else len(html)
    return html[:end] + tag.encode("ascii", "xmlcharrefreplace") + html[end:]


def _nonce_attribute(policy: str) -> str:
    """The nonce of the most specific directive that applies to a script's tag, if it has one."""
    for name in ("script-src-elem", "script-src", "default-src"):
        if directive := re.search(rf"(?:^|[;,])\s*{name}\s([^;,]*)", policy):
            nonce = re.search(r"'nonce-([^']+)'", directive[1])
            return f' nonce="{escape(nonce[1])}"' if nonce else ""
    return ""


def _version(served: Served) -> str:
    return sha256(served.data).hexdigest()[:12]


def _state(sheets: Iterable[_Sheet | None]) -> str:
    return ".".join(sheet.version if sheet else "none" for sheet in sheets)


def _description(sheet: _Sheet | None) -> dict[str, object]:
    """`age` is the number of milliseconds since the latest save."""
    if sheet is None:
        return {"version": None}
    age = time.time() - sheet.saved_at
    return {"version": sheet.version, "age": age * 1000} if age >= 0 else {"version": sheet.version}


def _saved_at(path: Path) -> float:
    try:
        return os.path.getmtime(path) if os.path.isfile(path) else 0.0
    except OSError:
        return 0.0


def _is_not_ours(record: logging.LogRecord) -> bool:
    """Keeps the script's requests out of a server's log."""
    if record.levelno > logging.INFO:
        return True
    try:
        return PREFIX not in record.getMessage()
    except (TypeError, ValueError, KeyError):  # for the handler to report, as it would without us
        return True
