"""npm registries on loopback, and the guard that keeps every test away from any other."""

import base64
import hashlib
import io
import json
import os
import socket
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import pytest

# For the real npm alone, which downloads the real packages that slow tests publish on loopback.
USERS_ENVIRONMENT = dict(os.environ)


@pytest.fixture(scope="session", autouse=True)
def npm_guard(tmp_path_factory):
    """Replaces the user's npm settings and store. The registry is a port that refuses."""
    folder = tmp_path_factory.mktemp("npm")
    with socket.socket() as closed, pytest.MonkeyPatch.context() as patch:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/"
        # In the file too, for the tests that unset the variable.
        (folder / "npmrc").write_text(f"registry={url}\nnoproxy=*\nfetch-retry-mintimeout=1\n")
        for name in list(os.environ):
            if name.lower().startswith("npm_config_") or name == "PYSASS_OFFLINE":
                patch.delenv(name)
        patch.setenv("npm_config_registry", url)
        patch.setenv("npm_config_userconfig", str(folder / "npmrc"))
        patch.setenv("npm_config_globalconfig", str(folder / "absent"))
        patch.setenv("PYSASS_NPM_CACHE", str(folder / "store"))
        yield url


def archive(files, *members):
    """A .tgz with `files` under package/, and then `members`: pairs of header and data."""
    pairs = [(tarfile.TarInfo("package/" + name), data) for name, data in files.items()]
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz", compresslevel=1) as tar:
        for header, data in [*pairs, *members]:
            data = data.encode() if isinstance(data, str) else data
            header.size = len(data)
            tar.addfile(header, io.BytesIO(data))
    return packed.getvalue()


def integrity(data, algorithm="sha512"):
    return f"{algorithm}-{base64.b64encode(hashlib.new(algorithm, data).digest()).decode()}"


class Registry(ThreadingHTTPServer):
    """`pages` has the answer for each path: bytes, JSON, a status, or a function of the handler.

    `faults` are answers for a path that come first, once each.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/"
        self.pages, self.faults, self.requests = {}, {}, []
        self.closing = threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """Tests make clients hang up."""

    def publish(self, name, version, files, data=None, **manifest):
        """Gives the `dist` of the version, which a test may alter."""
        manifest = {"name": name, "version": version, **manifest}
        data = data or archive({"package.json": json.dumps(manifest), **files})
        self.pages[f"/{name}-{version}.tgz"] = data
        dist = {"tarball": f"{self.url}{name}-{version}.tgz", "integrity": integrity(data)}
        facts = self.pages[f"/{name}/{version}"] = {**manifest, "dist": dist}
        self.pages.setdefault(f"/{name}", {"versions": {}})["versions"][version] = facts
        return dist

    def downloads(self):
        return [path for path, _ in self.requests if path.endswith(".tgz")]


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        registry, path = self.server, unquote(urlsplit(self.path).path)
        registry.requests.append((self.path, self.headers))
        faults = registry.faults.get(path)
        answer = faults.pop(0) if faults else registry.pages.get(path, 404)
        if callable(answer):
            answer(self)
        elif isinstance(answer, int):
            self.send(answer, b"")
        else:
            self.send(200, answer if isinstance(answer, bytes) else json.dumps(answer).encode())

    def send(self, status, body, **headers):
        self.send_response(status)
        for name, value in {"Content_Length": len(body), **headers}.items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def npm_store(tmp_path, monkeypatch):
    """An empty store."""
    monkeypatch.setenv("PYSASS_NPM_CACHE", str(tmp_path / "npm-store"))
    return tmp_path / "npm-store"


@pytest.fixture
def registry(npm_store, monkeypatch):
    """An empty registry, which npm's settings name."""
    with Registry() as running:
        monkeypatch.setenv("npm_config_registry", running.url)
        yield running
