"""Fixtures for using pysass as people do: files in a working folder, and the real command."""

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
    def run(*words, stdin="", status=0, env=None, cwd=None):
        done = subprocess.run(
            [sys.executable, "-m", "pysass_core", *words],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            env={**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})},
            cwd=cwd,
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
