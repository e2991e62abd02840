"""Small projects, built by the real backends in a process of their own."""

import base64
import csv
import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import textwrap
import venv
import zipfile
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import pytest
from trees import write_tree
from warm import run_python

CHECKOUT = Path(__file__).resolve().parents[2]
# A backend -> what a project requires for it, and its `build-backend`.
BACKENDS = {
    "setuptools": ("setuptools", "setuptools.build_meta"),
    "hatch": ("hatchling", "hatchling.build"),
    "flit": ("flit_core", "pysass_backend:flit"),
    "poetry": ("poetry-core", "pysass_backend:poetry"),
    "uv": ("uv_build", "pysass_backend:uv"),
    "pdm": ("pdm-backend", "pysass_backend:pdm"),
}
# These share all but their tables with flit, so a quick run leaves out what all backends do alike.
SLOW = ("poetry", "uv", "pdm")
BUILD_REQUIREMENTS = [
    *(requirement for requirement, _ in BACKENDS.values()),
    *"editables packaging pathspec pluggy tomli tomlkit trove-classifiers wheel".split(),
]
# What a backend imports in every build, and so may be imported ahead.
AHEAD = {
    "setuptools": """
        setuptools.build_meta setuptools.command.build_py setuptools.command.egg_info
        setuptools.command.install setuptools.config._validate_pyproject
        """,
    "hatch": """
        hatchling.build hatchling.builders.sdist hatchling.builders.wheel hatchling.metadata.core
        importlib.metadata packaging.requirements pluggy
        """,
    "flit": "flit_core.buildapi",
    "poetry": "poetry.core.masonry.api",
    "uv": "uv_build",
    "pdm": "pdm.backend",
}


