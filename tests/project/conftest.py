import textwrap

import pytest

from pysass_core.project.build import Builder
from pysass_core.project.config import read_config
from pysass_core.project.entries import plan_build


class Tree:
    """A project in the working folder."""

    def __init__(self, root):
        self.root = root

    def write(self, files):
        for name, text in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else textwrap.dedent(text).encode())

    def config(self, toml=None, host=None):
        if toml is not None:
            self.write({"pyproject.toml": toml})
        return read_config(self.root / "pyproject.toml", host)

    def build(self, builder=None, host=None):
        config = self.config(host=host)
        plan = plan_build(config)
        assert plan.problems == []
        return (builder or Builder()).compile(config, plan.entries)


@pytest.fixture
def tree(tmp_path, monkeypatch):
    root = tmp_path / "project"
    root.mkdir()
    monkeypatch.chdir(root)
    return Tree(root)
