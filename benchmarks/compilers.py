"""Installs the compilers that are compared, and says how each is run."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from benchmarks.projects import npm, unpack

SASS_VERSION = "1.109.0"
SASSO_VERSION = "0.18.0"
REFERENCE = "Dart Sass, native"
_MACHINE = {"x86_64": "x64", "aarch64": "arm64"}.get(platform.machine(), platform.machine())
_CHECKOUT = Path(__file__).resolve().parent.parent
_FLAGS = ["--quiet", "--no-source-map", "--load-path"]
# LibSass is measured as Python users have it: through its package on PyPI.
_LIBSASS = (
    "import sass, sys; print(sass.compile(filename=sys.argv[2], include_paths=sys.argv[1:2]))"
)
# sasso's current version is an addon for Node, which takes every one of these options.
_SASSO = """
const [addon, loadPath, entry] = process.argv.slice(1);
const options = {
  url: require("path").resolve(entry), loadPaths: [loadPath], syntax: 0, charset: true,
  compressed: false, wantMap: false, includeSources: false, quietDeps: false, unicode: false,
  wantWarn: false, hasUserImporters: false, functionSignatures: [],
  silenceDeprecations: [
    "import", "global-builtin", "color-functions", "slash-div", "if-function", "abs-percent",
  ],
};
const source = require("fs").readFileSync(entry, "utf8");
console.log(require(addon).compileStringSync(source, options, () => {}).css);
"""


@dataclass(frozen=True)
class Compiler:
    name: str
    prefix: list[str]  # the command, up to a load path and an entry
    python: str = ""  # for our own builds

    def command(self, load_path: str, entry: str = "entry.scss") -> list[str]:
        return [*self.prefix, load_path, entry]


def dart_sass(workspace: Path) -> Compiler:
    unpack(f"sass-embedded-{sys.platform}-{_MACHINE}@{SASS_VERSION}", workspace / "dart")
    runtime = workspace / "dart" / "dart-sass" / "src" / "dart"
    runtime.chmod(0o755)
    return Compiler(REFERENCE, [str(runtime), str(runtime.with_name("sass.snapshot")), *_FLAGS])


@cache
def peers_python(workspace: Path) -> str:
    return _environment(workspace / "peers", ["libsass==0.23.0"], {})


def libsass(python: str) -> Compiler:
    """The module `sass` of a Python: the real one, or our stand-in."""
    return Compiler("LibSass", [python, "-c", _LIBSASS])


def other_peers(workspace: Path) -> list[Compiler]:
    script = workspace / "node" / "node_modules" / "sass" / "sass.js"
    if not script.exists():
        (workspace / "node").mkdir(exist_ok=True)
        npm("install", "--prefix", ".", f"sass@{SASS_VERSION}", folder=workspace / "node")
    python = peers_python(workspace)
    return [
        Compiler("Dart Sass, npm", ["node", str(script), *_FLAGS]),
        libsass(python),
        _sasso(workspace),
    ]


def _sasso(workspace: Path) -> Compiler:
    library = "-gnu" if sys.platform == "linux" else ""
    unpack(f"sasso-native-{sys.platform}-{_MACHINE}{library}@{SASSO_VERSION}", workspace / "sasso")
    return Compiler("sasso", ["node", "-e", _SASSO, str(workspace / "sasso" / "sasso.node")])


def pysass(workspace: Path, build: str, python: str | None) -> Compiler:
    """One of our builds: the one that `python` has, or else the checkout, freshly installed."""
    if python is None:
        print(f"Installing the {build} build ...", file=sys.stderr)
        with _copy_of_checkout() as copy:
            native = {"PYSASS_NATIVE": "1" if build == "native" else "0"}
            python = _environment(
                workspace / build, [f"{copy}[watch]", str(copy / "plugins/libsass")], native
            )
    python = os.path.abspath(python)
    command = [python, "-m", "pysass_core"]
    version = subprocess.check_output([*command, "--version"], cwd=workspace, text=True)
    if build not in version:
        sys.exit(f"{python} does not have the {build} build, but {version}")
    return Compiler(f"pysass, {build}", [*command, *_FLAGS], python)


def baseline(workspace: Path, choice: str) -> Compiler:
    """Another version of ours: a Python that has it, or else the pure build of a git revision."""
    python = os.path.abspath(choice)
    if not os.path.isfile(python):
        print(f"Installing {choice} ...", file=sys.stderr)
        with tempfile.TemporaryDirectory() as work:
            archive = Path(work, "pysass.tar.gz")
            export = ["git", "archive", "--prefix=pysass/", f"--output={archive}", choice]
            subprocess.check_call(export, cwd=_CHECKOUT)
            shutil.rmtree(workspace / "baseline", ignore_errors=True)
            python = _environment(
                workspace / "baseline", [f"{archive}[watch]"], {"PYSASS_NATIVE": "0"}
            )
    return Compiler("pysass, baseline", [python, "-m", "pysass_core", *_FLAGS], python)


def build_tools(workspace: Path) -> tuple[str, Path]:
    """A Python with pip and uv, and a folder with the wheels that an isolated build asks for."""
    python = _environment(workspace / "build-tools", ["uv"], {})
    wheels = workspace / "wheels"
    shutil.rmtree(wheels, ignore_errors=True)
    with _copy_of_checkout() as copy:
        command = [python, "-m", "pip", "wheel", "--quiet", f"--wheel-dir={wheels}", str(copy)]
        subprocess.check_call([*command, "setuptools"], env={**os.environ, "PYSASS_NATIVE": "0"})
    return python, wheels


@contextmanager
def _copy_of_checkout() -> Iterator[Path]:
    """Building leaves files behind, and may pick up those of an earlier build."""
    with tempfile.TemporaryDirectory() as work:
        copy = Path(work, "pysass")
        shutil.copytree(_CHECKOUT, copy, ignore=shutil.ignore_patterns(".*", "build"))
        yield copy


def _environment(folder: Path, requirements: list[str], variables: dict[str, str]) -> str:
    python = str(folder / "bin" / "python")
    if not folder.exists():
        subprocess.check_call([sys.executable, "-m", "venv", folder])
    install = [python, "-m", "pip", "install", "--quiet", *requirements]
    subprocess.check_call(install, env={**os.environ, **variables})
    return python
