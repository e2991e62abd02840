import textwrap

import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes files in a new working folder."""
    monkeypatch.chdir(tmp_path)

    def write_files(files):
        for name, text in files.items():
            path = tmp_path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else textwrap.dedent(text).encode())

    return write_files
