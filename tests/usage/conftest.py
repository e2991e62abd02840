"""Fixtures for using pysass as people do: files in a working folder, and the real command."""

import ctypes
import os
import subprocess
import sys

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("SASS_PATH", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path


@pytest.fixture
def write(folder):
    def write(files):
        for name, content in files.items():
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)

    return write


@pytest.fixture
def read(folder):
    return lambda name: (folder / name).read_bytes().decode()


@pytest.fixture
def pysass():
    def run(*words, stdin="", status=0, env=None, cwd=None, before=None):
        done = subprocess.run(
            [sys.executable, "-m", "pysass_core", *words],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            env={**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})},
            cwd=cwd,
            preexec_fn=before,
            timeout=120,
        )
        done.raw = done.stdout
        done.stdout, done.stderr = (
            text.decode(errors="replace").replace(os.linesep, "\n")
            for text in (done.stdout, done.stderr)
        )
        assert status is None or done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr or "--trace" in words
        return done

    return run


@pytest.fixture
def unprivileged():
    """For a child to call before it starts, so that permissions bind it even if it is root."""
    if os.name == "nt" or (os.getuid() == 0 and sys.platform != "linux"):
        pytest.skip("needs POSIX permissions, and a way to be bound by them")
    drop_capability, over_files = 24, range(4)

    def drop():
        for capability in over_files if os.getuid() == 0 else []:
            assert ctypes.CDLL(None).prctl(drop_capability, capability, 0, 0, 0) == 0

    return drop