def environment(variables):
    """No setting of pip, uv or pysass leaks in."""
    leaky = ("PIP_", "UV_", "PYSASS_", "PYTHONPATH", "VIRTUAL_ENV", "SOURCE_DATE_EPOCH")
    env = {name: value for name, value in os.environ.items() if not name.startswith(leaky)}
    env["PYSASS_NPM_CACHE"] = os.environ["PYSASS_NPM_CACHE"]  # the guard of the test suite sets it
    env |= {"PIP_CONFIG_FILE": os.devnull, "PIP_DISABLE_PIP_VERSION_CHECK": "1", "PYTHONUTF8": "1"}
    env["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), env.get("PATH", "")])  # uv-build
    return env | {name: str(value) for name, value in variables.items()}


def run(*command, cwd=None, **variables):
    """Standard error is merged into `stdout`."""
    return subprocess.run(
        [str(part) for part in command],
        cwd=cwd,
        env=environment(variables),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=300,
    )


def succeed(*command, **keywords):
    result = run(*command, **keywords)
    assert result.returncode == 0, result.stdout
    return result.stdout


def check_record(files):
    (record,) = [name for name in files if name.endswith(".dist-info/RECORD")]
    expected = [[record, "", ""]]
    for name in files.keys() - {record}:
        digest = base64.urlsafe_b64encode(hashlib.sha256(files[name]).digest()).decode()
        expected.append([name, "sha256=" + digest.rstrip("="), str(len(files[name]))])
    assert sorted(csv.reader(files[record].decode("utf-8").splitlines())) == sorted(expected)


class Archive(dict):
    """Name -> text of the files in a wheel, or in an sdist without its top folder."""

    def __init__(self, path, log="", check=True):
        self.path, self.log = path, log
        if path.suffix == ".whl":
            with zipfile.ZipFile(path) as wheel:
                names = [name for name in wheel.namelist() if not name.endswith("/")]
                files = [(name, wheel.read(name)) for name in names]
            if check:
                check_record(dict(files))
        else:
            with tarfile.open(path) as sdist:
                files = [
                    (member.name.partition("/")[2], sdist.extractfile(member).read())
                    for member in sdist
                    if member.isfile()
                ]
        super().__init__((name, data.decode("utf-8", "surrogateescape")) for name, data in files)
        assert len(self) == len(files), "a file is in the archive twice"

    @property
    def warnings(self):
        """Apart from the one that the package `wheel` gives in each build of an old setuptools."""
        lines = self.log.splitlines()
        return [line for line in lines if "Warning" in line and "The 'wheel' package" not in line]

    @property
    def css(self):
        return {name: text for name, text in self.items() if name.endswith(".css")}


class Project:
    def __init__(self, root, backend, python):
        self.root, self.backend, self.python = root, backend, python
        self.requirement, self.module = BACKENDS[backend]
        self.host = "backend" if ":" in self.module else backend
        root.mkdir(parents=True)

    def write(self, files):
        write_tree(self.root, files)
        return self

    def configure(self, tables="[tool.pysass]", version='version = "1.0"', hook=True):
        head = f"""\
            [build-system]
            requires = ["{self.requirement}", "pysass-core"]
            build-backend = "{self.module}"
            [project]
            name = "app"
            description = "An app"
            {version}
            """
        hooks = "[tool.hatch.build.hooks.pysass]\n" if self.backend == "hatch" and hook else ""
        return self.write(
            {"pyproject.toml": textwrap.dedent(head) + hooks + textwrap.dedent(tables) + "\n"}
        )

    def call(self, kind, settings=None, then="", is_forked=True, **variables):
        out = Path(tempfile.mkdtemp(dir=self.root.parent))
        # As under pip, the project's own folder is not on the path.
        code = (
            "import pkgutil, sys; del sys.path[0]; "
            f"backend = pkgutil.resolve_name({self.module!r}); "
            f"backend.build_{kind}(sys.argv[1], {settings!r}); {then}"
        )
        how = {"python": self.python, "cwd": self.root, "env": environment(variables)}
        return out, run_python("-c", code, out, ahead=is_forked and AHEAD[self.backend], **how)

    def build(self, kind="wheel", **keywords):
        out, result = self.call(kind, **keywords)
        assert result.returncode == 0, result.stdout
        (path,) = out.iterdir()
        # Only a RECORD that we have a hand in is checked: uv_build 0.8 writes its own wrongly.
        return Archive(path, result.stdout, check=kind == "wheel" and self.module != "uv_build")

    def fail(self, kind="wheel"):
        """What a build says as it stops."""
        out, result = self.call(kind)
        assert result.returncode != 0, result.stdout
        assert "Traceback" not in result.stdout
        assert not list(out.glob("*.whl"))
        return result.stdout.replace("\\", "/")

    def wheel_from(self, sdist):
        unpacked = Path(tempfile.mkdtemp(dir=self.root.parent)) / "unpacked"
        return Project(unpacked, self.backend, self.python).write(sdist).build()

    def command(self):
        """Runs `pysass` in the project."""
        return succeed(Path(sysconfig.get_path("scripts"), "pysass"), cwd=self.root)

    def rename(self, old, new):
        (self.root / new).parent.mkdir(parents=True, exist_ok=True)
        (self.root / old).replace(self.root / new)

    def css_in_tree(self):
        names = [path.relative_to(self.root).as_posix() for path in self.root.rglob("*.css")]
        return sorted(name for name in names if not name.startswith("build/"))


def installed(names):
    """The distributions of these names, of those that the tests' own environment has."""
    # Once imported, setuptools adds the folder of its own partial copies of some.
    folders = [folder for folder in sys.path if Path(folder).name != "_vendor"]
    for name in names:
        found = metadata.distributions(name=name, path=folders)
        yield from [each for each in found if each.read_text("WHEEL")][:1]


@pytest.fixture(scope="session")
def build_python(tmp_path_factory):
    """The Python of an environment with only the backends and pysass, much as pip would make.

    Among all that the tests need, setuptools would spend half its time listing entry points.
    """
    home = tmp_path_factory.mktemp("build-environment")
    venv.create(home, symlinks=os.name != "nt")
    packages = next(home.glob("[Ll]ib/**/site-packages"))
    for distribution in installed([*BUILD_REQUIREMENTS, "pysass-core", "lightningcss"]):
        for name in {file.parts[0] for file in distribution.files} - {"..", "__pycache__"}:
            source = Path(distribution.locate_file(name))
            (shutil.copytree if source.is_dir() else shutil.copy)(source, packages / name)
    return home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


@pytest.fixture
def make_project(tmp_path, build_python):
    return lambda backend, name="project": Project(tmp_path / name, backend, build_python)


@pytest.fixture(
    params=[pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in BACKENDS]
)
def backend(request):
    return request.param


@pytest.fixture
def project(backend, make_project):
    """A src layout with the package `app`, once for each backend."""
    return make_project(backend).write({"src/app/__init__.py": ""}).configure()


@pytest.fixture(scope="session")
def tools():
    """`run`, `succeed`, `Archive` and the checkout, for tests that drive pip and its like."""
    return SimpleNamespace(run=run, succeed=succeed, Archive=Archive, CHECKOUT=CHECKOUT)


def repack(distribution, house):
    """An installed distribution as a wheel again, so that the tests need no package index."""
    tag = distribution.read_text("WHEEL").rpartition("Tag: ")[2].split()[0]
    name = f"{distribution.name.replace('-', '_')}-{distribution.version}-{tag}.whl"
    names = [file.as_posix() for file in distribution.files]
    left_out = (".pyc", "/INSTALLER", "/REQUESTED", "/direct_url.json")
    places = {
        name: name for name in names if not name.startswith("..") and not name.endswith(left_out)
    }
    for program in [name for name in names if Path(name).stem == "uv-build"]:
        places[f"uv_build-{distribution.version}.data/scripts/{Path(program).name}"] = program
    with zipfile.ZipFile(house / name, "w") as wheel:
        for place, name in places.items():
            if name.endswith(".dist-info/RECORD"):
                wheel.writestr(name, "".join(f'"{each}",,\n' for each in places))
            else:
                wheel.write(distribution.locate_file(name), place)


@pytest.fixture(scope="session")
def wheelhouse(tmp_path_factory):
    """Wheels of the backends and the pysass-core that are installed."""
    house = tmp_path_factory.mktemp("wheelhouse")
    for distribution in installed(BUILD_REQUIREMENTS):
        repack(distribution, house)
    for distribution in metadata.distributions(name="pysass-core"):
        files = [file.as_posix() for file in distribution.files or []]
        if distribution.read_text("WHEEL") and "pysass_core/compiler.py" in files:
            repack(distribution, house)
            return house
    # The install is editable. Building from a copy keeps build/ out of the checkout.
    copy = tmp_path_factory.mktemp("checkout")
    for name in ("pysass_core", "plugins"):
        ignore = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd")
        shutil.copytree(CHECKOUT / name, copy / name, ignore=ignore)
    for path in CHECKOUT.iterdir():
        if path.is_file():
            shutil.copy(path, copy)
    code = "import sys, setuptools.build_meta as backend; backend.build_wheel(sys.argv[1])"
    succeed(sys.executable, "-I", "-c", code, house, cwd=copy)
    return house
