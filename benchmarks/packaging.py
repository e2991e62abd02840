"""What one stylesheet adds to the time that pip and uv take to build a small package."""

import os
import statistics
import sys
import tempfile
import zipfile
from pathlib import Path

from benchmarks.compilers import build_tools
from benchmarks.measure import print_table, succeed

_STYLESHEET = "@for $n from 1 through 40 { .tile-#{$n} { gap: $n * 2px; a { top: 0; } } }\n"
_PROJECT = """\
[build-system]
requires = [{requires}]
build-backend = "setuptools.build_meta"

[project]
name = "shop"
version = "1.0"
"""
_WITHOUT_SASS = _PROJECT.format(requires='"setuptools"')
_WITH_SASS = _PROJECT.format(requires='"setuptools", "pysass-core"') + "[tool.pysass]\n"


def _seconds_to_build(command: list[str], pyproject: str) -> float:
    """In a new folder, so that there is no build cache."""
    with tempfile.TemporaryDirectory() as work:
        package = Path(work, "src", "shop")
        package.mkdir(parents=True)
        (package / "__init__.py").touch()
        (package / "shop.scss").write_text(_STYLESHEET, encoding="utf-8")
        Path(work, "pyproject.toml").write_text(pyproject, encoding="utf-8")
        seconds = succeed(command, Path(work)).seconds
        if _has_css(Path(work, "out")) != (pyproject == _WITH_SASS):
            sys.exit(f"This built the wrong files: {' '.join(command)}")
        return seconds


def _has_css(folder: Path) -> bool:
    for wheel in folder.glob("*.whl"):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(folder)
    return (folder / "shop" / "shop.css").exists()


def print_packaging(workspace: Path, runs: int) -> None:
    python, wheels = build_tools(workspace)
    # The user's own settings could send the tools to an index.
    unset = [f"-u{name}" for name in os.environ if name.startswith(("PIP_", "UV_"))]
    start = ["env", *unset, f"PIP_CONFIG_FILE={os.devnull}", python, "-m"]
    rows = [["Command", "With a stylesheet", "Without"]]
    with tempfile.TemporaryDirectory() as cache:
        tools = {
            "pip install .": ["--target=out", "--disable-pip-version-check"],
            "uv build": ["--out-dir=out", f"--python={python}", f"--cache-dir={cache}"],
        }
        for name, flags in tools.items():
            command = [*start, *name.split(), *flags, "--no-index", f"--find-links={wheels}"]
            _, *pairs = [  # the first pair fills the tool's own cache
                (_seconds_to_build(command, _WITH_SASS), _seconds_to_build(command, _WITHOUT_SASS))
                for _ in range(2 * runs + 2)
            ]
            ours, plain = (statistics.median(column) for column in zip(*pairs, strict=True))
            ratio = statistics.median(one / other for one, other in pairs)
            rows.append([f"`{name}`", f"{ours:.2f} ({ratio:.2f}x)", f"{plain:.2f}"])
    print_table("Building a package in isolation, in seconds", rows)
