import pytest
from trees import write_tree

from pysass_core.project.building.builder import ProjectBuilder
from pysass_core.project.building.targets import plan_build
from pysass_core.project.config.hosts import installed_hosts
from pysass_core.project.config.table import read_config


class Tree:
    """A project in the working folder."""

    def __init__(self, root):
        self.root = root

    def write(self, files):
        write_tree(self.root, files)

    def config(self, toml=None, host=None):
        if toml is not None:
            self.write({"pyproject.toml": toml})
        return read_config(self.root / "pyproject.toml", host and installed_hosts()[host])

    def build(self, builder=None, host=None):
        config = self.config(host=host)
        plan = plan_build(config)
        assert plan.problems == []
        return (builder or ProjectBuilder()).compile(config, plan.entries)


@pytest.fixture
def tree(tmp_path, monkeypatch):
    root = tmp_path / "project"
    root.mkdir()
    monkeypatch.chdir(root)
    return Tree(root)
