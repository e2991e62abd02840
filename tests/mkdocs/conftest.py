"""Small sites in temporary folders, built and served by the real `mkdocs` command."""

import os
import re
import shutil
from html import unescape
from pathlib import Path
from textwrap import dedent

import pytest
from servers import Server
from trees import write_tree
from warm import run_python

REPOSITORY = Path(__file__).parents[2]
AHEAD = {
    "mkdocs": """
        click markdown.extensions.attr_list markdown.extensions.codehilite markdown.extensions.toc
        mkdocs.commands.build mkdocs.contrib.search mkdocs.livereload
        """,
    "properdocs": "",
}


class Site:
    """A project in `root`. `packages` is on the path of its commands, as site-packages would be."""

    def __init__(self, folder):
        self.root = folder / "project"
        self.packages = folder / "packages"
        self.temporary = folder / "temporary"
        for each in (self.root, self.packages, self.temporary):
            each.mkdir()
        self.built = self.root / "site"
        self.servers = []

    def write(self, files):
        write_tree(self.root, files)

    def configure(self, text="", plugins="[pysass]"):
        self.write({"mkdocs.yml": f"site_name: Test\nplugins: {plugins}\n{dedent(text)}\n"})

    def install_theme(self, name, files):
        package = f"{name}_theme"
        self.write({f"../packages/{package}/{path}": text for path, text in files.items()})
        self.write(
            {
                f"../packages/{package}/__init__.py": "",
                f"../packages/{package}-1.dist-info/METADATA": f"Name: {package}\nVersion: 1\n",
                f"../packages/{package}-1.dist-info/entry_points.txt": (
                    f"[mkdocs.themes]\n{name} = {package}\n"
                ),
            }
        )

    def environment(self):
        path = os.pathsep.join(filter(None, [str(self.packages), os.environ.get("PYTHONPATH")]))
        return {
            **os.environ,
            "PYTHONPATH": path,
            "PYTHONUTF8": "1",
            "TMPDIR": str(self.temporary),
            "COLUMNS": "0",  # MkDocs wraps its log to the terminal's width
        }

    def run(self, *arguments, tool="mkdocs", cwd=None, stdin=""):
        """The exit code and the log, with `/` in its paths."""
        how = {"cwd": cwd or self.root, "env": self.environment(), "stdin": stdin}
        result = run_python("-m", tool, "build", *arguments, ahead=AHEAD[tool], **how)
        assert "Traceback" not in result.stdout, result.stdout
        return result.returncode, result.stdout.replace(os.sep, "/")

    def build(self, *arguments, **options):
        code, log = self.run("--strict", *arguments, **options)
        assert code == 0, log
        return log

    def fail(self, *arguments):
        code, log = self.run(*arguments)
        assert code == 1, log
        return log

    def read(self, path):
        return (self.built / path).read_text(encoding="utf-8")

    def published(self, *patterns):
        found = [path for pattern in patterns for path in self.built.rglob(pattern)]
        return sorted(path.relative_to(self.built).as_posix() for path in found)

    def links(self, page, name):
        """The links on a page that have `name` in them."""
        links = re.findall(r"""<link\b[^>]*?\bhref=(?:"([^"]*)"|([^\s>]+))""", self.read(page))
        return [unescape("".join(link)) for link in links if name in "".join(link)]

    def serve(self, *arguments):
        # Some versions of click turn live reload off unless it is asked for.
        command = ["-m", "mkdocs", "serve", "--livereload", "-a", "127.0.0.1:{port}", *arguments]
        server = Server(command, self.root, self.environment())
        self.servers.append(server)
        server.wait(lambda: "Serving on" in server.log(), "the server to start")
        return server


def _open_site(folder):
    site = Site(folder)
    yield site
    for server in site.servers:
        server.stop()


@pytest.fixture
def site(tmp_path):
    for site in _open_site(tmp_path):
        site.write({"docs/index.md": "# Home\n"})
        site.configure()
        yield site


def _copy_sample(site):
    leftovers = shutil.ignore_patterns("site", "build", ".*", "*.egg-info", "*.css")
    shutil.copytree(REPOSITORY / "sample_site", site.root, ignore=leftovers, dirs_exist_ok=True)


@pytest.fixture
def sample(tmp_path):
    """A copy of the sample site."""
    for site in _open_site(tmp_path):
        _copy_sample(site)
        yield site


@pytest.fixture(scope="session")
def built_sample(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("sample"))
    _copy_sample(site)
    site.log = site.build()
    return site
