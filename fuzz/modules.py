"""Fuzzes `--fix --modules`: the CSS stays the same, and a second run finds nothing to do.

An input is a project. A line such as `==> parts/_a.scss` begins each of its files.
"""

import re
import sys
from pathlib import Path

import pysass_core.compiler  # noqa: F401  (imported first, it is not instrumented, and runs faster)

from harness import fresh_folder, fuzz, instrument

instrument("pysass_core.project.converting")
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "support"))

from import_programs import import_program
from pysass_core import SassError, compile_file
from pysass_core.cli.console import Console
from pysass_core.cli.fix import fix
from pysass_core.cli.flags import CommandLine

_HEADING = re.compile(r"^==> ((?:\w{1,20}/){0,3}\w{1,20}\.s[ac]ss)\n", re.ASCII | re.MULTILINE)


def check(data: bytes) -> None:
    pieces = _HEADING.split(data.decode(errors="replace"))
    files = dict(zip(pieces[1::2], pieces[2::2], strict=True))
    folder = fresh_folder(files)
    entries = [str(folder / name) for name in files if "/" not in name and name[0] != "_"]
    if not entries or re.search(rb"random|unique", data):  # the CSS differs from run to run
        return
    try:
        css = _css(entries)
    except SassError:
        return
    before, after = _texts(folder), _convert(entries, folder)
    assert _css(entries) == css, "the CSS has changed"
    assert all(after[path] == before[path] for path in before if "node_modules" in path.parts)
    assert _convert(entries, folder) == after, "a second run found something"


def _css(entries: list[str]) -> list[str]:
    return [compile_file(entry, quiet=True).css for entry in entries]


def _texts(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.s[ac]ss")}


def _convert(entries: list[str], folder: Path) -> dict[Path, bytes]:
    arguments = CommandLine(["--fix", "--modules", "--quiet", *entries])
    assert fix(arguments, Console(arguments)) == 0
    return _texts(folder)


def _seed(number: int) -> bytes:
    files, _ = import_program(number)
    return "".join(f"==> {name}\n{text}\n" for name, text in files.items()).encode()


fuzz(check, [_seed(number) for number in range(100)])
