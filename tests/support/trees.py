"""Folders of files that a test writes out in full."""

import textwrap

import pytest

# A stylesheet that shows whether it was compiled, and its CSS.
RULE = "a { b: 1 + 1 }"
CSS = "a {\n  b: 2;\n}\n"


def write_tree(root, files):
    """Text loses its indentation, and a lone surrogate in it stands for a byte."""
    for name, content in files.items():
        if isinstance(content, str):
            content = textwrap.dedent(content).encode("utf-8", "surrogateescape")
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes files in a new working folder."""
    monkeypatch.chdir(tmp_path)
    return lambda files: write_tree(tmp_path, files)
