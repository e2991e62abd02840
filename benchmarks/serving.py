"""What the web middleware costs: an unchanged request, and memory under many requests and edits."""

import os
import re
import socket
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path

from benchmarks.compilers import Compiler
from benchmarks.measure import print_table, resident_megabytes
from benchmarks.projects import BOOTSTRAP

_REQUESTS, _THREADS, _REQUESTS_PER_EDIT, _REQUESTS_PER_READING = 2000, 16, 50, 400
# Longer than a build trusts the times of files, so that it reads them all again.
_PAUSE_SECONDS = 2.1
# The framework serves its own files at a URL that the middleware passes over at once.
_OURS, _PLAIN = "/static/site.css", "/plain/plain.txt"
_APPLICATIONS = {
    "Flask": """
import flask, pysass_web, sys
app = flask.Flask("app", static_url_path="/plain", root_path=sys.path[0])
app.wsgi_app = pysass_web.WSGIMiddleware(app.wsgi_app, {"/static": "static"})
app.run("127.0.0.1", int(sys.argv[1]))
""",
    "FastAPI": """
import fastapi, fastapi.staticfiles, pysass_web, sys, uvicorn
app = fastapi.FastAPI()
app.mount("/plain", fastapi.staticfiles.StaticFiles(directory="static"))
app.add_middleware(pysass_web.ASGIMiddleware, folders={"/static": "static"})
uvicorn.run(app, host="127.0.0.1", port=int(sys.argv[1]), access_log=False)
""",
}
_SOURCES = {"One rule": "", "Bootstrap": BOOTSTRAP.source}


class _Server:
    def __init__(self, folder: Path, port: int, pid: int) -> None:
        self.static = folder / "static"
        self._port = port
        self._pid = pid

    def get(self, path: str) -> bytes:
        with closing(HTTPConnection("127.0.0.1", self._port)) as connection:
            connection.request("GET", path)
            response = connection.getresponse()
            if response.status != 200:
                sys.exit(f"{path} was answered with {response.status}.")
            return response.read()

    def seconds(self, path: str) -> float:
        start = time.perf_counter()
        self.get(path)
        return time.perf_counter() - start

    def megabytes(self) -> float:
        return resident_megabytes(self._pid)

    def edit(self, number: int) -> None:
        (self.static / "draft").write_text(f"edit {{ number: {number} }}", encoding="utf-8")
        os.replace(self.static / "draft", self.static / "_edit.scss")


@contextmanager
def running(command: list[str], folder: Path) -> Iterator[tuple[int, int]]:
    """Runs a server, in whose command `{port}` stands for a free one. Gives that, and its pid."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command, quiet = [word.replace("{port}", str(port)) for word in command], subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet) as process:
        try:
            while not _is_listening(port):
                if process.poll() is not None:
                    sys.exit(f"This failed in {folder}: {' '.join(command)}")
                time.sleep(0.1)
            yield port, process.pid
        finally:
            process.terminate()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _unchanged(server: _Server, count: int, pause: float) -> str:
    """Our time, and its ratio to that of the same bytes from a plain file. They take turns."""
    times: dict[str, list[float]] = {_OURS: [], _PLAIN: []}
    for _ in range(count):
        for path, taken in times.items():
            time.sleep(pause / 2)
            taken.append(server.seconds(path))
    ours, plain = map(statistics.median, times.values())
    return f"{ours * 1000:.1f} ({ours / plain:.1f}x)"


def _under_load(server: _Server) -> list[float]:
    """Memory at intervals. It stops at CSS that is not whole, or is older than the last edit."""
    expected, saved, lock = server.get(_OURS), [0], threading.Lock()

    def ask(number: int) -> None:
        if number % _REQUESTS_PER_EDIT == 0:
            with lock:
                server.edit(saved[0] + 1)
                saved[0] += 1
        least, css = saved[0], server.get(_OURS)
        head, _, tail = css.rpartition(b"number: ")
        edit = re.fullmatch(rb"(\d+);\n}\n", tail)
        if not (edit and int(edit[1]) >= least and head == expected.rpartition(b"number: ")[0]):
            sys.exit(f"Request {number} got the wrong CSS.")

    readings: list[float] = []
    with ThreadPoolExecutor(_THREADS) as threads:
        for start in range(0, _REQUESTS, _REQUESTS_PER_READING):
            list(threads.map(ask, range(start, start + _REQUESTS_PER_READING)))
            readings.append(server.megabytes())
    return readings


def print_serving(build: Compiler, workspace: Path) -> None:
    frameworks = ["flask", "fastapi", "uvicorn"]
    check = [build.python, "-c", f"import {', '.join(frameworks)}"]
    if subprocess.run(check, stderr=subprocess.DEVNULL).returncode:
        subprocess.check_call([build.python, "-m", "pip", "install", "--quiet", *frameworks])
    folder = BOOTSTRAP.fetch(workspace)
    table = f'[tool.pysass]\nquiet = true\nload-paths = ["{BOOTSTRAP.load_path}"]\n'
    (folder / "pyproject.toml").write_text(table, encoding="utf-8")
    (folder / "static").mkdir(exist_ok=True)
    rows = [["Server", "Stylesheet", "Back to back", "After a pause", "MiB under load"]]
    for name, program in _APPLICATIONS.items():
        (folder / "server.py").write_text(program, encoding="utf-8")
        for sheet, source in _SOURCES.items():
            with running([build.python, "server.py", "{port}"], folder) as (port, pid):
                server = _Server(folder, port, pid)
                (server.static / "site.scss").write_text(f'{source}@import "edit";', "utf-8")
                server.edit(0)
                (server.static / "plain.txt").write_bytes(server.get(_OURS))
                paused, busy = _unchanged(server, 9, _PAUSE_SECONDS), _unchanged(server, 200, 0)
                memory = ", ".join(f"{reading:.0f}" for reading in _under_load(server))
                rows.append([name, sheet, busy, paused, memory])
    print_table(f"An unchanged request, in milliseconds, and memory: {build.name}", rows)
