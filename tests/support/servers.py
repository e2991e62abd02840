"""A development server in a process of its own, on loopback."""

import os
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request

# Only a failing test waits this long.
PATIENCE_SECONDS = 90


class Server:
    """Runs Python with `arguments`, in which `{port}` stands for a free one."""

    def __init__(self, arguments, folder, environment=None, port=None):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = port or probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}/"
        # Beside pyproject.toml, where each line would start a rebuild if the folder were watched.
        self._log = folder / "serve.log"
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [sys.executable, *(word.replace("{port}", str(self.port)) for word in arguments)],
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
            )

    def __enter__(self):
        try:
            self.wait(self._is_listening, "the server to start")
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        self.process.terminate()
        self.process.wait()

    def log(self):
        return self._log.read_text(encoding="utf-8", errors="replace").replace(os.sep, "/")

    def request(self, path="", **headers):
        """The status, the headers and the text. A keyword's `_` is the header's `-`."""
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        request = urllib.request.Request(self.url + path, headers=named)
        try:
            response = self._opener.open(request, timeout=PATIENCE_SECONDS)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            return response.status, response.headers, response.read().decode("utf-8")

    def get(self, path=""):
        """The text at a path, or "" if there is none."""
        status, _, text = self.request(path)
        return text if status == 200 else ""

    def wait(self, condition, description):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            is_hopeful = self.process.poll() is None and time.monotonic() < deadline
            assert is_hopeful, f"Waited in vain for {description}:\n{self.log()}"
            time.sleep(0.05)

    def wait_for(self, text, path):
        self.wait(lambda: text in self.get(path), f"{text!r} in {path!r}")

    def _is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
